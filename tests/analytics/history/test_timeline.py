"""The search of many assets' moments, against the standard library's of one."""

from bisect import bisect_right

import numpy as np
import pytest

from analytics.service.history import timeline


@pytest.mark.parametrize("most", [1, 2, 3, 8, 9, 70])
def test_the_last_moment_at_or_before(most, monkeypatch):
    monkeypatch.setattr(timeline, "_AT_ONCE", 64)
    rng = np.random.default_rng(most)
    moments = [[-99, *sorted(rng.integers(0, 20, size))] for size in rng.integers(0, most, 12)]
    sizes = list(map(len, moments))
    line = timeline.Timeline.of(np.repeat(range(12), sizes), np.concatenate(moments) * 1.0, 12)
    asset, time = rng.integers(0, 12, 500), rng.integers(-4, 44, 500) / 2
    expected = [
        sum(sizes[:own]) + bisect_right(moments[own], at) - 1
        for own, at in zip(asset, time, strict=True)
    ]
    assert line.latest(asset, time).tolist() == expected
