"""What the report says about how a file was read, so that no guess passes unseen."""

from collections import Counter
from collections.abc import Iterator

from app.core.cell_text import is_missing
from app.core.wording import counted
from app.intake.imports.cells.text import fold
from app.intake.imports.cells.words import (
    EVENT_KINDS,
    LIFE_STATES,
    flag,
    is_cancelled,
    means_survival,
)
from app.intake.imports.guessing.attributes import names_people
from app.intake.imports.guessing.contents import Column
from app.intake.imports.guessing.evidence import sign_of_planned_work
from app.intake.imports.guessing.headers import CERTAIN
from app.intake.imports.plan import Plan
from app.intake.imports.reading.delimited import DelimitedFile
from app.intake.imports.reading.header import is_blank
from app.intake.imports.reading.table import Table
from app.intake.imports.refusal import listed, quoted
from app.intake.imports.report import Outcome
from app.records.hierarchy import outer_location

_MANY = 0.2


def assumptions(plan: Plan, table: Table) -> list[str]:
    return [
        *_on_file(plan, table),
        *_on_kind(plan),
        *_on_status(plan),
        *_on_columns(plan),
        *_on_assets(plan),
    ]


def advice(plan: Plan, outcome: Outcome) -> str | None:
    """What to do about an import that rejects many rows."""
    if outcome.rows_rejected <= _MANY * (outcome.rows_read - outcome.rows_skipped):
        return None
    column, _ = Counter(problem.column for problem in outcome.problems).most_common(1)[0]
    first = next(problem for problem in outcome.problems if problem.column == column)
    share = f"{outcome.rows_rejected:,} of {counted(outcome.rows_read, 'row')}"
    for source in plan.sources.values():
        unknown = [word or "(blank)" for word, meaning in source.meanings.items() if not meaning]
        if source.title == column and unknown:
            return (
                f"Say what the words in {quoted(source.title)} mean, such as "
                f"{quoted(max(unknown, key=lambda word: source.word_counts.get(word, 0)))}. "
                f"Without that, {share} cannot be imported."
            )
    check = f"Check that {quoted(column)} is the right column" if column else "Check the file"
    return f"{check}: {share} cannot be imported. Line {first.line}: {first.message}"


def _on_file(plan: Plan, table: Table) -> Iterator[str]:
    source = table.source
    if isinstance(source, DelimitedFile):
        if source.encoding.is_guess:
            yield (
                f"The file does not state its encoding, and was read as {source.encoding.name}. "
                "If names look wrong, set `encoding`."
            )
    elif plan.options.sheet is None and len(table.sheets) > 1:
        others = listed([name for name in table.sheets if name != source.name])
        yield f"Only the sheet {quoted(source.name)} was read. For {others}, set `sheet`."
    if titles := sum(not is_blank(row) for row in table.above):
        yield f"Passed over as a title, above the table: {counted(titles, 'row')}."
    if not table.header_line and plan.options.header_line is None:
        yield "No header was found, so the first row was read as data. If not, set `header_line`."


def _on_kind(plan: Plan) -> Iterator[str]:
    for name, meaning in (
        ("meter", "a meter's total so far"),
        ("usage", "the usage in that day, week or month"),
    ):
        if (
            plan.kind == "usage"
            and name not in plan.given
            and plan.titles.get(name, [name]) != [name]
        ):
            yield f"{quoted(plan.sources[name].title)} was read as {meaning}."
    if plan.options.kind:
        return
    if plan.kind == "intervals":
        yield (
            f"{quoted(plan.sources['time'].title)} was read as the times between each asset's "
            "successive failures. If it holds ages or lives, set `kind` to events or lives."
        )
    elif plan.kind == "events" and "started_at" not in plan.sources:
        if (title := plan.sources["age"].title) != "age":
            yield (
                f"{quoted(title)} was read as each asset's age at the event. If it holds the times "
                "between failures or lives, set `kind` to intervals or lives."
            )
    elif (
        plan.kind == "measurements"
        and "value" not in plan.given
        and "parameter" not in plan.sources
    ):
        yield f"These columns were read as measured parameters: {listed(plan.titles['value'])}."


def _on_status(plan: Plan) -> Iterator[str]:
    if plan.kind not in ("events", "lives", "intervals"):
        return
    name = "kind" if plan.kind == "events" else "failed"
    if (source := plan.sources.get(name)) is None:
        modes = plan.mapping.get("failure_mode", []) if "started_at" not in plan.sources else []
        if ended := [word for column in modes for word in column.words if means_survival(word)]:
            yield (
                f"Rows with {listed(ended, 3)} in {quoted(modes[0].title)} had not failed. Every "
                "other row was taken as a failure."
            )
            return
        what = "kind of work" if name == "kind" else "status"
        yield f"No column gives the {what}, so every row was taken as a failure."
        if "started_at" in plan.mapping and (
            why := sign_of_planned_work(plan.columns, plan.mapping)
        ):
            yield f"{why}. Check that these rows are failures."
        return
    if unknown := [word or "(blank)" for word in source.word_counts if not source.meanings[word]]:
        yield f"Not understood in {quoted(source.title)}, so rejected: {listed(unknown, 5)}."
    blank = sum(
        count
        for word, count in source.word_counts.items()
        if is_missing(word) and source.meanings[word] == "failure" and not source.replaced(word)
    )
    if blank:
        yield f"Rows with no kind in {quoted(source.title)} were taken as failures: {blank:,}."
    flags = [
        f"{word} as {meaning}"
        for word, meaning in source.meanings.items()
        if meaning and flag(word) is not None and not source.replaced(word)
    ]
    if flags and source.title != "failed":
        yield f"In {quoted(source.title)}, Wearline read {' and '.join(flags[:4])}."


