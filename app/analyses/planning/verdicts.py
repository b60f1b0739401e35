"""A replacement advice in words."""

from analytics.planning.advice import Trial
from analytics.planning.costing import DEAREST_RATIO
from app.analyses.life.sentences import FEWEST_FOR_AN_ESTIMATE, MODEL_NAMES
from app.analyses.planning.money import HOURS_A_YEAR
from app.analyses.planning.replacement_schemas import GroupRow, ReplacementResult
from app.analyses.planning.study import Study
from app.core.wording import bounds, counted, listed, number, percent, quantity
from app.records.history import is_hours

COSTED_MODELS = MODEL_NAMES | {
    "modes": "product of the failure modes' survivals",
    "two_causes": "product of two Weibull causes",
    "piecewise": "lives' own curve, in classes of age",
}
_SOME_PLANNED_WORK = 3
_RUN = "Run to failure"
_NOT_RENEWED = "Repairs do not renew it"


def verdict(study: Study, result: ReplacementResult, currency: str) -> str:
    if result.advice == "keep":
        return _keep(study, result)
    if result.advice == "overhaul":
        return _overhaul(result)
    if result.advice == "replace":
        return _replace(result)
    text = _no_age(study, result, currency)
    if study.logged and study.logged.planned_orders >= _SOME_PLANNED_WORK:
        return f"{text} Keep the planned work: this advice is only about replacing at a set age."
    if result.present_interval:
        interval = quantity(result.present_interval, result.unit)
        return f"{text} The present replacements, at about {interval}, do not pay."
    if study.lead.routine and not study.lead.routine.assumed:
        return f"{text} The present replacements do not pay."
    return text


def _ages(result: ReplacementResult) -> str:
    def one(group: GroupRow) -> str:
        age = quantity(group.advised_age, result.unit) if group.advised_age else "no set age"
        return f"{age} for {group.attribute} {group.value}"

    if not result.groups:
        years = (result.advised_age or 0) / HOURS_A_YEAR if is_hours(result.unit or "") else 0
        aside = f" ({number(years, 2)} years of running)" if years >= 5 else ""
        return quantity(result.advised_age, result.unit) + aside
    if len(result.groups) <= 3:
        return listed([one(each) for each in result.groups])
    ages = [each.advised_age for each in result.groups if each.advised_age]
    span = f"{number(min(ages))} to {quantity(max(ages), result.unit)}"
    return f"{span}, depending on “{result.groups[0].attribute}”"


def _against_present(result: ReplacementResult) -> str | None:
    if result.saving_against_present is None:
        return None
    saving = percent(result.saving_against_present.value, 2)
    if result.present_interval is None:
        return f"{saving} cheaper than replacing at irregular ages, as now"
    return (
        f"{saving} cheaper than the present interval of about "
        f"{quantity(result.present_interval, result.unit)}"
    )


def _replace(result: ReplacementResult) -> str:
    saving = percent(result.saving.value if result.saving else None, 2)
    gain = _against_present(result) or f"{saving} cheaper than running to failure"
    return f"Replace at {_ages(result)}: {gain}."


def _overhaul(result: ReplacementResult) -> str:
    saving = percent(result.saving.value if result.saving else None, 2)
    gain = _against_present(result) or f"{saving} cheaper than repairing it for as long again"
    return f"{_NOT_RENEWED}. Overhaul or replace it at {_ages(result)}, counted from new: {gain}."


def _keep(study: Study, result: ReplacementResult) -> str:
    keep = "Carry on replacing as now"
    if result.advised_age and study.lead.routine:
        calendar = ", by the calendar" * study.lead.routine.by_calendar
        keep = f"Keep the present interval of {_ages(result)}{calendar}"
    if result.reason == "near_best":
        return f"{keep}: no other age is clearly cheaper."
    if result.reason == "no_costs":
        ratio = result.break_even_ratio
        pays = f", so that pays if a failure costs over {number(ratio, 2)} times a replacement"
        return f"{keep}: it wears out{pays if ratio else ''}. Enter both costs to get the best age."
    if study.planned and study.planned.renews == "possibly":
        return f"{keep} for the planned work: the records cannot show what it prevents."
    if study.lead.seen and study.lead.seen.reach > 1.5 * (study.lead.choice.age or 0):
        return f"{keep}: too few parts have run to old age to show what it prevents."
    return f"{keep}: hardly any part has run longer, so the records cannot show what it prevents."


