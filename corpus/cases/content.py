"""Content streams: tokens, operators, resources and inline images."""

import zlib

from corpus.builder import Sample, Source, stream_source, to_bytes
from corpus.registry import Change, breaks, keeps

FONT = "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>"
TINT = "<< /FunctionType 2 /Domain [0 1] /C0 [0] /C1 [1] /N 1 >>"
GREY = "/W 2 /H 1 /BPC 8 /CS /G"


def content(source: Source, version: str = "1.7") -> Change:
    """Return a change that gives the page this content, and one resource of each common kind."""

    def change(pdf: Sample) -> None:
        pdf.version = version
        pdf.content = source
        pdf.resource("Font", "F", FONT)
        pdf.resource("ExtGState", "G", "<< /LW 2 >>")
        pdf.resource("ColorSpace", "Spot", f"[/Separation /Gold /DeviceGray {TINT}]")
        pdf.resource("ColorSpace", "Tinted", "[/Pattern /DeviceRGB]")
        pdf.resource("Pattern", "Stencil", tiling_pattern(pdf, "0 0 5 5 re f", paint_type=2))

    return change


def tiling_pattern(pdf: Sample, cell: str, paint_type: int = 1, resources: str = "") -> str:
    entries = f"/PatternType 1 /PaintType {paint_type} /TilingType 1 /BBox [0 0 10 10] /XStep 10 /YStep 10"
    return pdf.add_stream(f"{entries} /Resources << {resources} >>", cell)


def show_glyph(pdf: Sample, description: str) -> None:
    pdf.resource(
        "Font",
        "T",
        "<< /Type /Font /Subtype /Type3 /FontBBox [0 0 1 1] /FontMatrix [1 0 0 1 0 0] /FirstChar 97 /LastChar 97"
        f" /Widths [1] /Encoding << /Differences [97 /a] >> /CharProcs << /a {pdf.add_stream('', description)} >> >>",
    )
    pdf.content = "BT /T 10 Tf (a) Tj ET"


def draw_form(pdf: Sample, source: str, entries: str = "/Resources << >>", before: str = "") -> None:
    pdf.resource("XObject", "X", pdf.add_form(source, entries))
    pdf.content = f"{before} /X Do"


def image(entries: str, data: Source = "ab") -> bytes:
    return b"BI %b ID %b\nEI\n" % (to_bytes(entries), to_bytes(data))


