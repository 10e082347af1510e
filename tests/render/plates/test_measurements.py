"""What the plates hold and what the rules measure on them, against figures worked out from the standard."""

import io
from pathlib import Path
from types import SimpleNamespace

import pytest
from PIL import Image

import validator
from corpus.builder import Sample
from corpus.parts.colour import add_output_intent, add_profile, icc_space
from corpus.parts.fonts import show_text, truetype_font
from corpus.parts.plate_scenes import SCENES, build
from corpus.parts.plates import MM, add_ink, draw
from validator.errors import RenderError
from validator.render.plates.conversion import to_codes
from validator.render.plates.coverage import total_levels
from validator.render.plates.separation import Separation, grid, trim_of

INK, BLEED = "print/ink-coverage", "print/bleed-not-filled"
PROFILE = str(Path(__file__).with_name("plates.toml"))
ALL_OVER = "-3 -3 66 66 re f"


def inks_in_the_middle(pdf):
    with validator.open(pdf.build()) as document:
        page = document.pages[0]
        plates = Separation(page, 25).plates(grid(page, trim_of(page), 1))
    return {ink: round(plate[30, 30] / 2.55) for ink, plate in plates.items() if plate[30, 30] > 1}


def drawn(content, pdf=None, **boxes):
    pdf = pdf or Sample()
    draw(pdf, content, **boxes)
    return pdf


def finding(pdf, rule):
    report = validator.check(pdf.build(), [PROFILE])
    assert not report.undecided
    return next((found for found in report.findings if found.rule == rule), None)


@pytest.mark.parametrize(
    ("colour", "inks"),
    [
        ("0 0 0 rg", {"Black": 100}),
        ("0.8 0.2 0.6 rg", {"Magenta": 60, "Yellow": 20, "Black": 20}),
        ("0.4 g", {"Black": 60}),
        ("/Lab cs 0 0 0 sc", {"Black": 100}),
        ("/Lab cs 42 20 20 sc", {"Magenta": 20, "Yellow": 27, "Black": 46}),  # 138, 86, 68 in sRGB
    ],
)
def test_without_an_output_intent_all_grey_is_black_ink(colour, inks):
    pdf = Sample()
    pdf.resource("ColorSpace", "Lab", "[/Lab << /WhitePoint [0.9642 1 0.8249] >>]")
    assert inks_in_the_middle(drawn(f"{colour} {ALL_OVER}", pdf)) == pytest.approx(inks, abs=1)


@pytest.mark.parametrize(
    "paint",
    [
        f"1 0 0 rg {ALL_OVER}",
        f"/Icc cs 1 0 0 scn {ALL_OVER}",
        f"/Lab cs 54 80 70 sc {ALL_OVER}",
        "60 0 0 60 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /RGB /F /AHx ID ff0000> EI",
    ],
)
def test_rgb_and_lab_go_through_the_output_intent(paint):
    pdf = Sample()
    add_output_intent(pdf, "CMYK", subtype="GTS_PDFX")  # a press that prints lightness, in black alone
    pdf.resource("ColorSpace", "Icc", icc_space(pdf))
    pdf.resource("ColorSpace", "Lab", "[/Lab << /WhitePoint [0.9642 1 0.8249] >>]")
    assert inks_in_the_middle(drawn(paint, pdf)) == pytest.approx({"Black": 46}, abs=3)


def test_an_output_intent_that_cannot_convert_leaves_the_page_undecided():
    pdf = Sample()
    broken = add_profile(pdf, "CMYK", bytes(16) + b"CMYK" + bytes(200))
    add_output_intent(pdf, "CMYK", subtype="GTS_PDFX", profile=broken)
    with pytest.raises(RenderError, match="ICC profiles cannot convert RGB"):
        inks_in_the_middle(drawn(f"1 0 0 rg {ALL_OVER}", pdf))


