"""What a life or repair model alone says of each installed part."""

import math
from dataclasses import dataclass, fields
from functools import lru_cache
from typing import Self

import numpy as np
from scipy.special import gammaincc, gammaln

from analytics.results import Bools, Floats, Ints

# Past this cumulative hazard the incomplete gamma function underflows.
_FAR_TAIL = 500.0
_MAX_LOG = 300.0
NEVER = 1e300
"""An age that no part reaches, and that JSON can hold."""
_ALL_BUT_SURE = 7.0  # a cumulative hazard
_SLICES, _TABLE_POINTS = 8, 400
_GAUSS_POINTS = (0.2113, 0.7887)
_RENEWAL_STEPS, _RENEWAL_CYCLES = 160, 5


@dataclass(frozen=True, slots=True)
class Parts:
    """Installed parts, one row each. Ages are in usage."""

    age: Floats
    """Since the last failure or replacement. Where that is not known, the least it can be."""
    age_known: Bools
    age_from_new: Floats
    """Since the last replacement, through any repairs."""
    life_ratio: Floats
    """The scale of the part's group over the model's."""

    def __len__(self) -> int:
        return len(self.age)

    def take(self, rows: Ints | Bools) -> Self:
        return type(self)(*(getattr(self, column.name)[rows] for column in fields(self)))


@dataclass(frozen=True, slots=True)
class Practice:
    """When parts are replaced before they fail."""

    age: float = NEVER
    rate: float = 0.0
    """Replacements per unit of usage that come whatever the age."""
    from_new: bool = False
    """A failure does not restart the count towards `age`."""


