"""The money behind an advice: what it costs, and what it saves on the plant's present way."""

from typing import Any

import numpy as np

from analytics import Estimate
from analytics.planning import Benefit, Costs
from analytics.planning.costing import Costing, routine_cost
from analytics.planning.overhaul import AgeCosts, overhaul_benefit
from analytics.planning.policies import Monitoring, cost_curves
from analytics.planning.replacement import sensitivity, with_range
from analytics.results import finite_or_none
from analytics.service.repair.spells import machine_ages
from app.analyses.planning.comparison import Comparison, PolicyOptions, PolicyRow
from app.analyses.planning.money import running_assets
from app.analyses.planning.replacement_schemas import Curves
from app.analyses.planning.study import Group, Study

Figures = dict[str, Any]

_OVERHAUL_DRAWS = 199


def part_figures(
    study: Study, options: PolicyOptions, monitored: dict[str, Monitoring], usage: float | None
) -> Figures:
    """For a part that a repair renews."""
    lead, costs, costing = study.lead, study.prices.costs, study.lead.costing
    if costs is None or costing is None or lead.seen is None:
        return _without_costs(study, costs)
    choice, table, routine = lead.choice, costing.table, lead.routine
    if routine and routine.assumed and choice.kind != "keep":
        routine = None
    if choice.kind == "keep" and not (choice.best_age and choice.age):
        return _as_recorded(lead, costs)
    unplanned = float(table.run_to_failure_cost(costs)[0])
    present = float(routine_cost(table, costs, routine)[0]) if routine else unplanned
    comparison = Comparison(
        costing.model.curves, lead.seen.lives, table, costs, choice.best_age, options
    )
    reach = (
        1.25 * max(lead.seen.reach, routine.interval)
        if routine and not lead.seen.old_age
        else np.inf
    )
    curves = cost_curves(costing.model.curves, table, costs, choice.best_age, reach)
    figures: Figures = {
        "cost_rate": float(table.age_cost(costs, choice.age)[0]) if choice.age else unplanned,
        "run_to_failure_cost_rate": unplanned,
        "present_cost_rate": present,
        "policies": comparison.rows(monitored, routine),
        "curves": {name: getattr(curves, name).tolist() for name in Curves.model_fields},
        "cost_ratios": sensitivity(table, costs) if costing.wears_out else [],
    }
    if choice.age and choice.best_age:
        gain = costing.benefit(costs, choice.age)
        best = gain if choice.age == choice.best_age else costing.benefit(costs, choice.best_age)
        figures |= _gained(gain, best)
        saving_rate: Estimate | None = gain.saving_rate
        if routine and choice.kind == "replace":
            figures["saving_against_present"], saving_rate = _against_routine(lead, costing, costs)
        if choice.kind == "replace":
            figures |= _yearly(saving_rate, usage)
    return figures


def machine_figures(study: Study, usage: float | None) -> Figures:
    """For a machine that repairs do not renew."""
    lead, costs, fit, rate = study.lead, study.prices.costs, study.repair, study.options.rate
    choice, confidence = lead.choice, study.options.confidence
    if costs is None or fit is None or choice.best_age is None or choice.age is None:
        return {}
    draws = fit.draws(_OVERHAUL_DRAWS)
    present = lead.present_interval
    gain = overhaul_benefit(fit.process, draws, costs, choice.age, rate, confidence)
    best = gain
    if choice.age != choice.best_age:
        best = overhaul_benefit(fit.process, draws, costs, choice.best_age, rate, confidence)
    curve = AgeCosts.of(fit.process, costs, max(2.5 * choice.best_age, 1.2 * (present or 0)), rate)
    carrying_on = gain.cost_rate + (gain.saving_rate.value or 0.0)
    rows = [
        PolicyRow(
            name="run_to_failure",
            cost_rate=carrying_on,
            note="Repair an old asset for as long again.",
        ),
        _machine_row(
            "economic_life",
            choice.best_age,
            best.cost_rate,
            carrying_on,
            "The cheapest age from new.",
        ),
    ]
    figures = _gained(gain, best) | {
        "cost_rate": gain.cost_rate,
        "run_to_failure_cost_rate": carrying_on,
        "curves": {"age": curve.ages.tolist(), "age_cost": curve.rates.tolist(), "block_cost": []},
        "policies": rows,
    }
    if not present:
        figures["present_cost_rate"] = _repairing_now(study, costs)
    else:
        now = figures["present_cost_rate"] = curve.at(present)
        rows.append(_machine_row("present", present, now, carrying_on, "As the log shows."))
        if choice.kind == "overhaul":
            longest = max(present, choice.age)
            drawn = (AgeCosts.of(each, costs, longest, rate, 60) for each in draws)
            was, advised = np.array([(each.at(present), each.at(choice.age)) for each in drawn]).T
            figures["saving_against_present"] = with_range(
                1 - gain.cost_rate / now, 1 - advised / was, confidence
            )
            figures |= _yearly(with_range(now - gain.cost_rate, was - advised, confidence), usage)
    return figures


