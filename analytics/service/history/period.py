"""The period for which a log is taken to be complete, when nobody has stated it."""

import numpy as np

from analytics.results import Floats
from analytics.service.history.log import Assets, Events, Kind, Period, check_log

# Rows at either end are stray if they came this many times more slowly than the rest, ...
_STRAY_SLOWNESS = 8.0
_STRAY_SIGNIFICANCE = 0.002
# ... and they are no more than this share of the log.
_MOST_STRAYS = 0.2
_FEWEST_TO_JUDGE = 8
# The last repair may carry the end of the log on by one mean gap, or by this share of it.
_OVERRUN = 0.02
# This share of a fleet must be new for the fleet to be.
_NEW_SHARE = 0.8
_WEEK = 168.0


def default_period(events: Events, assets: Assets) -> Period | None:
    """The stretch over which events were steadily reported, never up to the wall clock.

    Stray early and late rows do not move it, nor does an order closed long afterwards. For a new
    fleet it reaches back to the in-service dates. Times are in hours. None if no event has a date.
    """
    check_log(events, assets)
    dated = events.take(~assets.by_age[events.asset])
    if not len(dated):
        return None
    outside = dated.start < assets.in_service[dated.asset]
    outside |= dated.start > assets.retired[dated.asset]
    dated = dated if outside.all() else dated.take(~outside)
    everything = steady(np.sort(dated.start), assets)
    end = _end(dated, everything)
    failures = np.sort(dated.start[(dated.kind == Kind.FAILURE) & (dated.start <= end)])
    if not len(failures):
        return Period(float(np.nanmin(np.r_[everything[0], assets.in_service])), end, True)
    failures = failures[failures >= steady(failures, assets)[0]]
    return Period(_start(failures, everything, end, assets), end, end_included=True)


