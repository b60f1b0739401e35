"""Workers on other machines: Celery over Redis.

A message holds only a job's id. The job itself stays in the database, so a message that is
lost is sent again, and one that arrives twice does nothing.

Celery and Redis are optional dependencies, so they are imported only when used.
"""

import os
import sys
import threading
import time
from typing import Any
from urllib.parse import parse_qsl, urlencode

from app.core.jobs.kinds import JobKinds
from app.core.jobs.models import Job
from app.core.jobs.process import work
from app.core.logs import configure_logging
from app.core.memory import prepare_heap
from app.core.settings import Settings

QUEUE = "wearline"
TASK = "wearline.run_job"
RESEND_SECONDS = 3
TIMEOUT_SECONDS = 2


def _checked_url(settings: Settings) -> str:
    """Celery checks no certificate unless it is told to. The URL's own options come first."""
    url = settings.broker_url or ""
    if not url.startswith("rediss://"):
        return url
    address, _, query = url.partition("?")
    options = {"ssl_cert_reqs": "required", **dict(parse_qsl(query))}
    if options["ssl_cert_reqs"] not in ("none", "CERT_NONE"):
        options.setdefault("ssl_check_hostname", "true")
    if settings.ca_file:
        options.setdefault("ssl_ca_certs", str(settings.ca_file))
    return f"{address}?{urlencode(options)}"


def _celery(settings: Settings) -> Any:
    from celery import Celery

    url = _checked_url(settings)
    celery = Celery("wearline", broker=url, set_as_current=False)
    celery.conf.update(
        broker_read_url=url,  # or another program's CELERY_BROKER_URL would win
        broker_write_url=url,
        task_default_queue=QUEUE,
        task_ignore_result=True,
        task_acks_late=True,  # with the next line: a busy worker takes nothing from an idle one
        worker_prefetch_multiplier=1,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        worker_cancel_long_running_tasks_on_connection_loss=False,
    )
    return celery


class Broker:
    """The sending side."""

    def __init__(self, settings: Settings) -> None:
        self._celery = _celery(settings)
        self._celery.conf.broker_transport_options = {
            "socket_timeout": TIMEOUT_SECONDS,
            "socket_connect_timeout": TIMEOUT_SECONDS,
            "max_retries": 0,
        }
        self._sent: dict[int, float] = {}

    def backlog(self) -> int:
        """Messages that no worker has taken. Raises if the broker is away."""
        with self._celery.connection_for_write() as connection:
            return int(connection.default_channel.queue_declare(QUEUE).message_count)

    def answers(self) -> bool:
        from kombu.exceptions import KombuError
        from redis import RedisError

        try:
            self.backlog()
        except (KombuError, RedisError, OSError):
            return False
        return True

    def wants(self, job: Job) -> bool:
        moment = time.monotonic()
        overdue = [id_ for id_, sent in self._sent.items() if moment - sent > RESEND_SECONDS]
        if overdue:
            # While messages queue up, ours may be among them: sending again would only add more.
            if self.backlog():
                self._sent.update(dict.fromkeys(overdue, moment))
            else:
                self._sent = {id_: at for id_, at in self._sent.items() if id_ not in overdue}
        return job.id not in self._sent

    def submit(self, job: Job) -> None:
        self._celery.send_task(TASK, args=[job.id], retry=False)
        self._sent[job.id] = time.monotonic()

    def close(self) -> None:
        self._celery.close()


def run_worker(kinds: JobKinds, settings: Settings, name: str) -> None:
    """Take jobs until stopped. SIGTERM lets the running ones finish."""
    from celery import signals

    database_url = settings.resolved_database_url()
    celery = _celery(settings)

    def run(job_id: int) -> None:
        work(database_url, kinds, job_id)

    celery.task(run, name=TASK)
    signals.setup_logging.connect(lambda **_: configure_logging(settings), weak=False)
    signals.worker_process_init.connect(_prepare_child, weak=False)
    celery.worker_main(
        [
            "--quiet",
            "worker",
            f"--hostname={name}",
            f"--concurrency={settings.job_processes}",
            f"--pool={'threads' if sys.platform == 'win32' else 'prefork'}",
            "--without-gossip",
            "--without-mingle",
            "--without-heartbeat",
        ]
    )


def worker_answers(settings: Settings, name: str) -> bool:
    with _celery(settings) as celery:
        celery.conf.broker_transport_options = {"max_retries": 0}
        return bool(celery.control.ping([name], timeout=2 * TIMEOUT_SECONDS))


def _prepare_child(**_: object) -> None:
    prepare_heap()
    parent = os.getppid()

    def exit_when_orphaned() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    threading.Thread(target=exit_when_orphaned, daemon=True).start()
