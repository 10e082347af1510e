"""Ink coverage, bleed that is not filled, and empty pages."""

from corpus.builder import Sample
from corpus.parts.fonts import show_text
from corpus.parts.plates import add_ink, draw
from corpus.registry import breaks, keeps

INK, PROCESS_INK = "print/ink-coverage", "print/process-ink-coverage"
BLEED, EMPTY = "print/bleed-not-filled", "print/empty-page"
ESTIMATED = "print/ink-estimated"
SHEETFED = "print-sheetfed"
PATCH = "10 10 30 30 re f"


@breaks(INK, profile=SHEETFED)
def heavy_fill(pdf: Sample) -> None:
    draw(pdf, f"0.9 0.9 0.9 0.9 k {PATCH}")


@breaks(PROCESS_INK)
def every_process_ink_solid(pdf: Sample) -> None:
    draw(pdf, f"1 1 1 1 k {PATCH}")


@breaks(INK, profile=SHEETFED)
def spot_ink_overprints_a_dark_fill(pdf: Sample) -> None:
    add_ink(pdf, "Gold")
    draw(pdf, f"0.6 0.4 0.4 1 k {PATCH} /Over0 gs /Gold cs 1 scn {PATCH}")


@keeps(PROCESS_INK)
def spot_ink_is_no_process_ink(pdf: Sample) -> None:
    spot_ink_overprints_a_dark_fill(pdf)


@keeps(INK, profile=SHEETFED)
def heavy_fill_is_knocked_out(pdf: Sample) -> None:
    draw(pdf, f"1 1 1 1 k {PATCH} 0.4 0.4 0.4 0.4 k 5 5 40 40 re f")


@keeps(INK, profile=SHEETFED)
def heavy_fill_is_small(pdf: Sample) -> None:
    draw(pdf, "1 1 1 1 k 10 10 13.2 13.2 re f")


@keeps(INK, profile=SHEETFED)
def heavy_lines_are_thin(pdf: Sample) -> None:
    draw(pdf, "1 1 1 1 k " + "".join(f"10 {10 + row * 0.7:.1f} 30 0.45 re f " for row in range(40)))


@keeps(INK, profile=SHEETFED)
def overprinted_inks_just_reach_the_limit(pdf: Sample) -> None:
    draw(pdf, f"1 1 1 1 k 1 1 2 2 re f 0.9 0.7 0 0 k {PATCH} /Over1 gs 0 0 0.7 0.9 k {PATCH}")


def _group_on_dark(pdf: Sample, attributes: str, outer: str, inner: str) -> None:
    resources = f"/Resources << /ExtGState << /G << {inner} >> >> >>"
    group = pdf.add_form(f"/G gs {PATCH}", f"/Group << /S /Transparency {attributes} >> {resources}")
    pdf.resource("XObject", "Fm", group)
    pdf.resource("ExtGState", "G", f"<< {outer} >>")
    draw(pdf, f"0.7 0.7 0.7 0.7 k {PATCH} /G gs /Fm Do")


@breaks(INK, profile=SHEETFED)
@keeps(ESTIMATED, profile=SHEETFED)
def faded_group_multiplies_with_the_page(pdf: Sample) -> None:
    _group_on_dark(pdf, "", "/ca 0.9", "/BM /Multiply")


@breaks(ESTIMATED, profile=SHEETFED)
def blended_group_holds_a_blend(pdf: Sample) -> None:
    _group_on_dark(pdf, "", "/BM /Darken", "/BM /Multiply")


@keeps(ESTIMATED, profile=SHEETFED)
def blended_group_is_isolated(pdf: Sample) -> None:
    _group_on_dark(pdf, "/I true", "/BM /Darken", "/BM /Multiply")


@breaks(ESTIMATED, profile=SHEETFED)
def knockout_group_holds_a_blend(pdf: Sample) -> None:
    _group_on_dark(pdf, "/K true", "", "/BM /Darken")


@keeps(ESTIMATED, profile=SHEETFED)
def knockout_group_cannot_reach_the_limit(pdf: Sample) -> None:
    _group_on_dark(pdf, "/K true", "", "/ca 0.5")


@breaks(ESTIMATED, profile=SHEETFED)
def overprint_multiplies_the_other_inks_by_themselves(pdf: Sample) -> None:
    pdf.resource("ExtGState", "G", "<< /BM /Multiply >>")
    draw(pdf, f"0.7 0.7 0.7 0.7 k {PATCH} /Over1 gs /G gs 0 0 0 0.1 k {PATCH}")


_TINTED = "0.2 0 0 0 k -3 -3 66 66 re f"


