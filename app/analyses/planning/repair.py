"""The repair analysis: how much a repair renews, and when a new machine costs less."""

from contextlib import suppress
from typing import Literal

import numpy as np
from pydantic import Field
from sqlalchemy.orm import Session

from analytics import AnalysisError, Estimate
from analytics.planning import Costs
from analytics.planning.overhaul import FURTHEST, AgeCosts, economic_life, overhaul_benefit
from analytics.service import Recurrences
from analytics.service.repair import RepairFit, Spells, fit_repair
from analytics.service.repair.ageing import MOST_SPELLS
from analytics.service.repair.fit import CLEAR_GAIN, RepairModel, compare_repairs
from analytics.service.repair.spells import machine_ages
from app.analyses.planning.money import prices_of, running_assets
from app.analyses.planning.replacement import options_of
from app.analyses.planning.replacement_schemas import CostOptions
from app.analyses.planning.study import Options, Study, study_stored
from app.analyses.risk.trend import TrendData, common_rise_note
from app.analyses.schemas import AnalysisRequest, AnalysisResult, Output
from app.core.wording import bounds, counted, percent, quantity
from app.records.selection import Selected, select_records

MOST_MACHINES = 1000
_DRAWS = 199
METHOD = (
    "In Kijima's model I (1989), an asset that runs x and "
    "is repaired gains q·x of virtual age, and "
    "fails at the Weibull rate of that age. q = 0 is renewal, q = 1 is minimal repair, and a "
    "replacement starts again from 0. The fit is by maximum likelihood. A free q is preferred only "
    "if a likelihood-ratio test at 5% rejects both ends. Its {} bounds come from the profile "
    "likelihood, and the others from models drawn from the likelihood."
)


class RepairRequest(AnalysisRequest[TrendData], CostOptions):
    model: RepairModel | Literal["auto"] | None = Field(
        None, description="Default: the best supported"
    )


class ComparedModel(Output):
    model: RepairModel
    log_likelihood: float


class Machine(Output):
    asset: str
    age: float = Field(description="From new, or from its last replacement")
    virtual_age: float
    failure_rate: float = Field(description="Expected at this age, for each unit of usage")
    repair_cost_rate: float | None
    economic_life: float | None
    past_economic_life: bool


class RepairCurve(Output):
    age: list[float]
    failure_rate: list[float]


class RepairResult(AnalysisResult):
    model: RepairModel
    shape: Estimate
    scale: Estimate
    q: Estimate = Field(description="The share of the wear that a repair leaves")
    log_likelihood: float
    failures: int
    oldest_age: float = Field(description="From new or from a replacement, of any asset")
    models: list[ComparedModel] = Field(description="On the runs that follow a known repair")
    economic_life: Estimate | None = Field(description="Needs ageing, and both costs")
    cost_rate: float | None = Field(description="Of a new asset that is kept that long")
    failure_cost: float | None
    machines: list[Machine] = Field(
        description=f"In service, oldest first; at most {MOST_MACHINES}"
    )
    machines_past: int
    curve: RepairCurve


def repair(session: Session, request: RepairRequest) -> RepairResult:
    """Whether repairs renew a machine, and the age at which a new one costs less."""
    selected = select_records(session, request.select) if request.select else None
    options = options_of(request, selected, request.confidence)
    return repair_of(
        request, options, study_stored(selected, options) if selected else None, selected
    )


def repair_of(
    request: RepairRequest, options: Options, study: Study | None, selected: Selected | None
) -> RepairResult:
    spells, model = _spells(request, study), request.model or "auto"
    follows_advice = study is not None and model == "auto"
    fit = study.repair if study and follows_advice and study.repair else fit_repair(spells, model)
    ageing = study.evidence.ageing if study and study.evidence else None
    if follows_advice and fit.process.shape > 1 and not (study and study.repair) and not ageing:
        # Unlike assets, or a life that is no Weibull, explain whatever looked like ageing.
        with suppress(AnalysisError):
            fit = fit_repair(spells, "renewal")
    ages = fit.process.shape > 1 and fit.process.q > 0 and bool(fit.spells.aged.all())
    costs = (
        study.prices if study else prices_of(None, options.planned_cost, options.failure_cost)
    ).costs
    best = None
    if study and follows_advice:
        best = study.lead.choice.best_age if study.repair else None
    elif costs and ages:
        best = economic_life(fit.process, costs, FURTHEST * spells.oldest, options.rate)
    gain = None
    if costs and best:
        gain = overhaul_benefit(
            fit.process, fit.draws(_DRAWS), costs, best, options.rate, request.confidence
        )
    curve = AgeCosts.of(
        fit.process, costs or Costs(1, 1), 1.05 * max(spells.oldest, 1.3 * (best or 0))
    )
    failure_cost = study.prices.failure.amount if study else options.failure_cost
    grouped = study if study and fit is study.repair else None
    machines, past = (
        _machines(selected, grouped, fit, curve, best, failure_cost) if selected else ([], 0)
    )
    result = RepairResult(
        verdict="",
        method=METHOD.format(percent(request.confidence)),
        warnings=_warnings(spells, fit, study if follows_advice else None, selected),
        unit=selected and selected.history.unit,
        basis=selected and selected.basis,
        model=fit.model,
        **fit.bounds(request.confidence),
        log_likelihood=fit.log_likelihood,
        failures=fit.spells.failures,
        oldest_age=spells.oldest,
        models=_compared(spells),
        economic_life=gain and gain.age,
        cost_rate=gain and gain.cost_rate,
        failure_cost=failure_cost,
        machines=machines,
        machines_past=past,
        curve=RepairCurve(age=curve.middles.tolist(), failure_rate=curve.slopes.tolist()),
    )
    doubted = follows_advice and study is not None and study.repair is None
    result.verdict = _verdict(
        result, doubted, ageing is not None and ageing.common_rise is not None
    )
    return result


