"""The compiled tables, loaded on demand and fitted to one version of the standard."""

from __future__ import annotations

import marshal
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeAlias

from validator.cos.stream import Stream
from validator.engine.runtime import bind
from validator.grammar.objects import Dict
from validator.lazy import lazy

Compiled: TypeAlias = dict[str, Any]
TypeSpec: TypeAlias = tuple[tuple[str, float, bool, Any], ...]
Test: TypeAlias = Callable[..., object]
"""A bound expression, which takes the subject and the entry's value."""

NoneType = type(None)
UNCONSTRAINED: dict[str, tuple[type, ...]] = {
    "any": (NoneType, bool, int, float, str, bytes, list, Dict, Stream),
    "null": (NoneType,),
    "boolean": (bool,),
    "integer": (int,),
    "number": (int, float),
    "name": (str,),
    "string": (bytes,),
    "array": (list,),
    "dictionary": (Dict,),
    "stream": (Stream,),
}
_CONSTRAINED: dict[str, tuple[type, ...]] = {
    "text": (bytes,),
    "date": (bytes,),
    "flags": (int,),
    "shape": (list,),
    "map": (Dict,),
    "nametree": (Dict,),
    "numbertree": (Dict,),
}
BY_STREAM: dict[object, tuple[type, ...]] = {False: (Dict,), True: (Stream,), "either": (Dict, Stream)}


def table_names(compiled: Compiled) -> list[str]:
    return list(compiled["tables"])


class Option(NamedTuple):
    """One alternative of a type."""

    kind: str
    since: float
    """0 unless it is newer than the file."""
    is_indirect: bool
    detail: Any

    @property
    def classes(self) -> tuple[type, ...]:
        """The Python classes of the objects that it may accept."""
        if self.kind == "literal":
            return (type(self.detail),)
        if self.kind == "range":
            return UNCONSTRAINED[self.detail[0]]
        if self.kind in ("table", "back"):
            return BY_STREAM[self.detail[1]]
        return UNCONSTRAINED.get(self.kind) or _CONSTRAINED[self.kind]


class Shape:
    """An array: `slots`, or as many of them as one of `lengths`, then `cycle` over and over."""

    def __init__(self, slots: tuple[Type, ...], lengths: tuple[int, ...], cycle: tuple[Type, ...]) -> None:
        self.slots = slots
        self.lengths = lengths
        self.cycle = cycle

    @lazy
    def tag(self) -> tuple[int, list[Option]] | None:
        """The place and the choices of the first item that must be one of some names, as a colour space's family."""
        for index, slot in enumerate(self.slots[: self.lengths[0]]):
            if all(option.kind == "literal" and type(option.detail) is str for option in slot.options):
                return index, slot.options
        return None

    def fits(self, length: int) -> bool:
        rest = length - len(self.slots)
        return rest % len(self.cycle) == 0 if rest > 0 and self.cycle else length in self.lengths


class Type:
    """What an entry or an item may be."""

    __slots__ = ("by_class", "free", "names", "options")

    def __init__(self) -> None:
        self.options: list[Option] = []
        self.by_class: dict[type, list[Option]] = {}
        self.free: set[type] = set()
        """The classes of which any object will do."""
        self.names: set[str] = set()
        """The names that will do."""

    def add(self, option: Option) -> None:
        self.options.append(option)
        is_simple = not option.since and not option.is_indirect
        if is_simple and option.kind == "literal" and type(option.detail) is str:
            self.names.add(option.detail)
        for python_class in option.classes:
            rivals = self.by_class.setdefault(python_class, [])
            if is_simple and option.kind in UNCONSTRAINED and all(_is_silent(rival) for rival in rivals):
                self.free.add(python_class)
            rivals.append(option)


def _is_silent(option: Option) -> bool:
    return option.kind == "literal" and not option.since


class Condition(NamedTuple):
    """When an entry is required or forbidden."""

    test: Test | None
    """None: always."""
    because: str


def _condition(given: bool | tuple[Any, str] | None) -> Condition | None:
    if isinstance(given, tuple):
        return Condition(bind(given[0]), given[1])
    return Condition(None, "") if given else None


