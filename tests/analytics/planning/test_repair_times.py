"""Each asset's own repair time, on simulated fleets with a known truth."""

import numpy as np
import pytest

from analytics.planning.repair_times import repair_factors

ASSET = np.repeat(np.arange(100), 12)


@pytest.mark.parametrize("sigma", [0.3, 2.0])
def test_like_assets_seldom_get_factors_of_their_own(sigma):
    fleets = np.random.default_rng(0).lognormal(1, sigma, (300, len(ASSET)))
    assert np.mean([np.ptp(repair_factors(ASSET, each, 100)) > 0 for each in fleets]) < 0.03


def test_unlike_assets_get_about_their_true_means():
    rng = np.random.default_rng(1)
    truth = rng.lognormal(0, 0.7, 100)
    factors = repair_factors(ASSET, truth[ASSET] * rng.lognormal(1, 1, len(ASSET)), 101)
    truth /= truth.mean()
    slowest = factors[:100] > np.quantile(factors, 0.8)
    assert factors[:100][slowest].mean() == pytest.approx(truth[slowest].mean(), rel=0.1)
    assert np.std(np.log(factors[:100] / truth)) < 0.35  # Against 0.7 for one mean.
    assert factors[100] == pytest.approx(1, abs=0.15)  # It has had no repair.


def test_one_very_long_repair_marks_no_asset():
    hours = np.random.default_rng(2).lognormal(1, 0.8, len(ASSET))
    hours[0] = 3000
    assert repair_factors(ASSET, hours, 100)[0] < 1.3


def test_equal_and_instant_repairs_change_nothing():
    assert (repair_factors(ASSET, np.where(ASSET < 50, 0.1, 0.0), 100) == 1).all()