def _spells(request: RepairRequest, study: Study | None) -> Spells:
    if request.data is not None:
        given = request.data
        return Spells.of(Recurrences.of(given.time, given.unit, given.failed, given.entry))
    if study is None or study.logged is None:
        raise AnalysisError(
            "A life table does not say which asset failed again. Import a failure log."
        )
    return study.logged.spells.thinned(10 * MOST_SPELLS)


def _compared(spells: Spells) -> list[ComparedModel]:
    try:
        fits = compare_repairs(spells).fits.values()
    except AnalysisError:
        return []
    return [ComparedModel(model=each.model, log_likelihood=each.log_likelihood) for each in fits]


def _machines(
    selected: Selected,
    study: Study | None,
    fit: RepairFit,
    curve: AgeCosts,
    best: float | None,
    failure_cost: float | None,
) -> tuple[list[Machine], int]:
    """The oldest, and how many of all are past their economic life."""
    if len(selected.series) != 1:
        return [], 0
    history, (component,) = selected.history, selected.series
    age, known = machine_ages(history.core, component)
    rows = running_assets(selected)
    rows = rows[known[rows]]
    ratio, limit = np.ones(len(rows)), np.full(len(rows), best or np.inf)
    if study and study.grouping:
        member = study.grouping.member[rows]
        ratio = study.grouping.ratios[member]
        limit = np.array([each.choice.best_age or np.inf for each in study.groups])[member] * ratio
    age = age[rows]
    virtual = fit.process.virtual_age(age, np.minimum(history.series(component).age[rows], age))
    rate = np.interp(age / ratio, curve.middles, curve.slopes) / ratio
    machines = [
        Machine(
            asset=history.log.tags[rows[each]],
            age=age[each],
            virtual_age=virtual[each],
            failure_rate=rate[each],
            repair_cost_rate=failure_cost and failure_cost * rate[each],
            economic_life=limit[each] if np.isfinite(limit[each]) else None,
            past_economic_life=bool(age[each] > limit[each]),
        )
        for each in np.argsort(-age / ratio, kind="stable")[:MOST_MACHINES]
    ]
    return machines, int((age > limit).sum())


def _verdict(result: RepairResult, doubted: bool, common_rise: bool) -> str:
    q, shape, unit = result.q, result.shape, result.unit
    if (shape.lower or 0) <= 1:
        return (
            f"There is no clear sign of ageing up to {quantity(result.oldest_age, unit)}, the "
            "oldest age seen. The records say nothing of later ages."
        )
    if doubted and common_rise:
        return "Failures rose in the whole fleet together, which is no sign that its assets age."
    heights = {each.model: each.log_likelihood for each in result.models}
    if (
        abs(heights.get("renewal", np.inf) - heights.get("minimal", -np.inf)) < CLEAR_GAIN
        and result.model != "kijima"
    ):
        return (
            "It wears out, but the records cannot tell how much a repair renews it: "
            "too few have failed twice with no replacement between."
        )
    if result.model == "renewal":
        return "A repair renews it: the risk starts again after each one, whatever the asset's age."
    if doubted:
        return (
            "The evidence that repairs do not renew it is too weak to act on, so the replacement "
            "advice takes them to renew it."
        )
    text = "A repair leaves it as old as it was, so it fails more and more."
    if result.model == "kijima":
        text = (
            f"A repair leaves {percent(q.value, 2)} of the wear "
            f"({bounds(q, lambda v: percent(v, 2))})."
        )
    if result.economic_life is None:
        return text
    text += f" Its economic life is {quantity(result.economic_life.value, unit)} from new"
    if len({each.economic_life for each in result.machines}) > 1:
        many = counted(result.machines_past, "asset is", "assets are")
        return f"{text} in the largest group. Each group has its own, and {many} past theirs."
    if result.machines and not result.machines_past:
        return f"{text}, and no asset is past it."
    if past := result.machines_past:
        return f"{text}, and {counted(past, 'asset is', 'assets are')} past it."
    return f"{text}."


def _warnings(
    spells: Spells, fit: RepairFit, study: Study | None, selected: Selected | None
) -> list[str]:
    notes = []
    if left_out := spells.failures - fit.spells.failures:
        notes.append(
            f"Left out of this fit: {counted(left_out, 'failure')}. An asset's first failure is "
            "not used if the repair before it is unknown, and a very long log is sampled."
        )
    if not fit.spells.aged.all():
        notes.append(
            "Some assets have no in-service date, so their age counts from the start of the log."
        )
    if study and study.evidence and study.evidence.ageing:
        notes += filter(None, [common_rise_note(study.evidence.ageing.common_rise)])
    if selected and len(selected.series) > 1:
        notes.append("This pools several components. Select one to see each asset.")
    return [*notes, *(selected.warnings if selected else [])]
