import math

import numpy as np
import pytest

from app.analyses.risk.trend import trend_warning
from app.records.selection import Selection, select_records
from tests.analyses.risk.fleets import add_failures, change
from tests.calls import analyse, create, refusal
from tests.reference_data import data_columns

JANUARY = {"from": "2024-01-01", "to": "2024-02-01"}


def rows(name):
    columns = data_columns(name)
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


@pytest.fixture
def pumps(client):
    for row in rows("forms/pump_assets.csv"):
        create(client, "assets", **row)
    for row in rows("forms/pump_events.csv"):
        create(client, "events", **row)


def test_the_stored_pump_gives_its_worked_values(client, pumps):
    select = {"asset": "P-1", **JANUARY}
    result = analyse(client, "availability", select=select, continuity_interval=24)
    assert (result["failures"], result["uptime"], result["mttr"]["value"]) == (3, 712, 8)
    assert list(result["mtbf"].values()) == pytest.approx([237.333, 91.83, 870.7], rel=1e-4)
    assert result["availability"]["value"] == pytest.approx(0.967391, abs=1e-6)
    assert result["operational_availability"] == pytest.approx(0.956989, abs=1e-6)
    assert result["continuity"]["value"] == pytest.approx(0.874349, abs=1e-6)
    assert result["at_each_failure"]["mtbf"] == [96, 163, 184]
    assert result["verdict"] == "MTBF is 237 h (91.8 to 871) and availability 96.7%."


def test_a_pump_that_never_failed_has_an_answer_in_every_analysis(client, pumps):
    select = {"asset": "007", **JANUARY}
    mtbf = analyse(client, "availability", select=select)["mtbf"]
    assert mtbf == {"value": None, "lower": pytest.approx(744 / math.log(20)), "upper": None}
    assert analyse(client, "monitor", select=select)["verdict"].startswith("Too few failures")
    assert analyse(client, "trend", select=select)["verdict"].startswith("Too few failures")
    limits = {"acceptable_mtbf": 200, "unacceptable_mtbf": 100}
    assert analyse(client, "extension", select=select, **limits)["decision"] == "extend"


def test_a_type_pools_its_assets_and_is_judged_by_its_requirements(client, pumps):
    needs = {"required_mttr": 2, "required_continuity": 0.95, "continuity_interval": 24}
    change(client, "PATCH", "equipment-types/1", required_mtbf=400, **needs)
    result = analyse(client, "availability", select={"equipment_type": "Pump", **JANUARY})
    mtbf = (712 + 744) / 3
    continuity = mtbf / (mtbf + 8) * math.exp(-24 / mtbf)
    assert result["risk_index"] == pytest.approx(math.exp(-continuity / 0.95))
    least = result["least_mtbf"]
    assert least / (least + 8) * math.exp(-24 / least) == pytest.approx(0.95)
    levels = [(each["indicator"], each["level"]) for each in result["requirements"]]
    assert levels == [("mttr", "act"), ("continuity", "watch"), ("mtbf", "ok")]
    # By the first failure, both pumps had run for four days.
    assert result["at_each_failure"]["mtbf"][0] == pytest.approx(192)


def test_each_year_has_its_own_uptime_and_failures(client, database):
    add_failures(database, "F-1", [1000, 8000, 2000], repair=10)
    years = analyse(client, "availability", select={"asset": "F-1", "to": "2017-01-01"})["years"]
    assert [(y["year"], y["failures"]) for y in years] == [(2015, 1), (2016, 2)]
    assert [y["uptime"] for y in years] == pytest.approx([8760 - 10, 8784 - 20])


def test_repairs_stay_in_hours_when_use_is_in_kilometres(client):
    create(client, "equipment-types", name="Truck", usage_unit="km")
    for day, meter in ((1, 0), (11, 9000), (21, 18000)):
        start = f"2024-03-{day:02}"
        create(
            client,
            "events",
            asset="T-1",
            equipment_type="Truck",
            started_at=start,
            duration=15,
            meter=meter,
        )
    result = analyse(client, "availability", select={"asset": "T-1"})
    assert (result["unit"], result["uptime"]) == ("km", pytest.approx(18000))
    assert result["mttr"]["value"] == result["years"][0]["mttr"]["value"] == pytest.approx(15)
    assert result["at_each_failure"]["mttr"] == pytest.approx([15] * 3)
    assert result["availability"]["value"] == pytest.approx(450 / 495)


