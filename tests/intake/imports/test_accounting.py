import pytest

from tests.calls import create, items, refusal
from tests.intake.imports.sending import fates, pick, post, send, undo

ORDERS = "work_order,asset,started_at,restored_at,cost\n"
JANUARY = f"{ORDERS}1,A,2024-01-05 08:00,2024-01-05 09:00,10\n2,A,2024-01-30 08:00,,\n"
FEBRUARY = f"{ORDERS}2,A,2024-01-30 08:00,2024-02-02 08:00,20\n3,B,2024-02-10 08:00,,\n"
ROUTES = ("events", "lives", "measurements", "parameters", "assets", "equipment-types")


def everything(client):
    return {route: [item | {"version": None} for item in items(client, route)] for route in ROUTES}


def test_an_overlapping_export_adds_what_is_new_and_closes_what_was_open(client):
    send(client, JANUARY)
    assert fates(send(client, JANUARY)) == {"duplicate": 2}
    second = send(client, FEBRUARY)
    assert fates(second) == {"imported": 1, "updated": 1}
    assert fates(send(client, JANUARY)) == {"duplicate": 2}  # A blank reopens nothing.
    assert pick(items(client, "events"), "work_order", "cost") == [
        ("1", 10),
        ("2", 20),
        ("3", None),
    ]
    [change] = items(client, "changes")
    assert change["after"] == {"restored_at": "2024-02-02T08:00:00Z", "cost": 20}
    assert change["import_id"] == second["id"]


LOG = "asset,started_at,restored_at,cost,note,work_order\n"


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("2024-01-05 08:00,,,,", "2024-01-05 08:00,2024-01-05 09:00,,,", {"updated": 1}),
        ("2024-01-05 08:00,,5,,", "2024-01-05 08:00,,7,,", {"updated": 1}),
        ("2024-01-05,,5,leak,", "2024-01-05,,7,leak,", {"imported": 1}),
        ("2024-01-05,,,leak,", "2024-01-05,,,noise,", {"imported": 1}),
        ("2024-01-05 08:00,,,,W1", "2024-01-05 08:00,,,,W2", {"imported": 1}),
        ("2024-01-05 08:00,,,,W1", "2024-01-05 07:00,,,,w1", {"updated": 1}),
        ("2024-01-05,,,,W1", "2024-02-01,,,,W1\nA,2024-02-02,,,,W1", {"imported": 2}),
    ],
    ids=["closed", "recosted", "same day", "other note", "other order", "moved", "standing order"],
)
def test_when_a_row_is_a_stored_event(client, first, second, expected):
    send(client, f"{LOG}A,{first}\n")
    assert fates(send(client, f"{LOG}A,{second}\n")) == expected


def test_only_a_dated_row_equal_in_every_cell_is_a_duplicate_within_a_file(client):
    dated = "asset,started_at,crew\nA,2024-01-05,x\na ,2024-01-05,x\nA,2024-01-05,y\n"
    assert fates(send(client, dated)) == {"imported": 2, "duplicate": 1}
    assert fates(send(client, dated)) == {"duplicate": 3}
    aged = "asset,age\nB,5\nB,5\n"
    assert fates(send(client, aged)) == {"imported": 2}
    assert fates(send(client, aged)) == {"duplicate": 2}


def test_equal_lives_are_different_units(client):
    assert fates(send(client, "time\n5\n5\n")) == {"imported": 2}
    longer = send(client, "time\n5\n5\n5\n")
    assert fates(longer) == {"imported": 1, "duplicate": 2}
    assert "add_all" in longer["warnings"][-1]
    assert fates(send(client, "time\n5\n", add_all=True)) == {"imported": 1}
    assert fates(send(client, "time\n5\n", equipment_type="Other")) == {"imported": 1}


def test_a_tag_of_another_type_is_not_merged(client):
    send(client, JANUARY, equipment_type="Pump")
    report = send(client, JANUARY, equipment_type="Fan")
    assert fates(report) == {"rejected": 2}
    assert "tag_prefix" in report["problems"][0]["message"]
    send(client, JANUARY, equipment_type="Fan", tag_prefix="F-")
    assert pick(items(client, "assets"), "asset", "equipment_type") == [
        ("A", "Pump"),
        ("F-A", "Fan"),
    ]


def test_a_register_rejects_a_second_description_of_one_asset(client):
    report = send(client, "asset,site\nA,North\na,North\nA,South\n", kind="assets")
    assert fates(report) == {"imported": 1, "duplicate": 1, "rejected": 1}


def test_rejected_rows_come_back_mended(client):
    text = (
        "Machine;Date;Cost;Note\nA;13.01.2024;1,5;fine\nB;31.02.2024;-2,5;=1+1\n"
        "C;14.01.2024;3;won;t\n"
    )
    report = send(client, text, equipment_type="Pump")
    rejected = client.get(f"/api/v1/imports/{report['id']}/rejected").text
    assert "Line 3, Date" in rejected
    assert ";-2,5;'=1+1" in rejected
    assert fates(send(client, rejected)) == {"rejected": 2}
    mended = rejected.replace(";31.02", ";28.02").replace("won;t", "won't")
    assert fates(send(client, mended)) == {"imported": 2}
    assert pick(items(client, "events"), "cost", "note")[1:] == [(-2.5, "=1+1"), (3, "won't")]
    assert len(items(client, "assets", equipment_type="Pump")) == 3


