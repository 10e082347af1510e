"""Decodes an image in full."""

from __future__ import annotations

import io
import struct
import warnings
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from validator.errors import UndecidableError
from validator.model.bit_fields import unpack_samples

if TYPE_CHECKING:
    from PIL.Image import Image as Picture

    from validator.model.images.codecs import CodecHeader
    from validator.model.images.image import Image

Samples = NDArray[np.unsignedinteger]
_PILLOW_FORMATS = {"DCTDecode": "JPEG", "JPXDecode": "JPEG2000", "CCITTFaxDecode": "TIFF"}


class DamagedImageError(UndecidableError):
    """An image's samples cannot be had, through the fault of the file."""

    def __init__(self, image: Image, problem: str) -> None:
        super().__init__(f"{_label(image)} cannot be decoded: {problem}")
        self.problem = problem


def image_samples(image: Image) -> tuple[Samples, int]:
    """Return the samples, shaped as rows, columns and components, and the greatest value that one can have."""
    header = image.header
    if image.codec is None:
        return _plain_samples(image), image.greatest_sample or 1
    if header is None or header.problem:
        raise DamagedImageError(image, header.problem if header and header.problem else "its data cannot be read")
    samples = np.asarray(_picture(image, header))
    if samples.dtype == bool:
        return samples.astype(np.uint8)[:, :, None], 1
    if image.codec == "DCTDecode" and header.channels == 4:
        samples = 255 - samples  # Pillow inverts CMYK; in PDF that is left to Decode
    if image.space and image.space.family == "Indexed" and header.depth and header.depth < 8:
        return np.atleast_3d(samples >> (8 - header.depth)), (1 << header.depth) - 1  # Pillow scales to 8 bits
    return np.atleast_3d(samples), np.iinfo(samples.dtype).max


def image_colours(image: Image) -> NDArray[np.float32]:
    """Return the colours in the image's own space, with Decode applied. A stencil paints where the value is 0."""
    samples, greatest = image_samples(image)
    samples = samples[:, :, : image.components]  # JPEG 2000 data may end with opacity
    count, space = samples.shape[2], image.space
    ranges: list[tuple[float, float]] = [(0, 1)] * count
    if space and space.components == count:
        ranges = [(0, greatest)] if space.family == "Indexed" else space.ranges
    stated = image.dict.numbers("Decode", 2 * count) if image.is_stencil or image.codec != "JPXDecode" else None
    low, high = np.array(stated or ranges, np.float32).reshape(count, 2).T
    colours: NDArray[np.float32] = low + samples.astype(np.float32) * ((high - low) / np.float32(greatest))
    return colours


def decoding_problem(image: Image) -> str | None:
    """Decode compressed data to its end, and say what stops that, if anything does."""
    assert image.header is not None
    try:
        _picture(image, image.header)
    except DamagedImageError as error:
        return None if image.is_damaged else error.problem  # a filter's damage is reported for the stream
    return None


def _label(image: Image) -> str:
    return "an inline image" if image.is_inline else f"the image in object {image.dict.owner}"


def _data(image: Image, width: int, height: int) -> bytes:
    limits = image.document.limits
    if width * height > limits.image_pixels:
        raise limits.exceeded("image_pixels", f"{_label(image)}, of {width:,} × {height:,} pixels,")
    data = io.BytesIO()
    for piece in image.pieces():
        if data.tell() + data.write(piece) > limits.buffer_bytes:
            raise limits.exceeded("buffer_bytes", f"the data of {_label(image)}")
    return data.getvalue()


def _plain_samples(image: Image) -> Samples:
    width, height = image.dict.integer("Width") or 0, image.dict.integer("Height") or 0
    if not image.needed_bytes or not image.components or not image.depth:
        raise DamagedImageError(image, "its size, depth or colour space is missing or wrong")
    data = _data(image, width, height)
    if len(data) < image.needed_bytes:
        raise DamagedImageError(image, f"it has {len(data):,} bytes of samples, and needs {image.needed_bytes:,}")
    return unpack_samples(data, height, width * image.components, image.depth).reshape(height, width, -1)


def _unsupported(image: Image, header: CodecHeader) -> str | None:
    """Name what is legal in PDF, yet beyond Pillow."""
    if image.codec == "JBIG2Decode":
        return "JBIG2 data"
    if image.codec == "DCTDecode" and (header.channels == 2 or header.height is None):
        return "JPEG data with two components, or with its height after the first scan"
    if image.codec == "JPXDecode" and ((header.channels or 0) > 4 or (header.depth or 0) > 16):
        return "JPEG 2000 data with over 4 channels or 16 bits"
    parameters = image.codec_parameters
    if parameters.boolean("EncodedByteAlign") and parameters.integer("K"):
        return "two-dimensional fax data with byte-aligned rows"
    return None


def _picture(image: Image, header: CodecHeader) -> Picture:
    from PIL import Image as pillow
    from PIL import UnidentifiedImageError

    if kind := _unsupported(image, header):
        raise UndecidableError(f"{_label(image)} cannot be decoded: pdfvet has no decoder for {kind}")
    width, height = header.width or 0, header.height or image.dict.integer("Height") or 0
    data = _data(image, width, height)
    if width < 1 or height < 1:
        raise DamagedImageError(image, "it has no pixels")
    if image.codec == "CCITTFaxDecode":
        data = _fax_as_tiff(image, data, width, height)
    own_limit, pillow.MAX_IMAGE_PIXELS = pillow.MAX_IMAGE_PIXELS, image.document.limits.image_pixels
    try:
        with warnings.catch_warnings(action="ignore"):  # about embedded metadata, which PDF does not read
            picture = pillow.open(io.BytesIO(data), formats=[_PILLOW_FORMATS[image.codec or ""]])
            if image.codec_parameters.integer("ColorTransform") == 0 and "adobe" not in picture.info:
                picture.draft("YCbCr", None)  # the components as they are stored (Table 13)
            picture.load()
    except UnidentifiedImageError as error:
        raise DamagedImageError(image, "its header is malformed") from error
    except (OSError, ValueError, SyntaxError, pillow.DecompressionBombError) as error:
        raise DamagedImageError(
            image, "it ends early" if "truncated" in str(error) else "its coded data is corrupt"
        ) from error
    finally:
        pillow.MAX_IMAGE_PIXELS = own_limit
    return picture.convert() if picture.mode == "P" else picture


def _fax_as_tiff(image: Image, data: bytes, width: int, height: int) -> bytes:
    """Wrap fax data in the one container from which Pillow reads it (TIFF 6.0, sections 10 and 11)."""
    parameters = image.codec_parameters
    scheme = parameters.integer("K") or 0
    has_line_ends = int.from_bytes(data[:2].ljust(2, b"\xff")) >> 5 == 0
    aligned_rows, group_3, group_4, unaligned_rows = 2, 3, 4, 3
    if scheme < 0:
        compression = group_4
    elif has_line_ends or scheme > 0:
        compression = group_3
    else:
        compression = aligned_rows if parameters.boolean("EncodedByteAlign") else unaligned_rows
    black_is_one = parameters.boolean("BlackIs1") is True
    fields = {256: width, 257: height, 258: 1, 259: compression, 262: int(black_is_one), 273: 8, 278: height}
    fields |= {279: len(data)} | ({292: 1} if scheme > 0 else {})
    data += bytes(len(data) % 2)
    directory = b"".join(struct.pack("<HHII", tag, 4, 1, value) for tag, value in fields.items())
    return b"II*\0" + struct.pack("<I", 8 + len(data)) + data + struct.pack("<H", len(fields)) + directory + bytes(4)
