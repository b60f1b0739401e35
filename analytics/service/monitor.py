"""Watching one history for deterioration."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
from numpy.typing import ArrayLike

from analytics.checks import check_choice, check_length, check_not_negative, check_type, check_whole
from analytics.results import AnalysisError, Floats
from analytics.service.calibration import Rule, alarm_threshold
from analytics.service.change_point import Change, estimate_change
from analytics.service.design import Baseline, MonitorDesign
from analytics.service.inputs import as_times, tail_probability
from analytics.service.requirements import Level
from analytics.service.structures import (
    STRUCTURES,
    Structure,
    floored_sums,
    halving_evidence,
    running_mtbf,
    step_risk,
)

MOST_FAILURES = 1_000_000
_MOST_CELLS, _MOST_STEPS = 2_000_000, 1000


@dataclass(frozen=True, slots=True)
class Track:
    """One monitor's view of a history. Arrays hold a value per failure from `first` on.

    Failures are numbered from 1. `holding_since` is the alarm that has not cleared, if any.
    `current` is the statistic now, with credit for the time run since the last failure.
    """

    first: int
    threshold: float
    mtbf: Floats | None
    risk: Floats
    statistic: Floats
    alarms: tuple[int, ...]
    holding_since: int | None
    current: float
    level: Level

    @property
    def alarm_at(self) -> int | None:
        """The number of the failure that raised the first alarm, if any did."""
        return self.alarms[0] if self.alarms else None


def track(
    intervals: ArrayLike,
    baseline: Baseline,
    design: MonitorDesign,
    structure: Structure = "cusum",
    *,
    skip: int = 0,
    running_time: float = 0.0,
) -> Track:
    """Monitor the uptimes between failures for a fall from the baseline MTBF.

    `structure` is cusum, cumulative, window or sequential. The first `skip` intervals trained the
    monitor, or have been dealt with. `running_time` is the uptime since the last failure.

    >>> healthy, failing = [100] * 20, [100] * 20 + [5] * 15
    >>> [track(each, Baseline(100), MonitorDesign()).level for each in (healthy, failing)]
    ['ok', 'act']
    """
    check_type(baseline, "baseline", Baseline, "Baseline(mtbf)")
    check_type(design, "design", MonitorDesign, "MonitorDesign()")
    check_choice(structure, "structure", STRUCTURES)
    check_whole(skip, "skip")
    check_not_negative(running_time, "running_time")
    times = _checked(intervals)
    if design.budget is not None and structure != "cusum":
        return _budget_track(times, baseline, design, structure, design.budget)
    rule = Rule.of(structure, baseline, design)
    threshold = alarm_threshold(
        rule, baseline.failures, design.false_alarm_probability, design.horizon
    )
    relative = times[skip:] / baseline.mtbf
    risk = rule.risk(relative)
    credit = running_time / baseline.mtbf if structure == "cusum" else 0.0
    sums, alarms, peak = _follow([*rule.excess(risk).tolist(), -credit], threshold)
    current = sums.pop()
    return Track(
        first=skip + 1,
        threshold=threshold,
        mtbf=None if structure == "cusum" else rule.mtbf(relative) * baseline.mtbf,
        risk=risk,
        statistic=np.array(sums),
        alarms=tuple(skip + step for step in alarms),
        holding_since=skip + alarms[-1] if peak else None,
        current=current,
        level=_level(current, peak, threshold),
    )


def track_fleet(
    histories: Sequence[Floats],
    baselines: Sequence[Baseline],
    design: MonitorDesign,
    skips: Sequence[int],
    running_times: Sequence[float],
) -> list[Track]:
    """The CUSUM `track` of each history. Most never alarm, and those are followed together."""
    watched = [each[skip:] for each, skip in zip(histories, skips, strict=True)]
    sizes = np.array([each.size for each in watched], dtype=np.int64)
    mtbf = np.array([each.mtbf for each in baselines])
    steps = min(int(sizes.max(initial=0)), _MOST_CELLS // max(len(sizes), 1), _MOST_STEPS)
    inside = np.arange(steps + 1) < sizes[:, None] * (sizes[:, None] <= steps)
    times = as_times(np.concatenate([[], *(e for e in watched if e.size <= steps)]), "intervals")
    risks = np.zeros(inside.shape)
    risks[inside] = halving_evidence(times / np.repeat(mtbf, inside.sum(axis=1)))
    sums = floored_sums(risks.T).T
    highest = np.where(sizes <= steps, sums.max(axis=1), np.inf).tolist()
    currents = np.maximum(sums[:, -1] - np.array(running_times) / mtbf, 0.0).tolist()
    # Without their padding, since the tracks keep them.
    risks, sums, ends = risks[inside], sums[inside], inside.sum(axis=1).cumsum().tolist()
    tracks, threshold_of = [], cache(partial(_cusum_threshold, design))
    for place, (baseline, size) in enumerate(zip(baselines, sizes.tolist(), strict=True)):
        threshold, skip = threshold_of(baseline.shape, baseline.failures), skips[place]
        if highest[place] > threshold:
            running = running_times[place]
            tracks.append(
                track(histories[place], baseline, design, skip=skip, running_time=running)
            )
        else:
            rows = slice(ends[place] - size, ends[place])
            own, current = (risks[rows], sums[rows]), currents[place]
            level = _level(current, 0.0, threshold)
            tracks.append(Track(skip + 1, threshold, None, *own, (), None, current, level))
    return tracks


def _cusum_threshold(design: MonitorDesign, shape: float, training: int | None) -> float:
    rule = Rule("cusum", shape)
    return alarm_threshold(rule, training, design.false_alarm_probability, design.horizon)


def change_behind(
    alarmed: Track,
    intervals: ArrayLike,
    baseline: Baseline,
    *,
    running_time: float = 0.0,
    confidence: float = 0.9,
) -> Change | None:
    """When the deterioration behind a standing alarm began, and the MTBF since.

    Give the intervals and the baseline that `track` was given. None if no alarm stands.
    """
    check_type(baseline, "baseline", Baseline, "Baseline(mtbf)")
    check_not_negative(running_time, "running_time")
    tail_probability(confidence)
    if alarmed.holding_since is None:
        return None
    times = _checked(intervals)
    check_length(times, "intervals", alarmed.first - 1 + alarmed.statistic.size)
    return estimate_change(
        times,
        baseline,
        first=alarmed.alarms[-2] + 1 if len(alarmed.alarms) > 1 else alarmed.first,
        last=alarmed.holding_since,
        running_time=running_time,
        confidence=confidence,
    )


def training_budget(training: Floats) -> float:
    """The published limit on the sum of risks: n exp(-mean running estimate / training MTBF)."""
    estimates = training.cumsum() / np.arange(1, training.size + 1)
    return training.size * math.exp(-estimates.mean() / training.mean())


def _checked(intervals: ArrayLike) -> Floats:
    times = as_times(intervals, "intervals")
    if times.size > MOST_FAILURES:
        raise AnalysisError(f"A monitor takes up to {MOST_FAILURES:,} intervals. Give fewer.")
    return times


def _follow(increments: list[float], threshold: float) -> tuple[list[float], list[int], float]:
    """The floored sum, the steps that alarm, and the peak of a standing alarm (else 0).

    An alarm clears, and the sum starts again, once the sum has fallen from its peak by a whole
    threshold: recovery then has as much evidence as it took to raise the alarm.
    """
    sums: list[float] = []
    alarms: list[int] = []
    total = peak = 0.0
    for increment in increments:
        total += increment
        if peak:
            if total > peak:
                peak = total
            elif total <= peak - threshold:
                total = peak = 0.0
        elif total < 0:
            total = 0.0
        elif total > threshold:
            peak = total
            alarms.append(len(sums) + 1)
        sums.append(total)
    return sums, alarms, peak


def _level(current: float, peak: float, threshold: float) -> Level:
    if peak:
        return "act" if peak - current < threshold / 2 else "watch"
    return "watch" if current > threshold / 2 else "ok"


def _budget_track(
    times: Floats, baseline: Baseline, design: MonitorDesign, structure: Structure, budget: float
) -> Track:
    """The plain sum of risks from the first failure on. It never falls, so it never clears."""
    mtbf = running_mtbf(
        times,
        structure,
        window=design.window,
        shortest_window=design.shortest_window,
        required=design.required(baseline.mtbf),
    )
    risk = step_risk(mtbf, design.reference(baseline.mtbf))
    sums, alarms, peak = _follow([*risk.tolist(), 0.0], budget)
    current = sums.pop()
    return Track(
        first=1,
        threshold=budget,
        mtbf=mtbf,
        risk=risk,
        statistic=np.array(sums),
        alarms=tuple(alarms),
        holding_since=alarms[0] if alarms else None,
        current=current,
        level=_level(current, peak, budget),
    )
