"""Putting outages, windows and clocks together."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from analytics.checks import as_numbers
from analytics.grouped import count_by, sum_by
from analytics.results import Bools, Floats, Ints
from analytics.service.history.clock import UsageClock
from analytics.service.history.log import Assets, Events, Kind, Period, check_log
from analytics.service.history.outages import in_order, merge_coincidences, still_open
from analytics.service.history.shared import Running
from analytics.service.history.stopwatch import Stopwatch
from analytics.service.history.windows import Windows, find_windows

# Subtracting two dates leaves noise of about this many decimals, which would break ties.
_DATED_DECIMALS = 8


@dataclass(frozen=True, slots=True)
class History:
    """A log on each asset's usage clock. Arrays are per asset, unless they say per event."""

    assets: Assets
    windows: Windows
    clock: UsageClock
    failure_stopwatch: Stopwatch
    events: Events
    """In order, coincidences merged, from entering service to the end of the window."""
    in_window: Bools
    """Per event. The others came earlier, and only date the lives."""
    is_open: Bools
    """Per event: the outage was still going on when the window closed."""
    usage: Floats
    """Per event: the usage clock's reading."""
    start_usage: Floats
    end_usage: Floats
    failure_downtime: Floats
    planned_downtime: Floats
    merged_failures: Ints
    outside_service: Ints
    """Events dated before the asset entered service or after it left."""
    repeat_window: float = 0.0
    """A failure this soon after its part's last repair is the same fault. 0 is for none."""
    is_repeat: Bools = field(default_factory=lambda: np.zeros(0, dtype=bool))
    """Per event: such a failure. It is a stop like any other, but it ends no life."""

    def __post_init__(self) -> None:
        if not len(self.is_repeat):
            object.__setattr__(self, "is_repeat", np.zeros(len(self.events), dtype=bool))

    @property
    def uptime(self) -> Floats:
        """Each asset's usage within its window."""
        return self.elapsed(np.arange(len(self.assets)), self.start_usage, self.end_usage)

    def elapsed(self, asset: Ints, earlier: Floats, later: Floats) -> Floats:
        """The usage between two readings of the clock."""
        by_age = self.assets.by_age
        return _denoised(np.subtract(later, earlier), by_age[asset] if by_age.any() else False)

    @property
    def prior_usage(self) -> Floats:
        """Each asset's usage from entering service to its window; NaN with no in-service date."""
        everyone = np.arange(len(self.assets))
        in_service = np.fmin(self.assets.in_service, self.windows.start)
        usage = self.elapsed(everyone, self.clock.read(everyone, in_service), self.start_usage)
        return np.where(
            self.assets.by_age, 0.0, np.where(np.isnan(self.assets.in_service), np.nan, usage)
        )

    def between(self, assets: Ints | int, moments: ArrayLike) -> tuple[Floats, Floats, Floats]:
        """Uptime, failure downtime and planned downtime between moments, over dated assets."""
        owner = np.reshape(assets, (-1, 1))
        moments = np.clip(
            as_numbers(moments, "moments"), self.windows.start[owner], self.windows.end[owner]
        )

        def gains(clock: Stopwatch | UsageClock) -> Floats:
            readings = clock.read(np.repeat(owner, moments.shape[1]), moments.ravel())
            return np.diff(readings.reshape(moments.shape))

        def total(lengths: Floats) -> Floats:
            return np.asarray(_denoised(lengths).sum(axis=0))

        unfailed, rate = gains(self.failure_stopwatch), self.clock.rate[owner]
        return (
            total(gains(self.clock)),
            total((np.diff(moments) - unfailed) * rate),
            total((unfailed - gains(self.clock.stopwatch)) * rate),
        )


def build_history(
    events: Events, assets: Assets, period: Period | None, running: Running | None = None
) -> History:
    """Turn a log into a `History`, for `service_records` and `series_lives`.

    `running` adds usage that was recorded apart from events.
    With no period, only assets known by age are watched. Here one asset fails at hour 100, is
    repaired by hour 110, and is observed until hour 300:

    >>> from analytics.service.history import NONE, service_records
    >>> assets = Assets([0], [np.nan], duty=[1], never_renewed=[True], by_age=[False])
    >>> events = Events([0], [Kind.FAILURE], [100], [110], [NONE], [NONE], meter=[np.nan])
    >>> (record,) = service_records(build_history(events, assets, Period(0, 300)))
    >>> record.intervals.tolist(), record.repairs.tolist(), record.running_time
    ([100.0], [10.0], 190.0)
    """
    check_log(events, assets)
    size, everyone = len(assets), np.arange(len(assets))
    logged = in_order(events)
    dated = ~assets.by_age[logged.asset]
    outside = dated & (logged.start < assets.in_service[logged.asset])
    outside |= dated & (logged.start > assets.retired[logged.asset])
    in_service = logged.take(~outside)
    events = merge_coincidences(in_service, assets)
    merged = count_by(in_service.asset, size)
    merged -= count_by(events.asset, size)
    windows = find_windows(events, assets, period)

    closes = windows.end[events.asset]
    is_open = still_open(events, assets) | (~assets.by_age[events.asset] & (events.end > closes))
    seen = windows.watched[events.asset] & np.where(
        windows.end_included[events.asset], events.start <= closes, events.start < closes
    )
    stops = ~assets.by_age[events.asset] & (events.kind != Kind.END)
    ends = np.where(is_open, np.fmax(closes, events.end), events.end)
    ends = np.fmax(ends, events.start)

    def stopwatch(rows: Bools) -> Stopwatch:
        return Stopwatch.of(events.asset[rows], events.start[rows], ends[rows], size)

    def downtime(watch: Stopwatch) -> Floats:
        running = watch.read(everyone, windows.end) - watch.read(everyone, windows.start)
        return windows.end - windows.start - running

    clock = UsageClock.of(stopwatch(stops), in_service, assets, running)
    failure_stopwatch = stopwatch(stops & (events.kind == Kind.FAILURE))
    in_repair = downtime(failure_stopwatch)
    in_planned_work = downtime(clock.stopwatch) - in_repair
    events = events.take(seen)
    aged = events.take(assets.by_age[events.asset])
    logged_length, failed = np.nan_to_num(aged.end - aged.start), aged.kind == Kind.FAILURE
    in_repair += sum_by(aged.asset, logged_length * failed, size)
    in_planned_work += sum_by(aged.asset, logged_length * ~failed, size)
    return History(
        assets=assets,
        windows=windows,
        clock=clock,
        failure_stopwatch=failure_stopwatch,
        events=events,
        in_window=events.start >= windows.start[events.asset],
        is_open=is_open[seen],
        usage=clock.read(events.asset, events.start),
        start_usage=clock.read(everyone, windows.start),
        end_usage=clock.read(everyone, windows.end),
        failure_downtime=_denoised(in_repair * clock.rate, assets.by_age),
        planned_downtime=_denoised(in_planned_work * clock.rate, assets.by_age),
        merged_failures=merged,
        outside_service=np.bincount(logged.asset[outside], minlength=size),
    )


def _denoised(lengths: Floats, exact: Bools | Literal[False] = False) -> Floats:
    rounded = np.round(lengths, _DATED_DECIMALS)
    return np.maximum(rounded if exact is False else np.where(exact, lengths, rounded), 0.0)
