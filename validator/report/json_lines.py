"""One JSON object a line, one line a file."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from pydantic import TypeAdapter

from validator.report.formats import Style
from validator.results import FileReport

FILE_REPORT = TypeAdapter(FileReport)


def to_json(report: FileReport) -> str:
    # A file name that is not valid Unicode has no form in JSON, so its odd bytes are spelt out.
    path = report.path.encode("utf-8", "backslashreplace").decode()
    return FILE_REPORT.dump_json(replace(report, path=path)).decode()


def render(reports: Iterable[FileReport], style: Style) -> Iterator[str]:
    return (to_json(report) + "\n" for report in reports)
