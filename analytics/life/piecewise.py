"""The lives' own curve in classes of age, each with a constant failure rate.

This is the actuarial form of Kaplan-Meier's estimate. It has a likelihood and a mean, and one lucky
gap between failures does not put a dip in its cost curve.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analytics.checks import as_fractions
from analytics.life.distributions import LifeCurves, floats, quietly
from analytics.life.lifetimes import Lifetimes
from analytics.life.likelihood import Likelihood
from analytics.life.tallies import Tally
from analytics.results import Floats

FEWEST_IN_A_CLASS = 4
MOST_CLASSES = 30


@dataclass(frozen=True, eq=False)
class Piecewise(LifeCurves):
    """`rates` hold from each of `starts` to the next, and the last for ever.

    With a row of rates for each draw, only the survival is defined.
    """

    starts: Floats
    rates: Floats

    def log_survival(self, time: ArrayLike) -> Floats:
        widths = np.diff(self.starts, append=np.inf)
        spent = np.clip(floats(time)[..., None] - self.starts, 0, widths)
        return floats(-(spent @ self.rates.T).T)

    def log_density(self, time: ArrayLike) -> Floats:
        place = np.maximum(np.searchsorted(self.starts, floats(time)) - 1, 0)
        return floats(np.log(self.rates[place]) + self.log_survival(time))

    @quietly
    def quantile(self, fraction: ArrayLike) -> Floats:
        wanted, reached = -np.log1p(-as_fractions(fraction)), -self.log_survival(self.starts)
        place = np.searchsorted(reached, wanted, side="right") - 1
        return floats(self.starts[place] + (wanted - reached[place]) / self.rates[place])

    def mean(self) -> Floats:
        return floats(-np.diff(self.survival(self.starts), append=0) @ (1 / self.rates))


@dataclass(frozen=True, slots=True, eq=False)
class AgeClasses:
    """Classes of age that all hold failures, finest among the earliest."""

    starts: Floats
    failures: Floats
    terms: Likelihood

    @classmethod
    def of(cls, lives: Lifetimes, most: int = MOST_CLASSES) -> Self:
        failing = Tally.of(lives.midpoint[lives.failed], lives.count[lives.failed])
        classes = int(np.clip(np.sqrt(lives.failures), 1, most))
        share = np.arange(1, classes) / classes
        wanted = np.maximum(lives.failures * share**1.5, FEWEST_IN_A_CLASS * np.arange(1, classes))
        so_far = np.cumsum(failing.count)
        last = np.unique(np.searchsorted(so_far, wanted))
        last = last[last < failing.time.size - 1]
        starts = np.append(0.0, (failing.time[last] + failing.time[last + 1]) / 2)
        failures = np.diff(so_far[last], prepend=0, append=so_far[-1])
        if lives.has_intervals:
            lives = Lifetimes.of(lives.midpoint, lives.failed, lives.count, lives.entry)
        return cls(starts, failures, Likelihood.of(lives))

    def expected(self, model: LifeCurves) -> Floats:
        """The failures that the model expects in each class, of the units at risk there."""
        edges = -model.log_survival(self.starts)
        below = np.zeros(self.starts.size + 1)
        terms = self.terms
        for sign, tally in ((1, terms.exact), (1, terms.suspended), (-1, terms.entered)):
            place = np.searchsorted(tally.time, self.starts)
            total = np.append(0, np.cumsum(-model.log_survival(tally.time) * tally.count))
            units = np.append(0, np.cumsum(tally.count))
            below += sign * np.append(total[place] + edges * (units[-1] - units[place]), total[-1])
        return np.maximum(np.diff(below), 1e-300)

    def p_value(self, model: LifeCurves, parameters: int) -> float:
        """Of the model's deviance over the classes (after Akritas 1988)."""
        if (freedom := self.starts.size - parameters) < 1:
            return 1.0
        return float(special.chdtrc(freedom, self.deviance(model)))

    def deviance(self, model: LifeCurves) -> float:
        return 2 * float(special.kl_div(self.failures, self.expected(model)).sum())

    @property
    def curve(self) -> Piecewise:
        exposure = self.expected(Piecewise(np.zeros(1), np.ones(1)))
        return Piecewise(self.starts, self.failures / exposure)

    def draws(self, count: int) -> Piecewise:
        """Equally likely curves: each class's rate is gamma."""
        factors = np.random.default_rng(0).gamma(self.failures, size=(count, self.starts.size))
        return Piecewise(self.starts, self.curve.rates * factors / self.failures)
