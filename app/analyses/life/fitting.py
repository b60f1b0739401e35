"""The life analysis: a model with its bounds, beside the curve that the lives themselves draw."""

from dataclasses import dataclass, replace

from sqlalchemy.orm import Session

from analytics import Estimate
from analytics.life import (
    LifeBounds,
    LifeFit,
    empirical_survival,
    fit_life,
    life_bounds,
    rank_models,
    shape_bounds,
    weibayes,
)
from analytics.life.empirical import EmpiricalSurvival
from analytics.life.fit import AICC_MARGIN, Ranking
from analytics.life.likelihood import Likelihood
from analytics.life.rank_regression import rank_regression
from analytics.results import finite_or_none
from app.analyses.life import caveats, curves, sentences
from app.analyses.life.comparison import requested_comparison
from app.analyses.life.evidence import Evidence
from app.analyses.life.modes import modes_result
from app.analyses.life.pattern import diagnose
from app.analyses.life.schemas import (
    MOST_LISTED,
    LifeRequest,
    LifeResult,
    Mission,
    Pattern,
    RankedModel,
    b_lives,
)
from app.analyses.life.source import LifeSource, life_source
from app.core.wording import counted, number, percent


@dataclass(frozen=True)
class _Model:
    bounds: LifeBounds
    log_likelihood: float
    ranking: Ranking | None = None
    joint: LifeFit | None = None
    """The fit, where it takes in the lives of unknown start."""


def life(session: Session, request: LifeRequest) -> LifeResult:
    """How long it lasts: a life model with calibrated bounds, B-lives and survival curves."""
    return life_of(session, life_source(session, request), request)


def life_of(
    session: Session, source: LifeSource, request: LifeRequest, *, for_page: bool = False
) -> LifeResult:
    lives, unit, confidence = source.lives, source.unit, request.confidence
    evidence, empirical = Evidence.of(source), empirical_survival(lives)
    model = _fit(evidence, request)
    bounds, ages, joint = model.bounds, curves.model_ages(empirical), model.joint
    first = joint.lifetimes.first if joint else None
    quantiles = bounds.quantile(request.fractions)
    b = b_lives(request.fractions, quantiles, quantiles.value > lives.time_upper.max())
    parameters = bounds.parameters()
    pattern: Pattern = "unknown"
    if request.shape is None:
        pattern = diagnose(
            evidence, _weibull_shape(evidence, bounds, parameters, confidence), confidence
        )
    else:
        parameters["shape"] = Estimate(request.shape)
    notes = [
        *caveats.planned_work_note(evidence),
        *caveats.model_caveats(bounds, empirical, b, unit),
    ]
    if misfit := caveats.misfit(bounds, empirical, evidence):
        notes.insert(0, misfit)
    if model.ranking:
        notes += caveats.ranking_caveats(model.ranking)
    # Whoever sent the lives has them already. Stored ones can be had in no other way.
    lists_all = (request.all_lives or source.selected) and not for_page
    listed = lives.time.size if lists_all else MOST_LISTED
    if lives.time.size > listed and not for_page:
        notes.append(
            f"All {lives.time.size:,} rows were used, but `lives` lists only {listed:,}, evenly "
            "spread. Set `all_lives` for the whole list."
        )
    notes += [*caveats.entry_caveats(empirical, unit), *caveats.with_first_stretches(source, joint)]
    logged, used = evidence.logged, first.units if first else 0
    result = LifeResult(
        verdict="",
        method=_method(model, empirical, request),
        warnings=notes,
        unit=unit,
        basis=source.basis,
        distribution=bounds.model.name,
        failures=lives.failures + (first.failures if first else 0),
        suspensions=lives.suspensions + (first.suspensions if first else 0),
        left_out=source.selected.lives.left_out - used if source.selected else 0,
        resolution=source.resolution,
        between_repairs=pattern == "ageing" or bool(logged and logged.between_repairs),
        parameters=parameters,
        log_likelihood=model.log_likelihood,
        confidence=confidence,
        bounds_method=bounds.method,
        b_lives=b,
        mean_life=bounds.mean(),
        pattern=pattern,
        mission=_mission(bounds, request, source),
        models=model.ranking and _ranked(model.ranking),
        modes=modes_result(source, ages, request),
        comparison=requested_comparison(session, source, request),
        curves=curves.model_curves(bounds, ages, estimated=bool(lives.failures or joint)),
        empirical=curves.empirical_curves(empirical, confidence, greenwood=_greenwood(request)),
        at_risk=curves.at_risk(empirical),
        plotting_positions=curves.plotting_positions(empirical, bounds.model),
        lives=curves.lives_used(lives, first, listed),
    )
    if request.shape is None:
        result.verdict = sentences.fitted_verdict(result)
    else:
        result.verdict = sentences.assumed_verdict(b[0], request.shape, unit, confidence)
    if misfit:
        result.verdict += (
            f" The {sentences.MODEL_NAMES[bounds.model.name]} fits poorly, so this is rough."
        )
    return result


