"""What counts as printed, and how it is measured."""

import pytest

import validator
from corpus.builder import Sample
from corpus.parts.colour import icc_space
from corpus.parts.fonts import type3_font
from corpus.parts.images import draw_image, jpeg_2000
from corpus.parts.prepress import (
    BACKGROUND,
    SHAPE,
    add_layer,
    line,
    paint_in,
    place_image,
    press_page,
    separation,
    text,
)
from validator.model.prepress.artwork import Artwork
from validator.model.prepress.spots import SpotClash

RED = f"1 0 0 rg {SHAPE}"
GRADIENT = "/ShadingType 2 /Coords [0 0 400 0] /Function << /FunctionType 2 /Domain [0 1] /N 1 /C0 [{}] /C1 [{}] >>"


def page(content=""):
    pdf = Sample()
    press_page(pdf, content)
    return pdf


def artwork(pdf):
    return list(Artwork.find(validator.open(pdf.build())))


def only(pdf):
    (found,) = artwork(pdf)
    return found


def tiling(pdf, cell, paint_type=1):
    entries = f"/PatternType 1 /PaintType {paint_type} /TilingType 1 /BBox [0 0 9 9] /XStep 9 /YStep 9"
    pdf.resource("Pattern", "P", pdf.add_stream(f"{entries} /Matrix [0.1 0 0 0.1 0 0] /Resources << >>", cell))


@pytest.mark.parametrize(
    "content",
    [
        "1 0 0 rg 500 600 50 50 re f",
        "1 0 0 rg 2 2 10 10 re f",
        f"0 0 50 50 re W n {RED}",
        f"/Clear gs {RED}",
        "/Clear gs /Group Do",
        f"/Clear gs /Pattern cs /P scn {SHAPE}",
        f"/OC /L BDC {RED} EMC",
        "/Layered Do",
        f"/Nothing cs {SHAPE}",
        f"3 Tr {text(2)}",
        "BT /F1 2 Tf 100 100 Td (   ) Tj ET",
        "/Masked gs",
        "5 5 450 550 re S",
    ],
)
def test_what_reaches_no_plate_is_left_out(content):
    pdf = page(content)
    group = pdf.add_form("1 0 0 rg 40 40 50 50 re f", "/Group << /S /Transparency /CS /DeviceRGB >>")
    pdf.resource("XObject", "Group", group)
    pdf.resource("XObject", "Layered", pdf.add_form("40 40 50 50 re f", f"/OC {add_layer(pdf, '', '/OFF [@]')}"))
    pdf.resource("ExtGState", "Clear", "<< /ca 0 >>")
    pdf.resource("ExtGState", "Masked", f"<< /SMask << /S /Luminosity /G {group} >> >>")
    pdf.resource("ColorSpace", "Nothing", separation("None"))
    tiling(pdf, "1 0 0 rg 0 0 9 9 re f")
    assert artwork(pdf) == []


def test_a_processing_step_is_not_artwork():
    pdf = page(f"/OC /L BDC {line(0.01)} EMC")
    add_layer(pdf, "/GTS_Metadata << /GTS_ProcStepsGroup /Structural >>")
    assert artwork(pdf) == []


@pytest.mark.parametrize(("flags", "count"), [(4, 1), (0, 0), (6, 0)])
def test_only_annotations_that_print_count(flags, count):
    pdf = page()
    pdf.annotate(f"/Subtype /Stamp /Rect [100 100 200 200] /F {flags} /AP << /N {pdf.add_form('9 9 50 50 re f')} >>")
    assert len(artwork(pdf)) == count


