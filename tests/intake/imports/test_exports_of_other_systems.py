"""Made-up exports in the layouts of SAP, Maximo, logbooks and utilities, sent with no options."""

import pytest

from tests.calls import items, refusal
from tests.intake.imports.sending import fates, pick, post, send, undo

DAYS = (13, 15, 17, 19, 21, 23)


def table(header, row):
    """Six rows. In `row`, d is the day, u the unit (1 or 2) and n the row's number."""
    rows = [row.format(d=d, e=d + 1, n=n, u=n % 2 + 1) for n, d in enumerate(DAYS)]
    return "\n".join([header, *rows]) + "\n"


OUTAGES = {
    "IW28 English": (
        "Notification;Notif.date;Notif. Time;Required Start;Required End;Functional Loc.;Equipment;"
        "Description;Malfunct. start;Start of Malfunctn (Time);Malfunct.end;Malfunction End (Time);"
        "Completion date;Completion time",
        "10{n};{e}.01.2024;07:00:00;02.02.2024;09.02.2024;K1-A;P-{u};Leak {n};{d}.01.2024;08:00:00;"
        "{d}.01.2024;10:00:00;28.03.2024;16:00:00",
    ),
    "IW28 German": (
        "Meldung;Meldungsdatum;Gew.Beginn;Gewünschtes Ende;Equipment;Beschreibung;Störungsbeginn;"
        "Störungsende;Störungsbeginn (Uhrzeit);Störungsende (Uhrzeit);Abschlußdatum;Ausfall",
        "10{n};{e}.01.2024;02.02.2024;09.02.2024;P-{u};Leck {n};{d}.01.2024;{d}.01.2024;08:00:00;"
        "10:00:00;28.03.2024;X",
    ),
    "IW28 Portuguese": (
        "Nota;Data da nota;Início desejado;Conclusão desejada;Equipamento;Início avaria;"
        "Hora início avaria;Fim da avaria;Hora fim avaria;Data encerramento",
        "10{n};{e}.01.2024;02.02.2024;09.02.2024;P-{u};{d}.01.2024;08:00:00;{d}.01.2024;10:00:00;"
        "28.03.2024",
    ),
    "IW28 French": (
        "Avis;Début souhaité;Heure début souhaitée;Fin souhaitée;Poste technique;Début de panne;"
        "Heure début panne;Fin de panne;Heure de fin de panne;Date de clôture",
        "10{n};02.02.2024;06:00:00;09.02.2024;P-{u};{d}.01.2024;08:00:00;{d}.01.2024;10:00:00;"
        "28.03.2024",
    ),
    "IW39 English": (
        "Order;Bas. start date;Basic fin. date;Equipment;Actual start;Actual start time;"
        "Actual finish;Actual finish time;Created on",
        "40{n};02.02.2024;09.02.2024;P-{u};{d}.01.2024;08:00:00;{d}.01.2024;10:00:00;12.01.2024",
    ),
    "IW38 German": (
        "Auftrag;Eckstarttermin;Eckendtermin;Techn. Platz;Iststart;Iststart Uhrzeit;Istende;"
        "Istende Uhrzeit",
        "40{n};02.02.2024;09.02.2024;P-{u};{d}.01.2024;08:00:00;{d}.01.2024;10:00:00",
    ),
    "IW39 Spanish": (
        "Orden;Fecha inicio extrema;Fecha fin extrema;Equipo;Fecha inicio real;Hora inicio real;"
        "Fecha fin real;Hora fin real;Fecha de cierre",
        "40{n};02.02.2024;09.02.2024;P-{u};{d}.01.2024;08:00:00;{d}.01.2024;10:00:00;28.03.2024",
    ),
    "Maximo": (
        "Work Order,Asset,Work Type,Target Start,Scheduled Start,Target Finish,Actual Start Date,"
        "Actual Finish Date,Status Date,Status",
        "W{n},P-{u},CM,2024-01-02,2024-01-03,2024-01-04,2024-01-{d} 08:00,2024-01-{d} 10:00,"
        "2024-03-01 09:00,CLOSE",
    ),
    "a close date beside the downtime": (
        "WO,Asset,Reported,Date Closed,Downtime (h)",
        "W{n},P-{u},2024-01-{d} 08:00,2024-05-{d} 15:00,2",
    ),
    "an order's finish beside the downtime": (
        "WO,Asset,Reported,Actual Finish,Downtime Hours",
        "W{n},P-{u},2024-01-{d} 08:00,2024-02-{d} 15:00,2",
    ),
    "a close date before the real end": (
        "Ticket,Asset,Opened,Completed,Power restored at",
        "T{n},P-{u},2024-01-{d} 08:00,2024-03-01 12:00,2024-01-{d} 10:00",
    ),
    "an end that comes before the start": (
        "Asset,Failure date,End,Returned on",
        "P-{u},2024-01-{d} 08:00,2023-12-31 00:00,2024-01-{d} 10:00",
    ),
    "a utility's report": (
        "Feeder,Date Event Began,Time Event Began,Date of Restoration,Time of Restoration,"
        "Customers,Loss (MW)",
        "P-{u},01/{d}/2024,8:00 AM,01/{d}/2024,10:00 AM,1{n}00,4.{n}",
    ),
    "a row of units": (
        "Unit,Failure date,Outage,Load\n,dd.mm.yyyy hh:mm,min,MW",
        "P-{u},{d}.01.2024 08:00,120,4{n}",
    ),
    "a logbook": (
        "Data;Turno;Máquina;Tipo de parada;Hora início;Hora fim;Motivo",
        "{d}/01/2024;1;P-{u};Corretiva - elétrica;08:00;10:00;sensor",
    ),
    "minutes in Chinese": ("Machine,Start,Downtime (分钟)", "P-{u},2024-01-{d} 08:00,120"),
}


