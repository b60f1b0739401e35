"""A clock that stops during outages."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from analytics.results import Floats, Ints
from analytics.service.history.log import running_maximum
from analytics.service.history.outages import opens_block
from analytics.service.history.timeline import Timeline

_LONG_AGO = -1e300


@dataclass(frozen=True, slots=True)
class Stopwatch:
    """Calendar time less the union of outages. Only differences of readings mean anything."""

    starts: Timeline
    ends: Floats
    stopped_through: Floats

    @classmethod
    def of(cls, asset: Ints, start: Floats, end: Floats, size: int) -> Self:
        """From outages in the order of asset and start."""
        # An empty outage long ago gives every moment of every asset one to look back to.
        at = np.searchsorted(asset, np.arange(size))
        asset = np.insert(asset, at, np.arange(size))
        start, end = (np.insert(each, at, _LONG_AGO) for each in (start, end))
        if not (opens := opens_block(asset, start, end)).all():
            blocks = np.flatnonzero(opens)
            lasts = np.append(blocks[1:], len(opens)) - 1
            asset, start, end = asset[blocks], start[blocks], running_maximum(asset, end)[lasts]
        stopped = np.cumsum(end - start)
        starts = Timeline.of(asset, start, size)
        stopped -= np.repeat(stopped[starts.first[:-1]], np.diff(starts.first))
        return cls(starts, end, stopped)

    def read(self, asset: Ints, time: Floats) -> Floats:
        outage = self.starts.latest(asset, time)
        return np.maximum(time, self.ends[outage]) - self.stopped_through[outage]
