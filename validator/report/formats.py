"""The report formats. Each is a module with `render(reports, style)`, which yields the report in pieces.

`reports` can be read only once, and may hold a million files.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from importlib import import_module
from typing import NamedTuple

from validator.errors import UsageError
from validator.results import FailOn, FileReport


class Style(NamedTuple):
    colour: bool = False
    verbosity: int = 0
    """-1 gives only verdicts; 1 adds reasons, every place and the inventories."""
    fail_on: FailOn = "error"
    inventories: tuple[str, ...] = ()
    """Those that the user asked for, as against those that another format needs."""
    is_file: bool = False


class Format(NamedTuple):
    module: str
    endings: tuple[str, ...]
    inventories: tuple[str, ...] = ()
    """Those that it shows, and that the check must therefore make."""
    shows_previews: bool = False


FORMATS = {
    "text": Format("text", (".txt",)),
    "json": Format("json_report", (".json",), inventories=("fonts",)),
    "jsonl": Format("json_lines", (".jsonl", ".ndjson"), inventories=("fonts",)),
    "html": Format("html", (".html", ".htm"), shows_previews=True),
    "junit": Format("junit", (".xml",)),
    "sarif": Format("sarif", (".sarif", ".sarif.json")),
    "github": Format("github", ()),
    "csv": Format("csv_rows", (".csv",)),
}


def format_for(path: str, otherwise: str | None = None) -> str:
    return format_by_ending(path, {name: found.endings for name, found in FORMATS.items()}, otherwise)


def format_by_ending(path: str, endings: Mapping[str, Sequence[str]], otherwise: str | None = None) -> str:
    """Return the format that has the longest of the path's endings."""
    known = {ending: name for name, own in endings.items() for ending in own}
    if fitting := [ending for ending in known if path.lower().endswith(ending)]:
        return known[max(fitting, key=len)]
    if otherwise:
        return otherwise
    usual = ", ".join(own[0] for own in endings.values() if own)
    raise UsageError(f"the name {path} does not tell its format: end it in one of {usual}, or give --format")


def render(name: str, reports: Iterable[FileReport], style: Style) -> Iterator[str]:
    if name not in FORMATS:
        raise UsageError(f"there is no format {name}; there are {', '.join(FORMATS)}")
    pieces: Iterator[str] = import_module(f"validator.report.{FORMATS[name].module}").render(reports, style)
    return pieces
