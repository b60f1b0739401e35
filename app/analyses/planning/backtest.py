"""Would the fleet's forecasts have come true? Fit up to past dates, and score what followed."""

from datetime import datetime
from typing import Annotated, Literal

import numpy as np
from pydantic import Field
from scipy.special import bdtr
from sqlalchemy.orm import Session

from analytics import AnalysisError, Estimate
from analytics.planning import Costs
from analytics.planning.demand import prediction
from analytics.planning.replay import replay_policy
from analytics.planning.rounds import Rows
from analytics.planning.scoring import CalibrationBin, calibration, holds, share_caught
from app.analyses.planning.rounds import Round, failures_between, lives_after, play_round
from app.analyses.schemas import AnalysisResult, Output, StoredRequest
from app.core.fields import Moment
from app.core.instants import from_hours, to_hours
from app.core.site import site_of
from app.core.wording import counted, day, number, percent
from app.records.selection import Selected, select_records

MOST_ROUNDS, USUAL_ROUNDS = 36, 12
FEWEST_TO_JUDGE = 10
_SHORT_LOG_DAYS = 180
Comparison = Literal["better", "no_better", "worse", "too_few"]

METHOD = (
    "At each cut the fleet's own forecast is refitted on the earlier records alone, and scored on "
    "the horizon that followed. Parts are ranked by the failures expected of them, and again by "
    "their count of past failures; tied parts share the last places of the top tenth. The bounds "
    "on those shares take assets as the sample. Calibration allows for assets that were retired "
    "before they could fail (Kaplan-Meier). Totals are the plan's, with planned replacements "
    "going on as they had."
)


class BacktestRequest(StoredRequest):
    as_of: Moment | None = Field(None, description="The first cut; by default as late as fits")
    horizon_days: Annotated[float, Field(ge=1, le=3660)] | None = Field(
        None, description="30 by default, or 7 for a log of under 180 days"
    )
    rounds: Annotated[int, Field(ge=1, le=MOST_ROUNDS)] | None = Field(
        None, description="Cuts, one horizon apart; by default up to 12, in the log's later half"
    )


class RoundScore(Output):
    as_of: datetime
    parts: int
    predicted_failures: Estimate
    actual_failures: int
    predicted_in_all: Estimate = Field(description="With the assets that no record had named")
    actual_in_all: int


class PolicyScore(Output):
    component: str | None
    age: float = Field(description="As recommended at the first cut")
    actual_cost_rate: float
    policy_cost_rate: float
    saving: Estimate


class BacktestResult(AnalysisResult):
    horizon_days: float
    rounds: list[RoundScore]
    predicted_failures: float
    actual_failures: int
    unscored_failures: int = Field(description="Of parts that had no forecast at their cut")
    rounds_within_interval: int
    top_tenth: Estimate = Field(description="The share of failures on the top-ranked tenth")
    top_tenth_by_count: Estimate = Field(description="The same, ranking by past failures")
    advantage: Estimate = Field(description="The first less the second")
    comparison: Comparison
    calibration: list[CalibrationBin]
    groups_in_agreement: int = Field(description="Those whose bounds hold their forecast")
    policies: list[PolicyScore]


def backtest(session: Session, request: BacktestRequest) -> BacktestResult:
    """Fit on the records up to past dates and score what followed, beside ranking by count."""
    selected = select_records(session, request.select)
    if selected.asset or selected.mode is not None:
        raise AnalysisError(
            "A backtest ranks a whole type on all its failures: leave out asset and failure_mode."
        )
    days, cuts = _cuts(selected, request, site_of(session).read(request.as_of))
    played = [play_round(session, selected, cut, 24 * days) for cut in cuts]
    rounds = [each for each in played if each]
    if not rounds:
        raise AnalysisError(
            f"There were too few failures before {day(cuts[-1])} to forecast from. "
            "Choose a later cut, or import older records."
        )
    confidence, rows = request.confidence, Rows.joined([each.rows for each in rounds])
    place = np.concatenate([each.place for each in rounds])
    by_count = np.concatenate([each.place_by_count for each in rounds])
    advantage = share_caught(rows.asset, rows.failures, place - by_count, confidence)
    scores = [_score(selected, each, 24 * days, confidence) for each in rounds]
    groups = calibration(rows.probability, rows.followed, rows.failed, confidence)
    came = failures_between(selected, to_hours(rounds[0].cut), to_hours(cuts[-1]) + 24 * days)
    unscored = came - int(rows.failures.sum())
    result = BacktestResult(
        verdict="",
        method=METHOD,
        warnings=selected.warnings + _left_out(selected, len(cuts) - len(rounds), unscored),
        unit=selected.history.unit,
        basis=selected.basis,
        horizon_days=days,
        rounds=scores,
        predicted_failures=sum(each.predicted_failures.value or 0 for each in scores),
        actual_failures=int(rows.failures.sum()),
        unscored_failures=unscored,
        rounds_within_interval=sum(holds(e.predicted_failures, e.actual_failures) for e in scores),
        top_tenth=_as_share(share_caught(rows.asset, rows.failures, place, confidence)),
        top_tenth_by_count=_as_share(share_caught(rows.asset, rows.failures, by_count, confidence)),
        advantage=advantage,
        comparison=_comparison(advantage, rows.failures.sum()),
        calibration=groups,
        groups_in_agreement=sum(each.agrees for each in groups),
        policies=_policies(selected, rounds[0], confidence),
    )
    result.verdict = _verdict(result)
    result.warnings[:0] = _misses(result, confidence)
    return result