def _repairing_now(study: Study, costs: Costs) -> float | None:
    """What repairs cost at the ages that the machines in service have reached."""
    if study.logged is None or study.repair is None or len(study.logged.selected.series) > 1:
        return None
    selected, members = study.logged.selected, study.lead.members
    age, known = machine_ages(selected.history.core, selected.series[0])
    rows = running_assets(selected)
    ages = age[rows[known[rows] & (True if members is None else members[rows])]]
    if not ages.any():
        return None
    curve = AgeCosts.of(study.repair.process, costs, 1.01 * ages.max())
    return costs.failure * float(np.interp(ages, curve.middles, curve.slopes).mean())


def _machine_row(name: Any, age: float, rate: float, carrying_on: float, note: str) -> PolicyRow:
    return PolicyRow(name=name, age=age, cost_rate=rate, saving=1 - rate / carrying_on, note=note)


def _without_costs(study: Study, costs: Costs | None) -> Figures:
    costing = study.lead.costing
    if costs:
        return _as_recorded(study.lead, costs)
    if costing is None or not costing.wears_out:
        return {}
    return {"break_even_ratio": costing.break_even, "cost_ratios": sensitivity(costing.table, None)}


def _as_recorded(lead: Group, costs: Costs) -> Figures:
    """No model can be trusted past the present interval, so only what happened is costed."""
    if lead.routine is None or lead.seen is None:
        return {}
    lives = lead.seen.lives
    usage = float(lives.count @ (lives.midpoint - lives.entry))
    rate = (costs.failure * lives.failures + costs.planned * lead.routine.count) / usage
    return {"cost_rate": rate, "present_cost_rate": rate}


def _gained(gain: Benefit, best: Benefit) -> Figures:
    near = {"lower": best.near_best[0], "upper": finite_or_none(best.near_best[1])}
    return {"optimal_age": best.age, "saving": gain.saving, "near_optimal_ages": near}


def _against_routine(lead: Group, costing: Costing, costs: Costs) -> tuple[Estimate, Estimate]:
    """The saving as a share, and for each unit of usage."""
    assert lead.routine
    assert lead.choice.age
    (now, drawn_now), (cost, drawn) = (
        [routine_cost(table, costs, lead.routine) for table in (costing.table, costing.drawn)],
        [table.age_cost(costs, lead.choice.age) for table in (costing.table, costing.drawn)],
    )
    return (
        with_range(1 - cost[0] / now[0], 1 - drawn / drawn_now, costing.confidence),
        with_range(now[0] - cost[0], drawn_now - drawn, costing.confidence),
    )


def _yearly(rate: Estimate | None, usage: float | None) -> Figures:
    if rate is None or not usage:
        return {}
    return {
        "saving_per_year": Estimate.of(
            *(each and each * usage for each in (rate.value, rate.lower, rate.upper))
        )
    }
