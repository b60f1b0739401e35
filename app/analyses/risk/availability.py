"""The `availability` analysis."""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from typing import Annotated, Literal

import numpy as np
from pydantic import Field
from sqlalchemy.orm import Session

from analytics import AnalysisError, Estimate
from analytics.service import (
    Indicators,
    MonitorDesign,
    ServiceTotals,
    indicators,
    least_mtbf,
    risk_index,
)
from analytics.service.design import MOST_WINDOW
from analytics.service.inputs import burstiness
from analytics.service.requirements import Level
from analytics.service.running import running_indicators
from app.analyses.risk.requirements import Judgement, Requirements, judgements, measure, sentence
from app.analyses.risk.stream import MOST_ROWS, Intervals, Stream, drawn, provenance, selected_by
from app.analyses.risk.years import yearly_indicators
from app.analyses.schemas import AnalysisRequest, AnalysisResult, Output
from app.core.charts import thinned
from app.core.fields import NonNegative
from app.core.site import site_of
from app.core.wording import bounds, counted, in_years, number, percent, quantity
from app.records.history import HOURS, is_hours
from app.records.selection import Selected

METHOD = (
    "MTBF is uptime over failures, with chi-square bounds that assume a steady failure rate. "
    "MTTR is the mean of the repairs of known length, with gamma bounds. Availability is "
    "MTBF / (MTBF + MTTR), with F bounds; operational availability counts planned stops too. "
    "Continuity is availability × exp(−interval / MTBF). Bounds are two-sided, at {}."
)


class ServiceData(Intervals):
    repair_times: Annotated[list[NonNegative | None], Field(max_length=MOST_ROWS)] | None = Field(
        None, description="Null for one of unknown length"
    )
    planned_downtime: NonNegative = 0


class AvailabilityRequest(AnalysisRequest[ServiceData], Requirements):
    structure: Literal["cumulative", "window", "sequential"] = Field(
        "cumulative", description="How `at_each_failure` estimates"
    )
    window: int = Field(15, ge=1, le=MOST_WINDOW)


class Figures(Output):
    failures: int
    uptime: float
    mtbf: Estimate
    mttr: Estimate = Field(description="In hours for stored records, whatever their unit")
    availability: Estimate
    operational_availability: float | None
    continuity: Estimate
    risk_index: float | None = Field(description="exp(−continuity / required); no probability")
    status: Level | None = Field(description="The worst of `requirements`; null with none")
    requirements: list[Judgement]


class Year(Figures):
    year: int


class AtEachFailure(Output):
    failure: list[int]
    failed_at: list[datetime | None]
    mtbf: list[float | None]
    mttr: list[float | None]
    availability: list[float | None]
    continuity: list[float | None]


class AvailabilityResult(Figures, AnalysisResult):
    continuity_interval: float | None
    least_mtbf: float | None = Field(description="That meets the required continuity")
    years: list[Year]
    at_each_failure: AtEachFailure | None


def analyse_availability(
    session: Session, request: AvailabilityRequest, selected: Selected | None = None
) -> AvailabilityResult:
    """MTBF, MTTR, availability and continuity against their requirements."""
    selected = selected or selected_by(session, request)
    years: dict[int, Indicators] = {}
    stream: Stream | None = None
    if selected:
        request = _with_type_defaults(request, selected)
        given = (request.continuity_interval, request.confidence)
        result = measure(selected.history, selected.service, *given)
        years = yearly_indicators(selected.history, selected.service, site_of(session).zone, *given)
        with suppress(AnalysisError):
            stream = Stream.of(selected.history, selected.service)
    else:
        stream, result = _inline(request)
    unit = selected.history.unit if selected else None
    figures = _figures(result, request)
    return AvailabilityResult(
        verdict=_verdict(result, figures.requirements, unit),
        method=METHOD.format(percent(request.confidence)),
        warnings=_warnings(result, request, selected, stream),
        **provenance(selected),
        **dict(figures),
        continuity_interval=request.continuity_interval,
        least_mtbf=_least_mtbf(result, request),
        years=[Year(year=year, **dict(_figures(each, request))) for year, each in years.items()],
        at_each_failure=_at_each_failure(stream, result, request, unit) if stream else None,
    )


def _with_type_defaults(request: AvailabilityRequest, selected: Selected) -> AvailabilityRequest:
    if selected.component is None and selected.mode is None:
        return request.or_those_of(selected.equipment_type)
    # The type's requirements are for whole assets: one part would pass them too easily.
    interval = request.continuity_interval or selected.equipment_type.continuity_interval
    return request.model_copy(update={"continuity_interval": interval})