@pytest.mark.parametrize(
    ("content", "width"),
    [
        ("1 0 0 0.1 0 100 cm 100 100 m 200 100 l S", 0.1),
        ("1 0 0 0.1 0 100 cm 100 100 m 100 900 l S", 1),
        ("1 0 0 0.1 0 100 cm 100 100 m 100 200 200 300 300 300 c S", 0.1),
        ("0.3 0.4 -0.4 0.3 100 100 cm 0 0 m 100 0 l S", 0.5),
        ("0 w 0 100 m 460 100 l S", 0),
        ("100 100 200 0.05 re f", 0.05),
        ("100 100 m 300 100 l 300 100.2 l 100 100.2 l h f", 0.2),
        ("0.6 0.8 -0.8 0.6 100 100 cm 0 0 50 0.1 re f", 0.1),
        ("100 100 0.1 0.1 re f", None),
        ("100 100 m 300 100 l 300 100.1 l f", None),
        ("0.05 w 1 Tr BT /F1 1 Tf 30 0 0 30 100 100 Tm (A) Tj ET", 0.05),
    ],
)
def test_line_width(content, width):
    assert only(page(content)).line_width == pytest.approx(width)


def test_a_pattern_cell_is_measured_through_its_matrix():
    pdf = page(f"/Pattern cs /P scn {SHAPE}")
    tiling(pdf, "1 0 0 RG 0 0 m 9 9 l S")
    cell = artwork(pdf)[-1]
    assert (cell.line_width, cell.colour.label, cell.box) == (pytest.approx(0.1), "DeviceRGB", (100, 100, 150, 150))


def test_user_unit_scales_every_measure():
    pdf = page(line(0.1) + text(3))
    place_image(pdf, 300)
    pdf.page["UserUnit"] = "2"
    stroke, letters, image = artwork(pdf)
    assert (stroke.line_width, letters.text_size, image.resolution) == pytest.approx((0.2, 6, 150))


@pytest.mark.parametrize(("matrix", "size", "em"), [("0.001", 10, 10), ("1", 0.01, 10)])
def test_type_3_text_is_sized_by_its_glyphs(matrix, size, em):
    pdf = page(f"BT /T {size} Tf 100 100 Td (A) Tj ET")
    type3_font(pdf, "T").font.update(FontMatrix=f"[{matrix} 0 0 {matrix} 0 0]", Widths="[550]")
    assert only(pdf).text_size == pytest.approx(em)


@pytest.mark.parametrize(
    ("paint", "count"),
    [("0 g", 1), ("0.2 0.2 0.2 rg", 1), ("1 0 0 rg", 2), ("1 1 0 0.001 k", 2), ("0 0 0 0 k", 0), ("1 0 0 0 K 2 Tr", 2)],
)
def test_inks_of_text(paint, count):
    assert artwork(page(f"{paint} {text(9)}"))[0].ink_count == count


def test_an_indexed_colour_is_looked_up():
    pdf = page()
    paint_in(pdf, "[/Indexed /DeviceCMYK 1 <ff000000 000000ff>]", "1")
    assert only(pdf).colour.is_black


@pytest.mark.parametrize(
    "space",
    [lambda pdf: "[/Indexed /DeviceRGB 0 <ff0000>]", icc_space, lambda pdf: "[/CalRGB << /WhitePoint [1 1 1] >>]"],
)
def test_every_kind_of_rgb_image_is_rgb(space):
    pdf = page()
    place_image(pdf, 300, f"/ColorSpace {space(pdf)}")
    assert only(pdf).colour.effective_space.model == "RGB"


def test_jpeg_2000_data_names_its_own_colours():
    pdf = page()
    draw_image(pdf, jpeg_2000("RGB"), Filter="/JPXDecode", ColorSpace="")
    assert only(pdf).colour.label == "DeviceRGB"


def test_a_gradient_prints_only_the_inks_of_its_stops():
    pdf = page("/S sh")
    pdf.resource("Shading", "S", f"<< /ColorSpace /DeviceCMYK {GRADIENT.format('0 0 0 0', '0 0.5 0 1')} >>")
    assert only(pdf).colour.inks == ["Magenta", "Black"]


def test_an_image_mask_is_a_bitmap_in_the_fill_colour():
    pdf = page("1 0 0 rg ")
    place_image(pdf, 300, "/ImageMask true", depth=1)
    assert (only(pdf).is_bitmap, only(pdf).colour.label) == (True, "DeviceRGB")


