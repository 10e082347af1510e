"""From a string to codes, glyphs and text."""

import random

import pytest

import validator
from corpus.builder import Sample
from corpus.parts import font_programs as programs
from corpus.parts.fonts import collection, composite_font, standard_font, truetype_font, type1_font, type3_font
from validator.data import load_data
from validator.limits import Limits
from validator.model.fonts import adobe
from validator.model.fonts.codespace import Codespace
from validator.model.fonts.font import font_for
from validator.model.fonts.inventory import inventory
from validator.model.fonts.programs.cff import Cff
from validator.model.fonts.ranges import RangeMap

GLYPHS = {".notdef": 0, "A": 100, "B": 200, "eacute": 300}


def model(sample_font):
    document = validator.open(sample_font.pdf.build())
    return font_for(document, document.object(int(sample_font.reference.split()[0])))


def indices(font, string):
    return [glyph.glyph_index for glyph in model(font).glyphs(string)]


@pytest.mark.parametrize(
    ("encoding", "string", "text"),
    [
        ("/WinAnsiEncoding", b"\x80\xe9\xad\x81'", "€é-•'"),
        ("/MacRomanEncoding", b"\x8e\xdb\xca", "é¤ "),
        ("/MacExpertEncoding", b"V", "ﬀ"),
        ("null", b"'\xae\x80", "’ﬁ\ufffd"),
        ("<< /Differences [65 /Euro /uni0416 /f_l /g7] >>", b"ABCDE", "€Жfl\ufffdE"),
    ],
)
def test_text_from_glyph_names(encoding, string, text):
    font = standard_font(Sample())
    font.font["Encoding"] = encoding
    assert model(font).text(string) == text


def test_symbol_and_dingbats_have_their_own_encodings():
    assert model(standard_font(Sample(), "Symbol")).text(b"a\xab") == "α↔"
    assert model(standard_font(Sample(), "ZapfDingbats")).text(b"4") == "✔"


@pytest.mark.parametrize(
    "encoding",
    [
        "/Encoding 256 array 0 1 255 {1 index exch /.notdef put} for dup 8#141 /B put % dup 97 /A put\n readonly def",
        "/Notice (dup 97 /A put) def /Encoding 256 array 96 1 98 {1 index exch /B put} for def",
    ],
)
def test_built_in_type1_encoding(encoding):
    font = type1_font(Sample()).embed_type1(programs.type1(entries=encoding))
    font.font["Encoding"] = "<< /Differences [1 /C] >>"
    assert model(font).text(b"a\1") == "BC"


def test_built_in_cff_encodings():
    glyphs = {name: programs.box(0) for name in (".notdef", "own", "A", "B")}
    names = [".notdef"] * 256
    names[5:8] = "own", "A", "B"
    assert Cff(programs.cff(glyphs, top={"Encoding": names}), Limits()).encoding == {5: "own", 6: "A", 7: "B"}
    expert = Cff(programs.cff(glyphs, top={"Encoding": "ExpertEncoding"}), Limits()).encoding
    assert (expert[86], expert[97], expert[255]) == ("ff", "Asmall", "Ydieresissmall")


@pytest.mark.parametrize(
    "options",
    [
        {"subtables": {(3, 1): {0x41: "A", 0xE9: "eacute"}}},
        {"subtables": {(1, 0): {0x41: "A", 0x8E: "eacute"}}},
        {"subtables": {(3, 1): {0x41: "A"}}, "has_names": True},
    ],
)
def test_nonsymbolic_truetype_goes_by_name(options):
    font = truetype_font(Sample()).embed("FontFile2", programs.truetype(GLYPHS, **options))
    assert indices(font, b"A\xe9Z") == [1, 3, None]


@pytest.mark.parametrize(("key", "start"), [((3, 0), 0), ((3, 0), 0xF000), ((3, 0), 0xF200), ((1, 0), 0)])
def test_symbolic_truetype_goes_by_code_and_ignores_encoding(key, start):
    subtables = {key: {start + 0x41: "B", start + 0x42: "A", start + 0x43: "eacute"}, (3, 1): {0x41: "A", 0x44: "A"}}
    font = truetype_font(Sample()).embed("FontFile2", programs.truetype(GLYPHS, subtables=subtables))
    font.descriptor["Flags"] = "4"
    assert indices(font, b"ABCD") == [2, 1, 3, None]


