"""Font dictionaries, descriptors and the encodings of TrueType fonts."""

from collections.abc import Mapping

from corpus.builder import Sample
from corpus.parts import font_programs as programs
from corpus.parts.fonts import SampleFont, composite_font, show_text, standard_font, truetype_font, type3_font
from corpus.registry import breaks, keeps

SYMBOLS = {0xF000 + code: name for code, name in programs.NAMES.items()}
Subtables = Mapping[tuple[int, int], Mapping[int, str]]


def with_cmap(pdf: Sample, subtables: Subtables, name: str = "F1") -> SampleFont:
    return show_text(pdf, name=name).embed("FontFile2", programs.truetype(subtables=subtables))


def symbolic(pdf: Sample, subtables: Subtables, name: str = "F1") -> SampleFont:
    font = with_cmap(pdf, subtables, name)
    font.descriptor["Flags"] = "4"
    del font.font["Encoding"]
    return font


def with_differences(font: SampleFont, differences: str) -> None:
    font.font["Encoding"] = f"<< /BaseEncoding /WinAnsiEncoding /Differences [{differences}] >>"


breaks("font/type-wrong")(lambda pdf: show_text(pdf).font.pop("Type"))
breaks("font/subtype-wrong")(lambda pdf: show_text(pdf).font.update(Subtype="/Type5"))
breaks("font/name-missing")(lambda pdf: show_text(pdf).font.pop("BaseFont"))
breaks("font/name-not-utf8")(lambda pdf: show_text(pdf).rename("Caf#E9"))
breaks("font/name-differs")(lambda pdf: show_text(pdf).descriptor.update(FontName="/Other"))
breaks("font/first-char-missing")(lambda pdf: show_text(pdf).font.pop("FirstChar"))
breaks("font/last-char-missing")(lambda pdf: show_text(pdf).font.update(LastChar="126.0"))
breaks("font/widths-missing")(lambda pdf: show_text(pdf).font.pop("Widths"))
breaks("font/widths-count", profile="pdfa-2b")(lambda pdf: show_text(pdf).font.update(LastChar="127"))
breaks("font/symbolic-flags")(lambda pdf: show_text(pdf).descriptor.update(Flags="36"))
breaks("font/differences-overlap")(lambda pdf: with_differences(show_text(pdf), "65 /A /B 66 /C"))
breaks("font/differences-past-255")(lambda pdf: with_differences(show_text(pdf), "255 /A /B"))
breaks("font/nonsymbolic-encoding")(lambda pdf: show_text(pdf).font.update(Encoding="/MacExpertEncoding"))
breaks("font/truetype-differences")(lambda pdf: with_differences(show_text(pdf), "65 /B"))
breaks("font/differences-name-unlisted")(lambda pdf: with_differences(show_text(pdf), "65 /glyph12"))
breaks("font/symbolic-encoding")(lambda pdf: symbolic(pdf, {(3, 0): SYMBOLS}).font.update(Encoding="/WinAnsiEncoding"))
breaks("font/nonsymbolic-cmap")(lambda pdf: with_cmap(pdf, {(3, 0): SYMBOLS}))
breaks("font/nonsymbolic-cmap-kind")(lambda pdf: with_cmap(pdf, {(0, 3): programs.NAMES}))
breaks("font/symbolic-cmap-kind")(lambda pdf: symbolic(pdf, {(3, 1): programs.NAMES}))


@breaks("font/type-wrong", "font/name-missing")
def cid_font_without_type_and_name(pdf: Sample) -> None:
    font = composite_font(pdf).show()
    del font.cid_font["Type"], font.cid_font["BaseFont"]


@breaks("font/name-not-utf8")
def latin_1_name_in_an_unused_cid_font(pdf: Sample) -> None:
    composite_font(pdf).cid_font["BaseFont"] = "/Caf#E9"


@breaks("font/symbolic-flags")
def neither_flag(pdf: Sample) -> None:
    show_text(pdf).descriptor["Flags"] = "2"


