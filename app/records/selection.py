"""The stored records that an analysis is asked about."""

from dataclasses import dataclass, fields
from datetime import datetime
from functools import cached_property
from typing import Self

import numpy as np
from pydantic import BaseModel, Field, model_validator
from sqlalchemy import select
from sqlalchemy.orm import Session

from analytics import AnalysisError
from analytics.results import Bools, Floats, Ints
from analytics.service.history import NONE, ServiceRecord, service_records
from app.core.errors import Invalid, NotFound
from app.core.fields import Input, Moment, Name, Text
from app.core.names import name_key
from app.core.site import site_of
from app.core.web.templates import link
from app.core.wording import counted, listed
from app.records.attributes import Attribute, Attributes, WantedAttributes
from app.records.caveats import record_caveats, uncoded_caveats
from app.records.equipment import Asset, EquipmentType
from app.records.equipment_service import asset_tagged, type_named
from app.records.filters import RecordFilter, conditions
from app.records.history import TypeHistory, is_hours, type_history
from app.records.kinds import LIVES
from app.records.models import Life, Parameter
from app.records.register import PlantFilter, attributes_text, matching_assets, register_of

OWN_SERIES = "Whole asset"


class Selection(Input, validate_by_name=True, serialize_by_alias=True):
    equipment_type: Name | None = None
    asset: Name | None = None
    site: Text | None = None
    under: Name | None = Field(None, description="A tag: it and all below it, of any type")
    attributes: WantedAttributes | None = Field(None, description="Values that all must match")
    component: Text | None = Field(None, description="Empty for the asset's own series")
    failure_mode: Name | None = None
    parameter: Name | None = None
    start: Moment | None = Field(None, alias="from")
    end: Moment | None = Field(None, alias="to", description="Exclusive")

    @model_validator(mode="after")
    def _names_something(self) -> Self:
        if not (self.equipment_type or self.asset or self.narrowed):
            raise ValueError(
                "Name an equipment_type or an asset, or give site, under or attributes"
            )
        return self

    @property
    def narrowed(self) -> bool:
        """Whether it picks assets by site, by place in the hierarchy or by attribute."""
        return bool(self.site is not None or self.under or self.attributes)

    @property
    def plant_filter(self) -> PlantFilter:
        shared = self.model_dump(include=set(PlantFilter.model_fields))
        return PlantFilter.model_validate(shared | {"attributes": attributes_text(self.attributes)})

    def in_words(self) -> str:
        """How it is narrowed, such as “site North and batch B”."""
        wanted = self.plant_filter.wanted.items()
        words = [
            f"no {name}" if value in (None, "") else f"{name} {value}" for name, value in wanted
        ]
        return listed(words + [f"under {self.under}"] * bool(self.under), 10)


class Basis(BaseModel):
    """The records behind a result."""

    equipment_type: str
    equipment_types: list[str] = Field([], description="Each of them, if several are pooled")
    asset: str | None
    component: str | None
    period_start: datetime | None
    period_end: datetime | None
    assets: int
    events: int
    records_url: str


@dataclass(frozen=True)
class SelectedLives:
    time: Floats
    failed: Bools
    count: Ints
    entry: Floats
    time_upper: Floats
    mode: Ints
    """Codes of `history.log.modes`."""
    asset: Ints
    """Positions in `history.log.tags` and `sites`; NONE for a row of a life table."""
    table_row: Ints
    """Positions in `history.log.life_table`; NONE for a life from events."""
    unit: str
    left_out: int
    """Lives whose start is unknown."""
    warnings: tuple[str, ...]

    def codes_of(self, attribute: Attribute) -> Ints:
        """Each life's value of one of `history.log.attributes`."""
        of_assets, of_rows = (np.append(c, NONE) for c in (attribute.codes, attribute.life_codes))
        return np.where(self.asset == NONE, of_rows[self.table_row], of_assets[self.asset])


_LIFE_COLUMNS = [each.name for each in fields(SelectedLives)][:8]


