"""A file as a header and batches of columns, whatever its format."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import islice
from pathlib import Path

from app.core.errors import TooLarge
from app.intake.imports import limits
from app.intake.imports.guessing.contents import look_of
from app.intake.imports.guessing.headers import is_known_name
from app.intake.imports.options import ImportOptions
from app.intake.imports.reading.delimited import Block, DelimitedFile, EvenRows, open_delimited
from app.intake.imports.reading.encoding import Encoding, detect_encoding
from app.intake.imports.reading.header import ROWS_SEARCHED, Heading, find_heading, is_blank
from app.intake.imports.reading.workbook import Sheet, is_workbook, read_sheets
from app.intake.imports.refusal import Refusal, listed, quoted

# The column that a download of rejected rows adds, and that is dropped when they come back.
REASON_COLUMN = "import_problem"

_TOTAL = (
    r"(?:(?:grand|sub|overall)[ -]?)?(?:totals?|sum|average|result)|total g[eé]n[eé]ral|total geral"
    r"|sous-total|totales|suma|soma|somme|(?:gesamt|zwischen)?(?:summe|ergebnis)|gesamt|insgesamt"
    r"|разом|всього|усього|підсумок|итого?|всего|общий итог"
)
_BARE_TOTAL = re.compile(rf"[*\s]*(?:{_TOTAL})\s*:?\s*|\s*\*+\s*", re.IGNORECASE)
_NAMED_TOTAL = re.compile(rf"[*\s]*(?:(?:{_TOTAL})[\s:].*|.*\s(?:{_TOTAL})\s*:?\s*)", re.IGNORECASE)
_FOOTER = re.compile(
    r"\s*(?:#\s|//|\(?\d+ (?:rows?|records?|row\(s\))|(?:page|seite|página|сторінка|страница) \d"
    r"|(?:printed|generated|exported|created|source|notes?|end of report)\b).*",
    re.IGNORECASE | re.DOTALL,
)
_REMEMBERED_STARTS = 100_000


@dataclass
class Batch:
    columns: list[Sequence[str]]
    lines: Sequence[int]
    share: float
    skipped: list[int] = field(default_factory=list)  # The lines of totals and the like.
    long_rows: dict[int, list[str]] = field(default_factory=dict)
    short_rows: list[int] = field(default_factory=list)

    def cells(self, row: int) -> list[str]:
        return self.long_rows.get(row) or [column[row] for column in self.columns]


@dataclass
class Table:
    source: DelimitedFile | Sheet
    heading: Heading
    above: list[list[str]]
    header_line: int
    sheets: list[str]
    has_reasons: bool
    _usual_starts: set[str] = field(default_factory=set)

    @property
    def titles(self) -> list[str]:
        return self.heading.titles

    @property
    def separator(self) -> str | None:
        return self.source.separator if isinstance(self.source, DelimitedFile) else None

    def batches(self) -> Iterator[Batch]:
        skip, rows = self.heading.first_data_row, 0
        for block in self.source.blocks():
            cells = [row[1:] for row in block.rows] if self.has_reasons else block.rows
            cells = list(cells)[skip:] if skip else cells
            batch = self._batch(Block(cells, block.lines[skip:], block.share))
            skip = max(skip - len(block.rows), 0)
            if (rows := rows + len(batch.lines)) > limits.MAX_ROWS:
                raise TooLarge(f"The file has over {limits.MAX_ROWS:,} rows. Split it in parts.")
            yield batch

    def check_length(self) -> None:
        """Refuse too many rows now. Counting line ends first spares most files the parsing."""
        with self.source.path.open("rb") as file:
            chunks = iter(partial(file.read, limits.MEGABYTE), b"")
            lines = sum(max(chunk.count(b"\n"), chunk.count(b"\r")) for chunk in chunks)
        if lines > limits.MAX_ROWS:
            for _ in self.batches():
                pass

    @cached_property
    def sample(self) -> Batch:
        """The first rows."""
        for batch in self.batches():
            if batch.lines:
                return batch
        raise Refusal("The file has a header but no rows below it. Export the records again.")

    @cached_property
    def _repeats(self) -> set[tuple[str, ...]]:
        """Title and header rows, which a printed report repeats on each page."""
        return {_essence(row) for row in self.above + self.heading.rows}

    @cached_property
    def _repeat_starts(self) -> set[str]:
        return {essence[0] for essence in self._repeats if essence}

    def _batch(self, block: Block) -> Batch:
        rows, lines, width = block.rows, block.lines, len(self.titles)
        batch = Batch([], lines, block.share)
        batch.columns = _columns_if_even(rows, width)
        firsts = batch.columns[0] if batch.columns else [row[0] if row else "" for row in rows]
        odd = self._odd_starts(set(firsts))
        if odd or not batch.columns:
            rows, batch.lines = [], []
            for row, line, first in zip(block.rows, lines, firsts, strict=True):
                is_odd = first in odd
                if (is_odd or len(row) != width) and is_blank(row):
                    continue
                if (is_odd or len(row) != width) and self._is_no_record(row):
                    batch.skipped.append(line)
                    continue
                if len(row) < width:
                    batch.short_rows.append(len(rows))
                elif len(row) > width and "".join(row[width:]).strip():
                    batch.long_rows[len(rows)] = row
                rows.append(row if len(row) == width else (row + [""] * width)[:width])
                batch.lines.append(line)
            batch.columns = list(zip(*rows, strict=True)) or [()] * width
        return batch

    def _odd_starts(self, first_cells: set[str]) -> set[str]:
        """Those that may begin a total, a footer or a header. Most are tags, met before."""
        new = first_cells - self._usual_starts
        odd = set(filter(self._may_be_no_record, new))
        if len(self._usual_starts) < _REMEMBERED_STARTS:
            self._usual_starts |= new - odd
        return odd

    def _may_be_no_record(self, first_cell: str) -> bool:
        text = first_cell.strip('\ufeff \t\u00a0"')
        if text[:1].isdigit() and text[-1].isdigit() and text not in self._repeat_starts:
            return False
        return text.casefold() in self._repeat_starts or _may_be_summary(text[:200])

    def _is_no_record(self, row: list[str]) -> bool:
        filled = [cell for cell in row if cell.strip()]
        first = filled[0][:200]
        if _essence(row) in self._repeats or (len(filled) == 1 and _FOOTER.fullmatch(first)):
            return True
        has_gaps = len(filled) < len(self.titles)
        is_total = _BARE_TOTAL.fullmatch(first) or (has_gaps and _NAMED_TOTAL.fullmatch(first))
        return bool(is_total) and not any(look_of(cell) == "date" for cell in filled)


def _columns_if_even(rows: list[list[str]] | EvenRows, width: int) -> list[Sequence[str]]:
    if isinstance(rows, EvenRows):
        return rows.columns() if rows.width == width else []
    return list(zip(*rows, strict=True)) if set(map(len, rows)) == {width} else []


def _may_be_summary(text: str) -> bool:
    patterns = (_BARE_TOTAL, _NAMED_TOTAL, _FOOTER)
    return not text.strip("-=_+|:*`") or any(pattern.fullmatch(text) for pattern in patterns)


def _essence(row: list[str]) -> tuple[str, ...]:
    return tuple(text.casefold() for cell in row if (text := cell.strip('\ufeff \t\u00a0"')))


def open_table(path: Path, options: ImportOptions) -> Table:
    if not is_workbook(path):
        encoding = Encoding(options.encoding) if options.encoding else detect_encoding(path)
        return _table(open_delimited(path, encoding, options.separator), options, [])
    sheets = read_sheets(path)
    return _table(_choose_sheet(sheets, options.sheet), options, [sheet.name for sheet in sheets])


def _choose_sheet(sheets: list[Sheet], wanted: str | int | None) -> Sheet:
    if not sheets:
        raise Refusal("The workbook has no worksheet. Send one with a table in it.")
    if wanted is None:
        return max(sheets, key=_promise)
    if isinstance(wanted, int) and 0 <= wanted < len(sheets):
        return sheets[wanted]
    for sheet in sheets:
        if sheet.name.strip().casefold() == str(wanted).strip().casefold():
            return sheet
    names = listed([sheet.name for sheet in sheets], 20)
    raise Refusal(f"There is no sheet {quoted(str(wanted))}. Choose from {names}.", option="sheet")


def _promise(sheet: Sheet) -> tuple[bool, int, bool]:
    """Prefers a visible sheet with a table of known names to a cover page."""
    if not sheet.fits:
        return not sheet.hidden, 2, True
    rows = [row for row in islice(next(sheet.blocks()).rows, ROWS_SEARCHED) if not is_blank(row)]
    known = max((sum(map(is_known_name, row)) for row in rows[:-1]), default=0)
    has_values = sum(any(look_of(cell) not in ("text", "blank") for cell in row) for row in rows)
    return not sheet.hidden and bool(rows), min(known, 2), has_values > len(rows) / 3


def _table(source: DelimitedFile | Sheet, options: ImportOptions, sheets: list[str]) -> Table:
    head = next(source.blocks())
    start = next((index for index, row in enumerate(head.rows) if not is_blank(row)), None)
    if start is None:
        raise Refusal("There is no table here: all its cells are empty.", option="sheet")
    rows, lines = list(head.rows)[start:], head.lines[start:]
    if has_reasons := rows[0][0] == REASON_COLUMN and not is_blank(rows[0][1:]):
        rows = [row[1:] for row in rows]
    if max(map(len, rows[:ROWS_SEARCHED])) > limits.MAX_COLUMNS:
        raise TooLarge(
            f"The file has over {limits.MAX_COLUMNS:,} columns. Delete those not needed."
        )
    chosen = 0 if has_reasons else None if options.header_line is None else -1
    if options.header_line and not has_reasons:
        if options.header_line not in lines or is_blank(rows[lines.index(options.header_line)]):
            raise Refusal(f"Line {options.header_line} holds no header.", option="header_line")
        chosen = lines.index(options.header_line)
    found = find_heading(rows, chosen)
    top = found.first_data_row - len(found.rows)
    heading = Heading(found.titles, found.rows, found.first_data_row + start)
    return Table(source, heading, rows[:top], lines[top] if found.rows else 0, sheets, has_reasons)
