"""The forecast of one series, on fleets with a known truth."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats

from analytics import AnalysisError
from analytics.planning.demand import Policy, simulate_demand, spares_to_hold
from analytics.planning.model import Hazard, Parts, Practice
from analytics.planning.risks import FailureModel, Risks
from analytics.planning.seasons import MONTH, Seasons
from app.analyses.planning.forecasts import Forecast, demand_of, remaining_life
from app.analyses.planning.naming import not_yet_named, without
from app.records.attributes import Attributes
from benchmarks.forecast_simulated import (
    TYPE,
    Seasonal,
    interval_record,
    seasonal_record,
    weibull_losses,
)
from benchmarks.forecast_unruly import PLANTS, outcomes
from benchmarks.planning_fleets import Truth, forecast_type, history_of
from tests.analytics.history.logs import event, events_of

WEIBULL = stats.weibull_min(2.5, scale=1000)
AGES = np.linspace(0, 3000, 601)
TABULATED = Hazard(1.0, 500.0, 0.0, tuple(AGES), tuple(-WEIBULL.logsf(AGES)))


def parts_of(age, known=True, from_new=None, count=1):
    columns = (float(age), known, float(from_new or age), 1.0)
    return Parts(*(np.full(count, each) for each in columns))


def demand(hazard, parts, moments, age=np.inf, **options):
    """With a model that is known for certain."""
    model = FailureModel("life", hazard, Practice(), 10**9, None, (), None, ())
    ones = np.ones(len(parts))
    policy = Policy(age * ones, age - parts.age, options.pop("from_new", False))
    risks = Risks(parts, ones, ones[None], ones[None])
    return simulate_demand(model, risks, np.array(moments, dtype=float), policy, **options)


def simulated(truth, hours, start=0.0, seed=1):
    rng = np.random.default_rng(seed)
    factors = truth.factors(rng)
    return history_of(truth, truth.events(hours, factors, rng), hours, start), factors


def forecast_of(history, by_log=None):
    (forecast,) = forecast_type(TYPE, history, by_log)
    return forecast


def logged(assets, failures, end, start=0.0):
    rows = [event("failure", at, asset=asset, component=0) for asset, at in failures]
    return history_of(Truth(assets), events_of(rows), end, start)


def tail(age):
    return integrate.quad(WEIBULL.sf, age, 10_000)[0]


@pytest.mark.parametrize("hazard", [Hazard(2.5, 1000.0), TABULATED])
@pytest.mark.parametrize(
    ("part", "practice", "spared"),
    [
        (parts_of(600), Practice(), WEIBULL.sf(800) / WEIBULL.sf(600)),
        (parts_of(600, known=False), Practice(), tail(800) / tail(600)),
        (parts_of(600), Practice(650), WEIBULL.sf(650) / WEIBULL.sf(600) * WEIBULL.sf(150)),
    ],
)
def test_the_chance_of_failure(hazard, part, practice, spared):
    assert np.exp(-hazard.ahead(part, np.array([200.0]), practice)) == pytest.approx([spared], 1e-3)


@pytest.mark.parametrize("known", [True, False])
def test_a_part_far_past_any_life_is_all_but_sure_to_fail(known):
    assert Hazard(8.0, 10.0).ahead(parts_of(1e4, known), np.array([1.0]), Practice()) > 50


def count_by_simulation(shape, q, from_new, age, hours, interval):
    rng, runs = np.random.default_rng(0), 20_000
    total, running, clock = (np.full(runs, float(each)) for each in (from_new, age, 0))
    failures = 0
    while (clock < hours).any():
        virtual = q * (total - running) + running
        life = (
            1000 * ((virtual / 1000) ** shape + rng.exponential(size=runs)) ** (1 / shape) - virtual
        )
        fails = life < interval - running
        clock = clock + np.minimum(life, interval - running)
        failures += (fails & (clock < hours)).sum()
        total, running = np.where(fails, total + life, 0.0), 0 * running
    return failures / runs


@pytest.mark.parametrize("hours", [300, 1500, 9000])
@pytest.mark.parametrize(
    ("shape", "q", "from_new", "interval"),
    [
        (2.5, 0, 400, 1e300),
        (0.8, 0, 400, 1e300),
        (3, 0, 400, 600),
        (2.5, 0.3, 3000, 1e300),
        (2, 1, 3000, 1e300),
    ],
)
def test_the_failures_to_expect_match_a_simulation(shape, q, from_new, interval, hours):
    part, hazard = parts_of(400, from_new=from_new), Hazard(shape, 1000.0, q)
    found = hazard.expected(part, np.array([float(hours)]), Practice(interval))
    assert found == pytest.approx(
        [count_by_simulation(shape, q, from_new, 400, hours, interval)], 0.07
    )


def test_a_true_weibull_fleet_gets_its_true_chances_and_can_be_stored():
    forecast = forecast_of(simulated(Truth(100), 20_000)[0])
    age = np.array(forecast.age)
    assert forecast.outlook(100.0)[0] == pytest.approx(
        1 - WEIBULL.sf(age + 100) / WEIBULL.sf(age), abs=0.07
    )
    assert forecast.hours_to_replace == pytest.approx(493 - age, abs=15)
    again = Forecast.model_validate_json(forecast.model_dump_json())
    assert np.array_equal(again.outlook(500.0), forecast.outlook(500.0))


def test_true_weibull_fleets_lose_next_to_nothing_against_their_life_model():
    forecast, alone = weibull_losses(Truth(50, 2.5, 8000.0), 6, seen=200)
    assert forecast - alone < 0.015


def test_assets_that_differ_are_told_apart_and_no_horizon_disagrees():
    history, factors = simulated(Truth(200, 1.0, 2000.0, spread=0.5), 45_000, start=5000)
    forecast = forecast_of(history)
    assert np.corrcoef(forecast.outlook(8766.0)[1], factors)[0, 1] > 0.9
    chances, failures = np.stack([forecast.outlook(h) for h in np.geomspace(1, 9e4, 60)], axis=1)
    assert (np.diff(chances, axis=0) >= 0).all()
    assert (np.diff(failures, axis=0) >= -1e-12).all()
    assert (failures >= chances).all()


def test_one_bad_asset_stands_out_even_with_few_failures():
    times = np.random.default_rng(2).uniform(0, 9000, 16)
    forecast = forecast_of(
        logged(10, [*((0, at) for at in times[:13]), *enumerate(times[13:], 1)], 9000)
    )
    bad, *others = forecast.outlook(720.0)[1]
    assert bad == pytest.approx(13 * 720 / 9000, rel=0.25)
    assert max(others) < bad / 5


def test_an_attribute_that_matters_is_learnt_and_named():
    truth, rng = Truth(3000, 1.0, 300_000.0), np.random.default_rng(5)
    iron = np.arange(3000) % 5 == 0
    history = history_of(truth, truth.events(50_000, np.where(iron, 4.0, 1.0), rng), 50_000)
    held = [{"material": "iron" if i else "PVC", "crew": f"C{n % 7}"} for n, i in enumerate(iron)]
    log = replace(history.log, attributes=Attributes.of([None] * 3000, held))
    forecast = forecast_of(replace(history, log=log))
    failures = forecast.outlook(8766.0)[1]
    assert failures[iron].mean() / failures[~iron].mean() == pytest.approx(4, rel=0.3)
    assert np.mean(np.array(forecast.traits)[iron] == "material (iron)") > 0.9


def test_the_event_that_names_an_asset_is_no_evidence_of_its_rate():
    history, _ = simulated(Truth(4000, 1.0, 100_000.0), 25_000, start=5000)
    named = np.isin(np.arange(4000), history.core.events.asset)
    code = np.cumsum(named) - 1
    failures = zip(code[history.core.events.asset], history.core.events.start, strict=True)
    forecast = forecast_of(logged(named.sum(), failures, 25_000, 5000), np.ones(named.sum(), bool))
    # Counting those events would give five times the true rate.
    assert forecast.outlook(5000.0)[1].mean() == pytest.approx(0.05, rel=0.3)
    in_all = demand_of(forecast, np.array([5000.0]), advised=False, unnamed=1.0).failures.mean()
    assert in_all == pytest.approx(4000 * 0.05, rel=0.15)


def test_a_record_fades_where_assets_change():
    truth, rng = Truth(150, shape=1.0, scale=300.0, spread=1.0), np.random.default_rng(3)
    recent = truth.factors(rng)
    earlier, later = truth.events(12_000, truth.factors(rng), rng), truth.events(4000, recent, rng)
    failures = [*zip(earlier.asset, earlier.start, strict=True)]
    failures += zip(later.asset, later.start + 12_000, strict=True)
    forecast = forecast_of(logged(150, failures, 16_000))
    running = np.array(forecast.asset_ids) - 1
    assert np.corrcoef(forecast.outlook(720.0)[1], recent[running])[0, 1] > 0.8


def test_a_rate_that_rose_for_the_whole_type_is_followed():
    rng = np.random.default_rng(4)
    times = np.r_[rng.uniform(0, 9000, 900), rng.uniform(9000, 12_000, 900)]
    forecast = forecast_of(logged(100, zip(rng.integers(0, 100, 1800), times, strict=True), 12_000))
    # Lately 0.3 an hour, against 0.15 over the whole period.
    assert forecast.outlook(720.0)[1].sum() / 720 == pytest.approx(0.3, rel=0.15)


def test_a_wave_of_wear_out_is_forecast_and_given_as_the_reason():
    truth = Truth(6000, shape=6, scale=40_000.0)
    forecast = forecast_of(simulated(truth, 26_000)[0])
    wave = 6000 * np.diff(stats.weibull_min(6, scale=40_000).cdf([26_000, 26_000 + 8766]))[0]
    assert forecast.outlook(8766.0)[1].sum() == pytest.approx(wave, rel=0.2)
    assert forecast.model.check.reason == "wear_out"


def test_a_mild_winter_is_mostly_found():
    rng, winter = np.random.default_rng(8), np.where(np.arange(36) % 12 < 3, 1.5, 1.0)
    found = [Seasons.of(rng.poisson(20 * winter).astype(float), np.ones(36)) for _ in range(100)]
    assert sum(bool(each.factors) and np.mean(each.factors[:3]) > 1.1 for each in found) >= 75


def test_seasons_are_found_and_a_trend_is_not_taken_for_one():
    rng, month = np.random.default_rng(8), np.arange(48)
    winter = np.where(month % 12 < 3, 3.0, 1.0)
    found = Seasons.of(rng.poisson(100 * winter).astype(float), np.ones(48))
    assert found.factors == pytest.approx(winter[:12] / 1.5, rel=0.15)
    assert found.elapsed(np.array([-12, 24]) * MONTH) == pytest.approx(np.array([-12, 24]) * MONTH)
    rising = [
        Seasons.of(rng.poisson(30 + 3.0 * month).astype(float), np.ones(48)) for _ in range(100)
    ]
    assert sum(bool(each.factors) for each in rising) <= 8


@pytest.mark.slow
def test_spares_cover_the_coming_winter():
    # The benchmark measures this closely.
    assert seasonal_record(Seasonal(20, 12, 3, 3), 12)[1] >= 10 / 12


def test_with_no_known_lives_the_types_rate_is_used():
    forecast = forecast_of(logged(10, [(0, 300), (1, 500), (2, 700), (3, 900)], 1100, start=100))
    assert forecast.model.basis == "rate"
    assert forecast.outlook(100.0)[0] == pytest.approx(1 - np.exp(-100 * 4 / 10_000))
    assert remaining_life(forecast, 9).value == pytest.approx(2500 * np.log(2), rel=1e-3)


def test_with_too_few_failures_the_risk_is_unknown():
    forecast = forecast_of(logged(10, [(0, 300)], 1100))
    assert np.isnan(forecast.outlook(100.0)).all()
    assert remaining_life(forecast, 0).value is None


@pytest.mark.parametrize("known", [True, False])
def test_demand_at_a_constant_rate_is_poisson(known):
    found = demand(Hazard(1.0, 2000.0), parts_of(500, known, count=50), [100, 400])
    assert found.failures.mean(axis=0) == pytest.approx([2.5, 10], rel=0.06)
    assert not found.replacements.any()
    assert spares_to_hold(found.failures[:, 1], 0.9) == stats.poisson(10).ppf(0.9)


@pytest.mark.parametrize("hazard", [Hazard(2.5, 1000.0), TABULATED])
def test_a_long_run_of_age_replacement_costs_the_textbook_rate(hazard):
    found = demand(hazard, parts_of(0), [10_000, 60_000], age=493.05)
    spend = np.diff(5 * found.failures + found.replacements).mean()
    assert spend / 50_000 == pytest.approx(0.0034620, rel=0.01)


def test_an_economic_life_counts_from_new_through_the_repairs():
    found = demand(Hazard(2.0, 1000.0, 1.0), parts_of(0, count=10), [6001], age=2000, from_new=True)
    # Minimal repair: (2000 / 1000)² failures in each of three cycles.
    assert (found.replacements == 30).all()
    assert found.failures.mean() == pytest.approx(10 * 3 * 4, rel=0.02)


def test_overdue_work_is_done_at_the_start_and_then_at_each_age():
    found = demand(Hazard(20.0, 1e4), parts_of(300), [51, 149, 151], age=100, start=50)
    assert (found.replacements == [1, 1, 2]).all()


def test_a_simulation_without_end_is_refused():
    with pytest.raises(AnalysisError, match="shorter horizon"):
        demand(Hazard(1.0, 1e-3), parts_of(0), [1e6])


@pytest.mark.slow
def test_intervals_hold_the_outcomes_of_fleets_with_twenty_failures():
    # The benchmark measures this closely; 60 fleets leave about 4 points of noise.
    near, far, spend, spares = interval_record(Truth(40), 60, seen=20)
    assert min(near, far, spend) >= 0.82
    assert spares >= 0.9


def test_one_asset_that_got_worse_does_not_raise_the_risk_of_its_peers():
    rng = np.random.default_rng(6)
    steady = [(asset, time) for asset in range(6) for time in rng.uniform(0, 90_000, 100)]
    lately = [(0, time) for time in rng.uniform(85_000, 90_000, 20)]
    worse, *others = forecast_of(logged(6, steady + lately, 90_000)).outlook(200.0)[0]
    assert np.mean(others) == pytest.approx(1 - np.exp(-200 / 900), abs=0.04)
    assert worse > 1.7 * np.mean(others)


def test_a_remaining_life_is_that_of_the_part_now_installed():
    forecast = forecast_of(simulated(Truth(20), 3000)[0])
    model = replace(forecast.model, practice=Practice(300.0))
    kept = forecast.model_copy(update={"model": model})
    row = int(np.argmin(forecast.age))
    median = WEIBULL.isf(WEIBULL.sf(forecast.age[row]) / 2) - forecast.age[row]
    assert remaining_life(kept, row).value == pytest.approx(median, rel=0.2)


@pytest.mark.parametrize(
    "name", ["A few old assets, then many quiet ones", "Assets leave unannounced"]
)
def test_the_chances_add_up_to_the_assets_that_fail_at_long_horizons_too(name):
    sums = sum(outcomes(PLANTS[name], seed, days=(30, 90, 365)) for seed in range(8))
    assert sums[:, 0] / sums[:, 1] == pytest.approx([1, 1, 1], abs=0.15)


def test_the_quiet_time_before_a_log_names_an_asset_counts():
    """Among unlike assets, one failure in four years is a better record than six."""
    truth, end = Truth(150, shape=1.0, scale=9000, spread=1.0), 35_000
    rng = np.random.default_rng(3)
    factors = truth.factors(rng)
    events = truth.events(end, factors, rng)
    counts = np.bincount(events.asset, minlength=150)
    first = np.full(150, np.inf)
    np.minimum.at(first, events.asset, events.start)
    by_log = np.ones(150, dtype=bool)
    history = history_of(truth, events, end, dated=False)
    history = without(history, not_yet_named(history, by_log))
    late = ((counts == 1) & (first > 0.6 * end))[history.running]
    expected = forecast_of(history, by_log).outlook(8766)[1]
    assert late.sum() >= 5
    # Under the true gamma prior their rate is (1 + 1) / (9,000 + 35,000) an hour.
    assert expected[late].mean() == pytest.approx(2 / 44_000 * 8766, rel=0.4)