@breaks("font/widths-count", profile="pdf")
def first_char_after_last_in_an_unused_font(pdf: Sample) -> None:
    truetype_font(pdf).font.update(FirstChar="126", LastChar="32")


@breaks("font/differences-without-unicode-cmap")
def differences_over_mac_roman(pdf: Sample) -> None:
    with_differences(with_cmap(pdf, {(1, 0): programs.NAMES}), "65 /B")


@breaks("font/symbolic-cmap-count", profile="pdfa-2b")
def two_subtables_and_no_symbol_one(pdf: Sample) -> None:
    symbolic(pdf, {(1, 0): programs.NAMES, (3, 1): programs.NAMES})


@breaks("font/symbolic-cmap-count", profile="pdfa-1b")
def symbol_subtable_among_others_in_part_1(pdf: Sample) -> None:
    symbolic(pdf, {(1, 0): programs.NAMES, (3, 0): SYMBOLS})


@keeps("font/symbolic-cmap-count", "font/glyph-missing", profile="pdfa-2b")
def symbol_subtable_among_others(pdf: Sample) -> None:
    symbolic(pdf, {(1, 0): programs.NAMES, (3, 0): SYMBOLS})


@keeps(
    *("font/type-wrong", "font/subtype-wrong", "font/name-missing", "font/name-not-utf8", "font/name-differs"),
    *("font/first-char-missing", "font/last-char-missing", "font/widths-missing", "font/widths-count"),
    *("font/symbolic-flags", "font/nonsymbolic-encoding", "font/truetype-differences", "font/symbolic-encoding"),
    *("font/nonsymbolic-cmap", "font/nonsymbolic-cmap-kind", "font/symbolic-cmap-count", "font/symbolic-cmap-kind"),
)
def one_font_of_each_kind(pdf: Sample) -> None:
    show_text(pdf).rename("Caf#C3#A9")
    symbolic(pdf, {(3, 0): SYMBOLS}, "F2")
    composite_font(pdf, "F3").show()
    type3_font(pdf, "F4").show("(A)")
    standard_font(pdf, name="F5").show()


@keeps(
    *("font/differences-overlap", "font/differences-past-255"),
    *("font/differences-name-unlisted", "font/differences-without-unicode-cmap"),
)
def differences_with_listed_names(pdf: Sample) -> None:
    with_differences(show_text(pdf), "254 /A /B 65 /C")


@keeps("font/not-embedded", "font/type-wrong", "font/widths-count", "font/nonsymbolic-encoding", profile="pdfa-2b")
def font_that_is_listed_and_never_shown(pdf: Sample) -> None:
    font = truetype_font(pdf).unembed().font
    font["LastChar"] = "40"
    del font["Type"], font["Encoding"]
    pdf.content = "BT /F1 12 Tf ET"


@keeps("font/differences-name-unlisted")
def differences_that_empty_a_code(pdf: Sample) -> None:
    with_differences(show_text(pdf), "1 /.notdef /A")


@breaks("font/differences-name-unlisted", "font/differences-without-unicode-cmap")
def differences_without_a_program(pdf: Sample) -> None:
    with_differences(show_text(pdf).unembed(), "1 /glyph12")


@keeps("font/differences-without-unicode-cmap")
def differences_in_ocr_text(pdf: Sample) -> None:
    with_differences(truetype_font(pdf).unembed().show(mode=3), "1 /A")


@keeps("font/notdef-shown", profile="pdfa-2b")
def code_0_that_selects_a_real_glyph(pdf: Sample) -> None:
    symbolic(pdf, {(3, 0): SYMBOLS | {0xF000: "A"}}).show("<00>")


@breaks("font/notdef-shown", profile="pdfa-2b")
def code_0_that_selects_nothing(pdf: Sample) -> None:
    symbolic(pdf, {(3, 0): SYMBOLS}).show("<00>")
