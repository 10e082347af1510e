"""Image XObjects, and compressed image data, for samples."""

import io
import struct

from PIL import Image

from corpus.builder import Entries, Sample, Source


def draw_image(pdf: Sample, data: Source = bytes(4), **entries: str) -> str:
    """Add an image as `add_image` does, and paint it 100 points square at (10, 20)."""
    image = add_image(pdf, data, **entries)
    name = f"Im{image.split()[0]}"
    pdf.resource("XObject", name, image)
    pdf.content = f"{pdf.content!s} q 100 0 0 100 10 20 cm /{name} Do Q"
    return image


def add_image(pdf: Sample, data: Source = bytes(4), **entries: str) -> str:
    """Add a grey image of 2 by 2 pixels. `entries` change its dictionary; an empty one is left out."""
    image = Entries(Subtype="/Image", Width="2", Height="2", ColorSpace="/DeviceGray", BitsPerComponent="8") | entries
    return pdf.add_stream(" ".join(f"/{key} {value}" for key, value in image.items() if value), data)


def encoded(picture: Image.Image, format: str, **options: object) -> bytes:
    data = io.BytesIO()
    picture.save(data, format, **options)
    return data.getvalue()


def jpeg(mode: str = "L", size: tuple[int, int] = (2, 2)) -> bytes:
    return encoded(Image.linear_gradient("L").resize(size).convert(mode), "JPEG")


def fax(picture: Image.Image, compression: str = "group4") -> bytes:
    """Return a 1-bit picture as fax data, in which its 0 bits are the white runs."""
    container = encoded(picture, "TIFF", compression=compression, strip_size=1 << 30)
    tags = Image.open(io.BytesIO(container)).getexif()
    start, size = tags[273], tags[279]
    return container[start : start + size]


def jbig2_page(width: int, height: int) -> bytes:
    """Return JBIG2 data for a blank page: a page information segment alone."""
    return struct.pack(">IBBBI", 0, 48, 0, 1, 19) + struct.pack(">4IBH", width, height, 0, 0, 0, 0)


def box(kind: str, contents: bytes) -> bytes:
    return struct.pack(">I", 8 + len(contents)) + kind.encode() + contents


def colour_box(enumerated: int = 17, method: int = 1, approximation: int = 0) -> bytes:
    return box("colr", struct.pack(">BBBI", method, 0, approximation, enumerated))


def jpeg_2000(mode: str = "L", boxes: bytes | None = None, depth: int = 8) -> bytes:
    """Return a JP2 file of 2 by 2 pixels. `boxes` follow its image header box; `depth` is what that box states."""
    header = box("ihdr", struct.pack(">IIHBBBB", 2, 2, Image.getmodebands(mode), depth - 1, 7, 0, 0))
    header += colour_box({"RGB": 16, "RGBA": 16, "CMYK": 12}.get(mode, 17)) if boxes is None else boxes
    start = box("jP  ", b"\r\n\x87\n") + box("ftyp", b"jp2 \0\0\0\0jp2 ")
    return start + box("jp2h", header) + box("jp2c", codestream(mode))


def codestream(mode: str = "L") -> bytes:
    return encoded(Image.new(mode, (2, 2)), "JPEG2000", no_jp2=True)
