"""A large type's backtest runs as a job, and its tab never waits for it."""

import pytest
from sqlalchemy import func, select

from app.analyses.planning import jobs
from app.analyses.planning.models import BacktestRun
from tests.calls import create, run_pending

TAB = "/types/1?tab=backtest"
RUNNING, OUTDATED = 'id="recomputing"', "The records have changed since."


def fail(client, month, day=1):
    create(client, "events", asset="P", equipment_type="P", started_at=f"2024-{month:02}-{day:02}")


def verdict(client, **options):
    request = {"select": {"equipment_type": "P"}, **options}
    return client.post("/api/v1/analyses/backtest", json=request).json()["verdict"]


@pytest.fixture(autouse=True)
def large_type(client, monkeypatch):
    for month in range(1, 13):
        fail(client, month)
    monkeypatch.setattr("app.analyses.planning.panels._MOST_EVENTS_UNASKED", 11)


def test_it_runs_only_when_asked_and_gives_the_answer_of_the_api(client, database):
    assert "This type has 12 events" in client.get(TAB).text
    run_pending(database)
    assert verdict(client) not in client.get(TAB).text
    assert RUNNING in client.get(f"{TAB}&run=1").text
    assert RUNNING in client.get(TAB).text
    run_pending(database)
    for address in (TAB, f"{TAB}&run=1"):
        page = client.get(address).text
        assert verdict(client) in page
        assert RUNNING not in page


def test_an_outdated_result_says_so_and_stays_until_the_next(client, database):
    client.get(f"{TAB}&run=1")
    run_pending(database)
    before = verdict(client)
    assert before in client.get("/reports/types/1").text
    fail(client, 11, 15)
    assert verdict(client) != before
    assert before not in client.get("/reports/types/1").text
    for address in (TAB, f"{TAB}&run=1", TAB):
        page = client.get(address).text
        assert before in page
        assert OUTDATED in page
    run_pending(database)
    page = client.get(TAB).text
    assert verdict(client) in page
    assert OUTDATED not in page


def test_each_request_has_its_own_answer_or_refusal(client, database):
    for options in ("rounds=2", "rounds=4", "rounds=36"):
        client.get(f"{TAB}&{options}&run=1")
    run_pending(database)
    assert verdict(client, rounds=2) != verdict(client, rounds=4)
    for rounds in (2, 4):
        assert verdict(client, rounds=rounds) in client.get(f"{TAB}&rounds={rounds}").text
    assert "would not fit inside the records" in client.get(f"{TAB}&rounds=36").text


def test_only_the_newest_requests_are_kept(client, database):
    for days in range(1, jobs.KEPT_FOR_A_TYPE + 3):
        client.get(f"{TAB}&horizon_days={days}&run=1")
    with database.read() as session:
        kept = session.scalar(select(func.count()).select_from(BacktestRun))
    assert kept == jobs.KEPT_FOR_A_TYPE
    assert RUNNING not in client.get(f"{TAB}&horizon_days=1").text
    assert RUNNING in client.get(f"{TAB}&horizon_days=3").text


def test_a_job_that_fails_says_so_and_can_be_asked_for_again(client, database, monkeypatch):
    client.get(f"{TAB}&run=1")
    with monkeypatch.context() as broken:
        broken.setattr("app.core.jobs.execution.MAX_FAILURES", 1)
        broken.setattr(jobs, "backtest", lambda *_: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            run_pending(database)
    page = client.get(TAB).text
    assert "could not be finished" in page
    assert RUNNING not in page
    client.get(f"{TAB}&run=1")
    run_pending(database)
    assert verdict(client) in client.get(TAB).text
