"""The width that each format gives a glyph, in the cases that are easy to get wrong."""

from io import BytesIO

import pytest
from fontTools.ttLib import TTFont

import validator
from corpus.builder import Sample
from corpus.parts import font_programs as programs
from corpus.parts.font_programs import box, type1_box
from corpus.parts.fonts import composite_font, show_text, standard_font, type1_font, type3_font
from validator.errors import LimitError
from validator.limits import Limits
from validator.model.fonts.glyphs import Glyph
from validator.model.fonts.programs.binary import DamageError
from validator.model.fonts.programs.cff import Cff
from validator.model.fonts.programs.type1 import Type1


def glyphs(pdf):
    return list(Glyph.find(validator.open(pdf.build())))


def cff_width(program, **options):
    return Cff(programs.cff({".notdef": box(0), "A": program}, **options), Limits()).width(1)


def type1_width(program, **options):
    parts = programs.type1({".notdef": type1_box(0, 0, "hsbw"), "A": program}, **options)
    return Type1(b"".join(parts), Limits()).width(1)


@pytest.mark.parametrize(
    ("program", "width"),
    [
        (box(None), 444),
        (box(-50), 550),
        (box(0), 600),
        (["endchar"], 444),
        ([25, "endchar"], 625),
        ([25, 0, 0, 65, 194, "endchar"], 625),
        ([0, 0, 65, 194, "endchar"], 444),
        ([10, 20, "hstem", *box(None)], 444),
        ([1.5, 10, 20, "hstemhm", *box(None)], 601.5),
        ([7, "hmoveto", "endchar"], 444),
        ([3000, 7, "vmoveto", "endchar"], 3600),
        ([100, 4, "div", 7, "hmoveto", "endchar"], 625),
        ([-107, "callsubr", *box(None)], 630),
    ],
)
def test_cff_default_and_nominal_width(program, width):
    private = {"defaultWidthX": 444, "nominalWidthX": 600}
    assert cff_width(program, private=private, subroutines=[[30, "return"]]) == width


def test_cff_widths_come_from_each_glyphs_own_font_dictionary():
    fonts = [{"defaultWidthX": 300, "nominalWidthX": 100}, {"defaultWidthX": 900, "nominalWidthX": 700}]
    data = programs.cid_cff({0: (0, box(None)), 5: (1, box(None)), 9: (0, box(10)), 800: (1, box(10))}, fonts)
    cff = Cff(data, Limits())
    assert {cid: cff.width(index) for cid, index in cff.cids.items()} == {0: 300, 5: 900, 9: 110, 800: 710}


def scale(factor):
    return [factor, 0, 0, factor, 0, 0]


def test_font_matrix_scales_widths():
    assert cff_width(box(1200), top={"FontMatrix": scale(0.0005)}) == 600
    assert type1_width(type1_box(0, 1200, "hsbw"), entries="/FontMatrix [1 2000 div 0 0 5e-4 0 0] def") == 600


@pytest.mark.parametrize(("top", "own"), [(None, 0.0005), (scale(1), 0.0005), (scale(0.01), 0.05)])
def test_cid_font_matrices_are_concatenated(top, own):
    data = programs.cid_cff({0: (0, box(1200))}, [{"FontMatrix": scale(own)}], top)
    assert Cff(data, Limits()).width(0) == pytest.approx(600)


@pytest.mark.parametrize(
    ("program", "width"),
    [
        (type1_box(30, 27778, 100, "div", "hsbw"), 277.78),
        (type1_box(30, 500000, 900, "div", "hsbw"), 555.556),
        ([30, 750, "hsbw", 30, 100, 200, 65, 194, "seac"], 750),
        (type1_box(0, "callsubr"), 420),
        (type1_box(30, 1, "callsubr", "hsbw"), 333),
        (type1_box(0, 0, 640, 0, "sbw"), 640),
    ],
)
def test_type1_as_tex_writes_it(program, width):
    subroutines = [[10, 420, "hsbw", "return"], [333, "return"]]
    assert type1_width(program, subroutines=subroutines) == pytest.approx(width, abs=0.001)


