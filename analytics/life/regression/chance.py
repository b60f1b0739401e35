"""How large a difference chance alone can make.

A unit's residual is its failures less those expected. Under the model its variance is the expected
number. Assets of unlike rates add a part that grows with the square of that number, as a frailty
does, and an attribute is judged against both parts.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from analytics.life.regression.fit import Regression, inverse
from analytics.life.regression.terms import Term
from analytics.results import Floats

_SHUFFLED_CELLS, _FEWEST_SHUFFLES, _EXCEEDANCES = 4_000_000, 200, 20
_UNBOUNDED_FREEDOM = 1e9
_ENOUGH_UNITS = 30  # Counted as if each had the largest residual.


@dataclass(frozen=True, slots=True, eq=False)
class Scatter:
    """How the units scatter about one fit. Arrays are per unit."""

    residual: Floats
    expected: Floats
    squared: Floats
    """What the frailty variance multiplies."""
    leverage: Floats
    frailty_variance: float
    failure_freedom: float
    """The degrees of freedom that the failures leave."""
    failures_used: float
    unit_freedom: float
    """Those that the units leave, where their lives are repeated."""

    @classmethod
    def of(cls, fit: Regression) -> Self:
        units, design = fit.units, fit.design
        members, width = np.maximum(units.members, 1), design.shape[1]
        residual, expected = -fit.slopes.by_eta, np.maximum(fit.slopes.eta_eta, 0)
        size = np.maximum(expected + residual / 2, 0)
        squared = size**2 / members
        reach = ((design @ inverse((design.T * expected) @ design)) * design).sum(axis=1)
        leverage = np.minimum(reach * expected / members, 0.9)
        excess = (residual**2 / members / (1 - leverage)).sum() - expected.sum()
        failures = float(units.failures.sum())
        used = width * failures / float(units.lives.sum())
        spare = max(float(units.members.sum()) - width, 1)
        # A few units with most of the failures count as few.
        effective = max(size.sum() ** 2 / squared.sum() - width, min(spare, 2))
        return cls(
            residual=residual,
            expected=expected,
            squared=squared,
            leverage=leverage,
            frailty_variance=max(float(excess / squared.sum()), 0.0),
            failure_freedom=max(failures - used, 1.0),
            failures_used=used,
            unit_freedom=float(effective) if units.repeated else _UNBOUNDED_FREEDOM,
        )

    def inflation(self, columns: Floats, frailty_variance: float) -> float:
        """How much the frailty multiplies the variance of the residuals' sums over `columns`."""
        information = (columns.T * self.expected) @ columns
        added = np.trace(inverse(information) @ (columns.T * self.squared) @ columns)
        return 1 + frailty_variance * max(float(added), 0.0) / len(information)

    def cutoff(self, confidence: float, inflation: float) -> float:
        """The drop in twice the log-likelihood at which a two-sided interval ends."""
        tail, freedom = (1 + confidence) / 2, self.failure_freedom
        # Exact for normal errors, and near enough for the Weibull's.
        few = (freedom + self.failures_used) * np.log1p(
            special.stdtrit(freedom, tail) ** 2 / freedom
        )
        return float(max(few, inflation * special.stdtrit(self.unit_freedom, tail) ** 2))


def ratio_test(smaller: Regression, larger: Regression, *added: Term) -> float:
    """The log p-value of the likelihood ratio, allowing for few failures and for unlike units."""
    freedom = max(larger.design.shape[1] - smaller.design.shape[1], 1)
    ratio = max(2 * (larger.log_likelihood - smaller.log_likelihood), 0.0)
    without, scatter = Scatter.of(smaller), Scatter.of(larger)
    columns = np.column_stack([term.columns() for term in added])
    weighted = smaller.design.T * without.expected
    columns = columns - smaller.design @ inverse(weighted @ smaller.design) @ (weighted @ columns)
    inflated = ratio / without.inflation(columns, scatter.frailty_variance)
    spare = scatter.failure_freedom
    few = np.expm1(min(ratio / (spare + scatter.failures_used), 500)) * spare
    p_value = max(
        special.fdtrc(freedom, spare, few / freedom),
        special.fdtrc(freedom, scatter.unit_freedom, inflated / freedom),
    )
    return float(np.log(p_value)) if p_value > 1e-300 else -691 - inflated / 2


class ScoreTest:
    """Whether a fit's residuals go with a term. It needs no further fit, so it can be shuffled."""

    def __init__(self, fit: Regression, scatter: Scatter, term: Term) -> None:
        known = ~np.isnan(term.values) & (fit.units.members > 0)
        # A unit with many failures counts for less, as far as that may be its own nature.
        shrinkage = 1 + scatter.frailty_variance * scatter.expected / np.maximum(
            fit.units.members, 1
        )
        self.variance = np.maximum(scatter.expected / shrinkage, 1e-12)[known]
        self.residual = (scatter.residual / shrinkage)[known]
        self.residual -= self.variance * self.residual.sum() / self.variance.sum()
        self.values, self.freedom = term.values[known], term.width
        self.codes = None if term.levels is None else term.codes[known]
        self.exchangeable = bool((fit.units.members[known] == 1).all())
        self.statistic = float(self._statistics(np.arange(known.sum())[None])[0])

    @property
    def p_value(self) -> float:
        return float(special.chdtrc(self.freedom, self.statistic))

    def _statistics(self, orders: np.ndarray) -> Floats:
        if self.codes is None:
            values = self.values[orders]
            spread = values**2 @ self.variance - (values @ self.variance) ** 2 / self.variance.sum()
            return np.asarray((values @ self.residual) ** 2 / np.maximum(spread, 1e-12))
        tries, levels = len(orders), self.freedom + 1
        cells = (self.codes[orders] + levels * np.arange(tries)[:, None]).ravel()
        total, variance = (
            np.bincount(cells, np.tile(each, tries), tries * levels).reshape(tries, levels)
            for each in (self.residual, self.variance)
        )
        return np.asarray((total**2 / np.maximum(variance, 1e-12)).sum(axis=1))

    def _is_normal(self) -> bool:
        """Whether every sum rests on so many units that shuffles would only repeat chi-square."""
        squares, size = np.square(self.residual), len(self.values)
        if self.codes is None:
            leverage = np.square(self.values - self.values.mean())
            members = leverage.sum() / max(leverage.max(), 1e-300)
        else:
            members = np.bincount(self.codes).min()
        return bool(members / size * squares.sum() > _ENOUGH_UNITS * squares.max())

    def shuffled(self, level: float) -> float:
        """The share of shuffles of the values among the units that give a larger statistic.

        The shuffles are the same each time, and enough to compare the share with `level`.
        """
        size = len(self.values)
        if not self.exchangeable or size * _FEWEST_SHUFFLES > 5 * _SHUFFLED_CELLS:
            return 0.0
        if self._is_normal():
            return self.p_value
        wanted = int(np.clip(_EXCEEDANCES / level, _FEWEST_SHUFFLES, 20_000))
        wanted = min(wanted, max(_SHUFFLED_CELLS // size, _FEWEST_SHUFFLES))
        random, block, larger = np.random.default_rng(0), max(100_000 // size, 1), 0
        for done in range(0, wanted, block):
            orders = np.tile(np.arange(size), (min(block, wanted - done), 1))
            found = self._statistics(random.permuted(orders, axis=1, out=orders))
            larger += int((found > self.statistic * (1 + 1e-9)).sum())
        return larger / wanted
