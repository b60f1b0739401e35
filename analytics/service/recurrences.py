"""Failure times of repairable units, each observed from one age to another."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from analytics.checks import as_flags, check_positive
from analytics.grouped import count_by, sum_by
from analytics.results import AnalysisError, Bools, Floats, Ints
from analytics.service.history.log import opens_group
from analytics.service.inputs import as_times, significant_dispersion


@dataclass(frozen=True, slots=True)
class Recurrences:
    """Failures of repairable units. Build them with `Recurrences.of`.

    `unit` and `time` have a row per failure, sorted by both. The rest have one per unit.
    """

    unit: Ints
    time: Floats
    entry: Floats
    end: Floats
    ends_in_failure: Bools

    @classmethod
    def of(
        cls,
        time: ArrayLike,
        unit: ArrayLike | None = None,
        failed: ArrayLike | None = None,
        entry: ArrayLike | None = None,
    ) -> Self:
        """From rows in any order, each with a `unit`'s label and its age as `time`.

        A row that did not fail ends its unit's observation; without one, the last failure does. A
        unit's observation begins at the highest `entry` among its rows.

        >>> data = Recurrences.of([40, 90, 120], failed=[True, True, False])
        >>> data.time.tolist(), data.end.tolist()
        ([40.0, 90.0], [120.0])
        """
        times = as_times(time, "time")
        labels = np.zeros(times.size) if unit is None else np.asarray(unit)
        fails = np.ones(times.size, bool) if failed is None else as_flags(failed, "failed")
        entries = np.zeros(times.size) if entry is None else as_times(entry, "entry")
        if not times.size or not times.shape == labels.shape == fails.shape == entries.shape:
            raise AnalysisError("Give `unit`, `time`, `failed` and `entry` one value for each row.")
        names, index = np.unique(labels, return_inverse=True)

        def highest(values: Floats, rows: Bools) -> Floats:
            result = np.full(names.size, -1.0)
            np.maximum.at(result, index[rows], values[rows])
            return result

        start, stop = highest(entries, np.ones_like(fails)), highest(times, ~fails)
        outside = (times < start[index]) | ((times > stop[index]) & (stop[index] >= 0))
        if outside.any():
            row = int(outside.argmax())
            raise AnalysisError(
                f"Row {row + 1} has the time {times[row]:g}, outside its unit's observation. "
                "A unit is observed from its `entry` to its row with `failed` false."
            )
        order = np.lexsort((times[fails], index[fails]))
        return cls(
            unit=index[fails][order],
            time=times[fails][order],
            entry=start,
            end=np.maximum(stop, highest(times, fails)),
            ends_in_failure=stop < 0,
        )

    @property
    def is_first(self) -> Bools:
        """Whether each failure is its unit's first."""
        return opens_group(self.unit)

    @property
    def is_free(self) -> Bools:
        """Failures that could have come at any time: one that ends observation could not."""
        is_last = np.diff(self.unit, append=-1) != 0
        lasts = self.end[self.unit] > self.entry[self.unit]
        return np.asarray(lasts & ~(is_last & self.ends_in_failure[self.unit]))

    def burstiness(self, shape: float = 1.0) -> float:
        """The dispersion of units' intervals on the scale age ** `shape`, if clearly over 1."""
        return significant_dispersion(*self.gap_dispersion(shape))

    def gap_dispersion(self, shape: float = 1.0) -> tuple[float, int]:
        """That dispersion however uncertain, and the number of pairs of intervals behind it.

        Each interval is compared with the next, so a trend or a difference between units adds
        little. Of two measures it takes the higher: half the mean squared difference, which is low
        for short histories, and the contrast (uniform on [-1, 1] for a Poisson process), which is
        low for long tails.
        """
        check_positive(shape, "shape")
        longest, first = self.end.max() or 1.0, np.flatnonzero(self.is_first)
        ages, entries = (self.time / longest) ** shape, (self.entry / longest) ** shape
        gaps = np.diff(ages, prepend=0.0)
        gaps[first] = ages[first] - entries[self.unit[first]]
        sums = gaps[1:] + gaps[:-1]
        sums[first[1:] - 1] = 0
        if not len(pairs := np.flatnonzero(sums > 0)):
            return 1.0, 0
        changes = np.diff(gaps)[pairs]
        contrast = min(float(np.mean((changes / sums[pairs]) ** 2)), 0.95)
        mean_gap = sum_by(self.unit, gaps) / np.maximum(count_by(self.unit), 1)
        successive = float(np.mean((changes / mean_gap[self.unit[pairs]]) ** 2)) / 2
        return max(successive, 2 * contrast / (1 - contrast)), pairs.size


def as_recurrences(data: Recurrences | ArrayLike) -> Recurrences:
    """Plain numbers are the ages at which one unit failed."""
    return data if isinstance(data, Recurrences) else Recurrences.of(data)
