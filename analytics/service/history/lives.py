"""The lives of one series: a component, or the asset's own."""

from dataclasses import dataclass, field

import numpy as np

from analytics.checks import check_whole
from analytics.results import Bools, Floats, Ints
from analytics.service.history.build import History
from analytics.service.history.log import NONE, Kind, opens_group


@dataclass(frozen=True, slots=True)
class FirstStretches:
    """Each asset's time from the start of its window to its first renewal, at an unknown age."""

    asset: Ints
    time: Floats
    failed: Bools
    mode: Ints
    ended_at: Floats
    prior_usage: Floats
    """From entering service to the start of the stretch; NaN with no in-service date."""


def _no_stretches() -> FirstStretches:
    codes, times = np.zeros(0, dtype=np.int64), np.zeros(0)
    return FirstStretches(codes, times, times > 0, codes, times, times)


@dataclass(frozen=True, slots=True)
class SeriesLives:
    """The lives with a known start, by asset and then in time order, and what was left out."""

    asset: Ints
    time: Floats
    entry: Floats
    failed: Bools
    mode: Ints
    began_at: Floats
    ended_at: Floats
    unknown_starts: Ints
    """Per asset: lives left out because their start is unknown."""
    instant_failures: Ints
    """Per asset: failures left out because the part was not seen to run before them."""
    age: Floats
    """Per asset: the running life's age at the end of the window, or the least it can be."""
    age_known: Bools
    first: FirstStretches = field(default_factory=_no_stretches)
    """The stretches of unknown start, but for those of length 0."""
    repeats: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    """Per asset: failures in the window that ended no life, being repeats of the one before."""
    began_usage: Floats | None = None
    """The usage clock's reading at `began_at`."""


def series_lives(history: History, component: int = NONE) -> SeriesLives:
    """The lives of one component, or by default the assets' own.

    A life ends with a failure of that component, or with a replacement of it or of the asset.
    `Lifetimes.of(lives.time, lives.failed, entry=lives.entry)` makes them ready for a fit.
    """
    check_whole(component, "component", NONE)
    events, windows, size = history.events, history.windows, len(history.assets)
    everyone = np.arange(size)
    own = events.component == component
    failures = own & (events.kind == Kind.FAILURE) & ~history.is_repeat
    replaced = (own | (events.component == NONE)) & (events.kind == Kind.REPLACEMENT)
    renews = np.flatnonzero(failures | replaced)
    start_known = ~np.isnan(windows.new_at)
    opened_at = np.where(start_known, windows.new_at, windows.start)

    # Each asset's marks are its opening, its renewals and its close; lives lie between marks.
    owners = np.concatenate([everyone, events.asset[renews], everyone])
    order = np.argsort(owners, kind="stable")
    follows = np.flatnonzero(~opens_group(owners[order]))
    begins, ends = order[follows - 1], order[follows]
    asset = owners[ends]
    moment = np.concatenate([opened_at, events.start[renews], windows.end])
    opening_usage = history.clock.read(everyone, opened_at)
    usage = np.concatenate([opening_usage, history.usage[renews], history.end_usage])
    no_event = np.full(size, NONE)
    failed = np.concatenate([no_event, events.kind[renews], no_event])[ends] == Kind.FAILURE
    mode = np.where(failed, np.concatenate([no_event, events.mode[renews], no_event])[ends], NONE)

    began_usage, ended_at = usage[begins], moment[ends]
    time = history.elapsed(asset, began_usage, usage[ends])
    entry = history.elapsed(asset, began_usage, history.start_usage[asset])
    known = (begins >= size) | start_known[asset]
    watched = windows.watched[asset] & (ended_at >= windows.start[asset])
    ran = time > entry
    kept = watched & known & ran
    running = ends >= len(owners) - size
    first = watched & ~known & ran
    repeats = own & history.is_repeat & history.in_window
    return SeriesLives(
        asset=asset[kept],
        time=time[kept],
        entry=entry[kept],
        failed=failed[kept],
        mode=mode[kept],
        began_at=moment[begins][kept],
        ended_at=ended_at[kept],
        unknown_starts=np.bincount(asset[watched & ~known & (ran | failed)], minlength=size),
        instant_failures=np.bincount(asset[watched & known & ~ran & failed], minlength=size),
        age=time[running],
        age_known=known[running] & windows.watched,
        first=FirstStretches(
            asset=asset[first],
            time=time[first],
            failed=failed[first],
            mode=mode[first],
            ended_at=ended_at[first],
            prior_usage=history.prior_usage[asset[first]],
        ),
        repeats=np.bincount(events.asset[repeats], minlength=size),
        began_usage=began_usage[kept],
    )
