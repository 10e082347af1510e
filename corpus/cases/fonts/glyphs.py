"""The codes that are shown: their glyphs, widths and text."""

from corpus.builder import Sample
from corpus.parts import font_programs as programs
from corpus.parts.fonts import (
    SampleFont,
    composite_font,
    show_text,
    standard_font,
    truetype_font,
    type1_font,
    type3_font,
)
from corpus.registry import breaks, keeps

NO_SPACE = {name: width for name, width in programs.WIDTHS.items() if name != "space"}


def with_h(pdf: Sample, charstring: programs.Program, subroutine: programs.Program = ("return",)) -> None:
    data = programs.cff({".notdef": programs.box(500), "H": charstring}, subroutines=[subroutine])
    type1_font(pdf).show("(H)").embed("FontFile3", data, "/Subtype /Type1C")


def vertical(pdf: Sample, advance: int) -> None:
    font = composite_font(pdf).show().embed("FontFile2", programs.truetype(height=1200))
    font.font["Encoding"] = "/Identity-V"
    font.cid_font["DW2"] = f"[880 {advance}]"


def named(pdf: Sample, name: str) -> SampleFont:
    font = type1_font(pdf).show("(A)")
    font.font["Encoding"] = f"<< /Differences [65 /{name}] >>"
    return font


def private(pdf: Sample, before: str = "", after: str = "") -> None:
    font = truetype_font(pdf).map_to_unicode("1 beginbfchar <41> <F0B7> endbfchar")
    pdf.content = f"{before} {font.text('(A)')} {after}"


def tagged_private(pdf: Sample, entries: str) -> None:
    """Put the character in a Span, whose parent has `entries`."""
    private(pdf, "/Span << /MCID 0 >> BDC", "EMC")
    root, parent = pdf.add(), pdf.add()
    span = pdf.add(f"<< /S /Span /P {parent} /Pg {pdf.PAGE} /K 0 >>")
    pdf.put(parent, f"<< /S /P /P {root} /K {span} {entries} >>")
    pdf.put(root, f"<< /Type /StructTreeRoot /K {parent} /ParentTree << /Nums [0 [{span}]] >> >>")
    pdf.catalog["StructTreeRoot"], pdf.page["StructParents"] = root, "0"


breaks("font/glyph-missing")(lambda pdf: type1_font(pdf).show("(caf\\351)"))
breaks("font/glyph-missing")(lambda pdf: type3_font(pdf).show("(B)"))
breaks("font/glyph-damaged")(lambda pdf: with_h(pdf, [-107, "callsubr"], [-107, "callsubr"]))
breaks("font/notdef-shown")(lambda pdf: composite_font(pdf).show("<0000>"))
breaks("font/width-differs")(lambda pdf: with_h(pdf, programs.box(602)))
breaks("font/width-differs")(lambda pdf: type3_font(pdf, procedure="500 0 d0").show("(A)"))
breaks("font/width-differs")(lambda pdf: composite_font(pdf).show().cid_font.pop("W"))
breaks("font/vertical-advance-differs")(lambda pdf: vertical(pdf, -1000))
breaks("font/text-not-searchable", "font/no-unicode")(lambda pdf: composite_font(pdf).show().font.pop("ToUnicode"))
breaks("font/to-unicode-needed")(lambda pdf: type3_font(pdf).show("(A)"))
breaks("font/unicode-placeholder")(lambda pdf: show_text(pdf).map_to_unicode("1 beginbfchar <48> <FEFF> endbfchar"))
breaks("font/private-use-without-actual-text")(lambda pdf: tagged_private(pdf, "/Alt (bullet)"))
breaks("font/private-use-without-description")(lambda pdf: tagged_private(pdf, ""))


@breaks("font/glyph-missing", "font/substitute-width-differs", profile="pdfa-2b")
def space_that_the_subset_lacks(pdf: Sample) -> None:
    show_text(pdf, "a b").embed("FontFile2", programs.truetype(NO_SPACE))


@keeps("font/width-differs", profile="pdf")
def missing_space_is_no_width_fault_of_the_base_standard(pdf: Sample) -> None:
    show_text(pdf, "a b").embed("FontFile2", programs.truetype(NO_SPACE))


@keeps("font/glyph-missing", "font/width-differs", "font/substitute-width-differs", profile="pdfa-2b")
def space_that_has_a_width_and_is_not_shown(pdf: Sample) -> None:
    show_text(pdf).embed("FontFile2", programs.truetype(NO_SPACE))


@breaks("font/glyph-missing", "font/notdef-shown", profile="pdfa-2b")
def half_of_a_two_byte_code(pdf: Sample) -> None:
    composite_font(pdf).show("<002929>")


@breaks("font/glyph-missing", profile="pdfa-2b")
def code_that_the_built_in_encoding_leaves_out(pdf: Sample) -> None:
    del type1_font(pdf).show("(\\200)").font["Encoding"]


