"""The failure forecast of each component of a type, in a form that can be stored as JSON."""

from collections.abc import Callable
from concurrent.futures import Executor, Future
from dataclasses import fields, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from pydantic import BaseModel, ConfigDict

from analytics import Estimate
from analytics.planning.demand import Demand, Policy, simulate_demand
from analytics.planning.exposure import Exposure
from analytics.planning.features import Driver, Trait
from analytics.planning.forecast import Fitted, fit_forecast
from analytics.planning.grid import Grids
from analytics.planning.model import NEVER, Hazard, Parts, Practice
from analytics.planning.records import LATE_SHARE, tally
from analytics.planning.repair_times import repair_factors
from analytics.planning.risks import FailureModel, Risks
from analytics.planning.seasons import MONTH
from analytics.planning.series import Series
from analytics.results import Bools, Floats, Ints
from analytics.service.history import Kind
from app.analyses.planning.advice import Advice, Life, advice_for
from app.core.packed import Packed
from app.core.wording import span
from app.records.equipment import EquipmentType
from app.records.history import TypeHistory, is_hours

FEWEST_FOR_SHAPE = 5
FEWEST_FOR_TABLE = 60
"""A model freer than the Weibull can place an age with fewer, but its hazard is mostly noise."""
_WELL_PAST, _MOST_PAST = 1.25, 0.25
_SHAPES = (0.1, 200.0)
_RECENT_HOURS = (30 * 24.0, 365 * 24.0)
_LIFE_GRID = np.r_[0.0, np.geomspace(1e-2, 1e9, 400)]  # hours


