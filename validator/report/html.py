"""The report to send to a customer: one HTML file, with the findings drawn on the pages."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from validator.report.formats import Style
from validator.report.html_view import FileView
from validator.report.templating import fill
from validator.results import SEVERITIES, FileReport, Finding

_TEXT_BYTES = 3_600_000
"""With the page images, which `picture_budget` bounds, this keeps the report on one file under 10 MB."""
_LEAST_FILE_BYTES = 90_000
_COMMON_SHOWN = 8


class CommonFault(NamedTuple):
    example: Finding
    files: int


def render(reports: Iterable[FileReport], style: Style) -> Iterator[str]:
    listed = list(reports)
    room = max(_TEXT_BYTES // max(len(listed), 1), _LEAST_FILE_BYTES)
    files = [FileView(f"file{number}", report, room) for number, report in enumerate(listed, 1)]
    statuses = Counter(report.status for report in listed)
    return fill("check.html.j2", files=files, statuses=statuses, common=_common_faults(listed))


def _common_faults(reports: Sequence[FileReport]) -> list[CommonFault]:
    """Return the errors and warnings that most files share."""
    examples: dict[str, Finding] = {}
    counts: Counter[str] = Counter()
    for report in reports:
        own = {finding.rule: finding for finding in reversed(report.findings) if finding.severity != "info"}
        counts.update(own.keys())
        for rule, finding in own.items():
            examples.setdefault(rule, finding)
    shared = [CommonFault(examples[rule], count) for rule, count in counts.items() if count > 1]
    shared.sort(key=lambda fault: (SEVERITIES.index(fault.example.severity), -fault.files, fault.example.rule))
    return shared[:_COMMON_SHOWN]
