"""Findings about what is on a page say where on it."""

import pytest

import validator
from corpus.builder import Sample
from corpus.parts.fonts import show_text, truetype_font
from corpus.parts.images import add_image
from validator.model.content import operation_boxes


def place_of(pdf, rule, profile="pdf"):
    (location,) = next(f for f in validator.check(pdf.build(), [profile]).findings if f.rule == rule).locations
    return location.page, location.bbox


def with_content(content):
    pdf = Sample()
    pdf.content = content
    return pdf


@pytest.mark.parametrize(
    ("content", "rule", "box"),
    [
        ("0 0 5 5 re f /DeviceRGB cs 1 0 sc 10 20 30 40 re f 50 50 5 5 re f", "content/colour-count", (10, 20, 40, 60)),
        ("0 0 5 5 re f q /Lost gs q Q 10 20 30 40 re f Q", "content/resource-missing", (10, 20, 40, 60)),
        ("q 80 0 0 60 10 20 cm /Lost Do Q 0 0 5 5 re f", "content/resource-missing", (10, 20, 90, 80)),
        ("/Lost Do 0 0 5 5 re f", "content/resource-missing", None),
        ("BT /Lost 12 Tf 70 700 Td (a) Tj ET 0 0 5 5 re f", "content/resource-missing", (70, 700, 82, 712)),
        ("Q 0 0 5 5 re f", "content/closer-unopened", None),
        ("q 0 0 5 5 re f", "content/opener-unclosed", None),
        ("9 0 0 9 1 2 cm BI /W 4 /H 4 /BPC 8 /CS /G ID a EI", "content/inline-image-too-short", (1, 2, 10, 11)),
    ],
)
def test_a_fault_in_content_has_the_box_of_what_it_affects(content, rule, box):
    assert place_of(with_content(content), rule) == (1, box)


def test_a_fault_inside_a_string_marks_that_text_and_not_the_next():
    pdf = Sample()
    font = truetype_font(pdf)
    pdf.content = font.text("[(a) <414>]", at="100 500") + font.text(at="100 100")
    _, box = place_of(pdf, "content/hex-string-odd", "pdfa-2b")
    assert box[0] == 100 and box[1] <= 500 < box[3]


def test_a_fault_in_a_form_is_placed_where_the_form_is_drawn():
    pdf = with_content("1 0 0 1 200 300 cm /X Do")
    pdf.resource("XObject", "X", pdf.add_form("0 0 5 5 re f /Lost gs 10 10 20 20 re f"))
    assert place_of(pdf, "content/resource-missing") == (1, (210, 310, 230, 330))


def test_a_graphics_state_marks_the_first_thing_painted_with_it():
    pdf = with_content("0 0 5 5 re f /G gs 10 20 30 40 re f")
    pdf.resource("ExtGState", "G", "<< /ca 0.5 >>")
    assert place_of(pdf, "transparency/fill-opacity", "pdfa-1b") == (1, (10, 20, 40, 60))


def test_past_the_allowance_a_finding_stands_without_its_box(monkeypatch):
    monkeypatch.setattr(operation_boxes, "OPERATIONS_TRACED", 2)
    assert place_of(with_content("0 0 5 5 re f /Lost gs 1 1 5 5 re f"), "content/resource-missing") == (1, None)


def test_a_wrong_entry_deep_in_an_annotation_has_its_rectangle():
    pdf = Sample()
    pdf.annotate("/Subtype /Link /Rect [10 20 30 40] /BS << /W (thick) >>")
    assert place_of(pdf, "dictionary/wrong-type") == (1, (10, 20, 30, 40))


def test_a_wrong_entry_in_a_font_descriptor_marks_the_text():
    pdf = Sample()
    show_text(pdf).descriptor["ItalicAngle"] = "(none)"
    page, box = place_of(pdf, "dictionary/wrong-type")
    assert page == 1 and box[0] == 72 and box[1] <= 720 < box[3]


def test_a_wrong_entry_in_an_image_marks_the_page_that_draws_it():
    pdf = Sample()
    pdf.resource("XObject", "I", add_image(pdf, Interpolate="1"))
    pdf.add_page("50 0 0 50 10 10 cm /I Do")
    assert place_of(pdf, "dictionary/wrong-type") == (2, (10, 10, 60, 60))
