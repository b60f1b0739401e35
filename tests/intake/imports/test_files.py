import csv
import io
import zipfile
from datetime import datetime, timedelta
from pathlib import Path
from random import Random

import pytest
import xlsxwriter

from app.intake.imports import limits
from app.intake.imports.reading.delimited import _split_plainly
from tests.calls import items, refusal
from tests.intake.imports.sending import fates, pick, post, send, workbook

HEADER = "asset,started_at,note\n"


def notes(client):
    return pick(items(client, "events"), "import_line", "note")


@pytest.mark.parametrize(
    ("encoding", "note"),
    [
        *[(name, "Заміна ущільнення") for name in ("utf-16-le", "utf-16-be", "utf-32", "cp1251")],
        *[(name, "Замена подшипника") for name in ("koi8-r", "cp866")],
        *[("cp1252", note) for note in ("Lüfter", "Réparé à 80 °C", "Manutenção", "5 €")],
        ("cp1250", "Wymiana łożyska"),
        ("gbk", "轴承损坏 更换密封件"),
        ("big5", "軸承損壞 更換密封件"),
        ("cp932", "軸受の破損 シール交換"),
        ("cp949", "베어링 손상 씰 교체"),
        ("cp1252", "operator’s and fitter’s notes weren’t kept; they’d say we’ll ask I’m told"),
    ],
)
def test_an_encoding_with_no_declaration(client, encoding, note):
    send(client, f"{HEADER}P-1,2024-01-05,{note}\n".encode(encoding))
    assert notes(client) == [(2, note)]


def test_a_printed_report_is_read_through_its_titles_pages_and_totals(client):
    page = "Plant 1 breakdowns\nPrinted:;2024-02-01\n\nEquipment;Start;Downtime;Cost\n;;min;EUR\n"
    report = send(
        client,
        f"{page}P-1;2024-01-05;90;10\nP-1 Total;;90;10\n;;;\nPage 1 of 2\n"
        f"{page}Total;2024-01-06;30;5\n;Grand total;120;15\n",
    )
    assert fates(report) == {"imported": 2, "skipped": 7}
    assert pick(items(client, "events"), "asset", "duration", "import_line") == [
        ("P-1", 1.5, 6),
        ("Total", 0.5, 15),
    ]


def test_an_sap_list_drawn_with_bars(client):
    rule = "-" * 40
    text = f"{rule}\n|EQUNR |AUSVN     |AUZTV   |\n{rule}\n|000123|15.01.2024|08:30:00|\n{rule}\n"
    assert fates(send(client, text)) == {"imported": 1}
    assert pick(items(client, "events"), "asset", "started_at") == [
        ("000123", "2024-01-15T08:30:00Z")
    ]


def test_stray_quotes_swallow_no_rows_and_line_breaks_keep_line_numbers(client):
    rows = [
        'A,2024-01-01,"12 inch\n',
        "B,2024-01-02,plain\n",
        'C,2024-01-03,pipe 3"\n',
        'D,2024-01-04,"one,\ntwo ""2"""\n',
        'E,2024-01-05,"O" ring\n',
        'F,2024-01-06,"never closed\n',
        "G,2024-01-07,last\n",
    ]
    send(client, HEADER + "".join(rows))
    assert notes(client) == [
        *[(2, '"12 inch'), (3, "plain"), (4, 'pipe 3"'), (5, 'one,\ntwo "2"')],
        *[(7, '"O" ring'), (8, '"never closed'), (9, "last")],
    ]


def test_cells_with_line_breaks_survive_the_joints_between_blocks(client, monkeypatch):
    monkeypatch.setattr("app.intake.imports.reading.delimited._BLOCK_CHARACTERS", 70)
    send(client, HEADER + "".join(f'P-{n},2024-01-05,"a{n}\nb\nc"\n' for n in range(30)))
    assert notes(client) == [(2 + 3 * n, f"a{n}\nb\nc") for n in range(30)]


def test_a_shifted_row_is_rejected_and_a_short_one_doubted(client):
    report = send(client, f"{HEADER}A,2024-01-01,won,t start\nB,2024-01-02\nC,2024-01-03,x,,\n")
    assert fates(report) == {"imported": 2, "rejected": 1}
    assert pick(report["problems"], "line") == [(2,)]
    assert pick(report["doubts"], "line") == [(3,)]


def test_a_table_of_words_under_unknown_headers_starts_at_its_first_row(client):
    report = send(client, "a,b\nx,Pump\ny,Motor\n", columns={"asset": "a", "equipment_type": "b"})
    assert (report["kind"], fates(report)) == ("assets", {"imported": 2})


def test_a_pasted_column_with_no_header_loses_no_row(client):
    send(client, "17,88\n28,92\n33\n")
    assert pick(items(client, "lives"), "time") == [(17.88,), (28.92,), (33,)]


def test_the_sheet_with_a_table_is_preferred_and_another_can_be_chosen(client):
    book = workbook(
        Cover=[["Monthly report"], ["Prepared by maintenance"]],
        Log=[[], [None, "Machine", "Date"], [None, 412, datetime(2024, 2, 1, 8, 30)]],
        Lives=[["Hours"], [1.125], ["2,5"]],
    )
    assert "“Cover”, “Lives”" in send(client, book)["warnings"][0]
    assert pick(items(client, "events"), "asset", "started_at", "import_line") == [
        ("412", "2024-02-01T08:30:00Z", 3)
    ]
    send(client, book, sheet="lives")
    assert pick(items(client, "lives"), "time") == [(1.125,), (2.5,)]
    assert "“Log”" in refusal(post(client, book, sheet="Nope"), 422)


