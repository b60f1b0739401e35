"""The fleet ranking, on records with a known truth."""

import json
import math
import re
from datetime import UTC, date, datetime, timedelta

import numpy as np
import pytest
from sqlalchemy import select

from app.decisions.fleet import assessment, current, service
from app.decisions.fleet.models import FleetState
from app.records.equipment import Asset, EquipmentType
from app.records.equipment_service import mark_changed
from app.records.models import Life
from tests.calls import create, items, refusal, run_pending
from tests.intake.imports.sending import send

END = datetime(2025, 1, 1, tzinfo=UTC)


def add_type(database, name, ages, shape=2.5, **costs):
    """Assets of these ages, and a life table on the quantiles of a Weibull of scale 1,000 h."""
    with database.write() as session:
        start = END - timedelta(days=365)
        kind = EquipmentType(name=name, period_start=start, period_end=END, **costs)
        for number, age in enumerate(ages):
            since, site = END - timedelta(hours=age), "East" if number % 2 else "West"
            session.add(
                Asset(tag=f"{name}-{age}", equipment_type=kind, in_service_at=since, site=site)
            )
        for share in (np.arange(1000) + 0.5) / 1000:
            session.add(Life(equipment_type=kind, time=1000 * (-math.log(share)) ** (1 / shape)))
        session.flush()
        mark_changed(session, [kind.id])


def tags(client, **params):
    return [item["asset"] for item in items(client, "fleet", **params)]


def test_probability_status_and_date_follow_the_true_weibull(client, database):
    add_type(database, "Seal", [100, 400, 600], planned_cost=1, failure_cost=5)
    oldest, middle, newest = items(client, "fleet", horizon_days=5)
    for item, age in ((oldest, 600), (middle, 400), (newest, 100)):
        truth = 1 - math.exp((age / 1000) ** 2.5 - ((age + 120) / 1000) ** 2.5)
        assert (item["age"], item["failure_probability"]) == (age, pytest.approx(truth, rel=0.03))
        assert item["expected_cost"] == pytest.approx(5 * truth, rel=0.03)
    # The best age for these costs is 493 h.
    assert [item["status"] for item in (oldest, middle, newest)] == ["act", "act", "ok"]
    assert newest["replace_by"] == str(date(2025, 1, 17))
    assert "past its replacement age" in oldest["reason"]


def test_expected_cost_ranks_where_costs_are_known(client, database):
    add_type(database, "Cheap", [900], shape=1, failure_cost=10)
    add_type(database, "Dear", [100], failure_cost=1000)
    assert tags(client) == ["Dear-100", "Cheap-900"]


def test_probability_ranks_where_they_are_not(client, database):
    add_type(database, "Seal", [300, 900, 100])
    assert tags(client) == ["Seal-900", "Seal-300", "Seal-100"]


def test_a_part_that_fails_at_random_gets_no_date(client, database):
    add_type(database, "Board", [5000], shape=1, planned_cost=1, failure_cost=50)
    assert [(i["status"], i["replace_by"]) for i in items(client, "fleet")] == [("ok", None)]


def test_unknown_is_shown_as_unknown_and_last(client, database):
    create(client, "assets", asset="New", equipment_type="Unheard of")
    create(client, "events", asset="Once", equipment_type="Rare", started_at="2024-01-01")
    add_type(database, "Seal", [1])
    ranked = items(client, "fleet")
    assert [item["status"] for item in ranked] == ["ok", "unknown", "unknown"]
    assert [item["failure_probability"] for item in ranked[1:]] == [None, None]
    assert all(item["reason"] for item in ranked)


def test_filters_paging_and_retirement(client, database):
    add_type(database, "Seal", [400, 300, 200, 100])
    add_type(database, "Belt", [50])
    assert tags(client, equipment_type="seal", site="east") == ["Seal-300", "Seal-100"]
    first = client.get("/api/v1/fleet?limit=3").json()
    assert tags(client, cursor=first["next_cursor"]) == ["Seal-100", "Belt-50"]
    client.patch("/api/v1/assets/1", json={"retired_at": "2024-12-30"})
    assert "Seal-400" not in tags(client)
    assert "No equipment type" in refusal(client.get("/api/v1/fleet?equipment_type=x"), 404)


