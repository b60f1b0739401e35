"""The failures and planned replacements to come, as simulated runs, and the spares."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from analytics.planning.model import NEVER, Hazard, Parts, power
from analytics.planning.replacement import central_range
from analytics.planning.risks import FailureModel, Risks
from analytics.results import AnalysisError, Estimate, Floats, Ints

MOST_RUNS, _FEW_RUNS, FEWEST_RUNS = 999, 99, 59
_HUGE_FLEET_LIVES = 20_000  # in one run
MAX_LIVES = 60_000_000
"""Over all runs of one series."""
MAX_LIVES_A_PART = 20_000
_LIVES_AIMED_AT = 400_000
_LIVES_A_BATCH = 100_000
_MOST_COUNTED = 40
_TOO_MANY = "These parts fail too often to be simulated so far ahead. Give a shorter horizon."


@dataclass(frozen=True, slots=True)
class Policy:
    """When each part is replaced before it fails."""

    age: Floats
    """Infinite for never."""
    left: Floats
    """The usage until that of the part now installed; below 0 once it is past."""
    from_new: bool = False
    """A failure does not restart the count."""
    rate: float = 0.0
    """Replacements per unit of usage that come whatever the age."""
    as_now: bool = False
    """It is what the plant has been doing, so the forecast's failures stand as they are."""


@dataclass(frozen=True, slots=True)
class Demand:
    """Counts from the start up to each moment, as (run, moment) tables."""

    failures: Floats
    replacements: Floats


