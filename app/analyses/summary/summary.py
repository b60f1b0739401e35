"""The summary of a type, and of the losses of some of its assets."""

import numpy as np
from pydantic import BaseModel
from sqlalchemy import select
from sqlalchemy.orm import Session

from analytics.results import Bools
from analytics.service.history import NONE
from app.analyses.summary.daily import Daily, daily_totals
from app.analyses.summary.leads import Amounts, Loss, WeakGroup, biggest_loss, weak_group
from app.core.wording import listed
from app.records.checks.listing import open_questions
from app.records.checks.question import Question
from app.records.equipment import EquipmentType
from app.records.history import TypeHistory
from app.records.models import Event, Parameter

_NOTES_SAMPLED = 200


class Losses(BaseModel):
    """Of the failures of some assets, over their type's whole period."""

    total: Amounts
    uncoded: Amounts
    """Of those that name neither a component nor a failure mode."""
    biggest: Loss | None
    daily: Daily | None


class OpenCheck(BaseModel):
    question: str
    about: str
    """The names of its members, if it has any."""
    evidence: str
    weight: float


class Summary(BaseModel):
    losses: Losses
    weak_group: WeakGroup | None
    checks: list[OpenCheck]
    has_notes: bool
    """Many of the uncoded failures have a note from which they could be coded."""
    has_readings: bool
    table_failures: int
    """Those of its life table."""


def losses_of(history: TypeHistory, chosen: Bools) -> Losses:
    stops = history.failures.take(chosen[history.failures.asset])
    return Losses(
        total=Amounts.of(stops),
        uncoded=Amounts.of(stops, (stops.component == NONE) & (stops.mode == NONE)),
        biggest=biggest_loss(history, stops),
        daily=daily_totals(history, chosen),
    )


def summarise(session: Session, equipment_type: EquipmentType, history: TypeHistory) -> Summary:
    log = history.log
    uncoded = log.event_ids[(log.events.component == NONE) & (log.events.mode == NONE)]
    sample = uncoded[:: max(len(uncoded) // _NOTES_SAMPLED, 1)].tolist()
    notes = session.scalars(select(Event.note).where(Event.id.in_(sample))).all()
    parameters = select(Parameter.id).filter_by(equipment_type_id=history.type_id)
    return Summary(
        losses=losses_of(history, np.ones(len(log.tags), dtype=bool)),
        weak_group=weak_group(equipment_type, history),
        checks=[_stored(each) for each in open_questions(history)],
        has_notes=sum(map(bool, notes)) > len(notes) / 4,
        has_readings=session.scalar(parameters.limit(1)) is not None,
        table_failures=int(log.life_table.count @ log.life_table.failed),
    )


def _stored(asked: Question) -> OpenCheck:
    names = list(asked.keys)
    if asked.describe:
        names[:3] = [asked.describe(each).name for each in range(min(len(names), 3))]
    return OpenCheck(
        question=asked.question, about=listed(names), evidence=asked.evidence, weight=asked.weight
    )
