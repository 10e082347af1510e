"""Images, against their colour spaces and their data."""

from PIL import Image

from corpus.builder import Sample
from corpus.parts.colour import icc_profile
from corpus.parts.images import add_image, box, codestream, colour_box, draw_image, fax, jbig2_page, jpeg, jpeg_2000
from corpus.parts.jbig2.scenes import SCENES
from corpus.registry import breaks, keeps

STENCIL = {"ImageMask": "true", "ColorSpace": ""}
JPX_RULES = [f"image/jpx-{name}" for name in ("channels", "no-best-colour", "colour-method", "ciejab", "depth")]


def draw_jpeg(pdf: Sample, data: bytes, **entries: str) -> None:
    draw_image(pdf, data, Filter="/DCTDecode", **entries)


def draw_jpx(pdf: Sample, data: bytes, space: str = "") -> None:
    draw_image(pdf, data, Filter="/JPXDecode", ColorSpace=space)


def draw_fax(pdf: Sample, parameters: str) -> None:
    data = fax(Image.new("1", (2, 2)))
    draw_image(pdf, data, Filter="/CCITTFaxDecode", BitsPerComponent="1", DecodeParms=f"<< /K -1 {parameters} >>")


def draw_jbig2(pdf: Sample, data: bytes) -> None:
    draw_image(pdf, data, Filter="/JBIG2Decode", BitsPerComponent="1")


breaks("image/decode-length")(lambda pdf: draw_image(pdf, Decode="[0 1 0 1]"))
breaks("image/colour-key-length")(lambda pdf: draw_image(pdf, Mask="[0 0 0 0 0 0]"))
breaks("image/colour-key-range")(lambda pdf: draw_image(pdf, Mask="[0 256]"))
breaks("image/matte-length")(lambda pdf: draw_image(pdf, SMask=add_image(pdf, Matte="[0 0 0]")))
breaks("image/matte-size")(lambda pdf: draw_image(pdf, SMask=add_image(pdf, Matte="[0]", Width="1")))
breaks("image/data-short")(lambda pdf: pdf.resource("XObject", "Unused", add_image(pdf, bytes(3))))
breaks("image/header-unreadable")(lambda pdf: draw_jpeg(pdf, b"\x89PNG"))
breaks("image/header-unreadable")(lambda pdf: draw_jpx(pdf, jpeg_2000()[:60]))
breaks("image/header-unreadable")(lambda pdf: draw_jbig2(pdf, b"\x97JB2\r\n\x1a\n\x01\0\0\0\1" + jbig2_page(2, 2)))
breaks("image/size-differs")(lambda pdf: draw_jpeg(pdf, jpeg(), Height="3"))
breaks("image/size-differs")(lambda pdf: draw_jbig2(pdf, jbig2_page(3, 2)))
breaks("image/fax-size-differs")(lambda pdf: draw_fax(pdf, ""))
breaks("image/components-differ")(lambda pdf: draw_jpeg(pdf, jpeg("RGB")))
breaks("image/components-differ")(lambda pdf: draw_jpx(pdf, jpeg_2000(), "/DeviceRGB"))
breaks("image/depth-differs")(lambda pdf: draw_jpeg(pdf, jpeg(), BitsPerComponent="4"))
breaks("image/jpeg-coding-unsupported")(lambda pdf: draw_jpeg(pdf, jpeg().replace(b"\xff\xc0", b"\xff\xc9")))
breaks("image/jpx-bare-codestream")(lambda pdf: draw_jpx(pdf, codestream()))
breaks("image/data-damaged")(lambda pdf: draw_jpeg(pdf, jpeg(size=(99, 99))[:-200], Width="99", Height="99"))
breaks("image/data-damaged")(lambda pdf: draw_jpx(pdf, jpeg_2000()[:-20]))
breaks("image/alternates")(lambda pdf: draw_image(pdf, Alternates=f"[<< /Image {add_image(pdf)} >>]"))
breaks("image/opi")(lambda pdf: draw_image(pdf, OPI="<< >>"))
breaks("image/interpolated")(lambda pdf: draw_image(pdf, SMask=add_image(pdf, Interpolate="true")))
breaks("image/depth-not-allowed", profile="pdfa-1b")(lambda pdf: draw_image(pdf, bytes(8), BitsPerComponent="16"))
keeps("image/depth-not-allowed", profile="pdfa-2b")(lambda pdf: draw_image(pdf, bytes(8), BitsPerComponent="16"))
breaks("image/mask-depth")(lambda pdf: draw_image(pdf, **STENCIL))
breaks("image/jpx-channels")(lambda pdf: draw_jpx(pdf, jpeg_2000("LA")))
breaks("image/jpx-no-best-colour")(lambda pdf: draw_jpx(pdf, jpeg_2000(boxes=colour_box() * 2)))
breaks("image/jpx-colour-method")(lambda pdf: draw_jpx(pdf, jpeg_2000(boxes=colour_box(method=4))))
breaks("image/jpx-ciejab")(lambda pdf: draw_jpx(pdf, jpeg_2000("RGB", colour_box(19))))
breaks("image/jpx-depth")(lambda pdf: draw_jpx(pdf, jpeg_2000(boxes=box("bpcc", b"\x07") + colour_box(), depth=256)))
keeps(*JPX_RULES)(lambda pdf: draw_jpx(pdf, jpeg_2000(boxes=colour_box(19) + colour_box(approximation=1))))


