"""Named locks, shared by every process on one database and freed when their holder dies."""

import hashlib
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from sqlalchemy import Connection, func, select
from sqlalchemy.exc import SQLAlchemyError

from app.core.db import Database


@dataclass(frozen=True)
class Lock:
    check: Callable[[], object]  # raises if the lock has been lost


def try_lock(database: Database, name: str) -> AbstractContextManager[Lock | None]:
    """The lock for the length of a `with` block, or None at once if another holds it.

    On SQLite the name becomes a file name: take it from a small fixed set.
    """
    if database.path is not None:
        return _file_lock(Path(f"{database.path}-locks") / name)
    return _advisory_lock(database, name)


@contextmanager
def locked_database(database: Database, name: str, wait: float = 0) -> Iterator[Database | None]:
    """The database to write through while the lock is held, or None if it stays taken."""
    deadline = time.monotonic() + wait
    while True:
        with try_lock(database, name) as lock:
            if lock is not None:
                yield database.checking(lock.check)
                return
        if time.monotonic() >= deadline:
            yield None
            return
        time.sleep(0.05)


def lock_transaction(connection: Connection, name: str) -> None:
    """Wait for other write transactions that gave this name. On SQLite all of them take turns."""
    if connection.dialect.name == "postgresql":
        connection.execute(select(func.pg_advisory_xact_lock(_advisory_key(name))))


def _advisory_key(name: str) -> int:
    return int.from_bytes(hashlib.sha256(f"wearline {name}".encode()).digest()[:8], signed=True)


@contextmanager
def _file_lock(path: Path) -> Iterator[Lock | None]:
    # An empty SQLite file is a lock that works on every system, between threads too.
    path.parent.mkdir(exist_ok=True)
    with closing(
        sqlite3.connect(path, timeout=0.05, isolation_level=None, check_same_thread=False)
    ) as connection:
        lock: Lock | None = Lock(check=lambda: None)
        try:
            connection.execute("PRAGMA journal_mode=OFF")
            connection.execute("BEGIN IMMEDIATE")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
            lock = None
        yield lock


@contextmanager
def _advisory_lock(database: Database, name: str) -> Iterator[Lock | None]:
    key = _advisory_key(name)
    # After a broken connection, SQLAlchemy refuses every statement until a rollback. None is
    # made here, so a lost lock keeps failing its check instead of reconnecting without it.
    with database.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
        if not connection.scalar(select(func.pg_try_advisory_lock(key))):
            yield None
            return
        one_thread = threading.Lock()

        def check() -> None:
            with one_thread:
                connection.execute(select(1))

        try:
            yield Lock(check)
        finally:
            with suppress(SQLAlchemyError):
                connection.execute(select(func.pg_advisory_unlock(key)))
