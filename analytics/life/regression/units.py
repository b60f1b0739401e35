"""Lives gathered by unit, and their Weibull log-likelihood with its derivatives.

With y the centred log time, the cumulative hazard is exp(shape·y − η), where η is the shape times
the unit's log scale. In η and the shape the likelihood is concave, but for late entry.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analytics.checks import as_numbers, check_length
from analytics.grouped import count_by, sum_by
from analytics.life.distributions import quietly
from analytics.life.lifetimes import Lifetimes, as_lifetimes
from analytics.results import Floats, Ints

_STEP = 1e-3
# A first stretch tells the mean life but hardly the shape, as in `likelihood.FirstStretches`.
_FEWEST_FOR_SHAPE, _STEEP, _STEEP_ERROR = 3, 3.0, 0.4


class Slopes(NamedTuple):
    """The log-likelihood, and each unit's first and negated second derivatives of it."""

    height: float
    by_eta: Floats
    by_shape: Floats
    eta_eta: Floats
    eta_shape: Floats
    shape_shape: Floats


class _Rows(NamedTuple):
    unit: Ints
    weight: Floats
    y: Floats
    other: Floats
    """The log time at which an interval opens."""


def _within(rows: _Rows, eta: Floats, shape: float) -> Floats:
    gained = np.exp(shape * rows.y - eta) * -np.expm1(shape * (rows.other - rows.y))
    return np.asarray(np.log(-np.expm1(-gained)) - np.exp(shape * rows.other - eta))


def _first_failed(rows: _Rows, eta: Floats, shape: float) -> Floats:
    return np.asarray(-np.exp(shape * rows.y - eta) - eta / shape - special.gammaln(1 + 1 / shape))


def _first_survived(rows: _Rows, eta: Floats, shape: float) -> Floats:
    return np.asarray(np.log(special.gammaincc(1 / shape, np.exp(shape * rows.y - eta))))


