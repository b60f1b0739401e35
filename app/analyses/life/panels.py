"""The Life tab of the Equipment type page."""

from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import numpy as np
from pydantic import Field
from sqlalchemy import select

from analytics import AnalysisError
from analytics.life import empirical_survival, weibayes
from analytics.life.exceedance import FEWEST_FAILURES as FEWEST_FOR_EXCEEDANCE
from analytics.life.groups import MAX_GROUPS
from analytics.life.spline import FEWEST_FAILURES as FEWEST_FOR_SPLINE
from app.analyses.life import axes, charts, curves, model_free_charts
from app.analyses.life.caveats import b_life_name
from app.analyses.life.comparison import attribute_labels, requested_comparison
from app.analyses.life.exceedance import ExceedanceRequest, exceedance_of
from app.analyses.life.fitting import life_of
from app.analyses.life.schemas import LifeRequest, LifeResult
from app.analyses.life.sentences import MODEL_NAMES, span
from app.analyses.life.source import LifeSource, stored_source
from app.analyses.life.spline import SplineRequest, spline_of
from app.analyses.panels import Panel, View
from app.analyses.schemas import Confidence
from app.core.errors import Problem
from app.core.fields import Input, Name
from app.records.attributes import SITE
from app.records.equipment import EquipmentType

Context = dict[str, Any]
Builder = Callable[[View, LifeSource], Context | None]

ASSUMED_SHAPES = {1.0: "Random failures", 2.0: "Gradual wear", 3.5: "Sharp wear-out"}
WORDS = {
    "models": {name: charts.model_title(name) for name in MODEL_NAMES},
    "b_life_name": b_life_name,
    "span": span,
}


class _PageOptions(Input):
    b_life: Annotated[float, Field(ge=0.0001, le=99.9999)] | None = None
    versus: Name | None = None
    compare_by: Name | None = None
    confidence: Confidence = 0.9


def source_of(view: View) -> LifeSource:
    return view.once.get("life source", lambda: stored_source(view.selected))


def _with_source(build: Builder) -> Callable[[View], Context | None]:
    """A refusal goes into the panel, so that the form which can mend it stays on the page."""

    @wraps(build)
    def panel(view: View) -> Context | None:
        source = source_of(view)
        try:
            context = build(view, source)
        except (AnalysisError, Problem) as error:
            context = {"result": None, "problem": str(error)}
        return context and {"source": source, "unit": source.unit, **WORDS, **context}

    return panel


def _life_request(view: View, **given: Any) -> LifeRequest:
    extra = view.parse(_PageOptions).b_life
    fractions = list(dict.fromkeys([0.1, 0.5, round((extra or 10) / 100, 9)]))
    given = {"compare_sites": False, "compare_by": None, "compare_types": [], **given}
    return view.parse(LifeRequest, select=view.selected.selection, fractions=fractions, **given)


@_with_source
def _life(view: View, source: LifeSource) -> Context:
    try:
        request = _life_request(view)
        result = view.shared["life result"] = life_of(view.session, source, request, for_page=True)
    except (AnalysisError, Problem) as error:
        return {"result": None, "problem": str(error), **_without_a_model(view, source)}
    return {
        "request": request,
        "result": result,
        "survival": charts.survival_chart(result),
        "paper": charts.paper_chart(result),
        "paper_name": axes.paper_of(result.distribution)[0],
        "hazard": charts.hazard_chart(result),
    }


def _without_a_model(view: View, source: LifeSource) -> Context:
    """What can still be said: the lives' own curve, and the B10 life under assumed shapes."""
    confidence, empirical = view.parse(_PageOptions).confidence, empirical_survival(source.lives)
    steps = curves.empirical_curves(empirical, confidence)
    assumed = [
        (shape, meaning, weibayes(source.lives, shape, confidence)[0].quantile(0.1).estimates()[0])
        for shape, meaning in ASSUMED_SHAPES.items()
    ]
    middle = float(
        np.quantile(source.lives.time, 0.5, weights=source.lives.count, method="inverted_cdf")
    )
    return {
        "survival": charts.empirical_chart(steps, curves.at_risk(empirical), source.unit),
        "assumed": assumed,
        "confidence": confidence,
        "typical_age": middle,
        "least_surviving": float(empirical.band([middle], confidence).lower[0]),
    }


@_with_source
def _modes(view: View, source: LifeSource) -> Context | None:
    life: LifeResult | None = view.shared.get("life result")
    if life is None or life.modes is None:
        return None
    chart = charts.modes_chart(life.modes, source.unit, life.at_risk.time[-1])
    return {"result": life.modes, "chart": chart}


@_with_source
def _comparison(view: View, source: LifeSource) -> Context | None:
    options = view.parse(_PageOptions)
    versus, by = options.versus, None if options.versus else options.compare_by
    attributes = view.selected.history.log.attributes
    names = [each.name for each in attributes if each.name != SITE and each.can_group]
    sites = np.unique(attribute_labels(view.selected, SITE).codes).size
    others = select(EquipmentType.name).where(EquipmentType.id != view.selected.equipment_type.id)
    types = view.session.scalars(others.order_by(EquipmentType.key).limit(500)).all()
    by_site = not (versus or by) and 2 <= sites <= MAX_GROUPS
    on_offer = (types or names) and not view.printable
    if not source.lives.failures or not (versus or by or by_site or on_offer):
        return None
    context: Context = {"types": types, "has_sites": 2 <= sites <= MAX_GROUPS, "result": None}
    context |= {"attributes": names, "by": by}
    try:
        request = _life_request(
            view, compare_sites=by_site, compare_by=by, compare_types=[versus] if versus else []
        )
        result = requested_comparison(view.session, source, request)
    except (AnalysisError, Problem) as error:
        return context | {"problem": str(error)}
    chart = result and charts.groups_chart(result.groups, source.unit)
    return context | {"result": result, "chart": chart, "fractions": request.fractions}


@_with_source
def _exceedance(view: View, source: LifeSource) -> Context | None:
    if source.lives.failures < FEWEST_FOR_EXCEEDANCE:
        return None
    request = view.parse(ExceedanceRequest, select=view.selected.selection)
    result = exceedance_of(source, request)
    return {
        "request": request,
        "result": result,
        "curve": model_free_charts.exceedance_chart(result),
        "residuals": model_free_charts.residual_chart(result),
    }


@_with_source
def _spline(view: View, source: LifeSource) -> Context | None:
    if source.lives.failures < FEWEST_FOR_SPLINE:
        return None
    request = view.parse(SplineRequest, select=view.selected.selection, fractions=[0.1, 0.9, 0.5])
    result = spline_of(source, request)
    return {
        "request": request,
        "result": result,
        "density": model_free_charts.density_chart(result),
        "distribution": model_free_charts.distribution_chart(result),
        "hazard": model_free_charts.spline_hazard_chart(result),
    }


TYPE_PANELS = [
    Panel("life", "How long it lasts", "analyses/life/life_panel.html", _life, 10, "life"),
    Panel(
        "modes",
        "Failure modes",
        "analyses/life/modes_panel.html",
        _modes,
        20,
        "life",
        follows="life",
    ),
    Panel(
        "exceedance",
        "Extreme lives",
        "analyses/life/exceedance_panel.html",
        _exceedance,
        30,
        "life",
    ),
    Panel(
        "spline",
        "With no model",
        "analyses/life/spline_panel.html",
        _spline,
        40,
        "life",
        in_report=False,
    ),
    Panel(
        "comparison", "Comparison", "analyses/life/comparison_panel.html", _comparison, 50, "life"
    ),
]
