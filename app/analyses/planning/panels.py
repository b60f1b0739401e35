"""The Replacement and Backtest tabs of the Equipment type page."""

from functools import partial
from typing import Any

from analytics import AnalysisError
from app.analyses.panels import Panel, View
from app.analyses.planning.backtest import BacktestRequest, BacktestResult, backtest
from app.analyses.planning.charts import calibration_chart, rounds_chart
from app.analyses.planning.jobs import ask_for_run, stored_run
from app.analyses.planning.replacement_panels import PANELS
from app.core.errors import Invalid
from app.records.history import freshness

# A backtest refits every model in each round, which is too long for a page to wait on a large type.
_MOST_EVENTS_UNASKED = 100_000
_MOST_ASSETS_UNASKED = 5_000


def _backtest(view: View) -> dict[str, Any] | None:
    history = view.selected.history
    if view.printable and history.period is None:
        return None
    events, assets = len(history.log.events), len(history.log.tags)
    is_large = events > _MOST_EVENTS_UNASKED or assets > _MOST_ASSETS_UNASKED
    # Links between tabs keep a failure mode, which a backtest does not take.
    select = view.selected.selection.model_copy(update={"failure_mode": None})
    try:
        request = view.parse(BacktestRequest, select=select)
        if is_large and history.period:
            return _by_job(view, request)
        key = ("backtest", request.model_dump_json())
        return _shown(view, request, history.kept(key, partial(backtest, view.session, request)))
    except (AnalysisError, Invalid) as error:
        return {"refusal": str(error)}


def _by_job(view: View, request: BacktestRequest) -> dict[str, Any] | None:
    equipment_type = view.selected.equipment_type
    run = stored_run(view.session, equipment_type.id, request)
    is_current = run is not None and run.freshness == freshness(equipment_type)
    shown: dict[str, Any] = {"refusal": run and run.refusal}
    if run and run.result:
        shown = _shown(view, request, BacktestResult.model_validate_json(run.result))
    if view.printable:
        return shown if is_current else None
    is_running = run is not None and run.waiting
    if view.query.get("run") and not (is_current or is_running):
        ask_for_run(view.session.info["database"], equipment_type.id, request)
        is_running = True
    outdated_at = run.ran_at if run and run.freshness and not is_current else None
    return shown | {"by_job": True, "is_running": is_running, "outdated_at": outdated_at}


def _shown(view: View, request: BacktestRequest, result: BacktestResult) -> dict[str, Any]:
    return {
        "result": result,
        "request": request,
        "rounds_chart": rounds_chart(result, view.site.zone, request.confidence),
        "calibration_chart": calibration_chart(result, request.confidence),
    }


TYPE_PANELS = [
    *PANELS,
    Panel(
        "backtest",
        "Would the forecasts have come true?",
        "analyses/planning/backtest_panel.html",
        _backtest,
        10,
        "backtest",
    ),
]
