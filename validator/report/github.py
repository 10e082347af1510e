"""Workflow commands, which GitHub Actions shows as annotations, between the verdict lines of the text report."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from validator.printable import printable
from validator.report.formats import Style
from validator.report.paths import from_here
from validator.report.text import Tally, finding_text, verdict_line, waiver_note
from validator.results import FileReport

_MESSAGE_ESCAPES = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_PROPERTY_ESCAPES = _MESSAGE_ESCAPES | str.maketrans({":": "%3A", ",": "%2C"})
_LEVELS = {"error": "error", "warning": "warning", "info": "notice"}


def render(reports: Iterable[FileReport], style: Style) -> Iterator[str]:
    tally = Tally(style.fail_on)
    for report in reports:
        tally.add(report)
        # The runner obeys its older form of command anywhere in a line.
        yield verdict_line(report, colour=False).replace("##[", "## [")
        yield from _annotations(report, style)
    yield from (f"{line}\n" for line in tally.lines())


def _annotations(report: FileReport, style: Style) -> Iterator[str]:
    file = printable(from_here(report.path)).translate(_PROPERTY_ESCAPES)

    def command(level: str, title: str, message: str) -> str:
        properties = f"file={file},title={printable(title).translate(_PROPERTY_ESCAPES)}"
        return f"::{level} {properties}::{message.translate(_MESSAGE_ESCAPES)}\n"

    for undecided in report.undecided:
        yield command("error", f"undecided: {', '.join(undecided.profiles)}", printable(undecided.cause))
    # GitHub shows only ten of each level, so notes are left out and the waived findings share one.
    for finding in report.findings:
        if not finding.waived and (finding.severity != "info" or style.verbosity > 0):
            level = "error" if finding.blocks(style.fail_on) else _LEVELS[finding.severity]
            yield command(level, finding.rule, finding_text(finding, style.verbosity, is_labelled=False))
    if waived := [f"{f.severity}[{f.rule}]: {f.message} ({waiver_note(f)})" for f in report.findings if f.waived]:
        yield command("notice", "waived", "\n".join(map(printable, waived)))
