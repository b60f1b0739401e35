"""Each asset's chance and number of failures within one horizon, learnt from past landmarks."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp

from analytics.planning.features import Driver, Feature, Trait, features_of
from analytics.planning.glm import Family, fit_glm, mean_of
from analytics.planning.grid import FADING, fading
from analytics.planning.landmarks import Landmarks
from analytics.planning.model import Hazard, Practice
from analytics.results import Floats, Ints

_RIDGE, _INTERCEPT_RIDGE = 4.0, 0.01
_MOST_HAZARD = 12.0
_SPREADS = np.geomspace(0.01, 10, 31)  # Variances of the assets' rates, over the squared mean.
_LEAST_LIFE_RATIO = 1e-3
# Failures in a horizon that has any, above which the chance cannot tell how many to expect.
_OFTEN = 1.25


@dataclass(frozen=True, slots=True)
class Learnt:
    """One regression's answer for each asset now at risk."""

    mean: Floats
    trust: float
    """The share of what it found that is beyond chance."""
    driver: Ints
    """What moves its risk furthest from the average asset's, in the way that it differs."""
    effect: Floats
    """The multiple of the risk that this accounts for."""


def learn(
    marks: Landmarks, traits: Sequence[Trait], hazard: Hazard, practice: Practice
) -> tuple[Learnt, Learnt | None]:
    """The chance of failure, and the number of failures where they often come together."""
    parts = marks.series.parts_at(marks.asset, marks.time)
    usage, usual, features = marks.usage, marks.usual, list(features_of(marks, parts, traits))

    def life(ahead: Floats) -> Floats:
        return np.maximum(ahead, _LEAST_LIFE_RATIO * usual)

    offset, extra = _usual_log_odds(marks), []
    if not hazard.constant:
        extra = [
            Feature(Driver.AGE, _log_odds(life(hazard.ahead(parts, usage, practice))) - offset, 1)
        ]
    failed = (marks.followed > 0).astype(float)
    chance = _fit("logistic", marks, features + extra, failed, offset)
    if marks.weight @ marks.followed <= _OFTEN * (marks.weight @ failed):
        return chance, None
    if not hazard.constant:
        extra = [
            Feature(Driver.AGE, np.log(life(hazard.expected(parts, usage, practice)) / usual), 1)
        ]
    return (chance, _fit("poisson", marks, features + extra, marks.followed, np.log(usual)))


def _usual_log_odds(marks: Landmarks) -> Floats:
    """Of any failure at the type's recent rate, if failures gather on few assets as they have.

    Taken to fall evenly, a rate of five an asset would make failure all but sure, and its fall to
    two would swamp every feature. So the count is negative binomial, with the share of zeros seen.
    """
    weight, usual = marks.weight, marks.usual[: marks.past]
    means, where = np.unique(np.log(usual).round(1), return_inverse=True)
    shares = np.bincount(where, weight)
    means = np.exp(means) * (weight @ marks.followed) / (shares @ np.exp(means))
    zeros = (1 + _SPREADS[:, None] * means) ** (-1 / _SPREADS[:, None]) @ shares
    spread = np.interp(weight @ (marks.followed == 0), zeros, _SPREADS)
    return _log_odds(np.log1p(spread * marks.usual) / spread)


def _log_odds(total: Floats) -> Floats:
    return np.asarray(np.log(np.expm1(np.minimum(total, _MOST_HAZARD))))


