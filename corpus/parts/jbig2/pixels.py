"""Codes bitmaps, alone or against a reference. A context is the neighbours themselves, in reading order."""

import struct
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from corpus.parts.images import fax
from corpus.parts.jbig2.coders import Arithmetic

Bitmap = NDArray[np.uint8]
Offsets = Sequence[tuple[int, int]]

NOMINAL: list[Offsets] = [[(3, -1), (-3, -1), (2, -2), (-2, -2)], [(3, -1)], [(2, -1)], [(2, -1)]]
"""Where the adaptive pixels of each generic template usually lie."""
NOMINAL_REFINING: list[Offsets] = [[(-1, -1), (-1, -1)], []]
# Templates as pictures around the pixel `*`. The digits are the values that code "as the row before"; a letter is an
# adaptive pixel, which is 1 there if it is a capital.
_GENERIC = (
    "..D001c../.B01100a./0101*....",
    "...0011../..11001a./.101*....",
    "...001.../..1100A../..01*....",
    ".01100A../0101*....",
)
_REFINING_OWN = ([(0, -1), (1, -1), (-1, 0)], [(-1, -1), (0, -1), (1, -1), (-1, 0)])
_AROUND = [(x, y) for y in (-1, 0, 1) for x in (-1, 0, 1)]
_REFINING_REFERENCE = (_AROUND[1:], [(0, -1), (-1, 0), (0, 0), (1, 0), (0, 1), (1, 1)])


def packed_offsets(offsets: Offsets) -> bytes:
    return b"".join(struct.pack(">bb", *offset) for offset in offsets)


def mmr(bitmap: Bitmap) -> bytes:
    return fax(Image.fromarray(bitmap.astype(bool)))


def open_ended_mmr(bitmap: Bitmap) -> bytes:
    """Leave out the 24 bits that end a block, as is allowed where the length is known."""
    bits = np.unpackbits(np.frombuffer(mmr(bitmap), np.uint8))
    return np.packbits(bits[: np.flatnonzero(bits)[-1] - 23]).tobytes()


def _neighbours(source: Bitmap, offsets: Offsets, shape: tuple[int, ...]) -> NDArray[np.int64]:
    margin = max(abs(value) for offset in offsets for value in offset)
    padded = np.pad(
        source, [(margin, margin + max(0, size - own)) for size, own in zip(shape, source.shape, strict=True)]
    )
    contexts = np.zeros(shape, np.int64)
    for x, y in offsets:
        contexts = 2 * contexts + padded[margin + y :, margin + x :][: shape[0], : shape[1]]
    return contexts


def generic(
    coder: Arithmetic,
    bitmap: Bitmap,
    template: int,
    adaptive: Offsets,
    predicts: bool = False,
    is_coded: NDArray[np.bool_] | None = None,
) -> None:
    offsets, same_row = [], 0
    lines = _GENERIC[template].split("/")
    for y, line in enumerate(lines, 1 - len(lines)):
        for x, mark in enumerate(line, -4):
            if mark not in ".*":
                offsets.append(adaptive["abcd".index(mark.lower())] if mark.isalpha() else (x, y))
                same_row = 2 * same_row + (mark == "1" or mark.isupper())
    contexts, was_same = _neighbours(bitmap, offsets, bitmap.shape), False
    for y, row in enumerate(bitmap):
        is_same = predicts and bool((row == (bitmap[y - 1] if y else 0)).all())
        if predicts:
            coder.bit(same_row, is_same != was_same)
        if not (was_same := is_same):
            chosen = slice(None) if is_coded is None else is_coded[y]
            for context, pixel in zip(contexts[y, chosen].tolist(), row[chosen].tolist(), strict=True):
                coder.bit(context, pixel)


def refined(
    coder: Arithmetic,
    bitmap: Bitmap,
    reference: Bitmap,
    at: tuple[int, int],
    template: int,
    adaptive: Offsets,
    predicts: bool = False,
) -> None:
    def of_reference(offsets: Offsets) -> NDArray[np.int64]:
        return _neighbours(reference, [(x - at[0], y - at[1]) for x, y in offsets], bitmap.shape)

    in_reference = [*_REFINING_REFERENCE[template], *adaptive[1:]]
    contexts = _neighbours(bitmap, [*_REFINING_OWN[template], *adaptive[:1]], bitmap.shape) << len(in_reference)
    contexts |= of_reference(in_reference)
    around, was_typical = of_reference(_AROUND), False
    is_even = (around == 0) | (around == 511)
    for y, row in enumerate(bitmap):
        is_typical = predicts and bool((row == around[y] & 1)[is_even[y]].all())
        if predicts:
            coder.bit(("refined", 1 << in_reference[::-1].index((0, 0))), is_typical != was_typical)
        chosen = ~is_even[y] if (was_typical := is_typical) else slice(None)
        for context, pixel in zip(contexts[y, chosen].tolist(), row[chosen].tolist(), strict=True):
            coder.bit(("refined", context), pixel)
