"""Committing an import's batches, each load in a thread while the next is being read."""

import gc
import json
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, field, replace
from typing import Self

from sqlalchemy import insert
from sqlalchemy.orm import Session

from app.intake.imports.converting.rows import Rows
from app.intake.imports.models import Revision
from app.intake.imports.storing.catalog import Entry, Target
from app.intake.imports.storing.holdings import save_holdings
from app.intake.imports.storing.logs import Stored
from app.intake.imports.storing.staging import Staging

REJECTION_COLUMNS = ("import_id", "line", "message", "cells")
_MOST_ROWS = 100_000


@dataclass
class _Load:
    """What goes into one transaction."""

    staging: Staging
    repeats: list[Stored] = field(default_factory=list)
    revisions: list[Entry] = field(default_factory=list)
    size: int = 0
    share: float = 0.0


class Loader:
    """`advance` opens each transaction with the share of the file read, and may call it off."""

    def __init__(self, target: Target, advance: Callable[[Session, float], None]) -> None:
        self._target, self._advance = target, advance
        self._writer = ThreadPoolExecutor(1, "import")
        self._writing: Future[None] | None = None
        self._load: _Load | None = None
        self._written = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: type[BaseException] | None, *_details: object) -> None:
        try:
            with self._writer:
                if error is None:
                    self._hand_over()
                    self._wait()
        finally:
            if self._load:
                self._load.staging.close()

    def add(self, rows: Rows, stored: Stored, *, is_kept: bool) -> None:
        """The rejected rows are noted even where nothing `is_kept`."""
        load = self._load = self._load or _Load(Staging(self._target.database))
        load.staging.add("import_rejections", self._rejections(rows))
        if is_kept:
            load.staging.add(stored.table, stored.inserts)
            load.repeats.append(replace(stored, inserts={}))
            load.revisions += self._target.revisions
        self._target.revisions.clear()
        load.size, load.share = load.size + max(len(rows), stored.records), rows.batch.share
        # A commit rewrites much of an index, so there are fewer of them as the index grows.
        if load.size >= min(self._written / 4, _MOST_ROWS):
            self._hand_over()

    def _rejections(self, rows: Rows) -> dict[str, tuple[object, ...]]:
        found = []
        for row, (column, message) in rows.rejected.items():
            line = rows.batch.lines[row]
            reason = f"Line {line}, {column}: {message}" if column else f"Line {line}: {message}"
            found.append((self._target.import_id, line, reason, json.dumps(rows.batch.cells(row))))
        return dict(zip(REJECTION_COLUMNS, zip(*found, strict=True), strict=False))

    def _hand_over(self) -> None:
        self._wait()
        if self._load:
            load, self._load = self._load, None
            self._writing = self._writer.submit(self._commit, load)
            self._written += load.size
            gc.collect(0)

    def _wait(self) -> None:
        if self._writing:
            self._writing.result()

    def _commit(self, load: _Load) -> None:
        with closing(load.staging) as staging, staging.write() as session:
            self._advance(session, load.share)
            staging.store(session)
            for stored in load.repeats:
                save_holdings(session, self._target.import_id, stored)
            if load.revisions:
                session.execute(insert(Revision), load.revisions)
