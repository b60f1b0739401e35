"""Plotly figures as plain dictionaries.

Colours are names of CSS variables, which the page resolves for its light or dark theme. Every
text passes through `label`, so that users' words never become Plotly markup.
"""

import math
from collections.abc import Iterable, Sequence
from datetime import datetime, tzinfo
from html import escape
from typing import Any

import numpy as np

from analytics import Estimate
from analytics.results import Ints

Figure = dict[str, Any]
Trace = dict[str, Any]

SERIES = tuple(f"var(--series-{number})" for number in range(1, 7))
ACT, WATCH, OK = "var(--act)", "var(--watch)", "var(--ok)"
INK, MUTED = "var(--ink)", "var(--muted)"
MOST_POINTS = 1500


def label(text: str) -> str:
    return escape(text, quote=False).replace("%{", "%&#123;")


def titled(name: str, unit: str | None) -> str:
    return f"{name} ({unit})" if unit else name


def dates(moments: Iterable[datetime], zone: tzinfo) -> list[str]:
    """For a date axis. Plotly has no time zones, so it gets the site's wall-clock time."""
    return [moment.astimezone(zone).strftime("%Y-%m-%d %H:%M") for moment in moments]


def thinned(size: int, most: int = MOST_POINTS) -> Ints:
    """Evenly spread positions, both ends included."""
    return np.linspace(0, size - 1, min(size, most)).round().astype(np.int64)


def values(column: Any, keep: Ints | None = None) -> list[Any]:
    """A column for JSON: texts escaped, and a gap for whatever is not a finite number."""
    cells = list(column) if keep is None else [column[position] for position in keep]
    return [_cell(cell) for cell in cells]


def _cell(cell: Any) -> Any:
    if isinstance(cell, str):
        return label(cell)
    return float(f"{cell:.8g}") if cell is not None and math.isfinite(cell) else None


def _trace(x: Any, y: Any, name: str, text: Sequence[str] | None, extra: Trace) -> Trace:
    keep = thinned(len(x))
    hover = {} if text is None else {"hovertext": values(text, keep)}
    points = {"x": values(x, keep), "y": values(y, keep)}
    return {"type": "scatter", "name": label(name), **points, **hover, **extra}


def line(
    x: Any,
    y: Any,
    name: str,
    *,
    color: str = SERIES[0],
    dash: str = "solid",
    steps: bool = False,
    width: float = 2,
    **extra: Any,
) -> Trace:
    style = {"color": color, "dash": dash, "width": width, "shape": "hv" if steps else "linear"}
    return _trace(x, y, name, None, {"mode": "lines", "line": style, **extra})


def markers(
    x: Any,
    y: Any,
    name: str,
    *,
    color: str = SERIES[0],
    symbol: str = "circle",
    size: float = 7,
    text: Sequence[str] | None = None,
    **extra: Any,
) -> Trace:
    style = {"color": color, "symbol": symbol, "size": size}
    return _trace(x, y, name, text, {"mode": "markers", "marker": style, **extra})


def bars(
    x: Any,
    y: Any,
    name: str,
    *,
    color: str = SERIES[0],
    text: Sequence[str] | None = None,
    **extra: Any,
) -> Trace:
    return _trace(x, y, name, text, {"type": "bar", "marker": {"color": color}, **extra})


def band(
    x: Any, lower: Any, upper: Any, name: str, *, color: str = SERIES[0], steps: bool = False
) -> list[Trace]:
    """Two traces, with the area between them shaded."""
    common: dict[str, Any] = {
        "color": color,
        "steps": steps,
        "width": 0,
        "legendgroup": label(name),
    }
    shade = f"color-mix(in srgb, {color} 16%, transparent)"
    return [
        line(x, upper, f"{name}, upper", showlegend=False, **common),
        line(x, lower, name, fill="tonexty", fillcolor=shade, **common),
    ]


def axis(title: str, **options: Any) -> dict[str, Any]:
    """Options are Plotly's own: `type="log"`, `tickformat=".0%"`, `rangemode="tozero"`."""
    return {"title": {"text": label(title), "standoff": 12}, **options}


def rule(name: str, *, x: Any = None, y: Any = None, color: str = ACT) -> dict[str, Any]:
    """A named dashed line across the plot, at `x` or at `y`: a threshold, a limit, a due date."""
    across = {"xref": "paper", "x0": 0, "x1": 1, "y0": y, "y1": y}
    upright = {"yref": "paper", "y0": 0, "y1": 1, "x0": x, "x1": x}
    style = {"color": color, "dash": "dash", "width": 1.5}
    place = upright if y is None else across
    return {"type": "line", "line": style, "name": label(name), "showlegend": True, **place}


def figure(
    traces: Sequence[Trace],
    *,
    x: dict[str, Any],
    y: dict[str, Any],
    rules: Sequence[dict[str, Any]] = (),
    **layout: Any,
) -> Figure:
    return {
        "data": list(traces),
        "layout": {"xaxis": x, "yaxis": y, "shapes": list(rules), **layout},
    }


def whiskers(estimates: Sequence[Estimate]) -> dict[str, Any]:
    """Plotly's error bars. A mean may lie outside the interval of a count that is mostly 0."""
    rows = [(each.value or 0.0, each.lower or 0.0, each.upper or 0.0) for each in estimates]
    return {
        "type": "data",
        "array": values(max(upper - value, 0.0) for value, _, upper in rows),
        "arrayminus": values(max(value - lower, 0.0) for value, lower, _ in rows),
        "color": INK,
        "thickness": 1.2,
    }
