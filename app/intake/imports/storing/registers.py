"""Store assets, parameters and equipment types: one record for each name."""

from pydantic import ValidationError

from app.core.instants import from_microseconds
from app.core.names import UNASSIGNED, name_key
from app.core.web.problems import describe_faults
from app.intake.imports.converting.attributes import merged
from app.intake.imports.converting.rows import Rows
from app.intake.imports.fields import KINDS
from app.intake.imports.refusal import quoted
from app.intake.imports.storing.catalog import Catalog, Entry, Key
from app.intake.imports.storing.identity import differences
from app.intake.imports.storing.logs import Stored
from app.intake.imports.storing.tables import is_instant
from app.records import kinds
from app.records.equipment import new_revision

# For each kind: its record kind, the field that names a record, and what a blank is stored as.
_REGISTERS: dict[str, tuple[kinds.RecordKind, str, Entry]] = {
    "assets": (kinds.ASSETS, "asset", {"never_renewed": False, "criticality": 1}),
    "parameters": (kinds.PARAMETERS, "parameter", {}),
    "equipment_types": (
        kinds.EQUIPMENT_TYPES,
        "equipment_type",
        {"usage_unit": "h", "period_to_today": False},
    ),
}


class RegisterWriter:
    def __init__(self, catalog: Catalog) -> None:
        self._catalog, self.table = catalog, catalog.plan.kind
        self._kind, self._naming, self._blanks = _REGISTERS[self.table]
        self._name = "tag" if self.table == "assets" else "name"
        self._has_type = self.table != "equipment_types"
        self._register = {
            "assets": catalog.assets,
            "parameters": catalog.parameters,
            "equipment_types": catalog.types,
        }[self.table]
        not_own = {
            self._naming,
            "equipment_type",
            "location",
            *(["usage_unit"] if self._has_type else []),
        }
        self._fields = [name for name in KINDS[self.table].fields if name not in not_own]
        self._first: dict[Key, tuple[int, Entry]] = {}

    def prepare(self, rows: Rows) -> Stored:
        result, new = Stored(table=self.table), []
        for row, entry in self._entries(rows):
            key, line = self._register.key_of(entry), rows.batch.lines[row]
            first_line, first = self._first.get(key, (line, entry))
            stored = self._register.entries.get(key)
            if first_line != line:
                if differences(entry, first):
                    message = f"Line {first_line} describes this {self._kind.noun} differently."
                    rows.reject([row], None, f"{message} Keep one of the two.")
                continue
            name = rows.values[self._naming][row]
            said = dict(entry)
            if stored and entry.get("attributes"):
                entry["attributes"] = merged(stored.get("attributes"), entry["attributes"])
            fault = self._fault((stored or {}) | differences(entry, {}), name)
            if not fault and entry.get("parent"):
                fault = self._catalog.parent_fault(name, entry["parent"])
            if fault:
                rows.reject([row], None, fault)
                continue
            self._first[key] = line, said
            if stored is None:
                filled = entry | self._blanks | differences(entry, {})
                new.append((row, filled | {self._name: name, "import_line": line}))
            elif changes := differences(entry, stored):
                self._catalog.target.revise(self.table, stored, changes, line)
                result.updated += 1
                if self.table == "assets" and "equipment_type_id" in changes:
                    self._note_move(rows, row, stored)
            elif self._says_all(entry, stored):
                result.repeated[stored["id"]] = line
            else:
                result.partly_repeated[stored["id"]] = line
        self._create(rows, new)
        result.imported = result.records = len(new)
        return result

    def _note_move(self, rows: Rows, row: int, stored: Entry) -> None:
        """Two fleets may number their assets alike, and then this takes one's history away."""
        former = self._catalog.type_with(stored["equipment_type_id"])["name"]
        if former != UNASSIGNED:
            message = (
                f"This tag was an asset of the type {quoted(former)}, and has moved to the file's "
                "type with all its records. If it is another asset, undo the import and set "
                "`tag_prefix`."
            )
            rows.doubt([row], self._catalog.plan.sources["asset"].title, message)

    def _says_all(self, entry: Entry, stored: Entry) -> bool:
        blank = (name for name, value in entry.items() if value is None)
        return all(stored.get(name) in (None, self._blanks.get(name)) for name in blank)

    def _entries(self, rows: Rows) -> list[tuple[int, Entry]]:
        kept, types = rows.kept(), rows.column("equipment_type")
        typed = [row for row in kept if types[row]] if self._has_type else []
        type_ids = dict(zip(typed, self._catalog.type_ids(rows, typed), strict=True))
        columns = {name.removeprefix("parameter_"): rows.column(name) for name in self._fields}
        entries = []
        for row in kept:
            entry = {name: values[row] for name, values in columns.items()}
            entry["key"] = name_key(rows.values[self._naming][row])
            if self._has_type:
                entry["equipment_type_id"] = type_ids.get(row)
            entries.append((row, entry))
        return entries

    def _fault(self, entry: Entry, name: str) -> str | None:
        """What the API would say against the record as it would stand."""
        values = {
            field: from_microseconds(value) if is_instant(self.table, field) else value
            for field, value in entry.items()
            if field in self._kind.fields.model_fields and value is not None
        }
        names = dict.fromkeys(
            ("asset" if self.table == "assets" else "name", "equipment_type"), name
        )
        known = {f: v for f, v in names.items() if f in self._kind.fields.model_fields}
        try:
            self._kind.fields.model_validate(values | known)
        except ValidationError as error:
            return describe_faults(error.errors())
        first, second = self._kind.in_order or ("", "")
        if first in values and second in values and values[second] < values[first]:
            return f"{second} comes before {first}. Check both dates."
        return None

    def _create(self, rows: Rows, new: list[tuple[int, Entry]]) -> None:
        if self._has_type:
            type_ids = self._catalog.type_ids(rows, [row for row, _ in new])
            extras: list[Entry] = [{"equipment_type_id": type_id} for type_id in type_ids]
        else:
            extras = [{"revision": new_revision()} for _ in new]
        self._register.create([entry | more for (_, entry), more in zip(new, extras, strict=True)])
