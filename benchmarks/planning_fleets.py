"""Simulated fleets with a known truth, for the planning benchmarks and tests."""

from dataclasses import dataclass
from math import inf, nan

import numpy as np

from analytics.results import Bools, Floats
from analytics.service.history import NONE, Assets, Events, Kind, Period, build_history
from app.analyses.planning.forecasts import Forecast, start_forecasts
from app.core.threads import workers
from app.records.attributes import Attributes
from app.records.columns import Names
from app.records.equipment import EquipmentType
from app.records.history import TypeHistory
from app.records.log import LifeTable, TypeLog


@dataclass(frozen=True)
class Truth:
    """Every asset is new at hour 0, and each failure renews the part at once."""

    assets: int
    shape: float = 2.5
    scale: float = 1000.0
    spread: float = 0.0
    """The variance of a gamma factor, of mean 1, on each asset's hazard."""
    replace_at: float = inf
    components: int = 1

    def factors(self, rng: np.random.Generator) -> Floats:
        size = self.assets * self.components
        return rng.gamma(1 / self.spread, self.spread, size) if self.spread else np.ones(size)

    def events(self, hours: float, factors: Floats, rng: np.random.Generator) -> Events:
        part, clock = np.arange(len(factors)), np.zeros(len(factors))
        rows = []
        while len(part):
            exposure = rng.standard_exponential(len(part)) / factors[part]
            life = self.scale * exposure ** (1 / self.shape)
            clock = clock + np.minimum(life, self.replace_at)
            inside = clock < hours
            part, clock = part[inside], clock[inside]
            kind = np.where(life[inside] < self.replace_at, Kind.FAILURE, Kind.REPLACEMENT)
            rows.append((part, kind, clock))
        part, kind, start = (np.concatenate(column) for column in zip(*rows, strict=True))
        asset, component = np.divmod(part, self.components)
        blank = np.full(len(part), nan)
        return Events(asset, kind, start, blank, component, np.full(len(part), NONE), blank)


def history_of(
    truth: Truth, events: Events, end: float, start: float = 0.0, *, dated: bool = True
) -> TypeHistory:
    """What a log kept from `start` to `end` would hold. If it starts late, ages are unknown."""
    size = truth.assets
    never = np.zeros(size, dtype=bool)
    assets = Assets(
        np.full(size, 0.0 if dated else nan), np.full(size, nan), np.ones(size), never, never
    )
    events = events.take((events.start >= start) & (events.start < end))
    none, codes = np.zeros(0), np.zeros(0, dtype=np.int64)
    log = TypeLog(
        asset_ids=np.arange(1, size + 1),
        tags=tuple(f"A-{each}" for each in range(size)),
        sites=(None,) * size,
        assets=assets,
        events=events,
        costs=np.full(len(events), nan),
        components=Names.of("component", [f"Part {each}" for each in range(truth.components)]),
        modes=Names.of("failure mode", []),
        life_table=LifeTable(none, none > 0, codes, none, none, codes, codes),
        untimed=np.zeros(size, dtype=np.int64),
        criticality=np.ones(size),
        attributes=Attributes(),
    )
    period = Period(start, end, False, start)
    core = build_history(events, assets, period)
    return TypeHistory(1, "Simulated", "", log, period, None, core, "h", "h", 0)


def forecast_type(
    equipment_type: EquipmentType, history: TypeHistory, by_log: Bools | None = None
) -> list[Forecast]:
    """`by_log` marks the assets that are known only from their events."""
    by_log = np.zeros(len(history.log.tags), dtype=bool) if by_log is None else by_log
    started = start_forecasts(workers(assets=0), equipment_type, history, by_log)
    return [each.result() for each in started]