def test_a_soft_mask_takes_solid_black_ink_for_no_light():
    pdf = Sample()
    mask = pdf.add_form("0 0 0 1 k 0 0 60 60 re f", "/Group << /S /Transparency /CS /DeviceCMYK >>")
    pdf.resource("ExtGState", "G", f"<< /SMask << /S /Luminosity /G {mask} /BC [0 0 0 0] >> >>")
    assert inks_in_the_middle(drawn(f"1 0 0 0 k {ALL_OVER} /G gs 0 1 0 0 k {ALL_OVER}", pdf)) == {"Cyan": 100}


def test_jpeg_2000_names_its_own_colours_and_opacity():
    data, pdf = io.BytesIO(), Sample()
    Image.new("RGBA", (8, 8), (0, 255, 255, 102)).save(data, "JPEG2000")
    entries = "/Subtype /Image /Width 8 /Height 8 /Filter /JPXDecode /SMaskInData 1"
    pdf.resource("XObject", "Im", pdf.add_stream(entries, data.getvalue()))
    assert inks_in_the_middle(drawn("60 0 0 60 0 0 cm /Im Do", pdf)) == {"Cyan": 40}


@pytest.mark.parametrize(("state", "inks"), [("", {"Black": 100}), ("/Over1 gs", {"Cyan": 50, "Black": 100})])
def test_text_knocks_out_or_overprints(state, inks):
    pdf = Sample()
    truetype_font(pdf)
    text = "BT /F1 100 Tf 5 5 Td (A) Tj ET"
    assert inks_in_the_middle(drawn(f"0.5 0 0 0 k {ALL_OVER} {state} 0 0 0 1 k {text}", pdf)) == pytest.approx(
        inks, abs=1
    )


def test_a_form_inherits_the_line_width():
    pdf = Sample()
    pdf.resource("XObject", "Fm", pdf.add_form("0 22 m 60 22 l S"))
    assert inks_in_the_middle(drawn("0 1 0 0 K 20 w /Fm Do", pdf)) == {"Magenta": 100}


def test_a_die_line_is_on_no_plate():
    pdf = Sample()
    add_ink(pdf, "Die")
    layer = pdf.add("<< /Type /OCG /Name (Die) /GTS_Metadata << /GTS_ProcStepsGroup /Structural >> >>")
    pdf.catalog["OCProperties"] = f"<< /OCGs [{layer}] /D << >> >>"
    pdf.resource("Properties", "L", layer)
    assert inks_in_the_middle(drawn(f"0 g {ALL_OVER} /OC /L BDC /Die cs {ALL_OVER} EMC", pdf)) == {"Black": 100}


@pytest.mark.parametrize("name", SCENES)
def test_no_pixel_is_over_the_ceiling(name):
    with validator.open(build(name)) as document:
        page = document.pages[0]
        separation, view = Separation(page, 25), grid(page, trim_of(page), 1)
        highest = total_levels(separation.plates(view).values(), view).max() / 2.55
        assert highest <= separation.script.ceiling() + 2


def test_ink_coverage_gives_the_value_the_square_and_the_inks():
    found = finding(drawn("1 1 0 0 k 5 5 30 30 re f /Over1 gs 0 0 0.8 0.7 k 20 20 30 30 re f"), INK)
    (location,) = found.locations
    assert (location.page, location.value) == (1, 350)
    assert [side / MM for side in location.bbox] == pytest.approx([20, 20, 35, 35], abs=0.2)
    assert "Cyan 100 + Magenta 100 + Yellow 80 + Black 70" in found.message


@pytest.mark.parametrize("unit", [1, 2])
def test_ink_coverage_is_the_mean_of_the_square(unit):
    pdf = drawn(f"1 1 1 1 k 10 10 {14 / unit} 30 re f")
    pdf.page["UserUnit"] = str(unit)
    assert finding(pdf, INK).locations[0].value == pytest.approx(400 * 14 / 15, abs=3)


def test_registration_colour_counts_on_every_plate():
    pdf = Sample()
    add_ink(pdf, "All")
    add_ink(pdf, "Gold")
    assert finding(drawn(f"/Gold cs {ALL_OVER} /All cs 0.8 scn {ALL_OVER}", pdf), INK).locations[0].value == 400


