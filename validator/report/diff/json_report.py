"""A comparison as JSON, and its schema."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from pydantic import ConfigDict, TypeAdapter

from validator.diff_results import DiffReport, Outcome
from validator.printable import storable
from validator.report.diff.formats import Compared
from validator.results import SCHEMA_VERSION


@dataclass
class FolderReport:
    """The result of comparing two folders."""

    schema: int
    same: bool
    status: Outcome
    files: list[DiffReport]


def render(compared: Compared) -> str:
    files = [replace(r, path_a=_spelt(r.path_a), path_b=_spelt(r.path_b), pictures={}) for r in compared.reports]
    if compared.folders is None:
        return TypeAdapter(DiffReport).dump_json(files[0], exclude={"pictures"}).decode() + "\n"
    report = FolderReport(SCHEMA_VERSION, compared.status == "same", compared.status, files)
    return TypeAdapter(FolderReport).dump_json(report, exclude={"files": {"__all__": {"pictures"}}}).decode() + "\n"


def json_schema() -> dict[str, Any]:
    config = ConfigDict(use_attribute_docstrings=True)
    schema = TypeAdapter(DiffReport | FolderReport, config=config).json_schema(mode="serialization")
    definitions = schema["$defs"]
    del definitions["DiffReport"]["properties"]["pictures"], definitions["PagePictures"], definitions["Picture"]
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "pdfvet diff report", **schema}


def _spelt(path: str | None) -> str | None:
    return path and storable(path)
