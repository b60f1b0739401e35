"""Times with their ties merged, and short stand-ins for very long lists of them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy import special

from analytics.life.distributions import floats
from analytics.life.lifetimes import Lifetimes
from analytics.results import Floats, Ints


def _class_starts(ascending: Floats, classes: int) -> Ints:
    """Cut sorted values into classes that are narrow both in width and in rank."""
    size = ascending.size
    edges = np.linspace(ascending[0], ascending[-1], classes, endpoint=False)
    by_rank = size * np.sin(np.linspace(0, np.pi / 2, classes, endpoint=False)) ** 2
    return np.union1d(np.searchsorted(ascending, edges), by_rank.astype(np.int64))


def _class_of(values: Floats, classes: int) -> Ints:
    ascending = np.sort(values)
    return np.searchsorted(ascending[_class_starts(ascending, classes)], values, side="right")


def pooled(lives: Lifetimes, classes: int) -> Lifetimes:
    """Lives with nearly the same end, relative length and entry, merged into their mean."""
    end = np.log(lives.time_upper)
    # The earliest stay apart, since a threshold turns on each of them.
    cell = _class_of(end, classes) + np.searchsorted(np.sort(end)[:classes], end)
    for age in (lives.time, lives.entry):
        share = age / lives.time_upper
        kind = np.where(share < 1, 1 + _class_of(share, classes // 16), 0) + (share > 0)
        cell = cell * classes + kind
    _, first, cell = np.unique(2 * cell + lives.failed, return_index=True, return_inverse=True)
    count = np.bincount(cell, lives.count)
    time, entry, upper = (
        np.bincount(cell, lives.count * age) / count
        for age in (lives.time, lives.entry, lives.time_upper)
    )
    return Lifetimes.of(time, lives.failed[first], count, entry, upper)


def binned(lives: Lifetimes, label: Ints) -> tuple[Lifetimes, Ints]:
    """Exact lives within half a percent of each other, merged without sorting, and their labels.

    `label` has a code from 0 up for each life. Lives with unlike labels stay apart, but get the
    same time: an edge of age between them would count a whole bin's failures on the wrong side.
    """
    plain = (lives.entry == 0) & (lives.time == lives.time_upper)
    if not plain.any():
        return lives, label
    time, count = lives.time[plain], lives.count[plain]
    place = (200 * np.log(time / time.min())).astype(np.int64)
    width = int(place.max()) + 1
    place += width * lives.failed[plain]
    units = np.bincount(2 * width * label[plain] + place, count)
    held = np.flatnonzero(units)
    labels, bins = np.divmod(held, 2 * width)
    mean = np.bincount(place, count * time)[bins] / np.bincount(bins, units[held])[bins]
    merged = mean, bins >= width, units[held], np.zeros(held.size), mean
    others = lives.time, lives.failed, lives.count, lives.entry, lives.time_upper
    columns = [np.append(new, old[~plain]) for new, old in zip(merged, others, strict=True)]
    return Lifetimes.of(*columns), np.append(labels, label[~plain])


@dataclass(frozen=True, eq=False)
class Tally:
    """Distinct times in ascending order, and the units at each."""

    time: Floats
    count: Floats

    @classmethod
    def of(cls, time: Floats, count: Floats) -> Self:
        if (count == 1).all():
            distinct, units = np.unique(time, return_counts=True)
            return cls(distinct, floats(units))
        distinct, index = np.unique(time, return_inverse=True)
        return cls(distinct, floats(np.bincount(index, count, distinct.size)))

    @cached_property
    def running_count(self) -> Floats:
        return np.cumsum(self.count)

    def condensed(self, classes: int) -> "Tally":
        """At most about 4 × `classes` times that give nearly the same sum of any smooth function.

        Each narrow class of log times becomes the two-point Gauss rule that keeps its count and
        first three moments.
        """
        size = self.time.size
        if size <= 4 * classes:
            return self
        y = np.log(self.time)
        starts = _class_starts(y, classes)
        count = np.add.reduceat(self.count, starts)
        mean = np.add.reduceat(self.count * y, starts) / count
        offset = y - np.repeat(mean, np.diff(starts, append=size))
        squares = self.count * offset * offset
        variance = np.add.reduceat(squares, starts) / count + 1e-30
        lean = np.add.reduceat(squares * offset, starts) / count / variance / 2
        reach = np.sqrt(variance + lean**2)
        share = (1 + lean / reach) / 2
        times = np.exp(np.column_stack([mean + lean - reach, mean + lean + reach]))
        return Tally(times.ravel(), np.column_stack([count * share, count * (1 - share)]).ravel())


@dataclass(frozen=True, slots=True, eq=False)
class Spans:
    """Distinct intervals (opened, closed], and the units that failed in each."""

    opened: Floats
    closed: Floats
    count: Floats

    @classmethod
    def of(cls, opened: Floats, closed: Floats, count: Floats) -> Self:
        spans, index = np.unique(opened + 1j * closed, return_inverse=True)
        units = floats(np.bincount(index, count, spans.size))
        return cls(spans.real.copy(), spans.imag.copy(), units)

    def condensed(self, classes: int) -> "Spans":
        """Intervals with nearly the same end and relative length, merged into their mean."""
        if self.count.size <= 12 * classes:
            return self
        end = np.log(self.closed)
        length = special.logit(np.maximum(self.opened / self.closed, 1e-300))
        kind = np.where(self.opened > 0, _class_of(length, classes // 8), 0)
        _, cell = np.unique(_class_of(end, classes) * classes + kind, return_inverse=True)
        count = floats(np.bincount(cell, self.count))
        closed = np.exp(np.bincount(cell, self.count * end) / count)
        ratio = special.expit(np.bincount(cell, self.count * length) / count)
        return Spans(np.where(ratio > 1e-290, closed * ratio, 0.0), closed, count)
