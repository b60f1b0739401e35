"""Meter readings as a curve of usage, for many meters at once."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from analytics.results import Bools, Floats, Ints
from analytics.service.history.log import extreme_per_asset, keyed, opens_group

# A meter is taken to have read 0 on entering service unless that needs this many times its rate.
_PLAUSIBLE_RATE_RATIO = 3.0
# A gain at this many times the usual rate is a slip, such as an extra digit. Next to a reading
# that runs backwards it takes less.
_JUMP, _JUMP_BY_A_FALL = 20.0, 3.0
_BEYOND_BUSY = 5.0  # times the fleet's busiest hundredth, since some fleets do make rare long trips
FASTEST_HOUR_METER = 1.2
"""An hour meter cannot gain on the clock by more than misreading explains."""


@dataclass(frozen=True, slots=True)
class Readings:
    """Cumulative usage in any order, with one value for each reading in every column."""

    owner: Ints
    time: Floats
    value: Floats
    after_gap: Bools
    """The usage since the reading before is not known. On a first reading: since new."""

    @classmethod
    def joined(cls, *many: Self) -> Self:
        return cls(*(np.concatenate([getattr(r, each.name) for r in many]) for each in fields(cls)))

    def take(self, rows: Ints | Bools) -> Self:
        return type(self)(*(getattr(self, column.name)[rows] for column in fields(self)))


@dataclass(frozen=True, slots=True)
class Curves:
    """Straight lines between knots. Each owner's run on at its mean rate beyond its knots."""

    knots: NDArray[np.complex128]
    """Owner and time, in order. An owner with no usable meter has one knot, at 0."""
    usage: Floats
    slope: Floats
    """After each knot."""
    measured: Bools
    """After each knot: the usage up to the next was read from the meter."""
    first: Ints
    """Per owner, as are the rest: its first knot."""
    rate: Floats
    metered: Bools
    reset: Bools
    """The meter ran backwards or jumped."""

    @classmethod
    def of(
        cls,
        readings: Readings,
        new_at: Floats,
        rate: Floats,
        clock: Callable[[Ints, Floats], Floats] | None = None,
    ) -> Self:
        """`new_at` is when each owner entered service, and `rate` serves where it has no meter.

        With a `clock`, the curves and `new_at` are on its time, and not the calendar's.
        """
        size, read = len(rate), _one_at_a_time(readings)
        jumps = _jumps(read, size)
        jumped = np.bincount(read.owner[jumps], minlength=size) > 0
        read = replace(read, after_gap=read.after_gap | jumps)
        if clock:
            read = _one_at_a_time(replace(read, time=clock(read.owner, read.time)))
        read = _from_zero(read, new_at)
        mean = _mean_rates(read, size)
        metered = mean > 0
        rate, plain = np.where(metered, mean, rate), np.flatnonzero(~metered)
        origins = Readings(plain, np.zeros(len(plain)), np.zeros(len(plain)), plain < 0)
        read = _in_order(origins, read.take(metered[read.owner]))
        opens = opens_group(read.owner)
        spans, gains, sound = _steps(read)
        fell = (gains < 0) & ~read.after_gap
        gains = np.where(sound, gains, rate[read.owner] * spans)
        total, measured = np.cumsum(gains), np.roll(sound, -1)
        slopes = np.roll(np.divide(gains, spans, out=np.zeros(len(gains)), where=sound), -1)
        return cls(
            knots=keyed(read.owner, read.time),
            usage=total - total[opens][read.owner],
            slope=np.where(measured, slopes, rate[read.owner]),
            measured=measured,
            first=np.flatnonzero(opens),
            rate=rate,
            metered=metered,
            reset=metered & (jumped | (np.bincount(read.owner[fell], minlength=size) > 0)),
        )

    def knot_before(self, owner: Ints, time: Floats) -> Ints:
        """The last knot at or before each time, or else the owner's first."""
        if len(self.knots) == len(self.first):
            return self.first[owner]
        knot = np.searchsorted(self.knots, keyed(owner, time), side="right") - 1
        return np.maximum(knot, self.first[owner])

    def read(self, owner: Ints, time: Floats) -> Floats:
        knot = self.knot_before(owner, time)
        since = time - self.knots.imag[knot]
        return self.usage[knot] + np.where(since < 0, self.rate[owner], self.slope[knot]) * since


def from_daily(owner: Ints, start: Floats, end: Floats, usage: Floats, weekday: Ints) -> Readings:
    """Each day's usage as a meter would show it. Rows of one day add up.

    A missing day is a gap, unless its weekday is one that the owner hardly ever reports: a
    table of working days says that nothing ran at weekends. Nor are there gaps in a table that
    skips days all the time: it lists only the days of use. Rows a week or more apart are totals.
    """
    order = np.argsort(keyed(owner, start), kind="stable")
    days = np.flatnonzero(opens_group(owner[order]) | opens_group(start[order]))
    usage = np.add.reduceat(usage[order], days)
    rows = order[days]
    owner, start, end, weekday = owner[rows], start[rows], end[rows], weekday[rows]
    opens = opens_group(owner)
    start, end = _covered(opens, start, end)
    which, total = np.cumsum(opens) - 1, np.cumsum(usage)
    total -= (total - usage)[opens][which]
    reported = np.bincount(7 * which + weekday, minlength=7 * opens.sum()).reshape(-1, 7)
    most = reported.max(axis=1, keepdims=True)
    # Days are counted over two weeks, so that a run of missing ones may pass Sunday.
    working = np.tile((reported > most / 4) | (most < 2), 2).cumsum(axis=1)
    missing = np.where(opens, 7, np.round((start - np.roll(end, 1)) / 24)).clip(0, 7).astype(int)
    last = np.roll(weekday, 1)
    gap = ~opens & (working[which, last + missing] > working[which, last])
    sparse = np.bincount(which, gap) > np.maximum(2, np.bincount(which) / 3)
    gap = opens | (gap & ~sparse[which])
    resumed = Readings(owner, start, total - usage, gap).take(missing > 0)
    return Readings.joined(resumed, Readings(owner, end, total, np.zeros(len(end), dtype=bool)))