def test_multiple_master_width_is_blended():
    program = type1_box(10, 500, 4, 200, 4, 15, "callothersubr", "pop", "pop", "hsbw")
    assert type1_width(program, entries="/WeightVector [0.75 0.25] def") == 550


def test_subroutines_cannot_run_without_end():
    with pytest.raises(DamageError, match="without end"):
        type1_width([0, "callsubr"], subroutines=[[0, "callsubr"]])
    tenfold = [[level + 1, "callsubr"] * 10 + ["return"] for level in range(9)] + [["return"]]
    with pytest.raises(LimitError, match="glyph_steps"):
        type1_width([0, "callsubr"], subroutines=tenfold)


def test_units_per_em_other_than_1000():
    pdf = Sample()
    show_text(pdf, "A").embed("FontFile2", programs.truetype({".notdef": 0, "A": 1229}, units=2048))
    assert glyphs(pdf)[0].program_width == pytest.approx(600.1, abs=0.01)


def test_glyphs_past_the_last_metric_share_its_width():
    data = programs.truetype({".notdef": 100, "A": 700, "B": 700, "C": 700})
    assert TTFont(BytesIO(data))["hhea"].numberOfHMetrics == 2
    pdf = Sample()
    show_text(pdf, "C").embed("FontFile2", data)
    assert glyphs(pdf)[0].program_width == 700


def test_fonts_that_share_a_program_keep_their_own_glyph_maps():
    pdf = Sample()
    first = composite_font(pdf).show("<0001>").embed("FontFile2", programs.truetype({".notdef": 0, "A": 300, "B": 800}))
    second = composite_font(pdf, "F2").show("<0001>")
    second.descriptor["FontFile2"] = first.descriptor["FontFile2"]
    second.cid_font["CIDToGIDMap"] = pdf.add_stream("", b"\0\0\0\2")
    one, other = glyphs(pdf)
    assert (one.program_width, other.program_width) == (300, 800)
    assert one.font.program is other.font.program


def test_stated_widths_and_their_defaults():
    pdf = Sample()
    type1_font(pdf).show("(A\\200)").descriptor["MissingWidth"] = "250"
    composite_font(pdf, "F2").show("<000100020003000A0020>").cid_font["W"] = "[1 [100 200] 3 10 300]"
    standard_font(pdf, "Times-Roman", "F3").show("(A)")
    standard_font(pdf, "ZapfDingbats", "F4").show("( !)")
    type3_font(pdf, "F5", "6 0 d0").show("(A)").font.update(FontMatrix="[0.1 0 0 0.1 0 0]", Widths="[6]")
    shown = glyphs(pdf)
    assert [round(glyph.width) for glyph in shown] == [600, 250, 100, 200, 300, 300, 500, 722, 278, 974, 600]
    assert shown[-1].program_width == pytest.approx(600)


def test_vertical_writing_advances_downwards():
    pdf = Sample()
    font = composite_font(pdf).show("<00010002>")
    font.font["Encoding"] = "/Identity-V"
    font.cid_font.update(W2="[1 [-500 300 880]]", DW2="[880 -900]")
    shown = glyphs(pdf)
    assert shown[0].font.is_vertical
    assert [(glyph.advance, glyph.width) for glyph in shown] == [(-0.5, 600), (-0.9, 600)]


def test_finding_names_the_character_both_widths_and_the_place():
    pdf = Sample()
    font = show_text(pdf, "a").embed("FontFile2", programs.truetype({".notdef": 0, "a": 600, "B": 650}))
    pdf.add_page(font.text("(a)") + font.text("(B)", at="100 200"))
    (finding,) = validator.check(pdf.build(), ["pdf"]).findings
    assert finding.message.startswith('"B" (code 66) in Boxes is 600 wide in the font dictionary and 650 in the font')
    assert finding.locations[0].page == 2
    assert finding.locations[0].bbox == pytest.approx((100, 197.6, 107.2, 209.6))
