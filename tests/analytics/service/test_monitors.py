import math
from dataclasses import asdict

import numpy as np
import pytest

from analytics import AnalysisError
from analytics.service import Baseline, MonitorDesign, change_behind, compare_monitors, track
from analytics.service.baseline import fleet_baselines, healthy_shape, training_baseline
from analytics.service.change_point import newest_surges
from analytics.service.monitor import track_fleet, training_budget
from analytics.service.running import running_indicators
from analytics.service.structures import STRUCTURES

DESIGN = MonitorDesign(reference_mtbf=100)
HEALTHY = Baseline(200)


def weibull(rng, shape, mean, size):
    return rng.weibull(shape, size) * mean / math.gamma(1 + 1 / shape)


@pytest.mark.parametrize(
    ("structure", "expected"),
    [
        ("cumulative", [300, 170, 160, 195]),
        ("window", [300, 170, 160, 160]),
        # 40 alone is below 100; then 140 is not, but 90 with the one before; then nothing is.
        ("sequential", [300, 40, 90, 160]),
    ],
)
def test_each_structure_estimates_as_worked_out(structure, expected):
    design = MonitorDesign(window=3, required_mtbf=100)
    result = track([300, 40, 140, 300], HEALTHY, design, structure)
    assert result.mtbf == pytest.approx(expected)
    assert result.risk == pytest.approx(np.exp(-np.array(expected) / 100))


def test_repairs_are_averaged_over_the_same_failures_as_intervals():
    result = running_indicators(
        np.array([300.0, 40, 140]),
        np.array([np.nan, 10, 30]),
        "sequential",
        MonitorDesign(window=3, required_mtbf=100),
        continuity_interval=9,
    )
    assert result.mttr == pytest.approx([np.nan, 10, 20], nan_ok=True)
    assert result.availability[1:] == pytest.approx([40 / 50, 90 / 110])
    assert result.continuity[2] == pytest.approx(90 / 110 * math.exp(-0.1))


def test_the_cusum_adds_the_log_likelihood_ratio_and_never_goes_below_zero():
    result = track([400, 0, 100], HEALTHY, DESIGN)
    assert result.statistic == pytest.approx([0, math.log(2), 2 * math.log(2) - 0.5])
    assert result.threshold == pytest.approx(5.26, abs=0.08)


@pytest.mark.parametrize("structure", STRUCTURES)
@pytest.mark.parametrize(("shape", "training"), [(1, 0), (1, 20), (0.7, 0)])
def test_healthy_assets_alarm_as_often_as_stated(structure, shape, training):
    histories = weibull(np.random.default_rng(7), shape, 200, (3000, training + 100))
    alarms = 0
    for intervals in histories:
        learnt = training_baseline(intervals, training, shape) if training else None
        baseline = learnt.baseline if learnt else Baseline(200, shape)
        alarms += bool(track(intervals, baseline, MonitorDesign(), structure, skip=training).alarms)
    assert 0.04 <= alarms / len(histories) <= 0.06


def test_bursts_mistaken_for_random_failures_alarm_far_too_often():
    histories = weibull(np.random.default_rng(1), 0.7, 200, (2000, 100))
    rate = np.mean([bool(track(intervals, HEALTHY, DESIGN).alarms) for intervals in histories])
    assert rate == pytest.approx(0.43, abs=0.04)


def test_delays_after_the_mtbf_halves():
    result = compare_monitors(HEALTHY, DESIGN, degraded_mtbf=100, runs=6000)
    assert [each.delay.value for each in result.values()] == pytest.approx(
        [86, 31, 34, 23], abs=1.2
    )
    assert result["cusum"].delay.value < 24
    assert all(0.04 < each.false_alarms.value < 0.06 for each in result.values())


def test_the_published_sum_crosses_its_threshold_on_healthy_equipment_too():
    design = MonitorDesign(reference_mtbf=200, budget=33.326)
    result = list(compare_monitors(HEALTHY, design, degraded_mtbf=100).values())[:3]
    assert [each.alarm_if_changed for each in result] == pytest.approx([84.5, 76.5, 57.7], abs=0.9)
    assert [each.alarm_if_healthy for each in result[:2]] == pytest.approx([89.6, 87.7], abs=0.9)

    def crossing(intervals):
        total = 0
        for number in range(1, len(intervals)):
            means = (sum(intervals[number - k : number]) / k for k in range(1, min(number, 15) + 1))
            whole = sum(intervals[max(number - 15, 0) : number]) / min(number, 15)
            total += math.exp(-next((mean for mean in means if mean < 200), whole) / 200)
            if total > 33.326:
                return number

    plain = [crossing(h) for h in np.random.default_rng(2).exponential(200, (600, 99)).tolist()]
    assert result[2].alarm_if_healthy == pytest.approx(np.mean(plain), abs=0.5)
    # The reference figure for this cell, 60.4, is too high to be simulation error.
    assert np.mean(plain) + 4 * np.std(plain) / math.sqrt(len(plain)) < 60.4


def test_the_published_threshold_for_fifty_steady_failures():
    assert training_budget(np.full(50, 200.0)) == pytest.approx(18.4, abs=0.01)


def test_an_alarm_holds_until_there_is_as_much_evidence_of_recovery():
    worse = [200] * 10 + [20] * 40
    assert track(worse, HEALTHY, DESIGN).alarm_at == 19  # 9 × (ln 2 - 0.1) = 5.34
    levels = [track(worse + [400] * good, HEALTHY, DESIGN).level for good in (1, 3, 5)]
    assert levels == ["act", "watch", "ok"]
    assert track(worse, HEALTHY, DESIGN, running_time=2000).holding_since is None
    assert track(worse + [400] * 5 + worse, HEALTHY, DESIGN).alarms == (19, 74)


