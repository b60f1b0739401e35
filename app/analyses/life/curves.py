"""The arrays that the life charts draw."""

import math

import numpy as np

from analytics.life import LifeBounds, LifeCurves, Lifetimes
from analytics.life.empirical import EmpiricalSurvival
from analytics.life.misfit import reaching_first_entry
from analytics.results import Floats
from app.analyses.life.schemas import (
    AtRisk,
    Bounded,
    EmpiricalCurves,
    LivesUsed,
    ModelCurves,
    PlottingPositions,
    listing,
)
from app.core.charts import thinned

MOST_STEPS = 600


def round_ages(empirical: EmpiricalSurvival) -> Floats:
    """Even round ages from 0 that cover the lives, but for a long thin tail."""
    nearly_all = empirical.time[empirical.after < 0.005]
    reach = float(empirical.lifetimes.time_upper.max())
    if nearly_all.size and not empirical.lifetimes.has_late_entry:
        reach = min(reach, 1.2 * float(nearly_all[0]))
    decade = 10.0 ** math.floor(math.log10(reach / 8))
    step = next(factor * decade for factor in (1, 2, 2.5, 5, 10) if 8 * factor * decade >= reach)
    return np.arange(math.ceil(reach / step - 1e-9) + 1, dtype=float) * step


def at_risk(empirical: EmpiricalSurvival) -> AtRisk:
    ages = round_ages(empirical)
    return AtRisk(time=ages.tolist(), units=empirical.risk.at_risk(ages).tolist())


def model_ages(empirical: EmpiricalSurvival) -> Floats:
    """Ages that draw a smooth curve on a plain axis and on a logarithmic one."""
    reach, ends = float(round_ages(empirical)[-1]), empirical.lifetimes.time_upper
    first = float(empirical.time[0]) if empirical.time.size else reach / 100
    spread = np.geomspace(first / 2, 1.3 * max(reach, float(ends.max())), 50)
    return np.union1d(np.linspace(0, reach, 81)[1:], spread)


def model_curves(bounds: LifeBounds, ages: Floats, *, estimated: bool) -> ModelCurves:
    survival, hazard = Bounded.of(bounds.survival(ages)), Bounded.of(bounds.hazard(ages))
    if not estimated:
        survival.value = hazard.value = [None] * ages.size
    return ModelCurves(time=ages.tolist(), survival=survival, hazard=hazard)


def step_ages(empirical: EmpiricalSurvival, most: int = MOST_STEPS) -> Floats:
    """Where the curve steps and, if there is room, where its band does."""
    lives = empirical.lifetimes
    steps = empirical.time[thinned(empirical.time.size, most)]
    others = np.unique(lives.time) if lives.has_intervals else empirical.risk.exits.time
    others = others[thinned(others.size, most // 4)]
    return np.unique(np.concatenate([[lives.entry.min(), lives.time_upper.max()], steps, others]))


def empirical_curves(
    empirical: EmpiricalSurvival, confidence: float, *, greenwood: bool = False
) -> EmpiricalCurves:
    ages, risk = step_ages(empirical), empirical.risk
    exact = empirical.method == "kaplan_meier"
    band = risk.greenwood_band if greenwood and exact else empirical.band
    # A step holds until the next, when the units suspended at its own age have left.
    after = np.append(np.nextafter(ages[:-1], np.inf), ages[-1])
    return EmpiricalCurves(
        method=empirical.method,
        given_age=float(ages[0]),
        time=ages.tolist(),
        at_risk=risk.at_risk(ages).tolist(),
        survival=Bounded.of(band(after, confidence)),
        cumulative_hazard=Bounded.of(risk.cumulative_hazard(after, confidence)) if exact else None,
    )


def plotting_positions(empirical: EmpiricalSurvival, model: LifeCurves) -> PlottingPositions:
    """The middle of each step for exact times; for an interval, the share failed by its end."""
    after, before = empirical.after, np.append(1, empirical.after)[:-1]
    surviving = np.where(
        empirical.opened < empirical.time * (1 - 1e-12), after, (before + after) / 2
    )
    fraction = 1 - surviving * reaching_first_entry(empirical.lifetimes, model)
    shown = np.flatnonzero((after < before) & (fraction > 0) & (fraction < 1))
    # Probability paper spreads out both tails, so the points there are all kept.
    ends = np.concatenate([shown[:50], shown[-50:]])
    shown = np.union1d(ends, shown[thinned(shown.size, 400)])
    return PlottingPositions(time=empirical.time[shown].tolist(), fraction=fraction[shown].tolist())


def lives_used(lives: Lifetimes, first: Lifetimes | None, most: int) -> LivesUsed:
    if lives.time.size > most:
        lives = lives.where(np.isin(np.arange(lives.time.size), thinned(lives.time.size, most)))
    parts = [lives, first] if first else [lives]
    time, failed, count, entry, upper = (
        np.concatenate([getattr(part, name) for part in parts])
        for name in ("time", "failed", "count", "entry", "time_upper")
    )
    return LivesUsed(
        time=time.tolist(),
        failed=failed.tolist(),
        count=count.astype(int).tolist(),
        entry=entry.tolist(),
        time_upper=listing(np.where(upper > time, upper, np.nan)),
        start_known=(np.arange(time.size) < lives.time.size).tolist(),
    )