@pytest.mark.parametrize("reach", [0, 0.5, 2.7])
@pytest.mark.parametrize(
    ("side", "box"),
    [("left", "-{0} 20 30 20"), ("bottom", "20 -{0} 20 30"), ("right", "{0} 20 60 20"), ("top", "20 {0} 20 60")],
)
def test_bleed_is_measured_on_each_side(side, box, reach):
    content = f"0.3 0 0 0 k {box.format(reach)} re f"
    if side in ("right", "top"):
        content = f"10 10 60 60 re W n {content}"
    found = finding(drawn(content), BLEED)
    assert found.locations[0].value == pytest.approx(reach, abs=0.011)
    assert f"({side})" in found.message


@pytest.mark.parametrize(("side", "place", "reach"), [("left", "0 20", 0), ("top", "20 41.3", 1.3)])
def test_a_picture_that_ends_on_a_background_is_measured(side, place, reach):
    picture = f"20 0 0 20 {place} cm BI /W 2 /H 1 /BPC 8 /CS /G /F /AHx ID 2080> EI"
    found = finding(drawn(f"0.3 0 0 0 k {ALL_OVER} {picture}"), BLEED)
    assert found.locations[0].value == pytest.approx(reach, abs=0.011)
    assert f"({side}) ends {reach} mm" in found.message


def test_a_side_is_named_as_the_page_is_shown():
    pdf = drawn("0.3 0 0 0 k 0 20 30 20 re f")
    pdf.page["Rotate"] = "90"
    assert "(top)" in finding(pdf, BLEED).message


def test_a_picture_with_white_in_place_of_bleed_is_found():
    pixels = Image.new("L", (66, 66), 255)
    pixels.paste(90, (3, 3, 63, 63))
    image = f"66 0 0 66 -3 -3 cm BI /W 66 /H 66 /BPC 8 /CS /G /F /AHx ID {pixels.tobytes().hex()}> EI"
    assert finding(drawn(image), BLEED).locations[0].value < 0.6


def test_a_gap_in_a_pattern_is_no_missing_bleed():
    pdf = Sample()
    entries = (
        f"/PatternType 1 /PaintType 1 /TilingType 1 /BBox [0 0 6 6] /XStep 6 /YStep 6 /Matrix [{MM} 0 0 {MM} 0 -3]"
    )
    pdf.resource("Pattern", "P", pdf.add_stream(f"{entries} /Resources << >>", "0 g 0 1.5 6 3 re f"))
    assert finding(drawn(f"/Pattern cs /P scn {ALL_OVER}", pdf), BLEED) is None


def test_a_page_that_is_plainly_fine_is_not_rendered(monkeypatch):
    monkeypatch.delattr(Separation, "plates")
    pdf = Sample()
    pdf.page["TrimBox"] = "[20 20 575 822]"
    show_text(pdf, "Plain text")
    assert finding(pdf, "print/empty-page") is None


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("/Nowhere cs 1 scn 0 0 9 9 re f", "page 1 cannot be separated into plates: it paints in a colour space"),
        ("/Loop Do", "draws itself"),
        ("60 0 0 60 0 0 cm /Short Do", "cannot be decoded"),
    ],
)
def test_a_page_that_cannot_be_separated_fails_and_is_not_measured(content, cause):
    pdf = Sample()
    pdf.resource("XObject", "Loop", pdf.add_form("/Loop Do"))
    image = "/Subtype /Image /Width 900 /Height 900 /BitsPerComponent 8 /ColorSpace /DeviceCMYK"
    pdf.resource("XObject", "Short", pdf.add_stream(image, "ab"))
    report = validator.check(drawn(content, pdf).build(), ["print-sheetfed"])
    assert any(cause in entry.cause for entry in report.undecided)
    assert [f.count for f in report.findings if f.rule == "print/page-damaged" and f.severity == "error"] == [1]


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_an_absurd_colour_is_solid_and_prints_no_warning():
    space = SimpleNamespace(family="DeviceGray", ranges=[(0, 1)])
    assert to_codes(space, [[1e308], [-1e308]]).tolist() == [[255], [0]]
