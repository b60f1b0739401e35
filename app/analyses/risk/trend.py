"""The `trend` analysis, and the warning that a trend puts on a life fit."""

from dataclasses import asdict
from datetime import datetime
from typing import Annotated, Literal

import numpy as np
from pydantic import Field
from sqlalchemy.orm import Session

from analytics import Estimate
from analytics.results import Bools, Floats
from analytics.service import Recurrences, fit_power_law, mean_cumulative, order_test, trend_tests
from analytics.service.common_rise import Calendar, CommonRise
from analytics.service.power_law import PowerLaw, recent_misfit
from analytics.service.trend import TrendTests
from app.analyses.risk.stream import MOST_ROWS, Times, provenance, selected_by
from app.analyses.schemas import AnalysisRequest, AnalysisResult, Output
from app.core.fields import Input, Positive, Text
from app.core.instants import from_hours
from app.core.wording import bounds, counted, day, number, p_value, percent, quantity
from app.records.history import is_hours
from app.records.selection import Selected

Direction = Literal["worsening", "improving", "none", "unknown"]
HOURS_PER_YEAR = 8766
SIGNIFICANCE = 0.05
_CLEARLY_AGEING = 1.3
METHOD = (
    "Laplace's and MIL-HDBK-189's tests ask whether failures crowd towards one end of each unit's "
    "observation; the verdict takes Laplace's at 5%, after allowing for bursts. The power-law "
    "(Crow-AMSAA) model expects (age / scale)^shape failures by an age: a shape above 1 means "
    "deterioration. The mean cumulative function is Nelson's, with Lawless and Nadeau's variance. "
    "The failures expected here extend one curve; the plan's come from the forecast. "
    "Bounds are two-sided, at {}."
)


class TrendData(Input):
    time: Times = Field(description="The unit's age, not the time since its last failure")
    unit: Annotated[list[Text], Field(max_length=MOST_ROWS)] | None = None
    failed: Annotated[list[bool], Field(max_length=MOST_ROWS)] | None = Field(
        None, description="False ends a unit's observation"
    )
    entry: Times | None = Field(None, description="The age at which a unit's observation began")


class TrendRequest(AnalysisRequest[TrendData]):
    ahead: Positive | None = Field(
        None, description="Each unit's use to forecast. Default for stored records: a year's"
    )


class Mcf(Output):
    time: list[float]
    value: list[float]
    lower: list[float]
    upper: list[float]
    at_risk: list[int]
    power_law: list[float] | None


class TrendResult(AnalysisResult):
    failures: int
    units: int
    direction: Direction
    laplace: float | None = Field(None, description="Positive when failures come faster")
    p_value: float | None = Field(None, description="Laplace's, two-sided")
    adjusted_p_value: float | None = Field(None, description="The same, allowing for bursts")
    mil_hdbk_189: float | None = None
    mil_hdbk_189_p_value: float | None = None
    shape: Estimate
    scale: float | None
    expected_failures: Estimate = Field(description="Of all units in service, in the time ahead")
    level_since: datetime | None = Field(
        None, description="Where the whole fleet rose together and has been level since"
    )
    mcf: Mcf


