"""One sequence of failures, from inline columns, one asset or a whole type."""

from dataclasses import dataclass
from datetime import datetime
from typing import Annotated, Self

import numpy as np
from pydantic import Field
from sqlalchemy.orm import Session

from analytics import AnalysisError
from analytics.results import Floats, Ints
from analytics.service.history import ServiceRecord
from analytics.service.history.log import opens_group
from analytics.service.inputs import SHORTEST_TIME, as_times
from analytics.service.running import pooled_uptime
from app.analyses.schemas import AnalysisRequest
from app.core.charts import thinned
from app.core.fields import Input, NonNegative
from app.core.instants import from_hours
from app.records.history import TypeHistory
from app.records.selection import Basis, Selected
from app.records.spanning import select_pooled

MOST_ROWS = 200_000
Times = Annotated[list[NonNegative], Field(max_length=MOST_ROWS)]


class Intervals(Input):
    intervals: Times = Field(description="The uptime before each failure, oldest first")
    running_time: NonNegative | None = Field(None, description="Uptime since the last repair")


@dataclass(frozen=True)
class Stream:
    intervals: Floats
    repairs: Floats
    running_time: float
    dates: Floats | None = None
    """Of each failure, in hours since 1970."""

    @classmethod
    def inline(cls, data: Intervals) -> Self:
        intervals = as_times(data.intervals, "intervals")
        return cls(intervals, np.full(intervals.size, np.nan), data.running_time or 0.0)

    @classmethod
    def of(cls, history: TypeHistory, records: list[ServiceRecord]) -> Self:
        """Several assets make one stream: an interval is the uptime that all of them ran up."""
        if len(records) == 1:
            own = records[0]
            dates = None if history.core.assets.by_age[own.asset] else own.failed_at
            return cls(own.intervals, own.repairs, own.running_time, dates)
        assets = np.array([record.asset for record in records])
        by_age = history.core.assets.by_age[assets]
        if by_age.any() and not by_age.all():
            raise AnalysisError(
                "Some of these assets have dates and others only ages, so their failures have no "
                "common order. Select one asset."
            )
        failed_at = np.concatenate([record.failed_at for record in records])
        counts = np.array([record.failed_at.size for record in records])
        uptimes = np.concatenate([e for r in records for e in (r.intervals, [r.running_time])])
        order, windows = _in_order_of_time(failed_at), history.core.windows
        own_windows = windows.start[assets], windows.end[assets]
        gaps = np.diff(pooled_uptime(failed_at, order, counts, own_windows, uptimes), prepend=0)
        gaps[gaps < SHORTEST_TIME] = 0
        repairs = np.concatenate([record.repairs for record in records])[order]
        return cls(gaps[:-1], repairs, float(gaps[-1]), None if by_age[0] else failed_at[order])

    def date_of(self, failure: int) -> datetime | None:
        return None if self.dates is None else from_hours(self.dates[failure - 1])


def _in_order_of_time(moments: Floats) -> Ints:
    """Ties keep their order. The quick sort does not promise that, so they are put right after."""
    order = np.argsort(moments)
    ranks = np.cumsum(opens_group(moments[order]))
    return np.asarray(np.sort(ranks * len(order) + order) % max(len(order), 1))


def selected_by(session: Session, request: AnalysisRequest) -> Selected | None:  # type: ignore[type-arg]
    return select_pooled(session, request.select) if request.select else None


def provenance(selected: Selected | None) -> dict[str, str | Basis | None]:
    return {"unit": selected.history.unit, "basis": selected.basis} if selected else {}


def drawn(column: Floats) -> list[float | None]:
    """A column for a result: thinned for drawing, with None for what is not known."""
    kept = column[thinned(column.size)].tolist()
    return [value if np.isfinite(value) else None for value in kept]