class _Stored(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class Record(_Stored):
    """Each asset's failures in the last `hours`, beside what is usual for its type."""

    hours: float
    failures: list[int]
    usual: Packed


class Forecast(_Stored):
    """One component of one type. The lists have an entry for each asset still in service."""

    component: str | None
    unit: str
    failures: int
    model: FailureModel | None
    """None where there are too few failures to forecast anything."""
    advice: Advice
    failure_cost: float | None
    repair_hours: Packed | None
    """To expect of each failure. None if no repair has a known length."""
    uptime_share: float
    asset_ids: list[int]
    clocked: list[bool]
    """False for ages in a unit that no clock measures."""
    pace: Packed
    """Usage per calendar hour, outages allowed for."""
    age: Packed
    """Since the last failure or replacement. Where it is not known, the least it can be."""
    age_known: list[bool]
    age_from_new: Packed
    life_ratio: Packed
    hazard_factor: list[Packed] = []
    count_factor: list[Packed] = []
    driver: list[int] = []
    effect: Packed = ()
    traits: list[str | None] = []
    """Where the driver is an attribute or the age, such as “material (cast iron)”."""
    records: list[Record] = []
    """The last month, the last year, the whole log and its last quarter."""
    worsening: list[int] = []
    """Rows whose failures come faster and faster."""

    @cached_property
    def risks(self) -> Risks:
        parts = Parts(*(np.array(getattr(self, each.name)) for each in fields(Parts)))
        factors = np.array(self.hazard_factor), np.array(self.count_factor)
        return Risks(parts, np.array(self.pace), *factors)

    @cached_property
    def usage_left(self) -> Floats:
        """Until the advised age, at the latest; below 0 once it is past, and NaN with none."""
        return np.asarray(np.array(self.advice.replace_at, dtype=float) - self.advice.age)

    @cached_property
    def hours_to_replace(self) -> Floats:
        """If it runs without a stop."""
        pace = np.where(self.clocked, np.array(self.pace) / self.uptime_share, np.nan)
        return np.where(np.isnan(pace) & (self.usage_left <= 0), 0.0, self.usage_left / pace)

    @cached_property
    def yearly_rate(self) -> float:
        """The failures of a typical asset in the last year, or at the rate of a shorter log."""
        if not self.records or not self.age:
            return 0.0
        return float(np.mean(self.records[1].failures)) * 12 * MONTH / self.records[1].hours

    @cached_property
    def usual_repair_hours(self) -> float | None:
        return float(np.mean(self.repair_hours)) if self.repair_hours else None

    @property
    def is_repaired(self) -> bool:
        """A whole machine that is mended when it fails, as against a part that is exchanged."""
        life = self.advice.life
        return self.component is None and not (life and life.wears_out and not life.q)

    def outlook(self, hours: float) -> tuple[Floats, Floats]:
        """The chance of failure and the failures to expect within `hours`; NaN for unknown."""
        if self.model is None or not self.age:
            return np.full(len(self.age), np.nan), np.full(len(self.age), np.nan)
        unknown = np.where(self.clocked, 0.0, np.nan)
        risks, model = self.risks, self.model
        return risks.chance(model, hours) + unknown, risks.failures(model, hours) + unknown


def remaining_life(
    forecast: Forecast,
    row: int,
    foretold: Callable[[float], float | None] | None = None,
    confidence: float = 0.9,
) -> Estimate:
    """One part's median usage to its next failure if it is not replaced, with a range.

    `foretold` is the chance that its readings give within so many hours.
    """
    if forecast.model is None:
        return Estimate(None)
    risks = forecast.risks.take(np.full(len(_LIFE_GRID), row))
    left_alone = replace(forecast.model, practice=Practice())
    spared = 1 - np.maximum.accumulate(risks.chance(left_alone, _LIFE_GRID))
    if foretold:
        spared *= [1 - (foretold(hours) or 0.0) for hours in _LIFE_GRID]
    tail = (1 - confidence) / 2
    hours = np.interp([0.5, tail, 1 - tail], 1 - spared, _LIFE_GRID)
    return Estimate.of(*hours * forecast.pace[row])


def demand_of(
    forecast: Forecast,
    moments: Floats,
    *,
    advised: bool,
    rows: Bools | None = None,
    unnamed: float = 0.0,
    start: float = 0.0,
    seed: int = 0,
) -> Demand:
    """Simulate the chosen assets that have a calendar, following the advice or the present ways."""
    model, life = forecast.model, forecast.advice.life
    assert model is not None
    rows = np.array(forecast.clocked) & (True if rows is None else rows)
    draws = _multiples(life) if life and model.basis == "life" else [(1.0, 1.0)]
    return simulate_demand(
        model,
        forecast.risks.take(rows),
        moments,
        _policy(forecast, model, rows, advised),
        draws=draws,
        unnamed=unnamed,
        start=start,
        seed=seed,
    )


def _policy(forecast: Forecast, model: FailureModel, rows: Bools, advised: bool) -> Policy:
    """Where there is no advice to follow, the plant is taken to go on as it has."""
    advice, practice = forecast.advice, model.practice
    from_new, never = advice.age_from == "new", np.full(rows.sum(), np.inf)
    if advised and any(advice.replace_at):
        age = np.nan_to_num(np.array(advice.replace_at, dtype=float)[rows], nan=np.inf)
        left = age - np.array(advice.age)[rows]
        return Policy(age, left, from_new, as_now=advice.kind == "keep" and practice.age < NEVER)
    decided = advice.kind == "run_to_failure" and advice.reason != "unproven"
    if advised and decided and advice.planned_cost and advice.failure_cost:
        return Policy(never, never, as_now=practice == Practice())
    left = model.hazard.until_replaced(forecast.risks.parts.take(rows), practice)
    age = np.full(len(left), practice.age)
    return Policy(age, left, practice.from_new, practice.rate, as_now=True)


def start_forecasts(
    pool: Executor, equipment_type: EquipmentType, history: TypeHistory, by_log: Bools
) -> list[Future[Forecast]]:
    """A forecast for each component, those that failed most first."""
    forecast = partial(forecast_component, equipment_type, history, grids=grids_of(history, by_log))
    return [pool.submit(forecast, component) for component in history.failures_by_component]


def grids_of(history: TypeHistory, by_log: Bools) -> Grids:
    """`by_log` marks the assets that are known only from their events."""
    end = history.period.end if history.period else np.nan
    return Grids(Exposure.of(history.core, end, by_log))


def forecast_component(
    equipment_type: EquipmentType, history: TypeHistory, component: int, grids: Grids
) -> Forecast:
    core, running, exposure = history.core, history.running, grids.exposure
    advice = advice_for(equipment_type, history, component)
    series = Series.of(exposure, component, np.array(advice.life_ratio), advice.planned_renews)
    by_age, rate = core.assets.by_age[running], core.clock.rate[running]
    share = float(exposure.pace.sum() / core.clock.rate.sum()) if core.clock.rate.any() else 1.0
    pace = np.where(by_age, core.assets.duty[running], rate) * share
    clocked = (is_hours(history.unit) | ~by_age) & (pace > 0)
    pace = np.where(clocked, pace, 1.0)
    hazard, practice = _hazard(advice.life), _practice(advice, series, running)
    fitted = fit_forecast(series, grids, running, pace, hazard, practice, _traits(history))
    parts = fitted.risks.parts if fitted else series.parts_at(running, core.windows.end[running])
    return Forecast(
        component=history.log.components.name(component),
        unit=history.unit,
        failures=history.failures_by_component[component],
        model=fitted.model if fitted else None,
        advice=_of_rows(advice, running),
        failure_cost=_failure_cost(equipment_type, history, component, advice),
        repair_hours=_repair_hours(history, component),
        uptime_share=share,
        asset_ids=history.log.asset_ids[running].tolist(),
        clocked=clocked.tolist(),
        pace=pace,
        age=parts.age,
        age_known=parts.age_known.tolist(),
        age_from_new=parts.age_from_new,
        life_ratio=parts.life_ratio,
        **(_explained(history, series, fitted) if fitted else {}),
    )


def _hazard(life: Life | None) -> Hazard | None:
    """A shape needs enough failures, or wear-out that is beyond doubt."""
    if life is None or not (life.wears_out or life.failures >= FEWEST_FOR_SHAPE):
        return None
    shaped = life.wears_out and life.failures >= FEWEST_FOR_TABLE
    table = (tuple(life.ages), tuple(life.cumulative_hazard)) if shaped else ((), ())
    # Lives that are all but equal give a shape without limit, which no arithmetic survives.
    return Hazard(float(np.clip(life.shape, *_SHAPES)), life.scale, life.q, *table)


def _multiples(life: Life) -> list[tuple[float, float]]:
    shapes, scales = np.array(life.draws or [(life.shape, life.scale)]).T
    shapes = np.clip(shapes, *_SHAPES) / np.clip(life.shape, *_SHAPES)
    return list(zip(shapes, np.clip(scales / life.scale, 1e-4, 1e12), strict=True))


def _practice(advice: Advice, series: Series, running: Ints) -> Practice:
    interval, ages = advice.present_interval, np.array(advice.age)[running]
    # An interval that many parts have long outlived does not say when the next will be replaced.
    if interval and (ages > _WELL_PAST * interval).sum() <= _MOST_PAST * len(ages):
        return Practice(age=interval, from_new=advice.age_from == "new")
    uptime = float(series.exposure.history.uptime.sum())
    return Practice(rate=len(series.replacements) / uptime if uptime else 0.0)


def _traits(history: TypeHistory) -> list[Trait]:
    watched, traits = history.core.windows.watched, []
    for attribute in history.log.attributes:
        codes = np.where(watched, attribute.codes, -1)
        numbers = None if attribute.numbers is None else attribute.as_numbers(codes)
        traits.append(Trait(codes, numbers))
    return traits


def _of_rows(advice: Advice, rows: Ints) -> Advice:
    kept = {
        "replace_at": np.array(advice.replace_at, dtype=object)[rows].tolist(),
        "age": np.array(advice.age)[rows],
        "age_known": np.array(advice.age_known, dtype=bool)[rows].tolist(),
    }
    return Advice.model_validate(dict(advice) | kept | {"virtual_age": (), "life_ratio": ()})


def _explained(history: TypeHistory, series: Series, fitted: Fitted) -> dict[str, Any]:
    running = history.running
    traits = np.full(len(running), None, dtype=object)
    for place, attribute in enumerate(history.log.attributes):
        rows = fitted.driver == Driver.ATTRIBUTE + place
        form = "{} ({})" if attribute.numbers is None else "{} of {}"
        phrases = [form.format(attribute.name, e) for e in attribute.labels] if rows.any() else []
        traits[rows] = np.array([*phrases, None])[attribute.codes[running[rows]]]
    served = series.exposure.now - history.core.assets.in_service[running]
    rows = (fitted.driver == Driver.SERVICE) & (served > 0)
    traits[rows] = [f"age of {span(each)}" for each in served[rows]]
    length = series.exposure.length
    spans = [*_RECENT_HOURS, length, LATE_SHARE * length] if fitted.model.totals else []
    tallies = [tally(series, hours) for hours in spans]
    return {
        "hazard_factor": list(fitted.risks.hazard_factor),
        "count_factor": list(fitted.risks.count_factor),
        "driver": fitted.driver.tolist(),
        "effect": fitted.effect.round(3),
        "traits": traits.tolist(),
        "records": [
            Record(
                hours=each.hours,
                failures=each.failures[running].astype(int).tolist(),
                usual=each.usual[running].round(5),
            )
            for each in tallies
        ],
        "worsening": np.flatnonzero(fitted.worsening).tolist(),
    }


def _repair_hours(history: TypeHistory, component: int) -> Floats | None:
    core = history.core
    events = core.events
    rows = core.in_window & (events.kind == Kind.FAILURE) & (events.component == component)
    rows = np.flatnonzero(rows & ~core.is_open & ~np.isnan(events.end))
    if not len(rows):
        return None
    lengths = events.end[rows] - events.start[rows]
    factors = repair_factors(events.asset[rows], lengths, len(core.assets))
    return np.asarray(lengths.mean() * factors[history.running])


def _failure_cost(
    equipment_type: EquipmentType, history: TypeHistory, component: int, advice: Advice
) -> float | None:
    """A cost from the log is that of a fault with its follow-up orders, which are forecast too."""
    entered = equipment_type.costs(history.log.components.name(component))[1]
    if entered or not advice.failure_cost:
        return entered
    orders, repeats = history.failures_by_component[component], history.series(component).repeats
    return advice.failure_cost * (1 - float(repeats.sum()) / max(orders, 1))