def analyse_trend(
    session: Session, request: TrendRequest, selected: Selected | None = None
) -> TrendResult:
    """Whether repairable equipment fails more often as it ages."""
    selected = selected or selected_by(session, request)
    if selected:
        data, ahead, active = _stored(selected)
    else:
        assert request.data is not None
        given = request.data
        data = Recurrences.of(given.time, given.unit, given.failed, given.entry)
        ahead, active = np.zeros(data.end.size), np.ones(data.end.size, dtype=bool)
    if request.ahead:
        ahead = np.full(data.end.size, request.ahead)
    tests = trend_tests(data)
    model = fit_power_law(data, ahead=ahead, active=active, confidence=request.confidence)
    unit = selected.history.unit if selected else None
    span = f"the next {quantity(request.ahead, unit)}" if request.ahead else "the next year"
    # For stored records the fleet's forecast says what next year brings, unless a span is asked.
    verdict = _verdict(tests, None if selected and not request.ahead else model, span)
    coming = model.expected_failures if model else Estimate(None)
    forecast_notes, level_since = _forecast_warnings(data, model, ahead[active]), None
    rise = _common_rise(selected, data, model) if _direction(tests) == "worsening" else None
    if tests and rise and rise.has_levelled:
        coming = rise.expected(float(ahead[active].sum()), tests.burstiness, request.confidence)
        level_since, forecast_notes = from_hours(rise.level_from), []
        verdict = (
            "The whole fleet's failures rose together, and have "
            f"been level since about {day(level_since)}."
        )
        if coming.value is not None:
            verdict += f" Expect {number(coming.value, 2)} in {span} ({bounds(coming)})."
    elif rise:
        verdict = verdict.replace("with age", "in the whole fleet together")
    elif selected and _undated(selected)[selected.chosen].all():
        verdict = verdict.replace("with age", "over the log as a whole")
    return TrendResult(
        verdict=verdict,
        method=METHOD.format(percent(request.confidence)),
        warnings=[
            *_warnings(data, tests, model, selected),
            *filter(None, [common_rise_note(rise)]),
            *forecast_notes,
        ],
        **provenance(selected),
        failures=data.time.size,
        units=data.end.size,
        direction=_direction(tests),
        **({} if tests is None else asdict(tests)),
        shape=model.shape if model else Estimate(None),
        scale=model.scale if model else None,
        expected_failures=coming,
        level_since=level_since,
        mcf=_mcf(data, model, request.confidence),
    )


def common_rise_note(rise: CommonRise | None) -> str | None:
    if rise is None:
        return None
    level = f", and has been level since about {day(from_hours(rise.level_from))}"
    return (
        f"The whole fleet's failure rate rose together, about {number(rise.ratio, 2)}-fold"
        f"{level * rise.has_levelled}. That looks like a change of duty, of season or of logging, "
        "and is not taken for ageing."
    )


def _common_rise(
    selected: Selected | None, data: Recurrences, model: PowerLaw | None
) -> CommonRise | None:
    """A rise by the calendar, where that explains the failures better than age does."""
    if selected is None or model is None or not (shape := model.shape.value):
        return None
    failed_at = np.concatenate([record.failed_at for record in selected.service])
    calendar = Calendar.of(selected.history.core, np.flatnonzero(selected.chosen), failed_at)
    if calendar is None:
        return None
    log_rates = np.log(shape / model.scale) + (shape - 1) * np.log(
        data.time[data.time > 0] / model.scale
    )
    rise = calendar.best_rise()
    return rise if rise.beats_age(failed_at.size * (log_rates.mean() - 1), shape) else None


def trend_warning(selected: Selected) -> str | None:
    """A sentence for a life fit if successive lives of the same part grow shorter or longer."""
    history = selected.history
    components = [selected.component] if selected.component is not None else None
    series, lives = [np.empty(0, np.int64)], [np.empty(0)]
    for place, component in enumerate(components or history.failures_by_component):
        own = history.series(component)
        rows = own.failed & (own.entry == 0) & selected.chosen[own.asset]
        if selected.mode is not None:
            rows &= own.mode == selected.mode
        series.append(own.asset[rows] + place * len(history.log.tags))
        lives.append(own.time[rows])
    test = order_test(np.concatenate(series), np.concatenate(lives))
    if test is None or test.p_value >= SIGNIFICANCE:
        return None
    way, error = ("shorter", "optimistic") if test.z > 0 else ("longer", "pessimistic")
    return (
        f"There is a trend: successive lives are getting {way} ({p_value(test.p_value)}). One fit "
        f"assumes that every repair renews, so it is too {error} about the lives to come. "
        "Select recent dates, and see the trend of the failure rate."
    )


