"""The formats of a comparison's report. Each is a module with `render(compared)`."""

from __future__ import annotations

from importlib import import_module
from typing import NamedTuple

from validator.diff_results import DiffReport, Outcome
from validator.report.formats import format_by_ending


class Compared(NamedTuple):
    reports: list[DiffReport]
    folders: tuple[str, str] | None = None
    """None if two files were compared."""

    @property
    def status(self) -> Outcome:
        statuses = {report.status for report in self.reports}
        return "undecided" if "undecided" in statuses else "different" if "different" in statuses else "same"


class Format(NamedTuple):
    module: str
    endings: tuple[str, ...]
    has_pictures: bool = False


FORMATS = {
    "text": Format("text", (".txt",)),
    "json": Format("json_report", (".json",)),
    "junit": Format("junit", (".xml",)),
    "html": Format("html", (".html", ".htm"), has_pictures=True),
    "png": Format("png", (".png",), has_pictures=True),
}


def format_for(path: str) -> str:
    return format_by_ending(path, {name: found.endings for name, found in FORMATS.items()})


def render(name: str, compared: Compared, colour: bool = False) -> str | bytes:
    module = import_module(f"validator.report.diff.{FORMATS[name].module}")
    report: str | bytes = module.render(compared, colour) if name == "text" else module.render(compared)
    return report
