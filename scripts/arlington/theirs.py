"""Reads the Arlington PDF Model's TSV files."""

import csv
import re
from pathlib import Path

from scripts.arlington.outline import Key, Need, Outline

EXTENSION = 9.9
"""Stands for the version of a key that only an extension defines."""

BASIC_TYPES = {
    "bitmask": "integer",
    "date": "string",
    "matrix": "array",
    "name-tree": "dictionary",
    "number-tree": "dictionary",
    "rectangle": "array",
}
MAPS = re.compile(r".*Map|.*FileSpec[ER]F|DictionaryOfFunctions|Solidities")
"""Maps that list a few well-known keys too."""
NEEDS: dict[str, Need] = {"TRUE": "required", "FALSE": "optional"}


def read_model(folder: Path) -> dict[str, Outline]:
    """Return the tables that have keys of their own. Arrays and maps only pass their links on."""
    tables = {path.stem: _read_table(path) for path in sorted(folder.glob("*.tsv"))}
    named = {name: table for name, table in tables.items() if not _is_container(table)}
    for table in named.values():
        for key in table.keys.values():
            waiting, seen = list(key.links), set()
            while waiting:
                name = waiting.pop()
                if name not in seen and name in tables and name not in named:
                    waiting += [link for inner in tables[name].keys.values() for link in inner.links]
                seen.add(name)
            key.links = seen & named.keys()
    return named


def _is_container(table: Outline) -> bool:
    return bool(MAPS.fullmatch(table.name)) or all(re.fullmatch(r"\d*\*?", key) for key in table.keys)


def _read_table(path: Path) -> Outline:
    with path.open(encoding="utf-8", newline="") as file:
        keys = {row["Key"]: _key(row) for row in csv.DictReader(file, delimiter="\t")}
    since = min((key.since for key in keys.values()), default=0.0)
    return Outline(path.stem, keys, since, is_stream="Length" in keys and "FFilter" in keys)


def _words(cell: str) -> list[str]:
    """Return the values in a cell, without the predicates that wrap them."""
    bare = re.sub(r"fn:\w+\([^,()]*,", "", cell)
    return [word.strip("[]()") for word in re.split("[,;]", bare) if word.strip("[]()")]


def _key(row: dict[str, str]) -> Key:
    types = [BASIC_TYPES.get(word, word.partition("-")[0]) for word in _words(row["Type"])]
    values = dict(zip(types, row["PossibleValues"].split(";"), strict=False))
    names = set(_words(values.get("name", "")))
    references = row["IndirectReference"].split(";")
    reference = dict(zip(types, references * len(types), strict=False)).get("dictionary", "")
    return Key(
        types=set(types) - {"null"},
        names=names if names and "*" not in names else None,
        need=NEEDS.get(row["Required"], "conditional"),
        since=_version(row["SinceVersion"]),
        deprecated=float(row["DeprecatedIn"] or 0),
        is_inheritable=row["Inheritable"] == "TRUE",
        is_indirect=reference.strip("[]") == "TRUE",
        links=set(_words(row["Link"])),
    )


def _version(cell: str) -> float:
    standard = re.search(r"(?:^|\|\| )(\d\.\d)", cell)
    return float(standard[1]) if standard else EXTENSION
