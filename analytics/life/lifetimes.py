"""The one validated input of every life analysis."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from analytics.checks import as_flags
from analytics.results import AnalysisError, Bools, Floats, Ints

MAX_ROWS = 2_000_000
MAX_COUNT = 1e9
SHORTEST_TIME, LONGEST_TIME = 1e-30, 1e30


@dataclass(frozen=True, slots=True, eq=False, weakref_slot=True)
class Lifetimes:
    """Lives, each observed over (entry, time]. Build them with `Lifetimes.of`.

    A failure lies in (time, time_upper], or at `time` where the two are equal. A suspension's
    `time_upper` is its `time`. `row` is each life's position in the columns that were given.
    """

    time: Floats
    failed: Bools
    count: Floats
    entry: Floats
    time_upper: Floats
    row: Ints
    failures: int
    suspensions: int
    has_intervals: bool
    has_late_entry: bool
    rows_given: int | None = None  # With those that were dropped for holding nothing.
    first: "Lifetimes | None" = None
    """Stretches that began at an unknown age. Only `with_unknown_starts` puts them in a fit."""

    @classmethod
    def of(
        cls,
        time: ArrayLike,
        failed: ArrayLike | None = None,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        time_upper: ArrayLike | None = None,
    ) -> Self:
        """Check the columns, and drop rows that hold nothing: no units, or no time at risk.

        `time` is each unit's age at failure or, where `failed` is false, when it was last seen
        working. `count` is the number of units in the row, and `entry` the age at which observation
        began. With `time_upper`, the failure lies between the two times. None or NaN in `count`,
        `entry` or `time_upper` stands for 1, 0 and an exact time.

        >>> lives = Lifetimes.of([96, 230, 300], failed=[True, True, False], count=[1, 1, 5])
        >>> lives.failures, lives.suspensions
        (2, 5)
        """
        times = _times(time)
        size = times.size
        fails = _flags(failed, size)
        counts = np.ones(size) if count is None else _counts(count, size)
        entries = np.zeros(size) if entry is None else _ages("entry", entry, size)
        uppers = times if time_upper is None else _uppers(time_upper, times, fails)
        rows = np.arange(size)
        keep = uppers > entries
        if not keep.all():
            _check_time_at_risk(uppers, entries, fails & (counts > 0))
        if count is not None:
            keep &= counts > 0
        if entry is not None:
            times = np.maximum(times, entries)  # An interval cannot open before observation does.
        if not keep.all():
            if not keep.any():
                raise AnalysisError("No life has any time under observation: add one that has.")
            times, fails, counts = times[keep], fails[keep], counts[keep]
            entries, uppers, rows = entries[keep], uppers[keep], rows[keep]
        units = times.size if count is None else int(counts.sum())
        failures = int(np.count_nonzero(fails) if count is None else counts @ fails)
        intervals = time_upper is not None and bool((uppers > times).any())
        late = entry is not None and bool(entries.any())
        columns = times, fails, counts, entries, uppers, rows
        return cls(*columns, failures, units - failures, intervals, late, size)

    @property
    def units(self) -> int:
        """The number of failures and suspensions together."""
        return self.failures + self.suspensions

    @property
    def has_originals(self) -> bool:
        """Whether `first` is taken as the original parts, which entered at their assets' ages."""
        return self.first is not None and self.first.has_late_entry

    @property
    def all_failures(self) -> int:
        """The number of failures, with those that ended a stretch of unknown age."""
        return self.failures + (self.first.failures if self.first else 0)

    @property
    def midpoint(self) -> Floats:
        """One time for each life: the middle of its interval where it has one."""
        return (self.time + self.time_upper) / 2

    def where(self, chosen: ArrayLike) -> "Lifetimes":
        """The lives for which `chosen`, one flag for each, is true."""
        keep = np.flatnonzero(as_flags(chosen, "chosen", self.time.size))
        columns = (self.time, self.failed, self.count, self.entry, self.time_upper)
        return Lifetimes.of(*(column[keep] for column in columns))

    def labels(self, name: str, column: ArrayLike) -> tuple[list[str], Ints]:
        """The distinct labels of a column given beside the lives, and each life's index in them."""
        values = np.asarray(column)
        if values.ndim != 1 or values.size <= self.row[-1]:
            raise AnalysisError(f"`{name}` is shorter than `time`: give one value for each life.")
        if self.rows_given not in (None, values.size):
            raise AnalysisError(
                f"`{name}` has {values.size} values and `time` has {self.rows_given}: "
                "give one for each life."
            )
        names, index = np.unique(values[self.row], return_inverse=True)
        return [str(label) for label in names], index