def test_as_of_ignores_what_came_later(client, database):
    add_type(database, "Seal", [600])
    before = items(client, "fleet", as_of="2024-12-20")
    create(client, "events", asset="Seal-600", started_at="2024-12-25")
    assert items(client, "fleet", as_of="2024-12-20") == before
    assert (before[0]["age"], items(client, "fleet")[0]["age"]) == (600 - 12 * 24, 7 * 24)


def test_a_new_event_recomputes_only_its_own_type(client, database, monkeypatch):
    add_type(database, "Seal", [600])
    add_type(database, "Belt", [600])
    run_pending(database)
    assessed, assess = [], current.assess
    monkeypatch.setattr(current, "assess", lambda *a: assessed.append(a[1].name) or assess(*a))
    monkeypatch.setattr(current, "_NEWEST", {})
    create(client, "events", asset="Belt-600", kind="replacement", started_at="2024-12-31")
    run_pending(database)
    assert [item["age"] for item in items(client, "fleet")] == [600, 24]
    assert assessed == ["Belt"]
    with database.read() as session:
        assert len(session.scalars(select(FleetState)).all()) == 2


def test_the_page_marks_what_it_will_not_wait_for(client, database, monkeypatch):
    add_type(database, "Seal", [600])
    run_pending(database)
    monkeypatch.setattr(service, "_RECORDS_WORTH_WAITING_FOR", 0)
    create(client, "events", asset="Seal-600", kind="replacement", started_at="2024-12-31")
    assert "Out of date" in client.get("/fleet").text
    run_pending(database)
    assert "Out of date" not in client.get("/fleet").text


def test_a_type_that_cannot_be_computed_is_unknown_and_spares_the_rest(
    client, database, monkeypatch
):
    add_type(database, "Seal", [600])
    run_pending(database)
    add_type(database, "Odd", [600])
    monkeypatch.setattr(assessment, "start_forecasts", lambda *_: 1 / 0)
    sound, odd = items(client, "fleet")
    assert (sound["status"], odd["status"]) == ("ok", "unknown")
    assert "could not be computed" in odd["reason"]


