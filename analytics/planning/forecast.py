"""From one series of a history to the forecast of its failures, for any horizon.

The life or repair model gives each part a curve. Regressions at a few horizons then say where
that curve stands, and it is drawn through those points, so a longer horizon is never less likely.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import chdtrc

from analytics.grouped import count_by
from analytics.planning.checking import check_hazard, explain, past_outcomes
from analytics.planning.exposure import Exposure
from analytics.planning.features import Driver, Trait, has_peers
from analytics.planning.grid import SPAN, Grids
from analytics.planning.landmarks import Landmarks
from analytics.planning.model import Hazard, Parts, Practice
from analytics.planning.records import own_trends, tally
from analytics.planning.regression import learn
from analytics.planning.risks import FailureModel, Risks
from analytics.planning.seasons import MONTH
from analytics.planning.series import Series
from analytics.planning.totals import Steps, Totals
from analytics.results import Bools, Floats, Ints

FEWEST_FOR_RATE = 3
LIFE_ALONE, REGRESSION_ALONE = 20, 100  # failures
_THIRTY_DAYS, _QUARTER = 720.0, 2160.0
_HORIZONS = (168.0, _THIRTY_DAYS, _QUARTER, 8760.0)
_MOST_EVENTS_FOR_QUARTER = 200_000  # It adds a third to the time, and the least to the accuracy.
_HORIZONS_IN_A_LOG = 4
_UNLIKE, _MOST_EXCUSED = 0.01, 3.0
_LEAST_SHAPE, _LEAST_SHAPE_ALONE, _MARKED_WEAR = 0.6, 0.4, 1.5
_MOST_TRAITS = 8
_MOST_HAZARD = 30.0


@dataclass(frozen=True, slots=True)
class Fitted:
    model: FailureModel
    risks: Risks
    driver: Ints
    effect: Floats
    worsening: Bools
    """Its own failures come faster and faster, beyond those of its type."""


def fit_forecast(
    series: Series,
    grids: Grids,
    running: Ints,
    pace: Floats,
    life: Hazard | None,
    practice: Practice,
    traits: Sequence[Trait] = (),
) -> Fitted | None:
    """The forecast for the assets that are `running`, or None with too few failures for any."""
    exposure, usage = series.exposure, series.exposure.usage()
    counts = count_by(exposure.history.events.asset[series.failures], len(usage))
    logged = len(series.failures) + len(series.first_failures)
    if life is None and (logged < FEWEST_FOR_RATE or not usage.any()):
        return None
    if life and not life.rises and not _fails_early(life, counts, usage):
        life = None
    if life is None:
        series = replace(series, life_ratio=np.ones(len(usage)))
    hazard = life or Hazard(1.0, float(usage.sum() / max(counts.sum(), 0.5)))
    steps = check = totals = None
    if exposure.length > 0 and len(series.logged):
        steps = Steps.of(series, hazard, practice)
        if simpler := check_hazard(series, steps, hazard, practice):
            hazard, check = simpler[0], simpler[1] if life else None
            series, life = replace(series, life_ratio=np.ones(len(usage))), None
            steps = Steps.of(series, hazard, practice)
        totals = Totals.of(steps)
    model = FailureModel(
        "life" if life else "rate", hazard, practice, logged, totals, (), check, ()
    )
    factor = _own_factors(series, counts, model)[running]
    parts = series.parts_at(running, exposure.history.windows.end[running])
    fitted = Fitted(
        model,
        Risks(parts, pace, factor[None], factor[None]),
        np.where(factor == 1, Driver.NOTHING, Driver.RECORD),
        factor,
        np.zeros(len(running), dtype=bool),
    )
    if steps is None:
        return fitted
    weight = _regression_weight(len(series.counted))
    if weight and exposure.dated[running].any():
        fitted = _with_regressions(
            fitted, series, grids, running, _strongest(traits, counts, usage), weight
        )
    fitted = _with_own_trends(fitted, own_trends(series)[running])
    dated = fitted.risks.take(exposure.dated[running])
    ahead = float(dated.failures(fitted.model, steps.hours * steps.recent).sum())
    check = check or explain(steps, ahead, float(dated.pace.sum()), hazard.rises)
    outcomes = past_outcomes(steps, _regression_weight)
    return replace(fitted, model=replace(fitted.model, check=check, outcomes=outcomes))


def _fails_early(life: Hazard, counts: Ints, usage: Floats) -> bool:
    """Bursts, and assets of unlike rates, also pass for a hazard that falls with age."""
    least = _LEAST_SHAPE if counts.sum() > LIFE_ALONE else _LEAST_SHAPE_ALONE
    # Unlike assets lower the shape themselves, so it may excuse only so much of their scatter.
    scatter = min(life.spread, _MOST_EXCUSED)
    return life.shape >= least and not life.q and not _spread(counts / scatter, usage)


def _regression_weight(failures: float) -> float:
    return float(np.interp(failures, [LIFE_ALONE, REGRESSION_ALONE], [0, 1]))


def _horizons(exposure: Exposure) -> list[float]:
    """The usual ones that the log has room for, and a last that is as long as it allows."""
    longest = exposure.length / _HORIZONS_IN_A_LOG
    is_huge = len(exposure.events) > _MOST_EVENTS_FOR_QUARTER
    usual = [each for each in _HORIZONS if each <= longest and not (is_huge and each == _QUARTER)]
    return usual + [longest] * (_HORIZONS[-1] > longest > 2 * max(usual, default=0))


def _with_regressions(
    fitted: Fitted,
    series: Series,
    grids: Grids,
    running: Ints,
    traits: dict[int, Trait],
    weight: float,
) -> Fitted:
    model, exposure = fitted.model, series.exposure
    assert model.totals is not None
    dated = exposure.dated[running]
    risks, horizons = fitted.risks.take(dated), _horizons(exposure)
    factor, failed_at = risks.count_factor[0], series.counted.time
    driver, effect = fitted.driver.copy(), fitted.effect.copy()
    places = np.array([*range(Driver.ATTRIBUTE), *(Driver.ATTRIBUTE + each for each in traits)])
    plain, found = np.zeros((2, 2, len(horizons), len(factor)))
    # A short horizon may span few failures, so each starts from what the next longer one found.
    for place, horizon in reversed(list(enumerate(horizons))):
        plain[:, place] = [risks.plain(model, horizon, count) for count in (False, True)]
        total, failures = factor * plain[:, place]
        own = _regression_weight((failed_at > exposure.now - SPAN * horizon).sum())
        marks = (
            Landmarks.of(series, grids.at(horizon), model.seasons, running[dated]) if own else None
        )
        in_all = plain[1, place].sum() * (1 + weight * (model.totals.level(horizon) - 1))
        total, failures = _scaled(total, failures, in_all)
        if marks and marks.followed.any():
            first, many = learn(marks, list(traits.values()), model.hazard, model.practice)
            learnt, share = many or first, own * first.trust
            chance = share * first.mean - (1 - share) * np.expm1(-total)
            learnt_total = -np.log1p(-np.minimum(chance, -np.expm1(-_MOST_HAZARD)))
            # Where second failures are rare, they keep the share that they had.
            counts = many.mean if many else first.mean * failures / -np.expm1(-total - 1e-300)
            share = own * learnt.trust
            failures += share * (_scaled(total, counts, in_all)[1] - failures)
            total = learnt_total
            if share > 0.5 and (horizon >= _THIRTY_DAYS or place == len(horizons) - 1):
                driver[dated], effect[dated] = places[learnt.driver], learnt.effect**share
        found[:, place] = total, failures
        factor = failures / np.maximum(plain[1, place], 1e-300)
    factors = np.tile(fitted.risks.count_factor, (2, len(horizons), 1))
    factors[:, :, dated] = np.maximum.accumulate(found, axis=1) / np.maximum(plain, 1e-200)
    risks = replace(fitted.risks, hazard_factor=factors[0], count_factor=factors[1])
    model = replace(model, horizons=tuple(horizons))
    return replace(fitted, model=model, risks=risks, driver=driver, effect=effect)


def _with_own_trends(fitted: Fitted, rates: Floats) -> Fitted:
    """One ageing machine teaches a regression nothing, so its own rate an hour is a floor."""
    model, risks, rows = fitted.model, fitted.risks, rates > 0
    if not rows.any() or (model.hazard.shape > _MARKED_WEAR and not model.hazard.q):
        return replace(fitted, worsening=rows)
    own, factors = risks.take(rows), np.array([risks.hazard_factor, risks.count_factor])
    for place, hours in enumerate(model.horizons or [_THIRTY_DAYS]):
        plain = np.array([own.plain(model, hours, count) for count in (False, True)])
        floor = rates[rows] * model.seasons.elapsed(hours) / np.maximum(plain, 1e-200)
        factors[:, place, rows] = np.maximum(factors[:, place, rows], floor)
    risks = replace(risks, hazard_factor=factors[0], count_factor=factors[1])
    return replace(fitted, risks=risks, worsening=rows)


def _scaled(total: Floats, failures: Floats, in_all: float) -> tuple[Floats, Floats]:
    ratio = in_all / max(float(failures.sum()), 1e-300)
    return total * ratio, failures * ratio


def _spread(counts: Floats, exposure: Floats) -> float:
    """The variance of the assets' rates over the squared mean; 0 unless it is beyond chance."""
    counts, exposure = counts[exposure > 0], exposure[exposure > 0]
    if len(counts) < 2 or not counts.any():
        return 0.0
    expected = exposure * counts.sum() / exposure.sum()
    misses = np.square(counts - expected)
    # The statistic's variance grows where few failures are expected, as on a new asset.
    mean, variance = len(counts) - 1, 2 * (len(counts) - 1) + (1 / np.maximum(expected, 0.1)).sum()
    statistic = mean + ((misses - expected) / np.maximum(expected, 0.1)).sum() + 1
    if chdtrc(2 * mean**2 / variance, 2 * mean * max(statistic, 0) / variance) > _UNLIKE:
        return 0.0
    return max(float((misses - expected).sum() / (expected @ expected)), 0.0)


