"""Pattern dictionaries, and the halftone regions that set their patterns on a grid (T.88, 6.6, 6.7 and Annex C)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from validator.model.images.jbig2.arithmetic import ArithmeticDecoder
from validator.model.images.jbig2.bitmaps import Bitmap, combination_operator, draw, filled
from validator.model.images.jbig2.budget import Budget
from validator.model.images.jbig2.errors import Jbig2Error
from validator.model.images.jbig2.generic import GenericCoding, MmrBitmaps
from validator.model.images.jbig2.reader import Reader
from validator.model.images.jbig2.rows import CODED

_OTHER_ADAPTIVE_PIXELS = ((-3, -1), (2, -2), (-2, -2))
_FRACTION_BITS = 8
_WORKING_BYTES_PER_CELL = 40
_CELLS_PER_OPERATION = 32
_TILED_PIXELS_PER_OPERATION = 128


class PatternDictionary(NamedTuple):
    patterns: Bitmap
    """Shaped as patterns, rows and columns."""


class _Grid(NamedTuple):
    """The start and the steps are in 256ths of a pixel."""

    columns: int
    rows: int
    x: int
    y: int
    along: int
    across: int

    def corners(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        row, column = np.arange(self.rows, dtype=np.int64)[:, None], np.arange(self.columns, dtype=np.int64)
        x, y = self.x + row * self.across + column * self.along, self.y + row * self.along - column * self.across
        return x >> _FRACTION_BITS, y >> _FRACTION_BITS


def pattern_dictionary(reader: Reader, budget: Budget) -> PatternDictionary:
    flags, width, height, count = reader.unsigned(1), reader.unsigned(1), reader.unsigned(1), reader.unsigned(4) + 1
    if not width or not height:
        raise Jbig2Error(f"has patterns of {width} × {height} pixels")
    if flags & 1:
        strip = MmrBitmaps(reader.rest(), count * width, budget).decode(height)
    else:
        coding = GenericCoding(flags >> 1 & 3, ((-width, 0), *_OTHER_ADAPTIVE_PIXELS), budget)
        strip = coding.decode(ArithmeticDecoder(reader.rest(), budget), count * width, height)
    return PatternDictionary(strip.reshape(height, count, width).transpose(1, 0, 2))


def halftone_region(reader: Reader, width: int, height: int, patterns: Bitmap, budget: Budget) -> Bitmap:
    flags = reader.unsigned(1)
    operator = combination_operator(flags >> 4 & 7)
    columns, rows, x, y = reader.unsigned(4), reader.unsigned(4), reader.signed(4), reader.signed(4)
    grid = _Grid(columns, rows, x, y, reader.unsigned(2), reader.unsigned(2))
    region = filled(width, height, flags >> 7, budget)
    if not columns or not rows:
        return region
    budget.hold(columns * rows * _WORKING_BYTES_PER_CELL)
    budget.spend(columns * rows / _CELLS_PER_OPERATION)
    count, cell_height, cell_width = patterns.shape
    left, top = grid.corners()
    is_inside = (left > -cell_width) & (left < width) & (top > -cell_height) & (top < height)
    given = is_inside * np.uint8(CODED) if flags & 8 else None
    levels: NDArray[np.integer] = np.zeros((rows, columns), np.uint32)
    for plane in _planes(reader.rest(), flags, grid, (count - 1).bit_length(), given, budget):
        levels = levels << 1 | (levels & 1) ^ plane  # the planes are in Gray code
    if (highest := int(levels.max())) >= count:
        raise Jbig2Error(f"asks for pattern {highest:,}, and has only {count:,}, counted from 0")
    if not grid.across and grid.along == cell_width << _FRACTION_BITS and cell_width == cell_height:
        pixels = levels.size * cell_width * cell_height
        budget.borrow(2 * pixels)
        budget.spend(pixels / _TILED_PIXELS_PER_OPERATION)
        tiles = patterns[levels].transpose(0, 2, 1, 3).reshape(rows * cell_height, columns * cell_width)
        draw(region, tiles, x >> _FRACTION_BITS, y >> _FRACTION_BITS, operator, budget)
    else:
        for level, cell_x, cell_y in zip(levels[is_inside], left[is_inside], top[is_inside], strict=True):
            draw(region, patterns[level], int(cell_x), int(cell_y), operator, budget)
    return region


def _planes(data: bytes, flags: int, grid: _Grid, count: int, given: Bitmap | None, budget: Budget) -> Iterator[Bitmap]:
    if flags & 1:
        bitmaps = MmrBitmaps(data, grid.columns, budget)
        return (bitmaps.decode(grid.rows) for _ in range(count))
    number, decoder = flags >> 1 & 3, ArithmeticDecoder(data, budget)
    coding = GenericCoding(number, ((3 if number <= 1 else 2, -1), *_OTHER_ADAPTIVE_PIXELS), budget)
    return (coding.decode(decoder, grid.columns, grid.rows, given=given) for _ in range(count))