def _cuts(
    selected: Selected, request: BacktestRequest, as_of: datetime | None
) -> tuple[float, list[datetime]]:
    period = selected.history.period
    if period is None:
        raise AnalysisError("A backtest needs dated events. Import a failure log with dates.")
    length = period.end - period.start
    days = request.horizon_days or (30 if length >= 24 * _SHORT_LOG_DAYS else 7)
    hours = 24 * days
    room = period.end - to_hours(as_of) if as_of else length if request.rounds else length / 2
    rounds = request.rounds or max(min(int(room // hours), USUAL_ROUNDS), 1)
    first = to_hours(as_of) if as_of else period.end - rounds * hours
    if first <= period.start or first + rounds * hours > period.end + 1e-6:
        raise AnalysisError(
            f"{counted(rounds, 'round')} of {number(days)} days from {day(from_hours(first))} "
            f"would not fit inside the records, {day(from_hours(period.start))} to "
            f"{day(from_hours(period.end))}. Move the cut, or choose fewer or shorter rounds."
        )
    return days, [from_hours(first + each * hours) for each in range(rounds)]


def _score(selected: Selected, played: Round, hours: float, confidence: float) -> RoundScore:
    cut = to_hours(played.cut)
    return RoundScore(
        as_of=played.cut,
        parts=len(played.rows.asset),
        predicted_failures=prediction(played.simulated, confidence),
        actual_failures=int(played.rows.failures.sum()),
        predicted_in_all=prediction(played.with_unnamed, confidence),
        actual_in_all=failures_between(selected, cut, cut + hours),
    )


def _misses(result: BacktestResult, confidence: float) -> list[str]:
    """Said only where chance would miss so often less than once in twenty."""
    checks = {
        "The totals are not to be trusted: they fell outside their interval in {} of {} rounds.": (
            result.rounds_within_interval,
            len(result.rounds),
        ),
        "The chances of failure are off: they disagree with the outcome in {} of {} groups.": (
            result.groups_in_agreement,
            len(result.calibration),
        ),
    }
    return [
        sentence.format(tried - held, tried)
        for sentence, (held, tried) in checks.items()
        if bdtr(held, tried, confidence) < 0.05
    ]


def _as_share(share: Estimate) -> Estimate:
    if share.lower is None or share.upper is None:
        return share
    return Estimate(share.value, max(share.lower, 0.0), min(share.upper, 1.0))


def _comparison(advantage: Estimate, failures: float) -> Comparison:
    if failures < FEWEST_TO_JUDGE or advantage.lower is None or advantage.upper is None:
        return "too_few"
    return "better" if advantage.lower > 0 else "worse" if advantage.upper < 0 else "no_better"


def _policies(selected: Selected, first: Round, confidence: float) -> list[PolicyScore]:
    scores = []
    for component, advice in first.advice.items():
        age = advice.advised_age if advice.kind == "replace" and not advice.groups else None
        if age and advice.planned_cost and advice.failure_cost and not selected.selection.narrowed:
            costs = Costs(advice.planned_cost, advice.failure_cost)
            lives = lives_after(selected.history, component, to_hours(first.cut))
            if replay := replay_policy(lives, costs, age, confidence):
                scores.append(
                    PolicyScore(
                        component=component,
                        age=age,
                        actual_cost_rate=replay.actual_cost_rate,
                        policy_cost_rate=replay.policy_cost_rate,
                        saving=replay.saving,
                    )
                )
    return scores


def _left_out(selected: Selected, skipped: int, unscored: int) -> list[str]:
    notes, history = [], selected.history
    if skipped:
        notes.append(f"Left out: {counted(skipped, 'cut')} with too few earlier failures.")
    if unscored:
        notes.append(
            f"Not scored: {counted(unscored, 'failure')} of parts that had no forecast, being "
            "new, silent or too little known at the cut."
        )
    if len(history.log.life_table.time) or history.core.assets.by_age.any():
        notes.append("Records without dates are not used, since they may be later than the cut.")
    return notes


def _verdict(result: BacktestResult) -> str:
    totals = (
        f"The forecast was for {counted(result.predicted_failures, 'failure')}, "
        f"and {result.actual_failures:,} came"
    )
    if result.comparison == "too_few":
        return f"Too few failures, or too few assets, to judge the ranking. {totals}."
    standing = {
        "better": "beats",
        "no_better": "does no better, beyond chance, than",
        "worse": "does worse than",
    }[result.comparison]
    return (
        f"The model {standing} ranking by past failures: its top tenth took "
        f"{percent(result.top_tenth.value)} of the failures, against "
        f"{percent(result.top_tenth_by_count.value)}. {totals}."
    )
