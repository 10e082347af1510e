"""The PDF/X profiles hold the rules that they share with PDF/A, with the limits of their own editions."""

import pytest

import validator
from corpus.builder import Sample
from corpus.cases.pdfx import attachment, catalog, content, form, jpx, managed_colour, page, state
from corpus.parts.colour import add_profile, icc_profile, icc_space
from corpus.parts.images import add_image, colour_box, draw_image
from corpus.parts.prepress import SHAPE, add_layer, make_pdfx, paint_in, separation

RGB_GRADIENT = (
    "<< /ShadingType 2 /ColorSpace /DeviceRGB /Coords [0 0 9 0]"
    " /Function << /FunctionType 2 /Domain [0 1] /N 1 /C0 [0 0 0] /C1 [1 0 0] >> >>"
)
ALL, OLD = "1a 3 4", "1a 3"


def rgb_pattern(pdf, _):
    pdf.resource("Pattern", "P", f"<< /PatternType 2 /Shading {RGB_GRADIENT} >>")
    pdf.content = f"/Pattern cs /P scn {SHAPE}"


def default_cmyk(pdf, _):
    pdf.resource("ColorSpace", "DefaultCMYK", icc_space(pdf, "CMYK", icc_profile("CMYK", version=(2, 4))))


def version_4_intent(pdf, intent):
    intent["DestOutputProfile"] = add_profile(pdf, "CMYK", icc_profile("CMYK", version=(4, 2)))


def two_definitions(pdf, _):
    paint_in(pdf, separation("Gold"))
    paint_in(pdf, separation("Gold", "0 0 1 0"))


# Each change, with the parts of PDF/X that it breaks.
CHANGES = {
    "no ID": (lambda pdf, _: pdf.trailer.pop("ID"), ALL),
    "PostScript operator": (content("(showpage) PS"), ALL),
    "unknown operator in BX": (content("BX zz EX"), ALL),
    "deep saves": (content("q " * 29 + "Q " * 29), "4"),
    "unknown rendering intent": (content("/Vivid ri"), "4"),
    "LZW": (lambda pdf, _: pdf.add_stream("/Filter /LZWDecode"), ALL),
    "external stream": (lambda pdf, _: pdf.add_stream("/F (data.bin)"), ALL),
    "attachment": (attachment, OLD),
    "RGB pattern": (rgb_pattern, ALL),
    "RGB palette": (lambda pdf, _: draw_image(pdf, ColorSpace="[/Indexed /DeviceRGB 0 <ff0000>]"), ALL),
    "inline RGB": (content("BI /W 1 /H 1 /BPC 8 /CS /RGB ID xxx EI"), ALL),
    "unused RGB": (lambda pdf, _: pdf.resource("Shading", "S", RGB_GRADIENT), ""),
    "managed RGB": (managed_colour, "1a"),
    "default CMYK": (default_cmyk, "1a"),
    "ICC 4": (version_4_intent, OLD),
    "two definitions": (two_definitions, "4"),
    "JPEG 2000": (jpx(colour_box(17)), OLD),
    "16 bits": (lambda pdf, _: draw_image(pdf, bytes(8), BitsPerComponent="16"), OLD),
    "soft-masked image": (lambda pdf, _: draw_image(pdf, SMask=add_image(pdf)), OLD),
    "stroke opacity": (state("/CA 0.5"), OLD),
    "unknown blend mode": (state("/BM /Glow"), ALL),
    "transfer function": (state("/TR /Identity"), ALL),
    "named halftone": (state("/HT << /HalftoneType 1 /HalftoneName (Fine) >>"), ALL),
    "OPI": (form("/OPI << >>"), ALL),
    "hidden layer": (lambda pdf, _: add_layer(pdf, "", "/OFF [@]"), OLD),
    "automatic layer": (lambda pdf, _: add_layer(pdf, "", "/AS []"), "4"),
    "GoTo action": (catalog(OpenAction="<< /S /GoTo /D [3 0 R /Fit] >>"), ALL),
    "destination": (catalog(OpenAction="[3 0 R /Fit]"), ""),
    "page action": (page(AA="<< /O << /S /URI /URI (x) >> >>"), ALL),
    "XFA": (catalog(AcroForm="<< /Fields [] /XFA [(a) 4 0 R] >>"), "4"),
    "UserUnit": (page(UserUnit="2"), ""),
    "no trim": (page(TrimBox="null"), ALL),
}


@pytest.mark.parametrize("name", CHANGES)
def test_which_parts_a_change_breaks(name):
    change, broken = CHANGES[name]
    verdicts = {}
    for part, edition in {"1a": "1a:2003", "3": "3:2003", "4": "4"}.items():
        pdf = Sample()
        change(pdf, make_pdfx(pdf, edition))
        verdicts[part] = validator.check(pdf.build(), [f"pdfx-{part}"]).status
    assert verdicts == {part: "fail" if part in broken.split() else "pass" for part in verdicts}
