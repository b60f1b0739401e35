"""From a real failure log to a survival curve, a risk threshold and a replacement verdict."""

import pytest
from playwright.sync_api import expect

from tests.browser_fixtures import charts_drawn
from tests.intake.imports.wizard import import_mta_log


@pytest.mark.always
def test_the_elevator_log_from_upload_to_verdict(page):
    import_mta_log(page)
    page.get_by_role("link", name="Open Elevator").click()
    page.get_by_role("link", name="Life", exact=True).click()
    expect(page.locator(".verdict").first).to_contain_text("10% fail by")
    charts_drawn(page)
    survival = page.locator("figure", has_text="Survival").first
    expect(survival.locator(".legend")).to_contain_text("Kaplan-Meier")
    assert len(survival.locator(".scatterlayer path.js-line").last.get_attribute("d")) > 200

    page.get_by_role("link", name="Assets", exact=True).click()
    page.locator("tbody th a").first.click()
    risk = page.locator("section", has_text="Risk against its threshold").locator("figure").first
    expect(risk.locator(".legend")).to_contain_text("Threshold")
    expect(risk.locator(".shapelayer path").first).to_be_attached()
    assert risk.locator(".scatterlayer .point").count() > 10

    page.get_by_role("link", name="Elevator", exact=True).click()
    page.get_by_role("link", name="Replacement", exact=True).click()
    page.get_by_label("Planned cost").fill("500")
    page.get_by_label("Failure cost").fill("5000")
    with page.expect_navigation():
        page.get_by_role("button", name="Save costs").click()
    # These outages come in bursts, so a planned replacement cannot pay.
    expect(page.locator(".verdict").first).to_contain_text("Run to failure")
