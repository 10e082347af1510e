"""Bitmaps, at one byte a pixel with 1 for black, and how one is drawn on another (T.88, 8.2)."""

import numpy as np
from numpy.typing import NDArray

from validator.model.images.jbig2.budget import BULK_PIXELS_PER_OPERATION, Budget
from validator.model.images.jbig2.errors import Jbig2Error

Bitmap = NDArray[np.uint8]

OR, AND, XOR, XNOR, REPLACE = range(5)
_OPERATIONS_PER_DRAWING = 4
_ROWS_PER_OPERATION = 32


def filled(width: int, height: int, pixel: int, budget: Budget) -> Bitmap:
    budget.admit(width, height)
    return np.full((height, width), pixel, np.uint8)


def combination_operator(code: int) -> int:
    if code > REPLACE:
        raise Jbig2Error(f"has the unknown combination operator {code}")
    return code


def draw(target: Bitmap, source: Bitmap, x: int, y: int, operator: int, budget: Budget) -> None:
    """Combine `source` into `target`, with its top left corner at (x, y). What falls outside is dropped."""
    left, top = max(x, 0), max(y, 0)
    width = max(0, min(x + source.shape[1], target.shape[1]) - left)
    height = max(0, min(y + source.shape[0], target.shape[0]) - top)
    budget.spend(_OPERATIONS_PER_DRAWING + height / _ROWS_PER_OPERATION + width * height / BULK_PIXELS_PER_OPERATION)
    if not width or not height:
        return
    under = target[top : top + height, left : left + width]
    over = source[top - y : top - y + height, left - x : left - x + width]
    if operator == OR:
        under |= over
    elif operator == AND:
        under &= over
    elif operator == REPLACE:
        under[:] = over
    else:
        under ^= over
        if operator == XNOR:
            under ^= 1


def window(source: Bitmap, x: int, y: int, width: int, height: int, budget: Budget) -> Bitmap:
    """Return a copy of the part that starts at (x, y), with 0 where it leaves the source."""
    budget.borrow(width * height)
    part = np.zeros((height, width), np.uint8)
    draw(part, source, -x, -y, REPLACE, budget)
    return part