def _on_columns(plan: Plan) -> Iterator[str]:
    asset = plan.mapping.get("asset")
    if asset and "asset" not in plan.given and asset[0].header.scores.get("asset", 0) < CERTAIN:
        yield f"{quoted(asset[0].title)} was taken for the asset's tag."
    if (
        (count := plan.sources.get("count"))
        and count.title != "count"
        and "count" not in plan.given
    ):
        yield f"{quoted(count.title)} was read as the number of units that each row stands for."
    start = plan.mapping.get("started_at", [])
    if start and "started_at" not in plan.given and not start[0].header.is_actual:
        yield f"{quoted(start[0].title)} is a planned date. It was used for want of an actual one."
    if plan.ends_are_close_dates:
        yield (
            f"{quoted(plan.sources['restored_at'].title)} may be when each order was closed, long "
            "after the repair. If so, the repair times are too long: leave that column out."
        )
    if _may_be_an_estimate(plan):
        yield (
            f"{quoted(plan.sources['duration'].title)} was read as the downtime. On a work order "
            "it is often the planner's estimate: if so, leave that column out."
        )
    has_end = not {"restored_at", "duration"}.isdisjoint(plan.sources)
    dates = [c.title for c in plan.unused if c.look in ("date", "clock") and c.header.is_actual]
    if plan.kind == "events" and dates and not has_end:
        yield (
            "The events have no end, so their repair times are unknown. If one of "
            f"{listed(dates)} holds it, map it to `restored_at`."
        )
    if plan.kind == "events" and (
        since := [c.title for c in plan.unused if _is_in_service_date(c)]
    ):
        yield f"To keep {quoted(since[0])}, import the file once more with `kind` set to assets."
    has_status = not {"kind", "failed"}.isdisjoint(plan.sources)
    for column in plan.unused if plan.kind in ("events", "lives", "intervals") else []:
        words = [fold(word) for word in list(column.words)[:50]]
        if any(map(is_cancelled, words)):
            fate = "skipped" if column in plan.order_statuses else "not left out"
            yield f"{quoted(column.title)} marks rows as cancelled. They were {fate}."
        elif (
            not has_status
            and len(words) < 50
            and (column.header.scores.get("kind") or _are_status_words(words))
        ):
            yield f"{quoted(column.title)} was not used. Map it if it tells failures apart."
    if unused := [column.title for column in plan.unused if column.title != "id"]:
        yield f"Columns not imported: {listed(unused, 12)}."


def _on_assets(plan: Plan) -> Iterator[str]:
    if plan.attributes and plan.options.attributes is None:
        yield f"Kept as attributes: {listed(plan.attribute_titles, 12)}."
    if plan.kind in ("assets", "lives") and plan.options.attributes is None:
        people = [column.title for column in plan.unused if names_people(column)]
        if people:
            yield f"Not kept, because they may name people: {listed(people)}."
    if offered := plan.offered_attributes:
        yield (
            f"The same on all rows of an asset: {listed(offered)}. To compare assets by these, "
            "keep them: set `attributes` to their headers."
        )
    if plan.tags_are_locations and any(map(outer_location, plan.mapping["asset"][0].words)):
        yield f"Parents were taken from the segments of {quoted(plan.sources['asset'].title)}."
    if (weight := plan.sources.get("criticality")) and weight.columns and not plan.is_export:
        words = weight.columns[0].words
        read = sorted(f"{w} as {weight.replaced(w)}" for w in words if weight.replaced(w))
        yield (
            f"{quoted(weight.title)} is a weight: the higher, the more the asset matters."
            + (f" Wearline read {', '.join(read[:6])}." if read else "")
        )


def _may_be_an_estimate(plan: Plan) -> bool:
    """Maximo calls the estimate "Duration", and puts it among the target dates."""
    length = plan.mapping.get("duration")
    if not length or "duration" in plan.given or "restored_at" in plan.sources or plan.is_export:
        return False
    is_scheduled = any(c.look == "date" and not c.header.is_actual for c in plan.columns)
    return is_scheduled and not length[0].header.names_an_outage


def _is_in_service_date(column: Column) -> bool:
    return column.look == "date" and column.header.scores.get("in_service_at", 0) >= CERTAIN


def _are_status_words(words: list[str]) -> bool:
    known = sum(len(word) > 1 and (word in EVENT_KINDS or word in LIFE_STATES) for word in words)
    return known >= max(len(words) / 4, 1)
