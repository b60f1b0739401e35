"""CPU time of findings, alerts and the Asset page's risk panels on a large simulated fleet.

Run with `python -m benchmarks.risk_speed`.
"""

import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing, contextmanager

from sqlalchemy import select

from app.analyses.panels import render_panels
from app.analyses.risk.findings import find
from app.analyses.risk.panels import ASSET_PANELS
from app.analyses.views import view_of
from app.core.db import Database
from app.core.schema import migrate
from app.core.web.glossary import define_terms
from app.decisions.alerts.reconcile import reconcile
from app.main import TERMS
from app.records.equipment import Asset, EquipmentType
from app.records.history import type_history
from benchmarks.risk_alarms import print_table
from benchmarks.stored_fleet import simulate

PAGES = 20


def measure(database: Database) -> dict[str, float]:
    seconds: dict[str, float] = defaultdict(float)

    @contextmanager
    def timed(step: str, repeats: int = 1) -> Iterator[None]:
        started = time.process_time()
        yield
        seconds[step] += (time.process_time() - started) / repeats

    with database.write() as session:
        for kind in session.scalars(select(EquipmentType)).all():
            kind.required_mtbf, kind.required_mttr, kind.required_availability = 600, 8, 0.99
            kind.required_continuity, kind.continuity_interval = 0.9, 24
            history = type_history(session, kind)
            with timed("Findings"):
                findings = find(session, kind, history)
            with timed("Alerts"):
                reconcile(session, kind, findings)
        assets = session.scalars(select(Asset).filter_by(equipment_type=kind).limit(PAGES)).all()
        for asset in assets:
            with timed("Panels", PAGES):
                render_panels(view_of(session, asset, "/", {}), ASSET_PANELS)
    return seconds


def row(types: int) -> list[str]:
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Database(f"sqlite:///{folder}/b.db")) as database,
    ):
        migrate(database)
        simulate(database, types)
        return [str(types), *(f"{each * 1000:,.0f} ms" for each in measure(database).values())]


def main() -> None:
    for terms in TERMS:
        define_terms(terms)
    print_table(["Types", "Findings", "Alerts", "One asset's risk panels"], map(row, (1, 50)))


if __name__ == "__main__":
    main()
