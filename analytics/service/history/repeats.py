"""Follow-up orders soon after a repair, which are the same fault. Times are in hours."""

from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np
from scipy.special import betaincinv

from analytics.results import Bools, Floats
from analytics.service.history.build import History
from analytics.service.history.log import NONE, Kind, stable_order

WINDOWS = (4.0, 12.0, 24.0, 48.0, 72.0, 120.0, 168.0)
# Failures within the window are set against those in this many windows after it.
_LATER = 3
_FEWEST = 5


@dataclass(frozen=True, slots=True)
class ShortGaps:
    """An excess of failures within `window` of the same part's last repair."""

    window: float
    count: int
    expected: float
    """At the rate just after the window."""
    failures: int
    clear: bool
    """The rate falls off a cliff after the window, as no early-failure curve does."""


def gaps_after_repair(history: History) -> Floats:
    """Per event: for a dated failure, the time since its part's last failure was repaired.

    Infinite where there was none, or where the two name different failure modes.
    """
    events = history.events
    rows = np.flatnonzero((events.kind == Kind.FAILURE) & ~history.assets.by_age[events.asset])
    rows = rows[stable_order(events.component[rows] + 1)]
    asset, component, mode = events.asset[rows], events.component[rows], events.mode[rows]
    start, end = events.start[rows], events.end[rows]
    alike = (mode[1:] == mode[:-1]) | (mode[1:] == NONE) | (mode[:-1] == NONE)
    follows = (asset[1:] == asset[:-1]) & (component[1:] == component[:-1]) & alike
    gaps = np.full(len(events), np.inf)
    gaps[rows[1:]] = np.where(follows, (start[1:] - np.fmax(start, end)[:-1]).clip(0), np.inf)
    return gaps


def with_repeats(history: History, window: float) -> History:
    """The history in which a failure within `window` of a repair ends no life."""
    if not window:
        return history
    is_repeat = gaps_after_repair(history) <= _reach(history.events.resolution, window)
    return replace(history, repeat_window=window, is_repeat=is_repeat)


def find_short_gaps(history: History) -> ShortGaps | None:
    """The window with the clearest excess of short gaps, if any has one beyond chance."""
    failed = history.in_window & (history.events.kind == Kind.FAILURE)
    if failed.sum() < 2 * _FEWEST:
        return None
    gaps = gaps_after_repair(history)[failed]
    own_gap = cache(partial(_own_mean_gap, history, failed))
    resolution, found = history.events.resolution[failed], {}
    usual_resolution = np.median(resolution)
    near = np.flatnonzero(gaps <= (1 + _LATER) * _reach(resolution, WINDOWS[-1]))
    near_gaps, near_resolution = gaps[near], resolution[near]
    for window in WINDOWS:
        reach = _reach(near_resolution, window)
        count = int(np.count_nonzero(near_gaps <= reach))
        later = int(np.count_nonzero(near_gaps <= (1 + _LATER) * reach)) - count
        if count < _FEWEST or window < usual_resolution:
            continue
        share = betaincinv(count, later + 1, 0.01)
        least_ratio = _LATER * share / (1 - share)
        if least_ratio <= 2:
            continue
        # An asset that fails all the time has short gaps, and no repeats.
        by_chance = -np.expm1(-_reach(resolution, window) / own_gap()).sum()
        if count > 1.5 * by_chance:
            clear = least_ratio > 4 and _LATER * count > 10 * later and count > 3 * by_chance
            found[ShortGaps(window, count, later / _LATER, len(gaps), bool(clear))] = least_ratio
    if not (cliffs := [each for each in found if each.clear]):
        return max(found, key=found.__getitem__, default=None)
    most = max(each.count - each.expected for each in cliffs)
    return next(each for each in cliffs if each.count - each.expected >= 0.95 * most)


def _reach(resolution: Floats, window: float) -> Floats:
    """Dates are known to a day either way."""
    return window + resolution / 2


def _own_mean_gap(history: History, failed: Bools) -> Floats:
    """Per failure: its part's window over the number of that part's other failures."""
    asset, component = history.events.asset[failed], history.events.component[failed]
    series = asset * (component.max() + 2) + component
    _, which, count = np.unique(series, return_inverse=True, return_counts=True)
    length = (history.windows.end - history.windows.start)[asset]
    return np.asarray(np.maximum(length, 1e-9) / np.maximum(count[which] - 1, 1e-9))
