"""The indicators as they stood at each failure."""

from dataclasses import dataclass

import numpy as np

from analytics.results import Floats
from analytics.service.design import MonitorDesign
from analytics.service.structures import Structure, averaged_counts


@dataclass(frozen=True, slots=True)
class RunningIndicators:
    """A value per failure. NaN marks one that the records cannot give."""

    mtbf: Floats
    mttr: Floats
    availability: Floats
    continuity: Floats


def running_indicators(
    intervals: Floats,
    repair_times: Floats,
    structure: Structure,
    design: MonitorDesign,
    *,
    continuity_interval: float | None = None,
) -> RunningIndicators:
    """The MTTR is averaged over the same failures as the MTBF. Unknown repairs are NaN."""
    counts = averaged_counts(
        intervals,
        structure,
        window=design.window,
        shortest_window=design.shortest_window,
        required=design.required_mtbf or 0.0,
    )
    newest = np.arange(1, intervals.size + 1)

    def total(values: Floats) -> Floats:
        sums = np.concatenate([[0], values.cumsum()])
        return np.asarray(sums[newest] - sums[newest - counts])

    known = ~np.isnan(repair_times)
    mtbf = total(intervals) / counts
    with np.errstate(divide="ignore", invalid="ignore"):
        mttr = total(np.where(known, repair_times, 0.0)) / total(known.astype(np.float64))
        availability = mtbf / (mtbf + mttr)
        continuity = availability * np.exp(-(continuity_interval or np.nan) / mtbf)
    return RunningIndicators(mtbf, mttr, availability, continuity)


def pooled_uptime(starts: Floats, ends: Floats, uptimes: Floats, moments: Floats) -> Floats:
    """The uptime that several assets have run up between them by each moment.

    Each span's uptime is spread evenly from its start to its end.
    """
    lasting = ends > starts
    pace = uptimes[lasting] / (ends - starts)[lasting]
    if not pace.size:
        return np.zeros(moments.size)
    starts, ends = starts[lasting], ends[lasting]
    # Most spans begin where the one before ended, and then one knot serves both.
    goes_on = np.r_[starts[1:] == ends[:-1], False]
    knots = np.concatenate([starts, ends[~goes_on]])
    changes = np.concatenate([pace - np.roll(pace * goes_on, 1), -pace[~goes_on]])
    order = np.argsort(knots)
    knots, total_pace = knots[order], np.maximum(changes[order].cumsum(), 0)
    totals = np.concatenate([[0], (total_pace[:-1] * np.diff(knots)).cumsum()])
    return np.asarray(np.interp(moments, knots, totals))
