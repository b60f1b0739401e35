"""Survival and cumulative hazard with no model: Kaplan-Meier and Nelson-Aalen."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analytics.life.bounds import Band, tails
from analytics.life.distributions import floats, quietly
from analytics.life.lifetimes import Lifetimes
from analytics.life.tallies import Tally
from analytics.remembered import once_for_each
from analytics.results import Floats


def step_values(ages: Floats, values: Floats, first: float, time: ArrayLike) -> Floats:
    """A right-continuous step function that is `first` before its first step."""
    if time is ages:
        return values.copy()
    steps = np.searchsorted(ages, floats(time), side="right")
    return floats(np.where(steps > 0, values[steps - 1], first) if len(values) else steps + first)


@dataclass(frozen=True, eq=False)
class RiskTable:
    """The units at risk and the failures at each failure time. At risk means (entry, exit]."""

    time: Floats
    failures: Floats
    exits: Tally
    entries: Tally

    @classmethod
    def of(cls, lives: Lifetimes, ends: Floats | None = None) -> "RiskTable":
        """`ends` places the failures that lie in intervals: by default, in the middle."""
        if ends is None:
            return _table_of_midpoints(lives)
        failing = Tally.of(ends[lives.failed], lives.count[lives.failed])
        exits, entries = Tally.of(ends, lives.count), Tally.of(lives.entry, lives.count)
        return cls(failing.time, failing.count, exits, entries)

    def at_risk(self, time: ArrayLike) -> Floats:
        """The units under observation just before these ages; at age 0, those new."""
        before = np.nextafter(floats(time), 0)
        entered, left = (
            step_values(tally.time, tally.running_count, 0, before)
            for tally in (self.entries, self.exits)
        )
        return entered - left

    @cached_property
    def exposed(self) -> Floats:
        """The units at risk at each failure time."""
        return self.at_risk(self.time)

    def one_by_one(self) -> tuple[Floats, Floats]:
        """Each failure in ascending order, ties one after another, with the units then at risk."""
        ties = self.failures.astype(int)
        earlier_in_tie = np.arange(ties.sum()) - np.repeat(np.cumsum(ties) - ties, ties)
        return np.repeat(self.time, ties), np.repeat(self.exposed, ties) - earlier_in_tie

    def _seen_working(self, time: ArrayLike) -> Floats:
        if time is self.time:
            return self.exposed - self.failures
        before = np.nextafter(floats(time), 0)
        failing = self._at(self._failed, time) - self._at(self._failed, before)
        return self.at_risk(time) - failing

    def _at(self, values: Floats, time: ArrayLike, first: float = 0.0) -> Floats:
        return step_values(self.time, values, first, time)

    @cached_property
    def _failed(self) -> Floats:
        return np.cumsum(self.failures)

    @cached_property
    def _surviving(self) -> Floats:
        return floats(np.cumprod(1 - self.failures / self.exposed))

    @cached_property
    @quietly
    def _greenwood(self) -> Floats:
        return np.cumsum(self.failures / (self.exposed * (self.exposed - self.failures)))

    @cached_property
    @quietly
    def _beta_moments(self) -> tuple[Floats, Floats]:
        at_risk, spared = self.exposed, self.exposed - self.failures + 1
        log_excess = np.cumsum(np.log1p(self.failures / (spared * (at_risk + 2))))
        return floats(np.cumprod(spared / (at_risk + 1))), log_excess

    def survival(self, time: ArrayLike) -> Floats:
        return self._at(self._surviving, time, 1.0)

    def log_variance(self, time: ArrayLike) -> Floats:
        """Greenwood's variance of the log of the survival."""
        return self._at(self._greenwood, time)

    @quietly
    def band(self, time: ArrayLike, confidence: float) -> Band:
        """Pointwise beta-product bounds, which are Clopper-Pearson's where nothing is censored.

        Survival to a failure is a product of beta variables, matched here by one beta with the
        same mean and variance. The lower bound supposes that one more unit is about to fail.
        """
        low, high = tails(confidence)
        means, log_excesses = self._beta_moments
        mean, log_excess = self._at(means, time, 1.0), self._at(log_excesses, time)
        upper = np.where(mean < 1, _beta_quantile(mean, log_excess, high), 1.0)
        left = self._seen_working(time)
        log_excess = log_excess + np.log1p(1 / (left * (left + 2)))
        lower = np.where(left > 0, _beta_quantile(mean * left / (left + 1), log_excess, low), 0.0)
        value, lower = self.survival(time), np.where(floats(time) > 0, lower, 1.0)
        return Band(value, np.fmin(lower, value), np.fmax(upper, value))

    def quantile_limits(self, fraction: Floats, confidence: float) -> tuple[Floats, Floats]:
        """The ages between which the band allows these fractions to have failed."""
        # Probed at a few hundred failures, which crowd towards the ends; the limits round outwards.
        share = special.expit(np.linspace(-1, 1, 600) * np.log(self.time.size + 1))
        ages = self.time[np.unique((share * self.time.size).astype(int))]
        surely_fewer = 1 - self.band(np.nextafter(ages, 0), confidence).lower
        surely_more = 1 - self.band(ages, confidence).upper
        lower = np.searchsorted(np.minimum.accumulate(surely_fewer[::-1])[::-1], fraction)
        upper = np.searchsorted(np.maximum.accumulate(surely_more), fraction)
        return np.append(0, ages)[lower], np.append(ages, np.inf)[upper]

    @quietly
    def greenwood_band(self, time: ArrayLike, confidence: float) -> Band:
        """The large-sample log-log bounds that other tools print."""
        value = self.survival(time)
        reach = special.ndtri(tails(confidence)[1]) * np.sqrt(self.log_variance(time))
        power = np.where((value > 0) & (value < 1), np.exp(-reach / np.log(value)), 1.0)
        return Band(value, value**power, value ** (1 / power))

    @quietly
    def cumulative_hazard(self, time: ArrayLike, confidence: float) -> Band:
        """Nelson-Aalen, with gamma bounds as for a weighted sum of Poisson counts."""
        low, high = tails(confidence)
        at_risk = self.exposed
        value = self._at(np.cumsum(self.failures / at_risk), time)
        variance = self._at(np.cumsum(self.failures / at_risk**2), time)
        lower = special.gammaincinv(value**2 / variance, low) * variance / value
        one_more = 1 / self._seen_working(time)
        mean, variance = value + one_more, variance + one_more**2
        upper = special.gammaincinv(mean**2 / variance, high) * variance / mean
        return Band(value, np.nan_to_num(lower), np.where(np.isinf(one_more), np.inf, upper))


@once_for_each
def _table_of_midpoints(lives: Lifetimes) -> RiskTable:
    return RiskTable.of(lives, lives.midpoint)


def _beta_quantile(mean: Floats, log_excess: Floats, level: float) -> Floats:
    """Of the beta with this mean, whose second moment is exp(`log_excess`) times its square."""
    size = (1 - mean) / (mean * np.expm1(log_excess)) - 1
    return floats(special.betaincinv(mean * size, (1 - mean) * size, level))
