"""Is this tag a real asset? Were these assets retired, or not yet in service?"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from analytics.grouped import count_by, sum_by
from analytics.results import Bools, Floats, Ints
from analytics.service.history import Kind, Period
from analytics.service.history.evidence import fell_silent
from analytics.service.history.log import extreme_per_asset
from app.core.placeholders import is_placeholder
from app.core.wording import counted, listed, number, percent
from app.records.checks.question import Member, Offer, Question
from app.records.dates import local_days
from app.records.history import TypeHistory

# A tag with this many times the failures of the next is no machine like the others.
_TIMES_THE_NEXT = 5
# Where most assets have this many events, a tag with one or two may be a slip of the keys.
_BUSY = 20


def asset_questions(history: TypeHistory) -> Iterator[Question]:
    if not len(history.core.events):
        return
    real = np.ones(len(history.log.tags), dtype=bool)
    for question in _unreal(history):
        real[question.assets] = False
        yield question
    if history.period is not None:
        yield from _absent(history, history.period, real)


def _unreal(history: TypeHistory) -> Iterator[Question]:
    core, log = history.core, history.log
    size, owner = len(log.tags), core.events.asset[core.in_window]
    events = count_by(owner, size)
    failures = sum_by(owner, core.events.kind[core.in_window] == Kind.FAILURE, size)
    # A register vouches for the assets that it dates.
    open_ = np.isnan(log.assets.in_service) & (events > 0) & ~history.rulings.assets(log, "asset")
    if size < 2 or not open_.any():
        return
    ordered, total = np.sort(failures), max(failures.sum(), 1)
    usual = float(np.median(failures))
    outsize = (failures >= max(10, _TIMES_THE_NEXT * ordered[-2])) & (size >= 4)
    # A 0 among numbered units may be the first of them, unless it also fails most.
    named = np.array([is_placeholder(tag) for tag in log.tags])
    named &= np.array([not tag.isdigit() for tag in log.tags]) | (failures > ordered[-2])
    for asset in np.flatnonzero(open_ & (outsize | named)).tolist():
        evidence = (
            f"It has {counted(failures[asset], 'failure')}, {percent(failures[asset] / total, 2)} "
            f"of the type's, where a typical asset has {number(usual)}. A tag that collects "
            "unassigned work heads the ranking and lowers the MTBF."
        )
        # It would head the ranking even where it moves no total.
        weight = max(failures[asset] / total, 0.1)
        yield _tags(history, log.tags[asset], np.array([asset]), evidence, weight, events)
    rare = np.flatnonzero(open_ & ~named & (events <= 2) & (np.median(events) >= _BUSY))
    if len(rare) and (uptime := core.uptime).sum():
        evidence = (
            f"A typical asset has {counted(np.median(events), 'event')}. A mistyped tag has one "
            "or two, and counts as a machine that ran for the whole period."
        )
        yield _tags(history, "rare tags", rare, evidence, uptime[rare].sum() / uptime.sum(), events)


def _tags(
    history: TypeHistory, subject: str, assets: Ints, evidence: str, weight: float, events: Ints
) -> Question:
    one, names = len(assets) == 1, listed([f"“{history.log.tags[each]}”" for each in assets])
    question = Question(
        "asset",
        subject,
        f"Is {names} a real asset?" if one else f"Do the assets {names} really exist?",
        evidence,
        weight,
        (Offer("yes", "Yes, real"), Offer("no", f"No, leave {'it' if one else 'them'} out")),
        "yes",
    )
    return _about(history, question, assets, lambda asset: counted(events[asset], "event"))


def _absent(history: TypeHistory, period: Period, real: Bools) -> Iterator[Question]:
    core, log = history.core, history.log
    windows, size = core.windows, len(log.tags)
    events = log.events.take(~history.strays)
    count = count_by(events.asset, size)
    first = extreme_per_asset(np.fmin, events.asset, events.start, size)
    last = extreme_per_asset(np.fmax, events.asset, np.fmax(events.start, events.end), size)
    # A date-only record needs the whole of its day, whatever time it was given.
    if (dated := sum_by(events.asset, events.resolution, size) > 0).any():
        first[dated] = local_days(first[dated], history.zone)[0]
        last[dated] = sum(local_days(last[dated], history.zone))
    total = (windows.end - windows.start)[~core.assets.by_age].sum()

    def ask(question: Question, rows: Bools, silence: Floats) -> Iterator[Question]:
        assets = np.flatnonzero(rows & windows.watched & real)
        if not len(assets):
            return
        assets = assets[np.argsort(-silence[assets], kind="stable")]
        idle, leaving = silence[assets].sum(), question.check == "retired"
        weight = idle / (total + idle * (question.assumed == "yes"))
        # An asset's own MTBF hangs on it, and so does its place in the plan.
        weight = max(weight, len(assets) / windows.watched.sum() * leaving)
        dates = ("retired_at", last[assets]) if leaving else ("in_service_at", first[assets])
        yes, no = question.offers
        offers = (replace(yes, asset_field=(dates[0], dates[1].tolist())), no)
        yield _about(
            history,
            replace(question, weight=weight, offers=offers, assets=assets),
            assets,
            lambda asset: (
                f"{counted(count[asset], 'event')} from {history.day(first[asset])} to "
                f"{history.day(last[asset] - 1e-3 * dated[asset])}; none for "
                f"{counted(silence[asset] / 24, 'day')} {'since' if leaving else 'before'}"
            ),
        )

    retired = Question(
        "retired",
        "long silent",
        "Were these assets retired?",
        "Their records stop long before the log does. The time since is not counted, and their "
        "failures are not forecast.",
        0,
        (Offer("yes", "Yes, retired at the last record"), Offer("no", "No, still in service")),
        "yes",
    )
    yield from ask(retired, windows.cut_at_end, period.end - last)
    quiet = replace(
        retired,
        subject="gone quiet",
        question="Were these quiet assets retired?",
        evidence="They have been silent for much longer than their own records make likely. They "
        "still count as running without a failure, which raises the MTBF.",
        assumed="no",
    )
    yield from ask(quiet, fell_silent(core) & ~windows.cut_at_end, period.end - last)
    late = Question(
        "in_service",
        "late start",
        "Did these assets enter service later?",
        "Their records begin long after the log does. The time before is not counted.",
        0,
        (Offer("yes", "Yes, at the first record"), Offer("no", "No, in service all along")),
        "yes",
    )
    yield from ask(late, windows.cut_at_start, first - period.start)


def _about(
    history: TypeHistory, question: Question, assets: Ints, evidence: Callable[[int], str]
) -> Question:
    log = history.log

    def describe(place: int) -> Member:
        asset = int(assets[place])
        tag, url = log.tags[asset], f"/assets/{log.asset_ids[asset]}"
        return Member(key=tag, name=tag, evidence=evidence(asset), url=url)

    keys = [log.tags[asset] for asset in assets.tolist()]
    return replace(question, assets=assets, keys=keys, describe=describe)
