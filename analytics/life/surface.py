"""The likelihood around a fit, in coordinates where it is nearly a round hill."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from analytics.life.distributions import Distribution, floats, quietly
from analytics.life.fit import LifeFit
from analytics.life.likelihood import Likelihood
from analytics.life.newton import axes_at
from analytics.remembered import once_for_each
from analytics.results import Floats


@once_for_each
def _likelihood_near(fit: LifeFit) -> Likelihood:
    return Likelihood.of(fit.lifetimes).condensed_near(fit.model)


@dataclass(frozen=True, eq=False)
class Surface:
    fit: LifeFit
    likelihood: Likelihood

    @classmethod
    def of(cls, fit: LifeFit) -> Self:
        return cls(fit, _likelihood_near(fit))

    @property
    def family(self) -> type[Distribution]:
        return type(self.fit.model)

    @cached_property
    def centre(self) -> Floats:
        return self.fit.model.free

    @cached_property
    def top(self) -> float:
        return float(self.heights(self.centre[None])[0])

    def heights(self, points: Floats) -> Floats:
        return self.likelihood.at(self.family, points)

    @cached_property
    def rough_axes(self) -> Floats:
        return self.family.rough_axes(self.centre) / float(np.sqrt(self.fit.lifetimes.all_failures))

    @cached_property
    def axes(self) -> Floats | None:
        """A root of the inverse Fisher matrix. None where the fit lies on a parameter's limit."""
        return axes_at(self.heights, self.centre, self.rough_axes)

    @quietly
    def points(self, offsets: Floats) -> Floats:
        """Free coordinates for offsets from the fit, given in standard errors.

        The data pin one quantile, location + z × spread, far better than the location. That ridge
        is a curve against the log spread, and widens with the spread: the offsets follow it.
        """
        axes = self.rough_axes if self.axes is None else self.axes
        if self.centre.size != 2:
            return self.centre + offsets @ axes.T
        (spread_error, _), (lean, location_error) = np.linalg.cholesky((axes @ axes.T)[::-1, ::-1])
        change = spread_error * offsets[:, 1]
        along = lean / spread_error * np.expm1(change)
        across = location_error * np.exp(change) * offsets[:, 0]
        return floats(self.centre + np.column_stack([along + across, change]))
