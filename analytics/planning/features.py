"""What was known of each asset at each landmark, as the columns of a regression."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import partial
from itertools import pairwise
from typing import Self

import numpy as np
from scipy.sparse import csc_array

from analytics.planning.grid import FADING, HALF_LIVES, SPAN, Table, ToDate
from analytics.planning.landmarks import Landmarks
from analytics.planning.model import Parts
from analytics.results import Floats, Ints

# Ages and half-lives are in horizons.
_PEER_HALF_LIVES = (1.0, 6.0)
_AGE_KNOTS = np.log([1 / 32, 1 / 4, 1.0, 4.0, 16.0, 256.0])
_SILENCE_KNOTS = np.log([1 / 4, 1.0, 4.0, SPAN])
_OWN_PRIOR, _PEER_PRIOR = 1.0, 3.0
_MOST_CLASSES, _MOST_CLASSINGS = 6, 2


class Driver(IntEnum):
    """What a feature is about. An attribute's is `ATTRIBUTE` plus its position."""

    NOTHING = 0
    RECORD = 1
    AGE = 2
    SERVICE = 3
    OTHER_EVENTS = 4
    ATTRIBUTE = 5


@dataclass(frozen=True, slots=True)
class Trait:
    """One attribute of the assets."""

    codes: Ints
    """Assets with one code are peers; below 0 for none."""
    numbers: Floats | None = None


@dataclass(frozen=True, slots=True)
class Feature:
    driver: int
    values: Floats | Table
    prior: float = 0.0


def features_of(marks: Landmarks, parts: Parts, traits: Sequence[Trait]) -> Iterator[Feature]:
    peers = {
        Driver.ATTRIBUTE + place: _Peers(marks, trait.codes)
        for place, trait in enumerate(traits)
        if has_peers(trait)
    }
    yield from _records(marks, peers)
    for place, trait in enumerate(traits):
        if trait.numbers is not None:
            yield Feature(Driver.ATTRIBUTE + place, _standardised(trait.numbers)[marks.asset])
    yield from _ages(marks, parts)
    if _has_other_work(marks):
        yield from _silence(marks)
        if marks.grid.observed:
            yield from _since_named(marks, marks.grid.observed)


class _Peers:
    """For each row, the other assets that share its value of one attribute."""

    def __init__(self, marks: Landmarks, codes: Ints) -> None:
        self.group, self.values = codes[marks.asset], np.flatnonzero(np.bincount(codes + 1)[1:])
        # A column for each asset, with a 1 in the row of its group.
        ones = np.ones(len(codes), np.float32)
        self._members = csc_array((ones, codes + 1, np.arange(len(codes) + 1)))
        self._cell = (self.group + 1) * len(marks.grid.moments) + marks.moment

    def total(self, by_asset: Table, own: Table) -> Table:
        return np.asarray(((self._members @ by_asset).take(self._cell) - own) * (self.group >= 0))


@dataclass(frozen=True, slots=True)
class _Sums:
    """Something to date, for each row."""

    own: Table
    of_type: Table
    of_peers: dict[int, Table]

    @classmethod
    def of(cls, marks: Landmarks, sums: ToDate, peers: dict[int, _Peers]) -> Self:
        own = sums.table.take(marks.cell)
        by_asset = np.ascontiguousarray(sums.table.T) if peers else sums.table
        of_peers = {driver: each.total(by_asset, own) for driver, each in peers.items()}
        return cls(own, sums.totals.astype(np.float32)[marks.moment], of_peers)

    def less(self, part: Self) -> Self:
        of_peers = {driver: each - part.of_peers[driver] for driver, each in self.of_peers.items()}
        return type(self)(self.own - part.own, self.of_type - part.of_type, of_peers)

    def against(self, usage: Self, driver: int, prior: float = 0.0) -> list[Feature]:
        """The asset's count, and then its peers', beside what that usage gave the whole type."""
        rate = np.maximum(self.of_type, 0) / np.where(usage.of_type > 0, usage.of_type, np.inf)

        def excess(weight: float, came: Table, used: Table) -> Table:
            due = np.maximum(used * rate, 0)
            return np.asarray(np.log((weight + np.maximum(came, 0)) / (weight + due)))

        return [
            Feature(driver, excess(_OWN_PRIOR, self.own, usage.own), prior),
            *(
                Feature(each, excess(_PEER_PRIOR, came, usage.of_peers[each]))
                for each, came in self.of_peers.items()
            ),
        ]


