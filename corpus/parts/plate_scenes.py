"""Pages that each try one part of separation, for a comparison with another separator.

Each is 60 mm square. Most paint over two bands, one of process inks and one of a spot ink.
"""

import struct
from collections.abc import Callable

from PIL import Image

from corpus.builder import Sample
from corpus.parts.fonts import type3_font
from corpus.parts.images import encoded
from corpus.parts.plates import MM, add_ink, draw, ramp

Scene = Callable[[Sample], str]
SCENES: dict[str, Scene] = {}

_BANDS = "0.6 0.5 0.4 0.3 k 0 0 60 25 re f /Gold cs 0.7 scn 0 25 60 20 re f "
_BOX = "10 10 40 45 re"
_PLACED = "40 0 0 45 10 10 cm"
_CMYK_PIXELS = bytes([255, 0, 0, 0, 0, 128, 0, 40, 200, 200, 200, 200, 0, 0, 0, 0])


def scene(paint: Scene) -> Scene:
    SCENES[paint.__name__] = paint
    return paint


def build(name: str) -> bytes:
    pdf = Sample()
    add_ink(pdf, "Gold")
    draw(pdf, _BANDS + SCENES[name](pdf))
    for box in ("MediaBox", "BleedBox"):
        pdf.page[box] = pdf.page["TrimBox"]
    return pdf.build()


def _state(pdf: Sample, entries: str) -> str:
    pdf.resource("ExtGState", "G", f"<< {entries} >>")
    return "/G gs"


def _image(pdf: Sample, entries: str, data: bytes, size: int = 2) -> str:
    image = pdf.add_stream(f"/Subtype /Image /Width {size} /Height {size} {entries}", data)
    pdf.resource("XObject", "Im", image)
    return f"{_PLACED} /Im Do"


def _blocks(pixels: bytes) -> bytes:
    """Enlarge 2 × 2 pixels to 64 × 64, so that it does not matter how a renderer interpolates."""
    size = len(pixels) // 4
    corners = [pixels[start : start + size] * 32 for start in range(0, len(pixels), size)]
    return (corners[0] + corners[1]) * 32 + (corners[2] + corners[3]) * 32


def _picture(pdf: Sample, space: str, pixels: bytes, entries: str = "") -> str:
    return _image(pdf, f"/ColorSpace {space} /BitsPerComponent 8 {entries}", _blocks(pixels), 64)


def _duotone(pdf: Sample) -> str:
    transform = pdf.add_stream("/FunctionType 4 /Domain [0 1 0 1 0 1] /Range [0 1 0 1 0 1 0 1]", "{ 0 }")
    return f"[/DeviceN [/Cyan /None /Silver] /DeviceCMYK {transform}]"


def _axial(space: str = "/DeviceCMYK", start: str = "1 0 0 0", end: str = "0 0.5 1 1") -> str:
    return f"<< /ShadingType 2 /ColorSpace {space} /Coords [10 0 50 0] /Function {ramp(start, end)} >>"


def _form(pdf: Sample, content: str, entries: str = "") -> str:
    resources = "/Resources << /ExtGState << /Over1 << /OP true /op true /OPM 1 >> /M << /BM /Multiply >> >> >>"
    pdf.resource("XObject", "Fm", pdf.add_form(content, f"{resources} {entries}"))
    return "/Fm Do"


def _simple(name: str, content: str) -> None:
    SCENES[name] = lambda pdf: content


_simple("knockout", f"0 1 0 0 k {_BOX} f")
_simple("overprint_mode_0", f"/Over0 gs 0 1 0 0 k {_BOX} f")
_simple("overprint_mode_1", f"/Over1 gs 0 0.2 0 1 k {_BOX} f")
_simple("white_overprints", f"/Over1 gs 0 0 0 0 k {_BOX} f")
_simple("grey_overprints", f"/Over0 gs 0 g {_BOX} f")
_simple("spot_knocks_out", f"0.3 scn {_BOX} f")
_simple("spot_overprints", f"/Over0 gs 0.3 scn {_BOX} f")
_simple("state_is_restored", f"0 1 0 0 k q /Over1 gs 1 0 0 0 k 0 0 8 60 re f Q {_BOX} f")
_simple("clip", f"10 10 m 50 10 l 30 55 l W n 0 1 0 0 k {_BOX} f")
_simple("inline_image", f"{_PLACED} BI /W 64 /H 64 /BPC 8 /CS /CMYK /F /AHx ID {_blocks(_CMYK_PIXELS).hex()}> EI")
_simple("inline_stencil", f"/Over1 gs 0 1 0 0 k {_PLACED} BI /W 8 /H 1 /IM true /F /AHx ID 0f> EI")


