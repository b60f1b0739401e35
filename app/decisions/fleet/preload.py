"""Compiling templates and reading each type into memory, ahead of the first page that needs it."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import func, select

from app.analyses.risk.findings import assess_assets
from app.analyses.summary.leads import weak_group
from app.core.db import Database
from app.core.web.templates import environment
from app.decisions.fleet.current import last_assessment, stamp_of
from app.decisions.fleet.refresh import staleness
from app.records.checks.listing import open_questions
from app.records.equipment import Asset, EquipmentType
from app.records.history import has_room, type_history
from app.records.models import Event

POLL_SECONDS = 0.5
_BETWEEN_TEMPLATES = 0.005  # seconds, in which requests have the interpreter to themselves

log = logging.getLogger(__name__)


def settled_types(database: Database) -> dict[int, str]:
    """The stamps of the types whose job is done. The others are still being written to."""
    with database.read() as session:
        return {each.id: stamp_of(each) for each, stale in staleness(session).items() if not stale}


def preload(database: Database, type_id: int) -> None:
    """Never at the cost of a history that someone has asked for."""
    assets = select(Asset.id).filter_by(equipment_type_id=type_id)
    # Counted past the ORM, which would read every row to hide those of unfinished imports.
    count = select(func.count()).where(Event.asset_id.in_(assets))
    with database.read() as session:
        if equipment_type := session.get(EquipmentType, type_id):
            last_assessment(session, equipment_type)
            if has_room(type_id, session.connection().scalar(count) or 0):
                # These leave with the history what its pages have in common.
                history = type_history(session, equipment_type)
                assess_assets(session, history)
                open_questions(history)
                weak_group(equipment_type, history)


@contextmanager
def preloading(database: Database) -> Iterator[None]:
    stopping = threading.Event()
    thread = threading.Thread(target=_watch, args=[database, stopping], name="preload", daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopping.set()
        thread.join()


def _watch(database: Database, stopping: threading.Event) -> None:
    tried: dict[int, str] = {}
    for name in environment.list_templates(["html"]):
        if stopping.wait(_BETWEEN_TEMPLATES):
            return
        environment.get_template(name)
    while not stopping.wait(POLL_SECONDS):
        try:
            for type_id, stamp in settled_types(database).items():
                if tried.get(type_id) != stamp and not stopping.is_set():
                    tried[type_id] = stamp
                    preload(database, type_id)
        except Exception:  # the request that needs this type will meet the error, and report it
            log.debug("could not preload", exc_info=True)
