"""Backtests of large types, which take too long for a page to wait."""

from hashlib import sha256

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from analytics import AnalysisError
from app.analyses.planning.backtest import BacktestRequest, backtest
from app.analyses.planning.models import BacktestRun
from app.core.db import Database
from app.core.errors import Problem
from app.core.instants import now
from app.core.jobs.kinds import JobKind, Payload
from app.core.jobs.queue import enqueue
from app.core.resources import VERSION
from app.records.equipment import EquipmentType
from app.records.history import freshness

BACKTEST_JOB = "run_backtest"
KEPT_FOR_A_TYPE = 10


def stored_run(session: Session, type_id: int, request: BacktestRequest) -> BacktestRun | None:
    return session.get(BacktestRun, _key(type_id, request))


def ask_for_run(database: Database, type_id: int, request: BacktestRequest) -> None:
    key, text = _key(type_id, request), request.model_dump_json()
    with database.write() as session:
        # The lock makes two people who ask at once take turns.
        if session.get(EquipmentType, type_id, with_for_update={"key_share": True}) is None:
            return
        session.merge(
            BacktestRun(
                key=key, equipment_type_id=type_id, request=text, asked_at=now(), waiting=True
            )
        )
        own = select(BacktestRun.key).filter_by(equipment_type_id=type_id)
        older = own.order_by(BacktestRun.asked_at.desc()).offset(KEPT_FOR_A_TYPE)
        session.execute(delete(BacktestRun).where(BacktestRun.key.in_(older)))
        _queue(session)


def _key(type_id: int, request: BacktestRequest) -> str:
    return sha256(f"{VERSION} {type_id} {request.model_dump_json()}".encode()).hexdigest()


def _queue(session: Session) -> None:
    """Under one key, so that backtests take turns and leave the other processes free."""
    if _next(session):
        enqueue(session, BACKTEST_JOB, {}, key="all")


def _next(session: Session) -> BacktestRun | None:
    waiting = select(BacktestRun).filter_by(waiting=True)
    return session.scalar(waiting.order_by(BacktestRun.asked_at).limit(1))


def _run_next(database: Database, _payload: Payload) -> None:
    result = refusal = None
    with database.read() as session:
        if (run := _next(session)) is None:
            return
        began, read = now(), freshness(session.get_one(EquipmentType, run.equipment_type_id))
        try:
            request = BacktestRequest.model_validate_json(run.request)
            result = backtest(session, request).model_dump_json()
        except (AnalysisError, Problem) as error:
            refusal = str(error)
    with database.write() as session:
        _finish(session, run.key, freshness=read, ran_at=began, result=result, refusal=refusal)


def _give_up(database: Database, _payload: Payload, _why: str) -> None:
    refusal = "The backtest could not be finished. The server's log says why."
    with database.write() as session:
        if run := _next(session):
            _finish(session, run.key, freshness=None, ran_at=now(), result=None, refusal=refusal)


def _finish(session: Session, key: str, **outcome: object) -> None:
    session.execute(update(BacktestRun).filter_by(key=key).values(waiting=False, **outcome))
    _queue(session)


JOBS = {BACKTEST_JOB: JobKind(_run_next, give_up=_give_up)}