def test_strict_is_all_or_nothing(client, monkeypatch):
    send(client, JANUARY)
    before = everything(client)
    monkeypatch.setattr("app.intake.imports.reading.delimited._BLOCK_CHARACTERS", 90)
    text = FEBRUARY + "4,C,2024-02-11,,\n" * 5 + "5,C,never,,\n"
    assert "line 9" in refusal(post(client, text, strict=True), 422)
    assert everything(client) == before
    failed = items(client, "imports")[0]
    assert (failed["status"], failed["rows_imported"], failed["rows_rejected"]) == ("failed", 0, 1)
    assert fates(send(client, FEBRUARY, strict=True)) == {"imported": 1, "updated": 1}


def test_a_dry_run_reports_what_the_import_would_and_stores_nothing(client):
    send(client, JANUARY)
    before = everything(client)
    dry = send(client, FEBRUARY, equipment_type="Pump", dry_run=True)
    assert everything(client) == before
    assert client.get(f"/api/v1/imports/{dry['id']}").json() == dry
    assert fates(dry) == fates(send(client, FEBRUARY, equipment_type="Pump"))


def test_undo_restores_each_earlier_state(client):
    files = [
        JANUARY,
        "asset,age,parameter,value\nA,0,Gap,1\n",
        "asset,age,parameter,value\nA,0,Gap,2\nA,9,Gap,3\n",
        "asset,equipment_type,site\nA,Pump,North\nC,Fan,\n",
        FEBRUARY,
        "equipment_type,time\nPump,5\n",
    ]
    steps = [(everything(client), send(client, text)) for text in files]
    assert pick(items(client, "measurements"), "equipment_type", "value") == [
        ("Pump", 2),
        ("Pump", 3),
    ]
    for before, report in reversed(steps):
        undo(client, report)
        assert everything(client) == before
    assert client.get(f"/api/v1/imports/{steps[0][1]['id']}").status_code == 404


def test_undoing_an_earlier_import_keeps_what_a_later_one_holds(client):
    first, second = send(client, JANUARY), send(client, FEBRUARY)
    undo(client, first)
    assert pick(items(client, "events"), "work_order", "cost") == [("2", 20), ("3", None)]
    undo(client, second)
    assert not any(everything(client).values())


def test_two_updates_can_be_undone_in_either_order(client):
    reports = [send(client, f"{ORDERS}1,A,2024-01-05,,{cost}\n") for cost in (1, 2, 3)]
    undo(client, reports[1])
    assert items(client, "events")[0]["cost"] == 3
    undo(client, reports[2])
    assert items(client, "events")[0]["cost"] == 1


def test_undo_keeps_what_people_did_since(client):
    first, second = send(client, JANUARY, equipment_type="Pump"), send(client, FEBRUARY)
    closed = items(client, "events", work_order="2")[0]
    client.patch(f"/api/v1/events/{closed['id']}", json={"cost": 99})
    create(client, "events", asset="B", started_at="2024-03-01")
    pump = items(client, "equipment-types", name="Pump")[0]
    client.patch(f"/api/v1/equipment-types/{pump['id']}", json={"planned_cost": 5})
    undo(client, second)
    assert pick(items(client, "events"), "asset", "restored_at", "cost")[1:] == [
        *[("A", None, 99), ("B", None, None)]
    ]
    undo(client, first)
    assert items(client, "equipment-types", name="Pump")[0]["planned_cost"] == 5


@pytest.mark.both_engines
def test_undo_leaves_the_rows_that_a_later_file_repeated(client):
    rows = [f"A,2024-01-{day:02} 08:00,{day}\n" for day in range(1, 6)]
    header = "asset,started_at,cost\n"
    first = send(client, header + "".join(rows[:4]))
    second = send(client, header + "".join(rows[:1:-1]))
    third = send(client, "asset,started_at\nA,2024-01-04 08:00\n")
    undo(client, first)
    assert pick(items(client, "events"), "cost", "import_id", "import_line") == [
        *[(3, second["id"], 4), (4, second["id"], 3), (5, second["id"], 2)]
    ]
    undo(client, second)
    assert pick(items(client, "events"), "cost", "import_id") == [(4, third["id"])]
    undo(client, third)
    assert not any(everything(client).values())


@pytest.mark.parametrize(
    "text", ["time\n5\n5\n", "asset,site\nA,North\n", "asset,age,parameter,value\nA,0,Gap,1\n"]
)
def test_a_file_sent_twice_stays_until_both_are_undone(client, text):
    first, second = send(client, text), send(client, text)
    before = {route: len(records) for route, records in everything(client).items()}
    sites = pick(items(client, "assets"), "site")
    undo(client, first)
    assert {route: len(records) for route, records in everything(client).items()} == before
    assert pick(items(client, "assets"), "site") == sites
    undo(client, second)
    assert not any(everything(client).values())


@pytest.mark.both_engines
def test_undo_leaves_an_update_that_a_later_file_repeated(client):
    reports = [send(client, f"{ORDERS}1,A,2024-01-05,,{cost}\n") for cost in (1, 2, 2)]
    undo(client, reports[1])
    assert items(client, "events")[0]["cost"] == 2
    undo(client, reports[2])
    assert items(client, "events")[0]["cost"] == 1


def test_equal_rows_with_nothing_but_a_day_are_separate_failures(client):
    text = "asset,started_at\nA,2024-01-05\nA,2024-01-05\n"
    assert fates(send(client, text)) == {"imported": 2}
    assert fates(send(client, text)) == {"duplicate": 2}


def test_a_register_says_so_when_it_takes_an_asset_from_another_type(client):
    send(client, "asset,equipment_type,started_at\n5140,Car,2024-01-05\n7,,2024-01-06\n")
    report = send(client, "asset,equipment_type\n7,Main\n5140,Main\n8,Main\n", kind="assets")
    assert pick(report["doubts"], "line") == [(3,)]
    assert "was an asset of the type “Car”" in report["warnings"][-1]
