"""One JSON object a line, one line a file.

The standard library writes it: importing pydantic, which makes the schema, would take as long as checking a small file.
"""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Iterator
from dataclasses import fields
from functools import cache
from typing import Any

from validator.printable import storable
from validator.report.formats import Style
from validator.results import FileReport


def to_json(report: FileReport) -> str:
    try:
        text = compact(report)
        text.encode()
    except ValueError:  # rare enough not to slow every report with a search for it
        text = compact(_within_json(report))
    return text


def compact(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False, separators=(",", ":"), default=_entries)


def render(reports: Iterable[FileReport], style: Style) -> Iterator[str]:
    return (to_json(report) + "\n" for report in reports)


@cache
def _published(kind: Any) -> list[str]:
    return [field.name for field in fields(kind) if not field.metadata.get("exclude")]


def _entries(result: Any) -> dict[str, object]:
    return {name: getattr(result, name) for name in _published(result.__class__)}


def _within_json(value: object) -> object:
    """Spell out the bytes of a file name that is not Unicode, and make null of a number that is not finite."""
    match value:
        case str():
            return storable(value)
        case float():
            return value if math.isfinite(value) else None
        case int() | None:
            return value
        case list() | tuple():
            return [_within_json(item) for item in value]
        case dict():
            return {_within_json(key): _within_json(item) for key, item in value.items()}
    return _within_json(_entries(value))
