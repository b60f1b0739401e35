"""One equipment type's history over a period: the start of every analysis of stored records."""

import gc
from collections import OrderedDict, defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, tzinfo
from functools import cached_property
from threading import Lock, RLock
from typing import TypeVar

import numpy as np
from sqlalchemy.orm import Session

from analytics import AnalysisError
from analytics.results import Bools, Ints
from analytics.service.history import (
    NONE,
    Assets,
    Events,
    History,
    Kind,
    Period,
    SeriesLives,
    ServiceRecord,
    build_history,
    series_lives,
    service_records,
)
from analytics.service.history.log import extreme_per_asset
from analytics.service.history.meters import FASTEST_HOUR_METER
from analytics.service.history.repeats import ShortGaps, find_short_gaps, with_repeats
from analytics.service.history.shared import Running
from app.core.instants import from_hours, now, to_hours
from app.core.kept import Kept
from app.core.memory import release_memory
from app.core.names import name_key
from app.core.site import site_of
from app.core.wording import day
from app.records.equipment import EquipmentType
from app.records.event_rows import EventRows, read_event_rows
from app.records.log import TypeLog, read_log
from app.records.reading import Reading, read_times
from app.records.rulings import Rulings, read_rulings
from app.records.stops import Stops, failure_stops, planned_stops
from app.records.usage import UsageLog, read_usage

T = TypeVar("T")

HOURS = "h"
_HOUR_NAMES = {
    "h",
    "hr",
    "hrs",
    "hour",
    "hours",
    "operatinghours",
    "ч",
    "год",
    "std",
    "horas",
    "heures",
}
_CACHED_EVENTS = 2_000_000
_LARGE_LOG = 500_000
_CACHED_HISTORIES = 256
_KEPT_RESULTS = 16
# Requests that need one type together wait for a single reading of it.
_READING: defaultdict[int, RLock] = defaultdict(RLock)


def is_hours(unit: str) -> bool:
    return name_key(unit).rstrip(".") in _HOUR_NAMES


@dataclass(frozen=True)
class TypeHistory:
    """Shared between requests, so nothing in it may be changed. Dates are hours since 1970."""

    type_id: int
    type_name: str
    freshness: str
    log: TypeLog
    period: Period | None
    as_of: datetime | None
    """Given for a view of the past, in which nothing later may count."""
    core: History
    unit: str
    """Of every life, interval and repair time in `core`."""
    table_unit: str
    """Of the life table."""
    other_unit_events: int
    stored: TypeLog | None = None
    """The log before `reading` made `log` of it. A simulated history has neither."""
    reading: Reading | None = None
    rows: EventRows | None = None
    """What `stored` was made from, kept so that the next revision need not read it all."""
    usage: UsageLog | None = None
    short_gaps: ShortGaps | None = None
    """The evidence of repeats, whether or not they are merged."""
    rulings: Rulings = field(default_factory=Rulings)
    zone: tzinfo = UTC
    whole: "TypeHistory | None" = None
    """The history over the type's own period, if this is over another."""
    # These are not passed on by `replace`.
    _kept: Kept = field(default_factory=lambda: Kept(_KEPT_RESULTS), init=False, repr=False)
    _derived: Kept = field(default_factory=Kept, init=False, repr=False)

    @property
    def period_start(self) -> datetime | None:
        return from_hours(self.period.start) if self.period else None

    @property
    def period_end(self) -> datetime | None:
        return from_hours(self.period.end) if self.period else None

    @cached_property
    def resolution(self) -> float:
        """24 hours if most events give only a date, else 0."""
        dates = self.log.events.resolution > 0
        return 24.0 if dates.sum() > len(dates) / 2 else 0.0

    @cached_property
    def strays(self) -> Bools:
        """Per event of `log`: it lies far outside the period, and is not in `core`."""
        if self.reading is None:
            return np.zeros(len(self.log.events), dtype=bool)
        return self.reading.strays(self.period)

    def kept(self, key: Hashable, compute: Callable[[], T]) -> T:
        """A result that holds for as long as this history does. Those used last are kept."""
        return self._kept.get(key, compute)

    def forget(self) -> None:
        """Free the large results. They are worked out again when they are needed."""
        self._kept.clear()
        self._derived.clear()
        release_memory()

    def day(self, moment: float) -> str:
        """A date in words, in the site's time zone."""
        return day(from_hours(moment), self.zone)

    def position(self, asset_id: int) -> int:
        return int(np.searchsorted(self.log.asset_ids, asset_id))

    def series(self, component: int) -> SeriesLives:
        return self._derived.get(component, lambda: series_lives(self.core, component))

    @property
    def service(self) -> list[ServiceRecord]:
        """Each watched asset as a repairable system, with the failures of all its parts."""
        return self._derived.get("service", lambda: service_records(self.core))

    @cached_property
    def failures_by_component(self) -> dict[int, int]:
        """Each series that has any record, those that failed most first."""
        events, table = self.core.events, self.log.life_table
        failures = self.core.in_window & (events.kind == Kind.FAILURE)
        size = len(self.log.components.names) + 1
        counts = np.bincount(events.component[failures] + 1, minlength=size)
        counts += np.bincount(table.component + 1, table.count * table.failed, size).astype(int)
        has_own_series = size == 1 or counts[0] or (table.component == NONE).any()
        codes = np.argsort(-counts, kind="stable").tolist()
        return {code - 1: int(counts[code]) for code in codes if code or has_own_series}

    @property
    def failures(self) -> Stops:
        return self._derived.get("failures", lambda: failure_stops(self.core, self.log))

    @property
    def planned_jobs(self) -> Stops:
        return self._derived.get("planned", lambda: planned_stops(self.core, self.log))

    @cached_property
    def running(self) -> Ints:
        """The assets still in service at the end of the period."""
        windows, assets = self.core.windows, self.core.assets
        end = self.period.end if self.period else np.inf
        to_the_end = (windows.end >= end) & ~(assets.retired <= end)
        by_age = assets.by_age & np.isnan(assets.retired)
        return np.flatnonzero(windows.watched & (to_the_end | by_age))


