"""When the MTBF fell, and to what."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from analytics.grouped import count_by, sum_by
from analytics.results import Estimate, Floats
from analytics.service.availability import ServiceTotals, mtbf_estimate
from analytics.service.design import Baseline
from analytics.service.inputs import tail_probability, weibull_dispersion

_SURGE_LENGTHS = np.array([3, 5, 8, 12, 20, 30])
_FAILURES_BEFORE_SURGE = 4


@dataclass(frozen=True, slots=True)
class Change:
    """When the MTBF fell, and to what.

    `failure` is the number of the first failure that came too soon, counted from 1. `earliest` and
    `latest` are its bounds.
    """

    failure: int
    earliest: int
    latest: int
    mtbf_since: Estimate


@dataclass(frozen=True, slots=True)
class Surge:
    """The newest `failures` came faster than all before them."""

    failures: int
    mtbf_before: float
    mtbf_since: float
    p_value: float


def plausible_steps(evidence: Floats, confidence: float, dispersion: float) -> tuple[int, int]:
    """The first and last place in Siegmund's likelihood-ratio set, widened for bursts."""
    drop = -math.log1p(-math.sqrt(confidence)) * max(dispersion, 1)
    plausible = np.flatnonzero(evidence >= evidence.max() - drop)
    return int(plausible[0]), int(plausible[-1])


def estimate_change(
    intervals: Floats,
    baseline: Baseline,
    *,
    first: int,
    last: int,
    running_time: float,
    confidence: float,
) -> Change:
    """The likeliest start, from failure `first` to `last`, of one step down from the baseline."""
    uptime = np.cumsum(intervals[::-1])[::-1][first - 1 : last] + running_time
    failures = intervals.size - np.arange(first - 1, last)
    # Without the floor, a last interval of length 0 would be infinitely strong evidence.
    ratio = np.clip(uptime / failures / baseline.mtbf, 0.01, 1)
    evidence = failures * (ratio - 1 - np.log(ratio))
    best = int(np.argmax(evidence))
    earliest, latest = plausible_steps(evidence, confidence, weibull_dispersion(baseline.shape))
    since = ServiceTotals(int(failures[best]), float(uptime[best]), running_time)
    return Change(
        failure=first + best,
        earliest=first + earliest,
        latest=first + latest,
        mtbf_since=mtbf_estimate(since, tail_probability(confidence)),
    )


def newest_surges(
    histories: Sequence[Floats], running_times: Sequence[float], shape: float
) -> list[Surge | None]:
    """Each history's most striking run of newest failures, its p-value corrected for those tried.

    It needs no baseline, so it sees a steep fall in a history that is too short for a monitor.
    Failures at one moment count once: they are one incident, or a log that keeps only dates.
    """
    size, running = len(histories), np.array(running_times, dtype=float)
    intervals = np.concatenate([[], *histories])
    owner = np.repeat(np.arange(size), [each.size for each in histories])[intervals > 0]
    intervals = intervals[intervals > 0]
    count = count_by(owner, size)
    rows = np.flatnonzero(count >= _FAILURES_BEFORE_SURGE + _SURGE_LENGTHS[0])
    total = (sum_by(owner, intervals, size) + running)[rows, None]
    # Where this reaches back into another history, the run is too long to be tried.
    places = np.cumsum(count)[rows, None] - 1 - np.arange(_SURGE_LENGTHS[-1])
    uptimes = intervals[places.clip(0)].cumsum(axis=1)[:, _SURGE_LENGTHS - 1] + running[rows, None]
    earlier = count[rows, None] - _SURGE_LENGTHS
    tried, weight = earlier >= _FAILURES_BEFORE_SURGE, 1 / max(weibull_dispersion(shape), 1)
    shares = (uptimes / total).clip(max=1)
    chances = special.betainc(_SURGE_LENGTHS * weight, earlier.clip(1) * weight, shares)
    best = np.arange(rows.size), np.where(tried, chances, np.inf).argmin(axis=1)
    failures = _SURGE_LENGTHS[best[1]]
    columns = (
        failures,
        (total - uptimes)[best] / earlier[best],
        uptimes[best] / failures,
        np.minimum(chances[best] * tried.sum(axis=1), 1.0),
    )
    surges = dict(zip(rows.tolist(), map(Surge, *(each.tolist() for each in columns)), strict=True))
    return [surges.get(each) for each in range(size)]
