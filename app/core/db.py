"""The database connection, its transactions and the base of all tables."""

import copy
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from time import monotonic
from typing import Any, ClassVar

from sqlalchemy import (
    JSON,
    URL,
    BigInteger,
    Connection,
    Dialect,
    Double,
    Engine,
    MetaData,
    Text,
    TypeDecorator,
    create_engine,
    event,
    make_url,
)
from sqlalchemy.exc import ArgumentError
from sqlalchemy.orm import DeclarativeBase, Session

from app.core.errors import Invalid
from app.core.instants import from_microseconds, to_microseconds
from app.core.postgresql import postgresql_engine

SQLITE_WAIT_SECONDS = 30
SQLITE_PRAGMAS = (
    "journal_mode=WAL",
    "synchronous=FULL",
    "foreign_keys=ON",
    f"journal_size_limit={64 * 2**20}",  # gives back the space that a large import took
)
_LARGE_CACHE_KILOBYTES = 200_000


class Instant(TypeDecorator[datetime]):
    """A UTC moment, stored as microseconds since 1970 so that millions load without parsing."""

    impl = BigInteger
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> int | None:
        return None if value is None else to_microseconds(value)

    def process_result_value(self, value: int | None, dialect: Dialect) -> datetime | None:
        return None if value is None else from_microseconds(value)


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "pk": "pk_%(table_name)s",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {
        datetime: Instant,
        float: Double,
        str: Text,
        dict[str, Any]: JSON(none_as_null=True),
        list[Any]: JSON(none_as_null=True),
    }


class Database:
    """One engine, handing out sessions that are each one transaction."""

    def __init__(self, url: str) -> None:
        self.url = url
        parsed = _parse(url)
        self.is_sqlite = parsed.get_backend_name() == "sqlite"
        self.path = Path(parsed.database or "").resolve() if self.is_sqlite else None
        self._checks: tuple[Callable[[], object], ...] = ()
        if self.is_sqlite:
            self.engine = _sqlite_engine(parsed)
            self._reader = self.engine.execution_options(read_only=True)
        else:
            self.engine = postgresql_engine(parsed)
            self._reader = self.engine.execution_options(isolation_level="REPEATABLE READ")

    @contextmanager
    def read(self) -> Iterator[Session]:
        """One consistent snapshot. It never commits and never blocks a writer."""
        with Session(self._reader, info={"database": self, "opened": monotonic()}) as session:
            yield session

    @contextmanager
    def write(self, actor: str | None = None, on: Connection | None = None) -> Iterator[Session]:
        """Commits on leaving, or rolls back on an exception. `actor` signs the changes."""
        info, bind = {"database": self, "actor": actor}, on or self.engine
        with Session(bind, expire_on_commit=False, info=info) as session, session.begin():
            yield session
            for check in self._checks:
                check()

    def checking(self, check: Callable[[], object]) -> "Database":
        """The same database, where a write commits only if `check` does not raise."""
        checked = copy.copy(self)
        checked._checks = (*self._checks, check)
        return checked

    def close(self) -> None:
        self.engine.dispose()


@contextmanager
def large_cache(session: Session) -> Iterator[None]:
    """For work that jumps about in a large table: SQLite keeps only 2 MB of it otherwise."""
    connection = session.connection()
    if connection.dialect.name != "sqlite":
        yield
        return
    driver: Any = connection.connection.dbapi_connection
    (usual,) = driver.execute("PRAGMA cache_size").fetchone()
    driver.execute(f"PRAGMA cache_size=-{_LARGE_CACHE_KILOBYTES}")
    try:
        yield
    finally:
        driver.execute(f"PRAGMA cache_size={usual}")


def _parse(url: str) -> URL:
    with suppress(ArgumentError, ValueError):
        parsed = make_url(url)
        backend = parsed.get_backend_name()
        if backend == "sqlite" and parsed.database not in (None, "", ":memory:"):
            return parsed
        if backend in ("postgresql", "postgres"):
            return parsed.set(drivername="postgresql+psycopg")
    # The URL is not repeated, since it may hold a password.
    raise Invalid(
        "WEARLINE_DATABASE_URL names neither a SQLite file nor a PostgreSQL database. Write "
        "sqlite:///path/to/wearline.db or postgresql://user:password@host/database."
    )


def _sqlite_engine(url: URL) -> Engine:
    engine = create_engine(
        url,
        connect_args={"timeout": SQLITE_WAIT_SECONDS},
        pool_size=20,
        max_overflow=-1,
        hide_parameters=True,
    )
    event.listen(engine, "connect", _configure_sqlite)
    event.listen(engine, "begin", _begin_sqlite)
    return engine


def _configure_sqlite(connection: Any, _record: Any) -> None:
    # The driver's own transaction handling would leave reads outside the transaction.
    connection.isolation_level = None
    for pragma in SQLITE_PRAGMAS:
        connection.execute(f"PRAGMA {pragma}")


def _begin_sqlite(connection: Connection) -> None:
    # A writer takes the lock at once: upgrading a read lock later fails without waiting.
    read_only = connection.get_execution_options().get("read_only")
    connection.exec_driver_sql("BEGIN" if read_only else "BEGIN IMMEDIATE")
