"""Running hours kept apart from events: meters, daily usage and shifts."""

from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from app.records.equipment_service import ensure_asset, mark_changed
from app.records.models import Event, Usage
from tests.calls import create, items, refusal

START = datetime(2024, 1, 1, tzinfo=UTC)  # A Monday.
JANUARY = {"from": "2024-01-01", "to": "2024-01-29"}


def at(hours):
    return START + timedelta(hours=float(hours))


@pytest.fixture
def store(database):
    def store(tag, type_name, failures=(), usage=(), whose="asset", site=None):
        with database.write() as session:
            asset = ensure_asset(session, tag, type_name)
            asset.in_service_at, asset.site = START, site
            owner = {
                "asset": {"asset": asset},
                "type": {"equipment_type": asset.equipment_type},
                "site": {"site": site},
            }[whose]
            session.add_all(Event(asset=asset, **{"kind": "failure"} | row) for row in failures)
            session.add_all(Usage(**owner, **row) for row in usage)
            mark_changed(session, [asset.equipment_type_id])

    return store


def days(hours, which=range(28)):
    return [{"measured_at": at(24 * day), "usage": hours} for day in which]


@pytest.mark.parametrize("whose", ["asset", "type", "site"])
@pytest.mark.parametrize("seed", range(3))
def test_a_usage_table_gives_the_same_lives_as_the_same_readings_on_events(
    select, store, whose, seed
):
    rng = np.random.default_rng(seed)
    failed_at = 300 * np.arange(1, 9) + rng.uniform(0, 200, 8)
    failures = [{"started_at": at(t), "duration": rng.uniform(1, 20)} for t in failed_at]
    read_at = 400 + np.cumsum(rng.uniform(30, 200, 14))
    meter = 200 + np.cumsum(rng.uniform(0.2, 0.9, 14) * np.diff(read_at, prepend=400))
    meter[9:] -= meter[8]  # The meter is changed.
    readings = list(zip(map(at, read_at), meter.tolist(), strict=True))
    # Planned work of no length carries a reading and changes nothing else.
    visits = [{"kind": "planned", "started_at": t, "meter": m} for t, m in readings]
    store("A", "On events", failures + visits)
    store("B", "Apart", failures, [{"measured_at": t, "meter": m} for t, m in readings], whose, "N")

    period = {"from": START, "to": at(3000)}
    expected, found = select(asset="A", **period), select(asset="B", **period)
    assert len(found.lives.time) == 9
    assert found.lives.time == pytest.approx(expected.lives.time)
    assert found.service[0].uptime == pytest.approx(expected.service[0].uptime)
    assert found.history.core.clock.meter_reset.tolist() == [True]


@pytest.mark.parametrize("whose", ["asset", "type", "site"])
def test_daily_usage_ages_the_asset(select, store, whose):
    store("A", "Line", [{"started_at": at(240), "duration": 2}], days(16), whose, "North")
    assert select(asset="A", **JANUARY).lives.time == pytest.approx([160, 288])


def test_a_table_of_working_days_leaves_weekends_idle(select, store):
    store("A", "Line", usage=days(8, [day for day in range(29) if day % 7 < 5]))
    selected = select(asset="A", **JANUARY)
    assert selected.service[0].uptime == pytest.approx(160)
    assert selected.warnings == []


def test_a_table_of_the_days_of_use_has_no_gaps(select, store):
    store("A", "Standby", usage=days(2, [0, 4, 9, 15, 22, 27]))
    assert select(asset="A", **JANUARY).service[0].uptime == pytest.approx(12)


def test_a_gap_is_bridged_at_the_mean_rate_and_named(select, store):
    store("A", "Line", usage=days(12, [*range(10), *range(15, 28)]))
    selected = select(asset="A", **JANUARY)
    assert selected.service[0].uptime == pytest.approx(28 * 12)
    assert "A from 11 Jan 2024 to 16 Jan 2024" in selected.warnings[0]


def test_an_asset_gains_nothing_on_the_days_that_it_is_down_while_its_site_runs(select, store):
    store("A", "Line", [{"started_at": at(48), "duration": 240}], days(10), "site", "North")
    assert select(asset="A", **JANUARY).lives.time == pytest.approx([20, 160])


def test_the_narrowest_record_applies(client, select, store):
    store("Own", "Line", usage=days(1), site="North")
    store("Typed", "Line", usage=days(2), whose="type", site="North")
    store("Other", "Pump", usage=days(3), whose="site", site="North")
    store("Away", "Pump", site="South")
    uptimes = [select(asset=tag, **JANUARY).service[0].uptime for tag in ("Own", "Typed", "Other")]
    assert uptimes == pytest.approx([28, 56, 84])
    assert select(asset="Away", **JANUARY).service[0].uptime == 672
    create(client, "usage", site="north", measured_at="2024-01-03", usage=5)
    assert select(asset="Other", **JANUARY).service[0].uptime == pytest.approx(89)


