"""Baibuz and Prystavka's spline estimates of the density, distribution and hazard of lives.

The distribution is the cubic B-spline whose coefficients are the cumulative shares at the edges of
equal classes. Its derivative, the density, is the quadratic B-spline on the histogram's heights.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import special
from scipy.interpolate import BSpline

from analytics.checks import as_fractions, as_numbers, check_whole
from analytics.life.bounds import Band, tails
from analytics.life.distributions import floats, quietly
from analytics.life.empirical import EmpiricalSurvival, empirical_survival
from analytics.life.lifetimes import Lifetimes, as_lifetimes
from analytics.remembered import once_for_each
from analytics.results import AnalysisError, Floats

FEWEST_FAILURES = 7
MOST_CLASSES = 1000
MOST_ENLARGED = 1_000_000
FEWEST_AT_RISK = 3


@dataclass(frozen=True, slots=True, eq=False, weakref_slot=True)
class SplineEstimate:
    """A smooth distribution with no model. NaN marks an age at which the lives cannot tell."""

    edges: Floats
    cumulative: Floats  # The share failed by each edge.
    empirical: EmpiricalSurvival

    @property
    def width(self) -> float:
        """The width of each class."""
        return float(self.edges[1])

    @property
    def histogram(self) -> Floats:
        """The share that failed in each class, over its width."""
        return np.diff(self.cumulative) / self.width

    @property
    @quietly
    def class_hazard(self) -> Floats:
        """Each class's histogram height, over the share that reached the class."""
        return np.nan_to_num(self.histogram / (1 - self.cumulative[:-1]))

    def _beyond(self, time: ArrayLike, within: Floats, if_all_failed: float) -> Floats:
        known = if_all_failed if self.cumulative[-1] > 1 - 1e-9 else np.nan
        return np.where(floats(time) <= self.edges[-1], within, known)

    def density(self, time: ArrayLike) -> Floats:
        """The probability density at each age."""
        time = as_numbers(time, "time", 0)
        return self._beyond(time, _quadratic(self.histogram, floats(time) / self.width), 0.0)

    def cdf(self, time: ArrayLike) -> Floats:
        """The share failed by each age."""
        time = as_numbers(time, "time", 0)
        shares = self.cumulative
        padded = [-shares[1], *shares, 2 * shares[-1] - shares[-2]]
        spline = BSpline(np.arange(-3, shares.size + 3), padded, 3)
        position = np.minimum(time, self.edges[-1]) / self.width
        return self._beyond(time, np.clip(spline(position), 0, 1), 1.0)

    @quietly
    def hazard(self, time: ArrayLike) -> Floats:
        """Density over survival, for as long as a few units are left."""
        time = as_numbers(time, "time", 0)
        enough = self.empirical.risk.at_risk(time) >= FEWEST_AT_RISK
        ratio = self.density(time) / (1 - self.cdf(time))
        return np.where(enough & np.isfinite(ratio), ratio, np.nan)

    def smoothed_hazard(self, time: ArrayLike) -> Floats:
        """The spline through the classes' hazards, at each age."""
        time = as_numbers(time, "time", 0)
        return self._beyond(time, _quadratic(self.class_hazard, floats(time) / self.width), np.nan)

    def band(self, time: ArrayLike, confidence: float = 0.9) -> Band:
        """Bounds on the whole distribution at once, from the lives as counted, never as enlarged.

        A spline that does not follow the lives is biased, and its band then takes in theirs.
        """
        low = high = value = self.cdf(time)
        if not self.follows_the_lives(confidence):
            failed = 1 - self.empirical.survival(time)
            low, high = np.minimum(value, failed), np.maximum(value, failed)
        reach = _kolmogorov(confidence) * _band_scale(self.empirical, time)
        return Band(value, np.clip(low - reach, 0, 1), np.clip(high + reach, 0, 1))

    def quantile(self, fraction: ArrayLike, confidence: float = 0.9) -> Band:
        """Where the distribution and the edges of its band first reach each fraction."""
        fraction = as_fractions(fraction)
        grid = np.linspace(0, self.edges[-1], max(20_000, 50 * self.edges.size))
        band = self.band(grid, confidence)
        value, lower, upper = (
            np.interp(fraction, np.maximum.accumulate(curve), grid, right=np.nan)
            for curve in (band.value, band.upper, band.lower)
        )
        return Band(value, lower, upper)

    def follows_the_lives(self, confidence: float = 0.9) -> bool:
        """False where the classes are so coarse that the lives' own curve leaves the band."""
        return _furthest_stray(self) <= _kolmogorov(confidence)