def test_the_outage_is_found_among_the_paperwork(client):
    expected = [
        (f"P-{n % 2 + 1}", "failure", f"2024-01-{d}T08:00:00Z", f"2024-01-{d}T10:00:00Z")
        for n, d in enumerate(DAYS)
    ]
    found = {}
    for name, layout in OUTAGES.items():
        report = send(client, table(*layout))
        found[name] = pick(items(client, "events"), "asset", "kind", "started_at", "restored_at")
        undo(client, report)
    assert found == dict.fromkeys(OUTAGES, expected)


def test_a_date_does_not_take_the_time_of_another(client):
    text = table("Asset,Failure date,Date entered,Time", "P-{u},2024-01-{d},2024-01-{e},16:30")
    assert send(client, text)["columns"]["started_at"] == ["Failure date"]


KINDS = [
    ("Asset,Design life (years),Replacement cost", "P-{n},2{u},12{d}", "assets"),
    ("Equipment;Make;Start-up date;Created on", "{d};Acme;{d}.01.2010;{d}.03.2015", "assets"),
    ("disk_id,model,failure_time,rack_id", "1{n},M{u},2024-01-{d},{n}", "events"),
    ("Tag,Make,Model,Running hours,Status", "P-{n},Acme,X{u},1{d}0,Operating", "assets"),
    ("Asset,Description,Expected life,Purchase date", "P-{n},Fan {n},20,2011-01-{d}", "assets"),
    ("Equipment,Manufacturer,Model,Last inspection", "P-{n},Acme,X{u},2024-01-{d}", "assets"),
    ("Pipe,Material,Diameter (mm),Year installed", "P-{n},CI,1{u}0,18{d}", "assets"),
    ("Equipo;Denominación;Fabricante;Potencia (kW)", "P-{n};Bomba {n};Acme;{d}", "assets"),
    ("Pipe,Break date,Diameter (mm)", "P-{n},2024-01-{d},1{u}0", "events"),
    ("Date,Host,Rack,Bay", "2024-01-{d},h{u},{n},{d}", "events"),
    ("Serial,Model,Failure time,Power on hours", "Z{n},M{u},2024-01-{d},9{d}0", "events"),
    ("Serial,Make,Model,Hours to failure", "Z{n},Acme,X{u},9{d}", "lives"),
    ("Serial,Make,Model,Hours,Status", "Z{n},Acme,X{u},9{d},Failed", "lives"),
    ("Pump,Date,Temperature", "P-{u},2024-01-{d},6{n}", "measurements"),
]


def test_the_kind_is_told_by_evidence(client):
    for header, row, kind in KINDS:
        report = send(client, table(header, row), dry_run=True)
        assert (report["kind"], fates(report)) == (kind, {"imported": 6}), header


