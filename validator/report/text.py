"""The report for people: the verdict, then each finding with its place and its fix."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

from validator.phrases import counted
from validator.printable import printable
from validator.report.formats import Style
from validator.report.terminal import inventory_text, paint
from validator.results import SEVERITIES, FailOn, FileReport, Finding, Location

_PLACES_SHOWN = 3


class Tally:
    """Counts a run's files and waivers, for the lines that end its report."""

    def __init__(self, fail_on: FailOn) -> None:
        self._fail_on = fail_on
        self._statuses: Counter[str] = Counter()
        self._outcomes: Counter[str] = Counter()
        self._waived: Counter[str] = Counter()

    def add(self, report: FileReport) -> None:
        self._statuses[report.status] += 1
        self._outcomes[report.outcome(self._fail_on)] += 1
        self._waived.update(finding.severity for finding in report.findings if finding.waived)

    def lines(self) -> Iterator[str]:
        statuses, outcomes = self._statuses, self._outcomes
        if statuses.total() > 1:
            words = {"pass": "passed", "fail": "failed", "undecided": "undecided"}
            counts = ", ".join(f"{statuses[status]:,} {word}" for status, word in words.items() if statuses[status])
            yield f"{counted(statuses.total(), 'file')}: {counts}"
        reasons = [f"{' and '.join(_counts(self._waived))} waived"] if _counts(self._waived) else []
        reasons += [f"fail-on is {self._fail_on}"] if self._fail_on != "error" else []
        if reasons:
            result = "is undecided" if outcomes["undecided"] else "fails" if outcomes["fail"] else "passes"
            failed = f"{counted(statuses['fail'], 'file')} {'does' if statuses['fail'] == 1 else 'do'} not conform"
            caveat = f", but {failed}" if result == "passes" and statuses["fail"] else ""
            yield f"The run {result} ({'; '.join(reasons)}){caveat}."


def render(reports: Iterable[FileReport], style: Style) -> Iterator[str]:
    tally = Tally(style.fail_on)
    for report in reports:
        tally.add(report)
        yield "".join(_file(report, style))
    yield from (paint(line, "bold", style.colour) + "\n" for line in tally.lines())


def verdict_line(report: FileReport, colour: bool) -> str:
    verdicts = ", ".join(f"{printable(name)}: {paint(said, said, colour)}" for name, said in report.verdicts.items())
    counts = _counts(Counter(finding.severity for finding in report.findings))
    waived = sum(1 for finding in report.findings if finding.waived and finding.severity != "info")
    notes = "; ".join(filter(None, [verdicts, ", ".join(counts), f"{waived:,} waived" if waived else ""]))
    status = paint(report.status.upper(), report.status, colour)
    return f"{status} {paint(printable(report.path), 'bold', colour)}  ({notes})\n"


def waiver_note(finding: Finding) -> str:
    """Say how the finding stands to the ignored rules and the baseline; empty if they do not touch it."""
    if finding.waived:
        return "waived: the rule is ignored" if finding.waived == "ignore" else "waived: in the baseline"
    return f"{finding.beyond_baseline:,} more than in the baseline" if finding.beyond_baseline else ""


def finding_text(finding: Finding, verbosity: int, *, is_labelled: bool = True) -> str:
    """Return a finding as plain lines, for a format that carries text inside its own structure."""
    headline = _headline(finding, False) if is_labelled else f"{finding.message}{_remarks(finding)}"
    lines = [headline, *_details(finding, Style(verbosity=verbosity))]
    return "\n".join(printable(line.rstrip("\n") if is_labelled else line.strip()) for line in lines)


def _counts(severities: Counter[str]) -> list[str]:
    return [counted(severities[severity], severity) for severity in SEVERITIES[:2] if severities[severity]]


def _file(report: FileReport, style: Style) -> Iterator[str]:
    colour = style.colour
    yield verdict_line(report, colour)
    if style.verbosity < 0:
        return
    for undecided in report.undecided:
        yield f"\n{paint('undecided', 'undecided', colour)}[{', '.join(undecided.profiles)}]: {undecided.cause}\n"
    was_brief = False
    for finding in sorted(report.findings, key=lambda finding: bool(finding.waived)):
        is_brief = (finding.severity == "info" or bool(finding.waived)) and style.verbosity < 1
        yield ("" if is_brief and was_brief else "\n") + _headline(finding, colour)
        yield from () if is_brief else _details(finding, style)
        was_brief = is_brief
    inventories = [found for found in report.inventories if style.verbosity > 0 or found.name in style.inventories]
    yield from ("\n" + inventory_text(inventory, colour) for inventory in inventories)
    if report.findings or report.undecided or inventories:
        yield "\n"


def _headline(finding: Finding, colour: bool) -> str:
    label = paint(f"{finding.severity}[{finding.rule}]", "dim" if finding.waived else finding.severity, colour)
    return f"{label}: {paint(finding.message, 'bold', colour and not finding.waived)}{_remarks(finding)}\n"


def _remarks(finding: Finding) -> str:
    remarks = "; ".join(filter(None, [f"{finding.count:,} places" if finding.count > 1 else "", waiver_note(finding)]))
    return f" ({remarks})" if remarks else ""


def _details(finding: Finding, style: Style) -> Iterator[str]:
    def line(label: str, text: str) -> str:
        return f"{paint(label.rjust(8), 'dim', style.colour)} {text}\n"

    shown = finding.locations if style.verbosity > 0 else finding.locations[:_PLACES_SHOWN]
    previous = None
    for location in shown:
        described = describe_location(location)
        where, previous = "same place" if described and described == previous else described, described
        if where or location.message:
            yield line("-->", ": ".join(filter(None, [where, location.message])))
        if location.excerpt:
            yield line("|", location.excerpt)
    if finding.count > len(shown):
        yield line("-->", f"and {finding.count - len(shown):,} more")
    milder = {name: f", as {severity}" for name, severity in finding.severities.items() if severity != finding.severity}
    yield line(
        "clause:", "; ".join(f"{cited} ({name}{milder.get(name, '')})" for name, cited in finding.clauses.items())
    )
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