def test_mixed_one_and_two_byte_codes():
    sections = (
        "2 begincidrange <20> <7E> 1 <8140> <8150> 40 endcidrange 1 begincidchar <8141> 7 endcidchar "
        "1 beginnotdefrange <00> <1F> 3 endnotdefrange"
    )
    font = model(composite_font(Sample()).embed_cmap(sections, "<00> <80> <8140> <9FFC>"))
    found = [(glyph.length, glyph.cid) for glyph in font.glyphs(b"!\x81\x42\x81\x41\x05\x81\x20\xff\x7f\x81")]
    assert found == [(1, 2), (2, 42), (2, 7), (1, 3), (2, 0), (1, 0), (1, 0), (1, 0)]


@pytest.mark.parametrize(
    ("cmap", "ordering", "codec", "text"),
    [
        ("90ms-RKSJ-H", "Japan1", "shift_jis", "Aあ漢"),
        ("UniJIS-UCS2-HW-H", "Japan1", "utf-16-be", "A漢"),
        ("UniJIS-UTF16-V", "Japan1", "utf-16-be", "𠮟る"),
        ("GBK2K-H", "GB1", "gb18030", "A汉㐀"),
        ("ETenms-B5-H", "CNS1", "big5", "A漢"),
        ("KSCms-UHC-H", "Korea1", "cp949", "A한똠"),
    ],
)
def test_predefined_cmaps_give_text_through_their_collection(cmap, ordering, codec, text):
    font = composite_font(Sample())
    font.font.update(Encoding=f"/{cmap}", ToUnicode="null")
    font.cid_font["CIDSystemInfo"] = collection(ordering)
    assert model(font).text(text.encode(codec)) == text


def codes_in(tree, start=b""):
    for byte, node in tree.items():
        yield from codes_in(node, start + bytes([byte])) if isinstance(node, dict) else [start + bytes([byte])]


def test_each_predefined_codespace_holds_the_codes_that_its_cmap_maps():
    data = load_data("cmaps")
    for name, entry in data["predefined"].items():
        if entry["ordering"] != "Identity" and not name.endswith("V"):
            ends = [bytes.fromhex(end) for end in data["codespaces"][entry["codespace"]].split()]
            codespace = Codespace(zip(ends[::2], ends[1::2], strict=True))
            codes = list(codes_in(adobe.cid_tree.__wrapped__(name)))
            assert codespace.split(b"".join(codes)) == codes, name
            assert all(map(codespace.holds, codes)), name


def test_to_unicode_ranges_surrogates_and_several_characters():
    sections = (
        "3 beginbfrange <0001> <0003> <0061> <0004> <0005> [<00660069> <0078>] <0006> <0007> <D835DC00> endbfrange "
        "1 beginbfchar % a form feed ends this\f<0002> <005A> endbfchar"
    )
    font = model(composite_font(Sample()).map_to_unicode(sections))
    assert [glyph.text for glyph in font.glyphs(bytes.fromhex("00010002000300040005000700 08"))] == [
        *("a", "Z", "c", "fi", "x", "𝐁", None)
    ]


def test_later_range_holds_where_ranges_overlap():
    chance = random.Random(1)
    for _ in range(50):
        ranges = [(chance.randrange(40), chance.randrange(40), value) for value in range(6)]
        expected = {n: (value, n - low) for low, high, value in ranges for n in range(low, high + 1)}
        lookup = RangeMap(ranges)
        assert {n: found for n in range(-1, 42) if (found := lookup.find(n))} == expected


def test_inventory():
    pdf = Sample()
    font = truetype_font(pdf).show().rename("ABCDEF+Boxes")
    composite_font(pdf, "F2").show("<00290099>")
    type3_font(pdf, "F3").show("(A)")
    standard_font(pdf, name="F4")
    for content in (font.text(), "", font.text()):
        pdf.add_page(content)
    assert [tuple(row.values())[:-1] for row in inventory(validator.open(pdf.build())).rows][::-1] == [
        ("Helvetica", "Type 1", False, False, "built in", None, "not shown"),
        ("the unnamed font in object 14", "Type 3", True, False, "custom", "all", "1"),
        ("Boxes", "CID TrueType", True, False, "Identity-H", "some", "1"),
        ("ABCDEF+Boxes", "TrueType", True, True, "WinAnsi", "all", "1-2, 4"),
    ]