# Each rule, with content that breaks it and content that comes close but keeps it.
PAIRS: dict[str, tuple[Source, Source]] = {
    "unexpected-token": ("BT /F 9 Tf [(a) TJ ET", "BT /F 9 Tf [(a) % a comment ]\n 5(b)]TJ ET"),
    "string-unclosed": ("BT /F 9 Tf (a(b) Tj ET", r"BT /F 9 Tf (a(b(c(d)))\() Tj ET"),
    "hex-string-invalid": ("BT /F 9 Tf <4G> Tj ET", "BT /F 9 Tf <4\n1> Tj ET"),
    "hex-string-odd": ("BT /F 9 Tf [<41> 3 <414>] TJ ET", "BT /F 9 Tf <4 1\r\n42> Tj ET"),
    "name-escape-invalid": ("/A#G MP", "/#47 gs"),
    "number-invalid": ("1.2.3 w", "+.5 w 4. w 007 w"),
    "number-exponent": ("1e-5 w", "0.00001 w"),
    "not-a-number": ("NaN -inf m 1 1 l S", "0 0 m 1 1 l n"),
    "space-missing": ("q 2w Q", "q/G gs[]0 d Q"),
    "duplicate-key": ("/P << /A 1 /A 2 >> DP", "/P << /A << /A 2 >> >> DP"),
    "indirect-reference": ("/P << /A 1 0 R >> DP", "1 0 0 RG"),
    "operator-undefined": ("1 setgray", "BX 1 setgray EX"),
    "operator-undefined-in-bx": ("BX 1 setgray EX", "BX 1 g EX"),
    "operand-count": ("0 0 1 1 1 re f", "0 0 1 1 re f"),
    "operand-type": ("BT /F 9 Tf [(a)] Tj ET", 'BT /F 9 Tf [(a)] TJ 1 2 (b) " ET'),
    "operand-out-of-range": ("3 J", "2 J 0 w 7 Tr 100 i"),
    "dash-invalid": ("[0 0] 0 d", "[0 2] 0 d [] 0 d"),
    "operands-left-over": ("0 g 1 2", "0 g % 1 2"),
    "operator-misplaced": ("0 0 m 1 g 1 1 l S", "BT 1 g /G gs /P MP ET 0 0 m 1 1 l W n"),
    "state-saved-in-text": ("BT q Q ET", "q BT ET Q"),
    "path-not-begun": ("1 1 l S", "0 0 1 1 re 1 1 l S"),
    "paint-without-path": ("0 0 1 1 re f S", "0 0 1 1 re B"),
    "needless-path-end": ("n 0 0 1 1 re f", "0 0 1 1 re n"),
    "path-unended": ("0 0 1 1 re W", "0 0 1 1 re W n"),
    "closer-unopened": ("q Q Q", "q /P BMC BX BT ET EX EMC Q"),
    "opener-unclosed": ("q q Q", "q q Q Q"),
    "marks-cross-text": ("BT /P BMC ET EMC", "/P BMC BT /Span BMC EMC ET EMC"),
    "saves-too-deep": ("q " * 29 + "Q " * 29, "q " * 28 + "Q " * 28),
    "font-not-set": ("q /F 9 Tf Q BT (a) Tj ET", "/F 9 Tf BT ET BT (a) Tj ET"),
    "glyph-metrics-misplaced": ("1 0 d0", "[1] 0 d"),
    "colour-count": ("/DeviceRGB cs 1 0 sc", "/DeviceRGB cs q 0 g Q 1 0 0 sc /Tinted cs 1 0 0 /Stencil scn"),
    "colour-kind": ("/Stencil scn", "/Tinted CS 1 0 0 /Stencil SCN"),
    "colour-out-of-range": ("255 128 0 rg", "1.0 .5 0 rg -0 G +1 00.5 0. 01 k"),
    "colour-needs-scn": ("/Spot cs 1 sc", "/Spot cs 1 scn"),
    "pattern-needs-base": ("/Pattern cs /Stencil scn", "/Tinted cs 1 0 0 /Stencil scn"),
    "resource-missing": ("/Absent gs", "/G gs /DeviceCMYK cs /Spot CS /F 9 Tf"),
    "inline-image-no-data": (f"BI {GREY} EI", image(GREY)),
    "inline-image-entries-unpaired": (image(f"{GREY} /I"), image(f"{GREY} /I false")),
    "inline-image-unended": (f"BI {GREY} ID ab", image("/W 6 /H 1 /BPC 8 /CS /G", " EI Q ")),
    "inline-image-size": (image("/H 1 /BPC 8 /CS /G"), image("/Width 2 /Height 1 /BPC 8 /CS /G")),
    "inline-image-depth": (image("/W 2 /H 1 /BPC 3 /CS /G"), image("/W 8 /H 2 /IM true")),
    "inline-image-space-missing": (image("/W 2 /H 1 /BPC 8"), image("/W 2 /H 1 /BPC 8 /CS /Spot")),
    "inline-image-space-invalid": (
        image("/W 2 /H 1 /BPC 8 /CS /Pattern"),
        image("/W 2 /H 1 /BPC 8 /CS [/I /G 1 <00FF>]") + image("/W 1 /H 1 /BPC 8 /CS [/DeviceRGB]", "abc"),
    ),
    "inline-image-mask-coloured": (image("/W 8 /H 2 /IM true /CS /G"), image("/W 8 /H 2 /IM true")),
    "inline-image-entry-type": (image(f"{GREY} /I 1"), image(f"{GREY} /I false /D [1 0]")),
    "inline-image-decode": (image(f"{GREY} /D [1 0 1 0]"), image(f"{GREY} /D [1 0]")),
    "inline-image-filter": (image(f"{GREY} /F /JBIG2Decode"), image(f"{GREY} /F /Fl", zlib.compress(b"ab"))),
    "inline-image-lzw": (image(f"{GREY} /F [/AHx /LZW]", "80184C5010>"), image(f"{GREY} /F [/AHx]", "6162>")),
    "inline-image-damaged": (image(f"{GREY} /F /Fl"), image(f"{GREY} /F /A85", "EI \nEI q ~>")),
    "inline-image-too-short": (image(f"{GREY} /F /AHx", "61>"), image(f"{GREY} /F /AHx", "6162>")),
}
for name, (broken, kept) in PAIRS.items():
    breaks(f"content/{name}")(lambda pdf, source=broken: content(source)(pdf))  # type: ignore[misc]
    keeps(f"content/{name}")(lambda pdf, source=kept: content(source)(pdf))  # type: ignore[misc]

