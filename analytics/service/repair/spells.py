"""The runs of machines from one repair to the next, each with the machine's age."""

from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analytics.results import Bools, Floats, Ints
from analytics.service.history import NONE, History, Kind, SeriesLives
from analytics.service.history.timeline import Timeline
from analytics.service.recurrences import Recurrences


@dataclass(frozen=True, slots=True)
class Spells:
    """One row for each run, by `unit` and then in time order.

    A run began at the age `began` from new or overhaul, and was watched from `entry` to `time`,
    both counted from its beginning.
    """

    unit: Ints
    began: Floats
    entry: Floats
    time: Floats
    failed: Bools
    dated: Bools
    """False where observation opened after an unknown time since the last repair."""
    aged: Bools
    """False where the machine's age is unknown, so that `began` counts from first sight."""

    @classmethod
    def of(cls, data: Recurrences) -> Self:
        """From the ages at which each unit failed. Failures at one age count as one."""
        size = data.end.size
        unit = np.concatenate([data.unit, np.arange(size)])
        order = np.argsort(unit, kind="stable")
        unit, end = unit[order], np.concatenate([data.time, data.end])[order]
        first = np.diff(unit, prepend=-1) != 0
        began = np.where(first, data.entry[unit], np.roll(end, 1))
        failed, dated = order < data.time.size, ~first | (began == 0)
        zeros = np.zeros(unit.size)
        return cls(unit, began, zeros, end - began, failed, dated, zeros == 0).take(end > began)

    @classmethod
    def of_series(
        cls, history: History, lives: SeriesLives, component: int
    ) -> tuple[Self, Ints, Floats]:
        """From a log, with each run's failure mode and the moment at which it ended."""
        first = lives.first
        at = np.searchsorted(lives.asset, first.asset)

        def joined(known: NDArray[Any], opening: ArrayLike) -> NDArray[Any]:
            return np.insert(known, at, opening) if at.size else known

        unit = joined(lives.asset, first.asset)
        began_at = joined(lives.began_at, history.windows.start[first.asset])
        new_at, aged = _new_at(history, component, unit, began_at)
        if (usage := lives.began_usage) is None:
            usage = history.clock.read(lives.asset, lives.began_at)
        spells = cls(
            unit=unit,
            began=history.elapsed(unit, new_at, joined(usage, history.start_usage[first.asset])),
            entry=joined(lives.entry, 0.0),
            time=joined(lives.time, first.time),
            failed=joined(lives.failed, first.failed),
            dated=joined(np.ones(len(lives.asset), dtype=bool), False),
            aged=aged,
        )
        return spells, joined(lives.mode, first.mode), joined(lives.ended_at, first.ended_at)

    @property
    def failures(self) -> int:
        """How many runs ended in failure."""
        return int(self.failed.sum())

    @property
    def oldest(self) -> float:
        """The greatest age from new that any machine has reached."""
        return float((self.began + self.time).max(initial=0.0))

    def take(self, rows: Ints | Bools) -> Self:
        """Only these runs."""
        if np.asarray(rows).dtype == bool and len(rows) == len(self.unit) and np.all(rows):
            return self
        return type(self)(*(getattr(self, column.name)[rows] for column in fields(self)))

    def rescaled(self, ratio: Floats) -> Self:
        """With the ages of each run divided by its `ratio`."""
        return replace(
            self, began=self.began / ratio, entry=self.entry / ratio, time=self.time / ratio
        )

    def thinned(self, most: int) -> Self:
        """About `most` runs: those of evenly chosen units, and of very long records some only."""
        if len(self.unit) <= most:
            return self
        place = np.cumsum(np.diff(self.unit, prepend=-1) != 0) - 1
        stride = min(-(-len(self.unit) // most), max(int(place[-1]) // 30, 1))
        rows = np.flatnonzero(place % stride == 0)
        return self.take(rows[:: -(-len(rows) // most)])


def machine_ages(history: History, component: int) -> tuple[Floats, Bools]:
    """Each asset's usage since new or its last replacement, and whether that is on record."""
    everyone = np.arange(len(history.assets))
    new_at, known = _new_at(history, component, everyone, history.windows.end)
    return history.elapsed(everyone, new_at, history.end_usage), known & history.windows.watched


def _new_at(history: History, component: int, asset: Ints, moment: Floats) -> tuple[Floats, Bools]:
    """The usage clock's reading when each asset was last new by then, and whether that is known."""
    assets, events = history.assets, history.events
    since = np.where(assets.by_age, 0.0, np.fmin(assets.in_service, history.windows.start))
    readings = history.clock.read(np.arange(len(assets)), since)[asset]
    known = (assets.by_age | ~np.isnan(assets.in_service))[asset]
    own = (events.component == component) | (events.component == NONE)
    rows = np.flatnonzero(own & (events.kind == Kind.REPLACEMENT))
    if not len(rows):
        return readings, known
    # An asset's first mark stands for no replacement, and is earlier than any moment.
    size = len(assets)
    at = np.searchsorted(events.asset[rows], np.arange(size))
    owner = np.insert(events.asset[rows], at, np.arange(size))
    marks = Timeline.of(owner, np.insert(events.start[rows], at, -np.inf), size)
    row = np.insert(rows, at, NONE)[marks.latest(asset, moment)]
    return np.where(row == NONE, readings, history.usage[row]), known | (row != NONE)
