"""Signs that a log does not say what it seems to. Only its owner can tell. Times are in hours."""

from dataclasses import dataclass

import numpy as np

from analytics.grouped import count_by
from analytics.results import Bools, Floats, Ints
from analytics.service.history.build import History
from analytics.service.history.log import Assets, Kind, extreme_per_asset, opens_group
from analytics.service.history.period import asset_time

_BINS, _FEWEST_IN_BIN = 24, 4
# Standard errors. The best of 20 cuts in a steady log passes this less than once in 1,000 times.
_CLEAR_STEP = 5.5
_WEEK = 168.0


@dataclass(frozen=True, slots=True)
class Step:
    """A stretch at one end of a log in which far fewer failures were reported."""

    at: float
    rate_ratio: float
    """The rate in the stretch over that in the rest."""
    share: float
    """Of all the time in service."""


@dataclass(frozen=True, slots=True)
class Rhythm:
    interval: float
    """On the usage clock."""
    regular: float
    """The share of gaps within a quarter of the interval."""
    early_failures: int
    late_failures: int
    """In the first and in the second half of the interval since the work was last done."""


def thin_ends(history: History) -> tuple[Step | None, Step | None]:
    """A low rate at the start and one at the end, where the rest of the log is level."""
    events, windows, assets = history.events, history.windows, history.assets
    dated = windows.watched & ~assets.by_age
    rows = history.in_window & (events.kind == Kind.FAILURE) & dated[events.asset]
    bins = min(_BINS, int(rows.sum()) // _FEWEST_IN_BIN)
    if bins < _BINS // 3:
        return None, None
    times = np.r_[windows.start[dated].min(), np.sort(events.start[rows]), windows.end[dated].max()]
    exposure = asset_time(times, Assets(windows.start, windows.end, assets.duty, dated, ~dated))
    if not exposure[-1]:
        return None, None
    edges = np.linspace(0, exposure[-1], bins + 1)
    counts, moments = np.histogram(exposure[1:-1], edges)[0], np.interp(edges, exposure, times)
    rise, fall = _step(counts, moments, 0.65, 0.7), _step(counts[::-1], moments[::-1], 0.5, 0.4)
    # New parts that wear out fail rarely during their first lives, however well they are logged.
    if rise and (~np.isnan(windows.new_at[dated])).mean() > 0.5:
        later_lives = counts.sum() / dated.sum() / (1 - rise.share * (1 - rise.rate_ratio))
        rise = rise if later_lives * rise.share > 4 else None
    return rise, fall


def _step(counts: Ints, moments: Floats, lowest: float, longest: float) -> Step | None:
    """On square roots, whose noise is the same at any rate. Bursts and seasons add to it."""
    root, best = np.sqrt(counts + 3 / 8), (_CLEAR_STEP, 0)
    for cut in range(1, int(longest * len(counts)) + 1):
        low, rest = root[:cut], root[cut:]
        noise = max(0.5, float(rest.std(ddof=1)))
        step = (rest.mean() - low.mean()) / (noise * (1 / cut + 1 / len(rest)) ** 0.5)
        still_rising = rest[len(rest) // 2 :].mean() > 1.15 * rest[: len(rest) // 2].mean()
        if counts[:cut].mean() < lowest * counts[cut:].mean() and not still_rising:
            best = max(best, (float(step), cut))
    if not (cut := best[1]):
        return None
    # A log that is taken up gradually is still thin for a while after its steepest rise.
    level = counts[(len(counts) + cut) // 2 :].mean()
    while cut < longest * len(counts) and counts[cut : cut + 2].mean() < 0.85 * level:
        cut += 1
    ratio = counts[:cut].mean() / counts[cut:].mean()
    return Step(float(moments[cut]), float(ratio), cut / len(counts))


def longest_hole(times: Floats) -> tuple[float, float] | None:
    """The ends of a silence in these sorted times that stands far out from all the others."""
    gaps = np.diff(times)
    if len(gaps) < 30:
        return None
    second, first = np.argpartition(gaps, -2)[-2:]
    # Near either end a silence is that of stray rows, or of a fleet that is still new.
    within = 0.1 < first / len(gaps) < 0.98
    if within and gaps[first] > max(4 * gaps[second], 0.05 * gaps.sum(), 2 * _WEEK):
        return float(times[first]), float(times[first + 1])
    return None


def fell_silent(history: History) -> Bools:
    """Assets with no retirement date whose last silence is too long for their own record."""
    events, windows, size = history.events, history.windows, len(history.assets)
    times, asset = events.start[history.in_window], events.asset[history.in_window]
    count = count_by(asset, size)
    first, last = (extreme_per_asset(each, asset, times, size) for each in (np.fmin, np.fmax))
    judged = (count >= 4) & (last > first) & ~history.assets.by_age
    judged &= np.isnan(history.assets.retired) & ~history.assets.there_to_end
    judged[events.asset[events.kind == Kind.END]] = False
    # The chance that all of an asset's events fall so early, allowing for the number of assets.
    reached = np.where(judged, (last - windows.start) / (windows.end - windows.start + 1e-9), 1.0)
    # Real events come in bursts, which make them count for about half as many.
    return np.asarray(reached ** (count / 2) < 0.01 / max(judged.sum(), 1))


def rhythm_of(history: History, work: Ints, failures: Ints) -> Rhythm | None:
    """Whether these rows of planned work come at a fixed interval, in usage or by the calendar.

    The interval may restart at each of these failures, as it does where a part is changed by age.
    """
    events, rows = history.events, np.sort(np.r_[work, failures])
    is_work = events.kind[rows] == Kind.PLANNED
    best = (0.55, 0.0)
    for marks in (work, rows):
        follows = ~opens_group(events.asset[marks]) & (events.kind[marks] == Kind.PLANNED)
        used, passed = (np.diff(t[marks])[follows[1:]] for t in (history.usage, events.start))
        if len(used) >= 8 and (np.median(passed) >= _WEEK or history.assets.by_age.all()):
            for gaps in (used, passed):
                regular = (np.abs(gaps - np.median(gaps)) <= np.median(gaps) / 4).mean()
                best = max(best, (float(regular), float(np.median(used))))
    regular, interval = best
    if not interval:
        return None
    follows = ~opens_group(events.asset[rows])[1:] & is_work[:-1] & ~is_work[1:]
    since = np.diff(history.usage[rows])[follows] / interval
    return Rhythm(interval, regular, int((since < 0.5).sum()), int((since // 0.5 == 1).sum()))