QUESTIONS = [
    ("Equipment,Task,Interval (days)", "P-{u},Check belts,{d}", "schedule"),
    ("PM,Asset,Frequency,Next due", "M{n},P-{n},30,2024-02-{d}", "schedule"),
    ("Tag,Make,Model,Life (years)", "P-{n},Acme,X{u},{d}", "planned life"),
    ("Date,Host,Capacity (TB)", "2024-01-{d},h{u},{d}", "`kind`"),
    ("Equipment;Maintenance Plan;Planned date;Call date", "P-{u};3;{d}.01.2024;", "planned"),
    ("Equipment;Wartungsplan;Plandatum", "P-{u};30{u};{d}.01.2024", "planned"),
    ("Équipement;Date planifiée;Ordre", "P-{u};{d}.01.2024;4{n}", "planned"),
    ("PM,Asset,Frequency,Start date", "M{n},P-{u},30,2024-01-{d}", "schedule"),
    ("Asset,Date,Task", "P-{u},2024-01-{d},Grease the chain monthly", "planned work"),
    ("Asset,Inspection date,Result", "P-{u},2024-01-{d},Pass", "planned work"),
    ("Asset,Part,Date replaced", "P-{u},Seal,2024-01-{d}", "replacement"),
    ("Server,Date,Sled,Lun", "{u},2024-01-{d},{n},{d}", "`kind`"),
    ("Asset,Date,Checked by,Shell", "P-{u},2024-01-{d},A,4.{n}", "`kind`"),
    ("Article,Price", "bolt {n},{d}.5", "`kind`"),
    ("year", "19{d}.5", "`kind`"),
    ("Asset,Start,Downtime (shifts)", "P-{u},2024-01-{d},{n}", "`duration_unit`"),
]


def test_weak_evidence_is_asked_about(client):
    for header, row, asked in QUESTIONS:
        assert asked in refusal(post(client, table(header, row)), 422), header
    assert items(client, "assets") == items(client, "lives") == []


WORDS = {
    "failure": (
        *("Não Programada", "no programado", "Non planifié", "nicht geplant", "Un-planned"),
        *("Not scheduled", "Внеплановый", "außerplanmäßig", "corrective, urgent", "Repair (night)"),
        *("PM01 - Corrective maintenance", "Emergency replacement", "Mantenimiento no planificado"),
    ),
    "planned": ("Preventive, 500 h", "Monthly inspection", "Parada programada", "PM - annual"),
    "replacement": ("Preventive replacement, seal",),
    None: (
        *("PM 01", "PM-02", "Planned corrective", "Failure finding", "No fault found"),
        *("Unplanned inspection", "Emergency lighting", "Breakdown, false alarm", "Not a failure"),
    ),
}


def test_negated_and_qualified_words(client):
    words = [(word, kind) for kind, some in WORDS.items() for word in some]
    rows = [f'A,2024-01-01,"{word}","{word}"\n' for word, _ in words]
    send(client, "asset,started_at,kind,note\n" + "".join(rows))
    assert pick(items(client, "events"), "note", "kind") == [pair for pair in words if pair[1]]


def test_causes_that_name_a_fault_are_no_work_types(client):
    causes = ("Electrical fault", "Mechanical failure", "Dirty sensor")
    rows = [f"A,2024-01-0{day},{cause}\n" for day, cause in enumerate(causes, 1)]
    send(client, "Machine,Date,Cause\n" + "".join(rows))
    assert pick(items(client, "events"), "failure_mode") == [(cause,) for cause in causes]


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Life (kilohours)", "kilohours"),
        ("Time (1000 h)", "kilohours"),
        ("Thousands of miles", "kilomiles"),
        ("Life (million revolutions)", "million revolutions"),
    ],
)
def test_multiples_of_a_unit(client, header, unit):
    send(client, f"{header},Status\n5,Failed\n7,Did not fail\n")
    assert pick(items(client, "equipment-types"), "usage_unit") == [(unit,)]
    assert pick(items(client, "lives"), "time", "failed") == [(5, True), (7, False)]


def test_lives_with_no_mode_and_no_status_are_asked_about(client):
    text = "Hours,Cause\n5,Wear\n7,\n"
    assert "whether those units failed" in refusal(post(client, text), 422)
    send(client, text, defaults={"failure_mode": "Suspended"})
    assert pick(items(client, "lives"), "failed", "failure_mode") == [(True, "Wear"), (False, None)]


