"""Composite fonts, and the CMap files of Encoding and ToUnicode."""

from corpus.builder import Sample
from corpus.parts.fonts import SampleFont, cmap_file, cmap_stream, collection, composite_font, show_text
from corpus.registry import Change, breaks, keeps

ALL_CIDS = "1 begincidrange <0000> <00FF> 0 endcidrange"


def shown(pdf: Sample) -> SampleFont:
    return composite_font(pdf).show()


def japanese(pdf: Sample, cmap: str = "90ms-RKSJ-H", ordering: str = "Japan1", supplement: int = 2) -> SampleFont:
    font = composite_font(pdf).unembed().show("(A)")
    font.font["Encoding"] = f"/{cmap}"
    font.cid_font["CIDSystemInfo"] = collection(ordering, supplement)
    return font


def encoding(sections: str, codespace: str = "<0000> <FFFF>", entries: str = "") -> Change:
    return lambda pdf: shown(pdf).embed_cmap(sections, codespace, entries)


def to_unicode(sections: str) -> Change:
    return lambda pdf: shown(pdf).map_to_unicode(sections)


breaks("font/cid-widths-malformed")(lambda pdf: shown(pdf).cid_font.update(W="[1 [600] 2 95]"))
breaks("font/cid-vertical-metrics-malformed")(lambda pdf: shown(pdf).cid_font.update(W2="[1 [-1000 300]]"))
breaks("font/glyph-map-missing")(lambda pdf: shown(pdf).cid_font.pop("CIDToGIDMap"))
breaks("font/collection-differs")(lambda pdf: japanese(pdf, ordering="GB1"))
breaks("font/supplement-newer")(lambda pdf: japanese(pdf, supplement=3))
breaks("cmap/unknown-name")(lambda pdf: japanese(pdf, "Shift-JIS-H"))
breaks("cmap/not-embedded")(lambda pdf: japanese(pdf))
breaks("cmap/writing-mode-differs")(encoding(ALL_CIDS, entries="/WMode 1"))
breaks("cmap/cid-too-large")(encoding("1 begincidrange <0000> <00FF> 65500 endcidrange"))
breaks("cmap/syntax")(to_unicode("1 beginbfchar <0029> <0048>"))
breaks("cmap/syntax")(encoding("1 begincidrange <0000> 0 endcidrange"))
breaks("cmap/count-wrong")(to_unicode("2 beginbfchar <0029> <0048> endbfchar"))
breaks("cmap/block-too-long")(to_unicode(f"101 beginbfchar {'<0029> <0048> ' * 101} endbfchar"))
breaks("cmap/range-impossible")(encoding("1 begincidrange <00FF> <0000> 0 endcidrange"))
breaks("cmap/codespace-missing")(encoding(ALL_CIDS, codespace=""))
breaks("cmap/base-not-declared")(encoding("/Identity-H usecmap"))
breaks("cmap/operator-forbidden")(encoding("1 beginbfchar <0029> <0048> endbfchar"))
breaks("cmap/unicode-codespace")(lambda pdf: show_text(pdf).map_to_unicode("", "<0000> <FFFF>"))
breaks("cmap/unicode-range-overflows")(to_unicode("1 beginbfrange <0001> <005F> <00F0> endbfrange"))
breaks("cmap/unicode-range-uneven")(to_unicode("1 beginbfrange <0001> <0003> [<0041> <0042>] endbfrange"))
breaks("cmap/unicode-not-utf16")(to_unicode("1 beginbfchar <0029> <D835> endbfchar"))


@breaks("font/collection-differs", profile="pdfa-2b")
def embedded_cmap_that_names_no_collection(pdf: Sample) -> None:
    shown(pdf).embed_cmap(ALL_CIDS, entries="/CIDSystemInfo << >>")


@breaks("cmap/not-embedded")
def embedded_cmap_on_a_predefined_one(pdf: Sample) -> None:
    shown(pdf).embed_cmap("/UniJIS-UCS2-H usecmap", "", "/UseCMap /UniJIS-UCS2-H")


@breaks("cmap/base-not-predefined")
def embedded_cmap_on_another(pdf: Sample) -> None:
    shown(pdf).embed_cmap("/Own usecmap", "", f"/UseCMap {cmap_stream(pdf, cmap_file(ALL_CIDS))}")


@breaks("cmap/loop")
def cmap_that_uses_itself(pdf: Sample) -> None:
    font = shown(pdf)
    font.embed_cmap(ALL_CIDS, entries=f"/UseCMap {max(pdf.objects) + 1} 0 R")


@keeps(
    *("font/cid-widths-malformed", "font/cid-vertical-metrics-malformed", "font/glyph-map-missing"),
    *("font/collection-differs", "font/supplement-newer", "cmap/unknown-name", "cmap/not-embedded", "cmap/loop"),
    *("cmap/base-not-predefined", "cmap/writing-mode-differs", "cmap/cid-too-large", "cmap/syntax"),
    *("cmap/count-wrong", "cmap/block-too-long", "cmap/range-impossible", "cmap/codespace-missing"),
    *("cmap/base-not-declared", "cmap/operator-forbidden"),
)
def vertical_cmap_on_identity(pdf: Sample) -> None:
    sections = "/Identity-V usecmap 1 /WMode exch def <~ > /WMode 0 def ~> pop 1 begincidchar <0100> 65535 endcidchar"
    font = shown(pdf).embed_cmap(sections, "", "/WMode 1 /UseCMap /Identity-V")
    font.cid_font.update(W="[1 [600 600] 3 95 600]", W2="[1 [-900 300 800] 2 95 -1000 300 880]")


@keeps(
    "font/collection-differs", "font/supplement-newer", "cmap/unknown-name", "font/glyph-map-missing", profile="pdfa-2b"
)
def predefined_cmap_for_its_collection(pdf: Sample) -> None:
    del japanese(pdf).cid_font["CIDToGIDMap"]


@keeps("font/supplement-newer", profile="pdfa-4")
def newest_supplement_in_pdf_2(pdf: Sample) -> None:
    pdf.version = "2.0"
    japanese(pdf, supplement=7)


@keeps("cmap/unicode-codespace", "cmap/unicode-range-overflows", "cmap/unicode-range-uneven", "cmap/unicode-not-utf16")
def ranges_ligatures_and_surrogates(pdf: Sample) -> None:
    show_text(pdf).map_to_unicode("2 beginbfrange <20> <7E> <0020> <80> <81> [<00660069> <D835DC00>] endbfrange")


@keeps("font/width-differs")
def widths_after_a_backward_range(pdf: Sample) -> None:
    shown(pdf).cid_font["W"] = "[9 8 500 1 95 600]"


@breaks("font/cid-widths-malformed")
def backward_range(pdf: Sample) -> None:
    widths_after_a_backward_range(pdf)
