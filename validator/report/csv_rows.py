"""CSV for spreadsheets: a row for each finding or undecided check, and one for a file that has neither."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Iterator

from validator.printable import printable
from validator.report.formats import Style
from validator.report.text import describe_location
from validator.results import FileReport, Finding

COLUMNS = (
    "path",
    "status",
    "verdicts",
    "severity",
    "rule",
    "message",
    "count",
    "waived",
    "pages",
    "place",
    "clauses",
    "fix",
)


def render(reports: Iterable[FileReport], style: Style) -> Iterator[str]:
    def lines(rows: Iterable[dict[str, str]]) -> str:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\r\n" if style.is_file else "\n")
        writer.writerows([_inert(row.get(column, "")) for column in COLUMNS] for row in rows)
        return text.getvalue()

    # Without the byte-order mark, Excel reads the file in a legacy code page.
    yield ("\ufeff" if style.is_file else "") + lines([{column: column for column in COLUMNS}])
    for report in reports:
        file = {"path": report.path, "status": report.status, "verdicts": _pairs(report.verdicts.items())}
        rows = [{"severity": "undecided", "message": undecided.cause} for undecided in report.undecided]
        rows += map(_row, report.findings)
        yield lines(file | row for row in rows or [{}])


def _row(finding: Finding) -> dict[str, str]:
    pages = sorted({location.page for location in finding.locations if location.page is not None})
    return {
        "severity": finding.severity,
        "rule": finding.rule,
        "message": finding.message,
        "count": str(finding.count),
        "waived": finding.waived or "",
        "pages": ", ".join(map(str, pages)),
        "place": describe_location(finding.locations[0]) if finding.locations else "",
        "clauses": _pairs(finding.clauses.items()),
        "fix": finding.fix,
    }


def _pairs(pairs: Iterable[tuple[str, str]]) -> str:
    return "; ".join(f"{profile}: {value}" for profile, value in pairs)


def _inert(cell: str) -> str:
    """Keep a spreadsheet from running the cell as a formula, also where it splits at semicolons."""
    parts = printable(cell).split(";")
    return ";".join(f"'{part}" if part.lstrip(' "').startswith(("=", "+", "-", "@")) else part for part in parts)
