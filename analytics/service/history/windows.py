"""The span over which each asset was watched."""

from dataclasses import dataclass

import numpy as np

from analytics.grouped import count_by
from analytics.results import Bools, Floats
from analytics.service.history.log import Assets, Events, Kind, Period, extreme_per_asset

SILENCE_MIN_FAILURES = 10
SILENCE_MEAN_GAPS = 20


@dataclass(frozen=True, slots=True)
class Windows:
    start: Floats
    end: Floats
    """Equal to `start` for an asset that was not watched."""
    end_included: Bools
    watched: Bools
    cut_at_start: Bools
    cut_at_end: Bools
    new_at: Floats
    """When the first life began; NaN where a renewal may have gone unrecorded since."""


def find_windows(events: Events, assets: Assets, period: Period | None) -> Windows:
    size = len(assets)
    period = period or Period(np.inf, -np.inf)
    closing = events.take(events.kind == Kind.END)
    closed_at = extreme_per_asset(np.fmax, closing.asset, closing.start, size)
    left_at = np.fmin(assets.retired, closed_at)
    first = extreme_per_asset(np.fmin, events.asset, events.start, size)
    last = extreme_per_asset(np.fmax, events.asset, np.fmax(events.start, events.end), size)

    start, end = np.fmax(period.start, assets.in_service), np.fmin(period.end, left_at)
    longest_silence = _longest_silence(events, assets)
    cut_at_start = (
        np.isnan(assets.in_service) & (first - start > longest_silence) & ~assets.there_from_start
    )
    cut_at_end = np.isnan(left_at) & (end - last > longest_silence) & ~assets.there_to_end
    start, end = np.where(cut_at_start, first, start), np.where(cut_at_end, last, end)
    end_included = period.end_included | (end < period.end) | assets.by_age

    oldest = extreme_per_asset(np.fmax, events.asset, events.start, size)
    start = np.where(assets.by_age, 0.0, start)
    end = np.where(assets.by_age, np.where(np.isnan(closed_at), oldest, closed_at), end)
    watched = np.where(end_included, end >= start, end > start)

    followed = assets.never_renewed | (assets.in_service >= min(period.start, period.complete_from))
    new_at = np.where(assets.by_age, 0.0, np.where(followed, assets.in_service, np.nan))
    start, end = np.where(watched, start, 0.0), np.where(watched, end, 0.0)
    return Windows(start, end, end_included, watched, cut_at_start, cut_at_end, new_at)


def _longest_silence(events: Events, assets: Assets) -> Floats:
    """How long an asset can have no record before it was probably not in service."""
    size = len(assets)
    rows = np.flatnonzero(events.kind == Kind.FAILURE)
    asset, start = events.asset[rows], events.start[rows]
    count, first = count_by(asset, size), extreme_per_asset(np.fmin, asset, start, size)
    span = extreme_per_asset(np.fmax, asset, start, size) - first
    judged = (count >= SILENCE_MIN_FAILURES) & (span > 0) & ~assets.by_age
    return np.where(judged, SILENCE_MEAN_GAPS * span / np.maximum(count - 1, 1), np.inf)
