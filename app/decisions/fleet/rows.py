"""One type's rows of the ranking for a horizon: a row for each asset and component."""

from collections import OrderedDict
from dataclasses import dataclass
from datetime import datetime
from itertools import compress
from threading import Lock

import numpy as np

from analytics.results import Bools, Floats, Ints
from app.analyses.finding import LEVELS, Finding, chance_foretold
from app.analyses.planning.forecasts import Forecast
from app.core.instants import now, to_hours
from app.core.names import name_key
from app.decisions.fleet.assessment import Assessment

ACT, WATCH, OK, UNKNOWN = range(4)
NO_FORECAST = -1
_CACHED_TABLES = 512
# The chances from readings at which a part must be acted on, and watched.
FORETOLD_ACT, FORETOLD_WATCH = 0.5, 0.1
_WORSE_THAN_PEERS = 2.0


@dataclass(frozen=True)
class Rows:
    """Columns, so that a large fleet sorts at once. NaN stands for unknown."""

    assessment: Assessment
    as_of: datetime
    horizon_days: float
    member: Ints
    forecast: Ints
    """Position in `assessment.forecasts`, or NO_FORECAST."""
    forecast_row: Ints
    component: list[str | None]
    level: Ints
    modelled: Bools
    """The records of failures give it a chance."""
    probability: Floats
    foretold: Floats
    """The part of that which comes from readings."""
    failures: Floats
    against_type: Floats
    """The failures that the records give it, over the average of its type."""
    repair_hours: Floats
    failure_cost: Floats
    criticality: Floats
    worsening: Bools
    aged_out_at: Floats
    """When the part reaches its replacement age, in hours since 1970."""
    due_at: Floats
    """That, or a finding's earlier date."""
    findings_until: float
    """The horizon's end for findings, which may rest on readings later than the period."""
    findings: dict[int, list[Finding]]

    @property
    def downtime(self) -> Floats:
        return self.failures * self.repair_hours

    @property
    def cost(self) -> Floats:
        return self.failures * self.failure_cost

    def forecast_of(self, row: int) -> Forecast | None:
        number = self.forecast[row]
        return None if number == NO_FORECAST else self.assessment.forecasts[number]

    def of_assets(self, ids: Ints | None) -> Bools:
        """Per row. None stands for all."""
        if ids is None:
            return np.ones(len(self.member), dtype=bool)
        return np.isin(self.assessment.member_ids, ids)[self.member]


_cache: OrderedDict[tuple[str, datetime, float], Rows] = OrderedDict()
_cache_lock = Lock()


def rows_of(assessment: Assessment, horizon_days: float) -> Rows:
    # Records by age have no date of their own, so they are taken to stand as of today.
    today = now().replace(hour=0, minute=0, second=0, microsecond=0)
    as_of = assessment.period_end or assessment.newest_record or today
    key = (assessment.stamp, as_of, horizon_days)
    with _cache_lock:
        for old in [k for k, held in _cache.items() if _outdates(assessment, held.assessment)]:
            del _cache[old]
        if key not in _cache:
            _cache[key] = _build(assessment, as_of, horizon_days)
            if len(_cache) > _CACHED_TABLES:
                _cache.popitem(last=False)
        return _cache[key]


def _outdates(new: Assessment, old: Assessment) -> bool:
    return new.type_id == old.type_id and new.stamp != old.stamp