@keeps(*JPX_RULES)
def stated_space_overrides_the_boxes(pdf: Sample) -> None:
    draw_jpx(pdf, jpeg_2000("RGB", colour_box(19)), "/DeviceRGB")


@breaks("image/interpolated")
def smoothed_inline_image(pdf: Sample) -> None:
    pdf.content = "BI /W 1 /H 1 /BPC 8 /CS /G /I true ID \0 EI"


@breaks("image/size-differs")
def inline_jpeg_of_another_size(pdf: Sample) -> None:
    pdf.content = f"BI /W 1 /H 1 /BPC 8 /CS /G /F [/AHx /DCT] ID {jpeg().hex()}> EI"


@keeps("image/header-unreadable")
def inline_jpeg_after_a_two_byte_line_end(pdf: Sample) -> None:
    pdf.content = b"BI /W 2 /H 2 /BPC 8 /CS /G /F /DCT ID\r\n" + jpeg() + b"\r\nEI"


@keeps(
    *(f"image/{name}" for name in ("decode-length", "colour-key-length", "colour-key-range", "matte-length")),
    *(f"image/{name}" for name in ("matte-size", "data-short", "header-unreadable", "size-differs", "data-damaged")),
    *(f"image/{name}" for name in ("fax-size-differs", "components-differ", "depth-differs", "jpx-bare-codestream")),
    *(f"image/{name}" for name in ("jpeg-coding-unsupported", "alternates", "opi", "interpolated", "mask-depth")),
)
def every_kind_of_image(pdf: Sample) -> None:
    draw_image(pdf, Decode="[1 0]", Mask="[0 255]", Interpolate="false")
    draw_image(pdf, SMask=add_image(pdf, Matte="[0]"))
    draw_image(pdf, bytes(2), BitsPerComponent="1", **STENCIL)
    draw_jpeg(pdf, jpeg("CMYK"), ColorSpace="/DeviceCMYK")
    opacity_last = box("cdef", bytes.fromhex("0002 000000000001 000100010000"))
    draw_jpx(pdf, jpeg_2000("LA", colour_box() + opacity_last), "/DeviceGray")
    draw_fax(pdf, "/Columns 2")


@breaks("image/data-damaged")
def fax_data_with_too_few_rows(pdf: Sample) -> None:
    parameters = "<< /K -1 /Columns 2 >>"
    draw_image(pdf, fax(Image.new("1", (2, 1))), Filter="/CCITTFaxDecode", BitsPerComponent="1", DecodeParms=parameters)


@breaks("image/data-damaged")
def jbig2_text_without_its_symbols(pdf: Sample) -> None:
    SCENES["single-symbol"]()._replace(shared=b"").draw(pdf)


keeps("image/data-damaged")(lambda pdf: SCENES["single-symbol"]().draw(pdf))


@breaks("image/data-damaged")
def header_box_far_larger_than_its_codestream(pdf: Sample) -> None:
    draw_jpx(pdf, jpeg_2000().replace(b"ihdr\0\0", b"ihdr\x7f\0"))


def jpeg_2000_with_profile(pdf: Sample, device_class: str) -> None:
    specification = box("colr", b"\2\0\0" + icc_profile("GRAY", device_class=device_class))
    draw_image(pdf, jpeg_2000("L", specification), Filter="/JPXDecode", ColorSpace="")


breaks("image/jpx-profile-unfit")(lambda pdf: jpeg_2000_with_profile(pdf, "link"))
keeps("image/jpx-profile-unfit")(lambda pdf: jpeg_2000_with_profile(pdf, "scnr"))
