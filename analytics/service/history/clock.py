"""A clock that runs on each asset's own usage."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from analytics.results import Bools, Floats, Ints
from analytics.service.history.log import NONE, Assets, Events
from analytics.service.history.meters import Curves, Readings
from analytics.service.history.shared import Running, SharedClock
from analytics.service.history.stopwatch import Stopwatch


@dataclass(frozen=True, slots=True)
class UsageClock:
    """Usage against calendar time: by an asset's meter, else a shared curve, else its duty."""

    stopwatch: Stopwatch
    rate: Floats
    """Each asset's mean usage per unit of running time."""
    metered: Bools
    meter_reset: Bools
    own: Curves
    """Against running time."""
    shared: SharedClock | None = None

    @classmethod
    def of(
        cls, stopwatch: Stopwatch, events: Events, assets: Assets, running: Running | None = None
    ) -> Self:
        size = len(assets)
        rows = np.flatnonzero(~np.isnan(events.meter))
        read = Readings(events.asset[rows], events.start[rows], events.meter[rows], rows < 0)
        curve_of = np.full(size, NONE)
        if running is not None:
            read, curve_of = _best_readings(read, running, assets)
        read = read.take(~assets.by_age[read.owner])
        new_at = stopwatch.read(np.arange(size), np.nan_to_num(assets.in_service))
        new_at[np.isnan(assets.in_service)] = np.nan
        own = Curves.of(read, new_at, np.where(assets.by_age, 1.0, assets.duty), stopwatch.read)
        curve_of = np.where(own.metered | assets.by_age, NONE, curve_of)
        if running is None or (curve_of == NONE).all():
            return cls(stopwatch, own.rate, own.metered, own.reset, own)
        curves = running.curves
        shared = SharedClock.of(stopwatch, curves, curve_of, own.rate)
        borrowed = (curve_of != NONE) & curves.metered[curve_of]
        return cls(
            stopwatch=stopwatch,
            rate=np.where(borrowed, shared.rate, own.rate),
            metered=own.metered | borrowed,
            meter_reset=own.reset | (borrowed & curves.reset[curve_of]),
            own=own,
            shared=shared,
        )

    def read(self, asset: Ints, time: Floats) -> Floats:
        if self.shared is None:
            return self.own.read(asset, self.stopwatch.read(asset, time))
        usage, rows = np.empty(len(asset)), self.shared.curve_of[asset] != NONE
        usage[~rows] = self.own.read(asset[~rows], self.stopwatch.read(asset[~rows], time[~rows]))
        usage[rows] = self.shared.read(asset[rows], time[rows])
        return usage


def _best_readings(logged: Readings, running: Running, assets: Assets) -> tuple[Readings, Ints]:
    """Each asset's own readings, from events and apart from them, and its shared curve."""
    size, own = len(assets), running.own
    # Daily usage, which opens with a gap, is summed from 0 and cannot join a meter's readings.
    daily = np.bincount(own.owner, own.after_gap, size) > 0
    count, on_events = (np.bincount(each.owner, minlength=size) for each in (own, logged))
    events_win = daily & (on_events > count)
    read = Readings.joined(
        logged.take((~daily | events_win)[logged.owner]), own.take(~events_win[own.owner])
    )
    # One reading of its own tells less than a shared meter's many.
    has_shared = np.r_[running.curves.metered, False][running.curve_of]
    return read.take(~(has_shared & (count + on_events < 2))[read.owner]), running.curve_of
