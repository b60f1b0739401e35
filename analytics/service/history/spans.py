"""Whether the time from an order's start to its end was downtime. Times are in hours."""

from dataclasses import dataclass

import numpy as np

from analytics.results import Bools, Floats, Ints
from analytics.service.history.log import Assets, Events, Kind, Period, keyed

# In multiples of the length that three in four repairs stay within.
_LONG, _FAR_BEYOND = 10, 50
_FEWEST_LENGTHS = 4
# An asset was really down if it would otherwise have failed this often, and did not.
_TELLING_SILENCE = 5
_WEEK, _MONTH = 168.0, 730.5


@dataclass(frozen=True, slots=True)
class Spans:
    """What the log itself says about its spans. Each array is per event."""

    length: Floats
    """NaN with no end, and for events by age."""
    failures_within: Ints
    """Later failures of the same asset, which show that it was running."""
    long: Bools
    """Far longer than the others of its kind."""
    late_close: Bools
    """Long, and the asset failed meanwhile or the log had ended."""
    unproven: Bools
    """Months long, and the asset fails too seldom to show whether it was running."""
    slow: Bools
    """Of a kind whose orders commonly stay open for weeks."""
    lead_time: Bools
    """Of a kind during whose long orders the assets went on failing."""


def judge_spans(events: Events, assets: Assets, period: Period | None) -> Spans:
    """Find the ends that mark the closing of an order, not the end of an outage."""
    dated = ~assets.by_age[events.asset]
    length = np.where(dated, events.end - events.start, np.nan)
    failed = dated & (events.kind == Kind.FAILURE)
    within = np.zeros(len(events), dtype=np.int64)
    long, late_close, unproven, slow, lead_time = np.zeros((5, len(events)), dtype=bool)
    for of_kind in (failed, dated & ~failed):
        known = of_kind & (length > 0)
        if period is None or not known.any():
            continue
        usual = float(np.quantile(length[known], 0.75, method="lower"))
        usual = usual if known.sum() >= _FEWEST_LENGTHS else 24.0
        is_long = known & (length > max(_LONG * usual, _WEEK))
        rows = known if usual > _WEEK / 7 else is_long
        if rows.any():
            within[rows] = _failures_within(events.take(rows), events.take(failed))
        overruns = (events.end > period.end) & (events.start <= period.end) & (length > _MONTH)
        long |= is_long
        late_close |= is_long & (length * (within + overruns) > _FAR_BEYOND * usual)
        if (is_far := is_long & (length > max(_FAR_BEYOND * usual, _MONTH))).any():
            unproven |= is_far & (_expected_within(events, failed, period) < _TELLING_SILENCE)
        slow |= known & (usual > _WEEK)
        if usual > _WEEK / 2 and _kept_failing(events, failed, known, within, period):
            lead_time |= known
    if not within.any():
        within = np.broadcast_to(np.int64(0), len(events))
    return Spans(
        length, within, long, late_close & ~lead_time, unproven & ~lead_time, slow, lead_time
    )


def _failures_within(spans: Events, failures: Events) -> Ints:
    """Those of the first day may be other reports of the same stop, and do not count."""
    moments = np.sort(keyed(failures.asset, failures.start))
    after = np.searchsorted(moments, keyed(spans.asset, spans.start + 24), side="right")
    until: Ints = np.searchsorted(moments, keyed(spans.asset, spans.end))
    return (until - after).clip(0)


def _expected_within(events: Events, failed: Bools, period: Period) -> Floats:
    """The failures that each span would hold, at its asset's rate over the whole log."""
    others = np.bincount(events.asset[failed], minlength=events.asset.max() + 1)[events.asset]
    exposed = (np.minimum(events.end, period.end) - events.start - 24).clip(0)
    return np.asarray((others - failed) * exposed / max(period.end - period.start, 1.0))


def _kept_failing(events: Events, failed: Bools, rows: Bools, within: Ints, period: Period) -> bool:
    """Whether assets failed during these spans at a good part of their usual rate."""
    expected = _expected_within(events, failed, period)[rows].sum()
    overlapped = (within[rows] > 0).sum()
    return bool(overlapped >= max(3, 0.05 * rows.sum()) and within[rows].sum() > 0.3 * expected)