def freshness(equipment_type: EquipmentType) -> str:
    """Equal for as long as results computed for this type stay current."""
    today = now().date().isoformat() if equipment_type.period_to_today else ""
    return equipment_type.revision + today


def type_history(
    session: Session,
    equipment_type: EquipmentType,
    *,
    start: datetime | None = None,
    end: datetime | None = None,
    as_of: datetime | None = None,
) -> TypeHistory:
    """`start` and `end` override the period. `as_of` ends it and hides all that came later."""
    key = (equipment_type.id, freshness(equipment_type), start, end, as_of)
    if found := _CACHE.get(key):
        return found
    with _READING[equipment_type.id]:
        history = _CACHE.get(key) or _build(session, equipment_type, key[1], start, end, as_of)
        # A backtest's large views of the past are used once, and would crowd out all else.
        if as_of is None or len(history.log.events) <= _LARGE_LOG:
            _CACHE.put(key, history)
    return history


def _build(
    session: Session,
    equipment_type: EquipmentType,
    fresh: str,
    start: datetime | None,
    end: datetime | None,
    as_of: datetime | None,
) -> TypeHistory:
    whole = type_history(session, equipment_type) if start or end or as_of else None
    if whole and as_of and len(whole.log.events) > _LARGE_LOG:
        whole.forget()  # Or two large histories, each with all its results, are held at once.
    if whole and whole.stored:
        rows, stored = whole.rows, whole.stored
    else:
        rows = read_event_rows(session, equipment_type, _CACHE.give_up(equipment_type.id, fresh))
        if len(rows.columns["id"]) > _LARGE_LOG:
            gc.collect()  # Cycles would keep the last revision's arrays beside the new ones.
        stored = read_log(session, equipment_type.id, rows)
    usage = whole.usage if whole else read_usage(session, equipment_type, stored)
    rulings = whole.rulings if whole else read_rulings(session, equipment_type, stored)
    if as_of is not None:
        reading = read_times(stored.before(to_hours(as_of)), rulings)
        usage = usage and usage.before(to_hours(as_of))
    else:
        reading = (whole and whole.reading) or read_times(stored, rulings)
    default = reading.steady
    if default and rulings.fed_until:
        default = replace(default, end=max(default.end, to_hours(rulings.fed_until)))
    period = _period(equipment_type, default, reading.log.assets, start, as_of or end)
    events, assets = _without_strays(reading.log, reading.strays(period), period)
    assets, running = usage.applied(assets) if usage else (assets, None)
    core, unit, left_out = _in_one_unit(events, assets, period, running, equipment_type.usage_unit)
    # Whether a log has repeats does not hang on the dates selected.
    short_gaps = whole.short_gaps if whole and as_of is None else find_short_gaps(core)
    window = equipment_type.repeat_window
    if window is None:
        window = short_gaps.window if short_gaps and short_gaps.clear else 0.0
    core = with_repeats(core, window)
    return TypeHistory(
        type_id=equipment_type.id,
        type_name=equipment_type.name,
        freshness=fresh,
        log=reading.log,
        period=period if len(assets) > assets.by_age.sum() and not left_out[1] else None,
        as_of=as_of,
        core=core,
        unit=unit,
        table_unit=equipment_type.usage_unit,
        other_unit_events=sum(left_out),
        rows=rows,
        stored=stored,
        reading=reading,
        usage=usage,
        rulings=rulings,
        whole=whole,
        zone=site_of(session).zone,
        short_gaps=short_gaps,
    )


