"""What a reader must know before acting on a replacement advice."""

from analytics.service.repair.ageing import STRONG_GAIN
from app.analyses.life.caveats import with_first_stretches
from app.analyses.planning.money import JobCost
from app.analyses.planning.replacement_schemas import ReplacementResult
from app.analyses.planning.study import Study
from app.analyses.risk.trend import common_rise_note
from app.core.wording import counted, number, percent, quantity
from app.records.checks.listing import open_questions
from app.records.selection import Selected

_FEW_FAILURES = 10
_NOTABLE_VARIANCE = 0.1


def warnings(
    study: Study, result: ReplacementResult, selected: Selected | None, currency: str
) -> list[str]:
    evidence = study.evidence
    recorded = selected.warnings if selected else []
    if evidence and not study.repair:
        costing = study.lead.costing
        joint = evidence.joint_fit if costing and costing.model.name == "weibull" else None
        recorded = with_first_stretches(evidence.source, joint)
    if study.planned and selected:
        # This says more about that work than the general caveat does.
        general = [
            each.caveat for each in open_questions(selected.history) if each.check == "renewal"
        ]
        recorded = [each for each in recorded if each not in general]
    notes = [
        _from_log("A planned replacement", study.prices.planned, currency),
        _from_log("A failure", study.prices.failure, currency),
        _planned_work(study, result.unit),
        *_doubts(study, result),
        _unlike(study),
    ]
    if evidence and evidence.ageing:
        notes.append(common_rise_note(evidence.ageing.common_rise))
    if selected and selected.mode is not None and result.advised_age:
        notes.append("Only the chosen failure mode is costed. Clear it before you act on this age.")
    return [*filter(None, notes), *recorded]


def _from_log(job: str, cost: JobCost, currency: str) -> str | None:
    if cost.source != "log":
        return None
    parts = [f"the mean recorded cost of {counted(cost.jobs, 'order')}"] * bool(cost.jobs)
    if cost.downtime:
        parts.append(f"{quantity(cost.downtime, currency)} for its downtime")
    text = (
        f"{job} is costed from the log at {quantity(cost.amount, currency)}: "
        f"{', plus '.join(parts)}."
    )
    if not cost.jobs:
        return f"{text} Parts and labour are not on record."
    return text if cost.downtime else f"{text} Lost output is not counted."


def _planned_work(study: Study, unit: str | None) -> str | None:
    if study.planned is None:
        return None
    work = f"Planned work is done about every {quantity(study.planned.routine.interval, unit)}"
    return {
        "shown": f"{work}. Failures are rare just after it, so it is taken to renew the part.",
        "possibly": (
            f"{work}, and may be a replacement under another name. Say on the Checks tab whether "
            "it renews the part: until then the plan keeps it as one."
        ),
        "no": f"{work}. It is taken not to renew the part. If it does, say so on the Checks tab.",
    }[study.planned.renews]


def _doubts(study: Study, result: ReplacementResult) -> list[str]:
    lead, unit, notes = study.lead, result.unit, []
    if lead.routine and lead.routine.assumed and result.advice == "keep":
        notes.append(
            f"Most lives stop unfailed at about {quantity(lead.routine.interval, unit)}, which is "
            "taken as the present interval. If that was only the end of a test, test for longer."
        )
    if result.optimal_age is None or result.advised_age is None:
        return notes
    if result.failures < _FEW_FAILURES:
        notes.append(
            f"This rests on only {counted(result.failures, 'failure')}. "
            "Look again after each new one."
        )
    saving = result.saving_against_present or result.saving
    if result.advice != "keep" and saving and (worst := saving.lower or 0) < 0:
        notes.append(f"The saving is not certain: it may be a loss of {percent(-worst, 2)}.")
    if study.repair:
        return [*notes, *_machine_doubts(study, result)]
    longest = float(lead.seen.lives.time_upper.max()) if lead.seen else 0.0
    if study.evidence and (fit := study.evidence.weibull) and fit.lifetimes.first:
        longest = max(longest, float(fit.lifetimes.first.time.max()))
    if (result.optimal_age.value or 0) > longest:
        notes.append(
            f"No part has run past {quantity(longest, unit)}: the cheapest age is extrapolated."
        )
    elif lead.routine and lead.seen and not lead.seen.old_age:
        notes.append(
            f"Few parts have run past {quantity(lead.seen.reach, unit)}, so the cost of running "
            "to failure rests on the model alone."
        )
    return notes


def _machine_doubts(study: Study, result: ReplacementResult) -> list[str]:
    assert study.logged
    notes, spells = [], study.logged.spells
    oldest = spells.take(spells.aged).oldest
    if (study.lead.choice.best_age or 0) > oldest:
        notes.append(
            f"No asset has run past {quantity(oldest, result.unit)}: "
            "its economic life is extrapolated."
        )
    if study.evidence and study.evidence.ageing and study.evidence.ageing.gain < STRONG_GAIN:
        notes.append("The evidence of ageing is modest. Look again after more failures.")
    if study.logged.same_age:
        notes.append(
            "These assets are all of about one age, so a change of duty or of logging would look "
            "the same as ageing. Rule that out before you replace them."
        )
    return notes


def _unlike(study: Study) -> str | None:
    """Pooling assets that differ flattens the shape, and gives them all one age."""
    found = study.evidence.unlike if study.evidence and not study.repair else None
    if found is None or found.variance < _NOTABLE_VARIANCE:
        return None
    return (
        "Some of these assets fail far more often than others, and this answer treats them "
        f"alike. Allowing for that, the shape is {number(found.shape)}. If they differ in "
        "model or duty, record that as an attribute."
    )
