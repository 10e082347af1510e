"""Graphics states, halftones, forms and transparency."""

from corpus.builder import Sample
from corpus.parts.colour import add_output_intent, icc_space
from corpus.parts.images import add_image, draw_image
from corpus.registry import breaks, keeps

BOX = "0 0 9 9 re f"
SCREEN = "/HalftoneType 1 /Frequency 60 /Angle 45 /SpotFunction /Round"
NO_SPACE = "transparency/no-blending-space"
SEE_THROUGH = "/Resources << /ExtGState << /Half << /ca 0.5 >> >> >>"


def set_state(pdf: Sample, entries: str) -> None:
    pdf.resource("ExtGState", "G", f"<< {entries} >>")
    pdf.content = f"/G gs {BOX}"


def draw(pdf: Sample, xobject: str) -> None:
    pdf.resource("XObject", "X", xobject)
    pdf.content = f"{pdf.content!s} /X Do"


def screens(spot: str) -> str:
    return f"/HT << /HalftoneType 5 /Default << {SCREEN} >> /Cyan << {SCREEN} >> /Gold << {SCREEN} {spot} >> >>"


def mask(pdf: Sample, group: str, entries: str = "") -> None:
    form = pdf.add_form(BOX, f"/Resources << >> /Group << /S /Transparency {group} >>")
    set_state(pdf, f"/SMask << /S /Luminosity /G {form} {entries} >>")


def annotate(pdf: Sample, entries: str) -> None:
    pdf.annotate(f"/Subtype /Square /Rect [0 0 9 9] {entries}")


breaks("state/transfer-function")(lambda pdf: set_state(pdf, "/TR /Identity"))
breaks("state/transfer-function-2")(lambda pdf: set_state(pdf, "/TR2 /Identity"))
breaks("state/halftone-phase")(lambda pdf: set_state(pdf, "/HTP [0 0]"))
breaks("state/halftone-origin")(lambda pdf: set_state(pdf, "/HTO [0 0]"))
breaks("state/rendering-intent-unknown")(lambda pdf: set_state(pdf, "/RI /Vivid"))
breaks("state/rendering-intent-unknown")(lambda pdf: draw_image(pdf, Intent="/Vivid"))
breaks("state/rendering-intent-unknown")(lambda pdf: draw(pdf, pdf.add_form("/Vivid ri")))
breaks("halftone/type-not-allowed")(lambda pdf: set_state(pdf, f"/HT {pdf.add_stream('/HalftoneType 6')}"))
breaks("halftone/named")(lambda pdf: set_state(pdf, f"/HT << {SCREEN} /HalftoneName (Fine) >>"))
breaks("halftone/transfer-function")(lambda pdf: set_state(pdf, f"/HT << {SCREEN} /TransferFunction /Identity >>"))
breaks("halftone/transfer-function")(lambda pdf: set_state(pdf, screens("")))
breaks("xobject/opi")(lambda pdf: draw(pdf, pdf.add_form("", "/OPI << >>")))
breaks("xobject/form-holds-postscript")(lambda pdf: draw(pdf, pdf.add_form("", "/Subtype2 /PS")))
breaks("xobject/postscript")(lambda pdf: draw(pdf, pdf.add_stream("/Subtype /PS", "showpage")))
breaks("xobject/reference", profile="pdfua-1")(lambda pdf: draw(pdf, pdf.add_form("", "/Ref << /F (a.pdf) /Page 0 >>")))
breaks("transparency/mask-space-missing")(lambda pdf: mask(pdf, ""))
breaks("transparency/backdrop-length")(lambda pdf: mask(pdf, "/CS /DeviceRGB", "/BC [0]"))
keeps("transparency/mask-space-missing", "transparency/backdrop-length")(
    lambda pdf: mask(pdf, "/CS /DeviceGray", "/BC [0]")
)
breaks("transparency/blend-mode-unknown")(lambda pdf: set_state(pdf, "/BM [/Glow /Normal]"))
keeps("transparency/blend-mode-unknown")(lambda pdf: set_state(pdf, "/BM /Multiply"))
breaks("transparency/annotation-blend-mode-unknown")(lambda pdf: annotate(pdf, "/BM /Glow"))
keeps("transparency/annotation-blend-mode-unknown")(lambda pdf: annotate(pdf, "/BM /Multiply"))
breaks("transparency/soft-mask", "transparency/group", NO_SPACE)(lambda pdf: mask(pdf, "/CS /DeviceGray"))
breaks("transparency/image-soft-mask", NO_SPACE)(lambda pdf: draw_image(pdf, SMask=add_image(pdf)))
breaks("transparency/form-soft-mask")(lambda pdf: draw(pdf, pdf.add_form("", f"/SMask {add_image(pdf)}")))
breaks("transparency/group")(lambda pdf: pdf.page.update(Group="<< /S /Transparency >>"))
breaks("transparency/blend-mode", NO_SPACE)(lambda pdf: set_state(pdf, "/BM /Multiply"))
breaks("transparency/stroke-opacity")(lambda pdf: set_state(pdf, "/CA 0.5"))
breaks("transparency/fill-opacity", NO_SPACE)(lambda pdf: set_state(pdf, "/ca 0"))


