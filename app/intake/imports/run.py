"""One import from start to end. The caller holds the import lock.

Rows are committed in batches and stay hidden; one last transaction applies the updates and sets
the status that shows them.
"""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from sqlalchemy import delete, insert, literal, select
from sqlalchemy.orm import Session

from app.core.db import Database
from app.core.errors import Conflict, Invalid
from app.core.site import site_of
from app.intake.imports.assumptions import assumptions
from app.intake.imports.earlier import (
    EDITION,
    outcome_of_repeat,
    plan_after_earlier,
    plan_of_repeat,
    same_file,
)
from app.intake.imports.models import Holding, Rejection
from app.intake.imports.options import ImportOptions
from app.intake.imports.plan import Plan
from app.intake.imports.reading.table import Batch, Table, open_table
from app.intake.imports.refusal import quoted
from app.intake.imports.report import Outcome
from app.intake.imports.saved_mappings import headers_key, with_remembered_mapping
from app.intake.imports.storing.accounting import place_rows
from app.intake.imports.storing.catalog import Catalog, Target
from app.intake.imports.storing.coding import brought_fields, code_import
from app.intake.imports.storing.loading import REJECTION_COLUMNS, Loader
from app.intake.imports.storing.revisions import apply_revisions
from app.intake.imports.survey import survey
from app.intake.imports.uploads import LocalFile
from app.records.equipment_service import mark_changed
from app.records.provenance import Import

Progress = Callable[[float], object]

_SURVEY_SHARE = 0.15


@dataclass
class Reading:
    """A file whose columns have been chosen."""

    local: LocalFile
    table: Table
    plan: Plan
    repeats: Import | None = None  # An earlier release's import of the same file.


def start_reading(database: Database, local: LocalFile, options: ImportOptions) -> Reading:
    table = open_table(local.path, options)
    with database.read() as session:
        zone = site_of(session).zone
        if record := same_file(session, local, options):
            return Reading(local, table, plan_of_repeat(record, table, options, zone), record)
        options, notes = with_remembered_mapping(session, table, options)
        plan = plan_after_earlier(session, table, options, zone)
    plan.check_complete()
    table.check_length()
    plan.warnings += notes
    return Reading(local, table, plan)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Millions of short-lived rows set off full collections that take a third of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class Run:
    def __init__(
        self, database: Database, record: Import, reading: Reading, progress: Progress | None = None
    ) -> None:
        self._database, self._id, self._actor = database, record.id, record.actor
        self._reading, self._plan, self._progress = reading, reading.plan, progress
        self._target = Target(database, record.id, record.dry_run)
        self.outcome = Outcome(
            kind=self._plan.kind,
            columns=self._plan.titles,
            timezone=self._plan.zone.key,
            attributes=self._plan.attribute_titles,
            attributes_offered=self._plan.offered_attributes,
            ends_are_close_dates=self._plan.ends_are_close_dates,
        )

    @_collector_paused()
    def execute(self) -> None:
        table, plan = self._reading.table, self._plan
        self._begin()
        used_types = set[int]()
        if earlier := self._reading.repeats:
            self._repeat(earlier)
        else:
            survey(self._database, plan, table, self._surveyed())
            self.outcome.warnings = plan.warnings + assumptions(plan, table)
            catalog = Catalog(self._target, plan)
            self._store(catalog)
            used_types = catalog.used_types
        if self._is_doomed:
            raise Invalid(_strict_refusal(self.outcome))
        self._publish(used_types)

    def _repeat(self, earlier: Import) -> None:
        self.outcome = outcome_of_repeat(earlier)
        cells = select(literal(self._id), Rejection.line, Rejection.message, Rejection.cells)
        rejected = cells.where(Rejection.import_id == earlier.id)
        with self._database.write() as session:
            session.execute(insert(Rejection).from_select(REJECTION_COLUMNS, rejected))

    def _running(self, session: Session) -> Import:
        record = session.get(Import, self._id, with_for_update={"key_share": True})
        if record is None or record.status != "running":
            raise Conflict("The import was cancelled, and nothing of it was kept.")
        return record

    def _begin(self) -> None:
        checksum = self._reading.local.checksum(self._plan.options.sheet)
        with self._database.write() as session:
            for model in (Rejection, Holding):
                session.execute(delete(model).filter_by(import_id=self._id))
            record = self._running(session)
            record.has_rows, record.checksum = not record.dry_run, checksum
            record.headers = self._reading.table.titles
            record.separator = self._reading.table.separator
            record.headers_key = headers_key(self._reading.table)
            record.options = self._plan.options.model_dump(exclude_unset=True)

    def _advance(self, session: Session, share: float) -> None:
        self._running(session).progress = share
        if self._progress:
            self._progress(share)

    def _surveyed(self) -> Iterator[Batch]:
        for number, batch in enumerate(self._reading.table.batches(), 1):
            yield batch
            if number % 10 == 0:
                with self._database.write() as session:
                    self._advance(session, _SURVEY_SHARE * batch.share)

    def _store(self, catalog: Catalog) -> None:
        with Loader(self._target, self._stored) as loader:
            for rows, stored in place_rows(catalog, self._reading.table.batches(), self.outcome):
                loader.add(rows, stored, is_kept=not (self._target.dry_run or self._is_doomed))

    def _stored(self, session: Session, share: float) -> None:
        self._advance(session, _SURVEY_SHARE + (0.99 - _SURVEY_SHARE) * share)

    @property
    def _is_doomed(self) -> bool:
        return self._plan.options.strict and self.outcome.rows_rejected > 0

    def _publish(self, used_types: set[int]) -> None:
        with self._database.write(self._actor) as session:
            record = self._running(session)
            same = select(Import.id).filter_by(
                checksum=record.checksum, status="done", dry_run=False
            )
            if self.outcome.rows_imported and (earlier := session.scalar(same.limit(1))):
                self.outcome.warnings.append(
                    f"This file was also import {earlier}. If it is now read differently, undo "
                    "that import, or its rows will count twice."
                )
            record.status, record.progress = "done", 1.0
            record.outcome = self.outcome.model_dump() | {"edition": EDITION}
            session.flush()
            if not record.dry_run:
                touched = apply_revisions(session, self._id)
                is_new = self.outcome.rows_imported > 0
                mark_changed(session, touched | (used_types if is_new else set()))
                code_import(session, self._id, brought_fields(self._plan.sources))


def _strict_refusal(outcome: Outcome) -> str:
    first = outcome.problems[0]
    place = f"line {first.line}, {quoted(first.column)}" if first.column else f"line {first.line}"
    return (
        f"Nothing was imported, because the import is strict and {outcome.rows_rejected:,} of "
        f"{outcome.rows_read:,} rows were rejected. The first is {place}: {first.message}"
    )
