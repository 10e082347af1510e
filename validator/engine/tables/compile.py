"""Compiles rules/tables/ to plain data that `marshal` can keep and `library` loads."""

import marshal
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from types import CodeType
from typing import Any

from pydantic import ValidationError

from validator.data import RULES_FOLDER
from validator.engine.expressions import compile_expression
from validator.engine.tables.library import Compiled, TypeSpec
from validator.engine.tables.schema import Condition, EntrySchema, TableSchema
from validator.engine.tables.type_language import only, parse_type
from validator.errors import UsageError
from validator.model.subject import DictSubject

TABLES_FOLDER = Path(RULES_FOLDER, "tables")


def compile_tables(folder: Path = TABLES_FOLDER) -> Compiled:
    """Return every table in the folder. Raise UsageError, with the file and the key, at the first mistake."""
    compiler = _Compiler()
    for path in sorted(folder.glob("*.toml")):
        compiler.read(path)
    return compiler.finish()


@cache
def _expression(text: str) -> CodeType:
    return compile_expression(text, subject=DictSubject, names=("value",))


def _condition(given: bool | Condition) -> bool | tuple[CodeType, str]:
    return given if isinstance(given, bool) else (_expression(given.when), given.because)


def _literals(text: str | None) -> list[object]:
    """Return the values of a type that has nothing but literals."""
    options = parse_type(text) if text else ()
    return [option[3] for option in options] if all(option[0] == "literal" for option in options) else []


