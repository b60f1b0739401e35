"""The prognosis on the Condition tab and on the Asset page."""

from typing import Any

import numpy as np

from app.analyses.condition.courses import Course
from app.analyses.condition.prognosis import PrognosisRequest, PrognosisResult, prognosis_analysis
from app.analyses.condition.prognosis_findings import findings_of
from app.analyses.condition.selection import chosen_tags
from app.analyses.condition.stored import Studies, stored_studies
from app.analyses.panels import Panel, View
from app.core.charts import (
    INK,
    MOST_POINTS,
    MUTED,
    SERIES,
    Figure,
    axis,
    figure,
    line,
    markers,
    rule,
    thinned,
    titled,
    whiskers,
)
from app.core.names import name_key
from app.core.web.paging import NumberedPage

UNITS_PER_PAGE, SIGNS_SHOWN = 15, 5
_MOST_LIVES = 25


def studies_of(view: View) -> Studies:
    selection = view.selected.selection
    start, end = view.site.read(selection.start), view.site.read(selection.end)
    return stored_studies(view.session, view.selected.history, start, end)


def telling_parameters(view: View) -> list[str]:
    """Those that foretell failure, the most telling first."""
    context = _context(view)
    return [each.parameter for each in context["result"].parameters] if context else []


def _context(view: View) -> dict[str, Any] | None:
    """None where every parameter has a limit, and so a forecast of its own."""

    def if_needed() -> dict[str, Any] | None:
        studies, tags = studies_of(view), chosen_tags(view.selected)
        needed = any(
            not study.limits.sides and study.of_assets(tags).any()
            for study in studies.ready.values()
        )
        return _build(view, studies) if needed else None

    return view.once.get("prognosis", if_needed)


def _build(view: View, studies: Studies) -> dict[str, Any]:
    courses = studies.courses
    assert courses is not None
    part = view.query.get("part", view.selected.selection.component)
    if name_key(part or "") not in [name_key(each or "") for each in courses.work.components]:
        part = None
    changes = {"parameter": None, "failure_mode": None, "component": part}
    request = PrognosisRequest(select=view.selected.selection.model_copy(update=changes))
    result = prognosis_analysis(view.session, request)
    course, page = courses.of(result.component), view.parse(NumberedPage).page
    rows = result.units[(page - 1) * UNITS_PER_PAGE : page * UNITS_PER_PAGE]
    return {
        "request": request,
        "result": result,
        "parts": [part for part in courses.failing if courses.of(part).found.state == "learnt"],
        "signs": result.parameters[:SIGNS_SHOWN],
        "rows": rows,
        "levels": {each.asset_id: each.level for each in findings_of(course, courses.history)},
        "page": page,
        "more": page * UNITS_PER_PAGE < len(result.units),
        "soonest": _soonest_figure(result) if len(result.units) > 1 else None,
        "approach": _approach_figure(course, result) if result.parameters else None,
    }


def _soonest_figure(result: PrognosisResult) -> Figure | None:
    units = [u for u in result.units if not (u.beyond_foresight or u.outlived)][:UNITS_PER_PAGE]
    if not units:
        return None
    left = [unit.remaining for unit in units]
    names, values = [unit.asset for unit in units], [each.value for each in left]
    return figure(
        [markers(names, values, "Life left", error_y=whiskers(left))],
        x=axis("Asset", type="category"),
        y=axis(titled("Life left", result.unit), rangemode="tozero"),
    )


def _approach_figure(course: Course, result: PrognosisResult) -> Figure:
    """The failed units' readings lined up at failure, and the first running unit's among them."""
    name, reach = result.parameters[0].parameter, 2 * (result.foresight or 0.0)
    readings = course.parameters[name]
    failed = np.flatnonzero(np.isin(readings.labels, list(course.failed_at)))
    failed = failed[thinned(failed.size, _MOST_LIVES)]
    before: list[float] = []
    value: list[float] = []
    for unit in failed.tolist():
        rows = np.arange(readings.first[unit], readings.last[unit] + 1)
        left = course.failed_at[readings.labels[unit]] - readings.time[rows]
        shown = np.flatnonzero(left <= reach)
        shown = shown[thinned(shown.size, MOST_POINTS // failed.size - 1)]
        before += [*left[shown], np.nan]
        value += [*readings.value[rows[shown]], np.nan]
    traces = [line(before, value, "Units that failed", color=MUTED, width=0.7, opacity=0.5)]
    first = next((u for u in result.units if not u.outlived and u.asset in readings.labels), None)
    if first:
        own = readings.unit == readings.labels.index(first.asset)
        left = first.age + (first.remaining.value or 0.0) - readings.time[own]
        near = left <= reach
        label = f"{first.asset}, placed by its forecast"
        traces.append(
            markers(left[near], readings.value[own][near], label, color=SERIES[1], size=5)
        )
    x = axis(titled("Before failure", result.unit), autorange="reversed")
    return figure(traces, x=x, y=axis(name), rules=[rule("Failure", x=0, color=INK)])


def _learnt(view: View) -> dict[str, Any] | None:
    context = _context(view)
    if context is None or context["result"].state != "learnt":
        return None
    return None if view.selected.asset and not context["rows"] else context


def _not_learnt(view: View) -> dict[str, Any] | None:
    context = _context(view)
    return context if context and context["result"].state != "learnt" else None


_TITLE, _TEMPLATE = "Life left, learnt from failures", "analyses/condition/prognosis.html"
# With something to say it leads the tab; else it follows the invitation to enter a limit.
TYPE_PANELS = [
    Panel("prognosis", _TITLE, _TEMPLATE, _learnt, 5, "condition"),
    Panel("prognosis", _TITLE, _TEMPLATE, _not_learnt, 25, "condition"),
]
ASSET_PANELS = [
    Panel("prognosis", _TITLE, _TEMPLATE, _learnt, 25),
    Panel("prognosis", _TITLE, _TEMPLATE, _not_learnt, 75),
]
