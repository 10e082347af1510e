"""A comparison as JUnit XML: a suite for each pair of files, and a case for each page."""

from __future__ import annotations

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from validator.diff_results import DiffReport
from validator.report.diff.formats import Compared
from validator.report.diff.wording import details, headline, names, page_name, unseen_line


def render(compared: Compared) -> str:
    root = Element("testsuites", name="pdfvet diff")
    root.extend([_suite(report) for report in compared.reports])
    for element in [root, *root]:
        for count, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error")):
            element.set(count, str(len(list(element.iter(tag)))))
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n'


def _suite(report: DiffReport) -> Element:
    suite = Element("testsuite", name=names(report))

    def add_case(name: str, status: str, message: str, lines: list[str]) -> None:
        case = SubElement(suite, "testcase", classname=names(report), name=name)
        if status != "same":
            tag = "error" if status == "undecided" else "failure"
            SubElement(case, tag, type=status, message=message).text = "\n".join(lines)

    for page in report.pages:
        add_case(page_name(page), page.status, headline(page), details(page))
    if not report.pages or (report.status == "undecided" and suite.find("*/error") is None):
        add_case("file", report.status, "; ".join(report.notes), report.notes)
    if report.unseen:
        SubElement(suite, "system-out").text = "\n".join(f"{c.kind} {unseen_line(c)}" for c in report.unseen)
    return suite
