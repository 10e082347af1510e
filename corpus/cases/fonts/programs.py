"""Embedded font programs, and subsets."""

import struct

from corpus.builder import Sample
from corpus.parts import font_programs as programs
from corpus.parts.fonts import SampleFont, composite_font, plain_truetype, show_text, standard_font, type1_font
from corpus.registry import Change, breaks, keeps

ALL_NAMES = "".join(f"/{name}" for name in programs.NAMES.values())
ALL_CIDS = b"\xff" * 12


def truetype_of(data: bytes, entries: str = "") -> Change:
    return lambda pdf: show_text(pdf).embed("FontFile2", data, entries)


def type1_with_lengths(pdf: Sample, *changes: int) -> None:
    parts = programs.type1()
    lengths = (f"/Length{index + 1} {len(part) + changes[index]}" for index, part in enumerate(parts))
    type1_font(pdf).show().embed("FontFile", b"".join(parts), " ".join(lengths))


def compact(pdf: Sample, data: bytes, subtype: str = "Type1C", name: str = "F1") -> SampleFont:
    return type1_font(pdf, name).show().embed("FontFile3", data, f"/Subtype /{subtype}")


def char_set(pdf: Sample, names: str) -> None:
    type1_font(pdf).show().rename("ABCDEF+Boxes").descriptor["CharSet"] = f"({names})"


def cid_set(pdf: Sample, bits: bytes, name: str = "F1") -> SampleFont:
    font = composite_font(pdf, name).show().rename("GHIJKL+Boxes")
    font.descriptor["CIDSet"] = pdf.add_stream("", bits)
    return font


breaks("font/not-embedded")(lambda pdf: standard_font(pdf).show())
breaks("font/program-wrong-kind")(lambda pdf: show_text(pdf).embed_type1(programs.type1()))
breaks("font/program-wrong-format")(lambda pdf: type1_font(pdf).show().embed("FontFile", plain_truetype()))
breaks("font/program-wrong-outlines")(lambda pdf: show_text(pdf).embed("FontFile2", programs.opentype()))
breaks("font/program-damaged", profile="pdfa-2b")(truetype_of(b"<html>Not found</html>"))
breaks("font/program-subtype", profile="pdfa-1b")(lambda pdf: compact(pdf, programs.opentype(), "OpenType"))
breaks("font/table-missing")(lambda pdf: truetype_of(programs.truetype(without=["loca"]))(pdf))
breaks("font/cmap-table-missing")(lambda pdf: truetype_of(programs.truetype(without=["cmap"]))(pdf))
breaks("font/table-cut-short")(lambda pdf: truetype_of(plain_truetype()[:-200])(pdf))
breaks("font/truetype-length")(lambda pdf: truetype_of(plain_truetype(), "/Length1 100")(pdf))
breaks("font/pfb-framing")(lambda pdf: type1_font(pdf).show().embed("FontFile", programs.pfb(programs.type1())))
breaks("font/type1-clear-length")(lambda pdf: type1_with_lengths(pdf, 4, -4, 0))
breaks("font/type1-encrypted-length")(lambda pdf: type1_with_lengths(pdf, 0, -500, 0))
breaks("font/type1-trailer-length")(lambda pdf: type1_with_lengths(pdf, 0, 0, 9))
breaks("font/licence-forbids-embedding")(lambda pdf: truetype_of(programs.truetype(embedding_bits=2))(pdf))
breaks("font/subset-tag-malformed")(lambda pdf: show_text(pdf).rename("abc12+Boxes"))
breaks("font/char-set-missing")(lambda pdf: type1_font(pdf).show().rename("ABCDEF+Boxes"))
breaks("font/char-set-omits-shown")(lambda pdf: char_set(pdf, "/e/l/o"))
breaks("font/char-set-incomplete")(lambda pdf: char_set(pdf, "/H/e/l/o"))
breaks("font/char-set-excess")(lambda pdf: char_set(pdf, f"{ALL_NAMES}/Euro"))
breaks("font/cid-set-missing")(lambda pdf: composite_font(pdf).show().rename("ABCDEF+Boxes"))
breaks("font/cid-set-omits-shown")(lambda pdf: cid_set(pdf, b"\xff"))
breaks("font/cid-set-incomplete")(lambda pdf: cid_set(pdf, ALL_CIDS[:-1]))
breaks("font/cid-set-excess")(lambda pdf: cid_set(pdf, ALL_CIDS + b"\x80"))


@breaks("font/cid-set-incomplete", profile="pdfa-2b")
@breaks("font/cid-set-incomplete", profile="pdfua-1")
@keeps("font/cid-set-incomplete", profile="pdf")
def cid_set_without_an_empty_glyph(pdf: Sample) -> None:
    cid_set(pdf, b"\xbf" + ALL_CIDS[1:])


@breaks("font/not-embedded", profile="pdfa-2b")
def composite_font_that_only_clips(pdf: Sample) -> None:
    composite_font(pdf).unembed().show(mode=7)


@breaks("font/program-damaged")
def cff_cut_short(pdf: Sample) -> None:
    compact(pdf, programs.cff()[:300])


@breaks("font/program-damaged")
def truetype_without_widths(pdf: Sample) -> None:
    truetype_of(programs.truetype(without=["hmtx"]))(pdf)


@breaks("font/program-damaged")
def type1_cut_short(pdf: Sample) -> None:
    clear, encrypted, _ = programs.type1()
    type1_font(pdf).show().embed_type1((clear, encrypted[:200], b""))


@breaks("font/program-wrong-format")
def cid_keyed_program_for_a_simple_font(pdf: Sample) -> None:
    compact(pdf, programs.cid_cff())


