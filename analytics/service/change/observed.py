"""Failures and usage of several units on one axis of time: the calendar, or age."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from analytics.grouped import count_by, sum_by
from analytics.results import Bools, Floats, Ints
from analytics.service.history import History
from analytics.service.recurrences import Recurrences


@dataclass(frozen=True, slots=True)
class Split:
    """Each unit's failures and usage on the two sides of a moment."""

    before: Floats
    after: Floats
    usage_before: Floats
    usage_after: Floats

    @property
    def on_both_sides(self) -> Bools:
        return (self.usage_before > 0) & (self.usage_after > 0)

    def take(self, units: Bools) -> "Split":
        columns = (self.before, self.after, self.usage_before, self.usage_after)
        return Split(*(each[units] for each in columns))


@dataclass(frozen=True, slots=True)
class Observed:
    """`unit` and `time` have a row per failure, sorted by both. `start` and `end` are per unit."""

    unit: Ints
    time: Floats
    start: Floats
    end: Floats
    clock: Callable[[Ints, Floats], Floats]
    """These units' usage from their start to these moments, which lie within their windows."""
    left_out: int = 0
    """Failures that opened or closed their unit's window, and so could not have come elsewhere."""

    @classmethod
    def of_ages(cls, data: Recurrences) -> Self:
        free = data.is_free
        return cls(
            data.unit[free],
            data.time[free],
            data.entry,
            data.end,
            lambda unit, time: time - data.entry[unit],
            int((~free).sum()),
        )

    @classmethod
    def of_history(cls, history: History, assets: Ints, failures: Bools, opened: float) -> Self:
        """`assets` are watched ones, ascending. `failures` marks events within their windows.

        `opened` is the start of the period, if its first record set that.
        """
        events, windows = history.events, history.windows
        rows = np.flatnonzero(failures & np.isin(events.asset, assets))
        owner, time = events.asset[rows], events.start[rows]
        closes = windows.end_included[owner] & (time >= windows.end[owner])
        opens = (time <= windows.start[owner]) & (windows.cut_at_start[owner] | (time == opened))
        left_early = windows.end[owner] < windows.end[windows.watched].max()
        never_ran_again = history.usage[rows] >= history.end_usage[owner]
        free = ~(closes | opens | (left_early & never_ran_again))

        def clock(unit: Ints, moment: Floats) -> Floats:
            asset = assets[unit]
            reading = history.clock.read(asset, moment)
            return history.elapsed(asset, history.start_usage[asset], reading)

        return cls(
            np.searchsorted(assets, np.arange(len(history.assets)))[owner[free]],
            time[free],
            windows.start[assets],
            windows.end[assets],
            clock,
            int((~free).sum()),
        )

    @property
    def counts(self) -> Floats:
        return count_by(self.unit, self.start.size).astype(float)

    def only(self, units: Bools) -> "Observed":
        if units.all():
            return replace(self, left_out=0)
        kept, rows = np.flatnonzero(units), units[self.unit]
        return Observed(
            (np.cumsum(units) - 1)[self.unit[rows]],
            self.time[rows],
            self.start[kept],
            self.end[kept],
            lambda unit, time: self.clock(kept[unit], time),
        )

    def between(self, first: float, last: float) -> "Observed":
        start = np.clip(first, self.start, self.end)
        end = np.clip(last, start, self.end)
        rows = (self.time >= first) & (self.time <= last)
        earlier = self.clock(np.arange(start.size), start)
        return Observed(
            self.unit[rows],
            self.time[rows],
            start,
            end,
            lambda unit, time: np.maximum(self.clock(unit, time) - earlier[unit], 0.0),
        )

    def usage(self, moments: Floats) -> Floats:
        """By unit and moment: the usage until then."""
        within = np.clip(moments, self.start[:, None], self.end[:, None])
        units = np.repeat(np.arange(self.start.size), moments.size)
        return self.clock(units, within.ravel()).reshape(within.shape)

    def failures(self, moments: Floats) -> Floats:
        """By unit and ascending moment: the failures before then."""
        width = moments.size + 1
        cell = self.unit * width + np.searchsorted(moments, self.time, side="right")
        counts = np.bincount(cell, minlength=self.start.size * width).reshape(-1, width)
        return counts.cumsum(axis=1)[:, :-1].astype(float)

    def split(self, at: float) -> Split:
        """A failure at that very moment is after it."""
        until, whole = self.usage(np.array([at, np.inf])).T
        before = sum_by(self.unit, self.time < at, self.start.size)
        return Split(before, self.counts - before, until, np.maximum(whole - until, 0.0))
