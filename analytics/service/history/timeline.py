"""Finding the last of an asset's moments before a given one, for many at once."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from analytics.results import Floats, Ints

_AT_ONCE = 16_384  # Few enough to stay in the processor's cache.


@dataclass(frozen=True, slots=True)
class Timeline:
    """Moments by asset and time. Every asset's first must be earlier than any that is asked for."""

    time: Floats
    first: Ints
    """Each asset's first row, and then the number of rows."""
    depth: int
    """How many halvings the longest asset's rows take."""

    @classmethod
    def of(cls, asset: Ints, time: Floats, assets: int) -> Self:
        first = np.searchsorted(asset, np.arange(assets + 1))
        return cls(time, first, int(np.diff(first).max(initial=1) - 1).bit_length())

    @property
    def asset(self) -> Ints:
        return np.repeat(np.arange(len(self.first) - 1), np.diff(self.first))

    def latest(self, asset: Ints, time: Floats) -> Ints:
        """The row of each asset's last moment at or before each time.

        All halve their own asset's rows in step, which is several times as quick as one search
        of the whole for each.
        """
        found = self.first[asset]
        time = np.broadcast_to(time, found.shape)
        for start in range(0, len(found), _AT_ONCE):
            some = slice(start, start + _AT_ONCE)
            row, last, until = found[some], self.first[asset[some] + 1] - 1, time[some]
            for power in reversed(range(self.depth)):
                reached = self.time.take(np.minimum(row + (1 << power), last)) <= until
                row += reached * (1 << power)
            np.minimum(row, last, out=row)
        return found
