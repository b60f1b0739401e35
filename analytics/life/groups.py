"""The log-rank test of whether groups share one life distribution."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analytics.life.lifetimes import Lifetimes, as_lifetimes
from analytics.life.product_limit import RiskTable
from analytics.life.tallies import Tally
from analytics.results import AnalysisError, Floats

MAX_GROUPS = 50


@dataclass(frozen=True, slots=True, eq=False)
class LogRank:
    """The test's chi-square statistic and p-value, with each group's lives."""

    groups: dict[str, Lifetimes]
    expected: Floats  # Each group's failures, were all groups alike.
    statistic: float
    degrees_of_freedom: int
    p_value: float


def log_rank(lives: Lifetimes | ArrayLike, group: ArrayLike) -> LogRank:
    """Test whether groups share one life distribution. `group` has a label for each life.

    Failures that lie in an interval count at its middle.

    >>> test = log_rank([1, 2, 3, 4], ["a", "a", "b", "b"])
    >>> round(test.statistic, 3)  # (2 - 5/6)² / (1/4 + 2/9)
    2.882
    """
    lives = as_lifetimes(lives)
    names, index = lives.labels("group", group)
    if not 2 <= len(names) <= MAX_GROUPS:
        raise AnalysisError(
            f"A comparison takes 2 to {MAX_GROUPS} groups, and these lives have {len(names)}."
        )
    groups = {name: lives.where(index == number) for number, name in enumerate(names)}
    pooled = RiskTable.of(lives)
    at_risk = pooled.exposed
    shares = np.array([_at_risk(own, pooled.time) for own in groups.values()]) / at_risk
    spread = pooled.failures * (at_risk - pooled.failures) / np.maximum(at_risk - 1, 1)
    covariance = np.diag(shares @ spread) - (shares * spread) @ shares.T
    expected = shares @ pooled.failures
    excess = np.array([own.failures for own in groups.values()]) - expected
    variances, contrasts = np.linalg.eigh(covariance)
    informed = variances > 1e-11 * max(float(spread.sum()), 1.0)
    if not informed.any():
        raise AnalysisError(
            "The groups cannot be compared: no failure came at an age when two of them had units "
            "at risk."
        )
    statistic = float(((excess @ contrasts)[informed] ** 2 / variances[informed]).sum())
    freedom = int(informed.sum())
    return LogRank(groups, expected, statistic, freedom, float(special.chdtrc(freedom, statistic)))


def _at_risk(lives: Lifetimes, ages: Floats) -> Floats:
    """At these ascending ages, which far outnumber the lives of one group."""
    entered, left = (
        np.bincount(np.searchsorted(ages, tally.time, "right"), tally.count, ages.size + 1)
        for tally in (Tally.of(lives.entry, lives.count), Tally.of(lives.midpoint, lives.count))
    )
    return np.cumsum(entered - left)[:-1]
