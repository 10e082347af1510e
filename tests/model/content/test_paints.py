"""The geometry of what a page paints."""

import pytest
from pytest import approx

import validator
from corpus.builder import Sample
from corpus.cases.content import content, draw_form, image, show_glyph
from validator.errors import LimitError
from validator.model.content.paints import paints

WIDE_FONT = (
    "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding /FirstChar 32 /LastChar 98"
    f" /Widths [{'500 ' * 67}] /FontDescriptor << /Flags 32 /Ascent 800 /Descent -200 >> >>"
)


def trace(source, change=None, **options):
    pdf = Sample()
    content(source)(pdf)
    pdf.resource("Font", "F", WIDE_FONT)
    if change:
        change(pdf)
    return list(paints(validator.open(pdf.build(), **options).pages[0]))


@pytest.mark.parametrize(
    ("source", "box"),
    [
        ("2 0 0 2 10 10 cm 0 0 5 5 re f", (10, 10, 20, 20)),
        ("0 1 -1 0 0 0 cm 0 0 5 2 re f", (-2, 0, 0, 5)),
        ("2 0 0 2 0 0 cm /G gs 0 0 5 5 re S", (-2, -2, 12, 12)),
        ("0 0 m 0 8 8 8 8 0 c 50 50 m f", (0, 0, 8, 6)),
        ("0 0 4 4 re W n 2 2 9 9 re f", (2, 2, 4, 4)),
        ("q 0 0 4 4 re W n Q 2 2 9 9 re f", (2, 2, 11, 11)),
        (b"20 0 0 10 5 5 cm " + image("/W 8 /H 2 /IM true"), (5, 5, 25, 15)),
        ("BT /F 10 Tf 100 200 Td (ab) Tj ET", (100, 198, 110, 208)),
        ("BT /F 10 Tf 50 Tz 2 Tc 4 Tw 3 Ts [(a ) -1000 (b)] TJ ET", (0, 1, 16.5, 11)),
        ("BT /F 1 Tf 10 0 0 10 0 0 Tm 0 -2 TD (a) ' ET", (0, -42, 5, -32)),
    ],
)
def test_box(source, box):
    (paint,) = trace(source)
    assert paint.bbox == approx(box)


def test_clipped_away():
    assert [paint.bbox for paint in trace("0 0 1 1 re W n 5 5 1 1 re W n 0 0 9 9 re f")] == [None]


def test_text_follows_on():
    first, second = trace("BT /F 5 Tf 2 0 1 2 0 0 Tm [(a) -20 (b) -400 (a)] TJ (b) Tj ET")
    assert (first.text.text, first.text.size) == ("ab a", approx(10))
    assert second.bbox[0] == approx(first.text.end[0] - 1)


def test_form_inherits_and_clips():
    def change(pdf):
        entries = "/Matrix [1 0 0 1 10 0] /Resources << >>"
        draw_form(pdf, "/Span BMC 90 90 50 50 re f EMC", entries, before="/P << /MCID 3 >> BDC 0 1 0 0 k")

    (paint,) = trace("", change)
    assert (paint.bbox, paint.state.fill.components, len(paint.forms)) == ((100, 90, 110, 100), (0, 1, 0, 0), 1)
    assert [(mark.tag, mark.mcid) for mark in paint.marks] == [("P", 3), ("Span", None)]


def test_uncoloured_pattern_takes_the_given_colour():
    _, cell = trace("/Tinted cs 1 0 0 /Stencil scn 20 20 30 30 re f")
    assert (cell.within, cell.bbox) == ("pattern", (20, 20, 50, 50))
    assert (cell.state.fill.space.family, cell.state.fill.components) == ("DeviceRGB", (1, 0, 0))


def test_coloured_glyph_is_traced():
    _, inside = trace("", lambda pdf: show_glyph(pdf, "1 0 d0 1 0 0 rg 0 0 1 .5 re f"))
    assert (inside.within, inside.bbox, inside.state.fill.components) == ("glyph", (0, 0, 10, 5), (1, 0, 0))


def test_appearance_is_fitted_to_its_rectangle():
    def change(pdf):
        pdf.annotate(f"/Subtype /Stamp /Rect [10 10 30 20] /AP << /N {pdf.add_form('0 0 50 100 re f')} >>")

    (paint,) = trace("", change)
    assert (paint.bbox, paint.annotation.name("Subtype")) == (approx((10, 10, 20, 20)), "Stamp")


def test_form_runs_are_bounded():
    with pytest.raises(LimitError):
        trace("", lambda pdf: draw_form(pdf, "", before="/X Do " * 20), limits={"form_runs": 10})