@scene
def only_the_stroke_overprints(pdf: Sample) -> str:
    return f"{_state(pdf, '/OP true /op false /OPM 1 /LW 10')} 0 1 0 0 k 0 0 0 1 K {_BOX} B"


def _separation(name: str, state: str) -> Scene:
    def paint(pdf: Sample) -> str:
        add_ink(pdf, name)
        return f"{state} /{name} cs 0.8 scn {_BOX} f"

    return paint


SCENES["separation_all"] = _separation("All", "")
SCENES["separation_none"] = _separation("None", "")
SCENES["separation_black_overprints"] = _separation("Black", "/Over0 gs")


@scene
def device_n_knocks_out(pdf: Sample) -> str:
    pdf.resource("ColorSpace", "Duo", _duotone(pdf))
    return f"/Duo cs 0.2 1 0.9 scn {_BOX} f"


@scene
def device_n_overprints(pdf: Sample) -> str:
    pdf.resource("ColorSpace", "Duo", _duotone(pdf))
    return f"/Over1 gs /Duo cs 0 1 0.9 scn {_BOX} f"


@scene
def cmyk_image(pdf: Sample) -> str:
    return _picture(pdf, "/DeviceCMYK", _CMYK_PIXELS)


@scene
def cmyk_image_ignores_the_overprint_mode(pdf: Sample) -> str:
    return "/Over1 gs " + cmyk_image(pdf)


@scene
def inverted_jpeg(pdf: Sample) -> str:
    data = encoded(Image.frombytes("CMYK", (64, 64), _blocks(_CMYK_PIXELS)), "JPEG", quality=95)
    entries = "/ColorSpace /DeviceCMYK /BitsPerComponent 8 /Filter /DCTDecode /Decode [1 0 1 0 1 0 1 0]"
    return _image(pdf, entries, data, 64)


@scene
def fax_image_in_a_spot_ink(pdf: Sample) -> str:
    # In each of 8 rows, 4 white pixels and 4 black ones.
    rows = int("1011011" * 8, 2).to_bytes(7)
    coding = "/Filter /CCITTFaxDecode /DecodeParms << /Columns 8 /Rows 8 /EndOfBlock false >>"
    return _image(pdf, f"/ColorSpace {add_ink(pdf, 'Silver')} /BitsPerComponent 1 {coding}", rows, 8)


@scene
def indexed_image(pdf: Sample) -> str:
    return _picture(pdf, f"[/Indexed /DeviceCMYK 3 <{_CMYK_PIXELS.hex()}>]", bytes([3, 2, 1, 0]))


@scene
def spot_image_overprints(pdf: Sample) -> str:
    return "/Over0 gs " + _picture(pdf, add_ink(pdf, "Silver"), bytes([0, 90, 180, 255]))


@scene
def device_n_image(pdf: Sample) -> str:
    return _picture(pdf, _duotone(pdf), _CMYK_PIXELS[:12])


@scene
def image_with_a_colour_key(pdf: Sample) -> str:
    return _picture(pdf, "/DeviceCMYK", _CMYK_PIXELS, "/Mask [190 210 190 210 190 210 190 210]")


@scene
def image_with_a_stencil(pdf: Sample) -> str:
    mask = pdf.add_stream("/Subtype /Image /Width 64 /Height 64 /ImageMask true", (b"\0" * 4 + b"\xff" * 4) * 64)
    return _picture(pdf, "/DeviceCMYK", _CMYK_PIXELS, f"/Mask {mask}")


@scene
def image_with_a_soft_mask(pdf: Sample) -> str:
    entries = "/Subtype /Image /Width 64 /Height 64 /ColorSpace /DeviceGray /BitsPerComponent 8"
    mask = pdf.add_stream(entries, _blocks(bytes([255, 60, 128, 200])))
    return _picture(pdf, "/DeviceCMYK", _CMYK_PIXELS, f"/SMask {mask}")


@scene
def stencil_mask(pdf: Sample) -> str:
    return "0.2 1 0 0 k " + _image(pdf, "/ImageMask true", (b"\0" * 4 + b"\xff" * 4) * 64, 64)


@scene
def axial_shading(pdf: Sample) -> str:
    pdf.resource("Shading", "Sh", _axial())
    return "/Sh sh"


@scene
def spot_shading_overprints(pdf: Sample) -> str:
    pdf.resource("Shading", "Sh", _axial(add_ink(pdf, "Silver"), "0", "1"))
    return "/Over0 gs /Sh sh"


