"""Unpacks the samples of images and sampled functions, which are packed high bit first."""

import numpy as np
from numpy.typing import NDArray


def unpack_samples(data: bytes, rows: int, count: int, depth: int) -> NDArray[np.unsignedinteger]:
    """Return `rows` rows of `count` integers of `depth` bits. Each row starts on a byte; the data must be enough."""
    row_bytes = (count * depth + 7) // 8
    packed = np.frombuffer(data, np.uint8, rows * row_bytes).reshape(rows, row_bytes)
    if depth in (8, 16, 32):
        return packed.view(f">u{depth // 8}").astype(f"u{depth // 8}", copy=False)
    bits = np.unpackbits(packed, axis=1, count=count * depth).reshape(rows, count, depth)
    values = np.zeros((rows, count), np.uint8 if depth < 8 else np.uint32)
    for position in range(depth):
        values <<= 1
        values |= bits[:, :, position]
    return values
