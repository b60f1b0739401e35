"""Usage that many assets share: a line's meter, a site's daily hours or a shift pattern.

One curve serves them all. A copy for each of 10,000 assets would not fit in memory.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from analytics.results import Floats, Ints
from analytics.service.history.log import NONE, opens_group
from analytics.service.history.meters import Curves, Readings
from analytics.service.history.stopwatch import Stopwatch


@dataclass(frozen=True, slots=True)
class Running:
    """What is known of the assets' usage apart from their events."""

    own: Readings
    """Whose owners are assets."""
    curves: Curves
    """Shared, against calendar time. One that is not `metered` is a pattern of mean rate 1."""
    curve_of: Ints
    """Per asset: the curve to follow if it has no meter of its own, or NONE."""


@dataclass(frozen=True, slots=True)
class SharedClock:
    """Each asset's usage along a shared curve.

    As on an asset's own meter, usage that was read is all uptime, and is spread over the time
    that the asset ran. Usage that is only assumed is lost in an outage, as is that between two
    readings within one outage.
    """

    stopwatch: Stopwatch
    curves: Curves
    curve_of: Ints
    measured_before: Floats
    """Per knot: the part of its usage that was read from a meter."""
    lost_before: Floats
    """Per outage of the stopwatch: the usage lost in the asset's earlier ones."""
    rate: Floats
    """Per asset: its mean usage per unit of running time, at which usage is assumed."""

    @classmethod
    def of(cls, stopwatch: Stopwatch, curves: Curves, curve_of: Ints, duty: Floats) -> Self:
        gains = np.diff(curves.usage, append=0.0) * curves.measured
        before = np.cumsum(gains) - gains
        asset, start = stopwatch.starts.asset, stopwatch.starts.time
        rows = (curve_of[asset] != NONE) & (stopwatch.ends > start)
        down, start, end = asset[rows], start[rows], stopwatch.ends[rows]
        unread, wasted = _lost(curves, before, curve_of[down], start, end)

        size, owner = len(duty), curves.knots.real.astype(np.int64)
        total = np.bincount(owner, gains)[curve_of]
        gained = total - np.bincount(down, wasted, size)
        ran = total / curves.rate[curve_of] - np.bincount(down, end - start - unread, size)
        rate = np.where(curves.metered[curve_of], curves.rate[curve_of], duty)
        np.divide(gained, ran, out=rate, where=(gained > 0) & (ran > 0))

        lost = np.zeros(len(asset))
        lost[rows] = wasted + rate[down] * unread
        lost_before = np.cumsum(lost) - lost
        lost_before -= lost_before[opens_group(asset)][asset]
        return cls(stopwatch, curves, curve_of, before, lost_before, rate)

    def read(self, asset: Ints, time: Floats) -> Floats:
        curves, watch, curve = self.curves, self.stopwatch, self.curve_of[asset]
        knot, scale = curves.knot_before(curve, time), self.rate[asset] / curves.rate[curve]
        since, measured = curves.knots.imag[knot], self.measured_before[knot]
        measured -= self.measured_before[curves.first[curve]]
        at_knot = watch.read(asset, since)
        slope = scale * np.where(time < since, curves.rate[curve], curves.slope[knot])
        read = curves.measured[knot] & (time >= since)
        after = knot[read] + 1
        ran = watch.read(asset[read], curves.knots.imag[after]) - at_knot[read]
        slope[read] = (curves.usage[after] - curves.usage[after - 1]) / np.maximum(ran, 1e-9)

        outage = watch.starts.latest(asset, since)
        start, end = watch.starts.time[outage], np.minimum(watch.ends[outage], since)
        lost, rows = self.lost_before[outage], end > start
        unread, wasted = _lost(curves, self.measured_before, curve[rows], start[rows], end[rows])
        lost[rows] += wasted + self.rate[asset[rows]] * unread
        usage = measured + scale * (curves.usage[knot] - measured) - lost
        return np.asarray(usage + slope * (watch.read(asset, time) - at_knot))


def _lost(
    curves: Curves, measured: Floats, curve: Ints, start: Floats, end: Floats
) -> tuple[Floats, Floats]:
    """What outages take away: assumed usage, as time at the mean rate, and usage that was read."""
    first, last = curves.knot_before(curve, start), curves.knot_before(curve, end)

    def assumed(knot: Ints, time: Floats) -> Floats:
        read = curves.measured[knot] & (time >= curves.knots.imag[knot])
        return np.where(read, curves.usage[knot], curves.read(curve, time)) - measured[knot]

    next_knot = np.minimum(first + (start > curves.knots.imag[first]), last)
    unread = (assumed(last, end) - assumed(first, start)) / curves.rate[curve]
    return unread, measured[last] - measured[next_knot]
