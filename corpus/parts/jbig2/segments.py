"""Segments, and the data of generic, refinement and halftone regions."""

import struct
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from corpus.parts.jbig2 import pixels
from corpus.parts.jbig2.coders import Arithmetic
from corpus.parts.jbig2.pixels import NOMINAL, NOMINAL_REFINING, Bitmap, Offsets, mmr, packed_offsets

SYMBOLS, TEXT, PATTERNS, HALFTONE, GENERIC, REFINEMENT, PAGE, END_OF_STRIPE, TABLE = 0, 6, 16, 22, 38, 42, 48, 50, 53
INTERMEDIATE = -2
"""Added to the type of a region."""
UNKNOWN = 0xFFFFFFFF


def segment(number: int, kind: int, data: bytes, referred: Sequence[int] = (), length: int | None = None) -> bytes:
    count = len(referred)
    counted = bytes([count << 5]) if count < 5 else (7 << 29 | count).to_bytes(4) + bytes(count // 8 + 1)
    numbers = b"".join(other.to_bytes(1 if number <= 256 else 2 if number <= 65536 else 4) for other in referred)
    stated = len(data) if length is None else length
    return struct.pack(">IB", number, kind) + counted + numbers + struct.pack(">BI", 1, stated) + data


def page(width: int, height: int, pixel: int = 0, stripe: int = 0, number: int = 0) -> bytes:
    striping = 0x8000 | stripe if stripe else 0
    return segment(number, PAGE, struct.pack(">4IBH", width, height, 0, 0, 0x40 | pixel << 2, striping))


def region(shape: tuple[int, ...], x: int = 0, y: int = 0, operator: int = 0) -> bytes:
    return struct.pack(">4IB", shape[1], shape[0], x, y, operator)


def generic(bitmap: Bitmap, template: int | None = 0, adaptive: Offsets = (), predicts: bool = False) -> bytes:
    """Return what follows the `region` header. Here and below, a template of None stands for MMR."""
    if template is None:
        return b"\1" + mmr(bitmap)
    coder, adaptive = Arithmetic(), adaptive or NOMINAL[template]
    pixels.generic(coder, bitmap, template, adaptive, predicts)
    return bytes([template << 1 | predicts << 3]) + packed_offsets(adaptive) + coder.finish()


def scan(bitmap: Bitmap, data: bytes | None = None) -> bytes:
    """Return a page of one generic region."""
    coded = generic(bitmap) if data is None else data
    return page(bitmap.shape[1], bitmap.shape[0]) + segment(1, GENERIC, region(bitmap.shape) + coded)


def refinement(
    bitmap: Bitmap, reference: Bitmap, template: int = 0, adaptive: Offsets = (), predicts: bool = False
) -> bytes:
    coder, adaptive = Arithmetic(), adaptive or NOMINAL_REFINING[template]
    pixels.refined(coder, bitmap, reference, (0, 0), template, adaptive, predicts)
    return bytes([template | predicts << 1]) + packed_offsets(adaptive) + coder.finish()


def pattern_dictionary(patterns: Sequence[Bitmap], template: int | None = 0) -> bytes:
    (height, width), strip = patterns[0].shape, np.hstack(patterns)
    head = struct.pack(">BBBI", 1 if template is None else template << 1, width, height, len(patterns) - 1)
    if template is None:
        return head + mmr(strip)
    coder = Arithmetic()
    pixels.generic(coder, strip, template, [(-width, 0), *NOMINAL[0][1:]])
    return head + coder.finish()


def halftone(
    levels: NDArray[np.integer],
    depth: int,
    grid: tuple[int, int, int, int],
    template: int | None = 0,
    is_coded: NDArray[np.bool_] | None = None,
    operator: int = 0,
    pixel: int = 0,
) -> bytes:
    """`grid` is the start and the step, in 256ths of a pixel. With `is_coded`, the other cells are skipped."""
    flags = (1 if template is None else template << 1) | (is_coded is not None) << 3 | operator << 4 | pixel << 7
    head = struct.pack(">BIIiiHH", flags, levels.shape[1], levels.shape[0], *grid)
    gray = (levels ^ levels >> 1) * (1 if is_coded is None else is_coded)
    planes = [(gray >> bit & 1).astype(np.uint8) for bit in reversed(range(depth))]
    if template is None:
        return head + b"".join(map(mmr, planes))
    coder = Arithmetic()
    for plane in planes:
        pixels.generic(coder, plane, template, NOMINAL[template], is_coded=is_coded)
    return head + coder.finish()