class Entry:
    """One line of a table."""

    def __init__(self, library: Library, title: str, key: str, spec: dict[str, Any]) -> None:
        self.title = title
        self.key = key
        self.source: str = spec["source"]
        self.type = library.type(spec["type"])
        self.cases: list[tuple[Test, Type]] = [(bind(when), library.type(then)) for when, then in spec.get("cases", ())]
        self.required = _condition(spec.get("required"))
        self.forbidden = _condition(spec.get("forbidden"))
        self.require = _condition(spec.get("require"))
        self.advise = _condition(spec.get("advise"))
        self.is_inheritable = "inheritable" in spec
        self.is_direct = "direct" in spec
        self.is_advice = "should" in spec
        self.default: str | None = spec.get("default")
        self.since = library.if_newer(spec.get("since", 0.0))
        self.deprecated = library.if_reached(spec.get("deprecated", 0.0))
        self.is_simple = not any(
            (self.cases, self.forbidden, self.require, self.advise, self.is_direct, self.since, self.deprecated)
        )
        """Whether there is nothing to check but its type."""


class Table:
    """What one kind of dictionary holds."""

    def __init__(self, library: Library, name: str, spec: dict[str, Any]) -> None:
        self.library = library
        self.name = name
        self.title: str = spec["title"]
        self.source: str = spec["source"]
        self.lineage: list[str] = spec["lineage"]
        self.classes = BY_STREAM[spec["stream"]]
        self.since = library.if_newer(spec["since"])
        self.deprecated = library.if_reached(spec["deprecated"])
        self.when: Test | None = bind(spec["when"]) if spec["when"] else None
        self.also: list[tuple[Test, str]] = [(bind(when), other) for when, other in spec["also"]]
        self.by: str | None = spec["by"]
        self.members: dict[object, str] = spec["members"]
        self.specs: dict[str, dict[str, Any]] = spec["entries"]
        self.loaded: dict[str, Entry] = {}

    def entry(self, key: str) -> Entry:
        if key not in self.loaded:
            self.loaded[key] = Entry(self.library, self.title, key, self.specs[key])
        return self.loaded[key]

    @lazy
    def required(self) -> list[Entry]:
        return [self.entry(key) for key, spec in self.specs.items() if "required" in spec and key != "*"]


class Library:
    """Every table, as a file of one version sees it."""

    def __init__(self, compiled: Compiled, version: float) -> None:
        self.compiled = compiled
        self.version = version
        self._tables: dict[str, Table] = {}
        self._types: dict[str, Type] = {}

    def if_newer(self, since: float) -> float:
        return since if since > self.version else 0.0

    def if_reached(self, deprecated: float) -> float:
        return deprecated if deprecated <= self.version else 0.0

    @lazy
    def known_keys(self) -> frozenset[str]:
        return frozenset(self.compiled["keys"].split())

    def table(self, name: str) -> Table:
        table = self._tables.get(name)
        if table is None:
            table = self._tables[name] = Table(self, name, marshal.loads(self.compiled["tables"][name]))
        return table

    def type(self, spec: TypeSpec) -> Type:
        key = repr(spec)  # the tuple itself would take the literal 1 for true
        if key not in self._types:
            # Listed before it is filled, since a type may hold itself.
            built = self._types[key] = Type()
            for option in self._options(spec, 0.0, False):
                built.add(option)
        return self._types[key]

    def _options(self, spec: TypeSpec, outer_since: float, outer_is_indirect: bool) -> Iterator[Option]:
        for kind, own_since, own_is_indirect, detail in spec:
            since, is_indirect = max(outer_since, own_since), outer_is_indirect or own_is_indirect
            if kind == "alias":
                yield from self._options(marshal.loads(self.compiled["types"][detail]), since, is_indirect)
                continue
            if kind == "shape":
                slots, lengths, cycle = detail
                detail = Shape(tuple(map(self.type, slots)), lengths, tuple(map(self.type, cycle)))
            elif kind in ("map", "nametree", "numbertree"):
                detail = self.type(detail)
            yield Option(kind, self.if_newer(since), is_indirect, detail)


_LIBRARIES: dict[float, Library] = {}


def library_for(compiled: Compiled, version: float) -> Library:
    """Return the library, kept from one file to the next."""
    if version not in _LIBRARIES or _LIBRARIES[version].compiled is not compiled:
        _LIBRARIES[version] = Library(compiled, version)
    return _LIBRARIES[version]