@dataclass(frozen=True, slots=True, eq=False)
class UnitLives:
    """Lives with the unit that each belongs to: an asset, or a row of a life table."""

    failures: Floats
    """Per unit."""
    lives: Floats
    members: Floats
    """Per unit: the independent items that it stands for. 0 for one with no life."""
    repeated: bool
    """Whether any unit has several lives, which are then not independent."""
    centre: float
    exact: Floats
    exact_y: Floats
    constant: float
    hazards: _Rows
    """Exits, and with negative weights entries."""
    others: tuple[tuple[_Rows, Callable[[_Rows, Floats, float], Floats]], ...]
    restrained: bool

    @classmethod
    def of(
        cls,
        lives: Lifetimes | ArrayLike,
        unit: ArrayLike | None = None,
        size: int | None = None,
        first: tuple[Lifetimes, ArrayLike] | None = None,
    ) -> Self:
        """`unit` has a position below `size` for each life; by default each is its own unit.

        `first` holds the stretches of unknown start, with their units.
        """
        lives = as_lifetimes(lives)
        owner = _owners(lives, unit)
        parts = [(lives, owner), *([(first[0], _owners(*first))] if first else [])]
        owners = np.concatenate([own for _, own in parts])
        count = np.concatenate([part.count for part, _ in parts])
        failed = np.concatenate([part.failed for part, _ in parts])
        size = size or int(np.max(unit if unit is not None else (lives.rows_given or 1) - 1)) + 1
        as_numbers(owners, "unit", 0, size - 1)

        centre = float(np.log(np.concatenate([part.time_upper for part, _ in parts])).mean())
        with np.errstate(divide="ignore"):
            y, upper, entry = (
                np.log(each) - centre for each in (lives.time, lives.time_upper, lives.entry)
            )
        spans, late = lives.time_upper > lives.time, lives.entry > 0
        exact = lives.count * (lives.failed & ~spans)
        hazards = _Rows(
            np.concatenate([owner[~spans], owner[late]]),
            np.concatenate([lives.count[~spans], -lives.count[late]]),
            np.concatenate([y[~spans], entry[late]]),
            np.zeros(0),
        )
        others = [(_Rows(owner[spans], lives.count[spans], upper[spans], y[spans]), _within)]
        constant = -float(exact @ (upper + centre))
        for part, own in parts[1:]:
            length = np.log(part.time) - centre
            for rows, term in ((part.failed, _first_failed), (~part.failed, _first_survived)):
                others.append((_Rows(own[rows], part.count[rows], length[rows], y[:0]), term))
            constant -= part.failures * centre
        rows_of_unit, total = count_by(owners, size), sum_by(owners, count, size)
        return cls(
            failures=sum_by(owners, count * failed, size),
            lives=total,
            members=np.where(rows_of_unit > 1, 1.0, total),
            repeated=bool(rows_of_unit.max() > 1),
            centre=centre,
            exact=sum_by(owner, exact, size),
            exact_y=sum_by(owner, exact * upper, size),
            constant=constant,
            hazards=hazards,
            others=tuple(each for each in others if each[0].unit.size),
            restrained=first is not None and lives.failures < _FEWEST_FOR_SHAPE,
        )

    def __len__(self) -> int:
        return len(self.failures)

    @property
    def rows(self) -> int:
        """A measure of the work in one evaluation."""
        return self.hazards.unit.size + sum(10 * rows.unit.size for rows, _ in self.others)

    @quietly
    def slopes(self, eta: Floats, shape: float) -> Slopes:
        """At each unit's η and one shape. The height is −∞ where the numbers overflow."""
        size, rows = len(self), self.hazards
        terms = np.exp(shape * rows.y - eta[rows.unit]) * rows.weight
        hazard = sum_by(rows.unit, terms, size)
        tilted = sum_by(rows.unit, np.multiply(terms, rows.y, out=terms), size)
        squared = sum_by(rows.unit, np.multiply(terms, rows.y, out=terms), size)
        sums = np.array(
            [
                self.exact * (np.log(shape) - eta) + shape * self.exact_y - hazard,
                hazard - self.exact,
                self.exact / shape + self.exact_y - tilted,
                hazard,
                -tilted,
                self.exact / shape**2 + squared,
            ]
        )
        for rows, term in self.others:
            found = _differenced(term, rows, eta[rows.unit], shape)
            sums += [sum_by(rows.unit, each * rows.weight, size) for each in found]
        if self.restrained and shape > _STEEP:
            excess, weight = np.log(shape / _STEEP), self.lives / self.lives.sum() / _STEEP_ERROR**2
            sums[[0, 2, 5]] += np.outer([-(excess**2) / 2, -excess / shape, shape**-2], weight)
        height = float(sums[0].sum()) + self.constant if np.isfinite(sums).all() else -np.inf
        return Slopes(height, *sums[1:])


def _owners(lives: Lifetimes, unit: ArrayLike | None) -> Ints:
    if unit is None:
        return lives.row
    given = as_numbers(unit, "unit", 0)
    check_length(given, "unit", lives.rows_given or lives.time.size)
    return given.astype(np.int64)[lives.row]


def _differenced(
    term: Callable[[_Rows, Floats, float], Floats], rows: _Rows, eta: Floats, shape: float
) -> list[Floats]:
    """The order of `Slopes`, by central differences."""
    across, along = _STEP * min(shape, 1), _STEP * shape / max(shape, 1)

    def at(i: int, j: int) -> Floats:
        return term(rows, eta + i * across, shape + j * along)

    middle, right, left, up, down = at(0, 0), at(1, 0), at(-1, 0), at(0, 1), at(0, -1)
    eta_bend, shape_bend = 2 * middle - right - left, 2 * middle - up - down
    both = 2 * middle - at(1, 1) - at(-1, -1)
    return [
        middle,
        (right - left) / (2 * across),
        (up - down) / (2 * along),
        eta_bend / across**2,
        (both - eta_bend - shape_bend) / (2 * across * along),
        shape_bend / along**2,
    ]