def _without_strays(log: TypeLog, strays: Bools, period: Period | None) -> tuple[Events, Assets]:
    """An undated asset that only stray rows name was not in service, if the others all report."""
    events, assets = log.events, log.assets
    if period is None or not strays.any():
        return events, assets
    kept, stray = events.take(~strays), events.take(strays)
    silent = np.bincount(kept.asset, minlength=len(assets)) == 0
    first = extreme_per_asset(np.fmin, stray.asset, stray.start, len(assets))
    unseen = silent & ~np.isnan(first) & np.isnan(assets.in_service) & np.isnan(assets.retired)
    if (silent & ~unseen).sum() > 0.1 * len(assets):
        return kept, assets
    return kept, replace(
        assets, in_service=np.where(unseen, np.fmax(first, period.end + 1), assets.in_service)
    )


def has_room(type_id: int, events: int) -> bool:
    """Whether this type's history could be kept without dropping another type's."""
    return _CACHE.has_room(type_id, events)


def _period(
    equipment_type: EquipmentType,
    default: Period | None,
    assets: Assets,
    start: datetime | None,
    end: datetime | None,
) -> Period | None:
    first_in_service = np.fmin.reduce(assets.in_service, initial=np.inf)
    complete_from = default.start if default else float(first_in_service)
    if equipment_type.period_start:
        complete_from = to_hours(equipment_type.period_start)
    first = to_hours(start) if start else complete_from
    if stated_end := end or equipment_type.period_end:
        period = Period(first, to_hours(stated_end), False, complete_from)
    elif equipment_type.period_to_today:
        period = Period(first, to_hours(now()), True, complete_from)
    elif default:
        period = Period(first, default.end, True, complete_from)
    else:
        return None
    if period.start <= period.end:
        return period
    if start:
        raise AnalysisError(
            f"The period would start on {day(start)}, after its end on "
            f"{day(from_hours(period.end))}. Choose an earlier start or a later end."
        )
    return None


def _in_one_unit(
    events: Events, assets: Assets, period: Period | None, running: Running | None, usage_unit: str
) -> tuple[History, str, tuple[int, int]]:
    """The history, its unit, and how many events by age and by date could not join it."""
    aged = assets.by_age[events.asset]
    if not is_hours(usage_unit):
        # Hours of repair cannot be set against an age in kilometres or cycles.
        events = replace(events, end=np.where(aged, np.nan, events.end))
    core = build_history(events, assets, period, running)
    metered = core.clock.metered
    rate = float(np.median(core.clock.rate[metered])) if metered.any() else None
    if rate is not None and (not is_hours(usage_unit) or rate > FASTEST_HOUR_METER):
        typical = rate * assets.duty / np.median(assets.duty[metered])
        core = build_history(events, replace(assets, duty=typical), period, running)
        return core, "meter units" if is_hours(usage_unit) else usage_unit, (0, 0)
    if is_hours(usage_unit):
        return core, HOURS, (0, 0)
    if aged.sum() >= (~aged).sum() and (aged.any() or period is None):
        return build_history(events.take(aged), assets, None), usage_unit, (0, int((~aged).sum()))
    return build_history(events.take(~aged), assets, period, running), HOURS, (int(aged.sum()), 0)


class _Cache:
    """The histories used last, up to a total size. A stale one is never asked for again."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._held: OrderedDict[object, TypeHistory] = OrderedDict()

    def get(self, key: object) -> TypeHistory | None:
        with self._lock:
            if key in self._held:
                self._held.move_to_end(key)
            return self._held.get(key)

    def has_room(self, type_id: int, events: int) -> bool:
        with self._lock:
            sizes = [len(h.log.events) for h in self._held.values() if h.type_id != type_id]
        return sum(sizes) + events <= _CACHED_EVENTS and len(sizes) < _CACHED_HISTORIES

    def give_up(self, type_id: int, fresh: str) -> EventRows | None:
        """Drop the type's histories of other revisions, and give the events that they rested on."""
        with self._lock:
            own = {key: held for key, held in self._held.items() if held.type_id == type_id}
            for key, held in own.items():
                if held.freshness != fresh:
                    del self._held[key]
        return next((held.rows for held in own.values()), None)

    def put(self, key: object, history: TypeHistory) -> None:
        with self._lock:
            self._held[key] = history
            size = sum(len(each.log.events) for each in self._held.values())
            while len(self._held) > 1 and (
                size > _CACHED_EVENTS or len(self._held) > _CACHED_HISTORIES
            ):
                size -= len(self._held.popitem(last=False)[1].log.events)


_CACHE = _Cache()
