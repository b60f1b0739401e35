"""Each rule of observation on a log small enough to check with a pencil."""

from math import nan

import numpy as np
import pytest

from analytics.service.history import NONE, Period, default_period, series_lives, service_records
from tests.analytics.history.logs import assets_of, event, events_of, history_of


def lives(history, component=NONE):
    found = series_lives(history, component)
    return list(zip(found.time.tolist(), found.failed.tolist(), strict=True))


def record(history, **selection):
    return service_records(history, **selection)[0]


def test_failures_replacements_and_planned_work():
    history = history_of(
        [
            event("failure", 100, 110),
            event("planned", 200, 220),
            event("replacement", 300, 305),
            event("failure", 500, 530),
        ]
    )
    assert lives(history) == [(100, True), (170, False), (195, True), (470, False)]
    service = record(history)
    assert service.intervals.tolist() == [100, 365]
    assert service.repair_times.tolist() == [10, 30]
    assert (service.running_time, service.uptime, service.planned_downtime) == (470, 935, 25)


def test_a_failure_owns_the_time_it_shares_with_planned_work():
    service = record(history_of([event("planned", 90, 105), event("failure", 100, 120)]))
    assert (service.failure_downtime, service.planned_downtime) == (20, 10)


def test_overlapping_failures_of_one_component_are_one():
    rows = [event("failure", 100, 150), event("failure", 110, 120), event("failure", 140, 160)]
    history = history_of(rows)
    assert lives(history) == [(100, True), (840, False)]
    assert record(history).repair_times.tolist() == [60]
    assert history.merged_failures.tolist() == [2]


def test_failures_of_two_components_stay_two_and_their_downtime_counts_once():
    history = history_of(
        [event("failure", 100, 150, component=0), event("failure", 100, 120, component=1)]
    )
    assert record(history).intervals.tolist() == [100, 0]
    assert record(history).failure_downtime == 50


@pytest.mark.parametrize("replaced", [0, NONE])
def test_a_replacement_at_the_moment_of_a_failure_is_its_repair(replaced):
    history = history_of(
        [event("replacement", 100, 104, component=replaced), event("failure", 100, component=0)]
    )
    assert lives(history, 0) == [(100, True), (896, False)]
    assert record(history).repair_times.tolist() == [4]
    assert record(history).planned_downtime == 0


def test_each_component_has_its_own_lives():
    history = history_of(
        [
            event("failure", 100, component=0),
            event("failure", 250),
            event("replacement", 400, component=1),
            event("replacement", 700),
        ]
    )
    assert lives(history, 0) == [(100, True), (600, False), (300, False)]
    assert lives(history, 1) == [(400, False), (300, False), (300, False)]
    assert lives(history) == [(250, True), (450, False), (300, False)]


def test_a_life_with_an_unknown_start_is_uptime_but_not_a_life():
    history = history_of([event("failure", 100), event("failure", 400)], size=2, in_service=nan)
    assert lives(history) == [(300, True), (600, False)]
    found = series_lives(history)
    assert found.unknown_starts.tolist() == [1, 1]
    assert found.age_known.tolist() == [True, False]
    assert history.uptime.tolist() == [1000, 1000]


def test_an_older_asset_enters_late_only_if_it_was_never_renewed():
    rows = [event("failure", 100)]
    assert lives(history_of(rows, in_service=-500)) == [(900, False)]
    found = series_lives(history_of(rows, in_service=-500, never_renewed=True))
    assert (found.time.tolist(), found.entry.tolist()) == ([600, 900], [500, 0])


def test_an_earlier_replacement_only_dates_the_life():
    history = history_of([event("replacement", -50, -40), event("failure", 100)], in_service=nan)
    found = series_lives(history)
    assert (found.time.tolist(), found.entry.tolist()) == ([140, 900], [40, 0])
    assert (found.unknown_starts.tolist(), history.uptime.tolist()) == ([0], [1000])


def test_a_narrower_period_keeps_what_the_earlier_records_show():
    found = series_lives(history_of([event("failure", 500)], period=(200, 1000, False, 0)))
    assert (found.time.tolist(), found.entry.tolist()) == ([500, 500], [200, 0])


def test_the_end_of_a_period_is_exclusive():
    assert lives(history_of([event("failure", 1000)])) == [(1000, False)]


def test_the_default_period_runs_from_the_first_failure_to_the_newest_end():
    rows = [event("replacement", 5), event("failure", 50, 60), event("planned", 80, 95)]
    assert default_period(events_of(rows), assets_of()) == Period(50, 95, end_included=True)


def test_service_dates_cut_the_window():
    rows = [event("failure", 50), event("failure", 300), event("failure", 900)]
    history = history_of(rows, in_service=100, retired=600)
    assert lives(history) == [(200, True), (300, False)]
    assert history.outside_service.tolist() == [2]


def test_an_asset_outside_the_period_is_not_watched():
    history = history_of([], in_service=2000)
    assert (lives(history), service_records(history)) == ([], [])


