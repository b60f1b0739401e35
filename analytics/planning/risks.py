"""A fitted forecast, read at any horizon."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.planning.checking import Check, Outcome
from analytics.planning.model import Hazard, Parts, Practice
from analytics.planning.seasons import Seasons
from analytics.planning.totals import Totals
from analytics.results import Bools, Floats, Ints

_MOST_SUMMED = 1000


@dataclass(frozen=True, slots=True)
class FailureModel:
    basis: Literal["life", "rate"]
    """The life or repair model, or a constant failure rate."""
    hazard: Hazard
    practice: Practice
    """The planned replacements on record, which are taken to go on."""
    failures: int
    """In the log."""
    totals: Totals | None
    """None for records by age, which have no calendar."""
    horizons: tuple[float, ...]
    """In hours: those at which regressions were fitted."""
    check: Check | None
    outcomes: tuple[Outcome, ...]

    @property
    def seasons(self) -> Seasons:
        return self.totals.seasons if self.totals else Seasons()


@dataclass(frozen=True, slots=True)
class Risks:
    """The parts now installed, and how their curves stand."""

    parts: Parts
    pace: Floats
    """Usage per calendar hour."""
    hazard_factor: Floats
    count_factor: Floats
    """(horizon, part) tables of multiples of the model's curves. With no horizon, one row."""

    def take(self, rows: Ints | Bools) -> "Risks":
        factors = self.hazard_factor[:, rows], self.count_factor[:, rows]
        return Risks(self.parts.take(rows), self.pace[rows], *factors)

    def chance(self, model: FailureModel, hours: float | Floats) -> Floats:
        """Of at least one failure within `hours` of the end of the history."""
        return np.asarray(-np.expm1(-self._curve(model, hours, False)))

    def failures(self, model: FailureModel, hours: float | Floats) -> Floats:
        """The mean number within `hours`."""
        return np.maximum(self._curve(model, hours, True), self.chance(model, hours))

    def failures_in_all(self, model: FailureModel, moments: Floats) -> Floats:
        """The sum of `failures` up to each of these hours ahead."""
        return self._summed(lambda risks, hours: risks.failures(model, hours), moments)

    def alone_in_all(self, model: FailureModel, moments: Floats) -> Floats:
        """The same by the life model alone, with no seasons."""
        return self._summed(
            lambda risks, hours: model.hazard.expected(
                risks.parts, risks.pace * hours, model.practice
            ),
            moments,
        )

    def _summed(self, curve: Callable[["Risks", Floats], Floats], moments: Floats) -> Floats:
        """A large fleet is summed in full at the last moment, and gets its shape from a sample."""
        size = len(self.pace)
        sample = np.arange(0, size, -(-size // _MOST_SUMMED) or 1)
        table = curve(self.take(np.tile(sample, len(moments))), np.repeat(moments, len(sample)))
        sums = np.maximum.accumulate(table.reshape(len(moments), -1).sum(axis=1))
        if len(sample) < size and sums[-1] > 0:
            sums *= curve(self, np.full(size, moments[-1])).sum() / sums[-1]
        return np.asarray(sums)

    def plain(self, model: FailureModel, hours: float | Floats, count: bool) -> Floats:
        """The model's own count or cumulative hazard, with time weighed by season."""
        usage = self.pace * model.seasons.elapsed(hours)
        curve = model.hazard.expected if count else model.hazard.ahead
        return curve(self.parts, usage, model.practice)

    def _curve(self, model: FailureModel, hours: float | Floats, count: bool) -> Floats:
        factor, plain = (
            self.count_factor if count else self.hazard_factor,
            self.plain(model, hours, count),
        )
        if len(factor) == 1:
            return np.asarray(factor[0] * plain)
        part = np.arange(len(plain))
        before = np.searchsorted(model.horizons, hours, "right") - 1
        after = np.searchsorted(model.horizons, hours)
        sides = [
            np.broadcast_to(np.clip(e, 0, len(factor) - 1), len(part)) for e in (before, after)
        ]
        if (sides[0] == sides[1]).all():
            return np.asarray(factor[sides[0], part] * plain)
        lower, upper = (self.plain(model, np.array(model.horizons)[side], count) for side in sides)
        low, high = factor[sides[0], part] * lower, factor[sides[1], part] * upper
        between = _between(plain, (lower, upper), (low, high))
        return np.where(sides[0] == sides[1], factor[sides[0], part] * plain, between)


def _between(at: Floats, points: tuple[Floats, Floats], values: tuple[Floats, Floats]) -> Floats:
    """By a power law. A straight line would miss how a risk that is high now levels off."""
    log_at, lower, upper, low, high = (np.log(e + 1e-300) for e in (at, *points, *values))
    share = np.divide(log_at - lower, upper - lower, np.ones(len(at)), where=upper > lower)
    return np.asarray(np.exp(low + np.clip(share, 0, 1) * (high - low)))
