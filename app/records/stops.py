"""Each failure and planned job within a type's period, with the hours and money that it took."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from analytics.grouped import count_by
from analytics.results import Bools, Floats, Ints
from analytics.service.history import History, Kind
from analytics.service.history.log import keyed, opens_group, running_maximum
from app.records.log import TypeLog

Moments = np.typing.NDArray[np.complex128]
"""An asset and a time each, as `keyed` gives them."""


@dataclass(frozen=True, slots=True)
class Stops:
    """In order of asset and time. NaN stands for what the log does not say."""

    asset: Ints
    start: Floats
    end: Floats
    """Within the asset's window."""
    hours: Floats
    """Of the time up to `end`, that which no earlier stop of these already covers."""
    cost: Floats
    """Of all its records, where several are one failure."""
    component: Ints
    mode: Ints

    def __len__(self) -> int:
        return len(self.asset)

    def take(self, rows: Ints | Bools) -> Self:
        if rows.dtype == bool and rows.all():
            return self
        places = np.flatnonzero(rows) if rows.dtype == bool else rows
        return type(self)(*(getattr(self, column.name)[places] for column in fields(self)))


def failure_stops(core: History, log: TypeLog) -> Stops:
    return _stops(core, log, core.events.kind == Kind.FAILURE, log.events.kind == Kind.FAILURE)


def planned_stops(core: History, log: TypeLog) -> Stops:
    """A replacement at the moment of a failure is its repair, and no planned job."""
    events, logged = core.events, log.events
    planned = np.isin(events.kind, (Kind.REPLACEMENT, Kind.PLANNED))
    fitted, failed = np.flatnonzero(events.kind == Kind.REPLACEMENT), events.kind == Kind.FAILURE
    if len(fitted) and failed.any():
        failures = keyed(events.asset[failed], events.start[failed])
        moments = keyed(events.asset[fitted], events.start[fitted])
        planned[fitted] = failures[np.searchsorted(failures, moments, "right") - 1] != moments
    records = np.isin(logged.kind, (Kind.REPLACEMENT, Kind.PLANNED))
    return _stops(core, log, planned, records, merged=False)


def _stops(
    core: History, log: TypeLog, wanted: Bools, records: Bools, merged: bool = True
) -> Stops:
    rows, events = np.flatnonzero(wanted & core.in_window), core.events
    asset, start = events.asset[rows], events.start[rows]
    cost = _costs(core, log, records, asset, start, merged)
    end, hours = _spans(core, rows, asset, start)
    return Stops(asset, start, end, hours, cost, events.component[rows], events.mode[rows])


def _spans(core: History, rows: Ints, asset: Ints, start: Floats) -> tuple[Floats, Floats]:
    """The `end` and the `hours` of `Stops`."""
    stated, closes = core.events.end[rows], core.windows.end[asset]
    end = np.where(core.is_open[rows], closes, np.minimum(stated, closes))
    covered = np.roll(running_maximum(asset, np.fmax(start, end)), 1)
    since = np.where(opens_group(asset), start, np.maximum(start, covered))
    return end, np.maximum(np.where(core.assets.by_age[asset], stated - start, end - since), 0.0)


def _costs(
    core: History, log: TypeLog, records: Bools, asset: Ints, start: Floats, merged: bool
) -> Floats:
    """A record's cost goes to its own stop, or to the one just before that took it in."""
    windows, size = core.windows, len(core.assets)
    closes = np.where(windows.end_included, windows.end, np.nextafter(windows.end, -np.inf))
    rows = np.flatnonzero(records & ~np.isnan(log.costs))
    owner, moment = log.events.asset[rows], log.events.start[rows]
    within = (moment >= windows.start[owner]) & (moment <= closes[owner])
    if not within.all():
        rows, owner, moment = rows[within], owner[within], moment[within]
    costs, found = log.costs[rows], np.full(len(asset), np.nan)
    # Most assets have one record for each stop, in the same order, and need no search.
    is_plain = (count_by(owner, size) == count_by(asset, size)) & (np.diff(owner) >= 0).all()
    paired = is_plain[asset], is_plain[owner]
    is_plain[asset[paired[0]][start[paired[0]] != moment[paired[1]]]] = False
    plain_stops, plain = is_plain[asset], is_plain[owner]
    found[plain_stops] = costs[plain]
    stops, others = np.flatnonzero(~plain_stops), np.flatnonzero(~plain)
    if len(stops) and len(others):
        moments = keyed(owner[others], moment[others])
        found[stops] = _matched(keyed(asset[stops], start[stops]), moments, costs[others], merged)
    return found


def _matched(stops: Moments, moments: Moments, costs: Floats, merged: bool) -> Floats:
    if (moments[1:] < moments[:-1]).any():
        order = np.argsort(moments, kind="stable")
        moments, costs = moments[order], costs[order]
    last = np.searchsorted(stops, moments, "right")
    # Stops of one asset at one moment take its records in turn.
    exact = (last > 0) & (stops[last - 1] == moments)
    first = np.where(exact, _first_equal(stops)[last - 1], last)
    turn = np.arange(len(moments)) - _first_equal(moments)
    stop = np.minimum(first + turn, last - 1)
    kept = (stop >= 0) & (stops.real[stop] == moments.real) & (merged | exact)
    total = np.bincount(stop[kept], costs[kept], len(stops))
    return np.where(np.bincount(stop[kept], minlength=len(stops)) > 0, total, np.nan)


def _first_equal(ordered: Moments) -> Ints:
    """For each value, the place of the first that equals it."""
    opens = np.r_[True, ordered[1:] != ordered[:-1]]
    return np.maximum.accumulate(np.arange(len(ordered)) * opens)