def _fit(
    family: Family, marks: Landmarks, features: list[Feature], outcome: Floats, offset: Floats
) -> Learnt:
    past, weight = marks.past, marks.weight
    design = np.array([np.ones(len(offset)), *(each.values for each in features)], dtype=float)
    prior = np.array([0.0, *(each.prior for each in features)])
    # What is learnt is not carried beyond the values that it was learnt from.
    free = (prior == 0) & (np.arange(len(prior)) > 0)
    seen, ahead = design[:, :past], design[:, past:]
    low, high = np.where(free, seen.min(axis=1), -np.inf), np.where(free, seen.max(axis=1), np.inf)
    np.clip(ahead, low[:, None], high[:, None], out=ahead)
    design -= (free * (seen @ weight) / weight.sum())[:, None]
    ridge = np.r_[_INTERCEPT_RIDGE, np.full(len(features), _RIDGE)]
    if family == "poisson":
        # Failures that come in bursts are less evidence than their number.
        mean = mean_of(family, offset[:past] + prior @ design[:, :past])
        ridge *= max(weight @ np.square(outcome - mean) / (weight @ outcome), 1.0)
    point = fit_glm(
        family,
        design[:, :past],
        outcome,
        offset=offset[:past],
        weight=weight,
        prior=prior,
        ridge=ridge,
    )
    mean = mean_of(family, offset[:past] + point @ design[:, :past])
    variance = mean * (1 - mean) if family == "logistic" else mean
    departure = point - (prior == 1)
    noise = np.square(weight / marks.stride) * _noise(marks.stride, outcome - mean, variance)
    trust = _beyond_chance(design[1:, :past], departure[1:], weight * variance, noise, ridge[1:])
    linear = offset + point @ design
    if family == "logistic":
        linear += _recent_shift(marks, outcome, mean_of(family, linear[:past]))
    drivers = np.array([Driver.NOTHING, *(each.driver for each in features)])
    shares = (drivers == np.arange(drivers.max() + 1)[:, None]) @ (
        point[:, None] * design[:, past:]
    )
    # Each is set against the average asset's, and taken in the way that this asset's risk differs.
    now = mean_of(family, linear[past:])
    shares -= (logsumexp(shares, axis=1) - np.log(len(now)))[:, None]
    driver = np.argmax(shares * np.where(now >= now.mean(), 1, -1), axis=0)
    effect = np.exp(shares[driver, np.arange(len(driver))])
    return Learnt(now, trust, driver, effect)


def _noise(stride: Floats, residual: Floats, variance: Floats) -> Floats:
    """Each row's part in the variance of a sum of residuals: by chance, and by the thinning."""
    return np.asarray(stride * (variance + (stride - 1) * np.square(residual)))


def _beyond_chance(
    design: Floats, departure: Floats, weight: Floats, noise: Floats, ridge: Floats
) -> float:
    """The share to keep of a departure from the plain model (James and Stein).

    Where the life model or one rate is the whole truth, what the regression finds is noise.
    """
    centred = design - (design @ weight / (weight.sum() + 1e-300))[:, None]
    scaled = centred * np.sqrt(weight)
    information = scaled @ scaled.T
    # Horizons overlap by half, which doubles the noise; the ridge has grown with any bursts.
    centred *= np.sqrt(noise)
    scatter = 2 * ridge[0] / _RIDGE * (centred @ centred.T)
    inverse = np.linalg.inv(information + np.diag(ridge))
    by_chance = np.trace(information @ inverse @ scatter @ inverse)
    return float(max(1 - by_chance / (departure @ information @ departure + 1e-300), 0.0))


def _recent_shift(marks: Landmarks, outcome: Floats, chance: Floats) -> float:
    """Towards the latest landmarks' outcomes, as far as landmarks differ by more than chance."""
    moment, size = marks.moment[: marks.past], len(marks.grid.moments) - 2
    weight, noise = marks.stride, chance * (1 - chance)
    miss, information, variance = (
        np.bincount(moment, each, size)
        for each in (
            weight * (outcome - chance),
            weight * noise,
            _noise(weight, outcome - chance, noise),
        )
    )
    recent, longer = fading(size, 1.0)[:, -1], fading(size, FADING)[:, -1]
    spread = longer @ (np.square(miss) - variance) / (longer @ np.square(information) + 1e-300)
    if spread <= 0:
        return 0.0
    # Horizons overlap by half, so each failure is in two of them.
    came, due = (
        recent @ np.bincount(moment, weight * each, size) / 2 for each in (outcome, chance)
    )
    ratio = np.log((came + 1 / spread) / (due + 1 / spread))
    return float(np.clip(ratio * due / (recent @ information / 2 + 1e-300), -3, 3))
