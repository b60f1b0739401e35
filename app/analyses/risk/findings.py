"""What the fleet ranking and the alerts learn from a type's failures."""

import math
from collections.abc import Iterable

from sqlalchemy.orm import Session

from analytics.service.history import ServiceRecord
from app.analyses.finding import Finding
from app.analyses.risk.assessment import Assessment, Assessor, Watched
from app.analyses.risk.baselines import dealt_with, monitor_settings, type_baselines
from app.analyses.risk.requirements import Requirements, judgements, measure, sentence
from app.analyses.risk.stream import Stream
from app.analyses.risk.trend import HOURS_PER_YEAR
from app.core.site import site_of
from app.core.wording import counted, number
from app.records.alerts import DETERIORATION, restarts
from app.records.equipment import EquipmentType
from app.records.history import TypeHistory


def find(session: Session, equipment_type: EquipmentType, history: TypeHistory) -> list[Finding]:
    needs = Requirements().or_those_of(equipment_type)
    stated, findings = needs.stated(), []
    ids = history.log.asset_ids.tolist()
    for record, found in assess_assets(session, history):
        asset_id = ids[record.asset]
        findings.append(
            Finding(asset_id, DETERIORATION, found.level, found.sentence, settled=found.settled)
        )
        if stated and record.uptime > 0:
            result = measure(history, [record], needs.continuity_interval)
            findings += [
                Finding(asset_id, each.indicator, each.level, sentence(each, result, history.unit))
                for each in judgements(result, stated)
            ]
    return findings


def assess_assets(session: Session, history: TypeHistory) -> list[tuple[ServiceRecord, Assessment]]:
    """The monitor of every asset that is still in service."""
    return history.kept("monitors", lambda: _assessed(session, history))


def _assessed(session: Session, history: TypeHistory) -> list[tuple[ServiceRecord, Assessment]]:
    settings = monitor_settings(session, history.type_id)
    learnt = type_baselines(history, settings)
    assessor = Assessor(settings.design, learnt.shape, history.unit, site_of(session).zone)
    restarted, ids = restarts(session, history), history.log.asset_ids.tolist()
    records = [learnt.records[asset] for asset in history.running.tolist()]
    watched = [
        Watched(
            Stream.of(history, [record]),
            learnt.baselines[record.asset],
            learnt.shape,
            dealt_with(record, restarted.get(ids[record.asset])),
        )
        for record in records
    ]
    return list(zip(records, assessor.assess(watched), strict=True))


def false_alarms(session: Session, history: TypeHistory) -> dict[str, float]:
    """What one type adds to `false_alarm_note`."""
    settings = monitor_settings(session, history.type_id)
    learnt, core = type_baselines(history, settings), history.core
    per_failure = -math.log1p(-settings.false_alarm_probability) / settings.horizon
    expected = {"monitored": 0.0, "so_far": 0.0, "per_year": 0.0}
    for asset in history.running.tolist():
        if (baseline := learnt.baselines[asset]) is None:
            continue
        failures = learnt.records[asset].intervals.size
        expected["monitored"] += 1
        expected["so_far"] += per_failure * (failures - baseline.skip)
        hours = float(core.windows.end[asset] - core.windows.start[asset])
        if hours and not core.assets.by_age[asset]:
            expected["per_year"] += per_failure * failures * HOURS_PER_YEAR / hours
    return expected


def false_alarm_note(types: Iterable[dict[str, float]]) -> str | None:
    """How many false alarms to expect across the fleet, or None if nothing is monitored."""
    parts = list(types)
    monitored, so_far, per_year = (
        sum(part[name] for part in parts) for name in ("monitored", "so_far", "per_year")
    )
    if not monitored:
        return None
    opening = f"With {counted(monitored, 'asset')} monitored for deterioration, expect about"
    if not per_year:
        return f"{opening} {number(so_far, 2)} false alarms over the records so far."
    if per_year < 0.5:
        return f"{opening} one false alarm in {number(1 / per_year, 2)} years."
    return f"{opening} {number(per_year, 2)} false alarms a year."
