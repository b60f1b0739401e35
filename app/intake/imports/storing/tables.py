"""The record tables as plain rows: no ORM objects, and instants as their stored integers."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import TypeVar

from sqlalchemy import BigInteger, TableClause, column, table

from app.core.db import Base, Instant

T = TypeVar("T")

_IDS_IN_A_STATEMENT = 5_000


@cache
def plain(name: str) -> TableClause:
    columns = Base.metadata.tables[name].columns
    types = {c.name: BigInteger() if isinstance(c.type, Instant) else c.type for c in columns}
    return table(name, *(column(each, kind) for each, kind in types.items()))


def is_instant(table_name: str, column_name: str) -> bool:
    return isinstance(Base.metadata.tables[table_name].columns[column_name].type, Instant)


def chunks(items: Iterable[T]) -> Iterator[list[T]]:
    whole = list(items)
    for start in range(0, len(whole), _IDS_IN_A_STATEMENT):
        yield whole[start : start + _IDS_IN_A_STATEMENT]
