"""Delimited text to rows, without letting a stray quote swallow the rows after it."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice, repeat
from pathlib import Path
from typing import TextIO

from app.intake.imports.guessing.headers import is_known_name
from app.intake.imports.limits import MAX_LINE_CHARACTERS, MEGABYTE
from app.intake.imports.reading.encoding import Encoding
from app.intake.imports.refusal import Refusal

SEPARATORS = ("\t", ";", ",", "|")
_BLOCK_CHARACTERS = MEGABYTE
_MOST_LINES_IN_A_CELL = 200
_DECLARATION = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_NOT_LINE_ENDS = (*"\v\f\x1c\x1d\x1e\x85\u2028\u2029", "\r\r")  # Though splitlines says so.
_LINE = re.compile(r"[^\r\n]*(?:\r*\n|\r)|[^\r\n]+")

_strict_reader = partial(csv.reader, strict=True, skipinitialspace=True)

csv.field_size_limit(MAX_LINE_CHARACTERS)


@dataclass(frozen=True)
class EvenRows:
    """Rows of one width, held as one list of cells: the columns are then mere slices of it."""

    cells: list[str]
    width: int

    def __len__(self) -> int:
        return len(self.cells) // self.width

    def __iter__(self) -> Iterator[list[str]]:
        return (self.cells[at : at + self.width] for at in range(0, len(self.cells), self.width))

    def columns(self) -> list[Sequence[str]]:
        return [self.cells[place :: self.width] for place in range(self.width)]


@dataclass
class Block:
    rows: list[list[str]] | EvenRows
    lines: Sequence[int]  # Where each row begins, from 1.
    share: float  # How much of the file has been read.


@dataclass(frozen=True)
class DelimitedFile:
    path: Path
    encoding: Encoding
    separator: str
    width: int

    def blocks(self) -> Iterator[Block]:
        size = max(self.path.stat().st_size, 1)
        with _open(self.path, self.encoding) as file:
            first_line = 1
            lines = _read_lines(file)
            while lines:
                ahead = _read_lines(file)
                rows, offsets, used = _split_block(lines, ahead, self.separator, self.width)
                numbers = list(map(first_line.__add__, offsets))
                yield Block(rows, numbers, file.buffer.tell() / size)
                first_line += used
                lines = ahead[used - len(lines) :] or _read_lines(file)


def open_delimited(path: Path, encoding: Encoding, separator: str | None) -> DelimitedFile:
    with _open(path, encoding) as file:
        head = [line for line in _read_lines(file)[:300] if line.strip()]
    if not head:
        raise Refusal("The file is empty. Export the records again.")
    if re.match(r"\s*(<[?!a-zA-Z]|\[\s*[{\[]|\{\s*\"|%PDF|\{\\rtf)", "".join(head[:3])):
        raise Refusal(
            "This is a web page, XML, JSON or a document, whatever its name says. "
            "Open it in a spreadsheet and save it as xlsx or CSV."
        )
    if separator is None and (declared := _DECLARATION.fullmatch(head[0])):
        separator = declared[1] if declared[1] in SEPARATORS else None
    fits = {mark: _fit(head, mark) for mark in ([separator] if separator else [*SEPARATORS, " "])}
    best = max(fits, key=lambda mark: fits[mark][0])
    if fits[best][0] == 0 and separator is None:
        return DelimitedFile(path, encoding, "\t", 1)
    return DelimitedFile(path, encoding, best, fits[best][1])


def _fit(head: list[str], separator: str) -> tuple[float, int]:
    """How well a separator makes a table of the first lines, and that table's width."""
    try:
        rows = list(csv.reader(head, delimiter=separator, skipinitialspace=True))
    except csv.Error:
        rows = []
    if len(rows) < len(head) / 2:
        rows += [split_leniently(line, separator) for line in head]
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0, 1
    width, count = widths.most_common(1)[0]
    names = max(sum(map(is_known_name, row[:100])) if len(row) > 1 else 0 for row in rows[:30])
    # One column of decimal commas, or of dates with times, is no table of two columns.
    is_one_column = separator in ", " and len(rows[0]) == 1 and names < 2 and width == 2
    if separator == "," and _are_decimals(head):
        return 0, 1
    if is_one_column or (separator == " " and (names < 2 or count < 0.9 * len(rows))):
        return 0, 1
    if count < len(rows) / 2 and names < 2:
        return 0, 1
    return (count / len(rows) + min(names, 3)) * (0.1 if separator == " " else 1), width


