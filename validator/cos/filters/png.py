"""Undoes the five PNG row filters (RFC 2083, section 6)."""

import zlib
from itertools import accumulate

NONE, SUB, UP, AVERAGE, PAETH = range(5)
LAST_TAG = PAETH

_WORTH_PILLOW = 1 << 15  # below this many bytes, plain Python is done before Pillow is imported
_NARROW = 32
_MODES = {1: "L", 2: "LA", 3: "RGB", 4: "RGBA"}
_LOW_BYTE = (0xFF).__and__


def unfilter(rows: bytes, above: bytes, pixel_size: int) -> bytes:
    """Return the rows without their tags. `above` is the decoded row before the first, and sets the width."""
    width = len(above)
    tags = rows[:: width + 1]
    if tags.count(NONE) == len(tags):
        return bytes(_without_tags(rows, width))
    if width <= _NARROW and tags.count(UP) == len(tags):
        return _sum_columns(rows, above)
    if len(rows) >= _WORTH_PILLOW:
        return _with_pillow(rows, above, pixel_size)
    output = bytearray()
    for start in range(0, len(rows), width + 1):
        above = _row(rows[start], rows[start + 1 : start + 1 + width], above, pixel_size)
        output += above
    return bytes(output)


def _without_tags(rows: bytes, width: int) -> bytearray:
    data = bytearray(rows)
    del data[:: width + 1]
    return data


def _sum_columns(rows: bytes, above: bytes) -> bytes:
    """Undo Up a column at a time, which suits the long, narrow table of a cross-reference stream."""
    width = len(above)
    data = _without_tags(rows, width)
    for column, first in enumerate(above):
        data[column::width] = bytes(map(_LOW_BYTE, accumulate(data[column::width], initial=first)))[1:]
    return bytes(data)


def _row(tag: int, row: bytes, above: bytes, pixel_size: int) -> bytes:
    if tag == NONE:
        return row
    if tag == UP:
        return bytes(map(_LOW_BYTE, map(int.__add__, row, above)))
    # With one pixel of zeros in front, index `at` is the pixel to the left of row[at].
    output = bytearray(pixel_size)
    if tag == SUB:
        for at, byte in enumerate(row):
            output.append((byte + output[at]) & 0xFF)
    elif tag == AVERAGE:
        for at, (byte, up) in enumerate(zip(row, above, strict=True)):
            output.append((byte + (output[at] + up) // 2) & 0xFF)
    else:
        for at, (byte, up, corner) in enumerate(zip(row, above, bytes(pixel_size) + above, strict=False)):
            left = output[at]
            to_left, to_up, to_corner = abs(up - corner), abs(left - corner), abs(left + up - 2 * corner)
            nearest = left if to_left <= to_up and to_left <= to_corner else up if to_up <= to_corner else corner
            output.append((byte + nearest) & 0xFF)
    return bytes(output[pixel_size:])


def _with_pillow(rows: bytes, above: bytes, pixel_size: int) -> bytes:
    width = len(above)
    rows = bytes((NONE,)) + above + rows
    if pixel_size in _MODES and width % pixel_size == 0:
        return _decode_png(rows, width, pixel_size)[width:]
    # A byte depends only on the same byte of other pixels, so each such lane is a grey image of its own.
    import numpy as np

    table = np.frombuffer(rows, np.uint8).reshape(-1, width + 1)
    output = np.empty((len(table), width), np.uint8)
    for first in range(pixel_size):
        lane = np.hstack((table[:, :1], table[:, 1 + first :: pixel_size]))
        decoded = _decode_png(lane.tobytes(), lane.shape[1] - 1, 1)
        output[:, first::pixel_size] = np.frombuffer(decoded, np.uint8).reshape(len(table), -1)
    return output[1:].tobytes()


def _decode_png(rows: bytes, width: int, pixel_size: int) -> bytes:
    """Pillow unfilters only as it inflates, so the rows are wrapped as stored deflate blocks."""
    from PIL import Image

    mode = _MODES[pixel_size]
    size = width // pixel_size, len(rows) // (width + 1)
    return Image.frombytes(mode, size, zlib.compress(rows, 0), "zip", mode).tobytes()
