"""The rows that a regression learns from: assets at past moments, and what followed each."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from analytics.planning.grid import FADING, Counts, Grid, fading, mean_weights
from analytics.planning.seasons import Seasons
from analytics.planning.series import Series
from analytics.results import Bools, Floats, Ints

_ROWS_OF_A_KIND, _MOST_ROWS = 6_000, 24_000
_GOLDEN = 0.618034


@dataclass(frozen=True, slots=True)
class Landmarks:
    """A row for each asset at each landmark whose horizon is over, then one for each asset now."""

    series: Series
    grid: Grid
    failures: Counts
    asset: Ints
    moment: Ints
    cell: Ints
    past: int
    """How many rows come before those of now."""
    followed: Floats
    """For each past row, the failures within the horizon."""
    stride: Floats
    """For each past row, how many it stands for."""
    weight: Floats
    """That, faded."""
    usage: Floats
    """Per row: the asset's over the horizon, weighed by season."""
    usual: Floats
    """Per row: the failures that the type's recent rate gives within the horizon."""

    @classmethod
    def of(cls, series: Series, grid: Grid, seasons: Seasons, running: Ints) -> Self:
        exposure, horizon, size = series.exposure, grid.horizon, len(grid.moments)
        back, assets = grid.moments - exposure.now, len(exposure.pace)
        failures = Counts.of(series.logged, grid.moments, assets)
        # The failure that named an asset came before it was at risk, and so follows no row.
        came = np.diff(failures.to_date[np.inf].totals, prepend=0)
        came -= series.naming.tally(grid.moments)
        # Until something has failed there is no rate to start from.
        usable = grid.at_risk[:-2] & ((came.cumsum() > 0) & (grid.usage.cumsum() > 0))[:-2, None]
        followed = failures.since_last[1:-1] + failures.since_last[2:]
        failed, spared = usable & (followed > 0), usable & (followed == 0)
        # Where failures are scarce, more of the other rows make up for it.
        room = max(_MOST_ROWS - 3 * int(np.count_nonzero(failed)), _ROWS_OF_A_KIND)
        faded = 0.5 ** (-back[:-2] / horizon / FADING)
        samples = [_sample(failed, faded, _ROWS_OF_A_KIND), _sample(spared, faded, room)]
        past, stride = (np.concatenate(column) for column in zip(*samples, strict=True))
        cell = np.r_[past, (size - 1) * assets + running]
        moment, asset = np.divmod(cell, assets)
        used = grid.usage * np.r_[1.0, np.diff(seasons.elapsed(back)) / (horizon / 2)]
        recent = mean_weights(grid.moments, exposure, FADING)[:, None] * fading(size, FADING)
        rate = (came @ recent + 0.5) / np.maximum(used @ recent, 1e-300)
        hours = seasons.elapsed(back + horizon) - seasons.elapsed(back)
        usage = exposure.pace[asset] * hours[moment]
        return cls(
            series=series,
            grid=grid,
            failures=failures,
            asset=asset,
            moment=moment,
            cell=cell,
            past=len(past),
            followed=followed.take(past).astype(float),
            stride=stride,
            weight=stride * faded[moment[: len(past)]],
            usage=usage,
            usual=np.maximum(rate[moment] * usage, 1e-12),
        )

    @property
    def time(self) -> Floats:
        return self.grid.moments[self.moment]


def _sample(table: Bools, faded: Floats, most: int) -> tuple[Ints, Floats]:
    """The true cells, and how many each stands for. The more faded are thinned more."""
    cells, counts = np.flatnonzero(table), np.count_nonzero(table, axis=1)
    if len(cells) <= most:
        return cells, np.ones(len(cells))
    taken = np.minimum(np.ceil(counts * faded * most / (counts @ faded)), counts).astype(np.int64)
    # Every so-manyth of a landmark's, from another start at each, so that all assets have a turn.
    landmark = np.repeat(np.arange(len(counts)), taken)
    turn = np.arange(taken.sum()) - (taken.cumsum() - taken)[landmark] + landmark * _GOLDEN % 1
    stride = (counts / np.maximum(taken, 1))[landmark]
    places = (counts.cumsum() - counts)[landmark] + (turn * stride).astype(np.int64)
    return cells[places], stride
