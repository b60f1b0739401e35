"""Panels: the blocks from which the Equipment type page, the Asset page and reports are built."""

import gc
from collections import ChainMap
from collections.abc import Callable, Iterable, Mapping, MutableMapping
from dataclasses import dataclass, field, replace
from threading import Lock
from typing import Annotated, Any, TypeVar

from fastapi import Depends, Request
from markupsafe import Markup
from pydantic import BaseModel, ValidationError
from sqlalchemy import select
from sqlalchemy.orm import Session

from analytics import AnalysisError
from app.core.errors import Invalid, Problem
from app.core.kept import Kept
from app.core.site import Site
from app.core.threads import map_in_threads, uses_threads
from app.core.web.problems import describe_faults
from app.core.web.templates import environment
from app.records.equipment import EquipmentType
from app.records.history import freshness
from app.records.selection import Selected

Model = TypeVar("Model", bound=BaseModel)

TYPE_TABS = {
    "life": "Life",
    "service": "Service and trend",
    "condition": "Condition",
    "replacement": "Replacement",
    "backtest": "Backtest",
    "assets": "Assets",
    "checks": "Checks",
    "settings": "Settings",
}
# These show nothing but what follows from the records and the address.
_KEPT_TABS = ("life", "service", "replacement")
# Each thread takes a connection, so only one page at a time has them.
_ONE_PAGE = Lock()
# A tab has up to three slow panels. With two threads the third would run alone, at the end.
_THREADS = 3


@dataclass(frozen=True)
class View:
    """What a page is about. All of it comes from the URL."""

    session: Session
    site: Site
    selected: Selected
    path: str
    query: Mapping[str, str]
    printable: bool = False
    shared: dict[str, Any] = field(default_factory=dict)
    """For a panel to leave a result to those that follow it."""
    once: Kept = field(default_factory=Kept)
    """For what several panels of one page need, whichever comes first."""

    def parse(self, model: type[Model], **given: Any) -> Model:
        """A request model from the query's options of the same names, and what is given."""
        options = {name: self.query[name] for name in model.model_fields if self.query.get(name)}
        try:
            return model.model_validate(options | given)
        except ValidationError as error:
            raise Invalid(describe_faults(error.errors())) from None


@dataclass(frozen=True)
class Panel:
    slug: str
    title: str
    template: str
    build: Callable[[View], Mapping[str, Any] | None]
    """The template's context, or None to leave the panel out. A refusal is shown in its place."""
    order: int
    tab: str | None = None
    in_report: bool = True
    follows: str | None = None
    """The slug of an earlier panel, if this one needs what that leaves in `View.shared`."""


@dataclass(frozen=True)
class RenderedPanel:
    panel: Panel
    html: Markup
    refusal: str | None = None


Built = MutableMapping[Panel, RenderedPanel | None]


@dataclass(frozen=True)
class Layout:
    """What `app.main` puts on the pages that several subjects share."""

    type_panels: list[Panel]
    asset_panels: list[Panel]
    settings_links: list[tuple[str, str]]
    """A label and a path each."""


async def _layout(request: Request) -> Layout:
    layout: Layout = request.app.state.layout
    return layout


PageLayout = Annotated[Layout, Depends(_layout)]


def in_page_order(*panels: Panel) -> list[Panel]:
    tabs = [None, *TYPE_TABS]
    return sorted(panels, key=lambda panel: (tabs.index(panel.tab), panel.order))


def render_panels(view: View, panels: Iterable[Panel]) -> list[RenderedPanel]:
    panels = tuple(panels)
    if view.printable or not all(panel.tab in _KEPT_TABS for panel in panels):
        return _in_order(panels, _built(view, panels))
    # A tab can compare its type with any other.
    types = frozenset(map(freshness, view.session.scalars(select(EquipmentType))))
    key = (panels, view.path, frozenset(view.query.items()), types)
    return view.selected.history.kept(key, lambda: _in_order(panels, _side_by_side(view, panels)))


def _side_by_side(view: View, panels: tuple[Panel, ...]) -> Built:
    """A large type's panels are built in threads, each after the one that it `follows`."""
    assets = int(view.selected.chosen.sum())
    chains: dict[str, list[Panel]] = {}
    for panel in panels:
        chains.setdefault(panel.follows or panel.slug, []).append(panel)
    database = view.session.info["database"]

    def build(chain: list[Panel]) -> Built:
        with database.read() as session:
            return _built(replace(view, session=session), chain)

    if not uses_threads(assets) or not _ONE_PAGE.acquire(blocking=False):
        return _built(view, panels)
    try:
        return ChainMap(*map_in_threads(build, chains.values(), assets=assets, threads=_THREADS))
    finally:
        _ONE_PAGE.release()
        view.shared.clear()
        view.once.clear()
        gc.collect(1)  # A template's macros refer to its context, and so keep its large arrays.


def _built(view: View, panels: Iterable[Panel]) -> Built:
    return {panel: _rendered(view, panel) for panel in panels}


def _in_order(panels: Iterable[Panel], built: Built) -> list[RenderedPanel]:
    """A refusal that several panels share is shown once."""
    rendered: list[RenderedPanel] = []
    for each in filter(None, map(built.get, panels)):
        if each.refusal is None or all(earlier.refusal != each.refusal for earlier in rendered):
            rendered.append(each)
    return rendered


def _rendered(view: View, panel: Panel) -> RenderedPanel | None:
    try:
        context = panel.build(view)
    except (AnalysisError, Problem) as error:
        return RenderedPanel(panel, Markup(), str(error))
    if context is None:
        return None
    common = {
        "view": view,
        "site": view.site,
        "equipment_type": view.selected.equipment_type,
        "asset": view.selected.asset,
    }
    html = environment.get_template(panel.template).render({**common, **context})
    return RenderedPanel(panel, Markup(html))
