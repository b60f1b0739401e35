"""The quick ways through long columns give what a plain loop gives."""

import gc
from itertools import accumulate, groupby

import numpy as np
import pytest

from analytics.grouped import count_by, sum_by
from analytics.life import Lifetimes
from analytics.remembered import once_for_each
from analytics.service.history.log import running_maximum
from analytics.service.running import pooled_uptime


@pytest.mark.parametrize("run", [1, 3, 50])
def test_totals_by_group_whether_or_not_a_group_comes_back(run):
    rng = np.random.default_rng(run)
    group = np.repeat(rng.integers(0, 90, 30_000 // run), run)
    values = rng.normal(size=len(group))
    assert count_by(group, 100).tolist() == np.bincount(group, minlength=100).tolist()
    assert sum_by(group, values, 100) == pytest.approx(np.bincount(group, values, 100))
    assert sum_by(group, values > 0).tolist() == np.bincount(group, values > 0).tolist()


@pytest.mark.parametrize(("share", "length"), [(0, 0), (0.02, 3), (0.02, 40), (0.5, 3)])
def test_the_running_maximum_stays_within_its_group(share, length):
    rng = np.random.default_rng(0)
    group = np.sort(rng.integers(0, 30, 3000))
    values = np.arange(3000.0) - 200 * group + (rng.random(3000) < share) * length
    pairs = groupby(zip(group, values, strict=True), key=lambda pair: pair[0])
    expected = [each for _, own in pairs for each in accumulate((v for _, v in own), max)]
    assert running_maximum(group, values).tolist() == expected


def test_pooled_uptime_is_the_sum_of_each_assets_own():
    rng = np.random.default_rng(1)
    counts, opens, closes = np.array([0, 7, 1, 12, 0]), np.arange(5.0), 30.0 - np.arange(5)
    # Whole numbers, so that failures tie with each other and with the ends of windows.
    times = [
        np.sort(rng.integers(a, b + 1, n)) for a, b, n in zip(opens, closes, counts, strict=True)
    ]
    knots = [np.r_[a, own, b] for a, own, b in zip(opens, times, closes, strict=True)]
    uptimes = [np.diff(own) * rng.uniform(0.5, 1, len(own) - 1) for own in knots]
    failed_at = np.concatenate(times).astype(float)
    order = np.argsort(failed_at, kind="stable")
    moments = np.append(failed_at[order], 99)
    expected = sum(
        np.interp(moments, own, np.append(0, np.cumsum(up)))
        for own, up in zip(knots, uptimes, strict=True)
    )
    found = pooled_uptime(failed_at, order, counts, (opens, closes), np.concatenate(uptimes))
    assert found == pytest.approx(expected)


def test_a_result_is_remembered_for_as_long_as_its_input():
    made, freed = [], []

    class Result:
        def __del__(self):
            freed.append(1)

    remembering = once_for_each(lambda _: made.append(1) or Result())
    one, equal = Lifetimes.of([1, 2]), Lifetimes.of([1, 2])
    assert remembering(one) is remembering(one) is not remembering(equal)
    del one
    gc.collect()
    assert (len(made), len(freed)) == (2, 1)
