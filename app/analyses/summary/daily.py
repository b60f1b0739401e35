"""A type's failures, downtime, cost and planned work on each day of its period."""

from datetime import date, datetime, time, timedelta
from functools import cached_property

import numpy as np
from pydantic import BaseModel

from analytics.results import Bools, Floats, Ints
from app.core.instants import from_hours, to_hours
from app.records.history import TypeHistory

_MOST_DAYS = 55_000


class Daily(BaseModel):
    first: date
    """In the site's time zone."""
    columns: dict[str, list[float]]
    """`watched` is the assets' hours in service, and `planned_hours` those of planned stops.
    `timed` and `priced` count the failures that have a length and a cost."""

    @cached_property
    def end(self) -> date:
        """The day after the last."""
        return self.first + timedelta(days=len(self.columns["watched"]))

    @cached_property
    def _running(self) -> dict[str, Floats]:
        return {name: np.r_[0.0, np.cumsum(each)] for name, each in self.columns.items()}

    def between(self, name: str, edges: list[date]) -> Floats:
        """A column's total from each of these days up to the next."""
        days = np.array([(each - self.first).days for each in edges])
        return np.diff(self._running[name].take(days, mode="clip")).round(6)

    def total(self, name: str) -> float:
        return float(self._running[name][-1])


def daily_totals(history: TypeHistory, chosen: Bools) -> Daily | None:
    """None where the chosen assets have no dated events."""
    core, period = history.core, history.period
    chosen = chosen & ~core.assets.by_age & (core.windows.end > core.windows.start)
    if period is None or not chosen.any() or not core.in_window.any():
        return None
    last_moment = period.end if period.end_included else max(period.end - 1e-6, period.start)
    first, last = (
        from_hours(e).astimezone(history.zone).date() for e in (period.start, last_moment)
    )
    days = min((last - first).days + 1, _MOST_DAYS)
    first = last - timedelta(days=days - 1)
    midnight = datetime.combine(first, time(), history.zone)
    edges = np.array([to_hours(midnight + timedelta(days=each)) for each in range(days + 1)])
    failures, planned = (
        each.take(chosen[each.asset]) for each in (history.failures, history.planned_jobs)
    )
    day = _edges_passed(edges, failures.start)

    def summed(amounts: Floats | Bools | None) -> Floats:
        return np.bincount(day, amounts, days + 2)[1:-1].astype(float)

    cost, down, paused = np.nan_to_num(failures.cost), failures.hours > 0, planned.hours > 0
    hours, ends = failures.hours[down], failures.end[down]
    downtime, squares = _spread(edges, ends - hours, ends, hours)
    planned_ends = planned.end[paused]
    columns = {
        "watched": _spread(edges, core.windows.start[chosen], core.windows.end[chosen])[0],
        "failures": summed(None),
        "timed": summed(~np.isnan(failures.hours)),
        "priced": summed(~np.isnan(failures.cost)),
        "downtime": downtime,
        "downtime_squares": squares,
        "cost": summed(cost),
        "cost_squares": summed(cost**2),
        "planned": np.histogram(planned.start, edges)[0].astype(float),
        "planned_hours": _spread(edges, planned_ends - planned.hours[paused], planned_ends)[0],
    }
    return Daily(first=first, columns={k: each.round(4).tolist() for k, each in columns.items()})


def _edges_passed(edges: Floats, moments: Floats) -> Ints:
    """As `searchsorted`, but quicker: days are so alike that a guess is one off at most."""
    bounds = np.r_[-np.inf, edges, np.inf]
    passed = np.clip((moments - edges[0]) * (1 / 24) + 1, 0, len(edges)).astype(np.int64)
    return np.asarray(passed - (moments < bounds[passed]) + (moments >= bounds[passed + 1]))


def _spread(edges: Floats, start: Floats, end: Floats, *weights: Floats) -> list[Floats]:
    """The hours of these spans that fall between each two edges: plain, and by each weight."""
    size, lengths = len(edges) - 1, np.diff(edges)
    start, end = np.clip(start, edges[0], edges[-1]), np.clip(end, edges[0], edges[-1])
    first = np.minimum(_edges_passed(edges, start) - 1, size - 1)
    midnight = edges[first + 1]
    on_first, long = np.minimum(end, midnight) - start, np.flatnonzero(end > midnight)
    last = np.minimum(_edges_passed(edges, end[long]) - 1, size - 1)
    totals = []
    for weight in (np.ones(len(start)), *weights):
        own = weight[long]
        spanning = np.bincount(first[long] + 1, own, size) - np.bincount(last, own, size)
        on_last = np.bincount(last, own * (end[long] - edges[last]), size)
        total = (
            np.bincount(first, weight * on_first, size) + np.cumsum(spanning) * lengths + on_last
        )
        totals.append(np.maximum(total, 0.0))
    return totals