@breaks("font/program-several-fonts")
def two_names_in_one_cff(pdf: Sample) -> None:
    data = programs.cff()
    assert data[4:14] == b"\0\1\1\1\6Boxes"
    compact(pdf, data[:4] + b"\0\2\1\1\3\5AaBb" + data[14:])


@breaks("font/type1-hexadecimal")
def pfa_file(pdf: Sample) -> None:
    clear, encrypted, fixed = programs.type1()
    type1_font(pdf).show().embed_type1((clear, encrypted.hex().encode() + b"\n", fixed))


@breaks("font/subset-tag-reused")
def two_subsets_under_one_tag(pdf: Sample) -> None:
    show_text(pdf).rename("ABCDEF+Boxes")
    show_text(pdf, "A", name="F2").rename("ABCDEF+Boxes").embed(
        "FontFile2", programs.truetype({".notdef": 0, "A": 600})
    )


@keeps(
    *("font/not-embedded", "font/program-wrong-kind", "font/program-wrong-format", "font/program-wrong-outlines"),
    *("font/program-damaged", "font/program-several-fonts", "font/table-missing", "font/cmap-table-missing"),
    *("font/table-cut-short", "font/truetype-length", "font/pfb-framing", "font/type1-hexadecimal"),
    *("font/type1-clear-length", "font/type1-encrypted-length", "font/type1-trailer-length"),
    *("font/licence-forbids-embedding", "font/width-differs", "font/glyph-missing", "font/glyph-damaged"),
)
def one_program_of_each_format(pdf: Sample) -> None:
    show_text(pdf).embed("FontFile2", programs.truetype(embedding_bits=4, without=["post"]))
    type1_font(pdf, "F2").show()
    type1_font(pdf, "F3").show().embed_type1((*programs.type1()[:2], b"")).font["Subtype"] = "/MMType1"
    compact(pdf, programs.cff(), name="F4")
    compact(pdf, programs.opentype(), "OpenType", "F5")
    for name, data in (("F6", programs.cid_cff()), ("F7", programs.cff())):
        font = composite_font(pdf, name).show().embed("FontFile3", data, "/Subtype /CIDFontType0C")
        font.cid_font["Subtype"] = "/CIDFontType0"


@keeps("font/program-subtype", profile="pdfa-2b")
def opentype_from_part_2_on(pdf: Sample) -> None:
    compact(pdf, programs.opentype(), "OpenType")


@keeps("font/not-embedded", "font/glyph-missing", "font/width-differs", "font/program-damaged", profile="pdfa-2b")
def invisible_ocr_text(pdf: Sample) -> None:
    standard_font(pdf).show(mode=3)
    type1_font(pdf, "F2").show("(A\\351)", mode=3).font["Widths"] = f"[{'1 ' * 95}]"
    composite_font(pdf, "F3").show(mode=3).embed("FontFile2", b"")


@keeps(
    *("font/subset-tag-malformed", "font/subset-tag-reused"),
    *("font/char-set-missing", "font/char-set-omits-shown", "font/char-set-incomplete", "font/char-set-excess"),
    *("font/cid-set-missing", "font/cid-set-omits-shown", "font/cid-set-incomplete", "font/cid-set-excess"),
)
def subsets_that_list_their_glyphs(pdf: Sample) -> None:
    char_set(pdf, ALL_NAMES.replace("/A/", "/#41 /"))
    cid_set(pdf, ALL_CIDS, "F2")
    cid_set(pdf, b"\x7f" + ALL_CIDS[1:] + b"\0", "F3")


@breaks("font/pfb-framing", profile="pdfa-2b")
def pfb_file_is_not_embedded_as_defined(pdf: Sample) -> None:
    type1_font(pdf).show().embed("FontFile", programs.pfb(programs.type1()))


@keeps("font/pfb-framing", profile="pdfa-2b")
def pfb_file_for_invisible_text(pdf: Sample) -> None:
    type1_font(pdf).show(mode=3).embed("FontFile", programs.pfb(programs.type1()))


breaks("font/type1-hexadecimal", profile="pdfa-1b")(pfa_file)


@breaks("font/table-missing", profile="pdfua-1")
def truetype_without_outlines(pdf: Sample) -> None:
    truetype_of(programs.truetype(without=["glyf"]))(pdf)


@breaks("font/not-embedded", profile="pdfa-2b")
def composite_font_without_a_cid_font(pdf: Sample) -> None:
    del composite_font(pdf).show().font["DescendantFonts"]


@breaks("font/program-damaged", profile="pdfa-2b")
def cid_keyed_opentype_for_a_simple_font(pdf: Sample) -> None:
    table = programs.cid_cff()
    compact(pdf, struct.pack(">4sH6x4s4xLL", b"OTTO", 1, b"CFF ", 28, len(table)) + table, "OpenType")


def with_widths_up_to(pdf: Sample, last: str) -> None:
    """Show "Hello" in a program whose hmtx table ends after the character `last`."""
    data = programs.truetype({**programs.WIDTHS, "asciitilde": 700})
    length_at = data.index(b"hmtx") + 12
    truetype_of(data[:length_at] + struct.pack(">L", 4 * (ord(last) - 30)) + data[length_at + 4 :])(pdf)


breaks("font/program-widths-cut-short")(lambda pdf: with_widths_up_to(pdf, "o"))
keeps("font/program-widths-cut-short")(lambda pdf: with_widths_up_to(pdf, "~"))


@keeps("font/program-damaged", "font/glyph-damaged", "font/width-differs", profile="pdfa-2b")
def widths_that_end_after_the_glyphs_shown(pdf: Sample) -> None:
    with_widths_up_to(pdf, "o")


@breaks("font/glyph-damaged", profile="pdfa-2b")
def widths_that_end_before_a_glyph_shown(pdf: Sample) -> None:
    with_widths_up_to(pdf, "n")
