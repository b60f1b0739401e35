"""Totals by group, as `np.bincount` gives them, but quick where each group's rows stand together.

Logs are in order of asset, and adding to one total after another is `bincount`'s slowest case.
"""

import numpy as np

from analytics.results import Bools, Floats, Ints

_FEWEST_ROWS, _SHORTEST_RUN = 20_000, 16


def count_by(group: Ints, size: int = 0) -> Ints:
    if (first := _long_runs(group)) is None:
        return np.bincount(group, minlength=size)
    return np.bincount(group[first], np.diff(first, append=len(group)), size).astype(np.int64)


def sum_by(group: Ints, values: Floats | Bools, size: int = 0) -> Floats:
    if (first := _long_runs(group)) is not None:
        group, values = group[first], np.add.reduceat(values, first, dtype=np.float64)
    return np.asarray(np.bincount(group, values, size), dtype=np.float64)


def _long_runs(group: Ints) -> Ints | None:
    """Where each run of one group begins, or None if `bincount` alone is as quick."""
    if len(group) < _FEWEST_ROWS:
        return None
    changes = np.flatnonzero(group[1:] != group[:-1])
    return np.append(0, changes + 1) if len(changes) * _SHORTEST_RUN < len(group) else None