@dataclass(frozen=True)
class Selected:
    selection: Selection
    equipment_type: EquipmentType
    asset: Asset | None
    history: TypeHistory
    component: int | None
    """A code of `history.log.components`; NONE is the asset's own series, None is all."""
    mode: int | None
    below: Ints | None = None
    """The ids of the assets under `selection.under`."""

    @cached_property
    def _matching(self) -> tuple[Bools, Bools]:
        log, wanted = self.history.log, self.selection.plant_filter.wanted
        assets, rows = log.attributes.matching(wanted, len(log.tags), len(log.life_table.time))
        if self.below is not None:
            assets &= np.isin(log.asset_ids, self.below)
        if self.asset:
            assets &= log.asset_ids == self.asset.id
        return assets, rows & (self.asset is None and self.below is None)

    @property
    def chosen(self) -> Bools:
        """Per asset of the type."""
        return self._matching[0]

    @property
    def chosen_rows(self) -> Bools:
        """Per row of the life table."""
        return self._matching[1]

    @cached_property
    def warnings(self) -> list[str]:
        notes = record_caveats(self.history, self.chosen)
        notes += uncoded_caveats(self.history, self.chosen, self.component, self.mode)
        undated = self.history.core.assets.by_age[self.chosen].any() or self.history.period is None
        if undated and (self.selection.start or self.selection.end):
            notes.append("Records given by age have no dates, so the period does not limit them.")
        return notes

    @cached_property
    def basis(self) -> Basis:
        history, core = self.history, self.history.core
        component = None if self.component is None else history.log.components.name(self.component)
        only_lives = not len(history.log.events) and len(history.log.life_table.time)
        query = {
            "equipment_type": history.type_name,
            "asset": self.asset and self.asset.tag,
            "component": component,
        }
        query |= self.selection.plant_filter.model_dump(include={"site", "under", "attributes"})
        if not only_lives:
            query |= self.selection.model_dump(include={"start", "end"})
        return Basis(
            equipment_type=history.type_name,
            asset=self.asset.tag if self.asset else None,
            component=component,
            period_start=history.period_start,
            period_end=history.period_end,
            assets=int((self.chosen & core.windows.watched).sum()),
            events=int((self.chosen[core.events.asset] & core.in_window).sum()),
            records_url=link("/records/lives" if only_lives else "/records/events", query),
        )

    @cached_property
    def service(self) -> list[ServiceRecord]:
        """Each watched asset as a repairable system, in `history.unit`."""
        if self.component is None and self.mode is None and self.chosen.all():
            records = self.history.service
        else:
            assets = np.flatnonzero(self.chosen)
            records = service_records(self.history.core, self.component, self.mode, assets)
        if not records:
            raise AnalysisError(self.why_empty())
        return records

    @cached_property
    def lives(self) -> SelectedLives:
        """Lives from events and from life tables. Other modes than the selected are suspensions."""
        history = self.history
        series = self.series
        left_out = sum(int(history.series(c).unknown_starts[self.chosen].sum()) for c in series)
        parts, unit, notes = self._in_one_unit(
            self._logged_lives(series), self._table_lives(series)
        )
        columns = {name: np.concatenate([part[name] for part in parts]) for name in _LIFE_COLUMNS}
        if not len(columns["time"]):
            raise AnalysisError(unknown_starts_note(left_out) if left_out else self.why_empty())
        if self.mode is not None:
            columns["failed"] = columns["failed"] & (columns["mode"] == self.mode)
            columns["time_upper"] = np.where(
                columns["failed"], columns["time_upper"], columns["time"]
            )
        notes += self._life_caveats(series, left_out)
        return SelectedLives(**columns, unit=unit, left_out=left_out, warnings=tuple(notes))

    @property
    def series(self) -> list[int]:
        """The components whose lives are selected."""
        if self.component is not None:
            return [self.component]
        counts = self.history.failures_by_component
        return [code for code, failures in counts.items() if failures] or list(counts)

    def _logged_lives(self, series: list[int]) -> dict[str, np.ndarray]:
        each = [self.history.series(component) for component in series]
        rows = [slice(None) if self.chosen.all() else self.chosen[s.asset] for s in each]
        columns = {
            name: np.concatenate([getattr(s, name)[own] for s, own in zip(each, rows, strict=True)])
            for name in ("time", "failed", "entry", "mode", "asset")
        }
        ones = np.ones(len(columns["time"]), dtype=np.int64)
        return columns | {"count": ones, "time_upper": columns["time"], "table_row": ones * NONE}

    def _table_lives(self, series: list[int]) -> dict[str, np.ndarray]:
        table = self.history.log.life_table
        rows = np.isin(table.component, series) & self.chosen_rows
        columns = {name: getattr(table, name)[rows] for name in _LIFE_COLUMNS[:6]}
        return columns | {"asset": np.full(rows.sum(), NONE), "table_row": np.flatnonzero(rows)}

    def _in_one_unit(
        self, logged: dict[str, np.ndarray], table: dict[str, np.ndarray]
    ) -> tuple[list[dict[str, np.ndarray]], str, list[str]]:
        unit, table_unit = self.history.unit, self.history.table_unit
        if (
            not len(table["time"])
            or unit == table_unit
            or (is_hours(unit) and is_hours(table_unit))
        ):
            return [logged, table], unit, []
        if not len(logged["time"]):
            return [table], table_unit, []
        use_table = (table["failed"] * table["count"]).sum() >= logged["failed"].sum()
        note = (
            f"The life table is in {table_unit} and the events give {unit}, so only "
            f"the {'life table is' if use_table else 'events are'} used."
        )
        return ([table], table_unit, [note]) if use_table else ([logged], unit, [note])

    def _life_caveats(self, series: list[int], left_out: int) -> list[str]:
        history, notes = self.history, list(self.warnings)
        if len(series) > 1:
            names = [history.log.components.name(code) or OWN_SERIES.lower() for code in series]
            notes.insert(
                0,
                f"This pools the lives of {listed(names)}. Different parts wear differently: "
                "select one component before you act on it.",
            )
        if left_out:
            notes.append(unknown_starts_note(left_out))
        if instant := sum(
            int(history.series(c).instant_failures[self.chosen].sum()) for c in series
        ):
            notes.append(
                f"Left out of the lives: {counted(instant, 'failure')} with no running time "
                "on record before it."
            )
        return notes

    def why_empty(self) -> str:
        history = self.history
        name = self.asset.tag if self.asset else history.type_name
        if len(history.log.life_table.time) and not len(history.log.events):
            return f"{name} has a life table but no events. Import its failure log for this."
        if not len(history.log.events) and history.period is None:
            return f"{name} has no events yet. Import its failures, or set the type's period."
        return f"{name} has no time in service within the period. Check the period and its dates."


