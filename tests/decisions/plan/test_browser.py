from datetime import timedelta

from playwright.sync_api import expect

from app.core.db import Database
from app.core.instants import now
from benchmarks.planning_fleets import Truth
from tests.analyses.planning.fleets import store
from tests.browser_fixtures import charts_drawn
from tests.calls import create, items

HOURS = 17_520
NAME = 'Pump "<img src=x>"'


def test_from_entering_costs_to_marking_a_replacement_done(page, server, settings):
    database = Database(settings.database_url)
    start, no_costs = now() - timedelta(hours=HOURS + 24), {"planned_cost": None}
    store(database, Truth(12, shape=3, scale=4000), HOURS, name=NAME, start=start, **no_costs)
    database.close()

    page.goto("/types/1?tab=replacement")
    expect(page.locator(".verdict")).to_contain_text("wears out")
    page.get_by_label("Planned cost").fill("100")
    page.get_by_role("button", name="Save costs").click()
    expect(page.locator(".verdict")).to_contain_text("cheaper than running to failure")
    assert charts_drawn(page) == 1

    page.get_by_role("link", name="See the dates in the plan").click()
    expect(page.locator(".verdict")).to_contain_text("12 parts are due")
    assert charts_drawn(page) == 2
    overdue = page.get_by_text("Overdue", exact=False).and_(page.locator(".status"))
    before = overdue.count()
    page.get_by_role("button", name="Mark done").first.click()
    expect(overdue).to_have_count(before - 1)
    (event,) = items(server, "events", kind="replacement")
    assert event["component"] == "Seal"
    with page.expect_download() as download:
        page.get_by_role("link", name="Add to a calendar").click()
    assert download.value.path().read_text().count("BEGIN:VEVENT") == 12

    page.goto("/types/1?tab=backtest")
    expect(page.locator(".verdict")).to_contain_text("ranking by past failures")
    assert charts_drawn(page) == 2


def test_a_large_types_backtest_appears_by_itself_when_its_job_is_done(page, server, monkeypatch):
    monkeypatch.setattr("app.analyses.planning.panels._MOST_EVENTS_UNASKED", 11)
    for month in range(1, 13):
        create(server, "events", asset="P", equipment_type="P", started_at=f"2024-{month:02}-01")
    page.goto("/types/1?tab=backtest")
    page.get_by_label("Rounds").fill("3")
    page.get_by_role("button", name="Run the backtest").click()
    expect(page.get_by_role("status")).to_contain_text("The backtest is running")
    expect(page.locator(".verdict")).to_contain_text("The forecast was for")
    assert "rounds=3" in page.url
    assert "run=" not in page.url
    assert charts_drawn(page) == 2
