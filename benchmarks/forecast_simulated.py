"""The forecast on simulated fleets: its chances, its intervals and its spares.

Run with `python -m benchmarks.forecast_simulated [fleets]`.
"""

import sys
from dataclasses import dataclass

import numpy as np

from analytics.planning.demand import prediction, spares_to_hold
from analytics.planning.scoring import holds
from analytics.planning.seasons import MONTH
from analytics.results import Floats
from analytics.service.history import NONE, Events, Kind
from app.analyses.planning.forecasts import demand_of
from app.records.equipment import EquipmentType
from benchmarks.planning_fleets import Truth, forecast_type, history_of

TYPE = EquipmentType(name="Simulated", planned_cost=1.0, failure_cost=5.0)
# The next month of a part that lasts about a year, and its next year.
AHEAD = np.array([100.0, 1000.0])
LEAD_TIME = 720.0


def _run_until(
    truth: Truth, seen: int, start: float, rng: np.random.Generator
) -> tuple[Events, float]:
    """A fleet's events, and when `seen` failures had come since `start`."""
    hours = start + 2 * AHEAD[-1] + (6 * seen / truth.assets + 2) * truth.scale
    events = truth.events(hours, truth.factors(rng), rng)
    failed_at = np.sort(events.start[(events.kind == Kind.FAILURE) & (events.start > start)])
    return events, float(failed_at[seen - 1]) + 1e-6


def interval_record(truth: Truth, count: int, seen: int, start: float = 0.0) -> Floats:
    """How often the failures (near, far), the spend (far) and 95% spares (near) were covered."""
    rng, held = np.random.default_rng(2024), []
    for seed in range(count):
        events, end = _run_until(truth, seen, start, rng)
        (forecast,) = forecast_type(TYPE, history_of(truth, events, end, start))
        demand = demand_of(forecast, AHEAD, advised=False, seed=seed)
        failures, replacements = (
            np.diff(
                np.searchsorted(np.sort(events.start[events.kind == kind]), end + np.r_[0, AHEAD])
            ).cumsum()
            for kind in (Kind.FAILURE, Kind.REPLACEMENT)
        )
        spend, spent = 5 * demand.failures + demand.replacements, 5 * failures + replacements
        stock = spares_to_hold((demand.failures + demand.replacements)[:, 0], 0.95)
        held.append(
            [
                holds(prediction(demand.failures[:, 0], 0.9), failures[0]),
                holds(prediction(demand.failures[:, 1], 0.9), failures[1]),
                holds(prediction(spend[:, 1], 0.9), spent[1]),
                failures[0] + replacements[0] <= stock,
            ]
        )
    return np.asarray(np.mean(held, axis=0))


def weibull_losses(truth: Truth, count: int, seen: int) -> tuple[float, float]:
    """The expected log loss over that of the true Weibull: the forecast's, and the life model's."""
    rng, losses = np.random.default_rng(7), np.zeros(3)
    for _ in range(count):
        events, end = _run_until(truth, seen, 0.0, rng)
        (forecast,) = forecast_type(TYPE, history_of(truth, events, end))
        age, life = np.array(forecast.age), forecast.advice.life
        assert life is not None
        true, fitted = (
            -np.expm1(
                (age / each.scale) ** each.shape - ((age + LEAD_TIME) / each.scale) ** each.shape
            )
            for each in (truth, life)
        )
        chances = np.clip([forecast.outlook(LEAD_TIME)[0], fitted, true], 1e-9, 1 - 1e-9)
        losses -= np.log(chances) @ true + np.log1p(-chances) @ (1 - true)
    return losses[0] / losses[2] - 1, losses[1] / losses[2] - 1


@dataclass(frozen=True)
class Seasonal:
    """Failures at random, `winter` times as often in three months of the twelve."""

    assets: int
    yearly: float
    """Failures of an asset in a year with no winter."""
    winter: float
    years: float

    def events(self, months: float, rng: np.random.Generator) -> Events:
        size = rng.poisson(self.assets * self.yearly * self.winter * months / 12)
        time = rng.uniform(0, months * MONTH, size)
        time = time[(time // MONTH % 12 < 3) | (rng.random(size) * self.winter < 1)]
        zero, blank = np.zeros(len(time), dtype=np.int64), np.full(len(time), np.nan)
        asset = rng.integers(0, self.assets, len(time))
        return Events(asset, zero, time, blank, zero, zero + NONE, blank)


def seasonal_record(plant: Seasonal, count: int) -> Floats:
    """Service at a stated 95% at any date and on the eve of winter, and the year's interval."""
    rng, held, truth = np.random.default_rng(11), [], Truth(plant.assets)
    for seed in range(count):
        row = []
        for month in (rng.uniform(0, 12), 0.0):
            end = (12 * np.ceil(plant.years) + month) * MONTH
            events = plant.events(end / MONTH + 12, rng)
            history = history_of(truth, events, end, end - 12 * plant.years * MONTH)
            (forecast,) = forecast_type(TYPE, history)
            ahead = np.array([LEAD_TIME, 12 * MONTH])
            demand = demand_of(forecast, ahead, advised=False, seed=seed)
            came = np.searchsorted(np.sort(events.start[events.start >= end]), end + ahead)
            row.append(came[0] <= spares_to_hold(demand.failures[:, 0], 0.95))
        held.append([*row, holds(prediction(demand.failures[:, 1], 0.9), came[1])])
    return np.asarray(np.mean(held, axis=0))


def _print(*cells: object) -> None:
    shown = (f"{each:.1%}" if isinstance(each, float) else str(each) for each in cells)
    print(f"| {' | '.join(shown)} |", flush=True)


def seasons(count: int) -> None:
    _print("Failures a year", "Winter", "Years", "Service", "Before winter", "A year's interval")
    for plant in (
        Seasonal(20, 12, 3, 5),
        Seasonal(20, 12, 3, 2),
        Seasonal(20, 12, 1.5, 3),
        Seasonal(50, 1, 3, 3),
        Seasonal(200, 6, 2, 4),
        Seasonal(20, 12, 1, 3),
    ):
        yearly = round(plant.assets * plant.yearly * (3 + plant.winter) / 4)
        _print(yearly, f"{plant.winter:g}×", plant.years, *seasonal_record(plant, count))


def weibulls(count: int) -> None:
    _print("Shape", "Failures seen", "The forecast", "The life model alone")
    for shape in (0.7, 1.0, 2.5):
        for seen in (20, 60, 200, 1000):
            truth = Truth(max(seen // 4, 20), shape, 8000.0)
            _print(f"{shape:g}", seen, *weibull_losses(truth, max(count // 4, 1), seen))


def intervals(count: int) -> None:
    _print("Fleet", "Failures seen", "Failures, 100 h", "Failures, 1,000 h", "Spend", "Spares")
    for name, truth, seen, start in (
        ("10 assets, shape 2.5", Truth(10), 20, 0.0),
        ("40 assets, shape 2.5", Truth(40), 20, 0.0),
        ("40 assets, shape 2.5, replaced at 500 h", Truth(40, replace_at=500), 20, 0.0),
        ("40 assets, shape 1", Truth(40, 1.0), 20, 0.0),
        ("40 assets, shape 2.5, ages unknown at first", Truth(40), 20, 5000.0),
        ("60 assets that differ, shape 0.8", Truth(60, 0.8, spread=0.5), 200, 5000.0),
    ):
        _print(name, seen, *interval_record(truth, count, seen, start))


if __name__ == "__main__":
    for table in (seasons, weibulls, intervals):
        table(int(sys.argv[1]) if len(sys.argv) > 1 else 200)
        print()
