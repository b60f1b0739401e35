"""The mean cumulative function: failures per unit by each age, with no model assumed."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analytics.results import Floats, Ints
from analytics.service.history.log import opens_group
from analytics.service.inputs import tail_probability
from analytics.service.recurrences import Recurrences, as_recurrences

_MOST_POINTS = 1000
_MOST_CELLS = 3_000_000
_UNITS_FOR_SPREAD = 10


@dataclass(frozen=True, slots=True)
class MeanCumulative:
    """Steps at failure ages, thinned evenly when there are too many to draw."""

    time: Floats
    value: Floats
    lower: Floats
    upper: Floats
    at_risk: Ints


def mean_cumulative(data: Recurrences | ArrayLike, confidence: float = 0.9) -> MeanCumulative:
    """The mean number of failures per unit by each age, with bounds.

    This is Nelson's estimate with Lawless and Nadeau's variance, which allows units to differ. A
    few units cannot show how units differ, so there the variance is at least Poisson's.

    >>> data = Recurrences.of([10, 30, 50, 50], unit=[1, 2, 1, 2], failed=[1, 1, 0, 0])
    >>> mean_cumulative(data).value.tolist()
    [0.5, 1.0]
    """
    data = as_recurrences(data)
    z = special.ndtri(1 - tail_probability(confidence))
    ages, failures, unit = _by_age(data)
    # A unit is at risk after its entry, and at the entry itself only if it fails there or is new.
    first = np.searchsorted(ages, data.entry, side="right")
    first[data.entry == 0] = 0
    earliest = np.flatnonzero(data.is_first)
    np.minimum.at(first, data.unit[earliest], np.searchsorted(ages, data.time[earliest]))
    stop = np.searchsorted(ages, data.end, side="right")
    width = ages.size + 1
    at_risk = np.cumsum(np.bincount(first, None, width) - np.bincount(stop, None, width))[:-1]
    poisson = np.concatenate([[0], np.cumsum(failures / at_risk**2)])

    points = min(ages.size, _MOST_POINTS, max(_MOST_CELLS // data.end.size, 50))
    shown = np.unique(np.linspace(0, ages.size - 1, points).round().astype(np.int64))
    value = np.cumsum(failures / at_risk)[shown]
    shares, bounds = np.repeat(1 / at_risk, failures), np.append(0, failures.cumsum()[shown])
    seen, variance = np.zeros(data.end.size), np.zeros(shown.size)
    at_first, at_stop = poisson[first], poisson[stop]
    for point, so_far in enumerate(poisson[shown + 1]):
        rows = slice(bounds[point], bounds[point + 1])
        seen += np.bincount(unit[rows], shares[rows], seen.size)
        expected = np.minimum(at_stop, so_far) - np.minimum(at_first, so_far)
        variance[point] = (seen - expected) @ (seen - expected)
    sparse = np.flatnonzero(at_risk < _UNITS_FOR_SPREAD)
    least = np.append(0.0, np.cumsum(failures[sparse] / at_risk[sparse] ** 2))
    variance = np.maximum(variance, least[np.searchsorted(sparse, shown, side="right")])

    factor = np.exp(z * np.sqrt(variance) / value)
    return MeanCumulative(ages[shown], value, value / factor, value * factor, at_risk[shown])


def _by_age(data: Recurrences) -> tuple[Floats, Ints, Ints]:
    """The distinct ages, the number of failures at each, and those failures' units in turn."""
    order = np.argsort(data.time)
    time = data.time[order]
    firsts = np.flatnonzero(opens_group(time))
    return time[firsts], np.diff(firsts, append=time.size), data.unit[order]
