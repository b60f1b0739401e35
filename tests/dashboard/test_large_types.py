"""A large type is worked on in threads, which must change no answer."""

import pytest

from app.core import threads
from app.records.equipment_service import mark_changed
from benchmarks.planning_fleets import Truth
from tests.analyses.planning.fleets import store

ADDRESSES = (
    "/api/v1/fleet",
    "/api/v1/plan",
    *(f"/types/1?tab={tab}" for tab in ("life", "service", "replacement")),
)


@pytest.fixture
def pools(monkeypatch):
    started, start = [], threads.ThreadPoolExecutor
    monkeypatch.setattr("os.cpu_count", lambda: 2)
    monkeypatch.setattr(threads, "ThreadPoolExecutor", lambda n: started.append(n) or start(n))
    return started


def test_threads_change_no_answer(client, database, monkeypatch, pools):
    store(database, Truth(30, components=2), 6000)
    alone = [client.get(address).raise_for_status().text for address in ADDRESSES]
    assert not pools
    monkeypatch.setattr(threads, "_FEWEST_ASSETS", 30)
    with database.write() as session:
        mark_changed(session, [1])
    assert [client.get(address).text for address in ADDRESSES] == alone
    assert len(pools) == len(ADDRESSES)


def test_a_fault_in_a_thread_leaves_the_fleet_standing(client, database, monkeypatch, pools):
    store(database, Truth(30), 6000)
    monkeypatch.setattr(threads, "_FEWEST_ASSETS", 30)
    monkeypatch.setattr("app.analyses.planning.forecasts.advice_for", lambda *_: 1 / 0)
    rows = client.get("/api/v1/fleet").json()["items"]
    assert pools
    assert {row["status"] for row in rows} == {"unknown"}
