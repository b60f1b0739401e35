"""New rows that wait for one transaction, which another thread may carry out."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import Connection
from sqlalchemy.orm import Session

from app.core.db import Database, large_cache

_VALUES_IN_A_STATEMENT = 15_000


@dataclass
class _Part:
    table: str
    columns: tuple[str, ...]
    values: list[Any] = field(default_factory=list)  # Row by row.


class Staging:
    """On SQLite the rows wait in temporary tables, which take no lock.

    One statement then moves each table. It leaves Python free to read on, and it saves a copy
    of each index page once, where many statements would each save their own.
    """

    def __init__(self, database: Database) -> None:
        self._database = database
        self._parts: list[_Part] = []
        self._connection: Connection | None = None
        if database.is_sqlite:
            self._connection = database.engine.connect().execution_options(read_only=True)
            self._connection.detach()  # So that it is closed for good, and its tables with it.

    def add(self, table: str, columns: Mapping[str, Sequence[Any]]) -> None:
        if not (values := _row_by_row(list(columns.values()))):
            return
        last = self._parts[-1] if self._parts else None
        if is_new := last is None or (last.table, last.columns) != (table, tuple(columns)):
            self._parts.append(_Part(table, tuple(columns)))
        if self._connection is None:
            self._parts[-1].values += values
            return
        staged = f"temp.staged_{len(self._parts)}"
        if is_new:
            names = _names(self._connection, self._parts[-1])
            self._connection.exec_driver_sql(f"CREATE TABLE {staged} ({names})")
        _insert(self._connection, staged, len(columns), values)

    @contextmanager
    def write(self) -> Iterator[Session]:
        """The transaction in which to call `store`."""
        if self._connection is not None:
            self._connection.commit()
            self._connection.execution_options(read_only=False)
        with self._database.write(on=self._connection) as session, large_cache(session):
            yield session

    def store(self, session: Session) -> None:
        connection = session.connection()
        for number, part in enumerate(self._parts, 1):
            target = f"{part.table} ({_names(connection, part)})"
            if self._connection is None:
                _insert(connection, target, len(part.columns), part.values)
            else:
                connection.exec_driver_sql(
                    f"INSERT INTO {target} SELECT * FROM temp.staged_{number} ORDER BY rowid"
                )

    def close(self) -> None:
        if self._connection is not None:
            self._connection.close()


def _names(connection: Connection, part: _Part) -> str:
    return ", ".join(map(connection.dialect.identifier_preparer.quote, part.columns))


def _row_by_row(columns: list[Sequence[Any]]) -> list[Any]:
    values: list[Any] = [None] * sum(map(len, columns))
    for place, each in enumerate(columns):
        values[place :: len(columns)] = each
    return values


def _insert(connection: Connection, target: str, width: int, values: list[Any]) -> None:
    """Straight to the driver, many rows to a statement: twice as fast as one at a time."""
    marks = ", ".join(["?" if connection.dialect.paramstyle == "qmark" else "%s"] * width)
    step = _VALUES_IN_A_STATEMENT // width * width
    for start in range(0, len(values), step):
        some = tuple(values[start : start + step])
        rows = ", ".join([f"({marks})"] * (len(some) // width))
        connection.exec_driver_sql(f"INSERT INTO {target} VALUES {rows}", some)