def _are_decimals(lines: list[str]) -> bool:
    """17,88 and 28,92 with no header are one column; 120,1 and 300,0 are times with a status."""
    numbers = [re.fullmatch(r"\s*\d+(,\d+)?\s*", line) for line in lines]
    return all(numbers) and any(number and number[1] not in (",0", ",1") for number in numbers)


def _open(path: Path, encoding: Encoding) -> TextIO:
    return path.open(encoding=encoding.name, errors=encoding.errors, newline="")


def _read_lines(file: TextIO) -> list[str]:
    try:
        text = file.read(_BLOCK_CHARACTERS)
        rest = file.readline(MAX_LINE_CHARACTERS)
    except UnicodeError as error:
        raise Refusal(
            f"The file is not valid {file.encoding} text. Set `encoding`, or save it as UTF-8.",
            option="encoding",
        ) from error
    text = (text + rest).replace("\0", "").replace("\x1a", "")
    is_plain = not any(odd in text for odd in _NOT_LINE_ENDS)
    lines = text.splitlines(keepends=True) if is_plain else _LINE.findall(text)
    if lines and max(map(len, lines)) >= MAX_LINE_CHARACTERS:
        raise Refusal(f"A line is over {MAX_LINE_CHARACTERS:,} characters long. Is this a table?")
    return lines


def _split_block(
    lines: list[str], ahead: list[str], separator: str, width: int
) -> tuple[list[list[str]] | EvenRows, Sequence[int], int]:
    """The rows that begin in `lines`, their offsets, and how many lines they took."""
    if even := _split_plainly(lines, separator, width):
        return even, range(len(lines)), len(lines)
    try:
        rows = list(_strict_reader(lines, delimiter=separator))
        if len(rows) == len(lines):
            return rows, range(len(lines)), len(lines)
    except csv.Error:
        pass
    rows, offsets, offset = [], [], 0
    available = lines + ahead[:_MOST_LINES_IN_A_CELL]
    while offset < len(lines):
        reach = _MOST_LINES_IN_A_CELL if '"' in lines[offset] else 1
        row, used = _split_row(available[offset : offset + reach], separator, width)
        rows.append(row)
        offsets.append(offset)
        offset += used
    return rows, offsets, offset


def _split_plainly(lines: list[str], separator: str, width: int) -> EvenRows | None:
    """Three times as fast as `csv`, where no quote, padding or odd row needs its care."""
    text = "".join(lines)
    if width < 2 or '"' in text or set(map(str.count, lines, repeat(separator))) != {width - 1}:
        return None
    text = text.replace("\r\n", separator).replace("\n", separator)
    if "\r" in text or text[0] == " " or f"{separator} " in text or separator == " ":
        return None
    cells = text.split(separator)
    del cells[width * len(lines) :]
    return EvenRows(cells, width)


def _split_row(lines: list[str], separator: str, width: int) -> tuple[list[str], int]:
    reader = _strict_reader(lines, delimiter=separator)
    try:
        row = next(reader)
    except csv.Error:
        return split_leniently(lines[0], separator), 1
    if reader.line_num > 1 and _are_rows(lines[: reader.line_num], separator, width):
        return split_leniently(lines[0], separator), 1
    return row, reader.line_num


def _are_rows(lines: list[str], separator: str, width: int) -> bool:
    """Whether lines between two quotes are rows of their own, as between "12 and pipe 3"."""
    first, *others = (split_leniently(line, separator) for line in islice(lines, 4))
    return len(first) == width and any(
        len(other) == width and any(map(_are_like_values, first, other)) for other in others
    )


def _are_like_values(one: str, other: str) -> bool:
    return one[:1].isdigit() and re.sub(r"\d+", "9", one) == re.sub(r"\d+", "9", other)


def split_leniently(line: str, separator: str) -> list[str]:
    """Split one line, keeping as text any quote that does not enclose a cell."""
    mark = re.escape(separator)
    enclosed = rf' *"((?:[^"]|"")*+|(?:[^"]|"(?! *{mark}))*?)" *'
    cells = re.finditer(rf"(?:{enclosed}|([^{mark}]*)){mark}", line.rstrip("\r\n") + separator)
    return [cell[2] if cell[1] is None else re.sub(r'["\\]"', '"', cell[1]) for cell in cells]