def test_a_near_miss_shows_the_digits_that_differ(client):
    result = analyse(client, "availability", data={"intervals": [599.9] * 4}, required_mtbf=600)
    assert result["verdict"].startswith("MTBF is 599.9, below the required 600")


def test_the_failure_that_opens_a_period_does_not_count_against_an_extension(client, pumps):
    limits = {"acceptable_mtbf": 400, "unacceptable_mtbf": 100}
    opened = {"asset": "P-1", "from": "2024-01-05"}
    assert analyse(client, "extension", select=opened, **limits)["failures"] == 2


def test_inline_availability_with_a_repair_of_unknown_length(client):
    data = {"intervals": [96, 230, 226], "repair_times": [10, None, 6], "running_time": 160}
    result = analyse(client, "availability", data=data, continuity_interval=24)
    assert result["continuity"]["value"] == pytest.approx(0.874349, abs=1e-6)


def test_inline_monitors_number_the_alarm_from_the_first_failure(client):
    data = {"intervals": [200] * 20 + [20] * 60}
    known = analyse(client, "monitor", data=data, baseline_mtbf=200)
    assert known["structures"]["cusum"]["alarm_at"] == 29
    assert all(20 < each["alarm_at"] <= 80 for each in known["structures"].values())
    assert (known["change"]["failure"], known["change"]["mtbf_since"]["value"]) == (21, 20)
    trained = analyse(client, "monitor", data=data)
    assert trained["baseline"] == {"mtbf": 200, "shape": 1, "source": "training", "failures": 20}
    assert trained["structures"]["cusum"]["alarm_at"] > 29


def test_a_given_threshold_is_a_budget_for_the_plain_sum(client):
    # Each steady step adds exp(-1) = 0.368, so the 28th passes 10.
    data = {"intervals": [200] * 40}
    result = analyse(client, "monitor", data=data, reference_mtbf=200, threshold=10)
    assert [each["alarm_at"] for each in result["structures"].values()] == [28, 28, 28, None]
    assert "budget" in result["warnings"][0]


def test_a_whole_type_answers_with_its_asset_most_at_risk(client, database):
    add_failures(database, "F-1", [300, 100] * 10)
    add_failures(database, "F-2", [300, 100] * 10 + [15] * 20)
    result = analyse(client, "monitor", select={"equipment_type": "Fan"})
    assert (result["asset"], result["failures"], result["status"]) == ("F-2", 40, "act")


def test_a_forecast_that_misses_a_recent_step_says_so(client):
    steady = np.arange(1, 41) * 100.0
    assert analyse(client, "trend", data={"time": steady.tolist()}, ahead=500)["warnings"] == []
    stepped = [*steady, *(4000 + np.arange(1, 31) * 20.0)]
    [warning] = analyse(client, "trend", data={"time": stepped}, ahead=500)["warnings"]
    assert warning.endswith("too low.")


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("availability", {"continuity_interval": 1e15, "required_continuity": 0.5}),
        ("monitor", {"baseline_mtbf": 1e-12, "reference_mtbf": 1e15, "horizon": 5}),
        ("monitor", {"training": 5, "baseline_shape": 0.3, "horizon": 5}),
        ("extension", {"acceptable_mtbf": 1e15, "unacceptable_mtbf": 1e-12}),
        ("trend", {"ahead": 1e15}),
    ],
)
def test_extreme_input_gets_an_answer_or_a_reason(client, name, options):
    for times in ([], [0], [0] * 30, [1e15] * 30, [1e-12, 1e15] * 9, [1e-300], [5, 0, 0, 7, 7, 9]):
        data = {"time" if name == "trend" else "intervals": times}
        response = client.post(f"/api/v1/analyses/{name}", json={"data": data, **options})
        assert response.status_code in (200, 422), times
        assert response.json()["verdict" if response.is_success else "detail"]