def _records(marks: Landmarks, peers: dict[int, _Peers]) -> Iterator[Feature]:
    """Of these failures, and of other events, which show how much an asset is in use."""
    grid, has_others = marks.grid, _has_other_work(marks)
    for half_life in HALF_LIVES:
        sums = partial(_Sums.of, marks, peers=peers if half_life in _PEER_HALF_LIVES else {})
        usage, failures = sums(grid.watched[half_life]), sums(marks.failures.to_date[half_life])
        yield from failures.against(usage, Driver.RECORD, 0.5 if half_life == FADING else 0.0)
        if has_others:
            others = sums(grid.events.to_date[half_life]).less(failures)
            yield from (found := others.against(usage, Driver.OTHER_EVENTS))
            if np.isinf(half_life):
                yield from _by_class(found[0], peers)
    # A burst says less of an asset than as many failures apart, so here it counts once.
    bursts = np.minimum(marks.failures.since_last, 1)
    bursts[0] = marks.failures.since_last[0]
    yield from _Sums.of(marks, ToDate.of(bursts, np.inf), {}).against(usage, Driver.RECORD)


def _has_other_work(marks: Landmarks) -> bool:
    return len(marks.series.exposure.events) > len(marks.series.logged)


def _by_class(work: Feature, peers: dict[int, _Peers]) -> Iterator[Feature]:
    """Routine work may say more of one class of asset than of another."""
    classings = [each for each in peers.values() if len(each.values) <= _MOST_CLASSES]
    for each in classings[:_MOST_CLASSINGS]:
        for value in each.values:
            yield Feature(work.driver, work.values * (each.group == value))


def _since_named(marks: Landmarks, observed: ToDate) -> list[Feature]:
    """The other work again, in case an asset that the log named late was not in use before."""
    series, grid = marks.series, marks.grid
    by_other_work = series.exposure.by_log.copy()
    by_other_work[series.naming.asset] = False
    waited = (grid.moments[:, None] - series.exposure.start) / grid.horizon
    naming = np.where(by_other_work & (waited >= 0), np.exp2(-np.abs(waited) / FADING), 0.0)
    events, failures, first, usage = (
        _Sums.of(marks, each, {})
        for each in (
            grid.events.to_date[FADING],
            marks.failures.to_date[FADING],
            ToDate(naming.astype(np.float32), naming.sum(axis=1)),
            observed,
        )
    )
    return events.less(failures).less(first).against(usage, Driver.OTHER_EVENTS)


def _silence(marks: Landmarks) -> Iterator[Feature]:
    """An asset that has had no event of any kind for long may be out of use."""
    silence = np.log((marks.grid.silence.take(marks.cell) + 0.5) / 2)
    for lower, upper in pairwise(_SILENCE_KNOTS):
        yield Feature(Driver.OTHER_EVENTS, np.clip(silence, lower, upper))


def _ages(marks: Landmarks, parts: Parts) -> Iterator[Feature]:
    exposure, horizon = marks.series.exposure, marks.grid.horizon
    age = parts.age / np.maximum(exposure.pace[marks.asset], 1e-300) / horizon
    age = np.log(age + np.exp(_AGE_KNOTS[0]))
    for lower, upper in pairwise(_AGE_KNOTS):
        yield Feature(Driver.AGE, np.clip(age, lower, upper))
    entered = exposure.history.assets.in_service
    entered = np.where(np.isnan(entered), exposure.start, entered)[marks.asset]
    yield Feature(Driver.SERVICE, np.log1p(np.maximum(marks.time - entered, 0.0) / horizon))


def has_peers(trait: Trait) -> bool:
    """A serial number has none, and a measurement has them only if it takes a few set values."""
    sizes = np.bincount(trait.codes[trait.codes >= 0])
    values = np.count_nonzero(sizes)
    return bool(1 < values <= (sizes.sum() / 2 if trait.numbers is None else 30))


def _standardised(numbers: Floats) -> Floats:
    given = numbers[~np.isnan(numbers)]
    if len(given) < 2 or given.min() == given.max():
        return np.zeros(len(numbers))
    logs = np.log(numbers) if given.min() > 0 else np.arcsinh(numbers)
    return np.asarray(np.nan_to_num((logs - np.nanmean(logs)) / max(np.nanstd(logs), 1e-12)))
