"""Planned work that comes round regularly. The Checks ask about it, and the advice weighs it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analytics.results import Ints
from analytics.service.history import NONE, History, Kind
from analytics.service.history.evidence import Rhythm, rhythm_of
from app.records.history import TypeHistory

_MOST_KINDS_OF_WORK = 20


@dataclass(frozen=True)
class RegularWork:
    component: int
    mode: int
    rows: Ints
    """Among the history's events."""
    failures: int
    """Of the parts that it is done on."""
    rhythm: Rhythm


def regular_work(history: TypeHistory) -> list[RegularWork]:
    """Each component's and code's planned work that keeps to an interval, the commonest first."""
    width = len(history.log.modes.names) + 1
    return history.kept("regular work", lambda: list(_find(history.core, width)))


def _find(core: History, width: int) -> Iterator[RegularWork]:
    events = core.events
    planned = np.flatnonzero(events.kind == Kind.PLANNED)
    failed = np.flatnonzero((events.kind == Kind.FAILURE) & ~core.is_repeat)
    work = (events.component[planned] + 1) * np.int64(width) + events.mode[planned] + 1
    kinds, counts = np.unique(work, return_counts=True)
    for kind in kinds[np.argsort(-counts, kind="stable")[:_MOST_KINDS_OF_WORK]].tolist():
        part, mode = kind // width - 1, kind % width - 1
        rows = planned[work == kind]
        failures = failed if part == NONE else failed[events.component[failed] == part]
        if rhythm := rhythm_of(core, rows, failures):
            yield RegularWork(part, mode, rows, len(failures), rhythm)
