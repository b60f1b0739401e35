"""The default workers: child processes of the server, started when there is work."""

import logging
import multiprocessing
import os
import signal
import threading
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor, wait
from contextlib import suppress
from datetime import timedelta
from multiprocessing.connection import Connection
from weakref import WeakValueDictionary

from app.core.instants import now
from app.core.jobs.kinds import JobKinds
from app.core.jobs.models import Job
from app.core.jobs.process import work
from app.core.logs import configure_logging
from app.core.memory import prepare_heap
from app.core.settings import Settings

GRACE_SECONDS = 5
# How long a job waits for its usual process, which may be at some brief chore.
PATIENCE = timedelta(seconds=0.5)

log = logging.getLogger(__name__)


class LocalPool:
    def __init__(self, database_url: str, kinds: JobKinds, settings: Settings) -> None:
        self._kinds = kinds
        self._database_url = database_url
        self._settings = settings
        # Spawn everywhere: a fork would share the server's connections, and so its locks.
        self._context = multiprocessing.get_context("spawn")
        # Nothing is ever sent. The children see it close when the server stops or is killed.
        self._child_end, self._lifeline = self._context.Pipe(duplex=False)
        # A process to each, so that one which holds a job's records already can be chosen.
        self._idle = [self._new_executor() for _ in range(settings.job_processes)]
        self._running: dict[int, tuple[Future[None], ProcessPoolExecutor]] = {}
        self._last_run_by: WeakValueDictionary[tuple[str, str | None], ProcessPoolExecutor]
        self._last_run_by = WeakValueDictionary()

    def wants(self, job: Job) -> bool:
        for finished in [id_ for id_, (future, _) in self._running.items() if future.done()]:
            self._idle.append(self._running.pop(finished)[1])
        usual = self._last_run_by.get((job.kind, job.key))
        if usual and usual not in self._idle and now() - job.run_at < PATIENCE:
            return False
        return job.id not in self._running and bool(self._idle)

    def submit(self, job: Job) -> None:
        """To the process that last ran a job of this kind and key, or else to the last at work."""
        usual = self._last_run_by.get((job.kind, job.key))
        place = self._idle.index(usual) if usual and usual in self._idle else -1
        executor = self._idle[place]
        try:
            future = executor.submit(work, self._database_url, self._kinds, job.id)
        except BrokenExecutor:
            log.warning("a job process died; starting a new one")
            executor.shutdown(wait=False)
            self._idle[place] = self._new_executor()
        else:
            self._running[job.id] = future, self._idle.pop(place)
            if job.key is not None:
                self._last_run_by[job.kind, job.key] = executor

    def close(self) -> None:
        if wait([future for future, _ in self._running.values()], timeout=GRACE_SECONDS).not_done:
            self._lifeline.close()
        for executor in (*self._idle, *(executor for _, executor in self._running.values())):
            executor.shutdown()
        self._lifeline.close()
        self._child_end.close()

    def _new_executor(self) -> ProcessPoolExecutor:
        return ProcessPoolExecutor(
            1,
            self._context,
            initializer=_prepare_child,
            initargs=(self._child_end, self._settings),
        )


def _prepare_child(lifeline: Connection, settings: Settings) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server to handle
    configure_logging(settings)
    prepare_heap()
    threading.Thread(target=_exit_with_server, args=[lifeline], daemon=True).start()


def _exit_with_server(lifeline: Connection) -> None:
    with suppress(EOFError, OSError):
        lifeline.recv()
    os._exit(1)
