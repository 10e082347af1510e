"""XMP's value types, predefined or from an extension schema, and whether a value is of one."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from validator.data import load_data
from validator.model.metadata.dates import has_date_form
from validator.model.metadata.rdf import ARRAYS, XmpValue

LANGUAGE_ALTERNATIVE = "lang alt"


class Structure(NamedTuple):
    """A type whose values have named fields."""

    namespace: str
    fields: dict[str, str]
    """The name of each field's type."""


class Simple(NamedTuple):
    """A type whose values are text."""

    pattern: str | None
    expected: str
    """What a message says that a value must be."""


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
                types[name] = Simple(table.get("pattern"), table["expected"])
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


def mismatch(value: XmpValue, type_name: str, types: ValueTypes, path: str) -> str | None:
    """Say how the value, called `path`, departs from the type; None if it does not."""
    arrays, base = split_type(type_name)
    level = [(value, path)]
    for form in arrays:
        for array, where in level:
            if array.form != form:
                return f"{where} is {array.description}, and must be an rdf:{form} array"
        level = [(item, f"{where}[{index}]") for array, where in level for index, item in enumerate(array.items, 1)]
    return next(filter(None, (_base_mismatch(item, base, types, where) for item, where in level)), None)


def _base_mismatch(value: XmpValue, base: str, types: ValueTypes, path: str) -> str | None:
    found = f"{path} is {value.description}"
    if base == LANGUAGE_ALTERNATIVE:
        if value.form != "Alt":
            return f"{found}, and must be an rdf:Alt array with an item for each language"
        has_language = not value.items or any(item.language is not None for item in value.items)
        return None if has_language else f"the items of {path} have no xml:lang"
    wanted = types.get(base)
    if wanted is None:
        return None if base == "any" else f"{path} has the type {base}, which nothing defines"
    if isinstance(wanted, Simple):
        if value.text is None:
            return f"{found}, and must be {wanted.expected}"
        fits = has_date_form(value.text) if base == "date" else re.fullmatch(wanted.pattern or "(?s).*", value.text)
        return None if fits else f"{found}, and must be {wanted.expected}"
    if value.form != "structure":
        return f"{found}, and must be a structure with the fields {', '.join(wanted.fields)}"
    for field in value.fields.values():
        if field.namespace != wanted.namespace:
            return f"{path} has the field {field.name} in the namespace {field.namespace}, not {wanted.namespace}"
        if field.local_name not in wanted.fields:
            return f"{path} has the field {field.name}, which its type does not define"
        if problem := mismatch(field, wanted.fields[field.local_name], types, f"{path}/{field.name}"):
            return problem
    return None