@scene
def radial_shading_pattern(pdf: Sample) -> str:
    shading = _axial().replace("/ShadingType 2", "/ShadingType 3").replace("[10 0 50 0]", "[30 30 0 30 30 40]")
    pdf.resource("Pattern", "P", f"<< /PatternType 2 /Matrix [{MM} 0 0 {MM} 0 0] /Shading {shading} >>")
    return f"/Pattern cs /P scn {_BOX} f"


@scene
def function_shading(pdf: Sample) -> str:
    function = pdf.add_stream("/FunctionType 4 /Domain [0 1 0 1] /Range [0 1 0 1 0 1 0 1]", "{ 0 0.5 }")
    entries = f"/ColorSpace /DeviceCMYK /Domain [0 1 0 1] /Matrix [1 0 0 1 0 0] /Function {function}"
    pdf.resource("Shading", "Sh", f"<< /ShadingType 1 {entries} >>")
    return f"{_PLACED} /Sh sh"


@scene
def triangle_mesh(pdf: Sample) -> str:
    corners = [(0, 0), (255, 0), (128, 255)]
    data = b"".join(struct.pack("3B", 0, *at) + _CMYK_PIXELS[4 * n : 4 * n + 4] for n, at in enumerate(corners))
    bits = "/BitsPerCoordinate 8 /BitsPerComponent 8 /BitsPerFlag 8"
    entries = f"/ShadingType 4 /ColorSpace /DeviceCMYK {bits} /Decode [0 60 0 60 0 1 0 1 0 1 0 1]"
    pdf.resource("Shading", "Sh", pdf.add_stream(entries, data))
    return "/Sh sh"


def _tiles(pdf: Sample, kind: int, cell: str) -> None:
    # PDFium rounds a tile up to whole pixels, so this one is just under a round size.
    tile = "/BBox [0 0 19.999 19.999] /XStep 19.999 /YStep 19.999"
    entries = f"/PatternType 1 /PaintType {kind} /TilingType 1 {tile} /Resources << >>"
    pdf.resource("Pattern", "P", pdf.add_stream(f"{entries} /Matrix [{MM} 0 0 {MM} 0 0]", cell))


@scene
def coloured_pattern(pdf: Sample) -> str:
    _tiles(pdf, 1, "0 1 0.5 0 k 0 0 14 13 re f")
    return f"/Pattern cs /P scn {_BOX} f"


@scene
def uncoloured_pattern(pdf: Sample) -> str:
    _tiles(pdf, 2, "0 0 14 13 re f")
    pdf.resource("ColorSpace", "Tiled", "[/Pattern /DeviceCMYK]")
    return f"/Tiled cs 0.1 0.9 0 0.2 /P scn {_BOX} f"


_TEXT = "BT /F1 60 Tf 10 10 Td (A) Tj ET"


@scene
def type_3_text_overprints(pdf: Sample) -> str:
    type3_font(pdf)
    return f"/Over1 gs 0 0 0 1 k {_TEXT}"


@scene
def type_3_glyph_has_its_own_colour(pdf: Sample) -> str:
    type3_font(pdf, procedure="600 0 d0 0 0 400 300 re f 0 1 0 0 k 0 300 400 400 re f")
    return f"/Over1 gs 0 0 0 1 k {_TEXT}"


@scene
def form_inherits_colour_and_overprint(pdf: Sample) -> str:
    form = _form(pdf, "5 5 20 50 re f")
    return f"0 1 0 0 k {form} /Over1 gs 0 0 1 0 k 1 0 0 1 30 0 cm {form}"


@scene
def constant_opacity(pdf: Sample) -> str:
    return f"{_state(pdf, '/ca 0.4')} 0 1 0 0.8 k {_BOX} f"


@scene
def opacity_with_overprint(pdf: Sample) -> str:
    return f"/Over1 gs {constant_opacity(pdf)}"


_OVERLAPPING = "0 1 0 0 k 5 5 35 50 re f 0 0 1 0.5 k 20 10 35 40 re f"


@scene
def form_inherits_opacity(pdf: Sample) -> str:
    return f"{_state(pdf, '/ca 0.5')} {_form(pdf, _OVERLAPPING)}"


@scene
def group_opacity(pdf: Sample) -> str:
    return f"{_state(pdf, '/ca 0.5')} {_form(pdf, _OVERLAPPING, '/Group << /S /Transparency >>')}"


@scene
def multiply_in_a_group(pdf: Sample) -> str:
    return _form(pdf, f"/M gs {_OVERLAPPING}", "/Group << /S /Transparency >>")