def test_merged_cells_a_two_row_header_and_long_durations(client):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet, hours = book.add_worksheet(), book.add_format({"num_format": "[h]:mm"})
        sheet.merge_range("A1:A2", "Equipment")
        sheet.merge_range("B1:C1", "Start")
        sheet.merge_range("D1:D2", "Downtime")
        sheet.write_row("B2", ["Date", "Time"])
        sheet.merge_range("A3:A4", "P-1")
        for row, day in ((2, "2024-01-05"), (3, "2024-01-09")):
            sheet.write_row(row, 1, [day, "08:30"])
            sheet.write_datetime(row, 3, timedelta(hours=26, minutes=30), hours)
    send(client, file.getvalue())
    assert pick(items(client, "events"), "asset", "started_at", "duration") == [
        ("P-1", "2024-01-05T08:30:00Z", 26.5),
        ("P-1", "2024-01-09T08:30:00Z", 26.5),
    ]


def archive(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as zipped:
        for name, text in members.items():
            zipped.writestr(name, text)
    return file.getvalue()


def one_event_as_ods():
    def text(value):
        paragraph = f"<text:p>{value}</text:p>"
        return f'<table:table-cell office:value-type="string">{paragraph}</table:table-cell>'

    rows = [
        text("Equipment") + text("Start") + text("Cost"),
        text("007")
        + '<table:table-cell office:value-type="date" office:date-value="2024-02-01T08:30:00"/>'
        + '<table:table-cell office:value-type="float" office:value="1.125"/>',
    ]
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    content = f'<table:table table:name="Log">{body}</table:table>'
    members = {"content.xml": content, "META-INF/manifest.xml": "<manifest:manifest/>"}
    return archive(mimetype="application/vnd.oasis.opendocument.spreadsheet", **members)


@pytest.mark.parametrize(
    "content",
    [one_event_as_ods(), Path(__file__).with_name("one_event.xls").read_bytes()],
    ids=["ods", "xls"],
)
def test_other_workbook_formats(client, content):
    send(client, content)
    assert pick(items(client, "events"), "asset", "started_at", "cost") == [
        ("007", "2024-02-01T08:30:00Z", 1.125)
    ]


def test_what_is_no_table_is_refused_by_name(client):
    for content, cause in [
        (b"", "empty"),
        (b",,\n,,\n", "empty"),
        (HEADER, "no rows"),
        (bytes(range(256)) * 8, "not a table"),
        ("<html><table><tr><td>P-1</td></tr></table></html>", "web page"),
        (archive(**{"log.csv": HEADER}), "archive"),
        (workbook(Log=[["asset"], ["P-1"]])[:900], "damaged"),
        (b"\xff\xfea\x00\n\x00b", "not valid"),
        ("x" * 1_000_001, "A line is over"),
    ]:
        assert cause in refusal(post(client, content), 422)
    assert items(client, "imports") == []


def test_two_far_apart_cells_are_refused_and_the_server_lives(client):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "asset")
        sheet.write("XFD100000", "x")
    response = post(client, file.getvalue())
    assert response.status_code in (413, 422)
    assert "CSV" in response.json()["detail"]


def test_the_limits_refuse_before_anything_is_started(client, monkeypatch):
    assert "1,000 columns" in refusal(post(client, "a," * 1001 + "\n" + "1," * 1001), 413)
    monkeypatch.setattr(limits, "MAX_ROWS", 3)
    assert "over 3 rows" in refusal(post(client, "time\n1\n2\n3\n4\n"), 413)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1000)
    assert "unpacks" in refusal(post(client, workbook(Log=[["time"], [1]])), 413)
    monkeypatch.setattr("app.intake.imports.uploads.MAX_FILE_BYTES", 5)
    assert "200 MB" in refusal(post(client, "time\n1\n"), 413)
    assert items(client, "imports") == []


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_plain_lines_are_split_as_the_csv_module_would(separator):
    rng, taken = Random(0), 0
    cells = ["a", "b c", "1.5", "", "é ", "x", "y", "z", " d", 'e"', f"f{separator}"]
    for _ in range(600):
        ends = rng.choice([["\n"], ["\r\n"], ["\r"], ["\n", "\r\n"]])
        rows = [separator.join(rng.choices(cells, k=2)) + rng.choice(ends) for _ in range(3)]
        rows[-1] = rng.choice([rows[-1], rows[-1].rstrip("\r\n")])
        if split := _split_plainly(rows, separator, 2):
            assert list(split) == list(csv.reader(rows, delimiter=separator, skipinitialspace=True))
            taken += 1
    assert taken > 30


def test_a_column_that_only_some_blocks_fill_keeps_its_rows(client, monkeypatch):
    monkeypatch.setattr("app.intake.imports.reading.delimited._BLOCK_CHARACTERS", 100)
    ends = ["never" if n % 7 == 3 else "2024-01-05 12:00" for n in range(120)]
    rows = "".join(f"P-{n},2024-01-05 10:00,{end}\n" for n, end in enumerate(ends))
    send(client, f"asset,started_at,restored_at\n{rows}")
    stored = sorted(items(client, "events", limit=200), key=lambda event: event["id"])
    assert pick(stored, "asset", "duration") == [
        (f"P-{n}", 0 if end == "never" else None) for n, end in enumerate(ends)
    ]
