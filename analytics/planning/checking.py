"""The forecast checks itself against the recent counts, and against what followed earlier ones."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np
from scipy import stats

from analytics.planning.model import Hazard, Practice
from analytics.planning.series import Series
from analytics.planning.totals import Steps, Totals
from analytics.results import Estimate

_FAR, _SIGNIFICANCE = 2.0, 0.01
_OUTCOMES, _FEWEST_STEPS, _FEWEST_FAILURES = 6, 3, 3


@dataclass(frozen=True, slots=True)
class Check:
    """Why the forecast is far from the recent count, or why the simple rate took its place."""

    reason: Literal["fell_back", "wear_out", "shift"]
    hours: float
    """The length of the recent record, and of the time ahead that is set against it."""
    recent: float
    expected: float
    """For the time ahead; or for the recent record, by the model that was set aside."""


@dataclass(frozen=True, slots=True)
class Outcome:
    """What the totals would have forecast for one of the last steps, and what came."""

    steps_ago: int
    expected: float
    variance: float
    failures: float


def check_hazard(
    series: Series, steps: Steps, hazard: Hazard, practice: Practice
) -> tuple[Hazard, Check] | None:
    """The recent simple rate, if the hazard has been far from the recent counts.

    It must have been near them both step by step, and from a year ago at one go.
    """
    came, stepwise, usage = (
        float(each[-steps.recent :].sum()) for each in (steps.failures, steps.expected, steps.usage)
    )
    hours = steps.hours * steps.recent
    for pair in ((came, stepwise), _at_one_go(series, hours, hazard, practice)):
        if usage and _is_far(*pair):
            return Hazard(1.0, usage / max(came, 0.5)), Check("fell_back", hours, *pair)
    return None


def _at_one_go(
    series: Series, hours: float, hazard: Hazard, practice: Practice
) -> tuple[float, float]:
    """The failures in the last `hours` of the assets at risk before them, and those expected."""
    exposure = series.exposure
    edges = np.array([exposure.now - min(hours, exposure.length), exposure.now])
    at_risk, failed = exposure.at_risk(edges[:1])[:, 0], series.counted
    rows = np.flatnonzero(at_risk)
    parts, usage = (
        series.parts_at(rows, np.full(len(rows), edges[0])),
        exposure.usage_between(edges),
    )
    came = np.count_nonzero(at_risk[failed.asset] & (failed.time > edges[0]))
    return float(came), float(hazard.expected(parts, usage[rows, 0], practice).sum())


def explain(steps: Steps, ahead: float, pace: float, wears_out: bool) -> Check | None:
    """`ahead` is for as many steps as are recent, by assets that gain `pace` of usage an hour."""
    came, usage = (float(each[-steps.recent :].sum()) for each in (steps.failures, steps.usage))
    hours = steps.hours * steps.recent
    if not pace or not usage or not _is_far(came, ahead * usage / (pace * hours)):
        return None
    level, due = Totals.of(steps).level(hours), steps.expected[-steps.recent :].sum()
    shifted = _is_far(came, level * due)
    return Check("wear_out" if wears_out and not shifted else "shift", hours, came, ahead)


def _is_far(came: float, expected: float) -> bool:
    if expected / _FAR <= came <= expected * _FAR:
        return False
    tail = min(stats.poisson.cdf(came, expected), stats.poisson.sf(came - 1, expected))
    return bool(tail < _SIGNIFICANCE / 2)


def past_outcomes(steps: Steps, weight: Callable[[float], float]) -> tuple[Outcome, ...]:
    """The level, seasons and scatter are refitted before each step. The life model is today's."""
    outcomes = []
    for step in range(max(len(steps) - _OUTCOMES, _FEWEST_STEPS), len(steps)):
        earlier = steps.first(step)
        if earlier.failures.sum() < _FEWEST_FAILURES or not earlier.expected.any():
            continue
        totals = Totals.of(earlier)
        # Today's hazard has seen this step, so even its level comes from the earlier ones.
        usual = (earlier.failures + earlier.unnamed).sum() / earlier.whole.sum()
        recent = totals.near + totals.unnamed * steps.hours / (earlier.whole[-1] or 1.0)
        level = usual + weight(earlier.failures.sum()) * (recent - usual)
        mean = float(level * steps.whole[step] * totals.seasons.elapsed(steps.hours) / steps.hours)
        unsure = totals.scatter.variance + 1 / totals.scatter.failures
        came = float(steps.failures[step] + steps.unnamed[step])
        outcomes.append(Outcome(len(steps) - step, mean, mean + unsure * mean**2, came))
    return tuple(outcomes)


@lru_cache(maxsize=4096)
def count_interval(mean: float, variance: float, confidence: float) -> Estimate:
    """A negative-binomial prediction interval."""
    if mean <= 0:
        return Estimate.of(0.0, 0.0, 0.0)
    variance = max(variance, mean * (1 + 1e-6))
    counts = stats.nbinom(mean**2 / (variance - mean), mean / variance)
    return Estimate.of(mean, *counts.interval(confidence))
