"""Checking one Weibull against the lives, and finding a model that fits where it does not."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import special

from analytics.life.bounds import parameter_draws
from analytics.life.causes import fit_two_causes
from analytics.life.distributions import LifeCurves
from analytics.life.early_share import fit_early_share
from analytics.life.empirical import empirical_survival
from analytics.life.fit import LifeFit, fit_life
from analytics.life.misfit import find_misfit
from analytics.life.modes import Series, fit_modes
from analytics.life.piecewise import AgeClasses
from analytics.results import AnalysisError, Ints

FEWEST_FAILURES = 10
# The `gain` that each needs, so that together they seldom unseat a Weibull that is true.
_MARGINS = {"lognormal": 2.0, "two_causes": 1.5, "weibull_mixture": 2.5, "early_share": 2.0}
_WORTH_A_SEARCH, _MODES_DIFFER, _STILL_MISFITS = 0.3, 0.005, 0.002
_ALWAYS_SEARCHED = 60
# A root-mean-square error in the failure rate that changes no advice. Only tens of thousands of
# failures can show that it is smaller.
_IMMATERIAL = 0.02


@dataclass(frozen=True, slots=True)
class LifeModel:
    """A life with a way to draw others that the data allow."""

    name: str
    curves: LifeCurves
    draws: Callable[[int], LifeCurves]
    gain: float = 0.0
    """Over one Weibull: in log likelihood, less one for each further parameter."""

    @classmethod
    def of(cls, fit: LifeFit, gain: float = 0.0) -> "LifeModel":
        return cls(fit.distribution, fit.model, partial(parameter_draws, fit), gain)


def better_model(weibull: LifeFit, mode: Ints | None = None) -> LifeModel | None:
    """None where the one Weibull will do. `mode` labels the rows that its lives were made from.

    The choices are the product of the failure modes' survivals, two unnamed causes, a mixture, the
    lognormal and, if none of those fits, the lives' own curve.
    """
    lives = weibull.lifetimes
    if lives.failures < FEWEST_FAILURES:
        return None
    classes, empirical = AgeClasses.of(lives), empirical_survival(lives)
    poor = find_misfit(weibull.model, empirical) is not None
    by_mode = None if mode is None else _by_mode(weibull, mode)
    if by_mode and classes.p_value(by_mode.curves, 2) > _STILL_MISFITS:
        return by_mode
    chance = classes.p_value(weibull.model, 2)
    if not poor and lives.failures > _ALWAYS_SEARCHED and chance > _WORTH_A_SEARCH:
        return None
    if (
        not poor
        and classes.starts.size + classes.deviance(weibull.model) < _IMMATERIAL**2 * lives.failures
    ):
        return None
    if rival := _best_rival(weibull):
        best, parameters = rival
        if classes.p_value(best.curves, parameters) > _STILL_MISFITS:
            return best
        if not find_misfit(best.curves, empirical):
            return best
    elif not poor:
        return None
    curve = classes.curve
    gain = float(classes.terms(curve) - classes.terms(weibull.model)) - curve.rates.size + 2
    return LifeModel("piecewise", curve, classes.draws, gain)


def _best_rival(weibull: LifeFit) -> tuple[LifeModel, int] | None:
    """With its number of parameters."""
    lives, rivals = weibull.lifetimes, {}
    for name in ("lognormal", "two_causes", "weibull_mixture"):
        with suppress(AnalysisError):
            fit = fit_two_causes(weibull) if name == "two_causes" else fit_life(lives, name)
            size = fit.model.parameter_count()
            if np.isfinite(fit.mean()):
                gain = fit.log_likelihood - weibull.log_likelihood - size + 2
                rivals[name] = LifeModel.of(fit, gain), size
    if found := fit_early_share(lives):
        gain = found.log_likelihood - weibull.log_likelihood - 2
        rivals["early_share"] = LifeModel(found.model.name, found.model, found.draws, gain), 4
    leads = {name: model.gain - _MARGINS[name] for name, (model, _) in rivals.items()}
    best = max(leads, key=leads.__getitem__, default=None)
    return rivals[best] if best and leads[best] > 0 else None


def _by_mode(weibull: LifeFit, mode: Ints) -> LifeModel | None:
    """The product of the modes' survivals, if their shapes differ. Else it is a Weibull."""
    try:
        fits = [each.fit for each in fit_modes(weibull.lifetimes, mode)]
    except AnalysisError:
        return None
    failures = np.array([fit.lifetimes.failures for fit in fits])
    alike = weibull.log_likelihood + failures @ np.log(failures / failures.sum())
    gain = sum(fit.log_likelihood for fit in fits) - alike
    if special.chdtrc(len(fits) - 1, 2 * max(gain, 0.0)) > _MODES_DIFFER:
        return None

    def draws(count: int) -> Series:
        return Series([parameter_draws(fit, count, seed) for seed, fit in enumerate(fits)])

    return LifeModel("modes", Series([fit.model for fit in fits]), draws, gain - len(fits) + 1)
