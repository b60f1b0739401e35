"""Read one field of a batch, by its type, rejecting the rows whose cells do not fit."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import filterfalse
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from app.core.cell_text import is_missing
from app.core.fields import NAME_LENGTH, NOTE_LENGTH
from app.core.instants import now, to_microseconds
from app.intake.imports.cells.dates import DAY, Flags, Moments, parse_moments
from app.intake.imports.cells.durations import parse_durations
from app.intake.imports.cells.numbers import Numbers, is_currency, parse_numbers
from app.intake.imports.cells.shapes import Integers, shapes_of
from app.intake.imports.cells.text import label, map_distinct, prose, tidy
from app.intake.imports.cells.units import usage_unit
from app.intake.imports.cells.words import SKIP, flag
from app.intake.imports.cells.zones import to_utc
from app.intake.imports.converting.rows import Rows
from app.intake.imports.fields import FIELDS
from app.intake.imports.guessing.headers import read_header
from app.intake.imports.refusal import quoted
from app.intake.imports.sources import Source

Floats = NDArray[np.float64]

_ENDLESS = ("inf", "+inf", "infinity", "∞", "*")
# Longer than any plain word for a blank, or with a digit, which none of them has.
_PLAIN = re.compile(r"(?=.{5}|.*\d)(?=.{0,100}$)\w(?:[\w./#-]| (?=\w))*", re.ASCII)
# #REF!, #DIV/0! and #NAME?, in any language, and a cell too narrow for its value.
SPREADSHEET_ERROR = re.compile(r"#[¡¿]?[^\W\d]{3,}(?:/0)?[!?]|#{3,}")
_YEAR = re.compile(r"\s*(?:18|19|20)\d\d(?:\.0)?\s*")
_MANGLED_CODE = re.compile(r"\d[.,]\d+E\+\d\d")


@dataclass
class Dates:
    utc: Integers
    present: Flags
    shift: Integers
    written: Moments


def _cells(source: Source, rows: Rows) -> Sequence[str]:
    cells, skipped = source.cells(rows.batch)
    rows.skipped.update(skipped)
    return cells


def read_texts(source: Source, rows: Rows) -> list[str | None]:
    is_note = FIELDS[source.field].type == "text"
    cells, longest = _cells(source, rows), NOTE_LENGTH if is_note else NAME_LENGTH
    prefix = source.prefix
    longest -= len(prefix)
    # NA is a missing component, but a site in North America and a current in nanoamperes.
    keeps_na = source.field in ("site", "parameter_unit", "parameter")
    texts: dict[str, str | None] = {}
    faults, long = {}, set()
    for cell in _untidy(cells):
        text = texts[cell] = prose(cell) if is_note else label(cell)
        if text is None:
            texts[cell] = tidy(cell) if keeps_na and tidy(cell).lower() == "na" else None
        elif len(text) > longest and source.field in rows.optional:
            texts[cell] = text[: longest - 1].rstrip() + "…"
            long.add(cell)
        elif len(text) > longest:
            faults[cell] = f"The cell is over {longest:,} characters long. Shorten it."
        elif not is_note and SPREADSHEET_ERROR.fullmatch(text):
            faults[cell] = f"{quoted(text)} is a spreadsheet's error. Put the value in its place."
        elif not is_note and "E+" in text and _MANGLED_CODE.fullmatch(text):
            faults[cell] = (
                f"{quoted(text)} is a long code that a spreadsheet has rounded. "
                "Export it again as text."
            )
    if faults:
        by_row = {row: faults[cell] for row, cell in enumerate(cells) if cell in faults}
        rows.fault_each(source.field, by_row, source.title)
        if source.field in rows.optional:
            texts |= dict.fromkeys(faults)
    if long:
        message = f"The text was cut to {longest:,} characters."
        rows.doubt([row for row, cell in enumerate(cells) if cell in long], source.title, message)
    found: list[str | None] = list(map(texts.get, cells, cells)) if texts else list(cells)
    return [text and prefix + text for text in found] if prefix else found


def _untidy(cells: Sequence[str]) -> set[str]:
    """The cells that cannot be stored as they stand. Most are plain codes and names."""
    distinct = set(cells)
    if all(map(_PLAIN.fullmatch, shapes_of(distinct))):
        return set()
    return set(filterfalse(_PLAIN.fullmatch, distinct))


def read_words(source: Source, rows: Rows) -> list[str | None]:
    cells = source.written(rows.batch)
    words = map_distinct(
        lambda cell: source.meanings.get(tidy(cell)) or source.replaced(cell), cells
    )
    if not {None, SKIP}.isdisjoint(words):
        choices = ", ".join(FIELDS[source.field].choices)
        for row, word in enumerate(words):
            if word == SKIP:
                rows.skipped.add(row)
            elif word is None:
                cell = "a blank" if is_missing(cells[row]) else quoted(tidy(cells[row]))
                message = f"The meaning of {cell} is not known. Map it to {choices} or skip."
                rows.reject([row], source.title, message)
    return words


def read_flags(source: Source, rows: Rows) -> list[bool | None]:
    cells = _cells(source, rows)
    flags = map_distinct(flag, cells)
    odd = [row for row, value in enumerate(flags) if value is None and not is_missing(cells[row])]
    rows.fault(source.field, odd, source.title, "This is neither yes nor no. Write true or false.")
    return flags


def read_json(source: Source, rows: Rows) -> list[Any]:
    values: list[Any] = []
    for row, cell in enumerate(_cells(source, rows)):
        try:
            values.append(None if is_missing(cell) else json.loads(cell))
        except (ValueError, RecursionError):
            values.append(None)
            rows.reject([row], source.title, "This is not JSON. Leave it as it was exported.")
    return values


def read_numbers(source: Source, rows: Rows) -> Floats:
    about, cells = FIELDS[source.field], _cells(source, rows)
    if about.type == "duration":
        numbers = parse_durations(cells, source.decimal, source.unit or "h")
    elif about.type == "money":
        numbers = parse_numbers(cells, source.decimal, is_currency)
    else:
        numbers = _quantities(source, cells)
    rows.fault_each(source.field, numbers.faults, source.title)
    values = numbers.values
    if about.low is not None:
        too_low = values <= about.low if about.above_low else values < about.low
        bound = "above" if about.above_low else "at least"
        message = f"{about.label} must be {bound} {about.low:g}. Correct it."
        rows.fault(source.field, too_low, source.title, message)
    if about.high is not None:
        message = f"{about.label} cannot be over {about.high:,.0f}. Correct it."
        rows.fault(source.field, values > about.high, source.title, message)
    values[rows.lost.get(source.field, [])] = np.nan
    return values


def _quantities(source: Source, cells: Sequence[str]) -> Numbers:
    """Numbers that may all carry one unit: 120 h, 3.1 V."""

    def is_the_unit(unit: str) -> bool:
        if source.field == "value":
            return unit == source.unit
        return usage_unit(unit) is not None and usage_unit(unit) == stated_usage_unit(source)

    numbers = parse_numbers(cells, source.decimal, is_the_unit)
    if source.field == "time_upper":
        faults = numbers.faults.items()
        numbers.faults = {
            row: why for row, why in faults if cells[row].strip().lower() not in _ENDLESS
        }
    if source.field in ("time", "age", "meter", "usage") and stated_usage_unit(source) in (
        None,
        "h",
    ):
        clocks = [row for row in numbers.faults if ":" in cells[row]]
        hours = parse_durations([cells[row] for row in clocks], source.decimal, "h")
        for index, row in enumerate(clocks):
            if index not in hours.faults:
                numbers.values[row] = hours.values[index]
                del numbers.faults[row]
    return numbers


def stated_usage_unit(source: Source) -> str | None:
    return read_header(source.title).usage_unit or usage_unit(source.unit or "")


def read_dates(source: Source, rows: Rows, zone: ZoneInfo, start: Dates | None = None) -> Dates:
    """`start` lends its day to cells that hold only a time of day."""
    cells = _cells(source, rows)
    if source.field in ("in_service_at", "retired_at"):
        cells = _with_whole_years(source, cells, rows)
    moments = parse_moments(cells, source.date_order)
    rows.fault_each(source.field, moments.faults, source.title)
    if (bare := moments.present & ~moments.has_date).any():
        if start is None:
            message = "This is a time of day with no date. Map the date too."
            rows.fault(source.field, bare, source.title, message)
        else:
            _borrow_day(moments, bare, start, rows, source.title)
    moments.present[rows.lost.get(source.field, [])] = False
    says_utc = not {"utc", "gmt"}.isdisjoint(read_header(source.title).words)
    instants = to_utc(moments, ZoneInfo("UTC") if says_utc else zone)
    dates = Dates(instants.utc, moments.present, instants.shift, moments)
    rows.doubt(dates.shift > 0, source.title, "The clocks went back, so this time came twice.")
    rows.doubt(
        dates.shift < 0,
        source.title,
        "The clocks skipped this time, so it was moved on with them. Check the time zone.",
    )
    if source.field in ("started_at", "restored_at", "measured_at"):
        is_future = dates.present & (dates.utc > to_microseconds(now()) + DAY)
        rows.doubt(is_future, source.title, "This date is in the future.")
        rows.doubt(dates.present & (dates.utc < 0), source.title, "This date is before 1970.")
    return dates


def _with_whole_years(source: Source, cells: Sequence[str], rows: Rows) -> Sequence[str]:
    """A register often knows only the year. The asset is then in service for all of it."""
    years = [row for row, cell in enumerate(cells) if _YEAR.fullmatch(cell)]
    day, name = ("01-01", "first") if source.field == "in_service_at" else ("12-31", "last")
    rows.doubt(years, source.title, f"Only the year is given, so its {name} day was taken.")
    dated = list(cells)
    for row in years:
        dated[row] = f"{cells[row].strip()[:4]}-{day}"
    return dated


def _borrow_day(end: Moments, bare: Flags, start: Dates, rows: Rows, title: str) -> None:
    begun = start.written.micros
    message = "The start has a UTC offset and the end is only a time of day. Give the end in full."
    rows.fault("restored_at", bare & start.written.is_utc, title, message)
    if not start.written.has_clock.any():
        message = "The end is a time of day, but the start has none. Map the start's time too."
        rows.fault("restored_at", bare & start.present, title, message)
    # The first such time after the start, whether it is written 00:26 or 24:26.
    same_day = begun // DAY * DAY + end.micros % DAY
    is_whole_day = (end.micros == DAY) & (begun % DAY == 0)  # 00:00 to 24:00.
    end.micros = np.where(bare, same_day + DAY * ((same_day < begun) | is_whole_day), end.micros)
