"""Which rows are one failure, and when each outage ended."""

from dataclasses import replace

import numpy as np

from analytics.results import Bools, Floats, Ints
from analytics.service.history.log import (
    NONE,
    Assets,
    Events,
    Kind,
    extreme_per_asset,
    keyed,
    opens_group,
    running_maximum,
    stable_order,
)

# An outage with no end is not open at this many times the length that nine in ten stay within.
_OLDEST_OPEN = 50


def in_order(events: Events) -> Events:
    """By asset and time, with ties settled by content so that row order never matters."""
    same_asset = events.asset[1:] == events.asset[:-1]
    follows = np.where(same_asset, events.start[1:] > events.start[:-1], np.diff(events.asset) > 0)
    if follows.all():
        return events
    unnamed_last = np.where(events.mode == NONE, np.iinfo(events.mode.dtype).max, events.mode)
    order = np.argsort(keyed(events.asset, events.start), kind="stable")
    later = opens_group(events.asset[order]) | opens_group(events.start[order])
    tied = ~(later & np.r_[later[1:], True])
    keys = (events.closed, events.end, unnamed_last, events.component, events.kind)
    rows = order[tied]
    order[tied] = rows[np.lexsort([*(key[rows] for key in keys), np.cumsum(later)[tied]])]
    return events.take(order)


def opens_block(group: Ints, start: Floats, end: Floats) -> Bools:
    """For spans sorted by group and start: true where one meets no earlier span of its group."""
    first = opens_group(group)
    first[1:] |= start[1:] > running_maximum(group, end)[:-1]
    return first


def merge_coincidences(events: Events, assets: Assets) -> Events:
    """Make one failure of dated failures of one component that coincide or overlap."""
    events = _with_repairs_from_replacements(events, assets)
    rows = np.flatnonzero((events.kind == Kind.FAILURE) & ~assets.by_age[events.asset])
    if not len(rows):
        return events
    series = (events.component[rows] + 1) * np.int64(len(assets)) + events.asset[rows]
    order = stable_order(events.component[rows] + 1)
    rows, series = rows[order], series[order]
    start, end = events.start[rows], events.end[rows]
    first = opens_block(series, start, np.fmax(start, end))
    if (day := events.resolution[rows]).any():
        # A mere date is part of an earlier outage only if that covers its whole day.
        reach = running_maximum(series, np.fmax(start, end))
        earlier = np.searchsorted(keyed(series, start), keyed(series, start - day), "right") - 1
        covered = (earlier >= 0) & (series[earlier] == series) & (reach[earlier] >= start + day)
        first |= (day > 0) & ~covered
    if first.all():
        return events
    merged_end, leaders, later = events.end.copy(), np.flatnonzero(first), np.flatnonzero(~first)
    np.fmax.at(merged_end, rows[leaders[np.searchsorted(leaders, later) - 1]], end[later])
    keep = np.ones(len(events), dtype=bool)
    keep[rows[later]] = False
    return replace(events, end=merged_end).take(keep)


def _with_repairs_from_replacements(events: Events, assets: Assets) -> Events:
    """A replacement at the moment of a failure is its repair, and so may give its end."""
    # The events are in order, so those of one moment stand together. Most stand alone.
    tied = ~opens_group(events.start)
    tied[:-1] |= tied[1:]
    dated = tied & ~assets.by_age[events.asset]
    failures = np.flatnonzero(dated & (events.kind == Kind.FAILURE))
    repairs = np.flatnonzero(dated & (events.kind == Kind.REPLACEMENT) & ~np.isnan(events.end))
    if not len(failures) or not len(repairs):
        return events
    width = events.component.max() + 2

    def moments(rows: Ints, component: Ints | int) -> np.typing.NDArray[np.complex128]:
        return keyed(events.asset[rows] * width + component, events.start[rows])

    repair_moments = moments(repairs, events.component[repairs])
    order = np.argsort(repair_moments, kind="stable")
    repairs, repair_moments = repairs[order], repair_moments[order]
    end = events.end.copy()
    for wanted in (moments(failures, events.component[failures]), moments(failures, NONE)):
        nearest = np.searchsorted(repair_moments, wanted, side="right") - 1
        found = repair_moments[nearest] == wanted
        end[failures[found]] = np.fmax(end[failures[found]], events.end[repairs[nearest[found]]])
    return replace(events, end=end)


def still_open(events: Events, assets: Assets) -> Bools:
    """Outages with no end that are still going on, as against those whose end nobody wrote.

    A later failure or replacement shows that the asset ran again. And where such gaps outnumber
    the recorded ends, the log does not keep ends, so a missing one says nothing. Nor is
    one open that is marked closed, or that began far longer ago than the log's repairs last.
    """
    dated, no_end = ~assets.by_age[events.asset], np.isnan(events.end)
    renewed_at = np.where(events.kind <= Kind.REPLACEMENT, events.start, np.nan)
    newest = extreme_per_asset(np.fmax, events.asset, renewed_at, len(assets))
    is_open = np.zeros(len(events), dtype=bool)
    for kind in (Kind.FAILURE, Kind.PLANNED):
        rows = dated & (events.kind == kind)
        unended = np.flatnonzero(rows & no_end & ~events.closed)
        ran_again = events.start[unended] < newest[events.asset[unended]]
        last = unended[~ran_again]
        if len(last) and (rows & ~no_end).sum() >= max(1, ran_again.sum()):
            usual = np.quantile((events.end - events.start)[rows & ~no_end], 0.9)
            is_open[last] = events.start[dated].max() - events.start[last] <= _OLDEST_OPEN * usual
    return is_open
