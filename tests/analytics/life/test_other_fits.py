"""Lives of unknown start, rank regression, and the models that stand in for a poor Weibull."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from analytics import AnalysisError
from analytics.life import Lifetimes, Weibull, empirical_survival, fit_life
from analytics.life.better_model import better_model
from analytics.life.piecewise import AgeClasses
from analytics.life.rank_regression import median_ranks, rank_regression
from analytics.life.tallies import binned
from analytics.life.unknown_starts import with_unknown_starts

SUSPENDED = Lifetimes.of([10, 30, 45, 49, 82, 90, 96, 100], [0, 1, 0, 1, 1, 1, 1, 0])


def late_log(assets=120, length=0.7):
    """Of parts with Weibull(3, 1) lives, renewed on failure for 20 units of time before it."""
    ends = np.random.default_rng(3).weibull(3, (assets, 40)).cumsum(axis=1) - 20
    runs = [np.diff([0, *row[(row > 0) & (row < length)], length]) for row in ends]
    first = Lifetimes.of([each[0] for each in runs], [len(each) > 1 for each in runs])
    later = [(time, place < len(each) - 2) for each in runs for place, time in enumerate(each[1:])]
    return Lifetimes.of(*zip(*later, strict=True)), first


def test_unknown_starts_match_the_likelihood_by_quadrature():
    lives, first = late_log()

    def depth(point):
        model = stats.weibull_min(point[0], scale=point[1])
        ages = np.linspace(0, 6, 6001)
        left = 1 - integrate.cumulative_trapezoid(model.sf(ages), ages, initial=0) / model.mean()
        opening = np.where(
            first.failed, model.sf(first.time) / model.mean(), np.interp(first.time, ages, left)
        )
        known = np.where(lives.failed, model.logpdf(lives.time), model.logsf(lives.time))
        return -np.log(opening).sum() - known.sum()

    best = optimize.minimize(depth, [3, 1], method="Nelder-Mead")
    fit = with_unknown_starts(lives, first, np.full(120, 20.0))
    assert list(fit.parameters.values()) == pytest.approx(best.x, rel=1e-3)
    assert fit.log_likelihood == pytest.approx(-best.fun, abs=1e-3)


def test_unknown_starts_are_left_out_in_their_first_mean_life_or_where_they_disagree():
    lives, first = late_log(400, 1.2)
    assert with_unknown_starts(lives, first, np.full(400, np.nan))
    assert with_unknown_starts(lives, first, np.full(400, 0.7)) is None
    shortened = Lifetimes.of(first.time / 3, first.failed)
    assert with_unknown_starts(lives, shortened, np.full(400, np.nan)) is None


def test_rank_regression_is_least_squares_on_johnsons_ranks():
    ranks = np.array([9 / 8, 39 / 16, 60 / 16, 81 / 16, 102 / 16])  # By hand.
    time, share = median_ranks(SUSPENDED)
    assert share == pytest.approx((ranks - 0.3) / 8.4)
    score = np.log(-np.log(1 - share))
    slope, intercept = np.polyfit(score, np.log(time), 1)
    expected = {"shape": 1 / slope, "scale": np.exp(intercept)}
    assert rank_regression(SUSPENDED).parameters == pytest.approx(expected)
    on_y = rank_regression(SUSPENDED, on_y=True)
    assert on_y.shape == pytest.approx(np.polyfit(np.log(time), score, 1)[0])


@pytest.mark.parametrize(
    ("lives", "name", "cause"),
    [
        (Lifetimes.of([3, 5], entry=[1, 0]), "weibull", "late entry"),
        (Lifetimes.of([3, 3]), "weibull", "two different times"),
        (SUSPENDED, "gamma", "probability paper"),
    ],
)
def test_rank_regression_is_refused_with_its_cause(lives, name, cause):
    with pytest.raises(AnalysisError, match=cause):
        rank_regression(lives, name)


def test_one_weibull_is_seldom_given_up_when_it_is_true():
    samples = np.random.default_rng(1).weibull(2, (30, 80))
    assert sum(better_model(fit_life(each)) is not None for each in samples) <= 3


def test_a_bathtub_gets_a_model_that_follows_it():
    rng = np.random.default_rng(1)
    found = better_model(fit_life(np.minimum(4 * rng.weibull(0.6, 600), rng.weibull(5, 600))))
    ages = np.array([0.1, 0.5, 0.9, 1.2])
    truth = np.exp(-((ages / 4) ** 0.6) - ages**5)
    assert found.curves.survival(ages) == pytest.approx(truth, abs=0.03)


def test_the_curve_in_classes_follows_kaplan_meier_with_late_entry():
    rng = np.random.default_rng(1)
    life, entry = rng.lognormal(0, 0.5, 3000), np.maximum(rng.uniform(-1, 1, 3000), 0)
    seen = life > entry
    lives = Lifetimes.of(np.minimum(life, 2)[seen], (life < 2)[seen], entry=entry[seen])
    curve, ages = AgeClasses.of(lives).curve, [0.5, 1, 1.5]
    assert curve.survival(ages) == pytest.approx(empirical_survival(lives).survival(ages), abs=0.01)
    assert curve.quantile(curve.cdf(ages)) == pytest.approx(ages)


def test_a_fleet_that_was_young_when_the_log_began_has_its_original_parts():
    life = np.random.default_rng(1).weibull(4, 300)
    life = life[life > 0.4]
    first, renewed = Lifetimes.of(np.minimum(life, 1) - 0.4, life < 1), 1 - life[life < 1]
    fit = with_unknown_starts(Lifetimes.of(renewed, renewed < 0), first, np.full(life.size, 0.4))
    assert fit.lifetimes.has_originals
    assert fit.parameters == pytest.approx({"shape": 4, "scale": 1}, rel=0.2)


@pytest.mark.parametrize(("weak", "differs"), [(0.0, False), (0.005, True)])
def test_among_very_many_lives_only_a_misfit_that_matters_is_taken_up(weak, differs):
    rng = np.random.default_rng(2)
    scales = np.where(rng.random(200_000) < weak, 0.05, 1.0)
    lives = binned(Lifetimes.of(scales * rng.weibull(3, 200_000)), np.zeros(200_000, dtype=int))[0]
    assert (better_model(fit_life(lives)) is not None) == differs


def test_binning_lives_of_several_modes_does_not_make_a_true_weibull_misfit():
    rng = np.random.default_rng(0)
    time = 3600 * rng.weibull(2.5, 300_000)
    whole = Lifetimes.of(np.minimum(time, 4000), time < 4000)
    lives, mode = binned(whole, rng.integers(4, size=time.size))
    assert lives.failures == whole.failures
    assert set(mode) == {0, 1, 2, 3}
    assert AgeClasses.of(lives).p_value(Weibull(2.5, 3600), 0) > 0.001