def simulate_demand(
    model: FailureModel,
    risks: Risks,
    moments: Floats,
    policy: Policy,
    *,
    draws: Sequence[tuple[float, float]] = ((1.0, 1.0),),
    unnamed: float = 0.0,
    start: float = 0.0,
    seed: int = 0,
) -> Demand:
    """The forecast's failures under a policy, up to `moments` that rise from `start`.

    Times are hours from the end of the history; a replacement that falls due before `start`
    waits until then. `draws` are equally likely multiples of the hazard's shape and scale, and
    `unnamed` is the share to take of the failures of assets that no record has named yet.
    """
    rng, edges = np.random.default_rng(seed), np.r_[start, moments]
    expected = risks.failures_in_all(model, edges)
    if expected[-1] > MAX_LIVES_A_PART * max(len(risks.pace), 1):
        raise AnalysisError(_TOO_MANY)
    expected, totals = np.diff(expected), model.totals
    if policy.as_now and model.hazard.constant and (policy.age >= NEVER).all():
        runs, mean = MOST_RUNS, expected
        failures = np.zeros((runs, len(moments)))
        replacements = rng.poisson(policy.rate * risks.pace.sum() * np.diff(edges), failures.shape)
        simulated = 0 * mean
    else:
        runs = _runs_for(model.hazard, risks, moments[-1], policy)
        simulation = _Simulation(
            model.hazard, np.array(draws), risks.parts, risks.pace, edges, policy, rng
        )
        batch = max(_LIVES_A_BATCH // max(len(risks.pace), 1), 1)
        failures, replacements = np.hstack(
            [simulation.run(min(batch, runs - done)) for done in range(0, runs, batch)]
        )
        mean = simulated = failures.mean(axis=0)
        if policy.as_now:
            mean = expected
        elif model.horizons or model.seasons.factors or (risks.count_factor != 1).any():
            # Whatever the life model misses under the present practice, it would under another.
            alone = np.diff(risks.alone_in_all(model, edges))
            mean = simulated * np.divide(expected, alone, np.ones(len(alone)), where=alone > 1e-9)
    if totals is None:
        noise = rng.gamma(model.failures + 0.5, 1 / (model.failures + 0.5), (runs, 1))
        noise = np.ones((runs, 1)) if simulated.any() else noise / noise.mean()
    else:
        noise = totals.scatter.multipliers(edges, runs, rng, sure=bool(simulated.any()))
        mean = mean + unnamed * totals.unnamed * np.diff(model.seasons.elapsed(edges))
    failures = _brought_to(mean * noise, failures, simulated, rng)
    return Demand(np.cumsum(failures, axis=1), np.cumsum(replacements, axis=1).astype(float))


def _brought_to(wanted: Floats, counts: Floats, mean: Floats, rng: np.random.Generator) -> Floats:
    """Whole counts with another mean: thinned where it is lower, and added to where higher."""
    kept = np.divide(wanted, mean, np.ones_like(wanted), where=wanted < mean)
    added = rng.poisson(np.maximum(wanted - mean, 0.0))
    return np.asarray(rng.binomial(counts.astype(np.int64), kept) + added, dtype=float)


def _runs_for(hazard: Hazard, risks: Risks, hours: float, policy: Policy) -> int:
    """As many runs as stay quick. Big fleets get few, and need few: chance averages out."""
    usage = risks.pace * hours
    mean_life = hazard.mean * risks.parts.life_ratio
    lives = 1 + usage / np.minimum(mean_life, policy.age) + usage * policy.rate
    if (lives > MAX_LIVES_A_PART).any() or lives.sum() * FEWEST_RUNS > MAX_LIVES:
        raise AnalysisError(_TOO_MANY)
    fewest = FEWEST_RUNS if lives.sum() > _HUGE_FLEET_LIVES else _FEW_RUNS
    return int(np.clip(_LIVES_AIMED_AT // max(lives.sum(), 1), fewest, MOST_RUNS))


def add_runs(tables: Sequence[Floats]) -> Floats:
    """The sum of independent (run, moment) tables. Those with fewer runs are gone through again."""
    runs = np.arange(max(len(table) for table in tables))
    return np.asarray(np.sum([table[runs % len(table)] for table in tables], axis=0))


def prediction(outcomes: Floats, confidence: float) -> Estimate:
    """The mean of simulated outcomes, with a prediction interval."""
    return Estimate.of(float(outcomes.mean()), *central_range(outcomes, confidence))


def spares_to_hold(used: Floats, service_level: float) -> int:
    """The least stock that covers the simulated use with at least this probability."""
    rank = math.ceil((len(used) + 1) * service_level - 1e-9)
    if rank <= len(used):
        return int(np.sort(used)[rank - 1])
    # Too few runs reach so far into the tail. Only big counts get few runs, and they are normal.
    return int(max(used.max(), np.ceil(used.mean() + ndtri(service_level) * used.std(ddof=1))))


@dataclass(slots=True)
class _Simulation:
    """Each part fails or is replaced, and runs on. Each run draws its own shape and scale."""

    hazard: Hazard
    draws: Floats
    parts: Parts
    pace: Floats
    edges: Floats
    policy: Policy
    rng: np.random.Generator
    lives: int = 0

    def run(self, runs: int) -> Floats:
        """Failures and replacements between successive edges, as (kind, run, period)."""
        hazard, parts, policy, rng = self.hazard, self.parts, self.policy, self.rng
        periods = len(self.edges) + 1
        shapes, scales = rng.choice(self.draws, runs).T
        run, part = np.divmod(np.arange(runs * len(parts)), max(len(parts), 1))
        scale = scales[run] * parts.life_ratio[part]
        life = self._lives(hazard.virtual_age(parts)[part], shapes[run], scale)
        unknown = np.flatnonzero(~parts.age_known[part] & (not hazard.q))
        life[unknown] = self._lives_from_first_sight(parts.age[part[unknown]], scale[unknown])
        clock, from_new, due = np.zeros(len(part)), parts.age_from_new[part], policy.left[part]
        counts = np.zeros(2 * runs * periods)
        for _ in range(MAX_LIVES_A_PART):
            pace = self.pace[part]
            planned = np.maximum(clock + self._until_replaced(due) / pace, self.edges[0])
            failure = clock + life / pace
            clock = np.minimum(failure, planned)
            inside = np.flatnonzero(clock < self.edges[-1])
            replaced = (planned < failure)[inside]
            run, part, clock = run[inside], part[inside], clock[inside]
            period = self._edges_passed(clock)
            counts += np.bincount((replaced * runs + run) * periods + period, None, len(counts))
            self.lives += len(run)
            if not len(run):
                return counts.reshape(2, runs, periods)[:, :, 1:-1]
            if self.lives > MAX_LIVES:
                break
            if hazard.q:
                from_new = np.where(replaced, 0.0, from_new[inside] + life[inside])
            if policy.from_new:
                due = np.where(replaced, policy.age[part], due[inside] - life[inside])
            else:
                due = policy.age[part]
            age = hazard.q * from_new if hazard.q else np.zeros(len(part))
            life = self._lives(age, shapes[run], scales[run] * parts.life_ratio[part])
        raise AnalysisError(_TOO_MANY)

    def _edges_passed(self, clock: Floats) -> Ints:
        """A plan has so few edges that counting them beats a search."""
        if len(self.edges) > _MOST_COUNTED:
            return np.searchsorted(self.edges, clock, side="right")
        passed = np.zeros(len(clock), dtype=np.int8)
        for edge in self.edges:
            passed += (clock >= edge).view(np.int8)
        return passed.astype(np.int64)

    def _until_replaced(self, due: Floats) -> Floats:
        if not self.policy.rate:
            return due
        return np.minimum(due, self.rng.standard_exponential(len(due)) / self.policy.rate)

    def _lives(self, age: Floats, shape: Floats, scale: Floats) -> Floats:
        """The usage left from each virtual age."""
        total = self.rng.standard_exponential(len(age))
        hazard = self.hazard
        if hazard.ages:
            total += power(hazard.total(age / scale), shape) if age.any() else 0.0
            return np.maximum(scale * hazard.age_of(power(total, 1 / shape)) - age, 0.0)
        # A Weibull's own power and the draw's make one.
        shape, scale = shape * hazard.shape, scale * hazard.scale
        total += power(age / scale, shape) if age.any() else 0.0
        return np.maximum(scale * power(total, 1 / shape) - age, 0.0)

    def _lives_from_first_sight(self, age: Floats, scale: Floats) -> Floats:
        """Risk at an unknown age follows the mean life, so the draw gives only the scale."""
        known = np.zeros(len(age), dtype=bool)
        total = self.hazard.accumulated(age / scale, known) + self.rng.standard_exponential(
            len(age)
        )
        return np.maximum(scale * self.hazard.age_at(total, known) - age, 0.0)
