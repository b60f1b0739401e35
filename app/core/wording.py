"""Numbers as people read them, for verdicts and pages."""

import math
from collections.abc import Callable, Sequence
from datetime import UTC, date, datetime, tzinfo
from typing import Protocol

ABSENT = "–"


class Bounded(Protocol):
    @property
    def lower(self) -> float | None: ...
    @property
    def upper(self) -> float | None: ...


def number(value: float | None, digits: int = 3) -> str:
    """Three significant digits: 10,900 or 0.0271."""
    if value is None or not math.isfinite(value):
        return ABSENT
    if value == 0:
        return "0"
    rounded = float(f"{value:.{digits}g}")
    if not 1e-5 <= abs(rounded) < 1e12:
        return f"{value:.{digits}g}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(rounded))))
    text = f"{rounded:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def quantity(value: float | None, unit: str | None) -> str:
    text = number(value)
    return f"{text} {unit}" if unit and text != ABSENT else text


def duration(hours: float | None) -> str:
    return quantity(hours * 60, "min") if hours and hours < 1 else quantity(hours, "h")


def money(amount: float | None, currency: str) -> str:
    """For a sentence, where a bare number would not say what it is."""
    return quantity(amount, currency or "in cost")


def percent(share: float | None, digits: int = 3) -> str:
    """A share near 1 gets the digits that it needs, so that 0.99987 never reads as 100%."""
    if share is None or not math.isfinite(share):
        return ABSENT
    if 0.99 < share < 1:
        needed = 1 - math.floor(math.log10(1 - share))
        return f"{number(100 * share, max(digits, needed))}%" if needed <= 7 else "over 99.99999%"
    return "under 0.001%" if 0 < share < 1e-5 else f"{number(100 * share, digits)}%"


def bounds(estimate: Bounded, show: Callable[[float | None], str] = number) -> str:
    if estimate.lower is None:
        return "no bounds" if estimate.upper is None else f"at most {show(estimate.upper)}"
    if estimate.upper is None:
        return f"at least {show(estimate.lower)}"
    lower, upper = show(estimate.lower), show(estimate.upper)
    if upper.startswith("over "):
        return lower if lower == upper else f"at least {lower}"
    return f"{lower} to {upper}"


def p_value(probability: float) -> str:
    return "p < 0.001" if probability < 0.001 else f"p = {number(probability, 2)}"


def counted(count: float, noun: str, plural: str | None = None) -> str:
    return f"{count:,.0f} {noun if count == 1 else plural or noun + 's'}"


def span(hours: float) -> str:
    """A length of calendar time, in the unit that people would use: 30 days, or 18 months."""
    for unit, length, fewest in (("year", 8766, 1.95), ("month", 730.5, 2.95), ("day", 24, 1.95)):
        if hours >= fewest * length:
            return f"{number(round(hours / length), 2)} {unit}s"
    return counted(max(round(hours), 1), "hour")


def in_years(hours: float | None) -> str:
    """To follow a number of hours too large to picture: ", or 11 years of running"."""
    years = (hours or 0.0) / 8766
    return f", or {number(years, 2)} years of running" if 5 <= years < math.inf else ""


def listed(names: Sequence[str], most: int = 3) -> str:
    """Names in a sentence: "A and B", or "A, B, C and 12 more"."""
    shown = [*names[:most], f"{len(names) - most:,} more"] if len(names) > most else list(names)
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def day(moment: date | None, zone: tzinfo = UTC) -> str:
    if moment is None:
        return ABSENT
    local = moment.astimezone(zone) if isinstance(moment, datetime) else moment
    return f"{local.day} {local:%b %Y}"


def minute(moment: datetime | None, zone: tzinfo = UTC) -> str:
    return ABSENT if moment is None else f"{day(moment, zone)} {moment.astimezone(zone):%H:%M}"
