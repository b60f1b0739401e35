import json
import os
import subprocess
import sys

import pytest
from sqlalchemy import text
from typer.testing import CliRunner

from app.cli import build_cli
from app.core.jobs.queue import enqueue
from app.intake.imports.service import SWEEP_JOB, import_lock
from app.intake.imports.storing import loading
from tests.calls import items, refusal, run_pending
from tests.intake.imports.sending import fates, post, send, undo

LOG = "asset,started_at\n" + "".join(f"P-{n},2024-01-05\n" for n in range(40))
DIES_BEFORE_PUBLISHING = """
import os
from app.cli import main
from app.intake.imports.run import Run
Run._publish = lambda *_: os._exit(9)
main()
"""


@pytest.fixture
def queued(client, monkeypatch):
    """The address of an import that waits for its job, and will take several batches."""
    monkeypatch.setattr("app.intake.imports.service._SMALL_BYTES", 100)
    monkeypatch.setattr("app.intake.imports.reading.delimited._BLOCK_CHARACTERS", 200)
    response = post(client, LOG)
    assert (response.status_code, response.json()["status"]) == (202, "running")
    return response.headers["location"]


def stored(database, table):
    with database.read() as session:
        return session.scalar(text(f"SELECT count(*) FROM {table}"))


def after_each_commit(monkeypatch, action):
    commit = loading.Loader._commit
    monkeypatch.setattr(loading.Loader, "_commit", lambda *given: (commit(*given), action()))


def test_a_large_file_shows_progress_and_no_row_until_it_is_done(
    client, database, queued, monkeypatch
):
    seen = []

    def look():
        seen.append(client.get(queued).json()["progress"])
        assert stored(database, "events") > 0
        assert items(client, "events") == items(client, "assets") == []

    after_each_commit(monkeypatch, look)
    run_pending(database)
    assert len(seen) > 2
    assert seen == sorted(seen)
    assert fates(client.get(queued).json()) == {"imported": 40}
    assert stored(database, "upload_chunks") == 0


def test_a_job_that_broke_starts_again_and_doubles_nothing(client, database, queued, monkeypatch):
    with monkeypatch.context() as patch:
        after_each_commit(patch, lambda: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            run_pending(database)
    run_pending(database, delayed=True)
    assert fates(client.get(queued).json()) == {"imported": 40}
    assert stored(database, "events") == 40


def test_a_running_import_can_be_cancelled(client, database, queued, monkeypatch):
    after_each_commit(monkeypatch, lambda: client.delete(queued))
    run_pending(database)
    assert [stored(database, name) for name in ("events", "assets", "imports")] == [0, 0, 0]


def test_a_refusal_in_a_job_is_in_the_report(client, database, monkeypatch):
    monkeypatch.setattr("app.intake.imports.service._SMALL_BYTES", 0)
    address = post(client, "asset,started_at\nA,01/02/2024\n").headers["location"]
    run_pending(database)
    report = client.get(address).json()
    assert report["status"] == "failed"
    assert "date_order" in report["detail"]


def test_imports_take_turns(client, database, monkeypatch):
    monkeypatch.setattr("app.intake.imports.service._LOCK_WAIT_SECONDS", 0)
    first = send(client, LOG)
    with import_lock(database):
        waiting = post(client, LOG)
        run_pending(database)
        assert client.get(waiting.headers["location"]).json()["status"] == "running"
        assert "is running" in refusal(client.delete(f"/api/v1/imports/{first['id']}"), 409)
    run_pending(database, delayed=True)
    assert fates(client.get(waiting.headers["location"]).json()) == {"duplicate": 40}


def test_a_large_undo_hides_at_once_and_deletes_later(client, database, monkeypatch):
    monkeypatch.setattr("app.intake.imports.service._SMALL_UNDO_ROWS", 0)
    monkeypatch.setattr("app.intake.imports.storing.removal._ROWS_DELETED_AT_ONCE", 30)
    undo(client, send(client, LOG))
    assert items(client, "events") == []
    run_pending(database)
    assert stored(database, "events") == stored(database, "equipment_types") == 0


@pytest.fixture
def log_file(tmp_path, database, monkeypatch):
    monkeypatch.setenv("WEARLINE_DATABASE_URL", database.url)
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    path = tmp_path / "log.csv"
    path.write_text(LOG + "P-0,never\n")
    return path


def test_a_killed_import_leaves_no_part_of_itself(client, database, log_file):
    command = [sys.executable, "-c", DIES_BEFORE_PUBLISHING, "import", str(log_file)]
    assert subprocess.run(command, env=os.environ, timeout=120, check=False).returncode == 9
    assert (stored(database, "events"), items(client, "events")) == (40, [])
    with database.write() as session:
        enqueue(session, SWEEP_JOB, {})  # As a server does when it starts.
    run_pending(database)
    assert [stored(database, name) for name in ("events", "assets", "equipment_types")] == [0, 0, 0]
    assert items(client, "imports")[0]["status"] == "failed"


def test_the_command_imports_and_says_what_it_rejected(client, log_file):
    result = CliRunner().invoke(build_cli(), ["import", str(log_file), "--equipment-type", "Pump"])
    assert result.exit_code == 3
    assert "Imported 40 of 41 rows, with 1 rejected." in result.stdout
    assert "line 42" in result.stdout
    assert len(items(client, "assets", equipment_type="Pump")) == 40

    options = json.dumps({"values": {"started_at": {"never": "skip"}}})
    again = CliRunner().invoke(
        build_cli(), ["import", str(log_file), "--options", options, "--json"]
    )
    assert again.exit_code == 0
    assert fates(json.loads(again.stdout)) == {"duplicate": 40, "skipped": 1}


def test_the_command_reports_on_a_console_that_lacks_the_files_letters(tmp_path, monkeypatch):
    monkeypatch.setenv("WEARLINE_DATA_DIR", str(tmp_path))
    monkeypatch.delenv("WEARLINE_DATABASE_URL", raising=False)
    path = tmp_path / "log.csv"
    path.write_text("Обладнання,Дата відмови\nН-1,2024-01-05\n", encoding="utf-8")
    runner = CliRunner(charset="cp1252")
    result = runner.invoke(build_cli(), ["import", str(path)])
    assert (result.exit_code, "Imported 1 of 1 row" in result.stdout) == (0, True)
    result = runner.invoke(build_cli(), ["import", str(path), "--json"])
    assert json.loads(result.stdout)["columns"]["asset"] == ["Обладнання"]
