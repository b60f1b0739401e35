"""What a log knows of its lives beyond their lengths: their order, dates and endings."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analytics.grouped import count_by
from analytics.life import Lifetimes
from analytics.planning.routine import Endings
from analytics.results import Bools, Floats, Ints
from analytics.service.common_rise import Calendar
from analytics.service.history import NONE, Kind
from analytics.service.repair import Spells
from app.records.selection import Selected

# Stretches of unknown start are taken to follow failures, so few lives may end otherwise.
_FEW_REPLACED = 0.1


@dataclass(frozen=True)
class Logged:
    """Every run of the selected parts. Where components are pooled, each is a unit of its own."""

    selected: Selected
    spells: Spells
    replaced: Bools
    ended_at: Floats

    @classmethod
    def of(cls, selected: Selected) -> "Logged":
        history, size = selected.history, len(selected.chosen)
        parts: list[list[NDArray[Any]]] = []
        for place, component in enumerate(selected.series):
            spells, mode, ended_at = Spells.of_series(
                history.core, history.series(component), component
            )
            replaced = ~spells.failed & (ended_at < history.core.windows.end[spells.unit])
            rows = selected.chosen[spells.unit]
            failed = spells.failed if selected.mode is None else mode == selected.mode
            spells = replace(spells, unit=spells.unit + place * size, failed=failed)
            columns = [*(getattr(spells, each.name) for each in fields(Spells)), replaced, ended_at]
            parts.append(columns if rows.all() else [column[rows] for column in columns])
        *joined, replaced, ended_at = (
            parts[0] if len(parts) == 1 else map(np.concatenate, zip(*parts, strict=True))
        )
        return cls(selected, Spells(*joined), replaced, ended_at)

    @cached_property
    def asset(self) -> Ints:
        return self.spells.unit % max(len(self.selected.chosen), 1)

    @property
    def whole_machine(self) -> bool:
        """Whether the failures name no part, so that a repair may leave most of it as it was."""
        return self.selected.series == [NONE]

    @property
    def planned_orders(self) -> int:
        """The planned work on these parts or their assets that is taken to renew nothing."""
        events, selected = self.selected.history.core.events, self.selected
        planned = events.take(events.kind == Kind.PLANNED)
        ours = selected.chosen[planned.asset] & np.isin(planned.component, [*selected.series, NONE])
        return int(ours.sum())

    @property
    def between_repairs(self) -> bool:
        """Whether most failures are of a whole machine that had been repaired before."""
        own = self.spells
        return self.whole_machine and bool((own.failed & (own.began > 0)).sum() > own.failures / 2)

    @property
    def same_age(self) -> bool:
        """Whether age and the calendar go together, so that neither can be told from the other."""
        own = self.spells
        ages = (own.began + own.time)[np.diff(own.unit, append=-1) != 0]
        return not self.replaced.any() and bool(ages.std() < 0.1 * ages.mean())

    @cached_property
    def calendar(self) -> Calendar | None:
        selected = self.selected
        failed_at = self.ended_at[self.spells.failed]
        found = Calendar.of(selected.history.core, np.flatnonzero(selected.chosen), failed_at)
        return found and replace(found, usage=found.usage * len(selected.series))

    @cached_property
    def endings(self) -> Endings:
        own = self.spells
        failed = ~self.replaced & (
            self.ended_at < self.selected.history.core.windows.end[self.asset]
        )
        age = own.began + own.time
        return Endings(
            own.time, own.entry, failed | own.failed, self.replaced, self.ended_at, age, own.dated
        )

    @cached_property
    def overhauls(self) -> tuple[Endings, Ints]:
        """Each machine's whole runs from new, whatever failed in them, and their assets."""
        own = self.spells
        last = self.replaced | (np.diff(own.unit, append=-1) != 0)
        age, none = (own.began + own.time)[last], np.zeros(last.sum())
        ends = self.replaced[last], self.ended_at[last]
        return Endings(age, none, none > 0, *ends, age, own.aged[last]), self.asset[last]

    @cached_property
    def first(self) -> tuple[Lifetimes, Ints, Floats] | None:
        """The stretches of unknown start that a fit may use, their assets and earlier usage.

        A fleet that only its failures name lacks the assets that never failed, which would make
        these stretches look short. So it takes an in-service date, or some asset with no failure.
        """
        own, core = self.spells, self.selected.history.core
        if self.selected.mode is not None or self.replaced.sum() > _FEW_REPLACED * own.failures:
            return None
        failing = core.events.asset[core.events.kind == Kind.FAILURE]
        silent = count_by(failing, len(core.assets)) == 0
        rows = ~own.dated & (own.aged | (silent & core.windows.watched).any())
        if not rows.any():
            return None
        prior = np.where(own.aged, own.began, np.nan)[rows]
        return Lifetimes.of(own.time[rows], own.failed[rows]), self.asset[rows], prior
