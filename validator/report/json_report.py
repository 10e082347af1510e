"""One JSON document for all files, and its schema."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

from validator.report.formats import Style
from validator.report.json_lines import to_json
from validator.results import SCHEMA_VERSION, FileReport


@dataclass
class Report:
    """What `pdfvet check --format json` prints. With `--format jsonl`, each line is one of the files."""

    __pydantic_config__: ClassVar[dict[str, object]] = {
        "title": "pdfvet check report",
        "use_attribute_docstrings": True,
    }

    schema: Literal[1]
    files: list[FileReport]


def json_schema() -> dict[str, Any]:
    from pydantic import TypeAdapter

    schema = TypeAdapter(Report).json_schema(mode="serialization")
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}


def render(reports: Iterable[FileReport], style: Style) -> Iterator[str]:
    yield f'{{"schema":{SCHEMA_VERSION},"files":['
    for index, report in enumerate(reports):
        yield ("," if index else "") + "\n" + to_json(report)
    yield "\n]}\n"
