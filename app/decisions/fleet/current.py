"""A type's assessment: from memory, from the database, or computed anew."""

from contextlib import ExitStack
from datetime import datetime
from functools import partial

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.locks import locked_database
from app.core.newest_first import NewestFirst
from app.core.resources import VERSION
from app.decisions.fleet.assessment import Assessment, assess
from app.decisions.fleet.models import FleetState
from app.records.equipment import EquipmentType
from app.records.history import freshness, type_history

# Raise this when `Assessment` or the way it is computed changes: stored ones then go stale.
_EDITION = 11
_LOCKS, _WAIT_SECONDS = 64, 10
_NEWEST: dict[int, Assessment] = {}
# Requests that find one type stale together wait for a single computation.
_COMPUTING = NewestFirst[Assessment]()


def stamp_of(equipment_type: EquipmentType) -> str:
    return f"{_release()}{freshness(equipment_type)}"


def _release() -> str:
    return f"{VERSION}/{_EDITION}/"


def stored_stamp(session: Session, type_id: int) -> str | None:
    return session.scalar(select(FleetState.stamp).filter_by(equipment_type_id=type_id))


def current_assessment(
    session: Session, equipment_type: EquipmentType, until_stored: ExitStack | None = None
) -> Assessment:
    """For the records as this session sees them, or as a reader that came later did.

    Whoever will store it gives `until_stored`, and other processes then wait for that result.
    """
    stamp, database = stamp_of(equipment_type), session.info["database"]
    type_id, opened = equipment_type.id, session.info.get("opened")

    def compute() -> Assessment:
        if found := _known(session, type_id, stamp):
            return found
        with ExitStack() as until_computed:
            # A writer would keep the other from storing. On PostgreSQL a lock would take a second
            # connection, and jobs may have cores of their own.
            if opened is not None and database.is_sqlite:
                turn = partial(locked_database, database, lock_name(type_id), _WAIT_SECONDS)
                if until_stored:
                    # A request that is at work, or comes while the history is built, goes first.
                    with turn():
                        pass
                    type_history(session, equipment_type)
                (until_stored or until_computed).enter_context(turn())
                with database.read() as later:
                    found = _known(later, type_id, stamp)
            if found:
                return found
            return assess(session, equipment_type, type_history(session, equipment_type), stamp)

    found = _COMPUTING.get((database.url, type_id), opened, compute)
    _NEWEST[type_id] = found
    return found


def lock_name(type_id: int) -> str:
    """A request and a job take turns at one type: side by side, both take half as long again."""
    return f"assess-{type_id % _LOCKS}"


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
