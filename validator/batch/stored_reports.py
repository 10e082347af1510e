"""A whole report as the store keeps it: its JSON, compressed."""

from __future__ import annotations

import json
import zlib
from dataclasses import fields
from functools import cache
from typing import Any, TypeVar

from validator.errors import UsageError
from validator.report.json_lines import to_json
from validator.results import FileReport, Finding, Inventory, Location, Undecided

T = TypeVar("T")


def pack_report(report: FileReport) -> bytes:
    return zlib.compress(to_json(report).encode())


def unpack_report(packed: bytes, path: str) -> FileReport:
    try:
        report = json.loads(zlib.decompress(packed))
    except zlib.error:
        raise UsageError(f"the stored report of {path} is damaged; audit into a new store") from None
    return _build(
        FileReport,
        report,
        path=path,
        findings=[_finding(finding) for finding in report["findings"]],
        undecided=[_build(Undecided, undecided) for undecided in report["undecided"]],
        inventories=[_build(Inventory, inventory) for inventory in report["inventories"]],
    )


def _finding(finding: dict[str, Any]) -> Finding:
    places = [_build(Location, place, bbox=place["bbox"] and tuple(place["bbox"])) for place in finding["locations"]]
    return _build(Finding, finding, locations=places)


def _build(kind: type[T], values: dict[str, Any], **parts: object) -> T:
    """A later release may have stored fields that this one does not know."""
    known = _field_names(kind)  # type: ignore[arg-type]
    return kind(**{name: value for name, value in values.items() if name in known} | parts)


@cache
def _field_names(kind: Any) -> frozenset[str]:
    return frozenset(field.name for field in fields(kind))
