"""Each asset as a repairable system: uptime between failures, and repair times."""

from dataclasses import dataclass

import numpy as np

from analytics.checks import check_whole
from analytics.grouped import sum_by
from analytics.results import Floats, Ints
from analytics.service.history.build import History
from analytics.service.history.log import NONE, Kind, opens_group


@dataclass(frozen=True, slots=True)
class ServiceRecord:
    """One asset's window. All lengths run on its usage clock; a replacement ends no interval."""

    asset: int
    intervals: Floats
    """Uptime before each failure. The first runs from the start of the window."""
    failed_at: Floats
    repairs: Floats
    """Each failure's repair time; NaN where it is open or of unknown length."""
    open_repairs: int
    open_downtime: float
    """Time so far in the open repairs."""
    running_time: float
    uptime: float
    failure_downtime: float
    """The union of all failure outages, whichever component or mode was asked for."""
    planned_downtime: float
    entry: float
    """Usage from entering service to the start of the window; 0 where that is not known."""

    @property
    def repair_times(self) -> Floats:
        """The repair times that are known."""
        return self.repairs[~np.isnan(self.repairs)]


def service_records(
    history: History,
    component: int | None = None,
    mode: int | None = None,
    assets: Ints | None = None,
) -> list[ServiceRecord]:
    """A record for each watched asset. With no component or mode, every failure counts."""
    for name, code in (("component", component), ("mode", mode)):
        if code is not None:
            check_whole(code, name, NONE)
    events, size = history.events, len(history.assets)
    wanted = history.windows.watched.copy()
    if assets is not None:
        wanted &= np.isin(np.arange(size), assets)
    counted = history.in_window & (events.kind == Kind.FAILURE) & wanted[events.asset]
    if component is not None:
        counted &= events.component == component
    if mode is not None:
        counted &= events.mode == mode
    rows = np.flatnonzero(counted)
    asset, usage, failed_at = events.asset[rows], history.usage[rows], events.start[rows]
    previous = np.where(opens_group(asset), history.start_usage[asset], np.roll(usage, 1))
    intervals = history.elapsed(asset, previous, usage)
    rate = history.clock.rate[asset]
    repairs = history.elapsed(asset, failed_at * rate, events.end[rows] * rate)
    repairs[history.is_open[rows]] = np.nan

    everyone = np.arange(size)
    latest = history.start_usage.copy()
    np.maximum.at(latest, asset, usage)
    running_time = history.elapsed(everyone, latest, history.end_usage)
    is_open = history.is_open[rows]
    open_repairs = np.bincount(asset[is_open], minlength=size)
    so_far = (history.windows.end[asset[is_open]] - failed_at[is_open]) * rate[is_open]
    open_downtime = sum_by(asset[is_open], so_far, size)
    edges, assets = np.searchsorted(asset, np.arange(size + 1)), np.flatnonzero(wanted)
    own = list(map(slice, edges[assets].tolist(), edges[assets + 1].tolist()))
    totals = (
        *(open_repairs, open_downtime, running_time, history.uptime),
        *(history.failure_downtime, history.planned_downtime, np.nan_to_num(history.prior_usage)),
    )
    return list(
        map(
            ServiceRecord,
            assets.tolist(),
            *(map(column.__getitem__, own) for column in (intervals, failed_at, repairs)),
            *(column[assets].tolist() for column in totals),
        )
    )