@keeps(
    *(f"state/{name}" for name in ("transfer-function", "transfer-function-2", "halftone-phase", "halftone-origin")),
    *(f"halftone/{name}" for name in ("type-not-allowed", "named", "transfer-function")),
    *(f"xobject/{name}" for name in ("opi", "form-holds-postscript", "postscript", "reference")),
    *(f"transparency/{name}" for name in ("soft-mask", "image-soft-mask", "form-soft-mask", "group", "blend-mode")),
    *("transparency/stroke-opacity", "transparency/fill-opacity", "state/rendering-intent-unknown", NO_SPACE),
)
def opaque_and_tied_to_no_device(pdf: Sample) -> None:
    opaque = "/SMask /None /BM /Compatible /CA 1 /ca 1.0"
    set_state(pdf, f"{opaque} /TR2 /Default /RI /Perceptual {screens('/TransferFunction /Identity')}")
    draw(pdf, pdf.add_form(BOX))
    draw_image(pdf)


@breaks(NO_SPACE)
def transparency_in_a_form(pdf: Sample) -> None:
    draw(pdf, pdf.add_form(f"/Half gs {BOX}", SEE_THROUGH))


@breaks(NO_SPACE)
def transparency_in_a_pattern(pdf: Sample) -> None:
    cell = "/PatternType 1 /PaintType 1 /TilingType 1 /BBox [0 0 9 9] /XStep 9 /YStep 9"
    pdf.resource("Pattern", "P", pdf.add_stream(f"{cell} {SEE_THROUGH}", f"/Half gs {BOX}"))
    pdf.content = f"/Pattern cs /P scn {BOX}"


@breaks(NO_SPACE)
def transparency_in_a_glyph(pdf: Sample) -> None:
    glyph = pdf.add_stream("", f"9 0 d0 /Half gs {BOX}")
    metrics = "/FontBBox [0 0 9 9] /FontMatrix [1 0 0 1 0 0] /FirstChar 97 /LastChar 97 /Widths [9]"
    glyphs = f"/Encoding << /Differences [97 /a] >> /CharProcs << /a {glyph} >>"
    pdf.resource("Font", "F", pdf.add(f"<< /Type /Font /Subtype /Type3 {metrics} {glyphs} {SEE_THROUGH} >>"))
    pdf.content = "BT /F 1 Tf (a) Tj ET"


@breaks(NO_SPACE)
def transparency_in_an_appearance(pdf: Sample) -> None:
    annotate(pdf, f"/AP << /N {pdf.add_form(f'/Half gs {BOX}', SEE_THROUGH)} >>")


@breaks(NO_SPACE, profile="pdfa-4")
def annotation_that_blends(pdf: Sample) -> None:
    annotate(pdf, "/BM /Multiply")


@keeps(NO_SPACE, profile="pdfa-2b")
def annotation_entries_that_an_appearance_overrides(pdf: Sample) -> None:
    annotate(pdf, f"/CA 0.5 /BM /Multiply /AP << /N {pdf.add_form(BOX)} >>")


@keeps("colour/device-cmyk-undefined", profile="pdfa-2b")
def device_colour_that_only_shapes_an_alpha_mask(pdf: Sample) -> None:
    form = pdf.add_form(f"0 0 0 1 k {BOX}", "/Resources << >> /Group << /S /Transparency >>")
    set_state(pdf, f"/SMask << /S /Alpha /G {form} >>")


@breaks("colour/device-cmyk-undefined", profile="pdfa-2b")
def form_that_is_both_a_mask_and_drawn(pdf: Sample) -> None:
    form = pdf.add_form(f"0 0 0 1 k {BOX}", "/Resources << >> /Group << /S /Transparency >>")
    set_state(pdf, f"/SMask << /S /Alpha /G {form} >>")
    draw(pdf, form)


@keeps(NO_SPACE)
def stroke_opacity_where_nothing_is_stroked(pdf: Sample) -> None:
    set_state(pdf, "/CA 0.5")


@keeps(NO_SPACE)
def page_states_its_blending_space(pdf: Sample) -> None:
    set_state(pdf, "/ca 0.5")
    pdf.page["Group"] = f"<< /S /Transparency /CS {icc_space(pdf)} >>"


@keeps(NO_SPACE, profile="pdfa-4")
def page_has_its_own_output_intent(pdf: Sample) -> None:
    set_state(pdf, "/ca 0.5")
    add_output_intent(pdf, on_page=True)
