"""Undoes TIFF predictor 2: each component is stored as its difference from the one to its left (TIFF 6.0, 14)."""

import numpy as np


def accumulate_rows(rows: bytes, row_size: int, columns: int, colours: int, depth: int) -> bytes:
    """Return the rows decoded. `row_size` is less than `columns` need for a last row that is cut short."""
    table = np.frombuffer(rows, np.uint8).reshape(-1, row_size).copy()
    pixels = min(columns, row_size * 8 // (colours * depth))
    if pixels < 2:
        return rows
    if depth >= 8:
        part = table[:, : pixels * colours * depth // 8]
        sample_type = np.dtype(f">u{depth // 8}")
        samples = np.ascontiguousarray(part).view(sample_type).reshape(len(table), pixels, colours)
        sums = samples.cumsum(axis=1, dtype=sample_type.newbyteorder("=")).astype(sample_type)
        part[:] = sums.reshape(len(table), -1).view(np.uint8)
        return table.tobytes()
    shifts = np.arange(8 - depth, -1, -depth, dtype=np.uint8)
    mask = np.uint8((1 << depth) - 1)
    unpacked = ((table[:, :, None] >> shifts) & mask).reshape(len(table), -1)
    used = unpacked[:, : pixels * colours]
    used[:] = used.reshape(len(table), pixels, colours).cumsum(axis=1, dtype=np.uint8).reshape(len(table), -1) & mask
    return bytes((unpacked.reshape(len(table), row_size, -1) << shifts).sum(axis=2, dtype=np.uint8).tobytes())
