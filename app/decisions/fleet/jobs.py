"""Recomputing the fleet in the background, one job for each equipment type."""

from datetime import timedelta

from app.core.db import Database
from app.core.jobs.kinds import JobKind, Payload
from app.decisions.fleet.refresh import refresh_type, stale_types
from app.records.equipment_service import REFRESH_JOB, queue_refresh

SWEEP_JOB = "refresh_stale_types"


def _refresh(database: Database, payload: Payload) -> None:
    refresh_type(database, payload["type_id"])


def _sweep(database: Database, _payload: Payload) -> None:
    """Catch what goes stale with no write: a period that runs to today, or an upgrade."""
    with database.write() as session:
        for equipment_type in stale_types(session):
            queue_refresh(session, equipment_type.id)


JOBS = {REFRESH_JOB: JobKind(_refresh), SWEEP_JOB: JobKind(_sweep, every=timedelta(minutes=10))}
