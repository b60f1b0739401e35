"""Assets whose failures, downtime or cost stand above their peers', beyond chance.

An asset's failures within a short stretch of time are taken as one lump. If the assets are equal,
each lump fell on its asset by a lottery weighted by exposure, whatever its size. So one burst, one
long repair or one large bill is never evidence: some asset had to get it.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import bdtr, expit, logit, ndtr

from analytics.grouped import count_by, sum_by
from analytics.results import Bools, Floats, Ints

SIGNIFICANCE = 0.05
"""The chance that a fleet of equal assets gets any bad actor."""
WELL_ABOVE = 1.5
MOST_SHARE = 0.1
"""A longer list would describe a group of assets, and not a few bad ones."""
_FEWEST_LUMPS = 3
_BINS, _BINS_IN_A_SPELL = 48, 8
_LEVELS = 40
# Larger lumps count as this quantile, or one huge repair would hide every steady loser.
_CAP = 0.97


@dataclass(frozen=True, slots=True)
class Exposure:
    """When each asset was watched, and how hard it ran."""

    start: Floats
    end: Floats
    intensity: Floats
    """Usage per unit of time."""
    new_at: Floats | None = None
    shape: float = 1.0
    """For machines that age: their failures to date go as this power of the usage since new."""

    def between(self, edges: Floats) -> Floats:
        """By asset: the failures to expect between each two moments, up to a common factor."""
        moments = np.clip(edges, self.start[:, None], self.end[:, None])
        if self.new_at is None:
            return np.asarray(np.diff(moments) * self.intensity[:, None])
        usage = (moments - self.new_at[:, None]) * self.intensity[:, None]
        return np.diff((usage / (usage.max() or 1.0)) ** self.shape)


@dataclass(frozen=True, slots=True)
class Standing:
    """One measure, for each asset."""

    total: Floats
    usual: Floats
    """What its peers had for as much usage, over the same dates."""
    p_value: Floats
    """For this asset alone. 1 where it is not well above its peers."""

    @property
    def excess(self) -> Floats:
        return self.total - self.usual


def find_bad_actors(
    asset: Ints, time: Floats, amounts: list[Floats], exposure: Exposure
) -> tuple[list[Standing], list[Bools]]:
    """For each measure: every asset's standing, and whether it is a bad actor by that measure.

    `asset`, `time` and each of `amounts` have a value for each failure, in order of asset and
    time. An amount is NaN where it is unknown.
    """
    size = len(exposure.start)
    grid = _Grid.of(asset, time, exposure)
    standings = [grid.standing(each) for each in amounts]
    watched = int((grid.usage.sum(axis=1) > 0).sum())
    tests = max(watched * sum(bool(each.total.any()) for each in standings), 1)
    flags = [each.p_value <= SIGNIFICANCE / tests for each in standings]
    if np.any(flags):
        mended = grid.mended()
        flags = [flagged & ~mended for flagged in flags]
    # Excesses in different units compare as shares of the fleet's totals.
    weight = np.zeros(size)
    for each, flagged in zip(standings, flags, strict=True):
        weight = np.maximum(weight, flagged * each.excess / (each.total.sum() or 1.0))
    listed = np.zeros(size, dtype=bool)
    listed[np.argsort(-weight, kind="stable")[: max(3, math.floor(MOST_SHARE * watched))]] = True
    return standings, [flagged & listed for flagged in flags]


@dataclass(frozen=True, slots=True)
class _Grid:
    usage: Floats
    """By asset and bin of time."""
    asset: Ints
    """Per failure, as are `bin` and `lump`."""
    bin: Ints
    lump: Ints
    first: Ints
    """Each lump's first failure."""

    @classmethod
    def of(cls, asset: Ints, time: Floats, exposure: Exposure) -> Self:
        lengths = np.maximum(exposure.end - exposure.start, 0.0)
        watched = lengths > 0
        edges = np.linspace(exposure.start[watched].min(), exposure.end[watched].max(), _BINS + 1)
        usage = exposure.between(edges)
        bins = np.clip(((time - edges[0]) / (edges[1] - edges[0])).astype(np.int64), 0, _BINS - 1)
        stretch = min(0.25 * lengths.sum() / len(time), np.median(lengths[watched]) / 12)
        slot = np.floor((time - edges[0]) / stretch)
        opens = np.r_[True, (np.diff(asset) != 0) | (np.diff(slot) != 0)]
        return cls(usage, asset, bins, np.cumsum(opens) - 1, np.flatnonzero(opens))

    def standing(self, amounts: Floats) -> Standing:
        size, known = len(self.usage), ~np.isnan(amounts)
        rows = slice(None) if known.all() else np.flatnonzero(known)
        total = sum_by(self.asset[rows], amounts[rows], size)
        if not (total > 0).any():
            return Standing(np.zeros(size), np.zeros(size), np.ones(size))
        # A site that logs no costs must not make the others look dear.
        filled = np.where(known, amounts, amounts[rows].mean())
        own = sum_by(self.asset, filled, size)
        due = self._shared_out(self.bin, filled).sum(axis=1)
        of_peers = (own.sum() - own) / np.maximum(own.sum() - due, 1e-9 * abs(own.sum()))
        count, logged = (count_by(each, size) for each in (self.asset, self.asset[rows]))
        usual = due * of_peers * np.where(count > 0, logged / np.maximum(count, 1), 1.0)
        p_value, candidates = np.ones(size), (total >= WELL_ABOVE * usual) & (total > 0)
        if known.mean() >= 0.5 and candidates.any():
            usual_amount = 0.0 if known.all() else np.median(amounts[rows])
            lumps = np.bincount(self.lump, np.where(known, amounts, usual_amount))
            p_value = np.where(candidates, self._p_values(np.maximum(lumps, 0.0), candidates), 1.0)
        return Standing(total, usual, p_value)

    def mended(self) -> Bools:
        """Per asset: in its last third it failed clearly less than before, and like its peers."""
        due = self._shared_out(self.bin, np.ones(len(self.bin)))
        size, running = len(due), np.cumsum(due, axis=1)
        lately = running > 2 / 3 * running[:, -1:]
        usual = (due * lately).sum(axis=1)
        count = count_by(self.asset, size)
        recent = count_by(self.asset[lately.take(self.asset * _BINS + self.bin)], size)
        share = np.minimum(usual / np.maximum(running[:, -1], 1e-300), 1.0)
        was_bad = count >= WELL_ABOVE * running[:, -1]
        return np.asarray(was_bad & (recent <= 1.25 * usual) & (bdtr(recent, count, share) < 0.02))

    def _shared_out(self, bins: Ints, amounts: Floats) -> Floats:
        """By asset and bin: the bin's total, split by usage."""
        usage = self.usage.sum(axis=0)
        rate = np.bincount(bins, amounts, _BINS) / np.where(usage > 0, usage, np.inf)
        return np.asarray(self.usage * rate)

    def _p_values(self, lumps: Floats, candidates: Bools) -> Floats:
        size, asset, bins = len(self.usage), self.asset[self.first], self.bin[self.first]
        p_value = np.ones(size)
        if not lumps.any():
            return p_value
        # A count has few values, among which a selection is several times as slow as a sort.
        ascending = np.sort(lumps[lumps > 0])
        cap = ascending[math.ceil(_CAP * (len(ascending) - 1))]
        levels = np.round(np.minimum(lumps / cap, 1.0) * _LEVELS)
        due = self._shared_out(bins, levels)
        own, count = sum_by(asset, levels, size), sum_by(asset, levels > 0, size)
        # Less half a lump, since the sum moves in steps.
        reached, share = own * (1 - 0.5 / np.maximum(count, 1)), due.sum(axis=1) / levels.sum()
        rows = candidates & (count >= _FEWEST_LUMPS) & (share > 0)
        rows &= reached > 1.01 * share * levels.sum()
        tally = np.bincount(levels.astype(np.int64), minlength=_LEVELS + 1).astype(float)
        deviate = _saddlepoint(reached[rows], share[rows], tally)
        p_value[rows] = ndtr(-deviate / math.sqrt(_spell_dispersion(asset, bins, levels, due)))
        return p_value


