"""The indicators of each calendar year."""

from datetime import datetime, tzinfo

import numpy as np

from analytics.service import Indicators, ServiceTotals, indicators
from analytics.service.history import ServiceRecord
from app.analyses.risk.requirements import repairs_in_hours
from app.core.instants import from_hours, to_hours
from app.records.history import TypeHistory


def yearly_indicators(
    history: TypeHistory,
    records: list[ServiceRecord],
    zone: tzinfo,
    continuity_interval: float | None,
    confidence: float,
) -> dict[int, Indicators]:
    """A failure and its repair belong to the year in which it began. Ages have no years."""
    core = history.core
    dated = [record for record in records if not core.assets.by_age[record.asset]]
    if not dated:
        return {}
    assets = np.array([record.asset for record in dated])
    first = from_hours(core.windows.start[assets].min()).astimezone(zone).year
    last = from_hours(core.windows.end[assets].max()).astimezone(zone).year
    edges = np.array([to_hours(datetime(y, 1, 1, tzinfo=zone)) for y in range(first, last + 2)])
    uptime, in_repair, planned = core.between(assets, edges)
    failed_at = np.concatenate([record.failed_at for record in dated])
    year_of = np.searchsorted(edges, failed_at, side="right") - 1
    repairs = np.concatenate([record.repairs for record in dated])
    rates = np.repeat(core.clock.rate[assets], [record.repairs.size for record in dated])
    years = {}
    for year in np.flatnonzero(uptime > 0).tolist():
        own = np.flatnonzero(year_of == year)
        totals = ServiceTotals.of(
            np.zeros(len(own)),
            repairs[own],
            float(uptime[year]),
            float(planned[year]),
            failure_downtime=float(in_repair[year]),
        )
        result = indicators(totals, continuity_interval=continuity_interval, confidence=confidence)
        hours = float(np.nansum(repairs[own] / rates[own]))
        years[first + year] = repairs_in_hours(result, history, hours / (totals.repair_time or 1))
    return years