def _stored(selected: Selected) -> tuple[Recurrences, Floats, Bools]:
    history, records = selected.history, selected.service
    core = history.core
    assets = np.array([record.asset for record in records])
    by_age = core.assets.by_age[assets]
    entry = np.array([record.entry for record in records])
    running = np.array([record.running_time for record in records])
    ages = [record.entry + record.intervals.cumsum() for record in records]
    last = np.array(
        [own[-1] if own.size else start for own, start in zip(ages, entry, strict=True)]
    )
    unit = np.repeat(np.arange(assets.size), [own.size for own in ages])
    time = np.concatenate(ages)
    # A period that opens on a failure says nothing by that failure.
    informative = (time > entry[unit]) | by_age[unit]
    unit, time = unit[informative], time[informative]
    data = Recurrences(unit, time, entry, last + running, (running == 0) & (last > entry))

    watched = core.windows.end[assets] - core.windows.start[assets]
    pace = (data.end - entry) / np.maximum(watched, 1e-9)
    pace = np.where(by_age, core.assets.duty[assets] * is_hours(history.unit), pace)
    return data, pace * HOURS_PER_YEAR, np.isin(assets, history.running)


def _mcf(data: Recurrences, model: PowerLaw | None, confidence: float) -> Mcf:
    curve = mean_cumulative(data, confidence)
    fitted = None
    if model and model.shape.value:
        expected = (np.append(curve.time, data.entry.min()) / model.scale) ** model.shape.value
        fitted = (expected[:-1] - expected[-1]).tolist()
    columns = {name: column.tolist() for name, column in asdict(curve).items()}
    return Mcf(**columns, power_law=fitted)


def _direction(tests: TrendTests | None) -> Direction:
    if tests is None:
        return "unknown"
    if tests.adjusted_p_value >= SIGNIFICANCE:
        return "none"
    return "worsening" if tests.laplace > 0 else "improving"


def _verdict(tests: TrendTests | None, model: PowerLaw | None, span: str) -> str:
    if tests is None:
        return "Too few failures to test for a trend."
    finding = {
        "worsening": "Failures are coming more often with age",
        "improving": "Failures are coming less often with age",
    }.get(_direction(tests), "No clear trend in the failure rate")
    text = f"{finding} ({p_value(tests.adjusted_p_value)})"
    if model and (coming := model.expected_failures).value is not None:
        text += f"; the power law expects {number(coming.value, 2)} in {span} ({bounds(coming)})"
    return f"{text}."


def _undated(selected: Selected) -> Bools:
    assets = selected.history.core.assets
    return np.asarray(~assets.by_age & np.isnan(assets.in_service))


def _warnings(
    data: Recurrences, tests: TrendTests | None, model: PowerLaw | None, selected: Selected | None
) -> list[str]:
    notes = []
    if selected:
        unknown = selected.chosen & _undated(selected)
        if unknown.any() and tests:
            notes.append(
                f"No in-service date for {counted(int(unknown.sum()), 'asset')}, so age counts "
                "from the start of the records. That matters to the power law, not to the tests."
            )
    if tests and tests.p_value < SIGNIFICANCE <= tests.adjusted_p_value:
        notes.append("Laplace's plain test shows a trend, but bursts of failures can explain it.")
    if _direction(tests) == "none" and model and (model.shape.lower or 0) > _CLEARLY_AGEING:
        notes.append(
            "Older assets fail far more than younger ones, though their own rates did not clearly "
            "rise within these records. The test looks only at the second."
        )
    if tests and model is None:
        notes.append("These failures do not determine a power law, so there is no forecast.")
    if model and (at_zero := int((data.time == 0).sum())):
        notes.append(f"Left out of the power law: {counted(at_zero, 'failure')} at age 0.")
    return notes


def _forecast_warnings(data: Recurrences, model: PowerLaw | None, ahead: Floats) -> list[str]:
    if model is None:
        return []
    notes = []
    if misfit := recent_misfit(data, model):
        seen, modelled = misfit
        notes.append(
            f"The power law misses the recent record: it gives {number(modelled, 2)} failures for "
            f"the last fifth, and there were {seen:,}. Its forecast is probably too "
            f"{'low' if seen > modelled else 'high'}."
        )
    if ahead.sum() > (data.end - data.entry).sum():
        notes.append("The forecast reaches further ahead than the records reach back.")
    return notes
