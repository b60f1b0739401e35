"""What is healthy for each asset of a type, learnt from the early part of their histories."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import optimize, special

from analytics.grouped import sum_by
from analytics.results import AnalysisError, Floats
from analytics.service.design import SHAPES, Baseline
from analytics.service.inputs import SHORTEST_TIME, weibull_dispersion

Source = Literal["given", "training", "peers"]

_LEAST_PEER_FAILURES = 10
# Until the peers show otherwise, assets of one type are taken to differ by about 30%.
_PRIOR_VARIATION = 0.1
_PRIOR_PEERS = 2
# The peers' worth is itself an estimate, so it must beat an asset's own training by this factor.
_PEER_MARGIN = 1.5
# A shape of 1 is held as firmly as this many degrees of freedom would hold it.
_PRIOR_INTERVALS = 10
_HIGHEST_LEARNT_SHAPE = 2.0
# Shapes and weights are rounded to the cautious side, so a fleet shares a few thresholds.
_SHAPE_STEP = 0.05
_WEIGHTS = np.array([1, 2, 3, 4, 6, 8, 11, 15, 20, 27, 36, 50, 75, 120, 250, 1000])


@dataclass(frozen=True, slots=True)
class LearntBaseline:
    """`skip` is the number of the asset's own first intervals that the monitor must leave out."""

    baseline: Baseline
    source: Source
    skip: int = 0


def training_baseline(intervals: Floats, training: int, shape: float) -> LearntBaseline | None:
    """The mean of the first `training` intervals, or None while there are not so many."""
    if intervals.size < training:
        return None
    mtbf = float(intervals[:training].mean())
    if mtbf < SHORTEST_TIME:
        raise AnalysisError(
            f"The first {training} intervals are all 0, so they give no baseline. "
            "Give `baseline_mtbf`, or a longer `training` period."
        )
    return LearntBaseline(Baseline(mtbf, shape, training), "training", training)


def healthy_shape(healthy: Sequence[Floats]) -> float:
    """The Weibull shape whose spread matches that of intervals about each asset's own mean.

    Greenwood's statistic G (the sum of squared shares of an asset's uptime) has the mean
    (1 + d)/(n + d) for n gamma intervals of dispersion d. Unlike a likelihood it is at ease
    with intervals of length 0, and unlike the sample variance it is not low at small n.
    """
    counts = np.array([part.size for part in healthy], dtype=np.int64)
    owner = np.repeat(np.arange(counts.size), counts)
    intervals = np.concatenate([np.empty(0), *healthy])
    totals = sum_by(owner, intervals, counts.size)
    usable = (counts >= 3) & (totals > 0)
    if not usable.any():
        return 1.0
    greenwood = sum_by(owner, intervals**2, counts.size)[usable] / totals[usable] ** 2
    counts = counts[usable]
    # About half a standard error: too high a shape costs more false alarms than too low saves.
    caution = 1 + 1 / math.sqrt(counts.sum())

    def surplus(shape: float) -> float:
        dispersion = weibull_dispersion(shape) / caution
        expected = (1 + dispersion) / (counts + dispersion)
        return float(counts**2 @ (expected - greenwood) + _PRIOR_INTERVALS * (dispersion - 1))

    lowest, highest = SHAPES[0], _HIGHEST_LEARNT_SHAPE
    if surplus(lowest) <= 0:
        return lowest
    shape = highest if surplus(highest) >= 0 else optimize.brentq(surplus, lowest, highest)
    return max(round(math.floor(shape / _SHAPE_STEP + 0.2) * _SHAPE_STEP, 2), lowest)


def fleet_baselines(
    intervals: Sequence[Floats], running_times: Sequence[float], *, training: int, shape: float
) -> list[LearntBaseline | None]:
    """A baseline for each asset: its peers' where that is the surer, else its own training."""
    early = [part[:training] for part in intervals]
    counts = np.array([part.size for part in early], dtype=np.int64)
    owner, failures = np.repeat(np.arange(counts.size), counts), counts.astype(np.float64)
    uptime = sum_by(owner, np.concatenate([np.empty(0), *early]), counts.size)
    uptime += np.where(failures < training, running_times, 0.0)
    peer_mtbf, worth = _peer_baselines(failures, uptime, shape)
    weights = _WEIGHTS[np.maximum(np.searchsorted(_WEIGHTS, worth, side="right") - 1, 0)]
    baselines: list[LearntBaseline | None] = []
    for own, time, mtbf, weight in zip(
        failures.tolist(), uptime.tolist(), peer_mtbf.tolist(), weights.tolist(), strict=True
    ):
        trained = own == training and time / training >= SHORTEST_TIME
        if mtbf >= SHORTEST_TIME and (weight >= _PEER_MARGIN * training or not trained):
            baselines.append(LearntBaseline(Baseline(mtbf, shape, weight), "peers"))
        elif trained:
            own_baseline = Baseline(time / training, shape, training)
            baselines.append(LearntBaseline(own_baseline, "training", training))
        else:
            baselines.append(None)
    return baselines


def _peer_baselines(failures: Floats, uptime: Floats, shape: float) -> tuple[Floats, Floats]:
    """For each asset, the MTBF of all the others (0 if too few) and its worth in failures.

    Healthy assets differ in duty and age. The more the peers differ among themselves, the less
    they say about one more asset, and the higher its threshold has to be.
    """
    observed = uptime > 0
    failures = np.where(observed, failures, 0.0)
    peers = observed.sum() - observed
    peer_failures, peer_uptime = failures.sum() - failures, uptime.sum() - uptime
    usable = (peer_failures >= _LEAST_PEER_FAILURES) & (peer_uptime > 0)
    if not usable.any():
        return np.zeros_like(uptime), np.zeros_like(uptime)
    peer_failures = np.maximum(peer_failures, 1)
    dispersion = weibull_dispersion(shape)
    # A learnt shape errs low, which here would pass off real differences as chance.
    variation = _variation_among_others(failures, uptime, weibull_dispersion(shape + _SHAPE_STEP))
    cautious = ((peers - 1) * variation + _PRIOR_PEERS * _PRIOR_VARIATION) / (
        peers - 1 + _PRIOR_PEERS
    )
    uncertainty = cautious * (1 + 1 / np.maximum(peers, 1)) + dispersion / peer_failures
    return np.where(usable, peer_uptime / peer_failures, 0.0), dispersion / uncertainty


def _variation_among_others(failures: Floats, uptime: Floats, dispersion: float) -> Floats:
    """The variance of the true log failure rate among all assets but each one in turn.

    This is DerSimonian and Laird's moment estimate, with the Poisson deviance as its Q and one
    standard error added, since too low a value would raise false alarms.
    """

    def others(values: Floats) -> Floats:
        return np.asarray(np.maximum(values.sum() - values, SHORTEST_TIME))

    def log_likelihood(count: Floats, time: Floats) -> Floats:
        return np.asarray(special.xlogy(count, count / np.maximum(time, SHORTEST_TIME)))

    own = log_likelihood(failures, uptime)
    deviance = 2 * (own.sum() - own - log_likelihood(others(failures), others(uptime)))
    observed = (uptime > 0).astype(np.float64)
    freedom = np.maximum(others(observed) - 1, 0)
    expected = uptime * failures.sum() / uptime.sum()
    weight = np.maximum(others(failures) - others(expected**2) / others(expected), 1)
    surplus = np.maximum(deviance - dispersion * freedom, 0) + dispersion * np.sqrt(2 * freedom)
    return np.asarray(surplus / np.maximum(weight, others(failures) * (1 - 1 / (freedom + 1)) / 2))
