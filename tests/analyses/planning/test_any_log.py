"""The fleet page computes a forecast for whatever log it is given, so none may break it."""

import numpy as np
import pytest

from analytics.service.history import NONE, Events
from app.analyses.planning.forecasts import (
    Forecast,
    demand_of,
    remaining_life,
)
from benchmarks.forecast_simulated import TYPE
from benchmarks.planning_fleets import Truth, forecast_type, history_of


def awkward_history(seed):
    """Few events or many: tied, bunched, evenly spaced, or nearly all on one asset."""
    rng = np.random.default_rng(seed)
    assets, count = rng.choice([1, 2, 5, 40]), rng.choice([0, 2, 4, 6, 12, 150])
    start = [
        rng.uniform(0, 1000, count),
        rng.integers(0, 6, count) * 200.0,
        1000 * rng.random(count) ** 12,
        np.arange(count) * 1000 / max(count, 1) + rng.uniform(0, 1e-4, count),
        900 + rng.exponential(0.01, count),
    ][seed % 5]
    asset = (assets * rng.random(count) ** rng.choice([1, 6])).astype(int)
    kind = rng.choice(3, count, p=[0.7, 0.2, 0.1])
    end = start + rng.exponential(rng.choice([1e-3, 30]), count)
    nothing = np.full(count, NONE)
    events = Events(asset, kind, start, end, nothing + 1, nothing, np.full(count, np.nan))
    return history_of(Truth(assets), events, 1000, rng.choice([0, 1e-9, 300]))


@pytest.mark.parametrize("first_seed", [0, 40])
def test_any_log_gives_a_storable_forecast_and_real_numbers(first_seed):
    for seed in range(first_seed, first_seed + 40):
        (forecast,) = forecast_type(TYPE, awkward_history(seed))
        forecast = Forecast.model_validate_json(forecast.model_dump_json())
        if forecast.model is None or not forecast.age:
            continue
        probability = forecast.outlook(720.0)[0]
        assert ((probability >= 0) & (probability <= 1)).all()
        earlier, (chance, failures) = forecast.outlook(100.0)[0], forecast.outlook(9000.0)
        assert ((earlier <= probability + 1e-12) & (probability <= chance + 1e-12)).all()
        assert (failures >= chance).all()
        life = remaining_life(forecast, 0)
        assert life.lower <= life.value <= life.upper
        demand = demand_of(forecast, np.array([100.0]), advised=True)
        assert np.isfinite(demand.failures).all()