def as_lifetimes(lives: Lifetimes | ArrayLike) -> Lifetimes:
    """Plain numbers are the ages of units that all failed."""
    return lives if isinstance(lives, Lifetimes) else Lifetimes.of(lives)


def _refuse(bad: Bools, problem: str) -> None:
    if bad.any():
        raise AnalysisError(f"Life {int(bad.argmax()) + 1} {problem}")


def _numbers(name: str, column: ArrayLike, size: int | None = None) -> Floats:
    try:
        values = np.array(column, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise AnalysisError(f"`{name}` must be a list of numbers.") from None
    if values.ndim != 1:
        raise AnalysisError(f"`{name}` must be a flat list of numbers.")
    if size is not None and values.size != size:
        raise AnalysisError(
            f"`{name}` has {values.size} values and `time` has {size}: give one for each life."
        )
    return values


def _check_range(name: str, values: Floats) -> None:
    if values.min() >= SHORTEST_TIME and values.max() <= LONGEST_TIME:
        return
    _refuse(~np.isfinite(values), f"has a `{name}` that is missing or infinite: give a number.")
    _refuse(values < 0, f"has a negative `{name}`: ages count up from 0. Correct or remove it.")
    _refuse(
        (values > LONGEST_TIME) | ((values > 0) & (values < SHORTEST_TIME)),
        f"has a `{name}` outside {SHORTEST_TIME:g} to {LONGEST_TIME:g}: use another unit.",
    )


def _times(column: ArrayLike) -> Floats:
    times = _numbers("time", column)
    if not times.size:
        raise AnalysisError("There are no lives: give at least one `time`.")
    if times.size > MAX_ROWS:
        raise AnalysisError(
            f"There are over {MAX_ROWS:,} lives: give fewer, or merge equal ones with `count`."
        )
    _check_range("time", times)
    return times


def _flags(column: ArrayLike | None, size: int) -> Bools:
    if column is None:
        return np.ones(size, dtype=bool)
    if isinstance(column, np.ndarray) and column.dtype == bool and column.shape == (size,):
        return column.copy()
    values = _numbers("failed", column, size)
    _refuse((values != 0) & (values != 1), "has a `failed` that is neither true nor false.")
    return values > 0


def _counts(column: ArrayLike, size: int) -> Floats:
    counts = _numbers("count", column, size)
    counts[np.isnan(counts)] = 1
    _refuse(
        (counts < 0) | (counts > MAX_COUNT) | (counts != np.floor(counts)),
        f"has a `count` that is not a whole number from 0 to {MAX_COUNT:,.0f}.",
    )
    return counts


def _ages(name: str, column: ArrayLike, size: int) -> Floats:
    ages = _numbers(name, column, size)
    ages[np.isnan(ages)] = 0
    _check_range(name, ages)
    return ages


def _uppers(column: ArrayLike, times: Floats, failed: Bools) -> Floats:
    given = _numbers("time_upper", column, times.size)
    uppers = np.where(failed & ~np.isnan(given), given, times)
    _check_range("time_upper", uppers)
    _refuse(uppers < times, "has a `time_upper` before its `time`: swap them or clear it.")
    return uppers


def _check_time_at_risk(uppers: Floats, entries: Floats, failed: Bools) -> None:
    _refuse(uppers < entries, "has an `entry` after its `time`: both are ages, and entry is first.")
    _refuse(
        failed & (uppers == 0),
        "fails at time zero, which no life model allows. Remove it if it was dead on arrival, or "
        "give a `time_upper` by which it had failed.",
    )
    _refuse(
        failed & (uppers == entries),
        "fails at its `entry`, so it was never at risk: give an earlier entry or remove it.",
    )
