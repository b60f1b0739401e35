"""All the stored records of one equipment type, as arrays."""

from dataclasses import dataclass, field, replace

import numpy as np
from sqlalchemy import select
from sqlalchemy.orm import Session

from analytics.grouped import sum_by
from analytics.results import Bools, Floats, Ints
from analytics.service.history import Assets, Events
from analytics.service.history.log import SMALL_CODES
from app.core.instants import MICROSECONDS_PER_HOUR
from app.records.attributes import Attributes
from app.records.base import visible
from app.records.columns import Names, fetch_columns, floats, hours
from app.records.dates import day_lengths
from app.records.equipment import Asset, EquipmentType
from app.records.event_rows import EventRows, read_event_rows
from app.records.models import Life


@dataclass(frozen=True)
class LifeTable:
    time: Floats
    failed: Bools
    count: Ints
    entry: Floats
    time_upper: Floats
    """Equal to `time` but for a failure known only to an interval."""
    component: Ints
    mode: Ints


@dataclass(frozen=True)
class TypeLog:
    asset_ids: Ints
    """Ascending. Every per-asset array has this order."""
    tags: tuple[str, ...]
    sites: tuple[str | None, ...]
    assets: Assets
    events: Events
    costs: Floats
    """Per event, as are `event_ids`, `import_ids` and `durations`."""
    components: Names
    modes: Names
    life_table: LifeTable
    untimed: Ints
    """Per asset: events left out for having only an age among dates, or a date among ages."""
    criticality: Floats
    """Per asset."""
    attributes: Attributes
    """Of the assets and of the life table's rows, with the site among them."""
    event_ids: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    import_ids: Floats = field(default_factory=lambda: np.zeros(0))
    durations: Floats = field(default_factory=lambda: np.zeros(0))
    """As stated, whether or not there is an end too."""

    def keeping(self, rows: Bools) -> "TypeLog":
        """The log with only these events."""
        if rows.all():
            return self
        return replace(
            self,
            events=self.events.take(rows),
            costs=self.costs[rows],
            event_ids=self.event_ids[rows],
            import_ids=self.import_ids[rows],
            durations=self.durations[rows],
        )

    def before(self, moment: float) -> "TypeLog":
        """The log as it stood: no later event, end, retirement or name can be seen in it."""
        dated = ~self.assets.by_age[self.events.asset]
        still_out = dated & (self.events.end > moment)
        ends = np.where(still_out, np.nextafter(moment, np.inf), self.events.end)
        known = ~dated | (self.events.start < moment)
        past = replace(self, events=replace(self.events, end=ends)).keeping(known)
        events, table = past.events, self.life_table
        components, part_code = self.components.only(events.component, table.component)
        modes, mode_code = self.modes.only(events.mode, table.mode)
        retired = np.where(self.assets.retired > moment, np.nan, self.assets.retired)
        return replace(
            past,
            assets=replace(self.assets, retired=retired),
            events=replace(
                events,
                component=part_code.astype(events.component.dtype)[events.component],
                mode=mode_code.astype(events.mode.dtype)[events.mode],
            ),
            components=components,
            modes=modes,
            life_table=replace(
                table, component=part_code[table.component], mode=mode_code[table.mode]
            ),
        )