class _Compiler:
    def __init__(self) -> None:
        self.tables: dict[str, TableSchema] = {}
        self.aliases: dict[str, str] = {}
        self.files: dict[str, str] = {}
        self.lineages: dict[str, list[str]] = {}
        self.members: dict[str, dict[object, str]] = {}

    @contextmanager
    def blame(self, name: str, key: str = "") -> Iterator[None]:
        where = f"{self.files[name]}: {name}{'.' if key else ''}{key}"
        try:
            yield
        except ValidationError as error:
            first = error.errors()[0]
            steps = "".join(f".{step}" for step in first["loc"] if step != "entries")
            raise UsageError(f"{where}{steps}: {first['msg']}") from None
        except (ValueError, UsageError) as error:
            raise UsageError(f"{where}: {error}") from None

    def read(self, path: Path) -> None:
        try:
            content = tomllib.loads(path.read_text(encoding="utf-8"))
        except tomllib.TOMLDecodeError as error:
            raise UsageError(f"{path.name}: {error}") from None
        aliases = content.pop("types", {})
        for name in [*aliases, *content]:
            if name in self.files:
                raise UsageError(f"{path.name}: {name} is already defined in {self.files[name]}")
            self.files[name] = path.name
        self.aliases |= aliases
        for name, table in content.items():
            with self.blame(name):
                self.tables[name] = TableSchema.model_validate(table)

    def finish(self) -> Compiled:
        for name in self.tables:
            with self.blame(name):
                self.enrol(name)
        types = {}
        for name, text in self.aliases.items():
            with self.blame(name):
                types[name] = marshal.dumps(self.link(parse_type(text)))
                self.refuse_loop(name, ())
        return {
            "tables": {name: marshal.dumps(self.table(name)) for name in self.tables},
            "types": types,
            "keys": " ".join(sorted({key for table in self.tables.values() for key in table.entries})),
        }

    def refuse_loop(self, name: str, through: tuple[str, ...]) -> None:
        if name in through:
            raise ValueError("a type can hold itself only inside an array or a dictionary")
        for kind, _, _, detail in parse_type(self.aliases[name]):
            if kind == "named" and detail in self.aliases:
                self.refuse_loop(detail, (*through, name))

    def lineage(self, name: str, through: tuple[str, ...] = ()) -> list[str]:
        """Return the tables that it extends, the most general first, and then itself."""
        if name not in self.tables or name in through:
            raise ValueError(f"{name} extends itself" if name in through else f"there is no table {name}")
        if name not in self.lineages:
            above = [each for base in self.tables[name].extends for each in self.lineage(base, (*through, name))]
            self.lineages[name] = [*dict.fromkeys(above), name]
        return self.lineages[name]

    def enrol(self, name: str) -> None:
        """Make the table a member of each family above it whose deciding entry it narrows."""
        for family in self.lineage(name)[:-1]:
            entry = self.tables[name].entries.get(self.tables[family].by or "")
            for value in _literals(entry.type if entry else None):
                other = self.members.setdefault(family, {}).setdefault(value, name)
                if other != name:
                    raise ValueError(f"{other} is already the member of {family} for {value}")

    def stream(self, name: str) -> bool | str:
        stated = (self.tables[each].stream for each in reversed(self.lineage(name)))
        return next((value for value in stated if value is not None), False)

    def entry_fields(self, name: str) -> dict[str, dict[str, Any]]:
        """Return each entry's fields, with what it inherits."""
        merged: dict[str, dict[str, Any]] = {}
        for each in self.lineage(name):
            table = self.tables[each]
            for key, entry in table.entries.items():
                stated = {field: getattr(entry, field) for field in entry.model_fields_set}
                if "type" in stated:
                    stated = {"cases": [], "owner": each} | stated
                merged[key] = merged.get(key, {}) | {"source": table.source} | stated
        return merged

    def link(self, spec: TypeSpec, family: str = "") -> TypeSpec:
        """Look up the names in a type."""
        linked = []
        for kind, since, is_indirect, detail in spec:
            if kind == "named" and detail == "members" and family in self.members:
                linked += [("literal", since, is_indirect, value) for value in self.members[family]]
                continue
            if kind == "named" and detail in self.aliases:
                kind = "alias"
            elif kind in ("named", "back") and detail not in self.tables:
                raise ValueError(f"there is no table or type {detail}")
            elif kind == "named":
                kind, detail = "table", (detail, self.stream(detail), self.tables[detail].title)
            elif kind == "back":
                labels = tuple(_literals(self.entry_fields(detail).get("Type", {}).get("type")))
                detail = (labels, self.stream(detail), self.tables[detail].title)
            elif kind == "shape":
                slots, lengths, cycle = detail
                detail = (tuple(map(self.link, slots)), lengths, tuple(map(self.link, cycle)))
            elif kind in ("map", "nametree", "numbertree"):
                detail = self.link(detail)
            linked.append((kind, since, is_indirect, detail))
        return tuple(linked)

    def entry(self, fields: dict[str, Any]) -> dict[str, Any]:
        family = fields.pop("owner", "")
        entry = EntrySchema.model_construct(**fields)
        if entry.type is None and entry.forbidden is not True:
            raise ValueError("the entry has no type")
        compiled = {
            "type": self.link(parse_type(entry.type), family) if entry.type else only("any"),
            "cases": [(_expression(case.when), self.link(parse_type(case.type))) for case in entry.cases],
            "required": _condition(entry.required),
            "forbidden": _condition(entry.forbidden),
            "require": entry.require and (_expression(entry.require), entry.must),
            "advise": entry.advise and (_expression(entry.advise.that), entry.advise.to),
            "since": float(entry.since or 0),
            "deprecated": float(entry.deprecated or 0),
            "default": None if entry.default is None else _default_text(entry.default),
            "inheritable": entry.inheritable,
            "direct": entry.direct,
            "should": entry.should,
            "source": entry.source,
        }
        return {field: value for field, value in compiled.items() if value}

    def table(self, name: str) -> dict[str, Any]:
        table = self.tables[name]
        entries = {}
        for key, fields in self.entry_fields(name).items():
            with self.blame(name, key):
                entries[key] = self.entry(fields)
        also = {other: when for each in self.lineage(name) for other, when in self.tables[each].also.items()}
        with self.blame(name):
            for other in also:
                self.lineage(other)
            if table.by and table.by not in entries:
                raise ValueError(f"the family has no entry {table.by}")
            return {
                "title": table.title,
                "source": table.source,
                "lineage": self.lineage(name),
                "stream": self.stream(name),
                "since": float(table.since or 0),
                "deprecated": float(table.deprecated or 0),
                "when": table.when and _expression(table.when),
                "also": [(_expression(when), other) for other, when in also.items()],
                "by": table.by,
                "members": self.members.get(name, {}),
                "entries": entries,
            }


def _default_text(value: object) -> str:
    if isinstance(value, list):
        return f"[{' '.join(map(_default_text, value))}]"
    return str(value).lower() if isinstance(value, bool) else str(value)
