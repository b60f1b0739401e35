"""The panel “What shortens life?” of the Life tab, with its chart of life ratios."""

import math
from typing import Any

from app.analyses.factors.analysis import factors_of
from app.analyses.factors.schemas import EffectItem, FactorsRequest
from app.analyses.factors.sentences import group_name, times
from app.analyses.life.charts import groups_chart
from app.analyses.life.panels import source_of
from app.analyses.panels import Panel, View
from app.core.charts import MUTED, SERIES, Figure, axis, figure, label, line, markers, rule
from app.core.wording import bounds, number
from app.records.attributes import SITE
from app.records.register import attributes_text

MOST_DRAWN = 12
_TICKS = (0.001, 0.01, 0.03, 0.1, 0.25, 0.5, 0.8, 1, 1.25, 2, 4, 10, 30, 100, 1000)
TERMS = {
    "Life ratio": "How many times as long a group lasts as the commonest one. 0.5 is half as long.",
    "Failure rate ratio": "How many times as often a unit fails as one of the same age in the "
    "commonest group.",
    "Attribute": "A fact about an asset or a life, such as its make, batch or length.",
    "Criticality": "A weight for how much an asset matters. It is 1 unless you change it.",
}


def _factors(view: View) -> dict[str, Any] | None:
    selected = view.selected
    if not any(len(each.labels) > 1 for each in selected.history.log.attributes):
        return None
    source = source_of(view)
    request = view.parse(FactorsRequest, select=selected.selection)
    result = factors_of(source, request)
    given = selected.selection.attributes or {}

    def narrowed(effect: EffectItem) -> dict[str, Any] | None:
        """The change to the query that keeps only this value."""
        attribute = selected.history.log.attributes.named(effect.attribute)
        if effect.value is None or attribute.code(effect.value) is None:
            return None
        if attribute.name == SITE:
            return {"site": effect.value}
        return {"attributes": attributes_text(given | {attribute.name: effect.value})}

    return {
        "request": request,
        "result": result,
        "notes": [each for each in result.warnings if each not in source.warnings],
        "rows": [(_title(each), each, narrowed(each)) for each in result.effects],
        "ratios": ratio_chart(result.effects),
        "survival": groups_chart(result.groups, result.unit) if result.groups else None,
        "times": times,
    }


def _title(effect: EffectItem) -> str:
    if effect.value is None:
        return f"{effect.attribute}, {number(effect.step)} more"
    return f"{group_name(effect.attribute, effect.value)} against {effect.reference}"


def ratio_chart(effects: list[EffectItem]) -> Figure | None:
    """A dot with its bounds for each effect. A missing bound runs to the edge."""
    bounded = [each for each in effects if each.step_ratio.lower or each.step_ratio.upper]
    drawn = sorted(bounded, key=lambda each: (not each.clear, -each.failures))[:MOST_DRAWN]
    drawn = [each for each in bounded if each in drawn]
    if not drawn:
        return None
    ratios = [each.step_ratio for each in drawn]
    ends = [end for each in ratios for end in (each.lower, each.value, each.upper) if end]
    low, high = min(*ends, 0.8) / 1.3, max(*ends, 1.25) * 1.3
    traces = []
    for clear, name, color, symbol in (
        (True, "Matters", SERIES[0], "circle"),
        (False, "No clear effect", MUTED, "circle-open"),
    ):
        rows = [row for row, each in enumerate(drawn) if each.clear == clear]
        if rows:
            x = [
                end for r in rows for end in (ratios[r].lower or low, ratios[r].upper or high, None)
            ]
            y = [row for row in rows for _ in range(3)]
            traces.append(line(x, y, name, color=color, showlegend=False, hoverinfo="skip"))
            notes = [f"{times(ratios[r].value)} ({bounds(ratios[r], times)})" for r in rows]
            values = [ratios[row].value for row in rows]
            style: dict[str, Any] = {"color": color, "symbol": symbol, "size": 10, "text": notes}
            traces.append(markers(values, rows, name, hoverinfo="text", **style))
    ticks = [tick for tick in _TICKS if high / low < 8 or tick not in (0.8, 1.25)]
    return figure(
        traces,
        x=axis(
            "Life ratio (below 1 is shorter)",
            type="log",
            range=[math.log10(low), math.log10(high)],
            tickvals=ticks,
            ticktext=[number(tick) for tick in ticks],
        ),
        y=axis(
            "",
            range=[len(drawn) - 0.4, -0.6],
            tickvals=list(range(len(drawn))),
            ticktext=[label(_clipped(_title(each))) for each in drawn],
            showgrid=False,
            zeroline=False,
            ticklabelstandoff=6,
        ),
        rules=[rule("No difference", x=1, color=MUTED)],
    )


def _clipped(text: str) -> str:
    return text if len(text) <= 36 else f"{text[:35]}…"


TYPE_PANELS = [
    Panel("factors", "What shortens life?", "analyses/factors/panel.html", _factors, 15, "life")
]
