"""One round of a backtest: the forecast as it would have stood at a cut, and what followed."""

from dataclasses import dataclass, fields, replace
from datetime import datetime
from functools import partial

import numpy as np
from sqlalchemy.orm import Session

from analytics.planning.demand import add_runs
from analytics.planning.replay import LaterLives
from analytics.planning.rounds import (
    Rows,
    count_failures,
    later_lives,
    outcomes_after,
)
from analytics.planning.scoring import top_tenth
from analytics.results import Bools, Floats
from app.analyses.planning.advice import Advice
from app.analyses.planning.forecasts import demand_of, forecast_component, grids_of
from app.analyses.planning.naming import known_by_log, not_yet_named, without
from app.core.instants import to_hours
from app.records.history import TypeHistory, type_history
from app.records.log import LifeTable
from app.records.selection import Selected


@dataclass(frozen=True)
class Round:
    cut: datetime
    advice: dict[str | None, Advice]
    """By component."""
    sizes: list[int]
    """How many of the rows each component has."""
    rows: Rows
    simulated: Floats
    """The total of failures in each simulated run."""
    with_unnamed: Floats
    """The same with the assets that no record had named, as the plan has it."""
    place: Floats
    place_by_count: Floats


def play_round(session: Session, selected: Selected, cut: datetime, hours: float) -> Round | None:
    """None if nothing could have been forecast at the cut."""
    full, start = selected.history, selected.history.period_start
    stated_start = start if selected.selection.start else None
    past = type_history(session, selected.equipment_type, start=stated_start, as_of=cut)
    by_log = known_by_log(session, past)
    past = _known_then(past, by_log)
    advice: dict[str | None, Advice] = {}
    each_rows, totals, whole_totals, expected = [], [], [], []
    grids = grids_of(past, by_log)
    for past_code in past.failures_by_component:
        # The earlier log numbers only the components that it had seen.
        code = full.log.components.code(past.log.components.name(past_code))
        if selected.component not in (None, code):
            continue
        forecast = forecast_component(selected.equipment_type, past, past_code, grids)
        if forecast.model is None or not forecast.age:
            continue
        asset = np.searchsorted(full.log.asset_ids, forecast.asset_ids)
        if not (kept := selected.chosen[asset]).any():
            continue
        asset = asset[kept]
        failures, followed, failed = outcomes_after(full.core, code, to_hours(cut), hours)
        before = count_failures(past.core, past_code, -np.inf, np.inf)
        probability, mean = (each[kept] for each in forecast.outlook(hours))
        expected.append(mean)
        outcomes = (before[asset], failures[asset], followed[asset], failed[asset])
        each_rows.append(Rows(asset, probability, *outcomes))
        # What followed was the site's own practice, not our plan.
        ahead = partial(
            demand_of, forecast, np.array([hours]), advised=False, rows=kept, seed=len(advice)
        )
        totals.append(ahead().failures)
        unnamed = forecast.model.totals and forecast.model.totals.unnamed
        whole_totals.append(ahead(unnamed=kept.mean()).failures if unnamed else totals[-1])
        advice[forecast.component] = forecast.advice
    if not advice:
        return None
    rows = Rows.joined(each_rows)
    return Round(
        cut=cut,
        advice=advice,
        sizes=list(map(len, expected)),
        rows=rows,
        simulated=add_runs(totals)[:, 0],
        with_unnamed=add_runs(whole_totals)[:, 0],
        place=top_tenth(np.concatenate(expected)),
        place_by_count=top_tenth(rows.past_failures),
    )


def failures_between(selected: Selected, start: float, end: float) -> int:
    """All of them, whether or not their parts had a forecast."""
    history = selected.history
    codes = history.failures_by_component if selected.component is None else [selected.component]
    return int(
        sum(count_failures(history.core, code, start, end) @ selected.chosen for code in codes)
    )


def lives_after(history: TypeHistory, component: str | None, cut: float) -> LaterLives:
    lives = history.series(history.log.components.code(component))
    return later_lives(history.core, lives, cut)


def _known_then(history: TypeHistory, by_log: Bools) -> TypeHistory:
    """Without what cannot be shown to predate the cut: undated records, and unnamed assets."""
    history = without(history, not_yet_named(history, by_log) | history.log.assets.by_age)
    table = history.log.life_table
    no_table = LifeTable(*(getattr(table, column.name)[:0] for column in fields(table)))
    return replace(history, log=replace(history.log, life_table=no_table))
