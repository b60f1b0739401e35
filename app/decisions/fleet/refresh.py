"""Keeping each type's stored assessment and its alerts in step with its records."""

from contextlib import ExitStack

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.db import Database
from app.decisions.alerts.reconcile import reconcile
from app.decisions.fleet.assessment import Assessment
from app.decisions.fleet.current import current_assessment, stamp_of, stored_stamp
from app.decisions.fleet.models import FleetState
from app.records.equipment import EquipmentType


def staleness(session: Session) -> dict[EquipmentType, bool]:
    """Whether each type's stored assessment is missing or out of date."""
    rows = session.execute(select(EquipmentType, FleetState.stamp).outerjoin(FleetState))
    return {equipment_type: stamp != stamp_of(equipment_type) for equipment_type, stamp in rows}


def stale_types(session: Session) -> list[EquipmentType]:
    return [equipment_type for equipment_type, stale in staleness(session).items() if stale]


def refresh_type(database: Database, type_id: int) -> None:
    """Compute from a snapshot, in no writer's way, and store it unless the records moved on."""
    with ExitStack() as until_stored:
        with database.read() as session:
            found = session.get(EquipmentType, type_id)
            if found is None or stored_stamp(session, type_id) == stamp_of(found):
                return
            assessment = current_assessment(session, found, until_stored)
        _store(database, type_id, assessment)


def _store(database: Database, type_id: int, assessment: Assessment) -> None:
    stamp, text = assessment.stamp, assessment.model_dump_json()
    with database.write() as session:
        equipment_type = session.get(EquipmentType, type_id, with_for_update={"key_share": True})
        if equipment_type is None or stamp_of(equipment_type) != stamp:
            return
        if stored_stamp(session, type_id) != stamp:
            if not assessment.faulty:
                reconcile(session, equipment_type, assessment.findings)
            session.merge(FleetState(equipment_type_id=type_id, stamp=stamp, assessment=text))


def refresh_stale(database: Database) -> None:
    with database.read() as session:
        stale = [each.id for each in stale_types(session)]
    for type_id in stale:
        refresh_type(database, type_id)
