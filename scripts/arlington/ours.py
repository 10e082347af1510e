"""Reduces our compiled tables to outlines."""

import marshal
from collections.abc import Iterator
from typing import Any

from scripts.arlington.outline import Key, Outline
from validator.engine.tables.compile import compile_tables
from validator.engine.tables.library import TypeSpec

BASIC_TYPES = {
    "text": "string",
    "date": "string",
    "flags": "integer",
    "shape": "array",
    "map": "dictionary",
    "nametree": "dictionary",
    "numbertree": "dictionary",
}
LITERAL_TYPES = {str: "name", bytes: "string", int: "integer", bool: "boolean"}
CONTAINERS = {False: {"dictionary"}, True: {"stream"}, "either": {"dictionary", "stream"}}


class OurTables:
    def __init__(self) -> None:
        compiled = compile_tables()
        self._specs: dict[str, Any] = {name: marshal.loads(data) for name, data in compiled["tables"].items()}
        self._aliases: dict[str, TypeSpec] = {name: marshal.loads(data) for name, data in compiled["types"].items()}
        self.outlines = {name: self._outline(name) for name in self._specs}

    def companions(self, name: str) -> list[str]:
        """Return the tables that may hold for the same dictionary."""
        return [other for _, other in self._specs[name]["also"]]

    def with_variants(self, names: set[str]) -> set[str]:
        """Add the members of each family, and each table's companions."""
        found, waiting = set(), list(names)
        while waiting:
            name = waiting.pop()
            if name not in found:
                found.add(name)
                waiting += [*self._specs[name]["members"].values(), *self.companions(name)]
        return found

    def _outline(self, name: str) -> Outline:
        spec = self._specs[name]
        keys = {key: self._key(entry) for key, entry in spec["entries"].items()}
        for key, entry in spec["entries"].items():
            alike = (base for base in spec["lineage"] if self._specs[base]["entries"].get(key) == entry)
            keys[key].owner = next(alike, name)
            keys[key].since = max(keys[key].since, self._specs[keys[key].owner]["since"])
        return Outline(name, keys, spec["since"], spec["stream"] is True)

    def _key(self, entry: dict[str, Any]) -> Key:
        whole = entry["type"] + tuple(option for _, case in entry.get("cases", ()) for option in case)
        options = list(self._options(whole))
        kinds = {kind for kind, *_ in options}
        required = entry.get("required")
        return Key(
            types=set() if "any" in kinds else {each for option in options for each in _types(option)} - {"null"},
            names=None if kinds & {"name", "any"} else {each for *_, each in options if isinstance(each, str)} or None,
            need="required" if required is True else "conditional" if required else "optional",
            since=entry.get("since", 0.0),
            deprecated=entry.get("deprecated", 0.0),
            is_inheritable="inheritable" in entry,
            is_indirect={option[2] for option in options if "dictionary" in _types(option)} == {True},
            links=self._links(whole),
        )

    def _options(self, spec: TypeSpec, outer_is_indirect: bool = False) -> Iterator[tuple[str, float, bool, Any]]:
        for kind, since, is_indirect, detail in spec:
            if kind == "alias":
                yield from self._options(self._aliases[detail], outer_is_indirect or is_indirect)
            else:
                yield kind, since, outer_is_indirect or is_indirect, detail

    def _links(self, spec: TypeSpec) -> set[str]:
        links, seen, waiting = set(), set(), [spec]
        while waiting:
            for kind, _, _, detail in waiting.pop():
                if kind == "table":
                    links.add(detail[0])
                elif kind == "shape":
                    waiting += [*detail[0], *detail[2]]
                elif kind in ("map", "nametree", "numbertree"):
                    waiting.append(detail)
                elif kind == "alias" and detail not in seen:
                    seen.add(detail)
                    waiting.append(self._aliases[detail])
        return links


def _types(option: tuple[str, float, bool, Any]) -> set[str]:
    kind, _, _, detail = option
    if kind == "literal":
        return {LITERAL_TYPES[type(detail)]}
    if kind == "range":
        return {detail[0]}
    if kind in ("table", "back"):
        return CONTAINERS[detail[1]]
    return {BASIC_TYPES.get(kind, kind)}
