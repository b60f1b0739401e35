"""Which stored times are dates with no time of day. They are stored as local midnight."""

from datetime import date, datetime, time, timedelta, tzinfo
from zoneinfo import ZoneInfo

import numpy as np
from sqlalchemy import select
from sqlalchemy.orm import Session

from analytics.grouped import count_by, sum_by
from analytics.results import Bools, Floats, Ints
from app.core.instants import to_hours
from app.core.site import site_of
from app.records.provenance import Import

_MANY = 10


def day_lengths(session: Session, start: Floats, stated_end: Floats, import_id: Floats) -> Floats:
    """Per event: the hours in its day if it gives only a date, else 0. NaN is no time or import.

    Midnight is that of the zone in which the event was imported, of the site, or of UTC.
    """
    lengths = np.zeros(len(start))
    rows = np.flatnonzero(~np.isnan(start))
    if len(rows) < len(start):
        start, stated_end, import_id = start[rows], stated_end[rows], import_id[rows]
    source = np.where(np.isnan(import_id), 0, import_id).astype(np.int64)
    for zone in _zones(session, source):
        length = _day_from(start, zone)
        if not (midnight := length > 0).any():
            continue
        count = sum_by(source, midnight)
        mostly = count > count_by(source) / 2
        dated = midnight & (mostly[source] | _stands_out(start, midnight, ~mostly[source]))
        # Among few rows, an end with a time of day shows that 00:00 was meant.
        doubted = np.flatnonzero(dated & (count < _MANY)[source] & ~np.isnan(stated_end))
        dated[doubted] = _day_from(stated_end[doubted], zone) > 0
        lengths[rows[dated]] = length[dated]
    return lengths


def _zones(session: Session, imports: Ints) -> list[ZoneInfo]:
    names = {"UTC", site_of(session).timezone}
    if len(imports):
        among = Import.id.between(int(imports.min()), int(imports.max()))
        zones = select(Import.outcome["timezone"].as_string()).where(among).distinct()
        names.update(filter(None, session.scalars(zones)))
    return [ZoneInfo(name) for name in sorted(names)]


def local_days(moments: Floats, zone: tzinfo) -> tuple[Floats, Floats]:
    """The start and the length of the day in which each moment falls."""
    near: Ints = np.unique(moments // 24).astype(np.int64)
    days = np.unique(near[:, None] + np.arange(-1, 3)).tolist()
    epoch = date(1970, 1, 1)
    midnights = np.array(
        [to_hours(datetime.combine(epoch + timedelta(day), time(), zone)) for day in days]
    )
    place = np.searchsorted(midnights, moments, side="right") - 1
    return midnights[place], np.diff(midnights)[place]


def _day_from(moments: Floats, zone: ZoneInfo) -> Floats:
    """The length of the local day that begins at each moment; 0 where none does."""
    quarters = moments * 4
    lengths, rows = np.zeros(len(moments)), np.flatnonzero(np.floor(quarters) == quarters)
    start, length = local_days(moments[rows], zone)
    lengths[rows] = np.where(start == moments[rows], length, 0.0)
    return lengths


def _stands_out(start: Floats, midnight: Bools, rows: Bools) -> bool:
    """Whether, in logs that have times, midnight is far commoner than any other time of day."""
    count = (midnight & rows).sum()
    if count < max(_MANY, 0.02 * rows.sum()):
        return False
    minutes = (start[rows & ~midnight] % 24 * 60).round().astype(np.int64)
    return bool(count > 4 * np.bincount(minutes, minlength=1).max())