def test_resolution_is_that_of_the_coarser_axis():
    pdf = page("0 72 -18 0 200 200 cm BI /W 100 /H 20 /BPC 8 /CS /G ID " + "x" * 2000 + " EI")
    assert only(pdf).resolution == pytest.approx(80)


@pytest.mark.parametrize(("more", "is_whole_page"), [("", True), (text(12), False)])
def test_an_image_can_be_the_whole_page(more, is_whole_page):
    pdf = page(f"q 460 0 0 560 0 0 cm BI /W 2 /H 2 /BPC 8 /CS /G ID xxxx EI Q {more}")
    assert artwork(pdf)[0].is_whole_page == is_whole_page


@pytest.mark.parametrize(
    ("beneath", "white", "inks"),
    [
        (BACKGROUND, "/Over gs 0 0 0 0 k", ["Magenta"]),
        (BACKGROUND, "/Over0 gs 0 0 0 0 k", []),
        (BACKGROUND, "/Over gs 1 g", []),
        (BACKGROUND, "/Over0 gs /Gold cs 0 scn", ["Magenta"]),
        ("/Gold cs 50 50 200 200 re f", "/Over0 gs 1 g", ["Gold"]),
        ("/Gold cs 50 50 200 200 re f", "/Over gs 0 scn", []),
        (f"{BACKGROUND} 1 g 90 90 100 100 re f", "/Over gs 0 0 0 0 k", []),
        ("0 1 0 0 K 50 50 200 200 re S", "/Over gs 0 0 0 0 k", []),
    ],
)
def test_what_shows_through_white(beneath, white, inks):
    pdf = page(f"{beneath} {white} {text(12)}")
    pdf.resource("ColorSpace", "Gold", separation("Gold"))
    assert artwork(pdf)[-1].inks_showing_through == inks


def test_a_crowded_page_gives_few_subjects_and_keeps_the_thinnest_line():
    lines = (f"{1 + i / 1e6} w {i / 5000} 0 1 0 K {40 + i % 380} {40 + i % 450} m 3 3 l S" for i in range(3000, 0, -1))
    found = artwork(page(f"{BACKGROUND} {' '.join(lines)} /Over gs 0 0 0 0 k {text(12)}"))
    assert len(found) < 20
    assert min(piece.line_width or 9 for piece in found) == pytest.approx(1.000001)
    assert "Magenta" in found[-1].inks_showing_through


@pytest.mark.parametrize(
    ("first", "second", "difference"),
    [
        ("Caf#C3#A9", "Cafe#CC#81", "case"),
        ("Gold", "black", "case"),
        ("PANTONE#20185#20C", "Pantone#20185C", "spacing"),
        ("PANTONE#20185#20C", "PMS_185_C", "spacing"),
        ("PANTONE#20185#20C", "PANTONE#20185#20CV", "suffix"),
        ("PANTONE#20185#20C", "PANTONE#20185", "suffix"),
        ("Gold", "Gold", "definition"),
        ("Blue#201-23", "Blue#2012-3", None),
        ("Gold", "PANTONE#20Black#20C", None),
    ],
)
def test_spot_clashes(first, second, difference):
    pdf = page()
    paint_in(pdf, separation(first))
    paint_in(pdf, separation(second, "1 0 0 0"))
    assert [clash.difference for clash in SpotClash.find(validator.open(pdf.build()))] == [difference] * bool(
        difference
    )


def test_one_colour_written_two_ways_is_one_definition():
    pdf = page()
    function = pdf.add_stream("/FunctionType 4 /Domain [0 1] /Range [0 1 0 1 0 1 0 1]", "{ 0 exch dup 0.2 mul exch 0 }")
    paint_in(pdf, separation("Gold"))
    paint_in(pdf, f"[/Separation /Gold /DeviceCMYK {function}]")
    assert list(SpotClash.find(validator.open(pdf.build()))) == []
