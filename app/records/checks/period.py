"""Is the log complete from here, and up to there?"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

import numpy as np

from analytics.results import Floats
from analytics.service.history import Kind, Period
from analytics.service.history.evidence import Step, longest_hole, thin_ends
from analytics.service.history.period import new_since, onset_shape
from app.core.instants import from_hours
from app.core.web.templates import link
from app.core.wording import counted, percent
from app.records.checks.question import Offer, Question
from app.records.dates import local_days
from app.records.history import TypeHistory

# No event for this many mean gaps is hardly chance.
_SILENT_GAPS = 7


def period_questions(history: TypeHistory) -> Iterator[Question]:
    period, rulings = history.period, history.rulings
    if period is None or period.end <= period.start or not len(history.log.events):
        return
    rise, fall = thin_ends(history.core)
    found = []
    if not rulings.states_start:
        found.append(
            _hole(history, period)
            or _rise(history, period, rise)
            or _new_fleet(history, period)
            or _early_rows(history, period)
        )
    if rulings.states_end:
        found.append(_newer_rows(history, period))
    else:
        found.append(
            _silence(history, period)
            or _hand_entry(history, period)
            or _fall(history, period, fall)
            or _late_rows(history, period)
        )
    yield from filter(None, found)


def _rise(history: TypeHistory, period: Period, step: Step | None) -> Question | None:
    if step is None:
        return None
    evidence = (
        f"Until {history.day(step.at)}, failures were reported at {percent(step.rate_ratio, 2)} "
        "of the later rate. If the log was still being taken up, or the fleet was smaller, the "
        "MTBF is too high and the trend shows a worsening that never happened."
    )
    weight = step.share * (1 - step.rate_ratio)
    return _from(history, period, "rise", evidence, weight, _midnight(history, step.at))


def _fall(history: TypeHistory, period: Period, step: Step | None) -> Question | None:
    if step is None:
        return None
    evidence = (
        f"After {history.day(step.at)}, failures were reported at {percent(step.rate_ratio, 2)} "
        "of the earlier rate. If reporting fell away, the MTBF is too high and the plan too small."
    )
    # A forecast rests on the latest months, however few they are.
    weight = 1 - step.rate_ratio
    return _up_to(history, period, "fall", evidence, weight, _midnight(history, step.at))


def _times(history: TypeHistory) -> Floats:
    core = history.core
    return np.sort(core.events.start[core.in_window & ~core.assets.by_age[core.events.asset]])


def _silence(history: TypeHistory, period: Period) -> Question | None:
    """A source that runs well may be bringing an old export."""
    if history.rulings.fed_until is None or len(times := _times(history)) < 2:
        return None
    gap, gaps = period.end - times[-1], np.diff(times)
    if gap <= max(_SILENT_GAPS * gaps.mean(), 2 * gaps.max(), 24):
        return None
    evidence = (
        f"A source last ran well on {history.day(period.end)}, but its newest event is of "
        f"{history.day(times[-1])}. The time between counts as running without a failure. If the "
        "export stops short, the MTBF is too high and the plan too small."
    )
    subject = f"silent after {from_hours(times[-1]).date()}"
    question = _up_to(history, period, subject, evidence, 1.0, _midnight(history, times[-1] + 24))
    return replace(question, caveat=evidence)


def _hand_entry(history: TypeHistory, period: Period) -> Question | None:
    if history.reading is None or (since := history.reading.silent_from) is None:
        return None
    evidence = (
        f"After {history.day(since)} there is a long silence, and then what was entered by hand. "
        "That time counts as running without a failure. If the records exist, import them."
    )
    weight = (period.end - since) / (period.end - period.start)
    return _up_to(history, period, "silence", evidence, weight, _midnight(history, since + 24))


def _hole(history: TypeHistory, period: Period) -> Question | None:
    if (hole := longest_hole(_times(history))) is None:
        return None
    evidence = (
        f"Nothing was recorded between {history.day(hole[0])} and {history.day(hole[1])}. That "
        "time counts as running without a failure. If the records exist, import them."
    )
    weight = (hole[1] - hole[0]) / (period.end - period.start)
    return _from(history, period, "hole", evidence, weight, _midnight(history, hole[1]))


def _new_fleet(history: TypeHistory, period: Period) -> Question | None:
    """A long wait from the in-service dates to the first failure can be read either way."""
    core = history.core
    failed = core.in_window & (core.events.kind == Kind.FAILURE)
    failures = core.events.start[failed & ~core.assets.by_age[core.events.asset]]
    if not len(failures) or (new_at := new_since(failures.min(), period.end, core.assets)) is None:
        return None
    first, counts = failures.min(), period.start <= new_at
    lives = (first - new_at) * len(failures) / max((period.end - first) * len(core.assets), 1.0)
    if counts and (lives < 1 or onset_shape(np.sort(failures), new_at) < 4):
        return None
    evidence = (
        f"The assets entered service from {history.day(new_at)}, and the first failure on record "
        f"is of {history.day(first)}. The time between {'counts' if counts else 'does not count'} "
        "as running without a failure."
    )
    weight, other = (first - new_at) / (period.end - new_at), first if counts else new_at
    return _from(history, period, "new fleet", evidence, weight, from_hours(other))


def _early_rows(history: TypeHistory, period: Period) -> Question | None:
    times = history.log.events.start[history.strays]
    if not len(times := times[times < period.start]):
        return None
    evidence = (
        f"Before that there {'is' if len(times) == 1 else 'are'} only "
        f"{counted(len(times), 'failure')}, back to {history.day(times.min())}. That time is left "
        "out, since failures may have gone unrecorded in it."
    )
    weight = (period.start - times.min()) / (period.end - times.min())
    subject = f"from {from_hours(times.min()).date()}"
    return _from(history, period, subject, evidence, weight, _midnight(history, times.min()))


def _late_rows(history: TypeHistory, period: Period) -> Question | None:
    times = history.log.events.start[history.strays]
    if not len(times := times[times > period.end]):
        return None
    evidence = (
        f"After that there {'is' if len(times) == 1 else 'are'} only "
        f"{counted(len(times), 'event')}, up to {history.day(times.max())}. That time is left "
        "out, since failures may have gone unrecorded in it."
    )
    # The newest failures may be real, and then the ranking misses them.
    weight = max((times.max() - period.end) / (times.max() - period.start), 0.1)
    subject = f"to {from_hours(times.max()).date()}"
    return _up_to(history, period, subject, evidence, weight, _midnight(history, times.max() + 24))


def _newer_rows(history: TypeHistory, period: Period) -> Question | None:
    """An end that was fixed by an answer must not hide what is imported later."""
    for said in history.rulings.answers:
        if (said.check, said.answer) == ("period", "no") and "newest" in said.effect:
            newest = max(said.effect["newest"], period.end)
            if not (count := int((history.log.events.start > newest).sum())):
                return None
            return Question(
                "period",
                f"newer than {from_hours(newest).date()}",
                f"Is the log complete only up to {history.day(period.end)}?",
                f"Since you set that end, {counted(count, 'newer event')} came. They are not used.",
                1.0,
                (
                    Offer("yes", "Yes, keep that end"),
                    Offer("no", "No, use the newer records", {"period_end": None}),
                ),
                "yes",
            )
    return None


def _from(
    history: TypeHistory,
    period: Period,
    subject: str,
    evidence: str,
    weight: float,
    other: datetime,
) -> Question:
    start, moved = history.day(period.start), history.day(other.timestamp() / 3600)
    only = "only " if other > from_hours(period.start) else ""
    offers = (
        Offer("yes", f"Yes, from {start}"),
        Offer("no", f"No, {only}from {moved}", {"period_start": other}),
    )
    url = _records(history, to=max(other, from_hours(period.start)))
    question = f"Is the log complete from {start}?"
    return Question("period", subject, question, evidence, weight, offers, "yes", url=url)


def _up_to(
    history: TypeHistory,
    period: Period,
    subject: str,
    evidence: str,
    weight: float,
    other: datetime,
) -> Question:
    end, moved = history.day(period.end), history.day(other.timestamp() / 3600 - 1)
    only = "only " if other < from_hours(period.end) else ""
    offers = (
        Offer("yes", f"Yes, up to {end}"),
        Offer("no", f"No, {only}up to {moved}", {"period_end": other}),
    )
    return Question(
        *("period", subject, f"Is the log complete up to {end}?", evidence, weight, offers, "yes"),
        effect={"newest": float(history.log.events.start.max())},
        url=_records(history, **{"from": min(other, from_hours(period.end))}),
    )


def _midnight(history: TypeHistory, moment: float) -> datetime:
    return from_hours(local_days(np.array([moment]), history.zone)[0][0])


def _records(history: TypeHistory, **dates: datetime) -> str:
    return link("/records/events", dates, equipment_type=history.type_name)
