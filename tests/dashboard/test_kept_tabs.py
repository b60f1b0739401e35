"""A type's tabs are computed once for each state of the records."""

from app.analyses import panels
from tests.calls import create


def add_failures(client, name, months):
    for month in months:
        create(client, "events", asset=name, equipment_type=name, started_at=f"2024-{month:02}-01")


def test_a_tab_is_kept_until_any_type_changes(client, monkeypatch):
    add_failures(client, "Pump", (1, 3, 4, 8))
    render, calls = panels._in_order, []
    monkeypatch.setattr(panels, "_in_order", lambda *given: calls.append(1) or render(*given))
    first = client.get("/types/1?tab=life").text
    assert (client.get("/types/1?tab=life").text, len(calls)) == (first, 1)
    assert client.get("/types/1?tab=life&confidence=0.8").text != first
    add_failures(client, "Gearbox", (1,))
    assert "Gearbox" not in first
    assert "Gearbox" in client.get("/types/1?tab=life").text  # It can now be compared with.