def read_log(session: Session, type_id: int, rows: EventRows | None = None) -> TypeLog:
    """`rows` are the type's events, if they have been read already."""
    rows = rows or read_event_rows(session, session.get_one(EquipmentType, type_id))
    ids, tags, sites, in_service, retired, hours_per_day, never_renewed = fetch_columns(
        session,
        select(
            Asset.id,
            Asset.tag,
            Asset.site,
            Asset.in_service_at,
            Asset.retired_at,
            Asset.hours_per_day,
            Asset.never_renewed,
        )
        .where(Asset.equipment_type_id == type_id, visible(Asset))
        .order_by(Asset.id),
    )
    criticality, attributes = fetch_columns(
        session,
        select(Asset.criticality, Asset.attributes)
        .where(Asset.equipment_type_id == type_id, visible(Asset))
        .order_by(Asset.id),
    )
    time, failed, count, entry, time_upper, life_component, life_mode, of_lives = fetch_columns(
        session,
        select(
            Life.time,
            Life.failed,
            Life.count,
            Life.entry,
            Life.time_upper,
            Life.component,
            Life.failure_mode,
            Life.attributes,
        )
        .where(Life.equipment_type_id == type_id, visible(Life))
        .order_by(Life.id),
    )
    components = Names.of("component", rows.spellings("component"), life_component)
    modes = Names.of("failure mode", rows.spellings("failure_mode"), life_mode)

    asset_ids = np.array(ids, dtype=np.int64)
    first_rows = np.searchsorted(rows.columns["asset_id"], asset_ids)
    asset = np.repeat(np.arange(len(ids)), np.diff(first_rows, append=len(rows.columns["id"])))
    dates, ages = rows.columns["started_at"], rows.columns["age"]
    # An asset goes by whichever of the two more of its events have.
    has_date, has_age = ~np.isnan(dates), ~np.isnan(ages)
    by_age = sum_by(asset, has_age, len(ids)) > sum_by(asset, has_date, len(ids))
    ends, durations, dated = rows.columns["restored_at"], rows.columns["duration"], ~by_age[asset]
    start, end = _spans(dates, ends, ages, durations, ~dated)
    timed = ~np.isnan(start)
    sources = rows.columns["import_id"]
    stated_end = np.where(np.isnan(durations), end, np.nan)
    resolution = day_lengths(session, np.where(dated, start, np.nan), stated_end, sources)
    # A closed order with no end is stored with a duration of 0.
    closed = dated & np.isnan(ends) & (durations == 0)
    between_dates = (resolution > 0) & ~np.isnan(stated_end)
    # "Closed the same day" says nothing of the length, nor do a few that passed midnight.
    days = np.rint((end - start)[between_dates] / 24)
    if (days <= 1).all() and days.sum() <= len(days) / 5:
        closed |= between_dates
    events = Events(
        asset,
        rows.columns["kind"].astype(SMALL_CODES["kind"]),
        start,
        np.where(closed, np.nan, end),
        rows.codes("component", components, SMALL_CODES["component"]),
        rows.codes("failure_mode", modes, SMALL_CODES["mode"]),
        rows.columns["meter"],
        resolution if resolution.any() else np.broadcast_to(0.0, len(start)),
        closed,
    )
    life_failed = np.array(failed, dtype=bool)
    log = TypeLog(
        asset_ids=asset_ids,
        tags=tuple(tags),
        sites=tuple(sites),
        assets=Assets(
            in_service=hours(in_service),
            retired=hours(retired),
            duty=np.nan_to_num(floats(hours_per_day), nan=24) / 24,
            never_renewed=np.array(never_renewed, dtype=bool),
            by_age=by_age,
        ),
        events=events,
        costs=rows.columns["cost"],
        event_ids=rows.columns["id"],
        import_ids=sources,
        durations=durations,
        components=components,
        modes=modes,
        life_table=LifeTable(
            time=floats(time),
            failed=life_failed,
            count=np.array(count, dtype=np.int64),
            entry=np.nan_to_num(floats(entry)),
            time_upper=np.where(
                life_failed, np.fmax(floats(time), floats(time_upper)), floats(time)
            ),
            component=components.encode(life_component),
            mode=modes.encode(life_mode),
        ),
        untimed=np.bincount(asset[~timed], minlength=len(ids)),
        criticality=floats(criticality),
        attributes=Attributes.of(sites, attributes, of_lives),
    )
    return log.keeping(timed)


def _spans(
    started: Floats, restored: Floats, age: Floats, duration: Floats, by_age: Bools
) -> tuple[Floats, Floats]:
    # Adding in whole microseconds makes a duration give exactly the same end as a date would.
    lasted = np.round(duration * MICROSECONDS_PER_HOUR)
    lasted = np.where(np.isnan(restored), lasted, restored - started)
    start = np.where(by_age, age, started / MICROSECONDS_PER_HOUR)
    dated_end = (started + lasted) / MICROSECONDS_PER_HOUR
    return start, np.where(by_age, age + lasted / MICROSECONDS_PER_HOUR, dated_end)
