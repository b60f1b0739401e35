"""The indicators as they stood at each failure."""

from dataclasses import dataclass

import numpy as np

from analytics.results import Floats, Ints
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
    rows: Ints | slice = slice(None),
) -> RunningIndicators:
    """The MTTR is averaged over the same failures as the MTBF. Unknown repairs are NaN.

    `rows` picks the failures to give them for.
    """
    counts = averaged_counts(
        intervals,
        structure,
        window=design.window,
        shortest_window=design.shortest_window,
        required=design.required_mtbf or 0.0,
    )[rows]
    newest = np.arange(1, intervals.size + 1)[rows]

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


def pooled_uptime(
    failed_at: Floats, order: Ints, counts: Ints, windows: tuple[Floats, Floats], uptimes: Floats
) -> Floats:
    """The uptime that several assets have run up between them by each failure, and by the end.

    `failed_at` is by asset, with `counts` for each, and `order` puts it in order of time. `uptimes`
    has each asset's uptime before each failure and after its last, spread evenly over that span.
    """
    after_last = np.cumsum(counts)
    first, assets = after_last - counts, np.arange(counts.size)
    spans = np.insert(failed_at, after_last, windows[1]) - np.insert(failed_at, first, windows[0])
    pace = np.divide(uptimes, spans, out=np.zeros(spans.size), where=spans > 0)
    opening, closing = first + assets, after_last + assets
    # The pace of them all changes at each failure, and where a window opens or closes.
    edges, at_edges = np.concatenate(windows), np.concatenate([pace[opening], -pace[closing]])
    changes = np.delete(np.diff(pace, append=0.0), closing)[order]
    del spans, pace
    by_time, knots = np.argsort(edges, kind="stable"), failed_at[order]
    places = np.searchsorted(knots, edges[by_time])
    knots = np.insert(knots, places, edges[by_time])
    total_pace = np.maximum(np.insert(changes, places, at_edges[by_time]).cumsum(), 0)
    totals = np.append(0.0, (total_pace[:-1] * np.diff(knots)).cumsum())
    return np.append(np.delete(totals, places + np.arange(places.size)), totals[-1])
