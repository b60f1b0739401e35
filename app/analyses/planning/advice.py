"""The one advice for a part of a type, in a form that can be stored as JSON."""

from typing import Literal

import numpy as np
from pydantic import BaseModel, ConfigDict
from scipy.special import expit

from analytics.life import parameter_draws
from analytics.planning.advice import Choice, Kind
from analytics.planning.replacement import Reason
from analytics.service.repair.spells import machine_ages
from app.analyses.planning.study import Group, Options, Study, study_stored
from app.core.packed import Packed
from app.records.equipment import EquipmentType
from app.records.history import TypeHistory, is_hours
from app.records.selection import Selected, Selection

_DRAWS = 200
_TABLE_SHARES = expit(np.linspace(-9, 12, 85))
_NO_ADVICE = Choice("run_to_failure", "unproven")


class _Stored(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class Life(_Stored):
    """The hazard of an asset whose life ratio is 1, at its virtual age."""

    shape: float
    scale: float
    q: float = 0.0
    """Kijima's: a repair adds q times the last run to the virtual age. At 0 it renews."""
    wears_out: bool
    failures: int
    draws: list[tuple[float, float]]
    """Equally likely shapes and scales."""
    ages: list[float] = []
    cumulative_hazard: list[float] = []
    """At `ages`, from 0. Given only where one Weibull misfits; it then replaces the Weibull."""


class GroupAdvice(_Stored):
    attribute: str
    value: str
    advised_age: float | None


class Advice(_Stored):
    """The lists have an entry for each asset of the type, in the order of its log."""

    kind: Kind
    reason: Reason
    advised_age: float | None
    """Where groups differ, that of the largest group that has one."""
    age_from: Literal["renewal", "new"]
    present_interval: float | None
    planned_renews: bool = False
    """Regular planned work is counted as a renewal, though the log does not call it one."""
    groups: list[GroupAdvice]
    planned_cost: float | None
    failure_cost: float | None
    life: Life | None
    """None where no life could be fitted."""
    replace_at: list[float | None]
    age: Packed
    """Counted as `age_from` says, to set against `replace_at`. If not known, its least."""
    age_known: list[bool]
    virtual_age: Packed
    life_ratio: Packed

    @property
    def needs_costs(self) -> bool:
        """Replacing early may pay, and only the costs are missing."""
        return self.reason == "no_costs"


def advice_for(equipment_type: EquipmentType, history: TypeHistory, component: int) -> Advice:
    """What the Replacement tab says of this component, for the fleet, the plan and the spares."""
    selection = Selection(equipment_type=history.type_name)
    selected = Selected(selection, equipment_type, None, history, component, None)
    study = study_stored(selected, Options())
    unit = study.evidence.source.unit if study.evidence else history.unit
    if unit != history.unit and not (is_hours(unit or "") and is_hours(history.unit)):
        # Ages from a life table in another unit cannot be set against the assets' own.
        study = Study(study.options, study.prices, [Group(None, 1.0, None, _NO_ADVICE)], None)
    if study.planned and study.planned_renews:
        history = study.planned.as_renewals.selected.history
    series, lead, size = history.series(component), study.lead, len(history.log.tags)
    age, known, virtual = series.age, series.age_known, series.age
    if study.from_new:
        age, known = machine_ages(history.core, component)
    if study.repair and study.from_new:
        virtual = study.repair.process.virtual_age(age, np.minimum(series.age, age))
    member = study.grouping.member[:size] if study.grouping else np.zeros(size, dtype=np.int64)
    return Advice(
        kind=lead.choice.kind,
        reason=lead.choice.reason,
        advised_age=lead.age,
        age_from="new" if study.from_new else "renewal",
        present_interval=study.present_interval,
        planned_renews=study.planned_renews,
        groups=[
            GroupAdvice(attribute=study.grouping.attribute, value=each.value, advised_age=each.age)
            for each in study.groups
            if study.grouping
        ],
        planned_cost=study.prices.planned.amount,
        failure_cost=study.prices.failure.amount,
        life=_life(study),
        replace_at=np.array([each.age for each in study.groups], dtype=object)[member].tolist(),
        age=age,
        age_known=known.tolist(),
        virtual_age=virtual,
        life_ratio=np.array([each.ratio for each in study.groups])[member],
    )


def _life(study: Study) -> Life | None:
    if study.repair and study.from_new:
        own, drawn = study.repair.process, study.repair.draws(_DRAWS)
        return Life(
            shape=own.shape,
            scale=own.scale,
            q=own.q,
            wears_out=True,
            failures=study.repair.spells.failures,
            draws=[(each.shape, each.scale) for each in drawn],
        )
    fit, costing = study.evidence.weibull if study.evidence else None, study.lead.costing
    if fit is None:
        return None
    drawn_fit = parameter_draws(fit, _DRAWS).parameters
    pairs = np.column_stack([drawn_fit["shape"], drawn_fit["scale"]])
    ages = hazards = np.zeros(0)
    if costing and costing.misfit:
        ages = np.unique(costing.model.curves.quantile(_TABLE_SHARES).clip(0, 1e100))
        ages = np.append(0.0, ages[ages > 1e-9 * ages[ages.size // 2]])
        hazards = np.minimum(-costing.model.curves.log_survival(ages), 1e6)
    return Life(
        shape=fit.parameters["shape"],
        scale=fit.parameters["scale"],
        wears_out=bool(costing and costing.wears_out),
        failures=fit.lifetimes.all_failures,
        draws=pairs.clip(1e-100, 1e100).tolist(),
        ages=ages.tolist(),
        cumulative_hazard=hazards.tolist(),
    )
