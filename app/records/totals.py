"""What each asset's failures came to within its type's period."""

import numpy as np

from analytics.grouped import count_by, sum_by
from analytics.results import Floats, Ints
from analytics.service.history import Kind
from app.records.history import TypeHistory


def failure_counts(
    history: TypeHistory, component: int | None = None, mode: int | None = None
) -> Ints:
    events = history.core.events
    counted = history.core.in_window & (events.kind == Kind.FAILURE)
    if component is not None:
        counted &= events.component == component
    if mode is not None:
        counted &= events.mode == mode
    return count_by(events.asset[counted], len(history.log.tags))


def failure_hours(history: TypeHistory) -> Floats:
    """On the calendar, with outages that overlap counted once."""
    core = history.core
    return np.divide(
        core.failure_downtime,
        core.clock.rate,
        out=np.zeros(len(core.assets)),
        where=core.clock.rate > 0,
    )


def failure_costs(history: TypeHistory) -> Floats:
    """Every failure record's cost counts, also where two records are one failure."""
    stops = history.failures
    return sum_by(stops.asset, np.nan_to_num(stops.cost), len(history.log.tags))