breaks("content/operator-too-new")(lambda pdf: content("/G gs", "1.1")(pdf))
keeps("content/operator-too-new")(lambda pdf: content("/G gs", "1.2")(pdf))
keeps("content/state-saved-in-text")(lambda pdf: content("BT q Q ET", "2.0")(pdf))
breaks("content/inline-image-length-missing")(lambda pdf: content(image(GREY), "2.0")(pdf))
keeps("content/inline-image-length-missing")(lambda pdf: content(image(f"{GREY} /L 2"), "2.0")(pdf))

breaks("content/glyph-metrics-missing")(lambda pdf: show_glyph(pdf, "0 0 1 1 re f"))
breaks("content/colour-in-stencil")(lambda pdf: show_glyph(pdf, "1 0 0 0 1 1 d1 1 g 0 0 1 1 re f"))


@keeps("content/glyph-metrics-missing", "content/glyph-metrics-misplaced", "content/colour-in-stencil")
def coloured_glyph(pdf: Sample) -> None:
    show_glyph(pdf, "1 0 d0 1 g 0 0 1 1 re f")


@breaks("content/colour-count")
def form_inherits_two_spaces(pdf: Sample) -> None:
    draw_form(pdf, "1 0 0 sc", before="/DeviceRGB cs /X Do /DeviceGray cs")


@keeps("content/colour-count", "content/font-not-set")
def form_inherits_space_and_font(pdf: Sample) -> None:
    pdf.resource("Font", "F", FONT)
    draw_form(pdf, "1 0 0 sc BT (a) Tj ET", before="/DeviceRGB cs /F 9 Tf")


@breaks("content/closer-unopened")
def form_restores_the_state_of_the_page(pdf: Sample) -> None:
    draw_form(pdf, "Q", before="q")


@keeps("content/operand-count", "content/opener-unclosed", "content/operands-left-over")
def page_split_inside_an_operation(pdf: Sample) -> None:
    pdf.page["Contents"] = f"[{' '.join(pdf.add_stream('', part) for part in ('q 0 0', '', '1 1 re f % end', 'Q'))}]"


@breaks("content/operator-undefined")
def fault_in_a_down_appearance(pdf: Sample) -> None:
    states = f"/N {pdf.add_form('')} /D << /On {pdf.add_form('paint')} >>"
    pdf.annotate(f"/Subtype /Stamp /Rect [0 0 9 9] /AS /On /AP << {states} >>")


@breaks("content/resource-only-on-page")
def form_lacks_a_resource_of_the_page(pdf: Sample) -> None:
    pdf.resource("ExtGState", "G", "<< >>")
    draw_form(pdf, "/G gs")


@breaks("content/resources-omitted")
def form_without_resources(pdf: Sample) -> None:
    pdf.resource("ExtGState", "G", "<< >>")
    draw_form(pdf, "/G gs", entries="")


@keeps("content/resources-omitted")
def form_without_resources_needs_none(pdf: Sample) -> None:
    draw_form(pdf, "1 g 0 0 1 1 re f", entries="")


@keeps("content/resource-only-on-page", "content/page-resources-inherited", "content/draws-itself")
def form_drawn_twice_with_its_own_resources(pdf: Sample) -> None:
    draw_form(pdf, "/G gs", "/Resources << /ExtGState << /G << >> >> >>", before="/X Do")


@breaks("content/page-resources-inherited")
def resources_in_the_page_tree(pdf: Sample) -> None:
    content("/G gs")(pdf)
    pdf.pages["Resources"] = pdf.page.pop("Resources")


@breaks("content/draws-itself")
def form_and_pattern_draw_each_other(pdf: Sample) -> None:
    form = pdf.add()
    pattern = tiling_pattern(pdf, "/X Do", resources=f"/XObject << /X {form} >>")
    entries = f"/Subtype /Form /BBox [0 0 9 9] /Resources << /Pattern << /P {pattern} >> >>"
    pdf.put(form, stream_source(entries, "/Pattern cs /P scn 0 0 9 9 re f"))
    pdf.resource("XObject", "X", form)
    pdf.content = "/X Do"
