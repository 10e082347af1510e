"""Decodes an image in full."""

from __future__ import annotations

import io
import warnings
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from validator.cos.stream import stream_at
from validator.errors import DamagedContentError, UndecidableError
from validator.model.bit_fields import unpack_samples
from validator.model.images.fax import FaxError, UncompressedModeError, decode_fax

if TYPE_CHECKING:
    from PIL.Image import Image as Picture

    from validator.model.images.codecs import CodecHeader
    from validator.model.images.image import Image

Samples = NDArray[np.unsignedinteger]


class DamagedImageError(DamagedContentError):
    """An image's samples cannot be had, through the fault of the file."""

    def __init__(self, image: Image, problem: str) -> None:
        super().__init__(f"{image_label(image)} cannot be decoded: {problem}")
        self.problem = problem


def image_samples(image: Image) -> tuple[Samples, int]:
    """Return the samples, shaped as rows, columns and components, and the greatest value that one can have."""
    if image.codec == "JBIG2Decode" and (image.components or 1) > 1:  # known without the cost of decoding
        raise DamagedImageError(image, "its data has fewer components than its colour space")
    return _stored_samples(image)


def _stored_samples(image: Image) -> tuple[Samples, int]:
    header = image.header
    if image.codec is None:
        return _plain_samples(image), image.greatest_sample or 1
    if header is None or header.problem:
        raise DamagedImageError(image, header.problem if header and header.problem else "its data cannot be read")
    if kind := _unsupported(image, header):
        raise _no_decoder(image, kind)
    width, height = header.width or 0, header.height or image.dict.integer("Height") or 0
    if width < 1 or height < 1:
        raise DamagedImageError(image, "it has no pixels")
    data = _data(image, width, height)
    if image.codec == "CCITTFaxDecode":
        return _fax_samples(image, data, width, height), 1
    if image.codec == "JBIG2Decode":
        return _jbig2_samples(image, data, width, height), 1
    samples = np.atleast_3d(np.asarray(_picture(image, data, (width, height))))
    if image.codec == "DCTDecode" and header.channels == 4:
        samples = 255 - samples  # Pillow inverts CMYK; in PDF that is left to Decode
    # Pillow shifts samples up to fill 8 or 16 bits.
    spare = 0 if header.channels != samples.shape[2] else max(0, 8 * samples.itemsize - (header.depth or 8))
    return np.asarray(samples >> spare) if spare else samples, (1 << 8 * samples.itemsize - spare) - 1


def decoding_problem(image: Image) -> str | None:
    """Decode compressed data to its end, and say what stops that, if anything does."""
    try:
        _stored_samples(image)
    except DamagedImageError as error:
        shared = stream_at(image.codec_parameters, "JBIG2Globals")
        is_reported = image.is_damaged or (shared is not None and shared.is_damaged)  # by a filter, for its stream
        return None if is_reported else error.problem
    return None


def image_label(image: Image) -> str:
    return "an inline image" if image.is_inline else f"the image in object {image.dict.owner}"


def _data(image: Image, width: int, height: int) -> bytes:
    limits = image.document.limits
    if width * height > limits.image_pixels:
        raise limits.exceeded("image_pixels", f"{image_label(image)}, of {width:,} × {height:,} pixels,")
    data = io.BytesIO()
    for piece in image.pieces():
        if data.tell() + data.write(piece) > limits.buffer_bytes:
            raise limits.exceeded("buffer_bytes", f"the data of {image_label(image)}")
    return data.getvalue()


def _plain_samples(image: Image) -> Samples:
    width, height = image.dict.integer("Width") or 0, image.dict.integer("Height") or 0
    if not image.needed_bytes or not image.components or not image.depth:
        raise DamagedImageError(image, "its size, depth or colour space is missing or wrong")
    data = _data(image, width, height)
    if len(data) < image.needed_bytes:
        raise DamagedImageError(image, f"it has {len(data):,} bytes of samples, and needs {image.needed_bytes:,}")
    return unpack_samples(data, height, width * image.components, image.depth).reshape(height, width, -1)


def _fax_samples(image: Image, data: bytes, width: int, height: int) -> Samples:
    try:
        pixels = decode_fax(data, image.codec_parameters, width, height)
    except FaxError as error:
        raise DamagedImageError(image, str(error)) from error
    except UncompressedModeError as error:
        raise _no_decoder(image, "the uncompressed mode of fax data") from error
    return np.frombuffer(pixels, np.uint8).reshape(height, width, 1)[:, : image.dict.integer("Width")]


def _jbig2_samples(image: Image, data: bytes, width: int, height: int) -> Samples:
    from validator.model.images.jbig2.embedded import decode_jbig2
    from validator.model.images.jbig2.errors import Jbig2Error, UnreadFeatureError

    try:
        return decode_jbig2(image, data, width, height, image_label(image))[..., None]
    except Jbig2Error as error:
        raise DamagedImageError(image, str(error)) from error
    except UnreadFeatureError as error:
        raise _no_decoder(image, f"JBIG2 data with {error}") from error


def _no_decoder(image: Image, kind: str) -> UndecidableError:
    return UndecidableError(f"{image_label(image)} cannot be decoded: pdfvet has no decoder for {kind}")


def _unsupported(image: Image, header: CodecHeader) -> str | None:
    """Name what is legal in PDF, yet beyond the decoders."""
    if image.codec == "DCTDecode" and (header.channels == 2 or header.height is None):
        return "JPEG data with two components, or with its height after the first scan"
    if image.codec == "JPXDecode" and ((header.channels or 0) > 4 or (header.depth or 0) > 16):
        return "JPEG 2000 data with over 4 channels or 16 bits"
    return None


def _picture(image: Image, data: bytes, size: tuple[int, int]) -> Picture:
    from PIL.Jpeg2KImagePlugin import Jpeg2KImageFile
    from PIL.JpegImagePlugin import JpegImageFile

    try:
        with warnings.catch_warnings(action="ignore"):  # about embedded metadata, which PDF does not read
            # `Image.open` would apply Pillow's limit on pixels, instead of ours.
            picture = (JpegImageFile if image.codec == "DCTDecode" else Jpeg2KImageFile)(io.BytesIO(data))
            if picture.size != size:
                raise DamagedImageError(image, "its headers state two different sizes")
            if image.codec_parameters.integer("ColorTransform") == 0 and "adobe" not in picture.info:
                picture.draft("YCbCr", None)  # the components as they are stored (Table 13)
            picture.load()
    except SyntaxError as error:
        raise DamagedImageError(image, "its header is malformed") from error
    except (OSError, ValueError, OverflowError) as error:
        problem = "it ends early" if "truncated" in str(error).lower() else "its coded data is corrupt"
        raise DamagedImageError(image, problem) from error
    return picture.convert() if picture.mode == "P" else picture
