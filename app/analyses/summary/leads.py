"""Where a type's losses gather: in one component or failure mode, or in one group of assets."""

from typing import Literal

import numpy as np
from pydantic import BaseModel

from analytics import AnalysisError
from analytics.grouped import count_by
from analytics.results import Bools, Floats
from analytics.service.history import NONE
from app.analyses.bad_actors.findings import Measure
from app.analyses.factors.study import stored_study
from app.records.equipment import EquipmentType
from app.records.history import TypeHistory
from app.records.selection import Selected, Selection
from app.records.stops import Stops

_FEWEST_FAILURES = 10
_NOTABLE = 1.25  # times the rate of the rest


class Amounts(BaseModel):
    """None for what the log does not record."""

    failures: float
    downtime: float | None = None
    cost: float | None = None

    @classmethod
    def of(cls, stops: Stops, weights: Floats | Bools | float = 1.0) -> "Amounts":
        weights = np.broadcast_to(weights, len(stops))
        rows = slice(None) if weights.all() else np.flatnonzero(weights)
        weights = weights[rows].astype(float)
        hours, cost = (
            float(np.nansum(e[rows] * weights)) or None for e in (stops.hours, stops.cost)
        )
        return cls(failures=weights.sum(), downtime=hours, cost=cost)


class Loss(BaseModel):
    by: Literal["component", "failure_mode"]
    name: str
    measure: Measure
    share: float
    amounts: Amounts


class WeakGroup(BaseModel):
    attribute: str
    value: str
    component: str | None
    assets: int
    ratio: float | None
    """Of its failure rate to that of the other assets. None if they had no failure."""
    excess: Amounts


def biggest_loss(history: TypeHistory, stops: Stops) -> Loss | None:
    """By cost, else by downtime, else by count: the first that most failures have."""
    if len(stops) < _FEWEST_FAILURES:
        return None
    columns: dict[Measure, Floats] = {"cost": stops.cost, "downtime": stops.hours}
    measure: Measure = next(
        (k for k, each in columns.items() if (each > 0).mean() >= 0.5), "failures"
    )
    amounts = np.nan_to_num(columns.get(measure, np.ones(len(stops))))
    for by, codes, names in (
        ("component", stops.component, history.log.components),
        ("failure_mode", stops.mode, history.log.modes),
    ):
        totals = np.bincount(codes + 1, amounts)[1:]
        if (totals > 0).sum() >= 2 and 0 < amounts.sum() <= 3 * totals.sum():
            worst = int(totals.argmax())
            return Loss(
                by=by,
                name=names.names[worst],
                measure=measure,
                share=min(totals[worst] / amounts.sum(), 1.0),
                amounts=Amounts.of(stops, codes == worst),
            )
    return None


def weak_group(equipment_type: EquipmentType, history: TypeHistory) -> WeakGroup | None:
    """Of the attributes that `factors` names for the part that fails most, the costliest value.

    A name such as a make comes before a range of a number, since an owner can act on it.
    """
    component, count = next(iter(history.failures_by_component.items()), (NONE, 0))
    if not history.log.attributes or count < _FEWEST_FAILURES:
        return None
    selection = Selection(equipment_type=history.type_name)
    try:
        study = stored_study(Selected(selection, equipment_type, None, history, component, None))
    except AnalysisError:
        return None
    stops, usage = history.failures, history.core.uptime
    stops, size = stops.take(stops.component == component), len(usage)
    failures = count_by(stops.asset, size)
    named = [study.covariates[term.name] for term in study.search.fit.terms]
    for covariate in sorted(named, key=lambda each: each.labels is None):
        if covariate.labels is None:
            covariate = covariate.grouped(study.search.fit.units.members > 0)
        values = covariate.values[:size]
        known = ~np.isnan(values) & (usage > 0)
        codes = values[known].astype(np.int64)
        own, used = (np.bincount(codes, each[known]) for each in (failures, usage))
        if (used > 0).sum() < 2 or covariate.labels is None:
            continue
        usual = used * (own.sum() - own) / (used.sum() - used)
        worst = int(np.argmax(np.where(own >= _NOTABLE * usual, own - usual, 0.0)))
        if own[worst] > _NOTABLE * usual[worst]:
            share = 1 - usual[worst] / own[worst]
            return WeakGroup(
                attribute=covariate.name,
                value=covariate.labels[worst],
                component=history.log.components.name(component),
                assets=int((codes == worst).sum()),
                ratio=own[worst] / usual[worst] if usual[worst] else None,
                excess=Amounts.of(stops, share * (values[stops.asset] == worst)),
            )
    return None
