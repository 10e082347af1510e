"""A comparison for people: the outcome, then each page that differs."""

from __future__ import annotations

from collections.abc import Iterator

from validator.diff_results import DiffReport
from validator.report.diff.formats import Compared
from validator.report.diff.wording import details, file_tally, headline, names, tally, unseen_line
from validator.report.terminal import columns, paint

_ROLES = {"same": "pass", "different": "fail", "undecided": "undecided"}
_DETAILS_SHOWN = 12


def render(compared: Compared, colour: bool = False) -> str:
    lines = [line for report in compared.reports for line in _file(report, colour)]
    if compared.folders:
        lines.append(paint(file_tally(compared.reports), "bold", colour))
    return "\n".join(lines).rstrip() + "\n"


def _file(report: DiffReport, colour: bool) -> Iterator[str]:
    outcome = paint(report.status.upper(), _ROLES[report.status], colour)
    yield f"{outcome} {paint(names(report), 'bold', colour)}" + (f"  ({tally(report)})" if report.pages else "")
    yield from (f"  {note}" for note in report.notes)
    shown = [page for page in report.pages if page.status != "same" or page.notes]
    yield from [""] if shown else []
    for page in shown:
        yield paint(headline(page), "bold", colour)
        lines = details(page)
        yield from (f"  {line}" for line in lines[:_DETAILS_SHOWN])
        if len(lines) > _DETAILS_SHOWN:
            yield f"  and {len(lines) - _DETAILS_SHOWN} more, which the other formats list"
    if report.unseen:
        yield "\n" + paint("Other changes, which do not decide the outcome", "dim", colour)
        yield columns(([change.kind, unseen_line(change)] for change in report.unseen), "  ").rstrip()
    yield from [""] if shown or report.unseen else []
