"""The report for people: the verdict, then each finding with its place and its fix."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

from validator.printable import printable
from validator.report.formats import Style
from validator.report.terminal import counted, inventory_text, paint
from validator.results import SEVERITIES, FileReport, Finding, Location

_PLACES_SHOWN = 3


def render(reports: Iterable[FileReport], style: Style) -> Iterator[str]:
    statuses: Counter[str] = Counter()
    for report in reports:
        statuses[report.status] += 1
        yield "".join(_file(report, style))
    if statuses.total() > 1:
        words = {"pass": "passed", "fail": "failed", "undecided": "undecided"}
        counts = ", ".join(f"{statuses[status]:,} {word}" for status, word in words.items() if statuses[status])
        yield paint(f"{counted(statuses.total(), 'file')}: {counts}", "bold", style.colour) + "\n"


def _file(report: FileReport, style: Style) -> Iterator[str]:
    colour = style.colour
    verdicts = ", ".join(f"{name}: {paint(verdict, verdict, colour)}" for name, verdict in report.verdicts.items())
    severities = Counter(finding.severity for finding in report.findings)
    counts = [counted(severities[severity], severity) for severity in SEVERITIES[:2] if severities[severity]]
    yield f"{paint(report.status.upper(), report.status, colour)} {paint(printable(report.path), 'bold', colour)}"
    yield f"  ({'; '.join([verdicts, ', '.join(counts)] if counts else [verdicts])})\n"
    if style.verbosity < 0:
        return
    for undecided in report.undecided:
        yield f"\n{paint('undecided', 'undecided', colour)}[{', '.join(undecided.profiles)}]: {undecided.cause}\n"
    is_listing_notes = False
    for finding in report.findings:
        is_note = finding.severity == "info" and style.verbosity < 1
        yield ("" if is_note and is_listing_notes else "\n") + _headline(finding, colour)
        yield from () if is_note else _details(finding, style)
        is_listing_notes = is_note
    for inventory in report.inventories if style.verbosity > 0 else ():
        yield "\n" + inventory_text(inventory, colour)
    if report.findings or report.undecided:
        yield "\n"


def _headline(finding: Finding, colour: bool) -> str:
    label = paint(f"{finding.severity}[{finding.rule}]", finding.severity, colour)
    repeats = f" ({finding.count:,} places)" if finding.count > 1 else ""
    return f"{label}: {paint(finding.message, 'bold', colour)}{repeats}\n"


def _details(finding: Finding, style: Style) -> Iterator[str]:
    def line(label: str, text: str) -> str:
        return f"{paint(label.rjust(8), 'dim', style.colour)} {text}\n"

    shown = finding.locations if style.verbosity > 0 else finding.locations[:_PLACES_SHOWN]
    for location in shown:
        where = describe_location(location)
        if where or location.message:
            yield line("-->", ": ".join(filter(None, [where, location.message])))
        if location.excerpt:
            yield line("|", location.excerpt)
    if finding.count > len(shown):
        yield line("-->", f"and {finding.count - len(shown):,} more")
    yield line("clause:", "; ".join(f"{clause} ({name})" for name, clause in finding.clauses.items()))
    if style.verbosity > 0:
        yield line("why:", finding.why)
    yield line("fix:", finding.fix)


def describe_location(location: Location) -> str:
    parts = []
    if location.page is not None:
        box = f" at [{' '.join(f'{side:.0f}' for side in location.bbox)}]" if location.bbox else ""
        parts.append(f"page {location.page}{box}")
    if location.object is not None:
        parts.append(f"object {location.object}")
    if location.offset is not None:
        parts.append(f"byte {location.offset}")
    return ", ".join([*parts, location.path] if location.path else parts)
