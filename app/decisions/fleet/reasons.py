"""Why a row stands where it does, in one sentence."""

from analytics.planning.features import Driver
from app.analyses.bad_actors.findings import RULE as BAD_ACTOR
from app.analyses.planning.forecasts import Forecast, Record
from app.core.instants import to_hours
from app.core.wording import counted, duration, number, percent, quantity, span
from app.decisions.fleet.rows import FORETOLD_WATCH, Rows

_NOTABLE, _WORTH_NAMING = 1.5, 1.25  # times the average risk: in all, and by one cause
_SLOW_REPAIR = 2.0  # times the average
_LIFETIME = 50 * 8766  # hours


def reason_of(rows: Rows, row: int) -> str:
    """The most pressing thing that is known. A bad actor's excess is always stated."""
    reason = _most_pressing(rows, row)
    excess = [each.message for each in rows.findings.get(row, []) if each.rule == BAD_ACTOR]
    return " ".join(dict.fromkeys([reason, *excess]))


def _most_pressing(rows: Rows, row: int) -> str:
    findings, forecast = rows.findings.get(row, []), rows.forecast_of(row)
    own, hours = int(rows.forecast_row[row]), 24 * rows.horizon_days
    worst = findings[0].level if findings else None
    due = [e for e in findings if e.due_at and to_hours(e.due_at) <= rows.findings_until]
    if worst == "act" or due:
        return (findings if worst == "act" else due)[0].message
    if rows.foretold[row] >= FORETOLD_WATCH:
        told = [(e.foretold.chance(rows.as_of, hours), e.message) for e in findings if e.foretold]
        chance, message = max(told)
        return f"{message} The chance of that within {span(hours)} is {percent(chance, 2)}."
    if forecast and rows.aged_out_at[row] <= to_hours(rows.as_of) + hours:
        return age_reason(forecast, own)
    if forecast and rows.worsening[row]:
        return f"It is failing more and more often: {_counts(forecast.records[-1], own)}."
    if worst == "watch":
        return findings[0].message
    if forecast and rows.modelled[row]:
        return _risk_reason(rows, row, forecast)
    if worst == "ok":
        return findings[0].message
    if forecast:
        return _no_forecast(forecast)
    if findings:
        return findings[0].message
    if rows.assessment.faulty:
        return "Its type could not be computed. The server's log has details."
    return "No records show it in service at the end of the period."


def age_reason(forecast: Forecast, own: int) -> str:
    advice, unit = forecast.advice, forecast.unit
    age, limit = advice.age[own], advice.replace_at[own] or 0.0
    since = " since new" if advice.age_from == "new" else ""
    has_run = (
        f"It has run {'' if advice.age_known[own] else 'at least '}{quantity(age, unit)}{since}"
    )
    name = {"keep": "present replacement interval", "overhaul": "economic life"}.get(
        advice.kind, "replacement age"
    )
    if age < 0.75 * limit:
        return f"{has_run}; its {name} is {quantity(limit, unit)}."
    relation = "past" if age >= limit else "close to"
    return f"{has_run}, {relation} its {name} of {quantity(limit, unit)}."


def _no_forecast(forecast: Forecast) -> str:
    if forecast.model is not None:
        return f"Its ages are in {forecast.unit}, and nothing says how fast it runs."
    if not forecast.failures:
        return "No forecast: this type has no recorded failure."
    return f"Too few failures to forecast: {counted(forecast.failures, 'failure')} in the type."