def _fit(evidence: Evidence, request: LifeRequest) -> _Model:
    lives, confidence = evidence.source.lives, request.confidence
    if request.shape is not None:
        return _Model(*weibayes(lives, request.shape, confidence))
    if request.estimator != "maximum_likelihood":
        line = rank_regression(lives, request.distribution, on_y=request.estimator.endswith("on_y"))
        bounds = life_bounds(fit_life(lives, request.distribution), confidence, request.bounds)
        return _Model(replace(bounds, model=line), max(float(Likelihood.of(lives)(line)), -1e300))
    joint = evidence.joint_fit if request.distribution in ("weibull", "auto") else None
    ranking = None
    if request.distribution == "auto" and (
        joint is None or isinstance(evidence.known_fit, LifeFit)
    ):
        ranking = rank_models(lives)
        joint = joint if ranking.chosen.distribution == "weibull" else None
    fit = joint or (ranking.chosen if ranking else fit_life(lives, request.distribution))
    return _Model(life_bounds(fit, confidence, request.bounds), fit.log_likelihood, ranking, joint)


def _weibull_shape(
    evidence: Evidence, bounds: LifeBounds, parameters: dict[str, Estimate], confidence: float
) -> Estimate | None:
    """Wear-out is judged on the Weibull's calibrated bounds, whatever model is shown."""
    if bounds.model.name == "weibull" and bounds.method == "conditional" and not evidence.blurred:
        return parameters["shape"]
    return shape_bounds(evidence.weibull, confidence) if evidence.weibull else None


def _greenwood(request: LifeRequest) -> bool:
    return request.bounds == "fisher"


def _mission(bounds: LifeBounds, request: LifeRequest, source: LifeSource) -> Mission | None:
    age, duration = request.age, request.duration
    if duration is None:
        return None
    failing = bounds.failure_within([age], duration)
    value = 1 - failing.value[0] if source.lives.failures else None
    chance = Estimate.of(value, 1 - failing.upper[0], 1 - failing.lower[0])
    verdict = sentences.mission_verdict(age, duration, chance, source.unit)
    if age + duration > source.lives.time_upper.max():
        verdict += " No unit has run that long, so this is an extrapolation."
    return Mission(verdict=verdict, age=age, duration=duration, survival=chance)


def _ranked(ranking: Ranking) -> list[RankedModel]:
    return [
        RankedModel(
            distribution=each.distribution,
            log_likelihood=each.fit.log_likelihood if each.fit else None,
            aicc=finite_or_none(each.aicc),
            problem=each.problem,
        )
        for each in ranking.candidates
    ]


def _method(model: _Model, empirical: EmpiricalSurvival, request: LifeRequest) -> str:
    lives, name = empirical.lifetimes, sentences.MODEL_NAMES[model.bounds.model.name]
    text = f"The {name} is fitted by maximum likelihood"
    if request.shape is not None:
        text = f"Weibayes: a Weibull with the assumed shape {number(request.shape)} is fitted"
    elif request.estimator != "maximum_likelihood":
        way = "rank on time" if request.estimator.endswith("on_y") else "time on rank"
        text = (
            "The bounds are those of maximum likelihood. With Johnson's adjusted ranks and "
            f"Benard's median ranks, the {name} is fitted by regression of {way}"
        )
    text += (
        f" to {counted(lives.failures, 'failure')} and {counted(lives.suspensions, 'suspension')}"
    )
    text += ", allowing for late entry. " if lives.has_late_entry else ". "
    if model.joint and not model.joint.lifetimes.has_originals:
        text += (
            "Lives that began before the log count too: one of length t has the likelihood "
            "R(t) / mean life if it failed, and the integral of that from t on if it did not. "
        )
    if model.ranking:
        text += (
            "Models are ranked by AICc, and the Weibull is left only for one that is better by "
            f"more than {number(AICC_MARGIN)}, and never for the exponential. "
        )
    text += (
        f"Its two-sided {percent(request.confidence)} bounds "
        f"{sentences.BOUNDS_METHODS[model.bounds.method]}. "
    )
    if empirical.method == "turnbull":
        return text + (
            "The stepped curve is Turnbull's; its pointwise band allows for each failure lying "
            "anywhere in its interval."
        )
    band = "Greenwood log-log" if _greenwood(request) else "beta-product"
    return text + f"The stepped curve is Kaplan-Meier's, with a pointwise {band} band."
