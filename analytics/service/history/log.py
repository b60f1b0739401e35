"""The inputs: assets, their events and the period. NaN stands for a missing time or reading."""

from dataclasses import MISSING, dataclass, field, fields
from enum import IntEnum
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from analytics.checks import as_flags, as_floats, as_numbers, check_length
from analytics.results import AnalysisError, Bools, Floats, Ints

NONE = -1
"""The code for no component (the asset's own series) and for no failure mode."""
SMALL_CODES = {"kind": np.int8, "component": np.int32, "mode": np.int32}
"""A large log may give these columns in fewer bytes. Widen them before multiplying."""
_FEW_FALLS, _LONGEST_FALL = 0.1, 8


class Kind(IntEnum):
    """What an event is: a failure, a replacement, other planned work, or the end of observation."""

    FAILURE = 0
    REPLACEMENT = 1
    PLANNED = 2
    END = 3


@dataclass(frozen=True, slots=True)
class Assets:
    """The assets, with one value for each in every column. NaN marks an unknown date."""

    in_service: Floats
    retired: Floats
    duty: Floats
    """Usage per unit of calendar time while running, where no meter says otherwise."""
    never_renewed: Bools
    """The asset still had its original parts when the records begin."""
    by_age: Bools
    """Its events are given by age: their times are usage already, counted from new."""
    there_from_start: Bools = field(default_factory=lambda: np.zeros(0, dtype=bool))
    there_to_end: Bools = field(default_factory=lambda: np.zeros(0, dtype=bool))
    """It was in service at that end of the period, however silent. By default false."""

    def __post_init__(self) -> None:
        _store_columns(self)

    def __len__(self) -> int:
        return len(self.duty)


@dataclass(frozen=True, slots=True)
class Events:
    """A log in any order, with one value for each event in every column.

    `kind` is a `Kind`. `component` and `mode` are integer codes, or `NONE`. `end` is when the
    outage ended and `meter` the usage meter's reading; either may be NaN.
    """

    asset: Ints
    """Position in `Assets`."""
    kind: Ints
    start: Floats
    end: Floats
    component: Ints
    mode: Ints
    meter: Floats
    resolution: Floats = field(default_factory=lambda: np.zeros(0))
    """How much later than stated it may have begun: a day for a mere date. By default 0."""
    closed: Bools = field(default_factory=lambda: np.zeros(0, dtype=bool))
    """The outage is known to be over, even if it has no end. By default false."""

    def __post_init__(self) -> None:
        _store_columns(self)

    def __len__(self) -> int:
        return len(self.asset)

    def take(self, rows: Ints | Bools) -> Self:
        """The events at these positions, or where these flags are true."""
        if np.asarray(rows).dtype == bool and len(rows) == len(self):
            return self if np.all(rows) else self.take(np.flatnonzero(rows))
        return type(self)(*(_taken(getattr(self, column.name), rows) for column in fields(self)))


def _taken(column: NDArray[Any], rows: Ints | Bools) -> NDArray[Any]:
    """A column that repeats one value without storing it, as for no meters, stays that way."""
    if column.strides == (0,) and len(column) and np.asarray(rows).dtype.kind == "i":
        return np.broadcast_to(column[0], len(rows))
    return column[rows]


@dataclass(frozen=True, slots=True)
class Period:
    """The span of calendar time that is observed, on the same clock as the events."""

    start: float
    end: float
    end_included: bool = False
    complete_from: float = np.inf
    """When the records begin, if that is before `start`."""

    def __post_init__(self) -> None:
        for name in ("start", "end", "complete_from"):
            as_numbers(getattr(self, name), name)


def _store_columns(table: Assets | Events) -> None:
    """Turn lists into arrays of each field's type. Such arrays are kept, not copied."""
    size = len(table)
    for column in fields(table):
        name, values = column.name, getattr(table, column.name)
        if column.default_factory is not MISSING and not np.size(values):
            values = np.zeros(size, dtype=bool)
        if column.type is Bools:
            values = as_flags(values, name)
        elif column.type is Floats:
            values = as_floats(values, name)
        else:
            values = np.asarray(values)
            if values.size and values.dtype.kind not in "iu":
                raise AnalysisError(f"`{name}` must be a list of integer codes.")
            if values.dtype != SMALL_CODES.get(name, np.int64):
                values = values.astype(np.int64, copy=False)
        check_length(values, name, size)
        object.__setattr__(table, name, values)


def check_log(events: Events, assets: Assets) -> None:
    for name, highest in (("asset", len(assets) - 1), ("kind", max(Kind))):
        if len(codes := getattr(events, name)):
            as_numbers([codes.min(), codes.max()], f"events.{name}", 0, highest)
    as_numbers(events.start, "events.start")
    as_numbers(assets.duty, "assets.duty", 0)


def keyed(group: Ints, time: Floats) -> NDArray[np.complex128]:
    """Pairs that NumPy sorts, searches and maximises by group and then time, with no rounding."""
    pairs = np.empty(len(time), dtype=np.complex128)
    pairs.real, pairs.imag = group, time
    return pairs


def opens_group(group: Ints | Floats) -> Bools:
    """True at the first row of each run of equal values."""
    first = np.ones(len(group), dtype=bool)
    first[1:] = group[1:] != group[:-1]
    return first


def running_maximum(group: Ints, values: Floats) -> Floats:
    """Within each of these ascending groups. Most values rise already, and are left as they are."""
    falls = np.flatnonzero((values[1:] < values[:-1]) & (group[1:] == group[:-1]))
    if not len(falls):
        return values
    highest = values.copy()
    if len(falls) < _FEW_FALLS * len(values):
        for _ in range(_LONGEST_FALL):
            highest[falls + 1] = highest[falls]
            raised = falls[falls + 2 < len(values)] + 1
            goes_on = (highest[raised + 1] < highest[raised]) & (group[raised + 1] == group[raised])
            falls = raised[goes_on]
            if not len(falls):
                return highest
    return np.asarray(np.maximum.accumulate(keyed(group, highest)).imag)


def stable_order(codes: Ints) -> Ints:
    """For codes from 0 up. In 16 bits or fewer NumPy sorts them by counting, in one pass."""
    return np.argsort(codes.astype(np.min_scalar_type(codes.max(initial=0))), kind="stable")


def extreme_per_asset(reduce: np.ufunc, asset: Ints, time: Floats, size: int) -> Floats:
    """`np.fmin` or `np.fmax` of each asset's times; NaN for an asset with none."""
    result = np.full(size, np.nan)
    first = np.flatnonzero(opens_group(asset))  # A log is mostly by asset, so the runs are few.
    reduce.at(result, asset[first], reduce.reduceat(time, first))
    return result