@dataclass(frozen=True, slots=True)
class Hazard:
    """A Weibull hazard under Kijima's model I. A shape of 1 is a constant failure rate."""

    shape: float
    scale: float
    q: float = 0.0
    """The share of its age that a part keeps when it is repaired; 0 is renewal."""
    ages: tuple[float, ...] = ()
    totals: tuple[float, ...] = ()
    """The cumulative hazard at `ages`, from 0. If given, it takes the Weibull's place."""

    @property
    def constant(self) -> bool:
        return self.shape == 1 and not self.ages

    @property
    def rises(self) -> bool:
        return self.shape > 1 or bool(self.ages)

    @property
    def mean(self) -> float:
        if self.ages:
            return _tables(self).mean
        return float(self.scale * np.exp(gammaln(1 + 1 / self.shape)))

    @property
    def spread(self) -> float:
        """The Weibull's variance over its squared mean."""
        return float(np.expm1(gammaln(1 + 2 / self.shape) - 2 * gammaln(1 + 1 / self.shape)))

    def total(self, age: Floats) -> Floats:
        """The cumulative hazard from new."""
        if self.ages:
            return _extended(age, _tables(self).ages, _tables(self).totals)
        return power(age / self.scale, self.shape)

    def age_of(self, total: Floats) -> Floats:
        """The inverse of `total`."""
        if self.ages:
            return _extended(total, _tables(self).totals, _tables(self).ages)
        return self.scale * power(total, 1 / self.shape)

    def virtual_age(self, parts: Parts) -> Floats:
        return parts.age + self.q * (parts.age_from_new - parts.age)

    def accumulated(self, age: Floats, age_known: Bools) -> Floats:
        """The cumulative hazard from new, or from first sight where the age is not known.

        A part first seen at an unknown age is taken to be a random one from a fleet that has
        long been running, so its survival is the integral of the Weibull's, over the mean.
        """
        total = self.total(age)
        if not (self.q or self.constant or age_known.all()):
            total[..., ~age_known] = self._from_first_sight(age[..., ~age_known])
        return total

    def age_at(self, total: Floats, age_known: Bools) -> Floats:
        """The inverse of `accumulated`."""
        age = self.age_of(total)
        if not (self.q or self.constant or age_known.all()):
            age[..., ~age_known] = self._to_first_sight(total[..., ~age_known])
        return age

    def ahead(self, parts: Parts, usage: Floats, practice: Practice) -> Floats:
        """The cumulative hazard of the first failure within each part's next `usage`."""
        age, ratio, known = self.virtual_age(parts), parts.life_ratio, parts.age_known
        first = np.minimum(usage, self.until_replaced(parts, practice))
        total = self.accumulated((age + first) / ratio, known)
        total = np.maximum(total - self.accumulated(age / ratio, known), 0.0)
        if practice.age < NEVER:
            cycles, rest = np.divmod(usage - first, practice.age)
            total += cycles * self.total(practice.age / ratio) + self.total(rest / ratio)
        return np.asarray(total)

    def expected(self, parts: Parts, usage: Floats, practice: Practice) -> Floats:
        """The mean number of failures within each part's next `usage`, later lives included."""
        ratio = parts.life_ratio
        if self.constant:
            return usage / ratio / self.scale
        age, span = self.virtual_age(parts) / ratio, usage / ratio
        # The present life is cut into slices. Whatever ends it, a fresh one has the time left.
        due = self.until_replaced(parts, practice) / ratio
        reach = np.minimum(np.minimum(span, due), self._running(age, _ALL_BUT_SURE))
        edges = np.linspace(0, 1, _SLICES + 1)[:, None] * reach
        total = self.accumulated(age + edges, parts.age_known)
        unfailed = np.exp(np.minimum(total[0] - total, 0.0))
        middles = _middles(edges)
        left = span - middles

        def from_new(usage: Floats) -> Floats:
            return (
                self._after_repair(0 * usage, usage) if self.q else self._renewals(usage, practice)
            )

        after_repair = after_replacement = from_new(left)
        if self.q:
            after_repair = self._after_repair(self.q * (parts.age_from_new / ratio + middles), left)
        later, lasted = _drops(unfailed) * (1 + after_repair), unfailed[-1]
        if practice.rate:
            kept = np.exp(-practice.rate * ratio * edges)
            later = later * _middles(kept) + _drops(kept) * _middles(unfailed) * after_replacement
            lasted = lasted * kept[-1]
        return np.asarray(later.sum(axis=0) + lasted * from_new(span - reach))

    def until_replaced(self, parts: Parts, practice: Practice) -> Floats:
        """A part that has outlived the usual interval has been passed over, and runs on."""
        left = practice.age - (parts.age_from_new if practice.from_new else parts.age)
        return np.where(left >= 0, left, np.inf)

    def _running(self, age: Floats, exposure: float | Floats) -> Floats:
        """The usage from `age` over which the cumulative hazard grows by `exposure`."""
        return np.maximum(self.age_of(self.total(age) + exposure) - age, 1e-12 * self.scale)

    def _renewals(self, usage: Floats, practice: Practice) -> Floats:
        ends, failures = _renewal_function(self, practice)
        slope = (failures[-1] - failures[len(ends) // 2]) / (ends[-1] - ends[len(ends) // 2])
        # The ends are evenly spaced, so no search is needed.
        steps = np.maximum(usage, 0.0) / ends[1]
        step = np.fmin(steps, _RENEWAL_STEPS).astype(np.int64)
        rises = np.append(np.diff(failures), slope * ends[1])
        return np.asarray(failures.take(step) + rises.take(step) * (steps - step))

    def _after_repair(self, age: Floats, usage: Floats) -> Floats:
        """Failures after a repair that left this virtual age: the usage over the mean gap.

        It lies between the first failure's chance and the count under minimal repair.
        """
        minimal = self.total(age + usage) - self.total(age)
        gaps = sum(usage / 2 / self._mean_gap(age + self.q * at * usage) for at in _GAUSS_POINTS)
        # A part that has just been repaired is at its safest, which saves a fraction of a failure.
        now = self.shape * self.total(age) / np.maximum(age, 1e-300) * self._mean_gap(age)
        gaps = gaps - (1 - self.spread) / 2 * np.clip(1 - now, 0, 1)
        return np.asarray(np.maximum(np.minimum(gaps, minimal), -np.expm1(-minimal)))

    def _mean_gap(self, age: Floats) -> Floats:
        """Exact for a new part and for a very old one."""
        total = self.total(age)
        return self._running(age, ((self.mean / self.scale) ** self.shape + total) / (1 + total))

    def _from_first_sight(self, age: Floats) -> Floats:
        return _extended(age, _tables(self).ages, _tables(self).from_first_sight)

    def _to_first_sight(self, total: Floats) -> Floats:
        return _extended(total, _tables(self).from_first_sight, _tables(self).ages)


@dataclass(frozen=True, slots=True)
class _Tables:
    ages: Floats
    totals: Floats
    from_first_sight: Floats
    mean: float


@lru_cache(maxsize=256)
def _tables(hazard: Hazard) -> _Tables:
    if not hazard.ages:
        totals = np.r_[0.0, np.geomspace(1e-9, _FAR_TAIL, _TABLE_POINTS)]
        ages = np.union1d(hazard.age_of(totals), np.linspace(0, hazard.scale, _TABLE_POINTS))
        totals, share = hazard.total(ages), ages / hazard.mean
        # A very steep Weibull's early hazard underflows, where the integral is simply the age.
        left = np.where(totals > 1e-9, gammaincc(1 / hazard.shape, totals), 1 - share)
        return _Tables(ages, totals, np.maximum.accumulate(-np.log(left)), hazard.mean)
    ages, totals = np.array(hazard.ages), np.array(hazard.totals)
    # The hazard goes on as over the table's last quarter, and is nowhere quite 0.
    totals = np.maximum.accumulate(totals) + 1e-6 * ages / ages[-1]
    slope = (totals[-1] - np.interp(0.75 * ages[-1], ages, totals)) / (0.25 * ages[-1])
    slope = max(slope, totals[-1] / ages[-1])
    ages, totals = np.r_[ages, 2 * ages[-1]], np.r_[totals, totals[-1] + slope * ages[-1]]
    rises = np.maximum(np.diff(totals), 1e-300)
    pieces = np.r_[np.log(np.diff(ages) * -np.expm1(-rises) / rises + 1e-300), -np.log(slope)]
    left = np.logaddexp.accumulate((pieces - totals)[::-1])[::-1]
    return _Tables(ages, totals, left[0] - left, float(np.exp(left[0])))


def _extended(at: Floats, points: Floats, values: Floats) -> Floats:
    """Linear interpolation that keeps its last slope beyond the points."""
    slope = (values[-1] - values[-2]) / (points[-1] - points[-2])
    return np.asarray(np.interp(at, points, values) + slope * np.maximum(at - points[-1], 0.0))


@lru_cache(maxsize=256)
def _renewal_function(hazard: Hazard, practice: Practice) -> tuple[Floats, Floats]:
    """Usages from new, and the mean number of failures by each, with planned replacements."""
    cycle = min(
        max(hazard.scale, hazard.mean),
        practice.age,
        1 / practice.rate if practice.rate else math.inf,
    )
    ends = np.arange(_RENEWAL_STEPS + 1) * _RENEWAL_CYCLES * cycle / _RENEWAL_STEPS
    unfailed = np.exp(-hazard.total(np.minimum(ends, practice.age)))
    kept = np.exp(-practice.rate * ends)
    first = np.r_[0.0, np.cumsum(-np.diff(unfailed) * _middles(kept))]
    ended = -np.diff(unfailed * kept * (ends < practice.age))
    failures = np.zeros(len(ends))
    for step in range(1, len(ends)):
        earlier = ended[:step] @ _middles(failures[: step + 1])[::-1]
        failures[step] = (first[step] + earlier) / (1 - ended[0] / 2)
    return ends, failures


def _middles(edges: Floats) -> Floats:
    return (edges[1:] + edges[:-1]) / 2


def _drops(survival: Floats) -> Floats:
    return survival[:-1] - survival[1:]


def power(base: Floats, exponent: Floats | float) -> Floats:
    """`base ** exponent`, held short of overflow."""
    with np.errstate(over="ignore"):
        return np.minimum(np.power(base, exponent), np.exp(_MAX_LOG))