def _covered(opens: Bools, start: Floats, end: Floats) -> tuple[Floats, Floats]:
    """Totals dated on Mondays or on the 1st run from their dates, and others up to them."""
    which = np.cumsum(opens) - 1
    since = np.where(opens, np.inf, start - np.roll(start, 1))
    rows = np.bincount(which)
    shortest = extreme_per_asset(np.fmin, which, since, len(rows))[which]
    is_total = (rows[which] > 2) & (shortest > 6.5 * 24)
    if not is_total.any():
        return start, end
    day = ((start + 14) // 24).astype(np.int64).astype("datetime64[D]")  # As east as UTC+14.
    is_monday, month = np.is_busday(day, weekmask="Mon"), day.astype("datetime64[M]")
    leads = np.where(shortest < 27 * 24, is_monday, day == month)
    leads = (np.bincount(which, leads) > rows / 2)[which]
    step = np.where(leads, np.roll(since, -1), since)
    regular = step < 1.2 * shortest
    in_month = 24.0 * ((month + 1).astype(day.dtype) - month.astype(day.dtype)).astype(np.int64)
    is_monthly = (shortest > 27 * 24) & (shortest < 32 * 24)
    length = np.where(regular, step, np.where(is_monthly, in_month, shortest))
    return (
        np.where(is_total & ~leads, end - length, start),
        np.where(is_total & leads, start + length, end),
    )


def _in_order(*many: Readings) -> Readings:
    """Readings that are each in time order, and follow one another within an owner."""
    joined = Readings.joined(*many)
    return joined.take(np.argsort(joined.owner, kind="stable"))


def _steps(read: Readings) -> tuple[Floats, Floats, Bools]:
    """The time and the usage since the reading before, and whether that usage can be believed."""
    follows = ~opens_group(read.owner)
    spans = np.where(follows, read.time - np.roll(read.time, 1), 0.0)
    gains = np.where(follows, read.value - np.roll(read.value, 1), 0.0)
    return spans, gains, follows & (gains >= 0) & ~read.after_gap


def _one_at_a_time(read: Readings) -> Readings:
    """By owner and time. Of several at one time, the lowest."""
    read = read.take(np.lexsort((read.value, read.time, read.owner)))
    return read.take(opens_group(read.owner) | opens_group(read.time))


def _jumps(read: Readings, size: int) -> Bools:
    """Readings that gained far faster than is usual, both for their owner and for the others."""
    spans, gains, sound = _steps(read)
    rates = np.where(sound, gains / np.maximum(spans, 24.0), 0.0)  # A time may be a mere date.
    if not (rates > FASTEST_HOUR_METER).any():
        return np.zeros(len(rates), dtype=bool)
    rows = np.flatnonzero(rates > 0)
    count = np.bincount(read.owner[rows], minlength=size)
    ordered = np.sort(keyed(read.owner[rows], rates[rows])).imag
    own_median = ordered.take(count.cumsum() - count + (count - 1) // 2, mode="clip")
    usual = np.maximum(own_median, np.quantile(ordered, 0.75, method="lower"))[read.owner]
    fell = (gains < 0) & ~read.after_gap
    busy = np.sort(ordered)[max(len(rows) - 1 - max(2, len(rows) // 100), 0)]
    most = np.maximum(_JUMP * usual, _BEYOND_BUSY * busy)
    most = np.where(np.roll(fell, 1) | np.roll(fell, -1), _JUMP_BY_A_FALL * usual, most)
    return np.asarray(rates > np.maximum(most, FASTEST_HOUR_METER))


def _mean_rates(read: Readings, size: int) -> Floats:
    """0 for a meter that never gained."""
    spans, gains, sound = _steps(read)
    gained, lasted = (np.bincount(read.owner, each * sound, size) for each in (gains, spans))
    return np.asarray(gained / np.where(lasted > 0, lasted, 1.0))


def _from_zero(read: Readings, new_at: Floats) -> Readings:
    first = read.take(opens_group(read.owner))
    later, waited = _mean_rates(read, len(new_at))[first.owner], first.time - new_at[first.owner]
    plausible = (later == 0) | (first.value <= _PLAUSIBLE_RATE_RATIO * later * waited)
    owner = first.owner[(waited > 0) & plausible & ~first.after_gap]
    return _in_order(Readings(owner, new_at[owner], np.zeros(len(owner)), owner < 0), read)
