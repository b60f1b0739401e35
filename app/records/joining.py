"""Several types' histories as one. Each asset keeps its own type's period and clock."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Any, TypeVar

import numpy as np

from analytics.results import Floats, Ints
from analytics.service.history import NONE, Period, SeriesLives
from app.core.names import name_key
from app.records.attributes import Attribute, Attributes, Value
from app.records.columns import Names
from app.records.history import TypeHistory

Table = TypeVar("Table")
TYPE = "equipment type"


@dataclass(frozen=True)
class _Clocks:
    """Stands for one clock, and reads each asset on its own type's."""

    clocks: Sequence[Any]
    starts: Ints

    def read(self, asset: Ints, time: Floats) -> Floats:
        part, readings = np.searchsorted(self.starts, asset, side="right") - 1, np.empty(len(asset))
        for number, clock in enumerate(self.clocks):
            own = part == number
            readings[own] = clock.read(asset[own] - self.starts[number], time[own])
        return readings

    @property
    def stopwatch(self) -> "_Clocks":
        return _Clocks([each.stopwatch for each in self.clocks], self.starts)

    @property
    def rate(self) -> Floats:
        return np.concatenate([each.rate for each in self.clocks])


@dataclass(frozen=True)
class _Joiner:
    histories: Sequence[TypeHistory]
    starts: Ints
    """Where each type's assets begin."""
    components: Names
    modes: Names

    def __call__(self, tables: Sequence[Table], parts: Sequence[int] | None = None) -> Table:
        """Dataclasses of columns, end to end. `parts` says whose they are, if not everyone's."""
        first: Any = tables[0]
        whose = range(len(tables)) if parts is None else parts
        joined: dict[str, Any] = {}
        for name in (each.name for each in fields(first)):
            values = [getattr(table, name) for table in tables]
            if isinstance(values[0], np.ndarray):
                pairs = zip(whose, values, strict=True)
                joined[name] = np.concatenate([self._recoded(name, *pair) for pair in pairs])
            elif isinstance(values[0], tuple):
                joined[name] = sum(values, ())
            elif hasattr(values[0], "read"):
                joined[name] = _Clocks(values, self.starts)
            elif is_dataclass(values[0]) and not isinstance(values[0], Names | Attributes):
                joined[name] = self(values, parts)
        result: Table = replace(first, **joined)
        return result

    def _recoded(self, name: str, part: int, column: Any) -> Any:
        log = self.histories[part].log
        if name == "asset":
            return column + self.starts[part]
        if name == "component":
            return self.components.encode([*log.components.names, None])[column]
        return self.modes.encode([*log.modes.names, None])[column] if name == "mode" else column


@dataclass(frozen=True, kw_only=True)
class JoinedHistory(TypeHistory):
    """Its assets are in the order of the types, not of their ids."""

    joiner: _Joiner

    def series(self, component: int) -> SeriesLives:
        """A type that has no such part adds no lives."""
        name, each = self.log.components.name(component), self.joiner.histories
        return self._derived.get(component, lambda: self.joiner([_lives(h, name) for h in each]))


def _lives(history: TypeHistory, name: str | None) -> SeriesLives:
    names = history.log.components
    code = names.code(name) if name is None or name_key(name) in names.code_of_key else None
    if code in history.failures_by_component:
        return history.series(code)
    own = history.series(NONE)
    per_life = ("asset", "time", "entry", "failed", "mode", "began_at", "began_usage", "ended_at")
    per_asset = ("unknown_starts", "instant_failures", "age_known", "repeats")
    no_first = {each.name: getattr(own.first, each.name)[:0] for each in fields(own.first)}
    emptied = {name: getattr(own, name)[:0] for name in per_life}
    emptied |= {name: np.zeros_like(getattr(own, name)) for name in per_asset}
    return replace(own, first=replace(own.first, **no_first), **emptied)


def joined_history(histories: Sequence[TypeHistory], name: str) -> JoinedHistory:
    """The histories must be in one unit. The type becomes an attribute."""
    logs = [each.log for each in histories]
    components = Names.of("component", *(log.components.names for log in logs))
    modes = Names.of("failure mode", *(log.modes.names for log in logs))
    join = _Joiner(
        histories, np.cumsum([0, *(len(log.tags) for log in logs[:-1])]), components, modes
    )
    periods = [each.period for each in histories if each.period]
    period = None
    if periods:
        last = max(periods, key=lambda each: each.end)
        period = Period(min(each.start for each in periods), last.end, last.end_included)
    return JoinedHistory(
        type_id=0,
        type_name=name,
        freshness=" ".join(each.freshness for each in histories),
        log=replace(
            join(logs), components=components, modes=modes, attributes=_attributes(histories)
        ),
        period=period,
        as_of=histories[0].as_of,
        core=join([each.core for each in histories]),
        unit=histories[0].unit,
        table_unit=next(
            (h for h in histories if len(h.log.life_table.time)), histories[0]
        ).table_unit,
        other_unit_events=sum(each.other_unit_events for each in histories),
        zone=histories[0].zone,
        joiner=join,
    )


def _attributes(histories: Sequence[TypeHistory]) -> Attributes:
    assets: list[dict[str, Value]] = []
    lives: list[dict[str, Value]] = []
    for history in histories:
        log = history.log
        for rows, size, codes in (
            (assets, len(log.tags), "codes"),
            (lives, len(log.life_table.time), "life_codes"),
        ):
            own: list[dict[str, Value]] = [{TYPE: history.type_name} for _ in range(size)]
            for attribute in log.attributes:
                values = _values(attribute)
                for row, code in zip(own, getattr(attribute, codes).tolist(), strict=True):
                    if code != NONE:
                        row[attribute.name] = values[code]
            rows += own
    return Attributes.of((), assets, lives)


def _values(attribute: Attribute) -> Sequence[Value]:
    return attribute.labels if attribute.numbers is None else attribute.numbers.tolist()
