"""Tests of whether failures come faster or slower as equipment ages."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analytics.checks import as_numbers, check_length
from analytics.grouped import sum_by
from analytics.results import Floats, Ints
from analytics.service.history.log import stable_order
from analytics.service.recurrences import Recurrences, as_recurrences

LEAST_FAILURES = 3


@dataclass(frozen=True, slots=True)
class TrendTests:
    """Positive statistics mean that failures come faster. All p-values are two-sided.

    `adjusted_p_value` is Laplace's after dividing out bursts, as Lewis and Robinson do.
    MIL-HDBK-189's statistic is chi-square, and small when failures come faster.
    """

    laplace: float
    p_value: float
    burstiness: float
    adjusted_p_value: float
    mil_hdbk_189: float | None
    mil_hdbk_189_p_value: float | None


@dataclass(frozen=True, slots=True)
class OrderTest:
    """A positive `z` means that later lives are shorter."""

    z: float
    p_value: float


def trend_tests(data: Recurrences | ArrayLike) -> TrendTests | None:
    """Test whether failures come faster or slower with age. None with too few failures to test.

    `data` is a `Recurrences`, or one unit's ages at failure. Each unit keeps its own rate and
    window.

    >>> data = Recurrences.of([70, 80, 90, 100], failed=[True, True, True, False])
    >>> round(trend_tests(data).laplace, 2)  # (80 - 50) / (100 / √36)
    1.8
    """
    data = as_recurrences(data)
    free = data.is_free
    count = int(free.sum())
    if count < LEAST_FAILURES:
        return None
    burstiness, unit = data.burstiness(), data.unit[free]
    width = (data.end - data.entry)[unit]
    elapsed = data.time[free] - data.entry[unit]
    laplace = float((elapsed - width / 2).sum() / math.sqrt(width @ width / 12))
    # A failure at the very start would make the handbook's statistic infinite.
    share = (elapsed / width)[elapsed > 0]
    handbook = handbook_p_value = None
    if share.size:
        handbook = float(-2 * np.log(share).sum())
        below = float(special.gammainc(share.size, handbook / 2))
        handbook_p_value = 2 * min(below, float(special.gammaincc(share.size, handbook / 2)))
    return TrendTests(
        laplace=laplace,
        p_value=_two_sided(laplace),
        burstiness=burstiness,
        adjusted_p_value=_two_sided(laplace / math.sqrt(burstiness)),
        mil_hdbk_189=handbook,
        mil_hdbk_189_p_value=handbook_p_value,
    )


def order_test(series: ArrayLike, lives: ArrayLike) -> OrderTest | None:
    """Whether a life's length depends on its place in its series, by rank correlation.

    Rows are in order of time within each series, and `series` holds their labels. If repairs
    renew, every order is as likely as any other, whatever the distribution of lives. (Laplace's
    test would see a trend in a young fleet of parts that wear out and are truly renewed.)
    """
    labels, lengths = np.asarray(series), as_numbers(lives, "lives", 0)
    check_length(lengths, "lives", lengths.size)
    check_length(labels, "series", lengths.size)
    if labels.dtype.kind != "i":
        labels = np.unique(labels, return_inverse=True)[1]
    order = np.argsort(labels, kind="stable")
    labels, lengths = labels[order], lengths[order]
    starts = np.flatnonzero(np.diff(labels, prepend=labels[:1] - 1))
    sizes = np.diff(starts, append=labels.size)
    group = np.repeat(np.arange(starts.size), sizes)
    middle = (starts + (sizes - 1) / 2)[group]
    place = (np.arange(labels.size) - middle) / sizes[group]
    rank = (_ranks_within(group, lengths) - middle) / sizes[group]
    spread = sum_by(group, place**2) * sum_by(group, rank**2)
    variance = float((spread / np.maximum(sizes - 1, 1)).sum())
    if not variance:
        return None
    z = -float(place @ rank) / math.sqrt(variance)
    return OrderTest(z, _two_sided(z))


def _ranks_within(group: Ints, values: Floats) -> Floats:
    """Each row's position once sorted by group and value; ties share their mean position."""
    order = np.argsort(values)
    order = order[stable_order(group[order])]
    starts = np.flatnonzero(
        (np.diff(values[order], prepend=-1) != 0) | (np.diff(group, prepend=-1) != 0)
    )
    ties = np.diff(starts, append=values.size)
    ranks = np.empty(values.size)
    ranks[order] = np.repeat(starts + (ties - 1) / 2, ties)
    return ranks


def _two_sided(z: float) -> float:
    return 2 * float(special.ndtr(-abs(z)))
