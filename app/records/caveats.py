"""What a reader should know about how the records became lives and uptime."""

import numpy as np

from analytics.results import Bools, Ints
from analytics.service.history import NONE, Kind
from app.core.wording import counted, listed, quantity
from app.records.checks.listing import question_caveats
from app.records.history import TypeHistory
from app.records.usage_gaps import usage_gaps


def record_caveats(history: TypeHistory, chosen: Bools) -> list[str]:
    """Sentences about the chosen assets."""
    if chosen.all():
        return list(history.kept("caveats", lambda: _caveats(history, chosen)))
    return _caveats(history, chosen)


def _caveats(history: TypeHistory, chosen: Bools) -> list[str]:
    core, events = history.core, history.core.events

    def tags(flags: Bools | Ints) -> str:
        return listed([history.log.tags[each] for each in np.flatnonzero(chosen & (flags > 0))])

    def total(counts: Ints) -> int:
        return int(counts[chosen].sum())

    notes = []
    if names := tags(core.windows.cut_at_start | core.windows.cut_at_end):
        notes.append(
            f"{names} had no record for a long stretch at the start or end of the period, so that "
            "time is not counted. To count it, enter the in-service and retirement dates."
        )
    if count := total(core.outside_service):
        notes.append(
            f"Left out: {counted(count, 'event')} dated before entering service or after "
            f"retirement ({tags(core.outside_service)}). Check those dates."
        )
    if count := total(history.log.untimed):
        notes.append(
            f"Left out: {counted(count, 'event')} of {tags(history.log.untimed)}, whose records "
            "mix dates and ages. Give all of an asset's events a date, or all an age."
        )
    if count := history.other_unit_events:
        notes.append(
            f"Left out: {counted(count, 'event')}, because dates give hours and ages are in "
            f"{history.table_unit}. Add meter readings, or keep them in separate types."
        )
    if count := total(core.merged_failures):
        notes.append(
            f"{counted(count, 'failure record')} coincided with or overlapped another of the "
            "same part, and did not count again."
        )
    notes += _time_caveats(history, chosen)
    open_outages = core.is_open & chosen[events.asset] & (events.kind != Kind.REPLACEMENT)
    if count := int(open_outages.sum()):
        assets = np.bincount(events.asset[open_outages], minlength=len(chosen))
        notes.append(
            f"Still open at the end of the period: {counted(count, 'outage')} ({tags(assets)}). "
            "The time so far counts as downtime, but not as a repair time."
        )
    count, gaps = usage_gaps(history, chosen, 3)
    if count:
        where = "; ".join(
            f"{gap.whose} from {history.day(gap.start)} to {history.day(gap.end)}" for gap in gaps
        )
        notes.append(
            f"The running hours have {counted(count, 'gap')}, filled in at the mean rate"
            f"{'. The longest' if count > len(gaps) else ''}: {where}."
        )
    if names := tags(core.clock.meter_reset):
        notes.append(
            f"The meter or daily usage of {names} ran backwards or jumped, as after a reset or a "
            "typing slip. Its mean rate bridges that stretch."
        )
    if history.unit != "h" and core.clock.metered.any():
        unmetered = core.windows.watched & ~core.clock.metered & ~core.assets.by_age
        if names := tags(unmetered):
            notes.append(f"With too few meter readings, {names} ran at the type's typical rate.")
        if history.unit != history.table_unit:
            notes.append("The meters run faster than the clock. Set the type's usage unit.")
    return notes + question_caveats(history, chosen)


def _time_caveats(history: TypeHistory, chosen: Bools) -> list[str]:
    """Where the log was not taken at its word."""
    core, reading = history.core, history.reading
    if reading is None:
        return []
    ours, notes = chosen[reading.log.events.asset], []
    if count := int((history.strays & ours).sum()):
        notes.append(
            f"Left out: {counted(count, 'event')} dated long before or after the rest of the log."
        )
    if count := int((reading.not_downtime & ours).sum()):
        notes.append(
            f"For {counted(count, 'order')}, the time from opening to closing is not counted as "
            "downtime or as a repair time: the asset seems to have run while the order was open."
        )
    if reading.spread:
        notes.append(
            "Dates have no time of day. Rows on one day count as different failures, spread over "
            "that day, so lives are known to a day either way."
        )
    if count := int((core.is_repeat & core.in_window & chosen[core.events.asset]).sum()):
        notes.append(
            f"Merged as repeats of one fault: {counted(count, 'failure')} within "
            f"{quantity(core.repeat_window, 'h')} of the same part's last repair. A repeat "
            "counts in the MTBF, downtime and cost, but does not end a new life."
        )
    return notes


def uncoded_caveats(
    history: TypeHistory, chosen: Bools, component: int | None, mode: int | None
) -> list[str]:
    """A part looks better than it is while some of its failures do not name it."""
    log, events, notes = history.log, history.core.events, []
    for code, codes, names in (
        (component, events.component, log.components),
        (mode, events.mode, log.modes),
    ):
        if code is None or code == NONE:
            continue
        failures = history.core.in_window & (events.kind == Kind.FAILURE)
        if count := int(chosen[events.asset[failures & (codes == NONE)]].sum()):
            failures &= chosen[events.asset]
            notes.append(
                f"{count:,} of {counted(failures.sum(), 'failure')} name no {names.noun}. If some "
                f"are of {names.name(code)}, it fails more often than shown. The Coding page can "
                "fill them in from their notes."
            )
    return notes