def _own_factors(series: Series, counts: Ints, model: FailureModel) -> Floats:
    """Each asset's record shrunk towards its type's, where assets differ: a gamma-Poisson model.

    The last year counts again if they differ still more in it. This stands in for the regressions
    where those have too little to learn from, and for records that have no dates.
    """
    # Among assets that differ, a long wait for the failure that named one is evidence too.
    counts = counts + np.bincount(series.naming.asset, minlength=len(counts))
    usage = series.exposure.history.uptime
    if model.hazard.q:
        everyone = np.arange(len(usage))
        entry = series.parts_at(everyone, series.exposure.history.windows.start).age_from_new
        new = Parts(0 * usage, np.ones(len(usage), dtype=bool), 0 * usage, series.life_ratio)
        by_end, by_start = (model.hazard.expected(new, entry + u, Practice()) for u in (usage, 0))
        expected = np.maximum(by_end - by_start, 0.0)
    else:
        expected = usage / series.life_ratio
    scatter = max(model.hazard.spread, 1.0)
    factor = _shrunk(counts / scatter, expected)
    if model.totals and not model.hazard.rises:
        late = tally(series, min(12 * MONTH, series.exposure.length / 2))
        factor *= _shrunk(late.failures / scatter, late.usual * factor / series.life_ratio)
    return factor


def _shrunk(counts: Floats, expected: Floats) -> Floats:
    if not (spread := _spread(counts, expected)):
        return np.ones(len(counts))
    return np.asarray(
        (1 / spread + counts) / (1 / spread + expected * counts.sum() / expected.sum())
    )


def _strongest(traits: Sequence[Trait], counts: Ints, usage: Floats) -> dict[int, Trait]:
    """By position, those of use; of very many, the ones whose groups differ most."""

    def strength(trait: Trait) -> float:
        group = trait.codes + 1
        if trait.numbers is not None and not has_peers(trait):
            group = 1 + 5 * trait.codes // (trait.codes.max() + 1)
        expected = np.bincount(group, usage) * counts.sum() / usage.sum()
        misses = np.square(np.bincount(group, counts) - expected) / np.maximum(expected, 1)
        return float((misses.sum() - len(misses)) / np.sqrt(len(misses)))

    useful = [
        place
        for place, each in enumerate(traits)
        if has_peers(each) or (each.numbers is not None and each.codes.max() > 0)
    ]
    useful.sort(key=lambda place: -strength(traits[place]))
    return {place: traits[place] for place in sorted(useful[:_MOST_TRAITS])}
