"""Store events, lives, measurements and usage: the records that come in bulk."""

import json
from dataclasses import dataclass, field
from itertools import compress
from operator import itemgetter
from typing import Any

from app.core.names import name_key
from app.intake.imports.converting.convert import convert
from app.intake.imports.converting.rows import Doubts, Rows
from app.intake.imports.guessing.headers import read_header
from app.intake.imports.plan import Plan
from app.intake.imports.refusal import quoted
from app.intake.imports.storing import identity
from app.intake.imports.storing.catalog import Catalog, Entry
from app.intake.imports.storing.coding import KEPT_CODE, coded_by_columns, own_columns, with_codes
from app.intake.imports.storing.descriptions import Descriptions
from app.intake.imports.storing.identity import Attributes
from app.intake.imports.storing.matching import Match, Matcher
from app.intake.imports.storing.usage import set_owners

_IDENTITIES = {
    "events": identity.EVENTS,
    "intervals": identity.EVENTS,
    "lives": identity.LIVES,
    "measurements": identity.MEASUREMENTS,
    "usage": identity.USAGE,
}
_BARE_FIELDS = {"asset", "equipment_type", "site", "started_at", "kind"}


@dataclass
class Stored:
    """What a batch comes to. Its kept rows that are not counted here are duplicates."""

    imported: int = 0
    updated: int = 0
    records: int = 0
    table: str = ""
    inserts: dict[str, list[Any]] = field(default_factory=dict)  # By column.
    # Stored records that a row repeats, wholly or in part: the line of each, by its id.
    repeated: dict[int, int] = field(default_factory=dict)
    partly_repeated: dict[int, int] = field(default_factory=dict)


