"""A type's assets at past moments, the landmarks, as tables that all its components share.

A table has a row for each landmark and a column for each asset. Half-lives are in horizons.
"""

from dataclasses import dataclass
from threading import Lock
from typing import Self

import numpy as np
from numpy.typing import NDArray

from analytics.planning.exposure import Dated, Exposure, period_of
from analytics.results import Bools, Floats

Table = NDArray[np.float32]

SPAN = 24  # horizons
FADING = 6.0  # The half-life of the recent record, and of a landmark's weight.
HALF_LIVES = (1 / 8, 1.0, FADING, np.inf)
_FORGOTTEN = 20  # half-lives


@dataclass(frozen=True, slots=True)
class ToDate:
    """Faded sums up to each landmark."""

    table: Table
    totals: Floats
    """Over all assets."""

    @classmethod
    def of(cls, table: Table, half_life: float, among: Bools | None = None) -> Self:
        """`table` has what came since the landmark before, and is used up."""
        kept = np.float32(0.5 ** (0.5 / half_life))
        for landmark in range(1, len(table)):
            table[landmark] += kept * table[landmark - 1]
        if among is not None:
            table *= among
        return cls(table, table.sum(axis=1, dtype=float))


@dataclass(frozen=True, slots=True)
class Counts:
    """Of some events."""

    since_last: Table
    """Since the landmark before, or for the first since the log began."""
    to_date: dict[float, ToDate]
    """By half-life."""

    @classmethod
    def of(cls, events: Dated, moments: Floats, assets: int) -> Self:
        shape, horizon = (len(moments), assets), 2 * (moments[1] - moments[0])
        moment = period_of(events.time, moments)
        cell = moment * assets + events.asset
        early = ((moments.take(moment) - events.time) / horizon).astype(np.float32)

        def tally(cells: NDArray[np.int64], weights: Table) -> Table:
            table = np.zeros(shape, np.float32)
            np.add.at(table.ravel(), cells, weights)
            return table

        plain = tally(cell, np.ones(len(cell), np.float32))
        to_date = {np.inf: ToDate.of(plain.copy(), np.inf)}
        for half_life in HALF_LIVES[-2::-1]:
            if len(felt := np.flatnonzero(early < _FORGOTTEN * half_life)) < len(cell):
                cell, early = cell.take(felt), early.take(felt)
            to_date[half_life] = ToDate.of(tally(cell, np.exp2(early / -half_life)), half_life)
        return cls(plain, to_date)


@dataclass(frozen=True, slots=True)
class Grid:
    """Landmarks half a horizon apart, of which the last is now."""

    horizon: float
    moments: Floats
    at_risk: Bools
    usage: Floats
    """Per landmark: that of all observed assets since the one before."""
    watched: dict[float, ToDate]
    """By half-life: the usage since the log began, once a record has named the asset."""
    observed: ToDate | None
    """The usage since it was named, at the half-life `FADING`. None if no asset had to be."""
    events: Counts
    """Of every kind."""
    silence: NDArray[np.int8]
    """The landmarks for which the asset has been observed with no event."""

    @classmethod
    def of(cls, exposure: Exposure, horizon: float) -> Self:
        count = min(2 * SPAN + 2, int(np.ceil(2 * exposure.length / horizon)))
        moments = exposure.now - horizon / 2 * np.arange(count, -1, -1)
        edges, by_log = np.r_[-np.inf, moments], exposure.by_log.any()
        usage = whole = exposure.usage_between(edges).T.astype(np.float32, order="C")
        if by_log:
            whole = exposure.usage_between(edges, named=False).T.astype(np.float32, order="C")
        named = exposure.start <= moments[:, None]

        def faded(table: Table, half_life: float) -> ToDate:
            spread = mean_weights(moments, exposure, half_life).astype(np.float32)
            return ToDate.of(table * spread[:, None], half_life, named)

        events = Counts.of(exposure.events, moments, len(exposure.pace))
        silence = ((events.since_last == 0) & (usage > 0)).astype(np.int8)
        silence[0] = 0
        for landmark in range(1, count + 1):
            silence[landmark] *= silence[landmark - 1] + 1
        return cls(
            horizon=horizon,
            moments=moments,
            at_risk=np.ascontiguousarray(exposure.at_risk(moments).T) & (exposure.pace > 0),
            usage=usage.sum(axis=1, dtype=float),
            watched={each: faded(whole, each) for each in HALF_LIVES},
            observed=faded(usage, FADING) if by_log else None,
            events=events,
            silence=silence,
        )


class Grids:
    """One exposure's grids, each made when a component first needs it. Threads may share them."""

    def __init__(self, exposure: Exposure) -> None:
        self.exposure = exposure
        self._made: dict[float, Grid] = {}
        self._making = Lock()

    def at(self, horizon: float) -> Grid:
        with self._making:
            if horizon not in self._made:
                self._made[horizon] = Grid.of(self.exposure, horizon)
            return self._made[horizon]


def fading(landmarks: int, half_life: float) -> Floats:
    """The weight that each landmark's figure has at each later one."""
    order = np.arange(landmarks)
    return np.asarray(np.triu(0.5 ** (np.abs(order - order[:, None]) / 2 / half_life)))


def mean_weights(moments: Floats, exposure: Exposure, half_life: float) -> Floats:
    """At each landmark, of what is spread evenly over the time since the one before."""
    step = moments[1] - moments[0]
    lengths = np.full(len(moments), 0.5)
    lengths[0] = max((moments[0] - exposure.now + exposure.length) / step / 2, 0.5)
    decay = np.maximum(np.log(2) * lengths / half_life, 1e-12)
    return np.asarray(-np.expm1(-decay) / decay)
