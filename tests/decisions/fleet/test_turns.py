"""On SQLite, a request and a job that find one type stale take turns at it."""

from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

from app.core.locks import try_lock
from app.decisions.fleet import current, refresh
from app.records.equipment import EquipmentType
from tests.calls import create, items

pytestmark = pytest.mark.engine("sqlite")


@pytest.fixture
def assessed(client, monkeypatch):
    """One stale type. Lists each time that it is assessed."""
    for month in (1, 3, 8):
        create(client, "events", asset="F1", equipment_type="Fan", started_at=f"2024-0{month}-01")
    calls, assess = [], current.assess
    monkeypatch.setattr(current, "assess", lambda *a: calls.append(1) or assess(*a))
    return calls


def test_a_request_takes_what_the_job_is_about_to_store(client, database, assessed, monkeypatch):
    computed, asked = Event(), Event()
    store, take_turn = refresh._store, current.locked_database

    def slow_store(*arguments):
        current._NEWEST.clear()  # As if the job were in a process of its own.
        computed.set()
        asked.wait(60)
        store(*arguments)

    monkeypatch.setattr(refresh, "_store", slow_store)
    with ThreadPoolExecutor(1) as pool:
        job = pool.submit(refresh.refresh_type, database, 1)
        assert computed.wait(60)
        monkeypatch.setattr(current, "locked_database", lambda *a: asked.set() or take_turn(*a))
        assert [item["asset"] for item in items(client, "fleet")] == ["F1"]
        job.result()
    assert assessed == [1]


def test_a_job_that_never_ends_does_not_keep_a_request_waiting(
    client, database, assessed, monkeypatch
):
    monkeypatch.setattr(current, "_WAIT_SECONDS", 0)
    with try_lock(database, current.lock_name(1)):
        assert [item["asset"] for item in items(client, "fleet")] == ["F1"]
    assert assessed == [1]


def test_a_writer_does_not_wait_for_a_job_that_needs_to_write(database, assessed, monkeypatch):
    monkeypatch.delattr(current, "locked_database")
    with database.write() as session:
        assert current.current_assessment(session, session.get(EquipmentType, 1)).events == 3