@breaks(BLEED, profile=SHEETFED)
def panel_stops_at_the_trim_on_a_background_that_bleeds(pdf: Sample) -> None:
    draw(pdf, f"{_TINTED} 0 0.2 0 0 k 0 20 30 20 re f")


@keeps(BLEED, profile=SHEETFED)
def panel_is_cut_into_pieces_at_the_trim(pdf: Sample) -> None:
    draw(pdf, f"{_TINTED} 0 1 0 0 k 0 20 30 20 re f -3 20 3 20 re f")


@keeps(BLEED, profile=SHEETFED)
def picture_that_bleeds_shows_an_edge_on_the_trim(pdf: Sample) -> None:
    draw(pdf, f"{_TINTED} 6 0 0 20 -3 20 cm BI /W 60 /H 1 /BPC 8 /CS /G /F /AHx ID {'c0' * 30}{'20' * 30}> EI")


@breaks(BLEED, profile=SHEETFED)
def background_stops_at_the_trim(pdf: Sample) -> None:
    draw(pdf, "0.2 0 0 0 k 0 0 60 60 re f")


@breaks(BLEED, profile=SHEETFED)
def background_is_clipped_on_one_side(pdf: Sample) -> None:
    draw(pdf, "-3 -3 64.5 66 re W n 0.2 0 0 0 k -3 -3 66 66 re f")


@breaks(BLEED, profile=SHEETFED)
def rule_ends_on_the_trim(pdf: Sample) -> None:
    draw(pdf, "0 0 0 1 K 0.5 w 20 30 m 60 30 l S")


@keeps(BLEED, profile=SHEETFED)
def background_fills_the_bleed(pdf: Sample) -> None:
    draw(pdf, "0.2 0 0 0 k -3 -3 66 66 re f", bleed=5)


@keeps(BLEED, profile=SHEETFED)
def margins_are_white(pdf: Sample) -> None:
    draw(pdf, "0 0 0 0 k 0 0 60 60 re f 0.2 0 0 0 k 1 1 58 58 re f")


@keeps(BLEED, profile=SHEETFED)
def hairline_marks_the_trim(pdf: Sample) -> None:
    draw(pdf, "0 G 0.1 w 0 0 60 60 re S")


@keeps(BLEED, profile=SHEETFED)
def stripe_and_disc_cross_the_bleed(pdf: Sample) -> None:
    draw(pdf, "0 0 0 1 K 4 w 0 -10 m 70 20 l S 1 J 30 w 5 50 m 5 50 l S")


@keeps(BLEED, profile=SHEETFED)
def boxes_leave_no_room_for_bleed(pdf: Sample) -> None:
    draw(pdf, "0.2 0 0 0 k -1 -1 62 62 re f", bleed=1)


@breaks(EMPTY)
def page_has_no_content(pdf: Sample) -> None:
    draw(pdf, "")


@breaks(EMPTY)
def ink_is_covered_or_outside_the_trim(pdf: Sample) -> None:
    draw(pdf, f"0 g -9 -9 4 4 re f {PATCH} 1 g 5 5 50 50 re f")


@breaks(EMPTY)
def page_shows_only_a_space(pdf: Sample) -> None:
    pdf.resource("Font", "F1", "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>")
    pdf.content = "BT /F1 12 Tf 72 720 Td (    ) Tj ET"


@keeps(EMPTY)
def page_has_text(pdf: Sample) -> None:
    show_text(pdf)


@keeps(EMPTY)
def page_has_a_faint_dot(pdf: Sample) -> None:
    draw(pdf, "0 0 0.03 0 k 30 30 0.3 0.3 re f")


def draw_two_pixels(pdf: Sample, samples: str) -> None:
    image = "/Subtype /Image /Width 2 /Height 1 /BitsPerComponent 8 /ColorSpace /DeviceCMYK"
    pdf.resource("XObject", "Picture", pdf.add_stream(image, samples))
    draw(pdf, "60 0 0 60 0 0 cm /Picture Do")


@breaks("print/page-damaged", profile=SHEETFED)
def picture_is_cut_short(pdf: Sample) -> None:
    draw_two_pixels(pdf, "ab")


@keeps("print/page-damaged", profile=SHEETFED)
def picture_is_whole(pdf: Sample) -> None:
    draw_two_pixels(pdf, "abcdefgh")


@breaks("print/page-damaged", profile=SHEETFED)
def inline_jbig2_picture_is_malformed(pdf: Sample) -> None:
    draw(pdf, "60 0 0 60 0 0 cm BI /W 8 /H 1 /BPC 1 /CS /G /F /JBIG2Decode ID ab EI")