def _kolmogorov(confidence: float) -> float:
    return float(special.kolmogi(2 * tails(confidence)[0]))


@once_for_each
@quietly
def _furthest_stray(spline: SplineEstimate) -> float:
    """How far the lives' own curve gets from the spline, on Kolmogorov's scale."""
    ages, failed = spline.empirical.time, 1 - spline.empirical.after
    smooth, before = spline.cdf(ages), np.append(0, failed[:-1])
    strays = np.maximum(smooth - failed, before - smooth)
    return float((strays / _band_scale(spline.empirical, ages)).max())


@quietly
def _band_scale(empirical: EmpiricalSurvival, time: ArrayLike) -> Floats:
    """Half the width of Hall and Wellner's band, over Kolmogorov's critical value."""
    risk, units = empirical.risk, empirical.lifetimes.units
    # Once all have failed the variance is undefined, and the width stays as it last was.
    held = np.minimum(time, risk.time[risk.survival(risk.time) > 0].max(initial=0))
    return floats(risk.survival(held) * (1 + units * risk.log_variance(held)) / math.sqrt(units))


def spline_estimate(
    lives: Lifetimes | ArrayLike, classes: int | None = None, augment: int = 1
) -> SplineEstimate:
    """Estimate the distribution from 0 to the last failure. It takes at least 7 failures.

    `classes` defaults to the square root of their number. `augment` first enlarges the sample that
    many times.

    >>> spline_estimate([5, 15, 25, 35, 45, 55, 65, 80], classes=4).cumulative.tolist()
    [0.0, 0.25, 0.5, 0.75, 1.0]
    """
    lives = as_lifetimes(lives)
    check_whole(augment, "augment", 1)
    if lives.failures < FEWEST_FAILURES:
        raise AnalysisError(
            f"A spline needs at least {FEWEST_FAILURES} failures, and there are {lives.failures}. "
            "Use a life model instead."
        )
    if classes is None:
        classes = min(math.ceil(math.sqrt(lives.failures)), MOST_CLASSES)
    if not 2 <= classes <= MOST_CLASSES:
        raise AnalysisError(f"`classes` must be from 2 to {MOST_CLASSES:,}.")
    check_whole(classes, "classes")
    empirical = empirical_survival(lives)
    if empirical.opened[0] == empirical.time[-1]:
        raise AnalysisError("All failure times are equal, so they have no density to estimate.")
    edges = np.linspace(0, empirical.time[-1], classes + 1)
    source = empirical if augment == 1 else _enlarged(empirical, augment)
    return SplineEstimate(edges, _cumulative_shares(source, edges), empirical)


def _cumulative_shares(empirical: EmpiricalSurvival, edges: Floats) -> Floats:
    failed = np.append(0, 1 - empirical.after)
    if empirical.method == "turnbull":
        ages = np.column_stack([empirical.opened, empirical.time]).ravel()
        return floats(np.interp(edges, ages, np.column_stack([failed[:-1], failed[1:]]).ravel()))
    # A failure on an edge belongs to the class that starts there, whatever the rounding.
    shares = failed[np.searchsorted(empirical.time, edges * (1 - 1e-12))]
    return np.append(shares[:-1], failed[-1])


def _quadratic(coefficients: Floats, position: Floats) -> Floats:
    """The quadratic B-spline on unit classes, with the end coefficients repeated."""
    spline = BSpline(np.arange(-2, coefficients.size + 3), np.pad(coefficients, 1, "edge"), 2)
    return floats(spline(np.minimum(position, coefficients.size)))


def _enlarged(empirical: EmpiricalSurvival, times: int) -> EmpiricalSurvival:
    """Each failure becomes `times` points of a spline through the sorted failure times.

    They divide its step of the Kaplan-Meier curve, so suspensions and late entry count as before.
    """
    lives = empirical.lifetimes
    if lives.has_intervals:
        raise AnalysisError("Only exact failure times can be enlarged: leave out `augment`.")
    if times * lives.failures > MOST_ENLARGED:
        raise AnalysisError(f"`augment` must give at most {MOST_ENLARGED:,} failures.")
    ordered = np.sort(np.repeat(lives.time[lives.failed], lives.count[lives.failed].astype(int)))
    step = np.searchsorted(empirical.time, ordered)
    share = -np.diff(empirical.after, prepend=1.0)[step] / np.bincount(step)[step]
    time = np.sort(_quadratic(ordered, (np.arange(times * ordered.size) + 0.5) / times))
    after = np.maximum(1 - np.cumsum(np.repeat(share / times, times)), empirical.after[-1])
    after[-1] = empirical.after[-1]
    return replace(empirical, opened=time, time=time, after=after)
