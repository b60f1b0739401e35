"""The forecast's chances on simulated plants that break its assumptions, at several horizons.

python -m benchmarks.forecast_unruly [plants of each kind]
"""

import sys
from dataclasses import dataclass

import numpy as np

from analytics.results import Floats, Ints
from analytics.service.history import NONE, Events, Kind
from app.analyses.planning.naming import not_yet_named, without
from benchmarks.forecast_simulated import TYPE
from benchmarks.planning_fleets import Truth, forecast_type, history_of

YEAR = 8766.0
DAYS = (7, 30, 90, 180, 365)


@dataclass(frozen=True)
class Plant:
    assets: int = 200
    years: float = 5.0
    rate: float = 1.0
    """Failures a year, of an average asset."""
    spread: float = 1.0
    """The variance of a gamma factor on each asset's rate."""
    growth: float = 1.0
    """Of the rate, each year."""
    burst: float = 0.0
    """The mean number of further failures that each brings within days."""
    mood: float = 0.0
    """The years after which an asset's factor is drawn anew, on average. 0 is never."""
    veterans: int = 0
    """If given, only so many were there from the start, and they fail 15 times as often."""
    leaving: float = 0.0
    """The share of assets taken out of use each year, with no word of it in the log."""
    registered: bool = True

    def failures(self, rng: np.random.Generator) -> tuple[Ints, Floats]:
        """To a year past the end of the log, in hours, from rates that hold for a week."""
        weeks = np.arange(int(52 * (self.years + 1)) + 2) / 52
        shape = (self.assets, len(weeks))
        factors = rng.gamma(1 / self.spread, self.spread, shape)
        drawn = rng.random(shape) < (1 / 52 / self.mood if self.mood else 0.0)
        since = np.maximum.accumulate(drawn * np.arange(len(weeks)), axis=1)
        rate = np.take_along_axis(factors, since, 1) * self.rate * self.growth**weeks / 52
        if self.veterans:
            came = rng.uniform(0.55 * self.years, self.years, (self.assets, 1))
            rate[: self.veterans] *= 15
            rate[self.veterans :] *= weeks >= came[self.veterans :]
        if self.leaving:
            rate *= weeks < rng.exponential(1 / self.leaving, (self.assets, 1))
        counts = rng.poisson(rate)
        asset, week = (np.repeat(each, counts[counts > 0]) for each in np.nonzero(counts))
        time = (week + rng.random(len(week))) * YEAR / 52
        more = np.repeat(np.arange(len(time)), rng.poisson(self.burst, len(time)))
        return np.r_[asset, asset[more]], np.r_[time, time[more] + rng.exponential(120, len(more))]


PLANTS = {
    "Unlike assets": Plant(),
    "Very unlike, failing often": Plant(assets=80, rate=12, spread=3),
    "Alike, failing often": Plant(assets=40, rate=12, spread=0.01),
    "Few failures": Plant(assets=60, rate=0.25),
    "Rare failures, no register": Plant(assets=3000, rate=0.05, registered=False),
    "Half a year of log, no register": Plant(years=0.5, rate=8, registered=False),
    "A rate that falls 30% a year": Plant(rate=8, growth=0.7),
    "A rate that rises 30% a year": Plant(rate=0.7, growth=1.3),
    "Bursts": Plant(burst=2),
    "Bad spells that pass": Plant(rate=3, spread=2, mood=0.7),
    "A few old assets, then many quiet ones": Plant(800, veterans=40, registered=False),
    "Assets leave unannounced": Plant(rate=4, leaving=0.15, registered=False),
}


def outcomes(plant: Plant, seed: int, days: tuple[int, ...] = DAYS) -> Floats:
    """For each horizon: the assets that failed and their summed chances, then the failures too."""
    asset, time = plant.failures(np.random.default_rng(seed))
    blank, codes = np.full(len(time), np.nan), np.zeros(len(time), dtype=np.int64)
    events = Events(asset, codes + Kind.FAILURE, time, blank, codes, codes + NONE, blank)
    end, by_log = plant.years * YEAR, np.full(plant.assets, not plant.registered)
    history = history_of(Truth(plant.assets), events, end, dated=plant.registered)
    history = without(history, not_yet_named(history, by_log))
    (forecast,) = forecast_type(TYPE, history, by_log)
    found = []
    for hours in 24.0 * np.array(days):
        came = np.bincount(asset[(time >= end) & (time < end + hours)], minlength=plant.assets)
        came, (chance, mean) = came[history.running], forecast.outlook(hours)
        found.append([(came > 0).sum(), chance.sum(), came.sum(), mean.sum()])
    return np.array(found)


def main(plants: int) -> None:
    print("| Plant |", " | ".join(f"{each} days" for each in DAYS), "|")
    print("|---|" + "---:|" * len(DAYS))
    for name, plant in PLANTS.items():
        sums = sum(outcomes(plant, seed) for seed in range(plants))
        cells = (
            f"{failed / chance:.2f} / {came / mean:.2f}"
            for failed, chance, came, mean in np.asarray(sums)
        )
        print(f"| {name} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 30)
