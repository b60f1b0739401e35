"""The Weibull regression against direct maximisation, and its error rates on simulated fleets."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from analytics.life import Lifetimes
from analytics.life.regression import Covariate, Term, UnitLives, fit_regression, life_ratios
from analytics.life.regression.chance import Scatter, ScoreTest
from benchmarks.factors import DESIGNS, measure

# Exact, suspended, within an interval, left censored and entered late, in two groups.
TIME = np.array([5.0, 9, 12, 4, 0, 7, 15, 11, 20, 25, 8, 0, 18, 30])
UPPER = np.array([5.0, 9, 12, 6, 3, 7, 15, 11, 20, 25, 16, 9, 18, 30])
FAILED = np.array([1, 1, 0, 1, 1, 1, 0] * 2, dtype=bool)
COUNT = np.array([1, 2, 3, 1, 1, 1, 2] * 2)
ENTRY = np.array([0, 0, 2, 1, 0, 5, 0] * 2)
GROUP = np.repeat([0, 1], 7)
FIRST = np.array([3.0, 6, 10, 14]), np.array([1, 0, 1, 0], dtype=bool), np.array([0, 1, 7, 8])


def log_likelihood(log_shape, log_scale, log_ratio, with_first=False):
    scales = np.exp(log_scale + log_ratio * GROUP)
    life = stats.weibull_min(np.exp(log_shape), scale=scales)
    ended = np.where(UPPER > TIME, life.sf(TIME) - life.sf(UPPER), life.pdf(UPPER))
    total = COUNT @ np.log(np.where(FAILED, ended, life.sf(TIME)) / life.sf(ENTRY))
    for time, failed, unit in zip(*FIRST, strict=True) if with_first else ():
        shape, scale = np.exp(log_shape), scales[unit]
        onwards, _ = integrate.quad(
            lambda t, k, s: np.exp(-((t / s) ** k)), time, 500, (shape, scale)
        )
        chance = np.exp(-((time / scale) ** shape)) if failed else onwards
        total += np.log(chance / stats.weibull_min.mean(shape, scale=scale))
    return total


def fitted(first=None):
    units = UnitLives.of(Lifetimes.of(TIME, FAILED, COUNT, ENTRY, UPPER), first=first)
    return fit_regression(units, [Term.of(Covariate.of_codes("batch", GROUP, "AB"), units)])


@pytest.mark.parametrize("with_first", [False, True])
def test_every_kind_of_life_is_fitted_as_direct_maximisation_fits_it(with_first):
    best = optimize.minimize(lambda point: -log_likelihood(*point, with_first), [0.3, 2.5, 0.5])
    fit = fitted((Lifetimes.of(*FIRST[:2]), FIRST[2]) if with_first else None)
    assert fit.log_likelihood == pytest.approx(-best.fun, abs=1e-5)
    found = fit.shape, fit.scales[0], life_ratios(fit, fit.terms[0])[0].life_ratio.value
    assert found == pytest.approx(np.exp(best.x), rel=1e-3)


def test_the_bounds_lie_level_on_the_profile_and_beyond_the_large_sample_ones():
    fit = fitted()
    ratio = life_ratios(fit, fit.terms[0])[0].life_ratio

    def drop(bound):
        held = optimize.minimize(lambda point: -log_likelihood(*point, np.log(bound)), [0.3, 2.5])
        return 2 * (fit.log_likelihood + held.fun)

    assert drop(ratio.lower) == pytest.approx(drop(ratio.upper), rel=0.02)
    assert stats.chi2.ppf(0.9, 1) < drop(ratio.lower) < stats.chi2.ppf(0.97, 1)


@pytest.mark.slow
def test_unlike_assets_do_not_make_irrelevant_attributes_look_real():
    design = next(each for each in DESIGNS if each.name == "60 unlike assets")
    false, found, held = measure(design, 200, seed=1)
    assert false <= 0.06
    assert found > 0.5
    assert held > 0.85


def test_a_large_fleet_is_spared_the_shuffles_only_where_they_would_agree(monkeypatch):
    rng, size = np.random.default_rng(0), 10_000
    fit = fit_regression(UnitLives.of(rng.weibull(2, size)))

    def scores(codes):
        term = Term.of(Covariate.of_codes("batch", codes, "AB"), fit.units)
        return ScoreTest(fit, Scatter.of(fit), term)

    halves, few = scores(np.arange(size) % 2), scores((np.arange(size) < 4).astype(int))
    quick = halves.shuffled(0.03), few.shuffled(0.03)
    monkeypatch.setattr("analytics.life.regression.chance._ENOUGH_UNITS", np.inf)
    assert quick[0] == halves.p_value == pytest.approx(halves.shuffled(0.03), abs=0.06)
    assert quick[1] == few.shuffled(0.03)