def _inline(request: AvailabilityRequest) -> tuple[Stream, Indicators]:
    data = request.data
    assert data is not None
    stream = Stream.inline(data)
    repairs = np.array(data.repair_times or [], dtype=np.float64)
    if repairs.size == stream.intervals.size:
        stream = replace(stream, repairs=repairs)
    totals = ServiceTotals.of(stream.intervals, repairs, stream.running_time, data.planned_downtime)
    interval, confidence = request.continuity_interval, request.confidence
    return stream, indicators(totals, continuity_interval=interval, confidence=confidence)


def _figures(result: Indicators, needs: Requirements) -> Figures:
    judged = judgements(result, needs.stated())
    continuity, required = result.continuity.value, needs.required_continuity
    return Figures(
        **{name: getattr(result, name) for name in Indicators.__slots__},
        risk_index=risk_index(continuity, required)
        if continuity is not None and required
        else None,
        status=judged[0].level if judged else None,
        requirements=judged,
    )


def _least_mtbf(result: Indicators, needs: Requirements) -> float | None:
    mtbf, availability = result.mtbf.value, result.availability.value
    if not (needs.required_continuity and needs.continuity_interval and mtbf and availability):
        return None
    # This gives the MTTR on the usage clock, whatever unit it is shown in.
    mttr = mtbf * (1 / availability - 1)
    return least_mtbf(needs.required_continuity, needs.continuity_interval, mttr)


def _at_each_failure(
    stream: Stream, result: Indicators, request: AvailabilityRequest, unit: str | None
) -> AtEachFailure:
    design = MonitorDesign(window=request.window, required_mtbf=request.required_mtbf)
    if request.structure == "sequential" and not request.required_mtbf:
        raise AnalysisError("The sequential estimate needs a required MTBF. Give `required_mtbf`.")
    shown = thinned(stream.intervals.size)
    running = running_indicators(
        stream.intervals,
        stream.repairs,
        request.structure,
        design,
        continuity_interval=request.continuity_interval,
        rows=shown,
    )
    hours_per_unit = 1.0
    if unit not in (None, HOURS) and result.mttr.value:
        hours_per_unit = result.mttr.value / float(np.nanmean(stream.repairs))
    failures = (shown + 1).tolist()
    return AtEachFailure(
        failure=failures,
        failed_at=[stream.date_of(failure) for failure in failures],
        mtbf=drawn(running.mtbf),
        mttr=drawn(running.mttr * hours_per_unit),
        availability=drawn(running.availability),
        continuity=drawn(running.continuity),
    )


def _verdict(result: Indicators, judged: list[Judgement], unit: str | None) -> str:
    if judged and judged[0].level in ("act", "watch"):
        return sentence(judged[0], result, unit)
    if not result.failures:
        summary = (
            f"No failure in {quantity(result.uptime, unit)} of uptime, so the MTBF is "
            f"at least {quantity(result.mtbf.lower, unit)}"
        )
    else:
        years = in_years(result.mtbf.value) if is_hours(unit or "") else ""
        summary = f"MTBF is {quantity(result.mtbf.value, unit)} ({bounds(result.mtbf)}){years}"
        if result.availability.value is not None:
            comma = "," if years else ""
            summary += f"{comma} and availability {percent(result.availability.value)}"
    if not judged:
        return f"{summary}."
    if judged[0].level == "ok":
        return f"{summary}: on the whole record, every requirement is met."
    return f"{summary}; the records are too few to judge every requirement."


def _warnings(
    result: Indicators, needs: Requirements, selected: Selected | None, stream: Stream | None
) -> list[str]:
    notes = list(selected.warnings) if selected else []
    if result.failures and result.mttr.value is None:
        notes.append("No repair has a known length, so there is no MTTR or availability.")
    elif selected and (timed := _timed_repairs(selected)) < result.failures / 2:
        notes.append(
            f"The length of repair is known for only {timed:,} of {result.failures:,} failures. "
            "The MTTR and availability take the others to be like them."
        )
    if selected and (still_open := sum(record.open_repairs for record in selected.service)):
        notes.append(
            f"Left out of the MTTR and availability: {counted(still_open, 'repair')} still open. "
            "Operational availability counts the time out so far."
        )
    if needs.required_continuity and not needs.continuity_interval:
        notes.append("Continuity is required but has no interval. Give the interval to judge it.")
    if stream and (spread := burstiness(stream.intervals)) > 1.5:
        notes.append(
            "These failures come in bursts or have a trend, so the bounds are too narrow: "
            f"by a factor of about {number(spread**0.5, 2)} for the MTBF."
        )
    return notes


def _timed_repairs(selected: Selected) -> int:
    repairs = np.concatenate([[], *(record.repairs for record in selected.service)])
    return int(np.count_nonzero(~np.isnan(repairs)))
