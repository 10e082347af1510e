"""XMP's value types, predefined or from an extension schema, and whether a value is of one."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cache
from itertools import islice
from typing import NamedTuple

from validator.data import load_data
from validator.model.metadata.dates import has_date_form
from validator.model.metadata.rdf import ARRAYS, XmpValue
from validator.model.subject import Facts

LANGUAGE_ALTERNATIVE = "lang alt"
ANY_TEXT = "(?s).*"


class Structure(NamedTuple):
    """A type whose values have named fields."""

    namespace: str
    fields: dict[str, str]
    """The name of each field's type."""


class Simple(NamedTuple):
    """A type whose values are text."""

    expected: str = "text"
    """What a message says that a value must be."""
    pattern: str = ANY_TEXT


ValueTypes = Mapping[str, Structure | Simple]


def in_edition(table: dict[str, object], edition: int) -> bool:
    """Tell whether a table of rules/data/xmp.toml holds for the XMP Specification of this year."""
    editions = table.get("editions")
    return not isinstance(editions, list) or edition in editions


def by_name(groups: dict[str, str]) -> dict[str, str]:
    """Turn the data's `Type = "name name"` into a type for each name."""
    return {name: value_type for value_type, names in groups.items() for name in names.split()}


@cache
def predefined_types(edition: int) -> ValueTypes:
    data = load_data("xmp")
    types: dict[str, Structure | Simple] = {}
    for table in data["simple"]:
        if in_edition(table, edition):
            for name in table["names"].lower().split():
                types[name] = Simple(table["expected"], table.get("pattern", ANY_TEXT))
    for table in data["structure"]:
        if in_edition(table, edition):
            types[table["name"].lower()] = Structure(table["namespace"], by_name(table["fields"]))
    return types


def split_type(name: str) -> tuple[list[str], str]:
    """Return the arrays around a type, outermost first, and the type inside them. A choice is of its base type."""
    words = re.sub(r"(?:open |closed )?choice(?: of |$| )", "", name.lower()).split()
    count = next((index for index, word in enumerate(words) if word.title() not in ARRAYS), len(words))
    return [word.title() for word in words[:count]], " ".join(words[count:]) or "text"


def is_known(name: str, types: ValueTypes) -> bool:
    base = split_type(name)[1]
    return base in types or base == LANGUAGE_ALTERNATIVE


class Mismatch(Facts):
    """The first place where a value departs from its type."""

    path: str
    """The way to that part of the value, such as dc:creator[2]."""
    found: str
    """What is there."""
    expected: str
    """What the type asks for."""

    def __init__(self, path: str, found: str, expected: str) -> None:
        self.path, self.found, self.expected = path, found, expected


def mismatch(value: XmpValue, type_name: str, types: ValueTypes, path: str) -> Mismatch | None:
    """Return where the value, called `path`, departs from the type; None if it does not."""
    arrays, base = split_type(type_name)
    level = [(value, path)]
    for form in arrays:
        for array, where in level:
            if array.form != form:
                return Mismatch(where, array.description, f"an rdf:{form} array")
        level = [(item, f"{where}[{index}]") for array, where in level for index, item in enumerate(array.items, 1)]
    return next(filter(None, (_base_mismatch(item, base, types, where) for item, where in level)), None)


def _base_mismatch(value: XmpValue, base: str, types: ValueTypes, path: str) -> Mismatch | None:
    wanted = types.get(base)
    if isinstance(wanted, Structure):
        return _structure_mismatch(value, wanted, types, path)
    if isinstance(wanted, Simple):
        expected, text = wanted.expected, value.text
        fits = text is not None and (has_date_form(text) if base == "date" else re.fullmatch(wanted.pattern, text))
    elif base == LANGUAGE_ALTERNATIVE:
        expected = "an rdf:Alt array whose items have an xml:lang"
        fits = value.form == "Alt" and (not value.items or any(item.language is not None for item in value.items))
    else:
        expected, fits = f"of the type {base}, which nothing defines", base == "any"
    return None if fits else Mismatch(path, value.description, expected)


def _structure_mismatch(value: XmpValue, wanted: Structure, types: ValueTypes, path: str) -> Mismatch | None:
    if value.form != "structure":
        return Mismatch(path, value.description, "a structure")
    for field in value.fields.values():
        where = f"{path}/{field.name}"
        if field.namespace != wanted.namespace:
            return Mismatch(where, f"in the namespace {field.namespace}", f"in {wanted.namespace}")
        if field.local_name not in wanted.fields:
            return Mismatch(where, "an unknown field", f"one of {', '.join(sorted(islice(wanted.fields, 20)))}")
        if problem := mismatch(field, wanted.fields[field.local_name], types, where):
            return problem
    return None
