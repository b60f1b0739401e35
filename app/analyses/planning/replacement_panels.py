"""The Replacement tab of the Equipment type page, and its charts."""

from typing import Any

from analytics import AnalysisError
from app.analyses.panels import Panel, View
from app.analyses.planning.repair import RepairRequest, RepairResult, repair_of
from app.analyses.planning.replacement import replacement_of, study_for
from app.analyses.planning.replacement_schemas import ReplacementRequest, ReplacementResult
from app.analyses.planning.study import Study
from app.core import charts as plot
from app.core.charts import Figure
from app.core.errors import Invalid

MOST_LISTED = 20
_MARKS = {
    "age": ("Cheapest age", "star", plot.INK),
    "economic_life": ("Economic life", "star", plot.INK),
    "present": ("Present practice", "circle", plot.SERIES[5]),
    "reliability_target": ("Reliability target", "square", plot.SERIES[2]),
    "exceedance_target": ("The same, by exceedance", "square-open", plot.SERIES[2]),
    "mean_minus_k_sd": ("Mean − K·sd", "triangle-up", plot.SERIES[3]),
    "condition": ("Condition-based", "diamond", plot.SERIES[4]),
}


def _replacement(view: View) -> dict[str, Any]:
    """A refusal is shown inside the panel, beside the forms that can mend it."""
    equipment_type, component = view.selected.equipment_type, view.selected.basis.component
    planned, failure = equipment_type.costs(component)
    context: dict[str, Any] = {"result": None, "request": None, "component": component}
    context |= {"stored_planned": planned, "stored_failure": failure}
    try:
        context["request"] = request = view.parse(
            ReplacementRequest, select=view.selected.selection
        )
        study = view.shared["study"] = study_for(view.session, request, view.selected)
        result = replacement_of(view.session, request, view.selected, study)
    except (AnalysisError, Invalid) as error:
        return context | {"refusal": str(error)}
    return context | {"result": result, "chart": cost_chart(result, view.site.currency)}


def _repair(view: View) -> dict[str, Any] | None:
    """For whole machines, and for a named part only if its repairs do not renew it."""
    study: Study | None = view.shared.get("study")
    if study is None or study.logged is None or not (study.repair or study.logged.whole_machine):
        return None
    request = view.parse(RepairRequest, select=view.selected.selection)
    try:
        result = repair_of(request, study.options, study, view.selected)
    except AnalysisError:
        if request.model:
            raise
        return None
    ages = (result.shape.lower or 0) > 1 and result.model != "renewal"
    shown = ages and bool(study.repair or request.model)
    log = view.selected.history.log
    machines = result.machines[:MOST_LISTED] if shown else []
    return {
        "request": request,
        "result": result,
        "chart": repair_chart(result, view.site.currency) if shown else None,
        "machines": [(each, log.asset_ids[log.tags.index(each.asset)]) for each in machines],
    }


def cost_chart(result: ReplacementResult, currency: str) -> Figure | None:
    curves, unplanned = result.curves, result.run_to_failure_cost_rate
    if curves is None or unplanned is None:
        return None
    reach = [0.0, curves.age[-1]]
    # The curves rise without limit towards age 0, which would flatten all that matters.
    top = max(1.25 * unplanned, 2 * min(curves.age_cost), 2 * min(curves.block_cost, default=0))
    traces = [plot.line(curves.age, curves.age_cost, "By age")]
    if curves.block_cost:
        traces[:0] = [
            plot.line(reach, [unplanned] * 2, "Run to failure", color=plot.MUTED, dash="dot"),
            plot.line(curves.age, curves.block_cost, "Block", color=plot.SERIES[1], dash="dash"),
        ]
    for row in result.policies:
        if row.name in _MARKS and row.age and row.age <= reach[1] and (row.cost_rate or 0) < top:
            name, symbol, color = _MARKS[row.name]
            traces.append(
                plot.markers([row.age], [row.cost_rate], name, symbol=symbol, color=color, size=10)
            )
    title = "Replacement age or interval" if curves.block_cost else "Age from new at replacement"
    return plot.figure(
        traces,
        x=plot.axis(plot.titled(title, result.unit), range=reach),
        y=plot.axis(
            plot.titled("Cost rate", f"{currency} per {result.unit}".strip()), range=[0, top]
        ),
    )


def repair_chart(result: RepairResult, currency: str) -> Figure:
    """In money where a failure has a cost, and otherwise in failures."""
    cost, curve = result.failure_cost or 1.0, result.curve
    name = "Repair cost" if result.failure_cost else "Failures"
    traces = [
        plot.line(curve.age, [cost * each for each in curve.failure_rate], f"{name} at each age")
    ]
    for past, title, symbol, color in (
        (False, "Assets", "circle", plot.INK),
        (True, "Past their economic life", "triangle-up", plot.ACT),
    ):
        if own := [each for each in result.machines if each.past_economic_life == past]:
            x, y = [each.age for each in own], [cost * each.failure_rate for each in own]
            tags = [each.asset for each in own]
            traces.append(plot.markers(x, y, title, symbol=symbol, color=color, size=9, text=tags))
    rules = []
    if result.cost_rate:
        rules.append(plot.rule("A new asset, over its life", y=result.cost_rate, color=plot.MUTED))
    per_unit = f"{currency if result.failure_cost else ''} per {result.unit}".strip()
    return plot.figure(
        traces,
        x=plot.axis(plot.titled("Age from new", result.unit), rangemode="tozero"),
        y=plot.axis(plot.titled(name, per_unit), rangemode="tozero"),
        rules=rules,
    )


_TEMPLATES = "analyses/planning"
PANELS = [
    Panel(
        "replacement",
        "When to replace",
        f"{_TEMPLATES}/replacement_panel.html",
        _replacement,
        10,
        "replacement",
    ),
    Panel(
        "repair",
        "Repair or replace?",
        f"{_TEMPLATES}/repair_panel.html",
        _repair,
        20,
        "replacement",
        follows="replacement",
    ),
]