def _build(assessment: Assessment, as_of: datetime, horizon_days: float) -> Rows:
    start, hours, ids = to_hours(as_of), 24 * horizon_days, assessment.member_ids
    blocks, component = [np.zeros((8, 0))], []
    for number, forecast in enumerate(assessment.forecasts):
        size, (chance, failures) = len(forecast.age), forecast.outlook(hours)
        worse = np.isin(np.arange(size), forecast.worsening)
        worse &= failures * (size - 1) >= _WORSE_THAN_PEERS * (np.nansum(failures) - failures)
        identity = (
            np.searchsorted(ids, forecast.asset_ids),
            np.full(size, number),
            np.arange(size),
        )
        due_at, repairs = (
            start + forecast.hours_to_replace,
            forecast.repair_hours or [np.nan] * size,
        )
        block = np.array([*identity, chance, failures, due_at, repairs, worse])
        blocks.append(block[:, np.isin(forecast.asset_ids, ids)])
        component += [forecast.component] * blocks[-1].shape[1]
    table = np.hstack(blocks)
    bare, findings = _placed(assessment, table[0].astype(np.int64), component)
    added = np.tile([[0], [NO_FORECAST], [0], *[[np.nan]] * 4, [0]], len(bare))
    added[0] = [member for member, _ in bare]
    component += [name for _, name in bare]
    table = np.hstack([table, added])
    member, forecast_number, forecast_row = table[:3].astype(np.int64)
    chance, failures, aged_out_at, repair_hours, worsening = *table[3:7], table[7] > 0

    modelled = ~np.isnan(chance)
    level = np.where(worsening, WATCH, np.where(modelled, OK, UNKNOWN))
    found_due_at, foretold = np.full((2, len(member)), np.nan)
    for row, found in findings.items():
        found.sort(key=lambda each: LEVELS.index(each.level))
        level[row] = min(level[row], LEVELS.index(found[0].level))
        found_due_at[row] = min((to_hours(e.due_at) for e in found if e.due_at), default=np.nan)
        foretold[row] = chance_foretold(found, as_of, hours)
    # A date from readings replaces an interval that is only the plant's habit.
    kept = np.array([*(each.advice.kind == "keep" for each in assessment.forecasts), False])
    aged_out_at = np.where(kept[forecast_number] & ~np.isnan(found_due_at), np.nan, aged_out_at)
    # Readings foretell one failure at most, which counts where no other would have come.
    more = foretold * (1 - np.nan_to_num(chance))
    findings_until = to_hours(assessment.newest_record or as_of) + hours
    level[(foretold >= FORETOLD_WATCH) & (level > WATCH)] = WATCH
    level[(aged_out_at <= start + hours) | (found_due_at <= findings_until)] = ACT
    level[foretold >= FORETOLD_ACT] = ACT
    failure_cost = np.array([*(each.failure_cost for each in assessment.forecasts), None], float)
    failure_cost = failure_cost[forecast_number]
    costs = assessment.failure_costs
    failure_cost[len(member) - len(bare) :] = [costs.get(name or "") for _, name in bare]
    return Rows(
        assessment=assessment,
        as_of=as_of,
        horizon_days=horizon_days,
        member=member,
        forecast=forecast_number,
        forecast_row=forecast_row,
        component=component,
        level=level,
        modelled=modelled,
        probability=np.minimum(_known_sum(chance, more), 1.0),
        foretold=foretold,
        failures=_known_sum(failures, more),
        against_type=_over_average(failures, forecast_number),
        repair_hours=repair_hours,
        failure_cost=failure_cost,
        criticality=np.array([each.criticality for each in assessment.members])[member],
        worsening=worsening,
        aged_out_at=aged_out_at,
        due_at=np.fmin(aged_out_at, found_due_at),
        findings_until=findings_until,
        findings=findings,
    )


def _over_average(failures: Floats, forecast: Ints) -> Floats:
    group, known = forecast - NO_FORECAST, ~np.isnan(failures)
    average = np.bincount(group, np.nan_to_num(failures)) / np.maximum(np.bincount(group, known), 1)
    return np.asarray(failures / np.where(average > 0, average, np.inf)[group])


def _known_sum(first: Floats, second: Floats) -> Floats:
    return np.where(np.isnan(first), second, first + np.nan_to_num(second))


def _placed(
    assessment: Assessment, member: Ints, component: list[str | None]
) -> tuple[list[tuple[int, str | None]], dict[int, list[Finding]]]:
    """The rows to add after those with a forecast, and each row's findings."""
    member_of = {id_: position for position, id_ in enumerate(assessment.member_ids.tolist())}
    names = {*component, *(each.component for each in assessment.findings)}
    key_of = {name: name_key(name or "") for name in names}
    # Most findings are of the whole asset, so most rows need never be looked up.
    found_on = {key_of[each.component] for each in assessment.findings}
    is_found_on = {name: key in found_on for name, key in key_of.items()}
    rows = compress(range(len(component)), map(is_found_on.get, component))
    row_of = {(int(member[row]), key_of[component[row]]): row for row in rows}
    with_forecast = set(member.tolist())
    bare: list[tuple[int, str | None]] = []
    findings: dict[int, list[Finding]] = {}
    for finding in assessment.findings:
        if (own := member_of.get(finding.asset_id)) is None:
            continue
        place = (own, key_of[finding.component])
        worth_a_row = finding.level in ("act", "watch") or finding.due_at or finding.foretold
        if place not in row_of and (worth_a_row or own not in with_forecast):
            row_of[place] = len(member) + len(bare)
            bare.append((own, finding.component))
        if place in row_of:
            findings.setdefault(row_of[place], []).append(finding)
    unseen = set(member_of.values()) - with_forecast - {own for own, _ in bare}
    return bare + [(own, None) for own in sorted(unseen)], findings
