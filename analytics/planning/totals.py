"""A series' failures in all, step by step: their level, their seasons and their scatter."""

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np
from scipy.special import chdtrc, gammaln, softmax

from analytics.planning.exposure import period_of
from analytics.planning.model import Hazard, Practice
from analytics.planning.seasons import FEWEST_MONTHS, MONTH, Seasons
from analytics.planning.series import Series
from analytics.results import Floats, Ints

WEEK = 168.0
_MOST_STEPS, _FEWEST_STEPS = 240, 6
_MOST_CELLS = 40_000
_HALF_LIVES = (np.inf, 6.0, 1.0)  # in steps
_EVIDENCE = 3.0  # in log likelihood, before the level is allowed to move
_SIGNIFICANCE = 0.05
_JUDGED_STEPS, _ERROR_HALF_LIFE = 36, 12
_FAR_LEAD = 6
_PRIOR_FAILURES = 0.5
_MOST_VARIANCE = 4.0


@dataclass(frozen=True, slots=True)
class Steps:
    """The latest months of a history, or weeks of one under a year, oldest first."""

    hours: float
    failures: Floats
    """Of the assets that were at risk when the step began."""
    expected: Floats
    """What the hazard would have forecast for them then."""
    usage: Floats
    unnamed: Floats
    """Failures of assets that no record had named by then."""
    whole: Floats
    """`expected`, had every asset that is named by now been named from the start."""
    unnamed_rate: Floats
    """Their rate an hour by Good and Turing, as each step began and last as of now."""

    @classmethod
    def of(cls, series: Series, hazard: Hazard, practice: Practice) -> Self:
        exposure = series.exposure
        # A log that opens with its first failure falls a little short of its whole months.
        length = exposure.length
        hours = MONTH if length >= 11.5 * MONTH else min(WEEK, length / _FEWEST_STEPS)
        count = min(int(length / hours + 0.5), _MOST_STEPS)
        edges = exposure.now - hours * np.arange(count, -1, -1)
        begins = np.maximum(edges[:-1], exposure.now - length)
        at_risk, usage = exposure.at_risk(begins), exposure.usage_between(edges)
        asset, time = series.logged.asset, series.logged.time
        step = period_of(time, edges) - 1
        asset, time, step = asset[step >= 0], time[step >= 0], step[step >= 0]
        seen = at_risk[asset, step] & (time > exposure.start[asset])
        usage *= at_risk
        expected, named = _expected(series, hazard, practice, begins, usage), usage.sum(axis=0)
        late = np.flatnonzero(exposure.by_log)
        opened, closed = exposure.history.windows.start[late, None], exposure.end[late, None]
        missed = np.diff(np.clip(edges, opened, closed)) * (begins < exposure.start[late, None])
        missed = exposure.pace[late] @ missed
        rate = np.divide(expected, named, np.full(count, 1 / hazard.mean), where=named > 0)
        return cls(
            hours=hours,
            failures=np.bincount(step[seen], minlength=count).astype(float),
            expected=expected,
            usage=named,
            whole=expected + rate * missed,
            unnamed_rate=_good_turing(series, edges),
            unnamed=np.bincount(step[~seen & exposure.by_log[asset]], minlength=count).astype(
                float
            ),
        )

    def __len__(self) -> int:
        return len(self.failures)

    @property
    def recent(self) -> int:
        """How many of them make up the last year."""
        return min(len(self), round(12 * MONTH / self.hours))

    def first(self, count: int) -> Self:
        columns = {each.name: getattr(self, each.name)[:count] for each in fields(self)[1:-1]}
        return replace(self, **columns, unnamed_rate=self.unnamed_rate[: count + 1])


def _good_turing(series: Series, moments: Floats) -> Floats:
    """The assets not yet named fail as often as those that have been named just once have done."""
    exposure, first = series.exposure, series.first_failures
    events = exposure.history.events
    second = np.minimum(first + 1, len(events) - 1)
    again = events.start[second][(second > first) & (events.asset[second] == events.asset[first])]
    once = np.searchsorted(np.sort(events.start[first]), moments, side="right")
    once -= np.searchsorted(np.sort(again), moments, side="right")
    hours = moments - exposure.now + exposure.length
    return np.asarray(
        (once + _PRIOR_FAILURES) / np.where(hours > np.diff(moments)[0] / 2, hours, np.inf)
    )


