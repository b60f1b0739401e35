"""Each asset's recent record beside what is usual for its type."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammainc, ndtr, ndtri

from analytics.grouped import count_by, sum_by
from analytics.planning.exposure import period_of
from analytics.planning.seasons import MONTH
from analytics.planning.series import Series
from analytics.results import Floats

_FALSE_ALARMS = 0.05  # for the whole type
LATE_SHARE = 0.25
_PERIODS = 24
_SHORTEST_TREND = 24 * MONTH
_MOST_OVER_LATE = 1.5
_MEDIAN_CHI_SQUARE = 0.455
_FEWEST_FOR_TREND = 10


@dataclass(frozen=True, slots=True)
class Tally:
    """Each asset's failures in the last `hours`, and what the type's rate gives for its usage."""

    hours: float
    failures: Floats
    usual: Floats


def tally(series: Series, hours: float) -> Tally:
    exposure = series.exposure
    hours = min(hours, exposure.length)
    asset, time = series.logged.asset, series.logged.time
    failures = count_by(asset[time >= exposure.now - hours], len(exposure.pace))
    # An asset that the log named late was there before it first failed.
    windows = exposure.history.windows
    watched = np.minimum(exposure.end, exposure.now) - np.maximum(
        windows.start, exposure.now - hours
    )
    usage = np.where(exposure.dated, np.maximum(watched, 0.0) * exposure.pace, 0.0)
    return Tally(hours, failures.astype(float), usage * failures.sum() / (usage.sum() or np.inf))


def own_trends(series: Series) -> Floats:
    """The present rate an hour of each asset whose failures speed up beyond chance; else 0.

    It is the power law's, with time counted in the type's failures, so a rise of them all marks
    none. The test is MIL-HDBK-189's, widened as far as bursts spread the other assets' results.
    """
    exposure, asset, time = series.exposure, series.counted.asset, series.counted.time
    size = len(exposure.pace)
    if exposure.length < _SHORTEST_TREND or not len(asset):
        return np.zeros(size)
    edges = np.linspace(exposure.now - exposure.length, exposure.now, _PERIODS + 1)
    came = np.bincount(np.maximum(period_of(time, edges), 1) - 1, minlength=_PERIODS) + 0.5
    usage = exposure.usage_between(edges).sum(axis=0)
    clock = np.r_[0.0, np.cumsum(came / np.where(usage > 0, usage, np.inf))]
    start, end, at = (
        np.interp(each, edges, clock) for each in (exposure.start, exposure.end, time)
    )
    share = np.clip((at - start[asset]) / np.maximum(end - start, 1e-300)[asset], 1e-6, 1.0)
    count = count_by(asset, size)
    logs = np.maximum(sum_by(asset, -np.log(share), size), 1e-9)
    watched = exposure.end - exposure.start
    judged = np.flatnonzero((count >= _FEWEST_FOR_TREND) & (watched >= _SHORTEST_TREND))
    rates = np.zeros(size)
    if not len(judged):
        return rates
    scores = ndtri(np.clip(gammainc(count[judged], logs[judged]), 1e-300, 1 - 1e-16))
    bursts = np.median(np.square(scores)) / _MEDIAN_CHI_SQUARE if len(judged) > 2 else 1.0
    rows = judged[ndtr(scores / np.sqrt(max(bursts, 1.0))) * len(judged) < _FALSE_ALARMS]
    shape = (count[rows] - 1) / logs[rows]
    pace = (clock[-1] - clock[-1 - _PERIODS // 4]) / (LATE_SHARE * exposure.length)
    rates[rows] = count[rows] * shape * pace / (end - start)[rows]
    # A burst that is over would pass for ageing too, so the latest months must bear it out.
    for hours, most in ((LATE_SHARE * exposure.length, _MOST_OVER_LATE), (6 * MONTH, 3.0)):
        late = count_by(asset[time >= exposure.now - hours], size)
        rates = np.minimum(rates, most * late / hours)
    return rates