@scene
def multiply_in_an_isolated_group(pdf: Sample) -> str:
    return _form(pdf, f"/M gs {_OVERLAPPING}", "/Group << /S /Transparency /I true /CS /DeviceCMYK >>")


@scene
def overprint_in_an_isolated_group(pdf: Sample) -> str:
    return _form(pdf, f"/Over1 gs {_OVERLAPPING}", "/Group << /S /Transparency /I true /CS /DeviceCMYK >>")


def _masked(pdf: Sample) -> str:
    group = "/Group << /S /Transparency /CS /DeviceGray >> /Resources << >>"
    mask = pdf.add_form("1 g 0 0 25 60 re f 0.5 g 25 0 15 60 re f", group)
    return _state(pdf, f"/SMask << /S /Luminosity /G {mask} >>")


def _faded(paint: Scene) -> Scene:
    return lambda pdf: f"{_state(pdf, '/ca 0.5')} {paint(pdf)}"


SCENES["luminosity_mask"] = lambda pdf: f"{_masked(pdf)} 0 1 0 0.8 k {_BOX} f"
SCENES["form_inherits_a_mask"] = lambda pdf: f"{_masked(pdf)} {_form(pdf, _OVERLAPPING)}"
SCENES["pattern_cell_does_not_inherit_overprint"] = lambda pdf: f"/Over1 gs {uncoloured_pattern(pdf)}"
for _paint in (coloured_pattern, stencil_mask, axial_shading, cmyk_image):
    SCENES[f"faded_{_paint.__name__}"] = _faded(_paint)
SCENES["multiply_in_a_faded_group"] = _faded(multiply_in_a_group)
SCENES["multiply_in_a_masked_group"] = lambda pdf: f"{_masked(pdf)} {multiply_in_a_group(pdf)}"


def _groups(pdf: Sample, content: str, *attributes: str) -> str:
    """Wrap content in half-opaque groups, the innermost first. /M is Multiply and /S is Screen."""
    states = "/ExtGState << /H << /ca 0.5 >> /M << /BM /Multiply >> /S << /BM /Screen >> >>"
    form = "null"
    for entries in attributes:
        group = f"/Group << /S /Transparency {entries} >> /Resources << {states} /XObject << /Fm {form} >> >>"
        form, content = pdf.add_form(content, group), "0.5 0 0 0 k 0 15 30 20 re f /H gs /Fm Do"
    pdf.resource("XObject", "Fm", form)
    return f"{_state(pdf, '/ca 0.5')} /Fm Do"


_MIXED = "0 0 1 0 k 0 5 20 50 re f /M gs 0 0.8 0 0.5 k 10 10 40 40 re f"
SCENES["plain_and_multiplied_in_a_faded_group"] = lambda pdf: _groups(pdf, _MIXED, "")
SCENES["multiply_in_two_faded_groups"] = lambda pdf: _groups(pdf, _MIXED, "", "")
SCENES["faded_group_in_an_isolated_one"] = lambda pdf: _groups(pdf, _MIXED, "", "/I true")
SCENES["screen_in_a_faded_group"] = lambda pdf: _groups(pdf, _MIXED.replace("/M", "/S"), "")
SCENES["overprint_with_darken"] = lambda pdf: f"/Over1 gs {_state(pdf, '/BM /Darken')} 0 0.8 0 0.5 k {_BOX} f"


def _blended(mode: str) -> Scene:
    return lambda pdf: f"{_state(pdf, f'/BM /{mode}')} 0.1 0.8 0.3 0.6 k {_BOX} f"


for _mode in ("Multiply", "Screen", "Overlay", "Darken", "Lighten", "Difference", "Hue", "Color", "Luminosity"):
    SCENES[f"blend_{_mode.lower()}"] = _blended(_mode)


@scene
def hidden_layer(pdf: Sample) -> str:
    layer = pdf.add("<< /Type /OCG /Name (Notes) >>")
    pdf.catalog["OCProperties"] = f"<< /OCGs [{layer}] /D << /OFF [{layer}] >> >>"
    pdf.resource("Properties", "L", layer)
    return f"/OC /L BDC 0 1 0 0 k {_BOX} f EMC 0 0 8 60 re f"


@scene
def only_printing_annotations(pdf: Sample) -> str:
    appearance = pdf.add_form("0 1 0 0 k 0 0 100 100 re f")
    pdf.annotate(f"/Subtype /Stamp /F 4 /Rect [20 20 70 150] /AP << /N {appearance} >>")
    pdf.annotate(f"/Subtype /Stamp /F 0 /Rect [90 20 150 150] /AP << /N {appearance} >>")
    return "q 2 0 0 2 0 0 cm"