def test_a_restarted_monitor_forgets_and_keeps_the_numbering():
    assert track([20] * 50, HEALTHY, DESIGN, skip=30).alarm_at == 39
    assert track([20] * 50, HEALTHY, DESIGN, skip=50).level == "ok"


@pytest.mark.parametrize("structure", STRUCTURES)
@pytest.mark.parametrize("reference", [1e-3, 1e9])
def test_a_reference_far_from_the_baseline_does_not_cause_alarms(structure, reference):
    design = MonitorDesign(reference_mtbf=reference, horizon=20)
    assert not track([200] * 300, HEALTHY, design, structure).alarms


def test_the_change_is_dated_within_its_range():
    rng = np.random.default_rng(3)
    changes = []
    for _ in range(400):
        intervals = np.concatenate([rng.exponential(200, 50), rng.exponential(50, 30)])
        changes.append(change_behind(track(intervals, HEALTHY, DESIGN), intervals, HEALTHY))
    assert np.median([change.failure for change in changes]) == pytest.approx(51, abs=1)
    assert np.mean([change.earliest <= 51 <= change.latest for change in changes]) > 0.87
    assert np.mean([c.mtbf_since.lower < 50 < c.mtbf_since.upper for c in changes]) > 0.83


@pytest.mark.parametrize("shape", [0.6, 1.0, 1.5])
def test_the_shape_is_learnt_from_short_histories_of_unlike_assets(shape):
    rng = np.random.default_rng(4)
    healthy = [weibull(rng, shape, mean, 6) for mean in rng.uniform(10, 1000, 2000)]
    assert shape * 0.9 <= healthy_shape(healthy) <= shape * 1.1


@pytest.mark.parametrize(("assets", "variation"), [(1, 0), (6, 0), (60, 0), (60, 0.3), (60, 0.8)])
def test_a_healthy_fleet_is_quiet_however_its_assets_differ(assets, variation):
    rng = np.random.default_rng(5)
    alarms = []
    for _ in range(1500 // assets):
        fleet = [rng.exponential(m, 120) for m in rng.lognormal(5, variation, assets)]
        shape = healthy_shape([intervals[:20] for intervals in fleet])
        learnt = fleet_baselines(fleet, [0] * assets, training=20, shape=shape)
        alarms += [
            bool(track(intervals[: each.skip + 100], each.baseline, DESIGN, skip=each.skip).alarms)
            for intervals, each in zip(fleet, learnt, strict=True)
        ]
    assert 0.005 < np.mean(alarms) < 0.06


def test_peers_expose_an_asset_that_was_bad_from_the_start():
    rng = np.random.default_rng(6)
    fleet = [rng.exponential(200, 30) for _ in range(20)] + [rng.exponential(30, 30)]
    learnt = fleet_baselines(fleet, [0] * 21, training=20, shape=1)[-1]
    assert learnt.source == "peers"
    assert learnt.baseline.mtbf == pytest.approx(200, rel=0.15)
    assert track(fleet[-1], learnt.baseline, DESIGN).level == "act"


def test_too_few_failures_give_no_baseline():
    fleet = [np.array([5.0, 9]), np.zeros(25), np.array([])]
    assert fleet_baselines(fleet, [1, 0, 50], training=20, shape=1) == [None] * 3


def test_a_surge_shows_in_a_short_history_and_seldom_by_chance():
    steep, tied = (
        np.array([900.0, 1100, 700, 1300, 1000, 9, 30, 12, 20, 4]),
        np.repeat([100.0, 0], [10, 4]),
    )
    short, surge, level = newest_surges([steep[:6], steep, tied], [0, 0, 0], 1)
    assert short is None
    assert (surge.failures, surge.mtbf_before, surge.mtbf_since) == pytest.approx((5, 1000, 15))
    assert surge.p_value < 1e-6
    assert level.p_value > 0.5
    histories = np.random.default_rng(8).exponential(1, (3000, 25))
    assert (
        np.mean([each.p_value < 0.01 for each in newest_surges(histories, [0] * 3000, 1)]) < 0.013
    )


@pytest.mark.parametrize(
    "options", [{"horizon": 10**6}, {"window": 0}, {"false_alarm_probability": 0}]
)
def test_a_design_outside_the_limits_is_refused_by_name(options):
    with pytest.raises(AnalysisError, match=next(iter(options))):
        MonitorDesign(**options)


def test_a_fleet_is_tracked_as_each_of_its_assets_would_be():
    rng = np.random.default_rng(0)
    sizes = [0, 1, 1500, *rng.integers(5, 150, 60)]
    histories = [rng.exponential(rng.choice([70, 130, 200]), size) for size in sizes]
    baselines = [Baseline(200, 1.0, rng.choice([None, 20])) for _ in sizes]
    skips, running = rng.choice([0, 20], len(sizes)).tolist(), rng.uniform(0, 300, len(sizes))
    together = track_fleet(histories, baselines, DESIGN, skips, running)
    assert {each.level for each in together} == {"ok", "watch", "act"}
    for found, *given, skip, time in zip(
        together, histories, baselines, skips, running, strict=True
    ):
        alone = track(*given, DESIGN, skip=skip, running_time=time)
        np.testing.assert_equal(asdict(found), asdict(alone))
