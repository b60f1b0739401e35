"""Events patched after an edit are those that a whole reading gives."""

import numpy as np
import pytest

from app.records import event_rows
from app.records.equipment_service import type_named
from app.records.event_rows import read_event_rows
from app.records.provenance import Import
from tests.calls import create
from tests.intake.imports.sending import send, undo

LOG = "asset,equipment_type,component,started_at,cost\n" + "".join(
    f"{tag},{name},{part},2024-0{month}-01 10:00,{month}\n"
    for tag, name in (("P1", "Pump"), ("P2", "Pump"), ("P3", "Pump"), ("F1", "Fan"))
    for month, part in enumerate(("Seal", "Bearing", f"Part of {tag}"), 1)
)


def read(database, known=None, name="Pump"):
    with database.read() as session:
        return read_event_rows(session, type_named(session, name), known)


def events(rows):
    found = {name: np.nan_to_num(values, nan=-1).tolist() for name, values in rows.columns.items()}
    for name in ("component", "failure_mode"):
        found[name] = [rows.texts[int(place)] for place in found[name]]
    spellings = set(rows.spellings("component"))
    return sorted(zip(*found.values(), strict=True)), spellings


def first(client, kind, tag):
    return f"/api/v1/{kind}/{client.get(f'/api/v1/{kind}?asset={tag}').json()['items'][0]['id']}"


WRITES = {
    "new event": lambda c: create(
        c, "events", asset="P2", component="Key", started_at="2024-05-01"
    ),
    "new asset": lambda c: create(
        c, "events", asset="P9", equipment_type="Pump", started_at="2024-05-01"
    ),
    "correction": lambda c: c.patch(first(c, "events", "P1"), json={"cost": 99}),
    "event moved within": lambda c: c.patch(first(c, "events", "P1"), json={"asset": "P3"}),
    "event moved out": lambda c: c.patch(first(c, "events", "P1"), json={"asset": "F1"}),
    "event moved in": lambda c: c.patch(first(c, "events", "F1"), json={"asset": "P1"}),
    "deletion": lambda c: c.delete(first(c, "events", "P2")),
    "asset deleted": lambda c: c.delete(first(c, "assets", "P2") + "?cascade=true"),
    "asset moved in": lambda c: c.patch(first(c, "assets", "F1"), json={"equipment_type": "Pump"}),
    "asset moved out": lambda c: c.patch(first(c, "assets", "P3"), json={"equipment_type": "Fan"}),
    "import": lambda c: send(c, "asset,started_at\nP1,2024-07-01 08:00\n"),
}


@pytest.mark.parametrize("write", WRITES)
def test_after_any_write(client, database, write):
    send(client, LOG)
    before = read(database)
    WRITES[write](client)
    whole = read(database)
    assert events(whole) != events(before)
    assert events(read(database, before)) == events(whole)


def test_an_undo_between_edits_is_seen(client, database):
    send(client, LOG)
    later = send(client, "asset,started_at\nP1,2024-07-01 08:00\n")
    WRITES["new event"](client)
    known = read(database)
    undo(client, later)
    WRITES["deletion"](client)
    assert len(events(known)[0]) == 11
    assert len(events(read(database, known))[0]) == 9


def test_a_reader_of_an_older_snapshot_does_not_see_a_later_edit(client, database):
    send(client, LOG)
    with database.read() as session:
        pump = type_named(session, "Pump")
        WRITES["new event"](client)
        assert len(events(read_event_rows(session, pump, read(database)))[0]) == 9


def test_only_the_edited_asset_is_read_again(client, database, monkeypatch):
    send(client, LOG)
    known, fetch, fetched = read(database), event_rows._fetch, []

    def counted(*arguments):
        columns = fetch(*arguments)
        fetched.append(len(columns["id"]))
        return columns

    monkeypatch.setattr(event_rows, "_fetch", counted)
    WRITES["new event"](client)
    assert len(events(read(database, known))[0]) == 10
    assert fetched == [4]


@pytest.mark.parametrize("share", [0, 1], ids=["whole table", "by index"])
def test_events_come_by_asset_and_date_however_they_are_read(client, database, monkeypatch, share):
    monkeypatch.setattr(event_rows, "_SCANNED_SHARE", share)
    monkeypatch.setattr(event_rows, "_ROWS_AT_ONCE", 2)
    rows = "P1,Pump,2024-03-01,3\nP2,Pump,2024-02-01,4\nF1,Fan,2024-01-01,9\nP1,Pump,2024-01-01,\n"
    send(client, f"asset,equipment_type,started_at,cost\n{rows}P1,Pump,2024-02-01,2\n")
    columns = read(database).columns
    np.testing.assert_equal(columns["cost"], [np.nan, 2, 3, 4])
    assert np.isnan(columns["meter"]).tolist() == [True] * 4


@pytest.mark.parametrize("status", ["done", "running"])
@pytest.mark.parametrize("tags", ["P1 P2 F1", "P1 F1 P2"])
def test_a_scan_leaves_out_other_types_and_unfinished_imports(client, database, tags, status):
    rows = (f"{tag},{'Pump' if tag[0] == 'P' else 'Fan'},2024-01-01,1" for tag in tags.split())
    send(client, "\n".join(["asset,equipment_type,started_at,cost", *rows]))
    later = send(client, "asset,started_at,meter\nP2,2024-07-01,500\n")
    with database.write() as session:
        session.get(Import, later["id"]).status = status
    columns, more = read(database).columns, [np.nan] * (status == "done")
    np.testing.assert_equal(columns["cost"], [1, 1, *more])
    np.testing.assert_equal(columns["meter"], [np.nan, np.nan] + [500] * len(more))