@breaks("font/notdef-shown", profile="pdfa-2b")
def notdef_by_name_in_invisible_text(pdf: Sample) -> None:
    truetype_font(pdf).show("(\\t)", mode=3)


@breaks("font/notdef-shown", profile="pdf")
def cid_that_is_mapped_to_glyph_0(pdf: Sample) -> None:
    composite_font(pdf).show("<0001>").cid_font["CIDToGIDMap"] = pdf.add_stream("", bytes(4))


@breaks("font/no-unicode")
def name_that_only_follows_a_convention(pdf: Sample) -> None:
    named(pdf, "uni0041")


@breaks("font/no-unicode")
def symbolic_truetype_without_to_unicode(pdf: Sample) -> None:
    font = show_text(pdf).embed("FontFile2", programs.truetype(subtables={(1, 0): programs.NAMES}))
    font.descriptor["Flags"] = "4"
    del font.font["Encoding"]


@breaks("font/no-unicode")
def code_beyond_the_last_byte_of_its_range(pdf: Sample) -> None:
    composite_font(pdf).show("<0141>").map_to_unicode("1 beginbfrange <0000> <FFFF> <0000> endbfrange")


@breaks("font/no-unicode")
def to_unicode_with_entries_missing(pdf: Sample) -> None:
    composite_font(pdf).show("<0029>").map_to_unicode("2 beginbfchar <0029> <0048> endbfchar")


@keeps(
    *("font/notdef-shown", "font/vertical-advance-differs", "font/text-not-searchable", "font/no-unicode"),
    *("font/to-unicode-needed", "font/unicode-placeholder"),
)
def text_from_each_source(pdf: Sample) -> None:
    vertical(pdf, -1200)
    show_text(pdf, name="F2")
    standard_font(pdf, "Symbol", "F3").show("(abc)")
    type3_font(pdf, "F4").show("(A)").map_to_unicode("1 beginbfchar <41> <0041> endbfchar")


@keeps("font/text-not-searchable")
def name_that_readers_understand(pdf: Sample) -> None:
    named(pdf, "f_i.alt")


@keeps("font/private-use-without-actual-text", "font/private-use-without-description")
def actual_text_in_marked_content(pdf: Sample) -> None:
    private(pdf, "/Span << /ActualText (-) >> BDC", "EMC")


@keeps("font/private-use-without-actual-text", "font/private-use-without-description")
def actual_text_on_an_enclosing_element(pdf: Sample) -> None:
    tagged_private(pdf, "/ActualText (-)")


keeps("font/private-use-without-description")(lambda pdf: tagged_private(pdf, "/Alt (bullet)"))
keeps("font/private-use-without-description")(lambda pdf: private(pdf, "/Artifact BMC", "EMC"))


@keeps("font/no-unicode")
def text_that_carries_into_its_first_byte(pdf: Sample) -> None:
    composite_font(pdf).show("<0003>").map_to_unicode("1 beginbfrange <0001> <0003> <00FE> endbfrange")


@breaks("font/no-unicode")
def entry_beyond_the_count_of_its_block(pdf: Sample) -> None:
    composite_font(pdf).show("<0002>").map_to_unicode("1 beginbfchar <0001> <0041> <0002> <0042> endbfchar")


@keeps("font/no-unicode")
def entry_within_the_count_of_its_block(pdf: Sample) -> None:
    composite_font(pdf).show("<0001>").map_to_unicode("1 beginbfchar <0001> <0041> <0002> <0042> endbfchar")


@breaks("font/glyph-missing", "font/substitute-width-differs", profile="pdfa-2b")
def type3_code_with_a_width_and_no_procedure(pdf: Sample) -> None:
    type3_font(pdf).show("(B)").font.update(LastChar="66", Widths="[600 600]")


@keeps("font/glyph-damaged", "font/width-differs")
def obsolete_operator_before_the_width(pdf: Sample) -> None:
    with_h(pdf, ["ignore", *programs.box(600)])


@keeps("font/width-differs")
def identity_matrix_in_a_cff_font_dictionary(pdf: Sample) -> None:
    data = programs.cid_cff(fonts=[{"FontMatrix": [1, 0, 0, 1, 0, 0]}])
    font = composite_font(pdf).show().embed("FontFile3", data, "/Subtype /CIDFontType0C")
    font.cid_font["Subtype"] = "/CIDFontType0"


def mac_pi(pdf: Sample, differences: str = "") -> None:
    font = type1_font(pdf).show("(\\271)")
    font.font["Encoding"] = f"<< /BaseEncoding /MacRomanEncoding /Differences [{differences}] >>"


breaks("font/code-outside-encoding")(mac_pi)
keeps("font/code-outside-encoding")(lambda pdf: mac_pi(pdf, "185 /pi"))
