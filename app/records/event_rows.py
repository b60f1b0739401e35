"""A type's events as they are stored, in arrays. After an edit only its asset's are read again."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray
from sqlalchemy import ColumnElement, Select, case, exists, func, or_, select
from sqlalchemy.orm import Session

from analytics.results import Ints
from analytics.service.history import Kind
from analytics.service.history.log import keyed
from app.records.base import visible
from app.records.columns import Names
from app.records.equipment import Asset, EquipmentType
from app.records.models import Event
from app.records.provenance import Import

_NUMBERS = {
    "id": Event.id,
    "asset_id": Event.asset_id,
    "import_id": Event.import_id,
    "kind": case({kind.name.lower(): int(kind) for kind in Kind}, value=Event.kind),
    "started_at": Event.started_at,
    "restored_at": Event.restored_at,
    "age": Event.age,
    "duration": Event.duration,
    "meter": Event.meter,
    "cost": Event.cost,
}
_TEXTS = {"component": Event.component, "failure_mode": Event.failure_mode}
_CODES = {"id", "asset_id", "kind", *_TEXTS}
_NAMES = (*_NUMBERS, *_TEXTS)
_ROWS_AT_ONCE = 5_000
_SCANNED_SHARE = 0.3

Column = NDArray[Any]
Columns = dict[str, Column]


@dataclass(frozen=True)
class EventRows:
    columns: Columns
    """By asset. NULL is NaN, an instant is in microseconds, and a text is its place in `texts`."""
    texts: tuple[str | None, ...]
    base: str
    edited: frozenset[int]
    """They are the events of the type's revision `base`, but for those of these assets."""

    def spellings(self, name: str) -> list[str | None]:
        return [self.texts[each] for each in np.flatnonzero(np.bincount(self.columns[name]))]

    def codes(self, name: str, names: Names, dtype: DTypeLike) -> Ints:
        used = set(self.spellings(name))
        codes = names.encode([text if text in used else None for text in self.texts])
        return codes.astype(dtype)[self.columns[name]]


def read_event_rows(
    session: Session, equipment_type: EquipmentType, known: EventRows | None = None
) -> EventRows:
    """`known` may be of any revision of this type, earlier or later."""
    base, edited = equipment_type.edits_since_base
    of_type = Asset.equipment_type_id == equipment_type.id
    if known is None or known.base != base:
        places: dict[str | None, int] = {}
        columns = _fetch(session, of_type, places)
    else:
        places = {text: place for place, text in enumerate(known.texts)}
        again = sorted(edited | known.edited)
        fresh = _fetch(session, of_type & Asset.id.in_(again), places)
        columns = _spliced(known.columns, fresh, again)
    compact = {name: _compact(name, values) for name, values in columns.items()}
    return EventRows(compact, tuple(places), base, edited)


def _spliced(old: Columns, fresh: Columns, asset_ids: list[int]) -> Columns:
    """With the fresh events of these assets in place of their old ones."""
    ids = np.array(asset_ids, dtype=np.int64)
    sides = ids, ids + 1
    begins, ends = np.searchsorted(old["asset_id"], sides)
    kept = list(map(slice, [0, *ends], [*begins, None]))
    taken = [*map(slice, *np.searchsorted(fresh["asset_id"], sides)), slice(0)]
    pairs = list(zip(kept, taken, strict=True))
    return {
        name: np.concatenate(
            [e for stay, come in pairs for e in (old[name][stay], fresh[name][come])]
        )
        for name in _NAMES
    }


def _fetch(session: Session, which: ColumnElement[bool], places: dict[str | None, int]) -> Columns:
    """By asset and date. Adds to `places`."""
    assets = select(Asset.id).where(which, visible(Asset))
    connection = session.connection()
    count = connection.scalar(select(func.count()).where(Event.asset_id.in_(assets))) or 0
    is_much = count > _SCANNED_SHARE * (connection.scalar(select(func.max(Event.id))) or 0)
    used = _used(session) if is_much else list(_NUMBERS)
    wanted = _scanned(session, assets) if is_much else Event.asset_id.in_(assets) & visible(Event)
    statement = select(*map(_NUMBERS.__getitem__, used), *_TEXTS.values()).where(wanted)
    with connection.execute(statement) as result:
        parts = list(_in_parts(result.cursor, used, places))
    columns = {
        name: np.concatenate([part.pop(name) for part in parts]) for name in (*used, *_TEXTS)
    }
    order = np.argsort(columns["asset_id"], kind="stable")
    if "started_at" in columns:
        dates = np.nan_to_num(columns["started_at"][order], nan=-np.inf)
        order = order[np.argsort(keyed(columns["asset_id"][order], dates), kind="stable")]
    blank = np.broadcast_to(np.nan, len(order))
    return {name: columns.pop(name)[order] if name in columns else blank for name in _NAMES}


def _scanned(session: Session, assets: Select[int]) -> ColumnElement[bool]:
    """The visible events of these assets, by the cheapest test that tells them in this snapshot."""
    connection = session.connection()
    ids = connection.scalars(assets).all()
    # A sum keeps the database off the index, by which it would jump about in the whole table.
    owner, low, high = Event.asset_id + 0, min(ids), max(ids)
    ours = owner.between(low, high) if high - low < len(ids) else owner.in_(assets)
    unfinished = connection.scalar(select(exists().where(Import.status != "done")))
    return ours & visible(Event) if unfinished else ours


def _used(session: Session) -> list[str]:
    """Without the columns that no event has, which take as long to fetch as any."""
    connection, unused = session.connection(), [name for name in _NUMBERS if name not in _CODES]
    # Each search ends at the first event that has any of those left, so only the last is long.
    while unused:
        held = [_NUMBERS[name].is_not(None) for name in unused]
        if (row := connection.execute(select(*held).where(or_(*held)).limit(1)).first()) is None:
            break
        unused = [name for name, has in zip(unused, row, strict=True) if not has]
    return [name for name in _NUMBERS if name not in unused]


def _in_parts(cursor: Any, numbers: list[str], places: dict[str | None, int]) -> Iterator[Columns]:
    """So that a million rows are never Python objects at once. There is at least one part."""
    fetched = np.dtype([*((name, "f8") for name in numbers), *((name, "O") for name in _TEXTS)])
    rows, size = iter(cursor), _ROWS_AT_ONCE
    while size == _ROWS_AT_ONCE:
        table = np.fromiter(islice(rows, _ROWS_AT_ONCE), fetched)
        part, size = {name: _compact(name, table[name].copy()) for name in numbers}, len(table)
        for name in _TEXTS:
            texts = table[name].tolist()
            for text in set(texts):
                places.setdefault(text, len(places))
            part[name] = _compact(name, np.fromiter(map(places.__getitem__, texts), int, size))
        yield part


def _compact(name: str, values: Column) -> Column:
    """Codes take as few bytes as they need, and a column of one value, or of none, takes none."""
    if name in _CODES:
        return values.astype(np.min_scalar_type(int(values.max(initial=0))), copy=False)
    if np.isnan(values).all():
        return np.broadcast_to(np.nan, len(values))
    return np.broadcast_to(values[0], len(values)) if (values == values[0]).all() else values
