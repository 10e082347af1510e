"""Whole files that PDF/A validators are known to misjudge, each beside its opposite."""

import re

import pytest

import validator
from corpus.builder import Sample
from corpus.parts.colour import add_output_intent, icc_space
from corpus.parts.fonts import standard_font
from corpus.parts.images import add_image
from corpus.parts.layouts import pack
from corpus.parts.linearization import linearized
from corpus.parts.metadata import claim, simple

INDEXED_IMAGE = "BI /W 1 /H 1 /BPC 8 /CS [/I /RGB 0 <ff0000>] ID \0 EI"


def archival(profile="pdfa-1b", properties=""):
    pdf = Sample("1.4")
    claim(pdf, profile, properties)
    return pdf


def errors(pdf):
    """Check the file against what it claims, and return the pages of each PDF/A clause that it breaks."""
    report = validator.check(pdf.build())
    (profile,) = set(report.verdicts) - {"pdf"}
    broken = {}
    for finding in report.findings:
        if finding.severity == "error" and profile in finding.clauses:
            broken.setdefault(finding.clauses[profile], []).extend(at.page for at in finding.locations if at.page)
    assert report.verdicts[profile] == ("fail" if broken else "pass")
    return broken


@pytest.mark.parametrize(("profile", "expected"), [("pdfa-1b", {"6.1.4-3": []}), ("pdfa-2b", {})])
def test_cross_reference_stream(profile, expected):
    pdf = archival(profile)
    pack(pdf)
    assert errors(pdf) == expected


def test_default_rgb_reaches_an_inline_indexed_image_on_each_page_that_has_it():
    pdf = archival()
    pdf.resource("ColorSpace", "DefaultRGB", icc_space(pdf))
    pdf.content = INDEXED_IMAGE
    pdf.add_page(INDEXED_IMAGE)
    pdf.add_page(INDEXED_IMAGE)
    assert errors(pdf) == {}
    pdf.add_page(INDEXED_IMAGE, Resources="<< >>")
    assert errors(pdf) == {"6.2.3.3-1": [4]}


@pytest.mark.parametrize(
    ("in_xmp", "expected"),
    [("2023-12-31T23:00:00Z", {}), ("2023-12-31T18:00:00-05:00", {}), ("2024-01-01T04:30:00Z", {"6.7.3-1": []})],
)
def test_dates_in_different_zones_are_compared_as_instants(in_xmp, expected):
    pdf = archival(properties=simple("xmp:CreateDate", in_xmp))
    pdf.info["CreationDate"] = "(D:20240101043000+05'30')"
    assert errors(pdf) == expected


@pytest.mark.parametrize("in_content", [False, True], ids=["object", "content"])
@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("<414\r\n2 43\n>", set()),
        ("<41\n4>", {"6.1.6-1"}),
        ("[1 % a comment with ] and <4G>\n2]", set()),
        ("[1 % a comment\n<4G42>]", {"6.1.6-2"}),
    ],
)
def test_line_breaks_in_hex_strings_and_comments_in_arrays(value, expected, in_content):
    pdf = archival()
    if in_content:
        pdf.content = f"/Note << /Value {value} >> DP"
    else:
        pdf.add(value)
    assert set(errors(pdf)) == expected


def test_resources_count_only_once_they_are_used():
    pdf = archival()
    add_output_intent(pdf)
    standard_font(pdf)
    pdf.resource("ExtGState", "Half", "<< /ca 0.5 >>")
    pdf.resource("XObject", "Smooth", add_image(pdf, Interpolate="true"))
    pdf.resource("XObject", "Cyan", pdf.add_form("1 0 0 0 k 0 0 9 9 re f"))
    assert errors(pdf) == {}
    pdf.content = "/Half gs /Smooth Do /Cyan Do BT /F1 9 Tf (a) Tj ET"
    assert set(errors(pdf)) == {"6.4-6", "6.2.4-3", "6.2.3.3-2", "6.3.4-1"}


@pytest.mark.parametrize("bare_page", [1, 2])
def test_a_shared_form_takes_the_default_spaces_of_each_page(bare_page):
    pdf = archival()
    forms = f"/XObject << /X {pdf.add_form('1 0 0 rg 0 0 9 9 re f', '')} >>"
    resources = [f"<< {forms} /ColorSpace << /DefaultRGB {icc_space(pdf)} >> >>"] * 2
    resources[bare_page - 1] = f"<< {forms} >>"
    pdf.content, pdf.page["Resources"] = "/X Do", resources[0]
    pdf.add_page("/X Do", Resources=resources[1])
    assert errors(pdf) == {"6.2.3.3-1": [bare_page]}


@pytest.mark.parametrize(
    ("trailer", "new_id", "expected"),
    [(-1, None, set()), (-1, b"", set()), (-1, b"/ID [<01><01>]", {"6.1.3-4"}), (0, b"", {"6.1.3-1"})],
    ids=["same in both", "only in the first", "different", "only in the last"],
)
def test_the_two_trailers_of_a_linearized_file(trailer, new_id, expected):
    def change(data):
        start, end = [found.span() for found in re.finditer(rb"/ID ?\[.*?\]", data)][trailer]
        return data if new_id is None else data[:start] + new_id.ljust(end - start) + data[end:]

    pdf = archival()
    pdf.edit(linearized)
    pdf.edit(change)
    assert set(errors(pdf)) == expected