def steady(times: Floats, assets: Assets) -> Floats:
    """Sorted times without the stray ones at either end."""
    judged, burst = times, np.ptp(np.quantile(times, [_MOST_STRAYS, 1 - _MOST_STRAYS]))
    if 0 < burst < _WEEK and len(times) > 5 * _FEWEST_TO_JUDGE:
        # One storm is not the log, however many of the rows it brought: let it count as a few.
        changes = np.diff(times // (burst / _FEWEST_TO_JUDGE)) > 0
        judged = times[np.r_[True, changes] | np.r_[changes, True]]
    exposure = asset_time(judged, assets)
    early = _strays(exposure)
    first, last = judged[early], judged[-1 - _strays(-exposure[early:][::-1])]
    # A failure entered a few days after an export changes no rate, and must not be lost.
    margin = min(_OVERRUN * (last - first), 2 * _WEEK)
    return np.asarray(times[(times >= first - margin) & (times <= last + margin)])


def asset_time(times: Floats, assets: Assets) -> Floats:
    """Time in service, summed over the assets, from the first of these sorted times to each.

    On this clock a fleet that grows or shrinks by its own dates still reports steadily.
    """
    dated = ~assets.by_age
    came = np.fmax(assets.in_service[dated], times[0]).clip(max=times[-1])
    left = np.fmin(assets.retired[dated], times[-1]).clip(min=came)
    changes = np.r_[came, left]
    order = np.argsort(changes, kind="stable")
    present = np.cumsum(np.repeat([1, -1], len(came))[order])
    total = np.r_[0.0, np.cumsum(present[:-1] * np.diff(changes[order]))]
    return np.asarray(np.interp(times, changes[order], total))


def _strays(times: Floats) -> int:
    """How many of the first rows came before the log was kept steadily."""
    if len(times) < _FEWEST_TO_JUDGE:
        return 0
    most = int(np.ceil(_MOST_STRAYS * len(times)))
    body_end = len(times) - 1 - most  # The other end may have strays of its own.
    found = 0
    # One row far out hides nearer ones, so look again after each cut.
    while found < most:
        cut = np.arange(found + 1, most + 1)
        count, head = cut - found, times[cut] - times[found]
        gaps, body = body_end - cut, times[body_end] - times[cut]
        near = np.minimum(cut + max(20, most), body_end)
        mean_gap = np.maximum(body / gaps, (times[near] - times[cut]) / (near - cut))
        # Nights, shutdowns and seasons leave long gaps within the log too.
        backwards, inner = np.diff(times[: most + 2])[::-1], np.diff(times[most + 1 : body_end + 1])
        longest = np.maximum(np.maximum.accumulate(backwards)[::-1][cut], inner.max(initial=0))
        # Bursts shorten the mean gap, but not the mean wait from a moment picked at random.
        squares = np.cumsum(backwards**2)[::-1][cut] + inner @ inner
        wait = squares / (2 * np.maximum(body, 1e-9))
        mean_gap = np.where(cut > 3, np.maximum(mean_gap, wait), mean_gap)
        stray = (body > 0) & (head > _STRAY_SLOWNESS * count * mean_gap) & (head > 1.5 * longest)
        # A far row must not take the log's own first ones with it.
        stray &= (count > 5) | (times[cut] - times[cut - 1] > _STRAY_SLOWNESS / 1.5 * mean_gap)
        # Many rows are stray only beside a log that is not far shorter than their own span.
        stray &= (cut <= max(3, 0.05 * len(times))) | (body > 0.1 * head)
        count, head, gaps, body = count[stray], head[stray], gaps[stray], body[stray]
        pooled = (head + body) / (count + gaps)
        evidence = count * np.log(pooled * count / head) + gaps * np.log(pooled * gaps / body)
        # The chance that a steady log waits this long for one row.
        clear = gaps * np.log1p(head / body) > -np.log(_STRAY_SIGNIFICANCE) * count**0.5
        if not clear.any():
            break
        found += int(count[clear][np.argmax(evidence[clear])])
    return found


def _end(events: Events, times: Floats) -> float:
    newest, span = times[-1], times[-1] - times[0]
    reach = newest + max(span / (len(times) - 1), _OVERRUN * span) if span else np.inf
    ends = events.end[(events.start <= newest) & (events.end <= reach)]
    return float(np.max(np.r_[newest, ends, events.start[events.kind == Kind.END]]))


def new_since(first_failure: float, end: float, assets: Assets) -> float | None:
    """When the fleet entered service, if the wait for a failure was no longer than the log."""
    earlier = assets.in_service[~assets.by_age & ~(assets.in_service > first_failure)]
    new = earlier[first_failure - earlier <= end - first_failure]
    return float(new.min()) if len(new) >= max(1, _NEW_SHARE * len(earlier)) else None


def _start(failures: Floats, everything: Floats, end: float, assets: Assets) -> float:
    first, length = failures[0], end - failures[0]
    new_at = new_since(first, end, assets)
    if new_at is not None and not _began_abruptly(failures, new_at, end, assets):
        return new_at
    # Where failures are rare, steady other work shows that the log was kept before the first.
    kept_before = np.searchsorted(everything, first) >= _FEWEST_TO_JUDGE
    if kept_before and first - everything[0] <= 4 * length / len(failures):
        return float(everything[0])
    return float(first)


def onset_shape(failures: Floats, new_at: float) -> float:
    """The Weibull shape that would make the first of these sorted failures set in so fast."""
    if len(failures) < 15 or failures[0] <= new_at:
        return 0.0
    ages = failures[:15] - new_at
    return 1 / max(float(np.log(ages[-1] / ages[:-1]).mean()), 1e-9)


def _began_abruptly(failures: Floats, new_at: float, end: float, assets: Assets) -> bool:
    """Whether failures set in faster than wear explains: then it was the log that began."""
    mtbf = asset_time(np.array([failures[0], end]), assets)[1] / len(failures)
    return onset_shape(failures, new_at) > (8 if failures[0] - new_at > mtbf else 25)
