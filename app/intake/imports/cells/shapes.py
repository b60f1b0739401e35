"""Group cells by shape, the text with every digit turned into 9.

A column of a million dates has a handful of shapes. Each is matched against the grammar once,
which tells where its digits stand; NumPy then reads those places for the whole group.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from app.intake.imports.cells.text import FULL_WIDTH, narrow

Integers = NDArray[np.int64]

# No date or number is longer, and the bound keeps the grammars' backtracking cheap.
LONGEST_VALUE = 80
_TO_NINES = bytes.maketrans(b"012345678", b"999999999")


@dataclass
class Group:
    shape: str
    rows: Integers
    cells: Sequence[str]

    @cached_property
    def _digits(self) -> NDArray[np.uint32]:
        codes = np.frombuffer("".join(self.cells).encode("utf-32-le"), dtype="<u4")
        digits: NDArray[np.uint32] = codes - np.uint32(ord("0"))
        return digits.reshape(len(self.cells), len(self.shape))

    def integers(self, span: tuple[int, int]) -> Integers:
        """The number written at `span` in each cell; 0 for the span of an unmatched group."""
        values = np.zeros(len(self.cells), dtype=np.int64)
        for place in range(*span):
            values = values * 10 + self._digits[:, place]
        return values

    def fractions(self, span: tuple[int, int]) -> NDArray[np.float64]:
        """The digits at `span`, read as decimals."""
        start, end = span[0], min(span[1], span[0] + 15)
        return self.integers((start, end)) / float(10 ** (end - start))


def shapes_of(cells: Collection[str]) -> set[str]:
    nines = _nines("\0".join(cells))
    shape = _only_shape(nines, len(cells))
    return set(nines[:-1].decode().split("\0")) if shape is None else {shape}


def _nines(joined: str) -> bytes:
    return joined.encode().translate(_TO_NINES) + b"\0"


def _only_shape(nines: bytes, cells: int) -> str | None:
    first = nines[: nines.index(0) + 1]
    is_only = len(nines) == len(first) * cells and nines == first * cells
    return first[:-1].decode() if is_only else None


def group_by_shape(cells: Sequence[str]) -> Iterator[Group]:
    if not cells:
        return
    joined = "\0".join(cells)
    if not joined.isascii() and FULL_WIDTH.search(joined):
        joined = narrow(joined)
        cells = joined.split("\0")
    nines = _nines(joined)
    if (only := _only_shape(nines, len(cells))) is not None:
        yield Group(only, np.arange(len(cells)), cells)
        return
    shapes = nines.split(b"\0")[:-1]
    numbers = {shape: number for number, shape in enumerate(dict.fromkeys(shapes))}
    codes = np.fromiter(map(numbers.__getitem__, shapes), dtype=np.int64, count=len(shapes))
    order = np.argsort(codes, kind="stable")
    parts = np.split(order, np.cumsum(np.bincount(codes))[:-1])
    for shape, rows in zip(numbers, parts, strict=True):
        yield Group(shape.decode(), rows, list(map(cells.__getitem__, rows.tolist())))