def test_halfbeak_gives_the_same_trend_inline_and_stored(client):
    events = rows("recurrent/halfbeak.csv")[1:]
    data = {
        "unit": [101] * 72,
        "time": [float(row["hours"]) for row in events],
        "failed": [row["event"] == "report" for row in events],
    }
    for time, failed in zip(data["time"], data["failed"], strict=True):
        create(client, "events", asset="101", age=time, kind="failure" if failed else "end")
    for source in ({"data": data}, {"select": {"asset": "101"}}):
        result = analyse(client, "trend", **source, ahead=1)
        assert result["laplace"] == pytest.approx(7.59595, abs=1e-5)
        assert result["shape"]["value"] == pytest.approx(2.76031, abs=1e-5)
        expected = 71 * ((26.5181 / 25.5181) ** 2.76031 - 1)
        assert result["expected_failures"]["value"] == pytest.approx(expected, rel=1e-4)
        assert result["direction"] == "worsening"


def test_next_years_failures_follow_the_assets_pace(client, database):
    add_failures(database, "F-1", [99] * 400)
    result = analyse(client, "trend", select={"asset": "F-1"})
    assert result["direction"] == "none"
    assert result["expected_failures"]["value"] == pytest.approx(87.66, rel=0.02)


def test_shortening_lives_put_a_warning_on_the_life_fit(client, database):
    rng = np.random.default_rng(1)
    add_failures(database, "F-1", rng.weibull(3, 30) * np.linspace(900, 200, 30))
    add_failures(database, "F-2", rng.weibull(3, 30) * 500)
    with database.read() as session:
        worse, steady = (select_records(session, Selection(asset=tag)) for tag in ("F-1", "F-2"))
        assert "getting shorter" in trend_warning(worse)
        assert trend_warning(steady) is None


def test_the_comparison_uses_the_users_own_mtbfs(client):
    result = analyse(client, "monitor-comparison", baseline_mtbf=5000, degraded_mtbf=500, runs=300)
    # Each failure then adds ln 2 - 0.1 on average towards 5.3, from a little above 0.
    assert result["structures"]["cusum"]["delay"]["value"] == pytest.approx(8.3, abs=0.8)
    assert result["verdict"].startswith("CUSUM alarms soonest")
    worse = {"baseline_mtbf": 100, "degraded_mtbf": 200}
    response = client.post("/api/v1/analyses/monitor-comparison", json=worse)
    assert "degraded_mtbf" in refusal(response, 422)


def test_the_asset_page_takes_a_monitors_window_and_threshold(client, database):
    # Each risk is exp(-100/100) = 0.368, so their sum passes 2 at the sixth failure.
    asset = add_failures(database, "F-1", [100] * 12)
    query = "monitor=window&window=3&threshold=2&reference_mtbf=100&baseline_mtbf=100"
    text = client.get(f"/assets/{asset}?{query}").text
    assert 'name="window" type="number" value="3"' in text
    assert 'name="threshold" type="number" value="2"' in text
    assert "Alarm at failure 6" in text


def test_every_page_renders_for_full_and_sparse_records(client, database, pumps):
    asset = add_failures(database, "<b>F-1", [200, 100] * 15 + [5] * 30)
    paths = [f"/assets/{asset}?monitor={name}" for name in ("cusum", "sequential", "window")]
    paths += ["/assets/1", "/assets/2", "/types/1?tab=service", "/types/2?tab=service"]
    paths += [f"/assets/{asset}/extension?acceptable_mtbf=200&unacceptable_mtbf=100"]
    paths += ["/monitors/compare?runs=100", "/alerts", "/alerts/delivery", "/types/2?tab=settings"]
    for path in paths:
        response = client.get(path)
        assert response.status_code == 200, path
        assert "<b>F-1" not in response.text
    assert "Failures are coming faster" in client.get(paths[0]).text
    assert "must be below" in client.get("/monitors/compare?degraded_mtbf=900").text
    assert "must be below" in client.get(paths[7].replace("=200", "=50")).text


@pytest.mark.parametrize(("timed", "warns"), [(2, True), (5, False)])
def test_availability_says_when_few_repairs_have_a_length(client, timed, warns):
    for month in range(1, 11):
        length = {"duration": 4} if month <= timed else {}
        start = f"2024-{month:02}-01T08:00"
        create(client, "events", asset="P", equipment_type="Pump", started_at=start, **length)
    found = analyse(client, "availability", select={"asset": "P"})
    assert (f"known for only {timed} of 10 failures" in " ".join(found["warnings"])) == warns
