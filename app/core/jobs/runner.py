"""The thread of a server that hands due jobs to the local pool or to Celery."""

import logging
import threading
import time
from typing import Protocol

from app.core.db import Database
from app.core.jobs.broker import Broker
from app.core.jobs.execution import due_jobs, lock_name
from app.core.jobs.kinds import JobKinds
from app.core.jobs.models import Job
from app.core.jobs.pool import LocalPool
from app.core.jobs.queue import enqueue
from app.core.locks import try_lock
from app.core.settings import Settings

POLL_SECONDS = 0.2
PAUSE_AFTER_ERROR_SECONDS = 2.0

log = logging.getLogger(__name__)


class Workers(Protocol):
    def wants(self, job: Job) -> bool:
        """Whether there is room for this job, and it is not already on its way."""

    def submit(self, job: Job) -> None: ...

    def close(self) -> None: ...


class Runner:
    """Any number of runners may serve one database: a job's lock decides who runs it."""

    def __init__(self, database: Database, kinds: JobKinds, settings: Settings) -> None:
        self._kinds = kinds
        self._database = database
        self._settings = settings
        self._stopping = threading.Event()
        self._thread: threading.Thread | None = None
        self._next_run: dict[str, float] = {}

    def start(self) -> None:
        if self._settings.run_jobs:
            self._thread = threading.Thread(
                target=self._serve, args=[self._workers()], name="job-runner", daemon=True
            )
            self._thread.start()

    def stop(self) -> None:
        """Running jobs get a short while to finish. One cut off runs again at the next start."""
        self._stopping.set()
        if self._thread:
            self._thread.join()

    def _workers(self) -> Workers:
        if self._settings.broker_url:
            return Broker(self._settings)
        return LocalPool(self._database.url, self._kinds, self._settings)

    def _serve(self, workers: Workers) -> None:
        pause = 0.0
        while not self._stopping.wait(pause):
            try:
                self._add_recurring()
                self._dispatch(workers)
                pause = POLL_SECONDS
            except Exception as error:  # the database or the broker is away: keep trying
                log.warning("jobs are waiting", extra={"why": str(error).partition("\n")[0]})
                pause = PAUSE_AFTER_ERROR_SECONDS
        workers.close()

    def _add_recurring(self) -> None:
        for name, kind in self._kinds.items():
            if kind.every and time.monotonic() >= self._next_run.get(name, 0):
                with self._database.write() as session:
                    enqueue(session, name, {}, key="recurring")
                self._next_run[name] = time.monotonic() + kind.every.total_seconds()

    def _dispatch(self, workers: Workers) -> None:
        for job in due_jobs(self._database):
            if workers.wants(job):
                with try_lock(self._database, lock_name(job)) as lock:
                    unattended = lock is not None
                if unattended:
                    workers.submit(job)
