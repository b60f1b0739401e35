"""The forecast on five public logs, refitted at each cut and scored on what followed.

Run with `python -m benchmarks.planning_backtest [folder of the logs] [names]`. The files go in
through the API, and each round is the backtest's own.
"""

import json
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from typing import Any

import numpy as np
from fastapi.testclient import TestClient
from scipy import stats
from scipy.optimize import minimize
from sqlalchemy.orm import Session

from analytics.planning.demand import prediction
from analytics.planning.rounds import Rows
from analytics.planning.scoring import holds
from analytics.results import Bools, Floats
from analytics.service.history.log import extreme_per_asset
from app.analyses.planning.naming import known_by_log
from app.analyses.planning.rounds import Round, failures_between, play_round
from app.core.instants import to_hours
from app.core.jobs.queue import run_pending
from app.core.settings import Settings
from app.main import JOBS, create_app
from app.records.selection import Selection, select_records

LOGS = Path(__file__).resolve().parents[2] / "shared" / "data" / "logs"
_MTA_FAILURES = (
    "Under Investigation",
    "Repair",
    "Warranty Repair",
    "Weather Related",
    "Repair. The remaining Escalator is operating in the up direction.",
)
_MTA_PLANNED = (
    "Maintenance",
    "Inspection",
    "Access Improvements",
    "Cleaning",
    "Modifications In Progress",
    "Urgent Con Edison Upgrades",
    "Station Is Under Rehabilitation",
    "Elevator Rehabilitation",
)
_PDM = {"asset": "machineID", "started_at": "datetime"}
FILES: dict[str, dict[str, dict[str, Any]]] = {
    "MTA": {
        "mta_elevator_outages.csv": {
            "columns": {
                "asset": "elevator",
                "kind": "reason",
                "started_at": "out_of_service",
                "restored_at": "first_missed",
            },
            "values": {
                "kind": dict.fromkeys(_MTA_FAILURES, "failure")
                | dict.fromkeys(_MTA_PLANNED, "planned")
            },
        }
    },
    "LANL": {
        "lanl_failures_1996_2005.csv": {
            "columns": {
                "asset": ["System", "nodenum"],
                "started_at": "Prob Started",
                "restored_at": "Prob Fixed",
            },
            "date_order": "mdy",
        }
    },
    "PdM (simulated)": {
        "PdM_machines.csv": {
            "kind": "assets",
            "columns": {"asset": "machineID"},
            "attributes": ["model", "age"],
        },
        "PdM_failures.csv": {"columns": _PDM | {"component": "failure"}},
        "PdM_maint.csv": {
            "columns": _PDM | {"component": "comp"},
            "defaults": {"kind": "replacement"},
        },
    },
    "TTC": {"ttc_cars.csv": {"attributes": ["fleet", "trainset"]}},
    "Kitchener": {
        "kitchener_mains.csv": {
            "kind": "assets",
            "attributes": ["material", "zone", "diameter (mm)", "length (m)"],
        },
        "kitchener_breaks.csv": {},
    },
}
# Days and rounds: the backtest's defaults, and ten years for the water mains.
ROUNDS = {
    "MTA": (7, 6),
    "LANL": (30, 12),
    "PdM (simulated)": (30, 6),
    "TTC": (30, 12),
    "Kitchener": (365, 10),
}


def load(client: TestClient, name: str, folder: Path) -> None:
    for file, options in FILES[name].items():
        client.post(
            "/api/v1/imports",
            files={"file": (file, (folder / file).read_bytes())},
            data={"options": json.dumps({"kind": "events", "equipment_type": name} | options)},
        ).raise_for_status()
        run_pending(client.app.state.database, JOBS)  # type: ignore[attr-defined]


@contextmanager
def empty_site() -> Iterator[TestClient]:
    with tempfile.TemporaryDirectory() as data:
        url = f"sqlite:///{Path(data) / 'wearline.db'}"
        app = create_app(Settings(data_dir=Path(data), database_url=url, run_jobs=False))
        with TestClient(app, base_url="http://localhost") as client:
            yield client


