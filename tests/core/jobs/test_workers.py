"""Real processes, killed in the middle of a job."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from sqlalchemy import func, select

from app.core.jobs.models import Job
from app.core.jobs.queue import enqueue
from app.core.settings import Settings
from app.records.equipment import EquipmentType
from tests.services import is_running, wait_for, wearline_environment

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")]


@pytest.fixture
def start(database):
    started = []

    def start(*arguments, **settings):
        command = [sys.executable, Path(__file__).with_name("gated_jobs.py"), *arguments]
        settings = {"job_processes": 1} | settings
        environment = wearline_environment(database_url=database.url, **settings)
        started.append(subprocess.Popen(command, stdin=subprocess.PIPE, env=environment))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.communicate()


@pytest.fixture
def gate(database, tmp_path):
    folder = tmp_path / "gate"
    folder.mkdir()
    with database.write() as session:
        enqueue(session, "gated", {"folder": str(folder)})
    return folder


def next_attempt(gate):
    """The ids of the process that has started the job, and of its parent."""
    (marker,) = wait_for(lambda: list(gate.glob("started-*")), what="the job to start")
    marker.unlink()
    return tuple(int(part) for part in marker.name.split("-")[1:])


def finish(database, gate):
    """Lets the job go, and returns what all its attempts wrote."""

    def finished():
        with database.read() as session:
            return session.scalar(select(func.count(Job.id)).filter_by(kind="gated")) == 0

    (gate / "go").touch()
    wait_for(finished, what="the job to finish")
    with database.read() as session:
        return session.scalars(select(EquipmentType.name)).all()


@pytest.mark.engine("sqlite")
def test_the_local_pool_survives_a_killed_child_and_dies_with_its_server(database, gate, start):
    server = start("runner")
    first, _ = next_attempt(gate)
    os.kill(first, signal.SIGKILL)
    second, _ = next_attempt(gate)

    server.kill()
    wait_for(lambda: not is_running(second), what="the child to follow its server")

    server = start("runner")
    third, _ = next_attempt(gate)
    assert finish(database, gate) == [f"Written by {third}"]
    server.communicate()
    assert server.returncode == 0
    assert not is_running(third)


@pytest.mark.engine("sqlite")
def test_a_job_goes_back_to_the_process_that_holds_its_records(database, tmp_path, start):
    def begin(key, name):
        (folder := tmp_path / name).mkdir()
        with database.write() as session:
            enqueue(session, "gated", {"folder": str(folder)}, key=key)
        return folder, next_attempt(folder)[0]

    def end(folder, left):
        def is_over():
            with database.read() as session:
                return session.scalar(select(func.count(Job.id))) == left

        (folder / "go").touch()
        wait_for(is_over, what="the job to finish")

    start("runner", job_processes=2)
    (first, usual), (chore, other) = begin("type 1", "first"), begin("chore", "chore")
    end(first, left=1)
    end(chore, left=0)
    assert begin("type 1", "again")[1] == usual != other


@pytest.mark.engine("postgresql")
def test_a_second_celery_worker_finishes_the_job_of_a_killed_one(database, gate, start, redis):
    start("runner", broker_url=redis.url)
    both = [start("worker", f"--name={name}", broker_url=redis.url) for name in "ab"]
    workers = {worker.pid: worker for worker in both}

    child, parent = next_attempt(gate)
    workers.pop(parent).kill()
    wait_for(lambda: not is_running(child), what="the child to follow its worker")

    child, parent = next_attempt(gate)
    assert finish(database, gate) == [f"Written by {child}"]
    workers[parent].terminate()
    assert workers[parent].wait() == 0


@pytest.mark.engine("sqlite")
def test_a_job_whose_message_is_lost_with_redis_is_sent_again(database, gate, start, redis):
    from app.core.jobs.broker import Broker

    start("runner", broker_url=redis.url)
    broker = Broker(Settings(broker_url=redis.url))
    wait_for(broker.backlog, what="the message")
    redis.crash()
    assert not broker.answers()
    redis.start()
    start("worker", broker_url=redis.url)
    child, _ = next_attempt(gate)
    assert finish(database, gate) == [f"Written by {child}"]
