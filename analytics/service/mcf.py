"""The mean cumulative function: failures per unit by each age, with no model assumed."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analytics.results import Floats, Ints
from analytics.service.history.log import stable_order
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
    ages, step, failures = np.unique(data.time, return_inverse=True, return_counts=True)
    # A unit is at risk after its entry, and at the entry itself only if it fails there or is new.
    first = np.searchsorted(ages, data.entry, side="right")
    first[data.entry == 0] = 0
    np.minimum.at(first, data.unit, step)
    stop = np.searchsorted(ages, data.end, side="right")
    joining = np.bincount(first, minlength=ages.size + 1)
    at_risk = np.cumsum(joining - np.bincount(stop, minlength=ages.size + 1))[:-1]
    value = np.cumsum(failures / at_risk)
    poisson = np.concatenate([[0], np.cumsum(failures / at_risk**2)])

    points = min(ages.size, _MOST_POINTS, max(_MOST_CELLS // data.end.size, 50))
    shown = np.unique(np.linspace(0, ages.size - 1, points).round().astype(np.int64))
    column = np.searchsorted(shown, step)
    order = stable_order(column)
    groups = np.split(order, np.searchsorted(column[order], np.arange(1, shown.size)))
    seen, variance = np.zeros(data.end.size), np.zeros(shown.size)
    for point, (last, rows) in enumerate(zip(shown, groups, strict=False)):
        seen += np.bincount(data.unit[rows], 1 / at_risk[step[rows]], seen.size)
        expected = poisson[np.minimum(stop, last + 1)] - poisson[np.minimum(first, last + 1)]
        variance[point] = (seen - expected) @ (seen - expected)
    sparse = np.where(at_risk < _UNITS_FOR_SPREAD, failures / at_risk**2, 0.0)
    variance = np.maximum(variance, np.cumsum(sparse)[shown])

    factor = np.exp(z * np.sqrt(variance) / value[shown])
    return MeanCumulative(
        ages[shown], value[shown], value[shown] / factor, value[shown] * factor, at_risk[shown]
    )