def _expected(
    series: Series, hazard: Hazard, practice: Practice, begins: Floats, usage: Floats
) -> Floats:
    flat = (usage / series.life_ratio[:, None]).sum(axis=0) / hazard.scale
    if hazard.constant:
        return np.asarray(flat)
    # A large fleet is sampled, with other assets in each step so that the error averages out.
    stride = -(-usage.size // _MOST_CELLS)
    cells = np.arange(0, usage.size, stride)
    cells = np.minimum(
        cells + np.random.default_rng(0).integers(stride, size=len(cells)), usage.size - 1
    )
    asset, step = np.divmod(cells[usage.take(cells) > 0], len(begins))
    parts, ahead = series.parts_at(asset, begins[step]), usage[asset, step]
    sampled = np.bincount(step, hazard.expected(parts, ahead, practice), len(begins))
    share = np.bincount(step, ahead / parts.life_ratio / hazard.scale, len(begins))
    return np.asarray(flat * np.divide(sampled, share, np.ones(len(flat)), where=share > 0))


@dataclass(frozen=True, slots=True)
class Scatter:
    """How far a total strays from its forecast, by the past one-step errors."""

    step: float
    """In hours."""
    dispersion: float
    """The mean of squared error over forecast; 1 for chance alone."""
    errors: int
    typical: float
    """Their mean forecast."""
    memory: float
    """The weight that a step keeps in the level as each later one passes."""
    failures: float
    """Those on which the level rests, faded."""

    @property
    def variance(self) -> float:
        """Of one step's multiplier."""
        return min(max(self.dispersion - 1, 0.0) / self.typical, _MOST_VARIANCE)

    def multipliers(
        self, edges: Floats, runs: int, rng: np.random.Generator, *, sure: bool
    ) -> Floats:
        """A (run, period) table with a mean of 1, for the periods between these hours ahead.

        Each step has its own noise, and moves the level as far as it would move the forecast.
        If `sure`, the doubt that comes from few failures is allowed for elsewhere.
        """
        steps = int(np.clip(np.ceil(edges[-1] / self.step), 1, _MOST_STEPS))
        step = max(self.step, edges[-1] / steps)
        cuts = np.union1d(edges, step * np.arange(steps))
        doubt = self.errors / rng.chisquare(self.errors, runs) if self.errors > 2 else np.ones(runs)
        excess = np.maximum(self.dispersion * doubt - 1, 0.0) * (self.dispersion > 1)
        variance = np.clip(excess / self.typical, 1e-9, _MOST_VARIANCE)[:, None]
        gain = 1 - self.memory
        unsure = (not sure) / self.failures + variance[:, 0] * max(
            gain / 2, 1 / max(self.errors, 1)
        )
        level = _gamma(unsure, rng)[:, None] * np.ones(steps)
        if gain:
            drift = np.minimum(gain**2 * (variance + 1 / self.typical), 1.0) * np.ones(steps - 1)
            level[:, 1:] *= np.cumprod(_gamma(drift, rng), axis=1)
        lengths = np.maximum(np.diff(cuts), 1e-9)
        within = np.minimum((cuts[:-1] + lengths / 2) // step, steps - 1).astype(int)
        weighed = level[:, within] * _gamma(variance * self.step / lengths, rng) * lengths
        so_far = np.pad(np.cumsum(weighed, axis=1), ((0, 0), (1, 0)))
        periods = np.diff(so_far[:, np.searchsorted(cuts, edges)])
        mean = periods.mean(axis=0)
        return np.asarray(np.divide(periods, mean, np.ones_like(periods), where=mean > 0))


def _gamma(variance: Floats, rng: np.random.Generator) -> Floats:
    return rng.gamma(1 / variance, variance)


@dataclass(frozen=True, slots=True)
class Totals:
    seasons: Seasons
    near: float
    """Failures over those that the hazard expects, for the coming step."""
    far: float
    """The same, for half a year of steps ahead."""
    unnamed: float
    """Failures an hour, in an average season, of assets that no record has named yet."""
    scatter: Scatter

    @classmethod
    def of(cls, steps: Steps) -> Self:
        seasons, came = Seasons(), steps.failures + steps.unnamed
        if steps.hours == MONTH and len(steps) >= FEWEST_MONTHS:
            seasons = Seasons.of(came, steps.whole)
        season = np.diff(seasons.elapsed(steps.hours * np.arange(-len(steps), 1))) / steps.hours
        near = _weighed_level(came, steps.whole * season, 1)
        far = (
            _weighed_level(came, steps.whole * season, _FAR_LEAD)
            if len(steps) > 2 * _FAR_LEAD
            else near
        )
        judged, weight = _judged(near.forecasts)
        forecasts = near.forecasts[judged]
        dispersion = _dispersion(came[judged], forecasts, weight)
        if seasons.factors:
            # The factors were fitted to these very errors, and will have errors of their own.
            share = len(seasons.factors) / len(steps)
            dispersion = max(dispersion / (1 - share), 1.0) * (1 + share)
        scatter = Scatter(
            step=steps.hours,
            dispersion=dispersion,
            errors=round(weight.sum() ** 2 / (weight @ weight)) if len(judged) else 0,
            typical=float(np.average(forecasts, weights=weight)) if len(judged) else 1.0,
            memory=near.memory,
            failures=near.failures + _PRIOR_FAILURES,
        )
        share = _unnamed_share(steps, season)
        unnamed = share * near.level * float(steps.whole[-1]) / steps.hours
        return cls(seasons, (1 - share) * near.level, (1 - share) * far.level, unnamed, scatter)

    def level(self, hours: float) -> float:
        """The mean over these hours ahead, as the near level gives way to the far one."""
        step = self.scatter.step
        near = np.interp(np.linspace(0, hours, 25), [step, _FAR_LEAD * step], [1.0, 0.0]).mean()
        return float(near * self.near + (1 - near) * self.far)


@dataclass(frozen=True, slots=True)
class _Level:
    level: float
    memory: float
    failures: float
    forecasts: Floats
    """For each step, from the earlier ones; NaN where they say nothing."""


def _unnamed_share(steps: Steps, season: Floats) -> float:
    """Of the coming failures. In the first step every asset is new, which says nothing."""
    if not steps.unnamed[1:].any():
        return 0.0
    usual = steps.unnamed_rate * steps.hours
    level = _weighed_level(steps.unnamed * (usual[:-1] > 0), usual[:-1] * season, 1).level
    named = _weighed_level(steps.failures, steps.expected * season, 1).level * steps.whole[-1]
    return float(level * usual[-1] / (level * usual[-1] + named))


def _weighed_level(failures: Floats, expected: Floats, lead: int) -> _Level:
    """The levels at each half-life, weighed by how well they forecast at this lead.

    One that never fades has the benefit of the doubt while its errors are no more than chance.
    """
    tried = [_level(failures, expected, lead, each) for each in _HALF_LIVES]
    judged, weight = _judged(tried[0].forecasts)
    if not len(judged):
        return tried[0]
    came = failures[judged]
    scores = np.array([_score(came, each.forecasts[judged], weight) for each in tried])
    dispersion = _dispersion(came, tried[0].forecasts[judged], weight)
    if chdtrc(weight.sum(), dispersion * weight.sum()) > _SIGNIFICANCE:
        scores[0] += _EVIDENCE
    shares = softmax(scores)
    return _Level(
        level=float(shares @ [each.level for each in tried]),
        memory=float(shares @ [each.memory for each in tried]),
        failures=float(1 / (shares @ [1 / (each.failures + 1e-9) for each in tried])),
        forecasts=shares @ np.array([each.forecasts for each in tried]),
    )


def _level(failures: Floats, expected: Floats, lead: int, half_life: float) -> _Level:
    memory, order = 0.5 ** (1 / half_life), np.arange(len(failures))
    came, due = (np.convolve(each, memory**order)[: len(order)] for each in (failures, expected))
    # Half a failure at the level of the whole record keeps a quiet spell from forecasting none.
    whole, so_far = np.cumsum(failures), np.cumsum(expected)
    seen = so_far > 1e-9 * so_far[-1]
    usual = np.divide(np.maximum(whole, _PRIOR_FAILURES), so_far, np.ones(len(whole)), where=seen)
    level = (came + _PRIOR_FAILURES) / (due + _PRIOR_FAILURES / usual)
    forecasts = np.full(len(failures), np.nan)
    forecasts[lead:] = np.where(seen & (whole > 0), level, np.nan)[:-lead] * expected[lead:]
    return _Level(float(level[-1]), memory, float(came[-1]), forecasts)


def _judged(forecasts: Floats) -> tuple[Ints, Floats]:
    """The steps whose errors count, and the weight of each."""
    steps = np.flatnonzero(forecasts > 0)[-_JUDGED_STEPS:]
    return steps, 0.5 ** (np.arange(len(steps))[::-1] / _ERROR_HALF_LIFE)


def _dispersion(failures: Floats, forecasts: Floats, weight: Floats) -> float:
    """A forecast under 1 is counted as 1, since a single failure would swamp the rest."""
    if not len(failures):
        return 1.0
    excess = (np.square(failures - forecasts) - forecasts) / np.maximum(forecasts, 1.0)
    return 1 + float(np.average(excess, weights=weight))


def _score(failures: Floats, forecasts: Floats, weight: Floats) -> float:
    """The negative-binomial log likelihood, less what does not depend on the forecasts."""
    size = forecasts.mean() / max(_dispersion(failures, forecasts, weight) - 1, 1e-4)
    terms = gammaln(failures + size) - gammaln(size) - size * np.log1p(forecasts / size)
    return float(weight @ (terms + failures * np.log(forecasts / (forecasts + size))))
