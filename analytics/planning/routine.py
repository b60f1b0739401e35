"""The preventive replacement that a plant does now, read from the ages at which it was done."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from analytics.life import Lifetimes
from analytics.life.product_limit import RiskTable
from analytics.results import Bools, Floats

FEWEST = 2
_COMMON_SHARE = 0.25
_RECENT = 20
_SPREAD = np.linspace(0.025, 0.975, 20)
_REGULAR = 0.25


@dataclass(frozen=True, slots=True)
class Routine:
    interval: float
    """The usual age at replacement, or the usual time between replacements by the calendar."""
    ages: Floats
    """Equally likely ages at which a part that lasts is replaced; infinite for never."""
    count: int
    regular: bool
    """Whether the plant keeps to `interval`. If not, it replaces at all sorts of ages."""
    by_calendar: bool = False
    assumed: bool = False
    """Read from suspensions alone, which may as well be the end of a test."""

    @property
    def age(self) -> float | None:
        """What a plan that keeps the routine goes by."""
        return self.interval if self.regular else None

    def rescaled(self, ratio: float) -> Self:
        return replace(self, interval=self.interval / ratio, ages=self.ages / ratio)


@dataclass(frozen=True, slots=True)
class Endings:
    """How each life of a log ended: by failure, by replacement, or not yet."""

    time: Floats
    entry: Floats
    failed: Bools
    replaced: Bools
    ended_at: Floats
    since_last: Floats
    """The usage since the replacement before, whatever failed in between."""
    known: Bools
    """False where `time` is only the least that the age can be."""

    def take(self, rows: Bools) -> "Endings":
        places = np.flatnonzero(rows)
        return Endings(*(getattr(self, name)[places] for name in self.__slots__))


def find_routine(endings: Endings) -> Routine | None:
    """None where parts are seldom replaced before they fail, or no longer are."""
    if endings.replaced.sum() < FEWEST:
        return None
    recent = _recent(endings)
    common = recent.replaced.sum() >= _COMMON_SHARE * (recent.replaced | recent.failed).sum()
    aged = recent.take(recent.known)
    if aged.replaced.sum() < FEWEST:
        # The log is too short to hold a whole interval, so go by how often they come.
        usage = float((endings.time - endings.entry).sum()) / int(endings.replaced.sum())
        return (
            Routine(usage, np.array([usage]), int(endings.replaced.sum()), True) if common else None
        )
    done = aged.time[aged.replaced]
    ages = _ages_if_it_lasts(aged)
    interval = float(np.median(ages))
    if not np.isfinite(interval):
        interval = float(np.median(done))
    elif _near(done, interval).sum() >= 3:
        common = True
    gaps = aged.since_last[aged.replaced]
    by_calendar = bool(_scatter(gaps) < 0.8 * _scatter(done) and _scatter(gaps) < _REGULAR)
    if by_calendar:
        interval = float(np.median(gaps))
    if not (common or (by_calendar and done.size >= 5)) or _has_lapsed(endings, interval):
        return None
    regular = by_calendar or (np.abs(ages / interval - 1) <= 0.3).mean() >= 0.45
    return Routine(interval, ages, int(endings.replaced.sum()), bool(regular), by_calendar)


def routine_of_table(lives: Lifetimes) -> Routine | None:
    """From a life table: most suspensions at one age, which hardly any unit outlives."""
    time, count = lives.time[~lives.failed], lives.count[~lives.failed]
    if not time.size:
        return None
    age = float(np.quantile(time, 0.75, weights=count, method="inverted_cdf"))
    cluster = float(count @ (np.abs(time / age - 1) <= 0.15))
    older = float(lives.count @ (lives.time_upper > 1.2 * age))
    if cluster < max(5, 0.4 * lives.suspensions) or older > 0.05 * lives.units:
        return None
    return Routine(age, np.array([age]), int(cluster), True, assumed=True)


def _recent(endings: Endings) -> Endings:
    """From the later half of the replacements on, since intervals get changed."""
    dates = np.sort(endings.ended_at[endings.replaced])
    since = dates[-max(_RECENT, dates.size // 2) :][0] if dates.size > _RECENT else -np.inf
    return endings.take((endings.ended_at >= since) | ~(endings.failed | endings.replaced))


def _ages_if_it_lasts(endings: Endings) -> Floats:
    """Kaplan-Meier's curve with replacement as the event, at even shares."""
    rows = slice(None, None, max(1, endings.time.size // 20_000))
    risk = RiskTable.of(
        Lifetimes.of(endings.time[rows], endings.replaced[rows], None, endings.entry[rows])
    )
    return np.append(risk.time, np.inf)[np.searchsorted(1 - risk.survival(risk.time), _SPREAD)]


def _near(ages: Floats, interval: float) -> Bools:
    return np.abs(ages / interval - 1) <= _REGULAR


def _scatter(values: Floats) -> float:
    return float(np.abs(values / np.median(values) - 1).mean())


def _has_lapsed(endings: Endings, interval: float) -> bool:
    """Whether the replacements stopped long ago: a routine would have brought many more since."""
    later = endings.ended_at > endings.ended_at[endings.replaced].max()
    overdue = later & (endings.time > 1.5 * interval)
    before = ~later & (endings.time > 1.5 * interval)
    missed = (before.sum() + 1) / (before.sum() + endings.replaced.sum() + 1)
    return bool(overdue.sum() >= 3 and overdue.sum() > max(0.25, 2 * missed) * later.sum())
