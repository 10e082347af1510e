"""JUnit XML: a suite for each file, and a case for each of its profiles."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from validator.printable import printable
from validator.report.formats import Style
from validator.report.text import finding_text
from validator.results import FileReport, Finding


def render(reports: Iterable[FileReport], style: Style) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="pdfvet">\n'
    for report in reports:
        suite = Element("testsuite", name=printable(report.path), tests=str(len(report.verdicts)))
        suite.extend([_case(report, profile, style) for profile in report.verdicts])
        for count, tag in (("failures", "failure"), ("errors", "error"), ("skipped", "skipped")):
            suite.set(count, str(len(suite.findall(f"*/{tag}"))))
        indent(suite, level=1)
        yield f"  {tostring(suite, 'unicode')}\n"
    yield "</testsuites>\n"


def _case(report: FileReport, profile: str, style: Style) -> Element:
    path = printable(report.path)
    case = Element("testcase", classname=path, name=printable(profile), file=path)
    findings = [
        replace(finding, severity=finding.severities[profile], clauses={profile: finding.clauses[profile]})
        for finding in report.findings
        if profile in finding.severities
    ]
    blocking = [finding for finding in findings if finding.blocks(style.fail_on)]
    others = [finding for finding in findings if not finding.blocks(style.fail_on)]
    causes = "; ".join(undecided.cause for undecided in report.undecided if profile in undecided.profiles)
    if blocking:
        more = f" (and {len(blocking) - 1:,} more)" if len(blocking) > 1 else ""
        failure = SubElement(case, "failure", type=blocking[0].rule, message=printable(blocking[0].message) + more)
        failure.text = _text(blocking, style) + (f"\n\nundecided: {printable(causes)}" if causes else "")
    elif causes:
        SubElement(case, "error", type="undecided", message=printable(causes))
    elif report.verdicts[profile] == "fail":
        # A green case would claim that the file conforms.
        excuse = "fail-on is never" if style.fail_on == "never" else "its errors are waived"
        SubElement(case, "skipped", message=f"the file does not conform, but {excuse}")
    if others:
        SubElement(case, "system-out").text = _text(others, style)
    return case


def _text(findings: Sequence[Finding], style: Style) -> str:
    return "\n\n".join(finding_text(finding, style.verbosity) for finding in findings)
