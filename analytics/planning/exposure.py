"""When each asset of a type was at risk, as the forecast reads it."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from analytics.grouped import count_by
from analytics.results import Bools, Floats, Ints
from analytics.service.history import History, Kind
from analytics.service.history.log import extreme_per_asset, opens_group
from analytics.service.history.windows import SILENCE_MEAN_GAPS


@dataclass(frozen=True, slots=True)
class Dated:
    """Events that have a date, by asset and time."""

    asset: Ints
    time: Floats

    @classmethod
    def of(cls, history: History, dated: Bools, rows: Bools) -> Self:
        events = history.events
        kept = rows if dated.all() else rows & dated[events.asset]
        if kept.all():
            return cls(events.asset, events.start)
        places = np.flatnonzero(kept)
        return cls(events.asset[places], events.start[places])

    def __len__(self) -> int:
        return len(self.asset)

    def tally(self, edges: Floats) -> Ints:
        """How many fall to each edge, as `period_of` has it."""
        return np.bincount(period_of(self.time, edges), minlength=len(edges))


@dataclass(frozen=True, slots=True)
class Exposure:
    """When each asset was at risk, which all of a type's components share."""

    history: History
    now: float
    """The end of the period; NaN with no dated records."""
    dated: Bools
    by_log: Bools
    """Assets known only from their events. Each is observed from just after its first."""
    start: Floats
    end: Floats
    pace: Floats
    """Usage per calendar hour, outages allowed for."""
    counts: Bools
    """Per event: it came while its asset was observed, and so is evidence of the asset's rate."""
    events: Dated
    """All that happened in the assets' windows, whatever its kind."""

    @classmethod
    def of(cls, history: History, now: float, by_log: Bools) -> Self:
        events, windows, size = history.events, history.windows, len(history.assets)
        dated = windows.watched & ~history.assets.by_age
        named_at = extreme_per_asset(np.fmin, events.asset, events.start, size)
        by_log = by_log & dated
        start = np.where(by_log, np.fmax(windows.start, named_at), windows.start)
        # A silent asset is given up only in hindsight. Until then it was forecast like the rest.
        failures = count_by(events.asset[events.kind == Kind.FAILURE], size)
        patience = SILENCE_MEAN_GAPS * (windows.end - start) / np.maximum(failures - 1, 1)
        end = np.where(windows.cut_at_end, np.fmin(windows.end + patience, now), windows.end)
        counts = history.in_window & ~(by_log[events.asset] & opens_group(events.asset))
        down = history.failure_downtime.sum() + history.planned_downtime.sum()
        uptime = history.uptime.sum()
        pace = history.clock.rate * (uptime / (uptime + down) if uptime else 1.0)
        happened = Dated.of(history, dated, history.in_window & (events.kind != Kind.END))
        return cls(history, now, dated, by_log, start, end, pace, counts, happened)

    @property
    def length(self) -> float:
        """In hours, from when the first dated asset was observed."""
        return float(self.now - self.start[self.dated].min()) if self.dated.any() else 0.0

    def at_risk(self, moments: Floats) -> Bools:
        """An (asset, moment) table."""
        end = np.where(self.end >= self.now, np.inf, self.end)
        return self.dated[:, None] & (self.start[:, None] <= moments) & (moments < end[:, None])

    def usage_between(self, edges: Floats, *, named: bool = True) -> Floats:
        """An (asset, period) table at each asset's mean pace, by default since it was `named`."""
        start = self.start if named else self.history.windows.start
        usage = np.diff(np.clip(edges, start[:, None], self.end[:, None]))
        usage *= (self.pace * self.dated)[:, None]
        return usage

    def usage(self) -> Floats:
        """Each asset's usage while it was observed."""
        history, everyone = self.history, np.arange(len(self.start))
        late = history.clock.read(everyone, self.start) - history.start_usage
        return np.maximum(history.uptime - late, 0.0)


def period_of(time: Floats, edges: Floats) -> Ints:
    """For evenly spaced edges, the first at or after each time; 0 for any earlier time."""
    back = np.floor((edges[-1] - time) / (edges[-1] - edges[-2]) + 1e-9)
    return np.asarray(np.clip(len(edges) - 1 - back, 0, len(edges) - 1), dtype=np.int64)
