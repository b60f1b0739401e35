"""Is this span downtime?"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analytics.results import Bools, Floats
from analytics.service.history import Kind, Period
from analytics.service.history.log import extreme_per_asset
from app.core.wording import counted, percent, quantity
from app.records.checks.question import Member, Offer, Question
from app.records.history import TypeHistory
from app.records.reading import Reading, kinds_of_order

_OFFERS = (Offer("yes", "Yes, it was down"), Offer("no", "No, only the order was open"))


def downtime_questions(history: TypeHistory) -> Iterator[Question]:
    reading, period = history.reading, history.period
    if reading is None or period is None:
        return
    spans, log = reading.spans, reading.log
    rows = (log.events.start >= period.start) & (log.events.start <= period.end)
    length = np.nan_to_num(spans.length) * rows
    open_ = rows & ~history.rulings.events(log, "downtime")
    for subject, of_kind in kinds_of_order(log.events).items():
        known = of_kind & (length > 0)
        if (known & (spans.slow | spans.lead_time)).any():
            yield _all_orders(history, reading, subject, known)
            if (known & reading.not_downtime & ~spans.long).any():
                open_ &= ~of_kind
    failed = log.events.kind == Kind.FAILURE
    for assumed, members, evidence in (
        ("no", spans.late_close, "It was taken for an order closed late, of unknown downtime."),
        ("yes", spans.long & ~spans.late_close, "An order closed late lowers the availability."),
    ):
        if (members := members & open_).any():
            usual = quantity(np.median(length[length > 0]), "h")
            # The MTTR hangs on the repairs alone, and the rest on all of the downtime.
            weight = max(
                length[members & among].sum() / max(length[counts & among].sum(), 1e-9)
                for among in (failed, rows)
                for counts in (members | ~reading.not_downtime,)
            )
            question = Question(
                "downtime",
                "closed late" if assumed == "no" else "long",
                "Was the asset down for all of this long order?"
                if members.sum() == 1
                else "Were the assets down for all of these long orders?",
                f"A typical order lasts {usual}. {evidence}",
                weight,
                _OFFERS,
                "no" if assumed == "no" else "yes",
            )
            yield _about(history, question, members, length)
    yield from _unended(history, period, open_, length[failed & ~reading.not_downtime])


def _all_orders(history: TypeHistory, reading: Reading, subject: str, rows: Bools) -> Question:
    spans = reading.spans
    typical = quantity(np.median(spans.length[rows]) / 24, "days")
    evidence = f"A typical one is open for {typical}. "
    if overlapped := (spans.failures_within[rows] > 0).mean():
        evidence += f"During {percent(overlapped, 2)} of them the asset failed again. "
    counts = not spans.lead_time[rows].any()
    return Question(
        "downtime",
        subject,
        f"Is the time from opening to closing of the {subject} downtime?",
        evidence + "An order can wait for weeks while the asset runs.",
        1.0,
        _OFFERS,
        "yes" if counts else "no",
        caveat=f"The {subject} are typically open for {typical}, and all of that was taken for "
        "downtime. If it is their lead time, the MTTR and availability are wrong."
        if counts
        else None,
    )


def _unended(
    history: TypeHistory, period: Period, open_: Bools, repairs: Floats
) -> Iterator[Question]:
    """An asset's last failure, long ago and with no end, in a log that keeps ends."""
    events, core = history.log.events, history.core
    failed = (events.kind == Kind.FAILURE) & ~core.assets.by_age[events.asset]
    if (repairs > 0).sum() < max(4, 0.7 * failed.sum()):
        return
    renews = events.kind <= Kind.REPLACEMENT
    newest = extreme_per_asset(
        np.fmax, events.asset[renews], events.start[renews], len(core.assets)
    )
    waited = core.windows.end[events.asset] - events.start
    unended = open_ & failed & np.isnan(events.end) & ~events.closed & (waited > 168)
    unended &= events.start >= newest[events.asset]
    down = np.bincount(core.events.asset[core.is_open], minlength=len(core.assets)) > 0
    for is_down in (True, False):
        if (members := unended & (down[events.asset] == is_down)).any():
            question = Question(
                "downtime",
                "still open" if is_down else "no end",
                f"{'Is this asset' if members.sum() == 1 else 'Are these assets'} still down?",
                f"The last failure has no end, and is over a week older than the log's end on "
                f"{history.day(period.end)}.",
                waited[members].sum() / (waited[members].sum() + repairs.sum()),
                (Offer("yes", "Yes, still down"), Offer("no", "No, the end was not entered")),
                "yes" if is_down else "no",
                caveat=None
                if is_down
                else f"Taken as repaired, in an unknown time: "
                f"{counted(members.sum(), 'old failure')} with no end.",
            )
            yield _about(history, question, members, waited)


def _about(history: TypeHistory, question: Question, members: Bools, length: Floats) -> Question:
    log = history.log
    rows = np.flatnonzero(members)
    rows = rows[np.argsort(-length[rows], kind="stable")]

    def describe(place: int) -> Member:
        assert history.reading is not None
        row = rows[place]
        evidence = f"{counted(length[row] / 24, 'day')} from {history.day(log.events.start[row])}"
        if within := history.reading.spans.failures_within[row]:
            evidence += f", with {counted(within, 'other failure')} in that time"
        key, tag = str(log.event_ids[row]), log.tags[log.events.asset[row]]
        return Member(key=key, name=tag, evidence=evidence, url=f"/records/events/{key}")

    keys = [str(each) for each in log.event_ids[rows].tolist()]
    return replace(question, assets=np.unique(log.events.asset[rows]), keys=keys, describe=describe)