class LogWriter:
    def __init__(self, catalog: Catalog) -> None:
        self._catalog, self._plan = catalog, catalog.plan
        self._identity = _IDENTITIES[self._plan.kind]
        self.table = self._identity.table
        has_kinds = not {"kind", "failed"}.isdisjoint(self._plan.sources)
        self._matcher = Matcher(catalog.target, self._identity, has_kinds=has_kinds)
        self.descriptions = Descriptions(catalog)
        self._seen: set[int] = set()
        self._ids: dict[str, int] = {}  # Of the assets, by tag.
        # With nothing but a day to tell them apart, equal rows are two failures on that day.
        self._is_bare = not self._plan.unused and _BARE_FIELDS.issuperset(self._plan.sources)

    def prepare(self, rows: Rows) -> Stored:
        origins, columns = self._records(rows)
        names = self._identity.columns
        matches: dict[int, Match] = {}
        owners, lines, repeated = columns[names[0]], columns["import_line"], {}
        if not self._plan.options.add_all and self._matcher.has_candidates(set(owners)):
            blank = [None] * len(origins)
            own = own_columns(columns)
            records = list(zip(*(own.get(name, blank) for name in names), strict=True))
            matches = self._matcher.match(records, has_times=rows.has_times)
            repeated = {found: lines[index] for index, found in self._matcher.equal_ids.items()}
            if self._plan.former and len(matches) < len(origins):
                waiting = {row: i for i, row in enumerate(origins) if i not in matches}
                matches |= self._match_as_before(self._plan.former, rows, waiting)
        partly = {
            m.stored["id"]: lines[i] for i, m in matches.items() if m.stored and not m.changes
        }
        updated = set()
        for index, match in matches.items():
            if match.changes:
                self._catalog.target.revise(self.table, match.stored, match.changes, lines[index])
                updated.add(origins[index])
            if match.doubt:
                rows.doubt([origins[index]], None, match.doubt)
        rows.doubt([origins[index] for index in with_codes(columns, matches)], None, KEPT_CODE)
        columns["import_id"] = [self._catalog.target.import_id] * len(lines)
        if "attributes" in columns:
            columns["attributes"] = [each and json.dumps(each) for each in columns["attributes"]]
        if matches:
            is_new = [index not in matches for index in range(len(origins))]
            columns = {name: list(compress(values, is_new)) for name, values in columns.items()}
            origins = list(compress(origins, is_new))
        imported = set(origins)
        counts = len(imported), len(updated - imported), len(origins)
        return Stored(*counts, self.table, columns, repeated, partly)

    def _match_as_before(self, plan: Plan, rows: Rows, waiting: dict[int, int]) -> dict[int, Match]:
        """Match the waiting rows, each with its index, as an earlier release read them."""
        [former] = convert(plan, [rows.batch], Doubts())
        entries, tags = self._catalog.assets.entries, former.column("asset")
        former.values["asset_id"] = [entries.get((name_key(t or ""),), {}).get("id") for t in tags]
        owners = former.values["asset_id"]
        kept = [row for row in former.kept() if row in waiting and owners[row]]
        if not self._matcher.has_candidates({owners[row] for row in kept}):
            return {}
        columns = [former.column(name) for name in self._identity.columns]
        records = [tuple(column[row] for column in columns) for row in kept]
        found = self._matcher.match(records, has_times=former.has_times)
        found |= {index: Match({"id": id_}, {}) for index, id_ in self._matcher.equal_ids.items()}
        return {waiting[kept[index]]: match for index, match in found.items()}

    def _records(self, rows: Rows) -> tuple[list[int], dict[str, list[Any]]]:
        """The row behind each record, and the records' columns."""
        if self._plan.kind == "lives":
            kept = rows.kept()
            made = {"equipment_type_id": self._catalog.type_ids(rows, kept)}
            if given := rows.values.get("attributes"):
                rows.values["attributes"] = [Attributes(each) if each else None for each in given]
            return kept, self._columns(rows, kept) | made
        rows.values.setdefault("asset", [None] * len(rows))
        assets = self._catalog.assets_by_tag(rows)
        self.descriptions.add(rows, assets)
        if self._plan.kind == "usage":
            set_owners(self._catalog, rows)
        if len(self._ids) < len(assets):
            self._ids = {tag: asset["id"] for tag, asset in assets.items()}
        rows.values["asset_id"] = list(map(self._ids.get, rows.values["asset"]))
        if not self._plan.readings:
            kept = self._without_repeats(rows)
            return kept, self._columns(rows, kept)
        found = self._readings(rows, assets)
        wanted = set(self._without_repeats(rows))
        found = [reading for reading in found if reading[0] in wanted]
        origins, parameters, values = (list(map(itemgetter(part), found)) for part in range(3))
        rows.values.setdefault("screening", ["auto"] * len(rows))
        columns = self._columns(rows, origins)
        return origins, columns | {"parameter_id": parameters, "value": values}

    def _columns(self, rows: Rows, origins: list[int]) -> dict[str, list[Any]]:
        own = {name: rows.values[name] for name in self._identity.columns if name in rows.values}
        own |= coded_by_columns(rows.values)
        own["import_line"] = list(rows.batch.lines)
        if len(origins) == len(rows) and not self._plan.readings:
            return own
        return {name: list(map(values.__getitem__, origins)) for name, values in own.items()}

    def _without_repeats(self, rows: Rows) -> list[int]:
        """A dated row that repeats an earlier one in every cell is that row again."""
        kept, dates = rows.kept(), rows.values.get("started_at") or rows.values.get("measured_at")
        if not dates or self._plan.options.add_all or (self._is_bare and not rows.has_times):
            return kept
        tags = {column.index for column in self._plan.mapping.get("asset", [])}
        others = [rows.batch.columns[c.index] for c in self._plan.columns if c.index not in tags]
        hashes = list(map(hash, zip(rows.values["asset_id"], *others, strict=True)))
        firsts, seen, distinct = [], self._seen, set(hashes)
        if len(distinct) == len(kept) == len(hashes) and seen.isdisjoint(distinct):
            seen |= distinct
            return kept
        for row in kept:
            if hashes[row] not in seen or dates[row] is None:
                seen.add(hashes[row])
                firsts.append(row)
        return firsts

    def _readings(self, rows: Rows, assets: dict[str, Entry]) -> list[tuple[int, int, float]]:
        """(row, parameter id, value) for each filled value cell."""
        tags, names = rows.values["asset"], rows.column("parameter")
        units, found = rows.column("parameter_unit"), []
        parameters: dict[tuple[int, str, str | None], Entry] = {}
        for row in rows.kept():
            for source, values in zip(self._plan.readings, rows.readings, strict=True):
                if values[row] is None:
                    continue
                header = read_header(source.title)
                name, unit = names[row] or header.name, units[row] or source.unit or header.unit
                named = assets[tags[row]]["equipment_type_id"], name, unit
                if (parameter := parameters.get(named)) is None:
                    parameter = parameters[named] = self._parameter(*named, rows.batch.lines[row])
                if unit and parameter["unit"] and not _is_same_unit(unit, parameter["unit"]):
                    message = (
                        f"{quoted(name)} is kept in {parameter['unit']}, and this is in {unit}. "
                        "Convert it, or give it another parameter's name."
                    )
                    rows.reject([row], source.title, message)
                found.append((row, parameter["id"], values[row] or 0.0))
        return found

    def _parameter(self, type_id: int, name: str, unit: str | None, line: int) -> Entry:
        entry = {"equipment_type_id": type_id, "key": name_key(name), "name": name, "unit": unit}
        register = self._catalog.parameters
        register.create([entry | {"import_line": line}])
        return register.entries[register.key_of(entry)]


def _is_same_unit(one: str, other: str) -> bool:
    # Case tells milli from mega, and nothing else.
    is_alike = name_key(one) == name_key(other)
    return is_alike and (one[0] == other[0] or one[0] not in "mM" or name_key(one) == "mm")