def test_rows_that_say_they_are_no_failures_are_never_stored_as_such(client):
    days = "".join(f"2024-01-{day},Z1,{int(day == 29)},7\n" for day in range(13, 30))
    daily = send(client, f"date,serial_number,failure,smart_5_raw\n{days}")
    assert fates(daily) == {"imported": 1, "rejected": 16}
    assert daily["advice"].startswith("Say what the words in “failure” mean")
    lives = send(client, "Hours,Type\n5,Wear\n7,Suspended\n", values={"failed": {"Wear": True}})
    assert lives["columns"] == send(client, "Hours,Type\n9,Suspended\n", columns={})["columns"]
    assert pick(items(client, "lives"), "time", "failed") == [(5, True), (7, False), (9, False)]


def tagged(*tags):
    rows = (f"{tag},2024-01-01 00:{minute:02}\n" for minute, tag in enumerate(tags))
    return "Unit,Failure date\n" + "".join(rows)


def test_placeholders_are_told_from_real_tags(client):
    assert fates(send(client, tagged(0, 1, 2, 3, 0), dry_run=True)) == {"imported": 5}
    assert "real asset" in refusal(post(client, tagged(1, 2, 3, *[0] * 9)), 422)
    report = send(client, tagged("P-1", "Other", "N/A", "varios", 0, "P-2"))
    assert fates(report) == {"imported": 2, "rejected": 4}
    send(client, "asset,site\nOther,North\n")
    assert fates(send(client, tagged("P-1", "Other"))) == {"imported": 1, "duplicate": 1}


def test_a_fault_in_an_optional_cell_costs_the_cell(client):
    text = (
        "asset,started_at,restored_at,cost,meter,component\n"
        "A,2024-01-01 08:00,soon,5,1,Seal\n"
        "A,2024-01-02 08:00,2024-01-02 07:00,n.k.,-4,#REF!\n"
        f"A,2024-01-03 08:00,2024-01-03 09:00,7,3,{'x' * 300}\n"
    )
    assert "strict" in refusal(post(client, text, strict=True), 422)
    report = send(client, text)
    assert fates(report) == {"imported": 3}
    assert sorted(pick(report["doubts"], "line", "column")) == [
        *[(2, "restored_at"), (3, "component"), (3, "cost"), (3, "meter"), (3, "restored_at")],
        (4, "component"),
    ]
    assert pick(
        items(client, "events"), "restored_at", "duration", "cost", "meter", "component"
    ) == [
        (None, 0, 5, 1, "Seal"),
        (None, 0, None, None, None),
        ("2024-01-03T09:00:00Z", None, 7, 3, "x" * 199 + "…"),
    ]


def test_only_a_closed_order_with_no_end_is_stored_as_over(client):
    rows = (
        "1,A,2024-01-01 08:00,,COMP",
        "2,A,2024-01-02 08:00,,INPRG",
        "3,A,2024-01-03 08:00,,NOCO ORAS",
    )
    send(client, "\n".join(["WONUM,ASSETNUM,ACTSTART,ACTFINISH,STATUS", *rows]))
    assert pick(items(client, "events"), "duration") == [(0,), (None,), (0,)]


def test_a_close_date_that_is_the_only_end_is_flagged(client):
    report = send(client, table("Asset,Opened,Close date", "P-{u},2024-01-{d},2024-03-{d}"))
    assert (report["columns"]["restored_at"], report["ends_are_close_dates"]) == (
        ["Close date"],
        True,
    )


def test_rows_and_headers_that_only_look_like_units(client):
    assert fates(send(client, "asset,site\nA,N\nV,W\n")) == {"imported": 2}
    titled = send(client, "Test,of,pumps\nUnit,Hours,Status\nA,5,Failed\nB,7,Failed\n")
    assert titled["columns"] == {"time": ["Hours"], "failed": ["Status"]}


@pytest.mark.parametrize(
    ("columns", "warns"),
    [
        ("Target Start,Duration", True),
        ("Target Start,Downtime", False),
        ("Status Date,Duration", False),
    ],
)
def test_a_duration_among_target_dates_may_be_an_estimate(client, columns, warns):
    header = f"Work Order,Asset,Work Type,Reported Date,{columns}"
    report = send(client, table(header, "W{n},P-{u},CM,2024-01-{d} 08:00,2024-02-{e},4"))
    assert pick(items(client, "events"), "duration") == [(4,)] * 6
    assert any("planner's estimate" in each for each in report["warnings"]) == warns
