"""One component's record as the forecast reads it: what failed, and how old each part was."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from analytics.planning.exposure import Dated, Exposure
from analytics.planning.model import Parts
from analytics.results import Bools, Floats, Ints
from analytics.service.history import NONE, Kind
from analytics.service.history.timeline import Timeline


@dataclass(frozen=True, slots=True)
class Series:
    exposure: Exposure
    life_ratio: Floats
    failures: Ints
    """Rows of the history's events: this component's failures that are evidence of a rate."""
    first_failures: Ints
    """Those that named their asset."""
    counted: Dated
    """The `failures` that have dates."""
    naming: Dated
    """The `first_failures`."""
    logged: Dated
    """Both."""
    replacements: Ints
    """Planned ones. One at the moment of a failure is its repair."""
    marks: Timeline
    """By asset and time: each asset's opening, and every failure and replacement."""
    mark_usage: Floats
    mark_known: Bools
    new_usage: Floats
    """Per mark: the usage at the last one that was no failure."""

    @classmethod
    def of(
        cls, exposure: Exposure, component: int, life_ratio: Floats, planned_renews: bool
    ) -> Self:
        history = exposure.history
        events, new_at, everyone = (
            history.events,
            history.windows.new_at,
            np.arange(len(life_ratio)),
        )
        own = events.component == component
        failed = own & (events.kind == Kind.FAILURE)
        replaced = (events.kind == Kind.REPLACEMENT) | (
            planned_renews & (events.kind == Kind.PLANNED)
        )
        replaced &= own | (events.component == NONE)
        rows = np.flatnonzero(failed | replaced)
        at = np.searchsorted(events.asset[rows], everyone)
        opened_at = np.where(np.isnan(new_at), exposure.start, new_at)
        usage = np.insert(history.usage[rows], at, history.clock.read(everyone, opened_at))
        is_new = np.insert(replaced[rows], at, True)
        last_new = np.maximum.accumulate(np.where(is_new, np.arange(len(is_new)), 0))
        # A machine's age is known from its in-service date even where its last repair is not.
        made_at = np.fmin(opened_at, history.assets.in_service)
        made_at = np.where(history.assets.by_age, opened_at, made_at)
        from_new = np.insert(history.usage[rows], at, history.clock.read(everyone, made_at))
        is_planned = replaced[rows] & np.delete(np.diff(usage, prepend=0) > 0, at + everyone)
        logged = failed & history.in_window
        counted = Dated.of(history, exposure.dated, failed & exposure.counts)
        first = np.flatnonzero(logged & ~exposure.counts)
        return cls(
            exposure=exposure,
            life_ratio=life_ratio,
            failures=np.flatnonzero(failed & exposure.counts),
            first_failures=first,
            counted=counted,
            naming=Dated(events.asset[first], events.start[first]),
            logged=Dated.of(history, exposure.dated, logged) if len(first) else counted,
            replacements=rows[is_planned & history.in_window[rows]],
            marks=Timeline.of(
                np.insert(events.asset[rows], at, everyone),
                np.insert(events.start[rows], at, -np.finfo(float).max),
                len(everyone),
            ),
            mark_usage=usage,
            mark_known=np.insert(np.ones(len(rows), dtype=bool), at, ~np.isnan(new_at)),
            new_usage=from_new[last_new],
        )

    def parts_at(self, asset: Ints, moment: Floats) -> Parts:
        """The part that each asset had at each moment."""
        mark = self.marks.latest(asset, moment)
        history = self.exposure.history
        usage = history.clock.read(asset, moment)
        return Parts(
            age=history.elapsed(asset, self.mark_usage[mark], usage),
            age_known=self.mark_known[mark],
            age_from_new=history.elapsed(asset, self.new_usage[mark], usage),
            life_ratio=self.life_ratio[asset],
        )