def gamma_poisson(played: Round, hours: float, start: Floats) -> Floats:
    """The yardstick: each asset's count since its `start`, under a gamma prior fitted to all."""
    rows, chances = played.rows, []
    watched = np.maximum(to_hours(played.cut) - start[rows.asset], 1.0)
    splits = np.cumsum(played.sizes)[:-1]
    for count, time in zip(
        np.split(rows.past_failures, splits), np.split(watched, splits), strict=True
    ):

        def misfit(point: Floats, count: Floats = count, time: Floats = time) -> float:
            shape, rate = np.exp(point)
            return float(-stats.nbinom.logpmf(count, shape, rate / (rate + time)).sum())

        guess = [0.0, np.log(time.sum() / count.sum())]
        bounds = [(-8, 8), (None, None)]
        shape, rate = np.exp(minimize(misfit, guess, bounds=bounds).x)
        chances.append(1 - ((rate + time) / (rate + time + hours)) ** (shape + count))
    return np.concatenate(chances)


def log_loss(chance: Floats, failed: Bools) -> float:
    chance = np.clip(chance, 1e-6, 1 - 1e-6)
    return float(-np.log(np.where(failed, chance, 1 - chance)).mean())


def scores(session: Session, name: str, days: int, count: int) -> dict[str, float]:
    selected, hours = select_records(session, Selection(equipment_type=name)), 24.0 * days
    end = selected.history.period_end
    assert end is not None
    cuts = [end - timedelta(days=days * each) for each in range(count, 0, -1)]
    rounds = [each for cut in cuts if (each := play_round(session, selected, cut, hours))]
    rows = Rows.joined([each.rows for each in rounds])
    core, failed = selected.history.core, rows.failures > 0
    named_at = extreme_per_asset(np.fmin, core.events.asset, core.events.start, len(core.assets))
    named_at[~known_by_log(session, selected.history)] = np.nan
    gains = [
        1
        - log_loss(rows.probability, failed)
        / log_loss(np.concatenate([gamma_poisson(each, hours, start) for each in rounds]), failed)
        for start in (core.windows.start, np.fmax(core.windows.start, named_at))
    ]
    came = [failures_between(selected, to_hours(e.cut), to_hours(e.cut) + hours) for e in rounds]
    in_all = [prediction(each.with_unnamed, 0.9) for each in rounds]
    named = [holds(prediction(e.simulated, 0.9), e.rows.failures.sum()) for e in rounds]
    place = np.concatenate([each.place for each in rounds])
    by_count = np.concatenate([each.place_by_count for each in rounds])
    return {
        "rounds": len(rounds),
        "assets": failed.sum() / rows.probability.sum(),
        "totals": sum(came) / sum(each.value or 0 for each in in_all),
        "held": sum(map(holds, in_all, came)),
        "held_named": sum(named),
        "gain": gains[0],
        "gain_from_first": gains[1],
        "top": rows.failures @ place / rows.failures.sum(),
        "top_by_count": rows.failures @ by_count / rows.failures.sum(),
    }


def line(name: str, days: int, found: dict[str, float]) -> str:
    return (
        "| {name} | {rounds} of {days} days | {assets:.2f} | {totals:.2f} | {held} | {held_named} "
        "| {gain:.2%} | {gain_from_first:.2%} | {top:.1%} | {top_by_count:.1%} |"
    ).format(name=name, days=days, **found)


def main(folder: Path, names: list[str]) -> None:
    print(
        "| Log | Rounds | Parts failed / forecast | Failures / forecast | Totals inside "
        "| Of named assets | Gain A | Gain B | Top tenth | By past failures |"
    )
    print("|---" * 10 + "|")
    for name in names or FILES:
        with empty_site() as client:
            load(client, name, folder)
            with client.app.state.database.read() as session:  # type: ignore[attr-defined]
                print(line(name, ROUNDS[name][0], scores(session, name, *ROUNDS[name])), flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else LOGS, sys.argv[2:])