def _risk_reason(rows: Rows, row: int, forecast: Forecast) -> str:
    own, hours = int(rows.forecast_row[row]), 24 * rows.horizon_days
    assert forecast.model is not None
    ratio, failures, check = rows.against_type[row], rows.failures[row], forecast.model.check
    normal = 1 / _NOTABLE < ratio < _NOTABLE
    if not normal and (cause := _cause(forecast, own, ratio > 1)):
        text = cause
    elif forecast.advice.replace_at[own]:
        text = age_reason(forecast, own)
    elif forecast.model.hazard.rises and forecast.advice.life and forecast.advice.life.wears_out:
        text = _wear(forecast, own, rows.probability[row], hours)
    else:
        count, time = (
            (round(failures), hours) if failures >= 0.95 else (1, hours / (failures + 1e-12))
        )
        standing = "which is normal for its type"
        if not normal:
            standing = (
                f"{number(ratio, 2)} times the average" if ratio > 1 else "fewer than the average"
            )
            standing += " for its type"
        text = f"Expect about {counted(count, 'failure')} in {span(time)}, {standing}."
        if time > _LIFETIME:
            text = f"Its chance of failure is small, {standing.replace('fewer', 'less')}."
    text += _slow_repairs(forecast, own)
    if check and check.reason == "fell_back":
        text += " The life model missed the recent counts, so the simple rate is used."
    return text


def _slow_repairs(forecast: Forecast, own: int) -> str:
    """They can put an asset that fails no more than others high in the ranking."""
    hours, usual = forecast.repair_hours, forecast.usual_repair_hours
    if not hours or not usual or hours[own] < _SLOW_REPAIR * usual:
        return ""
    return f" Its repairs take about {duration(hours[own])}, where {duration(usual)} is usual."


def _wear(forecast: Forecast, own: int, chance: float, hours: float) -> str:
    assert forecast.model is not None
    if forecast.model.hazard.q:
        age = quantity(forecast.age_from_new[own], forecast.unit)
        return f"It has run {age} since new, and these fail more often as they age."
    if not forecast.age_known[own]:
        return (
            f"Its age is unknown. A typical one has a {percent(chance, 2)} chance in {span(hours)}."
        )
    mean = quantity(forecast.model.hazard.mean * forecast.life_ratio[own], forecast.unit)
    return f"It has run {quantity(forecast.age[own], forecast.unit)}, and these last about {mean}."


def _cause(forecast: Forecast, own: int, worse: bool) -> str | None:
    """What does most to set this asset apart, if any one thing does much."""
    driver, effect = forecast.driver[own], forecast.effect[own]
    if effect < _WORTH_NAMING if worse else effect > 1 / _WORTH_NAMING:
        return None
    if worse:
        makes = f"makes it fail {number(effect, 2)} times as often as the average"
    else:
        makes = f"makes it fail {percent(min(1 - effect, 0.99), 2)} less often than the average"
    if driver == Driver.RECORD:
        return _record(forecast, own, worse) or f"Its own past record {makes}."
    if trait := forecast.traits[own]:
        return f"Its {trait} {makes}."
    if driver == Driver.OTHER_EVENTS:
        return f"Its record of other work, such as inspections, {makes}."
    assert forecast.model is not None
    if driver == Driver.AGE and forecast.model.hazard.rises:
        return None
    if driver == Driver.AGE:
        age = quantity(forecast.age[own], forecast.unit)
        since = "since it was last repaired" if forecast.age_known[own] else "with no failure"
        return f"It has run {age} {since}, which {makes}."
    return f"Its time on record {makes}." if driver == Driver.SERVICE else None


def _record(forecast: Forecast, own: int, worse: bool) -> str | None:
    """The stretch of its record that stands out most, in the direction of its risk."""

    def surprise(record: Record) -> float:
        excess = record.failures[own] - record.usual[own]
        return float(excess / (record.usual[own] + 1) ** 0.5 * (1 if worse else -1))

    best = max(forecast.records, key=surprise, default=None)
    if best is None or surprise(best) <= 0:
        return None
    text = _counts(best, own)
    return f"{text[0].upper()}{text[1:]}."


def _counts(record: Record, own: int) -> str:
    failures = counted(record.failures[own], "failure") if record.failures[own] else "no failure"
    return f"{failures} in {span(record.hours)}, where {number(record.usual[own], 2)} is usual"