def unknown_starts_note(count: int) -> str:
    return (
        f"Left out of the life fit: {counted(count, 'life', 'lives')} with an unknown start. "
        "To use such lives, enter in-service dates and start the type's period no later, "
        "or mark the assets as never renewed."
    )


def select_records(
    session: Session, selection: Selection, *, as_of: datetime | None = None, readings: bool = False
) -> Selected:
    """For an analysis of one type. `spanning.select_pooled` serves those that can take several."""
    found = select_each(session, selection, as_of=as_of, readings=readings)
    if len(found) > 1:
        raise AnalysisError(
            f"This selection holds {listed([each.history.type_name for each in found], 10)}, "
            "and each type has an answer of its own. Add an equipment_type to choose one."
        )
    return found[0]


def select_each(
    session: Session, selection: Selection, *, as_of: datetime | None = None, readings: bool = False
) -> list[Selected]:
    """The selection type by type; at least one.

    Of several types, those are passed over that lack the part or the mode, or have no events or
    lives at all. With `readings`, those that lack the parameter or have none.
    """
    asset = asset_tagged(session, selection.asset) if selection.asset else None
    types = [asset.equipment_type] if asset else _selected_types(session, selection)
    if readings and len(types) > 1:
        named = [Parameter.key == name_key(selection.parameter)] if selection.parameter else []
        read = set(session.scalars(select(Parameter.equipment_type_id).where(*named)))
        types = [each for each in types if each.id in read] or types[:1]
    found, refusals = [], []
    for equipment_type in types:
        try:
            found.append(_select(session, selection, equipment_type, asset, as_of))
        except (NotFound, AnalysisError) as refusal:
            refusals.append(refusal)
    if not found:
        raise refusals[0]
    logs = ((each, each.history.log) for each in found)
    recorded = [each for each, log in logs if len(log.events) or each.chosen_rows.any()]
    return found if readings else recorded or found[:1]


def _select(
    session: Session,
    selection: Selection,
    equipment_type: EquipmentType,
    asset: Asset | None,
    as_of: datetime | None,
) -> Selected:
    if selection.equipment_type and name_key(selection.equipment_type) != equipment_type.key:
        raise Invalid(
            f"Asset {selection.asset} is of the type “{equipment_type.name}”, not "
            f"“{selection.equipment_type}”. Name only the asset."
        )
    site = site_of(session)
    start, end = site.read(selection.start), site.read(selection.end)
    history = type_history(session, equipment_type, start=start, end=end, as_of=as_of)
    log = history.log
    under = PlantFilter(under=selection.under)
    selected = Selected(
        selection=selection,
        equipment_type=equipment_type,
        asset=asset,
        history=history,
        component=None if selection.component is None else log.components.code(selection.component),
        mode=log.modes.code(selection.failure_mode) if selection.failure_mode else None,
        below=matching_assets(session, under) if selection.under else None,
    )
    if selection.narrowed and not selected.chosen.any() and not selected.chosen_rows.any():
        who = f"No asset tagged {asset.tag}" if asset else f"No record of {history.type_name}"
        raise _nothing_matches(selection, who, log.attributes)
    return selected


def _selected_types(session: Session, selection: Selection) -> list[EquipmentType]:
    """The type that is named, or else all that have a matching asset or life; at least one."""
    if selection.equipment_type:
        return [type_named(session, selection.equipment_type)]
    wanted, register = selection.plant_filter, register_of(session)
    ids = set(register.type_ids[register.passing(wanted)].tolist())
    if not wanted.under:
        lives = conditions(
            session, LIVES, RecordFilter(site=wanted.site, attributes=wanted.attributes)
        )
        ids.update(session.scalars(select(Life.equipment_type_id).where(*lives).distinct()))
    if not ids:
        raise _nothing_matches(selection, "No asset", register.attributes)
    of_ids = select(EquipmentType).where(EquipmentType.id.in_(ids))
    return list(session.scalars(of_ids.order_by(EquipmentType.key)))


def _nothing_matches(selection: Selection, who: str, attributes: Attributes) -> NotFound:
    mend = "Leave one of the conditions out."
    for name, value in selection.plant_filter.wanted.items():
        attribute = attributes.named(name)
        if attribute.code(value) is None:
            mend = f"For {attribute.name}, choose from {listed(attribute.labels, 10)}."
    return NotFound(f"{who} matches: {selection.in_words()}. {mend}")
