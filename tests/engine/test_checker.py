import pytest

import validator
from corpus.builder import Sample
from corpus.cases.attachments import archival_file, attach
from validator.errors import UsageError
from validator.model.pages import PageTreeNode


def only(report, rule):
    (finding,) = (finding for finding in report.findings if finding.rule == rule)
    return finding


def test_a_valid_file_passes_with_nothing_to_say():
    report = validator.check(Sample().build())
    assert (report.status, report.verdicts, report.findings, report.pages) == ("pass", {"pdf": "pass"}, [], 1)


def test_a_location_has_page_object_offset_and_path():
    pdf = Sample()
    pdf.resource("ExtGState", "G", pdf.add("<< /LW 1 /LW 2 >>"))
    data = pdf.build()
    (place,) = only(validator.check(data), "syntax/duplicate-key").locations
    assert (place.page, place.object, place.offset) == (1, 5, data.index(b"/LW 2"))
    assert (place.path, place.excerpt) == ("Root.Pages.Kids[0].Resources.ExtGState.G", "<< /LW 1 /LW 2 >>")


def test_repeats_are_one_finding_with_the_first_hundred_places():
    pdf = Sample()
    for _ in range(130):
        pdf.add("True")
    finding = only(validator.check(pdf.build()), "syntax/keyword-case")
    assert (finding.count, len(finding.locations)) == (130, 100)


def test_damage_is_a_warning_under_a_profile_that_has_no_clause_for_it():
    pdf = Sample()
    pdf.add("True")
    finding = only(validator.check(pdf.build(), ["pdf", "PDF/A-2b"]), "syntax/keyword-case")
    assert (finding.severity, finding.severities) == ("error", {"pdf": "error", "pdfa-2b": "warning"})


def test_a_limit_gives_undecided_and_can_be_raised():
    pdf = Sample()
    pdf.add("[" * 300 + "]" * 300)
    report = validator.check(pdf.build())
    assert report.status == "undecided"
    assert "--limit nesting=N" in report.undecided[0].cause
    assert validator.check(pdf.build(), limits={"nesting": 300}).status == "pass"


def test_a_fault_of_our_own_is_never_a_pass(monkeypatch):
    monkeypatch.delenv("PDFVET_DEBUG")
    monkeypatch.setattr(PageTreeNode, "is_tree_sound", property(lambda node: 1 / 0))
    report = validator.check(Sample().build())
    assert report.status == "undecided"
    assert "ZeroDivisionError" in report.undecided[0].cause


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "empty"),
        (b"<!DOCTYPE html>", "HTML page"),
        (b"PK\3\4%PDF-1.4", "ZIP"),
        (b"%PDF-1.4\n1 0 obj <<", "cut off"),
    ],
)
def test_what_is_no_pdf_fails_every_profile_and_is_named(data, words):
    report = validator.check(data, ["pdf", "pdfua-1"])
    assert set(report.verdicts.values()) == {"fail"}
    assert words in report.findings[0].message


def test_an_unknown_profile_is_a_usage_error():
    with pytest.raises(UsageError, match="did you mean pdfua-1"):
        validator.check(b"", ["pdfuq-1"])


@pytest.mark.parametrize("limit", ["attachment_depth", "attachments"])
def test_embedded_files_are_checked_only_up_to_the_limits(limit):
    data = archival_file().build()
    for _ in range(3):
        outer = archival_file()
        attach(outer, data, "")
        data = outer.build()
    assert validator.check(data, ["pdfa-2b"], limits={limit: 3}).status == "pass"
    report = validator.check(data, ["pdfa-2b"], limits={limit: 2})
    assert report.status == "undecided"
    assert f"--limit {limit}=N" in report.undecided[0].cause


def test_a_rule_with_very_many_different_faults_still_counts_each_rightly():
    pdf = Sample()
    for word in ["first", *(f"word{index}" for index in range(200)), "first"]:
        pdf.add(word)
    counts = [finding.count for finding in validator.check(pdf.build()).findings]
    assert counts == [2, *[1] * 24, 176]
