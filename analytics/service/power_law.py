"""The power-law (Crow-AMSAA) model: a unit expects (age / scale) ** shape failures by an age."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from analytics.checks import as_flags, as_floats, as_numbers, check_length
from analytics.results import Estimate, Floats
from analytics.service.inputs import tail_probability
from analytics.service.recurrences import Recurrences, as_recurrences
from analytics.service.trend import LEAST_FAILURES

_SHAPES = (0.02, 50.0)
_GRID_POINTS = 161
_STANDARD_ERRORS = 7


@dataclass(frozen=True, slots=True)
class PowerLaw:
    """A unit expects (age / scale) ** shape failures by an age. A shape above 1 is ageing.

    `expected_failures` is for the time ahead; its bounds are for the count that will be seen.
    """

    shape: Estimate
    scale: float
    expected_failures: Estimate


@dataclass(frozen=True, slots=True)
class _Windows:
    """Spans of age in logarithms, each with the number of units that share it."""

    log_end: Floats
    width: Floats
    units: Floats

    @classmethod
    def of(cls, entry: Floats, end: Floats) -> Self:
        lasting = end > entry
        spans, units = np.unique(entry[lasting] + 1j * end[lasting], return_counts=True)
        # exp(-1e4 * shape) is 0 for any shape tried, so this width stands for an entry at age 0.
        width = np.full(spans.size, 1e4)
        late = spans.real > 0
        width[late] = np.log1p((spans.imag - spans.real)[late] / spans.real[late])
        return cls(np.log(spans.imag), width, units.astype(np.float64))

    def _terms(self, shape: float) -> tuple[Floats, float]:
        shift = shape * float(self.log_end[np.argmax(self.log_end)])
        terms = self.units * np.exp(shape * self.log_end - shift) * -np.expm1(-shape * self.width)
        return terms, shift

    def log_exposure(self, shape: float) -> float:
        """The logarithm of the sum of end ** shape - entry ** shape."""
        terms, shift = self._terms(shape)
        return math.log(terms.sum()) + shift

    def log_age_moments(self, shape: float) -> tuple[float, float]:
        """The mean and variance of the log age of a failure."""
        terms, _ = self._terms(shape)
        weights = terms / terms.sum()
        span = shape * self.width
        edge = self.width * np.exp(-span) / -np.expm1(-span)
        means = self.log_end - 1 / shape + edge
        # The difference cancels for a narrow window, where log age is all but uniform.
        variances = np.where(
            span < 1e-3, self.width**2 / 12, 1 / shape**2 - edge * (edge + self.width)
        )
        mean = float(weights @ means)
        return mean, float(weights @ (variances + (means - mean) ** 2))


def fit_power_law(
    data: Recurrences | ArrayLike,
    *,
    ahead: ArrayLike = 0.0,
    active: ArrayLike = True,
    confidence: float = 0.9,
) -> PowerLaw | None:
    """Fit by maximum likelihood, and forecast each `active` unit's next `ahead` of use.

    Bounds are quantiles of the likelihood under Jeffreys' prior. For units observed alike from age
    0 these are the exact chi-square bounds, and they extend to late entry and uneven windows. None
    when the failures do not determine a shape.

    `ahead` and `active` have one value, or one for each unit in the order of their sorted labels.

    >>> round(fit_power_law([100, 200, 400]).shape.value, 3)  # 3 / (ln 4 + ln 2)
    1.443
    """
    data = as_recurrences(data)
    units = data.end.size
    ahead = as_floats(ahead if np.ndim(ahead) else np.full(units, ahead), "ahead")
    active = as_flags(active if np.ndim(active) else np.full(units, active), "active", units)
    check_length(ahead, "ahead", units)
    as_numbers(ahead[active], "ahead", 0)
    tail = tail_probability(confidence)
    # A failure at age 0 has no logarithm: the model gives it probability 0 or infinity.
    ages = data.time[(data.time > 0) & (data.end > data.entry)[data.unit]]
    if ages.size < LEAST_FAILURES:
        return None
    mean_log_age = float(np.log(ages).mean())
    seen = _Windows.of(data.entry, data.end)

    def score(shape: float) -> float:
        return mean_log_age - seen.log_age_moments(shape)[0]

    if not score(_SHAPES[0]) > 0 > score(_SHAPES[1]):
        return None
    shape = float(optimize.brentq(score, *_SHAPES, xtol=1e-12))
    log_scale = (seen.log_exposure(shape) - math.log(ages.size)) / shape
    if abs(log_scale) > 500:
        return None
    burstiness = data.burstiness(shape)
    shapes, weights = _plausible_shapes(seen, shape, mean_log_age, ages.size / burstiness)
    if data.end.size == 1 and data.ends_in_failure[0]:
        # The failure that ends observation carries no news of the shape.
        weights /= shapes
    weights /= weights.sum()
    below = np.cumsum(weights) - weights / 2
    lower, upper = np.exp(np.interp([tail, 1 - tail], below, np.log(shapes)))

    coming = _Windows.of(data.end[active], (data.end + ahead)[active])
    expected = Estimate(None)
    if coming.units.size:
        growth = np.array([coming.log_exposure(b) - seen.log_exposure(b) for b in [shape, *shapes]])
        ratios = np.exp(np.minimum(growth, 200))
        expected = Estimate.of(
            ages.size * ratios[0],
            *(_count(p, ratios[1:], weights, ages.size, burstiness) for p in (tail, 1 - tail)),
        )
    return PowerLaw(
        Estimate.of(shape, min(lower, shape), max(upper, shape)), math.exp(log_scale), expected
    )


def recent_misfit(data: Recurrences, model: PowerLaw) -> tuple[int, float] | None:
    """Seen and modelled failures in the last fifth of each window, if they clearly differ.

    A forecast continues the end of the fit, so that is where the fit has to be good.
    """
    shape = model.shape.value or 1.0
    recent = data.end - (data.end - data.entry) / 5
    seen = int((data.time > recent[data.unit]).sum())
    modelled = float(((data.end / model.scale) ** shape - (recent / model.scale) ** shape).sum())
    if (miss := abs(seen - modelled)) <= 0.2 * modelled:
        return None
    return (seen, modelled) if miss > 2 * math.sqrt(modelled * data.burstiness(shape)) else None


def _plausible_shapes(
    seen: _Windows, best: float, mean_log_age: float, failures: float
) -> tuple[Floats, Floats]:
    """A grid that is even in log shape, with weights from the likelihood and Jeffreys' prior."""
    error = 1 / (best * math.sqrt(failures * seen.log_age_moments(best)[1]))
    reach = min(_STANDARD_ERRORS * error, 10)
    shapes = np.geomspace(
        max(best * math.exp(-reach), _SHAPES[0] / 10),
        min(best * (1 + _STANDARD_ERRORS * error), _SHAPES[1] * 10),
        _GRID_POINTS,
    )
    log_weights = np.array(
        [
            failures * (shape * mean_log_age - seen.log_exposure(shape) + math.log(shape))
            + math.log(shape * math.sqrt(seen.log_age_moments(shape)[1]))
            for shape in shapes
        ]
    )
    return shapes, np.exp(log_weights - log_weights.max())


def _count(
    probability: float, ratios: Floats, weights: Floats, failures: int, burstiness: float
) -> float | None:
    """A quantile of the coming count: negative binomial for each shape, mixed over shapes."""

    def at_most(count: int) -> float:
        chances = special.betainc(failures / burstiness, (count + 1) / burstiness, 1 / (1 + ratios))
        return float(weights @ chances)

    low, high = -1, 1
    while at_most(high) < probability:
        low, high = high, high * 4
        if high > 1e12:
            return None
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if at_most(middle) < probability else (low, middle)
    return high