def _no_age(study: Study, result: ReplacementResult, currency: str) -> str:
    seen, unit = study.lead.seen, result.unit
    if result.reason == "no_costs":
        return _break_even(study, result, currency)
    if seen and not seen.old_age and result.reason in ("random", "early_failures", "no_rise"):
        return (
            f"{_RUN} for now: there is no sign of wear-out up to {quantity(seen.reach, unit)}, "
            "and few parts have run longer."
        )
    since = "the time since the last repair" if study.logged else "age"
    return {
        "random": f"{_RUN}: it fails at random, so a new part is no safer than an old one.",
        "early_failures": f"{_RUN}: the risk does not rise with {since}.",
        "no_rise": f"{_RUN}: the risk does not rise with {since} enough for replacing to pay.",
        "unproven": f"{_RUN} for now: too few failures to tell whether it wears out.",
        "cheap_failure": f"{_RUN}: a failure costs no more than a planned replacement.",
        "no_gain": f"{_RUN}: it wears out, but at these costs replacing early saves under 1%.",
        "finer_than_dates": (
            f"{_RUN}: most lives last only days, and a log with no times of day cannot show "
            "whether so short an interval would pay."
        ),
        "too_young": (
            "Go on repairing for now: the assets age, but at these costs none is near its "
            "economic life."
        ),
        "no_ages": (
            "Failures grow more frequent through the log, and repairs do not stop that. Enter the "
            "in-service dates to get an economic life."
        ),
    }[result.reason]


def _break_even(study: Study, result: ReplacementResult, currency: str) -> str:
    if study.repair:
        return (
            f"{_NOT_RENEWED}: it fails more as it ages. Enter the cost of replacing or "
            "overhauling one, and of one repair, to get its economic life."
        )
    if (ratio := result.break_even_ratio) is None:
        return (
            f"{_RUN}: it wears out so slowly that replacing early would not pay even if a failure "
            f"cost {number(DEAREST_RATIO)} times a planned replacement."
        )
    condition = f"a failure costs over {number(ratio, 2)} times a planned replacement"
    if result.failure_cost:
        most = quantity(float(f"{result.failure_cost / ratio:.2g}"), currency)
        condition += f", so if a planned one costs under {most}"
    return f"It wears out: replacing early pays if {condition}. Enter both costs to get the age."


def why(study: Study, result: ReplacementResult) -> str:
    sentences = [_evidence(study, result), _trial(result.trial, result.unit)]
    machine = study.logged is not None and study.logged.between_repairs and not study.repair
    if machine and result.reason == "cheap_failure":
        sentences.append("There is no clear sign that the asset fails more as it ages.")
    elif machine and result.reason in ("random", "early_failures", "no_rise"):
        sentences.append(
            "These failures name no component, so one part may still wear out. Code them by "
            "component to find it."
        )
    return " ".join(filter(None, sentences))


def _evidence(study: Study, result: ReplacementResult) -> str:
    shape, failures = result.shape, counted(result.failures, "failure")
    if shape.value is None or result.failures < FEWEST_FOR_AN_ESTIMATE:
        return f"The log has {failures}, which cannot show how long the part would last."
    range_ = f"{percent(study.options.confidence)} bounds: {bounds(shape)}"
    if study.repair:
        kept = percent(study.repair.process.q, 2)
        return (
            f"From {failures}, the risk rises with the asset's age, not only with the time since "
            f"the last repair. The shape is {number(shape.value)} ({range_}), and a repair leaves "
            f"{kept} of the wear."
        )
    costing = study.lead.costing
    if costing and costing.misfit:
        model = COSTED_MODELS[result.distribution]
        return f"One Weibull does not fit these {failures}, so the costs rest on the {model}."
    text = f"From {failures}, the Weibull shape is {number(shape.value)} ({range_})."
    if costing and costing.wears_out:
        return f"{text} It is above 1, so the risk rises with age."
    if costing and costing.borderline:
        return f"{text} With so many parts still running, that is too near 1 to show wear-out."
    return f"{text} Wear-out needs a lower bound above 1."


def _trial(trial: Trial | None, unit: str | None) -> str | None:
    if trial is None:
        return None
    times = {1: "", 2: ", twice over"}.get(trial.rounds, f", {trial.rounds} times over")
    text = (
        f"To find out if it can be longer, choose {counted(trial.units, 'unit')} whose failure "
        f"would do least harm. Run them to {quantity(trial.age, unit)}{times}, and inspect each "
        "part on removal. If none fails in the added time, the share that would is under "
        f"{percent(trial.most_failing, 2)}."
    )
    if trial.saving:
        text += f" If the risk does not rise, the longer interval saves {percent(trial.saving, 2)}."
    return text


def method(study: Study, discount_rate: float) -> str:
    if study.repair:
        text = (
            "In Kijima's model I, a repair takes away only part of the age gained since the last. "
            "The economic life is the age from new with the "
            "lowest mean cost of one new asset and "
            "its repairs. The bounds come from models drawn from the fit's uncertainty."
        )
    elif study.lead.costing:
        text = (
            "Each policy's long-run cost is the expected cost "
            "of one cycle over its expected usage, "
            f"on the {COSTED_MODELS[study.model_name]}. "
            "An age is advised only if wear-out is "
            "shown with confidence and the age saves at least 1%, or 2% on the present interval. "
            "The bounds come from models drawn from the fit's uncertainty. A replacement is taken "
            "to renew the part."
        )
    else:
        text = "The present interval is the median age at which working parts were replaced."
    if study.grouping:
        text += " Groups share one shape, and each has its own scale."
    if discount_rate:
        text += f" Later costs are discounted at {percent(discount_rate)} a year."
    return text
