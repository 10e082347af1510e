"""Writes docs/reference-coverage.md, which maps each table of PDF Reference 1.4 to what checks it.

    python -m scripts.reference_coverage

A dictionary table or a rule counts for the tables that its `source` cites. reference_tables.toml adds the rest.
"""

import re
import sys
import tomllib
from collections import defaultdict
from dataclasses import dataclass
from fnmatch import filter as matching
from itertools import groupby
from pathlib import Path
from typing import Any

from validator.data import RULES_FOLDER

INDEX = Path(__file__).with_name("reference_tables.toml")
PAGE = Path(__file__).parent.parent / "docs" / "reference-coverage.md"

INTRODUCTION = """\
# Coverage of the PDF Reference

Each numbered table of PDF Reference 1.4, and what checks it. A name such as `Page` is a [dictionary table](tables.md).
An id such as `form/name-clash` is a rule, which `pdfvet explain` describes; `*` stands for several.
Some rules belong only to stricter profiles than `pdf`.

`make docs` writes this page from the `source` of each table and rule, and from
`scripts/reference_tables.toml`.
"""

_NUMBER = r"[0-9A-H]\.\d+(?!\.?\d)"
_EDITION = re.compile(r"PDF Reference 1\.4\b(.*?)(?=PDF Reference|ISO|$)")
_CITATION = re.compile(rf"Tables? ({_NUMBER}(?:(?:, | and | to ){_NUMBER})*)")


@dataclass(frozen=True)
class Row:
    number: str
    subject: str
    checks: list[str]
    note: str
    """What is left unchecked, and why."""


def cited_tables(source: str) -> list[str]:
    """Return the numbers of the tables of PDF Reference 1.4 that a source names."""
    numbers = []
    for citation in _CITATION.finditer(" ".join(_EDITION.findall(source))):
        for chapter, first, last in re.findall(r"(\w)\.(\d+)(?: to \w\.(\d+))?", citation[1]):
            numbers += [f"{chapter}.{each}" for each in range(int(first), int(last or first) + 1)]
    return numbers


def _read(path: Path) -> dict[str, Any]:
    return tomllib.loads(path.read_text(encoding="utf-8"))


def _table_sources() -> list[tuple[str, str]]:
    sources = []
    for path in Path(RULES_FOLDER, "tables").glob("*.toml"):
        for name, table in _read(path).items():
            parts = [table, *(entry for entry in table.values() if isinstance(entry, dict))]
            sources += [(name, part["source"]) for part in parts if "source" in part]
    return sorted(sources)


def _rule_sources() -> list[tuple[str, str]]:
    paths = Path(RULES_FOLDER, "checks").rglob("*.toml")
    return sorted((rule["id"], rule["source"]) for path in paths for rule in _read(path)["rule"])


def survey() -> tuple[dict[str, list[Row]], list[str]]:
    """Return the rows under each heading, and whatever is not accounted for."""
    sources = _table_sources() + _rule_sources()
    names = [name for name, _ in sources]
    citing: dict[str, dict[str, None]] = defaultdict(dict)
    for name, source in sources:
        for number in cited_tables(source):
            citing[number][name] = None
    chapters, problems = {}, []
    for heading, tables in _read(INDEX).items():
        rows = []
        for number, given in tables.items():
            listed: dict[str, Any] = {"subject": given} if isinstance(given, str) else given
            patterns, cited = listed.get("checks", []), citing.pop(number, {})
            problems += [f"Table {number}: nothing is called {each}" for each in patterns if not matching(names, each)]
            checks = [name for name in cited if not any(matching([name], each) for each in patterns)] + patterns
            if not checks and "note" not in listed:
                problems.append(f"Table {number}: nothing checks it, and no note says why")
            rows.append(Row(number, listed["subject"], checks, listed.get("note", "")))
        chapters[heading] = rows
    problems += [f"Table {number} does not exist, but {', '.join(by)} cites it" for number, by in citing.items()]
    return chapters, problems


def _cell(row: Row) -> str:
    kinds = (", ".join(f"`{name}`" for name in group) for _, group in groupby(row.checks, lambda name: "/" in name))
    return ". ".join(filter(None, ["; ".join(kinds), row.note]))


def render(chapters: dict[str, list[Row]]) -> str:
    lines = [INTRODUCTION]
    for heading, rows in chapters.items():
        lines += [f"## {heading}", "", "| Table | Subject | Checked by |", "|---|---|---|"]
        lines += [*(f"| {row.number} | {row.subject} | {_cell(row)} |" for row in rows), ""]
    return "\n".join(lines)


def main() -> int:
    chapters, problems = survey()
    PAGE.write_text(render(chapters), encoding="utf-8")
    for problem in problems:
        print(problem, file=sys.stderr)
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
