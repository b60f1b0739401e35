"""A type's assessment: from memory, from the database, or computed anew."""

from contextlib import nullcontext
from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.locks import try_lock
from app.core.newest_first import NewestFirst
from app.core.resources import VERSION
from app.decisions.fleet.assessment import Assessment, assess
from app.decisions.fleet.models import FleetState
from app.records.equipment import EquipmentType
from app.records.history import freshness, type_history

# Raise this when `Assessment` or the way it is computed changes: stored ones then go stale.
_EDITION = 10
_LOCKS = 64
_NEWEST: dict[int, Assessment] = {}
# Requests that find one type stale together wait for a single computation.
_COMPUTING = NewestFirst[Assessment]()


def stamp_of(equipment_type: EquipmentType) -> str:
    return f"{_release()}{freshness(equipment_type)}"


def _release() -> str:
    return f"{VERSION}/{_EDITION}/"


def stored_stamp(session: Session, type_id: int) -> str | None:
    return session.scalar(select(FleetState.stamp).filter_by(equipment_type_id=type_id))


def lock_name(type_id: int) -> str:
    """Held, if it is free, while the type is assessed. It only tells a job to give way."""
    return f"assess-{type_id % _LOCKS}"


def current_assessment(session: Session, equipment_type: EquipmentType) -> Assessment:
    """For the records as this session sees them, or as a reader that came later did."""
    stamp, database = stamp_of(equipment_type), session.info["database"]

    def compute() -> Assessment:
        if found := _known(session, equipment_type.id, stamp):
            return found
        name = lock_name(equipment_type.id)
        # On PostgreSQL a lock would take a second connection, and jobs may run elsewhere.
        with try_lock(database, name) if database.is_sqlite else nullcontext():
            return assess(session, equipment_type, type_history(session, equipment_type), stamp)

    found = _COMPUTING.get((database.url, equipment_type.id), session.info.get("opened"), compute)
    _NEWEST[equipment_type.id] = found
    return found


def last_assessment(session: Session, equipment_type: EquipmentType) -> Assessment | None:
    """The newest that needs no computing. Its stamp tells whether it is current."""
    found = _known(session, equipment_type.id, stamp_of(equipment_type))
    if found is None:
        older = stored_stamp(session, equipment_type.id)
        if older and older.startswith(_release()):
            found = _known(session, equipment_type.id, older)
    if found is not None:
        _NEWEST[equipment_type.id] = found
    return found


def assessment_as_of(
    session: Session, equipment_type: EquipmentType, as_of: datetime
) -> Assessment:
    history = type_history(session, equipment_type, as_of=as_of)
    return assess(session, equipment_type, history, f"{stamp_of(equipment_type)}@{as_of}")


def _known(session: Session, type_id: int, stamp: str) -> Assessment | None:
    held = _NEWEST.get(type_id)
    if held is not None and held.stamp == stamp:
        return held
    stored = session.scalar(
        select(FleetState.assessment).filter_by(equipment_type_id=type_id, stamp=stamp)
    )
    return None if stored is None else Assessment.model_validate_json(stored)
