"""The backtests that ran as jobs. Each can be computed again."""

from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.core.db import Base


class BacktestRun(Base):
    __tablename__ = "backtest_runs"

    key: Mapped[str] = mapped_column(primary_key=True)
    """A digest of the release, the type and the request."""
    equipment_type_id: Mapped[int] = mapped_column(
        ForeignKey("equipment_types.id", ondelete="CASCADE"), index=True
    )
    request: Mapped[str]
    """A `BacktestRequest` as JSON."""
    asked_at: Mapped[datetime]
    waiting: Mapped[bool]
    """It is queued or running. The fields below are then those of the run before, if any."""
    freshness: Mapped[str | None]
    """Of the records that it read. None if it failed, so that it can be asked for again."""
    ran_at: Mapped[datetime | None]
    result: Mapped[str | None]
    """A `BacktestResult` as JSON."""
    refusal: Mapped[str | None]
