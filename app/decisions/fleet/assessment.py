"""All that the fleet needs to know of one type, in a form that can be stored."""

import logging
from datetime import datetime
from functools import cached_property

import numpy as np
from pydantic import BaseModel, ConfigDict
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from analytics import Estimate
from analytics.results import Ints
from analytics.service import ServiceTotals, indicators
from app.analyses.bad_actors.findings import BadActor, bad_actors, findings_of
from app.analyses.condition import findings as condition
from app.analyses.finding import Finding
from app.analyses.planning.forecasts import Forecast, start_forecasts
from app.analyses.planning.naming import known_by_log, not_yet_named, without
from app.analyses.risk import findings as risk
from app.analyses.summary.summary import Summary, summarise
from app.core.instants import now, to_hours
from app.core.threads import workers
from app.records.checks.listing import question_caveats
from app.records.equipment import EquipmentType
from app.records.history import HOURS, TypeHistory
from app.records.models import Measurement, Parameter
from app.records.totals import failure_costs, failure_hours

_FINDERS = (risk.find, condition.find)


class Member(BaseModel):
    id: int
    tag: str
    site: str | None
    criticality: float


class Service(BaseModel):
    failures: int
    mtbf: Estimate
    mttr: Estimate
    """In hours."""
    availability: Estimate


class Assessment(BaseModel):
    model_config = ConfigDict(frozen=True)

    type_id: int
    type_name: str
    simulated: bool
    stamp: str
    unit: str
    period_start: datetime | None
    period_end: datetime | None
    newest_record: datetime | None
    """The end of the period, or a later reading's date."""
    events: int
    members: list[Member]
    """The assets that have not been retired, by ascending id."""
    forecasts: list[Forecast]
    findings: list[Finding]
    bad_actors: list[BadActor]
    failure_costs: dict[str, float | None]
    """As entered, for each component that a finding names; "" is the whole asset."""
    false_alarms: dict[str, float] | None
    caveats: list[str]
    """The open questions about its records on which all this rests."""
    faulty: bool
    """The computation failed: the assets are unknown, and their alerts stay as they were."""
    service: Service | None
    summary: Summary | None
    """For the Overview. None for a view of the past."""
    downtime: list[float]
    cost: list[float]
    """Of the failures in the period, for each member."""

    @cached_property
    def member_ids(self) -> Ints:
        return np.array([each.id for each in self.members], dtype=np.int64)


def assess(
    session: Session, equipment_type: EquipmentType, history: TypeHistory, stamp: str
) -> Assessment:
    by_log = known_by_log(session, history)
    unnamed = not_yet_named(history, by_log) & (history.as_of is not None)
    history = without(history, unnamed)
    log, core = history.log, history.core
    columns = log.asset_ids.tolist(), log.tags, log.sites, log.criticality.tolist()
    everyone = [
        Member(id=id_, tag=tag, site=site, criticality=criticality)
        for id_, tag, site, criticality in zip(*columns, strict=True)
    ]
    newest = history.as_of or _newest_record(session, history)
    end = to_hours(history.period_end or newest or now())
    latest = end if history.as_of else max(end, to_hours(now()))
    gone = (core.assets.retired <= end) | (core.assets.in_service > latest) | unnamed
    try:
        with workers(len(history.running)) as pool:
            with_session = pool.submit(_needing_the_session, session, equipment_type, history)
            started = start_forecasts(pool, equipment_type, history, by_log)
            life = started[0].result().advice.life if started else None
            worst = pool.submit(bad_actors, equipment_type, history, life).result()
            forecasts = [each.result() for each in started]
            findings, expected_alarms, summary = with_session.result()
        findings += findings_of(session, worst)
        service, faulty = _service(history), False
    except (ArithmeticError, LookupError, ValueError):
        # One type's odd records must not take the whole fleet's page down.
        logging.getLogger(__name__).exception("a type could not be assessed")
        forecasts, service, findings, expected_alarms, faulty = [], None, [], None, True
        worst, summary = [], None
    return Assessment(
        type_id=equipment_type.id,
        type_name=equipment_type.name,
        simulated=equipment_type.simulated,
        stamp=stamp,
        unit=history.unit,
        period_start=history.period_start,
        period_end=history.period_end,
        newest_record=newest,
        events=int(core.in_window.sum()),
        members=[everyone[each] for each in np.flatnonzero(~gone)],
        forecasts=forecasts,
        findings=findings,
        bad_actors=worst,
        failure_costs={
            name or "": equipment_type.costs(name)[1] for name in {e.component for e in findings}
        },
        false_alarms=expected_alarms,
        caveats=[f"{equipment_type.name}: {each}" for each in question_caveats(history)],
        faulty=faulty,
        service=service,
        summary=summary,
        downtime=failure_hours(history)[~gone].tolist(),
        cost=failure_costs(history)[~gone].tolist(),
    )


def _needing_the_session(
    session: Session, equipment_type: EquipmentType, history: TypeHistory
) -> tuple[list[Finding], dict[str, float] | None, Summary | None]:
    """One task, since a session serves one thread at a time."""
    return (
        [each for find in _FINDERS for each in find(session, equipment_type, history)],
        risk.false_alarms(session, history),
        None if history.as_of else summarise(session, equipment_type, history),
    )


def _newest_record(session: Session, history: TypeHistory) -> datetime | None:
    parameters = select(Parameter.id).filter_by(equipment_type_id=history.type_id)
    readings = select(func.max(Measurement.measured_at)).where(
        Measurement.parameter_id.in_(parameters)
    )
    return max(filter(None, [history.period_end, session.scalar(readings)]), default=None)


def _service(history: TypeHistory) -> Service | None:
    records = history.service
    if not any(record.uptime for record in records):
        return None
    intervals = np.concatenate([record.intervals for record in records])
    running_time = sum(record.running_time for record in records)
    repairs = np.concatenate([record.repairs for record in records])
    open_downtime = sum(record.open_downtime for record in records)
    found = indicators(ServiceTotals.of(intervals, repairs, running_time, 0.0, open_downtime))
    mttr = found.mttr
    if history.unit != HOURS:
        rate = history.core.clock.rate
        in_hours = np.concatenate([record.repairs / rate[record.asset] for record in records])
        mttr = indicators(ServiceTotals.of(intervals, in_hours, running_time)).mttr
    return Service(
        failures=found.failures, mtbf=found.mtbf, mttr=mttr, availability=found.availability
    )