def add_log(client, name, days_apart, hours=2, **type_fields):
    """One asset with a failure every so many days of 2024, each repaired in `hours`."""
    create(client, "equipment-types", name=name, period_end=END.isoformat(), **type_fields)
    for day in np.cumsum(np.random.default_rng(3).exponential(days_apart, 300 // days_apart)):
        at = (END - timedelta(days=float(day))).isoformat()
        create(client, "events", asset=name, equipment_type=name, started_at=at, duration=hours)


def test_losses_tell_one_failure_from_many_and_criticality_weighs_them(client):
    add_log(client, "Often", 10, downtime_cost=100)
    add_log(client, "Seldom", 30, downtime_cost=100)
    often, seldom = items(client, "fleet", horizon_days=300)
    assert min(often["failure_probability"], seldom["failure_probability"]) > 0.99
    assert often["expected_failures"] == pytest.approx(3 * seldom["expected_failures"], rel=0.4)
    assert often["expected_downtime"] == pytest.approx(2 * often["expected_failures"], rel=0.02)
    assert often["expected_cost"] == pytest.approx(100 * often["expected_downtime"])
    client.patch(f"/api/v1/assets/{seldom['asset_id']}", json={"criticality": 10})
    assert tags(client) == tags(client, sort="loss") == ["Seldom", "Often"]
    assert tags(client, sort="failures") == tags(client, sort="asset") == ["Often", "Seldom"]
    assert tags(client, sort="downtime", reverse=True) == ["Seldom", "Often"]


def test_as_of_lists_no_asset_that_only_a_later_record_names(client, database):
    add_type(database, "Seal", [600])
    seal = {"equipment_type": "Seal"}
    create(client, "assets", asset="Installed later", **seal, in_service_at="2024-12-24")
    create(client, "events", asset="Named later", **seal, started_at="2024-12-25")
    create(client, "events", asset="Named before", **seal, started_at="2024-12-01")
    for name, text in {
        "assets": "asset,site\nRegistered,East",
        "events": "asset,started_at\nRegistered,2024-12-26\nImported later,2024-12-27",
    }.items():
        options = {"options": json.dumps(seal | {"kind": name})}
        client.post("/api/v1/imports", files={"file": ("a.csv", text)}, data=options)
    assert len(tags(client)) == 6
    assert set(tags(client, as_of="2024-12-20")) == {"Seal-600", "Named before", "Registered"}
    assert tags(client, to="2024-12-20") == tags(client, as_of="2024-12-20")
    assert tags(client, to="2030-01-01") == tags(client)


def test_the_plant_filter_narrows_the_ranking_and_the_plan(client, database):
    add_type(database, "Seal", [400, 300, 200])
    client.patch("/api/v1/assets/1", json={"parent": "Line 1", "attributes": {"make": "A"}})
    client.patch("/api/v1/assets/2", json={"parent": "Line 1"})
    assert tags(client, under="line 1") == ["Seal-400", "Seal-300"]
    make = {"attributes": '{"make": "A"}'}
    assert tags(client, **make) == ["Seal-400"]
    assert client.get("/api/v1/plan", params=make).json()["spares"][0]["installed"] == 1
    assert "Seal-300" not in client.get("/fleet", params=make).text


def test_a_life_model_that_the_log_belies_gives_way_to_the_simple_rate(client, database):
    add_type(database, "Seal", range(8000, 8010))
    for day in range(1, 7):
        create(client, "events", asset=f"Seal-800{day}", started_at=f"2024-0{day + 2}-15")
    ranked = items(client, "fleet")
    # The life table gives 8 failures a month; the log has 6 in 80,000 hours.
    expected = sum(each["expected_failures"] for each in ranked)
    assert expected == pytest.approx(10 * 720 * 6 / 80_000, rel=0.15)
    assert "uses the simple failure rate" in client.get("/fleet").text
    assert "simple failure rate" in " ".join(client.get("/api/v1/plan").json()["warnings"])


def test_an_asset_whose_repairs_take_long_has_the_larger_loss(client):
    rows = [
        f"P-{asset},Pump,2024-{month:02}-0{asset + 1},{(40 if asset == 3 else 4) + month % 3}"
        for asset in range(6)
        for month in range(1, 13)
    ]
    send(client, "asset,equipment_type,started_at,duration\n" + "\n".join(rows))
    first, *others = client.get("/api/v1/fleet?sort=loss").json()["items"]
    hours = [row["expected_downtime"] / row["expected_failures"] for row in (first, *others)]
    assert first["asset"] == "P-3"
    assert hours == pytest.approx([41, 5, 5, 5, 5, 5], rel=0.05)


def test_an_asset_that_ranks_high_for_its_slow_repairs_says_so(client):
    rng, rows = np.random.default_rng(0), []
    for asset in range(20):
        for day in rng.choice(np.arange(0, 700, 3), 3, replace=False).tolist():
            hours = (12 if asset == 7 else 3) * rng.lognormal(0, 0.2)
            rows.append(f"P{asset},{date(2023, 1, 1) + timedelta(days=day)} 08:00,{hours:.1f}")
    send(client, "asset,started_at,duration\n" + "\n".join(rows))
    first, *others = items(client, "fleet", sort="downtime", horizon_days=365)
    assert first["asset"] == "P7"
    said = re.search(r"repairs take about ([\d.]+) h, where ([\d.]+) h", first["reason"])
    assert [float(each) for each in said.groups()] == pytest.approx([12, 3.5], rel=0.2)
    assert not any("repairs take" in each["reason"] for each in others)