def test_a_long_silence_cuts_the_window_unless_the_dates_are_given():
    rows = [event("failure", 400 + 10 * number) for number in range(10)]
    silent = history_of(rows, in_service=nan)
    assert (silent.windows.start[0], silent.windows.end[0]) == (400, 490)
    assert len(record(silent).intervals) == 10
    assert history_of(rows, in_service=0, retired=1000).uptime.tolist() == [1000]
    assert history_of(rows[:9], in_service=nan).uptime.tolist() == [1000]


def test_an_open_repair_is_downtime_but_no_repair_time():
    service = record(history_of([event("failure", 100, 110), event("failure", 900)]))
    assert (service.repair_times.tolist(), service.open_repairs) == ([10], 1)
    assert (service.uptime, service.running_time, service.open_downtime) == (890, 0, 100)


def test_a_log_with_no_ends_has_repairs_of_unknown_length():
    service = record(history_of([event("failure", 100), event("failure", 900)]))
    assert (service.repair_times.tolist(), service.open_repairs, service.uptime) == ([], 0, 1000)


def test_a_forgotten_end_does_not_swallow_later_failures():
    service = record(history_of([event("failure", 100), event("failure", 500, 510)]))
    assert (service.intervals.tolist(), service.repair_times.tolist()) == ([100, 400], [10])


def test_a_repair_that_outlasts_the_window_is_open():
    service = record(history_of([event("failure", 990, 1200)]))
    assert (service.failure_downtime, service.open_repairs) == (10, 1)
    assert service.repair_times.tolist() == []


def test_hours_per_day_scale_uptime_and_repairs_alike():
    service = record(history_of([event("failure", 300, 330)], duty=8 / 24))
    assert service.intervals.tolist() == [100]
    assert service.repair_times.tolist() == [10]


def test_a_meter_gives_the_usage_and_its_mean_rate_continues():
    history = history_of([event("failure", 200, meter=150), event("failure", 600, meter=300)])
    assert lives(history) == [(150, True), (150, True), (200, False)]


def test_a_meter_that_did_not_start_at_zero_is_not_taken_for_the_first_life():
    history = history_of([event("failure", 200, meter=9000), event("failure", 600, meter=9200)])
    assert lives(history) == [(100, True), (200, True), (200, False)]


def test_a_reset_meter_is_bridged_at_its_mean_rate():
    readings = [(200, 100), (400, 200), (600, 30), (800, 130)]
    history = history_of([event("failure", at, meter=meter) for at, meter in readings])
    assert [time for time, _ in lives(history)] == [100] * 5
    assert history.clock.meter_reset.tolist() == [True]


@pytest.mark.parametrize("slip", [53_000, 530, 1e12], ids=["digit too many", "too few", "absurd"])
def test_a_mistyped_meter_reading_changes_no_life(slip):
    readings = {200: 5100, 400: 5200, 600: slip, 800: 5400, 900: 5450}
    history = history_of([event("failure", at, meter=meter) for at, meter in readings.items()])
    assert [time for time, _ in lives(history)][-5:] == [100, 100, 100, 50, 50]
    assert history.clock.meter_reset.tolist() == [True]


def test_a_standby_unit_that_suddenly_runs_all_the_time_is_believed():
    readings = {100: 1, 200: 2, 300: 3, 400: 4, 500: 104, 600: 105}
    history = history_of([event("failure", at, meter=meter) for at, meter in readings.items()])
    assert [time for time, _ in lives(history)][:6] == [1, 1, 1, 1, 100, 1]
    assert history.clock.meter_reset.tolist() == [False]


def test_a_meter_that_ran_on_under_an_open_order_is_believed():
    rows = [event("failure", at, meter=at) for at in (25, 50, 75, 100, 1000)]
    history = history_of([*rows, event("planned", 101, 999)], period=(0, 1001))
    assert [time for time, failed in lives(history) if failed] == [25, 25, 25, 25, 900]


def test_events_by_age_are_never_merged_and_repairs_do_not_shorten_them():
    rows = [event("failure", 98, 103), event("failure", 98), event("failure", 300)]
    history = history_of([*rows, event("end", 667)], period=None, by_age=True)
    service = record(history)
    assert (service.intervals.tolist(), service.running_time) == ([98, 0, 202], 367)
    assert service.repair_times.tolist() == [5]
    assert lives(history) == [(98, True), (202, True), (367, False)]
    assert series_lives(history).instant_failures.tolist() == [1]


def test_selecting_a_mode_keeps_the_uptime():
    history = history_of([event("failure", 100, mode=0), event("failure", 400, mode=1)])
    service = record(history, mode=1)
    assert (service.intervals.tolist(), service.running_time) == ([400], 600)


def test_totals_between_moments_split_an_outage():
    history = history_of([event("failure", 490, 520), event("planned", 700, 705)])
    totals = history.between(0, np.array([-100.0, 500, 2000]))
    assert [each.tolist() for each in totals] == [[490, 475], [10, 20], [0, 5]]