def _spell_dispersion(asset: Ints, bins: Ints, lumps: Floats, due: Floats) -> float:
    """How much more an asset varies from one sixth of the period to another than lumps explain."""
    size, spells = len(due), _BINS // _BINS_IN_A_SPELL
    due = due.reshape(size, spells, -1).sum(axis=2)
    share = due / np.maximum(due.sum(axis=1, keepdims=True), 1e-300)
    cell = asset * spells + bins // _BINS_IN_A_SPELL
    seen = np.bincount(cell, lumps, size * spells).reshape(size, spells)
    scatter = ((seen - share * seen.sum(axis=1, keepdims=True)) ** 2).sum()
    explained = sum_by(asset, lumps**2, size) @ (1 - (share**2).sum(axis=1))
    return max(float(scatter / explained), 1.0) if explained > 0 else 1.0


def _saddlepoint(reached: Floats, share: Floats, tally: Floats) -> Floats:
    """The normal deviate of each sum, if every lump joins it with the chance `share`.

    `tally` counts the lumps of size 0, 1, 2 and so on. This is Barndorff-Nielsen's r*.
    """
    sizes = np.flatnonzero(tally)
    count, odds = tally[sizes], logit(share)[:, None]
    low, high = np.zeros(len(reached)), np.full(len(reached), 30.0)
    for _ in range(30):
        tilt = (low + high) / 2
        short = expit(odds + tilt[:, None] * sizes) @ (count * sizes) < reached
        low, high = np.where(short, tilt, low), np.where(short, high, tilt)
    tilted = odds + high[:, None] * sizes
    cumulant = (np.logaddexp(0, tilted) - np.logaddexp(0, odds)) @ count
    root = np.sqrt(np.maximum(2 * (high * reached - cumulant), 1e-12))
    spread = high * np.sqrt((expit(tilted) * expit(-tilted)) @ (count * sizes**2))
    return np.where(root > 1, root + np.log(np.maximum(spread, 1e-12) / root) / root, 0.0)