def test_a_view_of_the_past_sees_no_later_usage(select, store):
    store("A", "Line", usage=days(4, range(10)) + days(20, range(10, 28)))
    assert select(asset="A", as_of=at(240)).history.core.clock.rate == pytest.approx([4 / 24])


def test_shifts_run_on_the_wall_clock_and_outages_take_only_their_hours(client, select, store):
    client.patch("/api/v1/settings", json={"timezone": "Europe/Berlin"})
    # Friday 20:00 to Monday 08:00 local time takes two hours from each of those days.
    store("A", "Line", [{"started_at": at(4 * 24 + 19), "duration": 60}])
    create(client, "assets", asset="B", equipment_type="Line", hours_per_day=6)
    client.patch("/api/v1/equipment-types/1", json={"shifts": "Mon-Fri 06:00-22:00"})
    assert select(asset="A", **JANUARY).lives.time == pytest.approx([78, 238])
    assert select(asset="B", **JANUARY).service[0].uptime == 28 * 6
    over_the_change_of_clocks = {"from": "2024-03-25", "to": "2024-04-01T07:00"}
    assert select(asset="A", **over_the_change_of_clocks).service[0].uptime == pytest.approx(81)


@pytest.mark.parametrize(
    ("shifts", "hours"),
    [
        ("Sun 22-6", 8),
        ("mon, wed 8:30–12, 13-17; Saturday 0-24", 39),
        ("Fri-Mon 6-14 Mon 12-16", 34),
    ],
)
def test_ways_to_write_shifts(client, select, store, shifts, hours):
    store("A", "Line")
    assert client.patch("/api/v1/equipment-types/1", json={"shifts": shifts}).status_code == 200
    assert select(asset="A", **JANUARY).service[0].uptime == pytest.approx(4 * hours)


def test_bad_usage_and_shifts_are_refused_with_the_cause(client):
    for fields, cause in (
        ({"meter": 1}, "whose"),
        ({"asset": "A"}, "either meter"),
        ({"asset": "A", "meter": 1, "usage": 1}, "either meter"),
    ):
        body = {"measured_at": "2024-01-01"} | fields
        assert cause in refusal(client.post("/api/v1/usage", json=body), 422)
    for shifts, cause in (("Mon-Fri", "no hours"), ("Mon 6-25", "6-25"), ("Lundi 6-14", "lundi")):
        response = client.post("/api/v1/equipment-types", json={"name": "T", "shifts": shifts})
        assert cause in refusal(response, 422)


@pytest.mark.both_engines
def test_usage_is_listed_exported_and_deleted_with_its_owner(client):
    day = {"measured_at": "2024-01-01", "usage": 8}
    create(client, "usage", asset="A", equipment_type="Line", **day)
    create(client, "usage", equipment_type="Line", **day)
    create(client, "usage", site="North", **day)
    assert [each["asset"] for each in items(client, "usage", equipment_type="line")] == ["A", None]
    assert len(items(client, "usage", site="north")) == 1
    rows = [row.split(",")[1:4] for row in client.get("/api/v1/exports/usage").text.splitlines()]
    assert rows[1:] == [["A", "Line", ""], ["", "Line", ""], ["", "", "North"]]
    assert "3 usage records" in client.get("/records/usage").text
    assert client.get("/records/usage/3").status_code == 200
    assert "2 usage records" in refusal(client.delete("/api/v1/equipment-types/1"), 409)
    assert client.delete("/api/v1/equipment-types/1?cascade=true").status_code == 204
    assert [each["site"] for each in items(client, "usage")] == ["North"]


def test_a_meter_reading_among_the_daily_hours_is_bridged_with_a_warning(select, store):
    usage = days(8, range(10)) + days(41_250, [10]) + days(8, range(11, 28))
    store("P-1", "Pump", [{"started_at": at(24 * 20)}], usage)
    selected = select(asset="P-1", **JANUARY)
    assert selected.service[0].uptime == pytest.approx(28 * 8)
    assert any("P-1 ran backwards or jumped" in each for each in selected.warnings)


def test_rare_long_trips_are_believed(select, store):
    distances = [900 if day % 40 == 0 else 20 for day in range(200)]
    usage = [row for day, each in enumerate(distances) for row in days(each, [day])]
    store("Van", "Van", [{"started_at": at(24 * 20)}], usage)
    selected = select(asset="Van", **{"from": "2024-01-01", "to": str(at(24 * 200).date())})
    assert selected.service[0].uptime == pytest.approx(sum(distances))
