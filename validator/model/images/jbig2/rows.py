"""Decodes a bitmap row by row, with each pixel's context taken from a template of its neighbours (T.88, 6.2.5.3).

A finished row is held as one integer with 16 bits a pixel. One multiplication then moves a row's pixels to their bits
in the contexts of a whole row below, and leaves the decoder's loop only the pixels to the left.
"""

from collections import deque
from functools import lru_cache
from struct import Struct
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from validator.model.images.jbig2.arithmetic import CERTAIN_STATES, ArithmeticDecoder, Contexts, RowContexts
from validator.model.images.jbig2.bitmaps import Bitmap
from validator.model.images.jbig2.budget import Budget
from validator.model.images.jbig2.errors import Jbig2Error
from validator.model.images.jbig2.reader import Offset

CODED = 2
"""In a row of given pixels, marks one that is to be decoded."""
_LANE = 16
_GIVEN = np.array([1 << _LANE, 2 << _LANE, 0], np.uint32)  # above any bits that a template sets
_REACH = 4  # pixels this near to one another share a multiplication
_NARROW = 48  # up to this width, looking for runs costs more than it saves
_WORKING_BYTES_PER_COLUMN = 40
_OPERATIONS_TO_START = 10
_OPERATIONS_PER_ROW = 4
_OPERATIONS_PER_ARRAY = 5
_COLUMNS_PER_OPERATION = 48
_BLANK_COLUMNS_PER_OPERATION = 1024


class Template(NamedTuple):
    left_mask: int
    echoes: tuple[tuple[int, int], ...]
    terms: tuple[tuple[int, int, int], ...]
    """For each group of pixels above: the row, counted back from -1; its factor; and the shift right after that."""
    depth: int


@lru_cache(maxsize=32)
def template(left_count: int, others: tuple[Offset, ...]) -> Template:
    """Prepare a template whose low bits are the `left_count` pixels to the left, and whose next bits are `others`."""
    echoes, factors = [], dict[Offset, int]()
    for bit, (x, y) in enumerate(others, left_count):
        if y > 0 or (y == 0 and x >= 0):
            raise Jbig2Error(f"takes its context from a pixel that is not yet decoded, at ({x}, {y})")
        if y == 0:
            echoes.append((-x, 1 << bit))
            continue
        right = x + (_REACH - x) % (2 * _REACH + 1)
        factors[right, y] = factors.get((right, y), 0) | 1 << _LANE * (right - x) + bit
    terms = tuple((y, factor, _LANE * right) for (right, y), factor in factors.items())
    return Template((1 << left_count) - 1, tuple(echoes), terms, max(-y for _, y in others))


def new_contexts() -> Contexts:
    """Return contexts for any template, followed by those of the pixels that are given."""
    return bytearray(b"".join(bytes([state]) * (1 << _LANE) for state in (0, *CERTAIN_STATES)))


class Rows:
    """A bitmap that grows downward."""

    def __init__(
        self, decoder: ArithmeticDecoder, contexts: Contexts, shape: Template, width: int, height: int, budget: Budget
    ) -> None:
        budget.admit(width, height)
        budget.borrow(width * (_WORKING_BYTES_PER_COLUMN + 3 * min(shape.depth, height)))
        budget.spend(_OPERATIONS_TO_START + height * (_OPERATIONS_PER_ROW + width / _BLANK_COLUMNS_PER_OPERATION))
        self._decoder, self._contexts, self._template, self._budget = decoder, contexts, shape, budget
        self._width, self._height = width, height
        self._pixels, self._row, self._spread = bytearray(), bytearray(width), bytearray(2 * width)
        self._above = deque([0] * shape.depth, shape.depth)
        self._mask = (1 << _LANE * width) - 1
        self._is_plain = width <= _NARROW and not shape.echoes
        self._unpack, self._no_repeats = Struct(f"<{width}H").unpack, bytes(width)
        self._last: tuple[int, RowContexts] | None = None

    def decode(self, lanes: int = 0, given: Bitmap | None = None) -> None:
        """Add a row. `lanes` holds further bits of each context, and `given` the pixels that are not coded."""
        for back, factor, shift in self._template.terms:
            if above := self._above[back]:
                lanes |= above * factor >> shift if shift >= 0 else above * factor << -shift
        row = self._row = self._decoder.row(self._contexts, self._row_contexts(lanes & self._mask, given))
        self._pixels += row
        if 1 in row:
            if self._width > _NARROW:
                self._budget.spend(self._width / _COLUMNS_PER_OPERATION)
            self._spread[::2] = row
            self._above.append(int.from_bytes(self._spread, "little"))
        else:
            self._above.append(0)

    def repeat(self) -> None:
        """Add the last row again."""
        self._pixels += self._row
        self._above.append(self._above[-1])

    def bitmap(self) -> Bitmap:
        return np.frombuffer(self._pixels, np.uint8).reshape(self._height, self._width)

    def _row_contexts(self, lanes: int, given: Bitmap | None) -> RowContexts:
        width, (left_mask, echoes, _, _) = self._width, self._template
        if given is None and self._is_plain:
            return RowContexts(self._unpack(lanes.to_bytes(2 * width, "little")), self._no_repeats, left_mask)
        if given is None and self._last and self._last[0] == lanes:
            return self._last[1]
        self._budget.spend(_OPERATIONS_PER_ARRAY + width / _COLUMNS_PER_OPERATION)
        known: NDArray[np.uint32] = np.frombuffer(lanes.to_bytes(2 * width, "little"), "<u2").astype(np.uint32)
        if given is not None:
            self._budget.spend(_OPERATIONS_PER_ARRAY)
            known = np.where(given == CODED, known, _GIVEN[given])
        if echoes:
            room = np.zeros(max(distance for distance, _ in echoes), np.uint32)
            return RowContexts(np.concatenate([known, room]).data, self._no_repeats, left_mask, echoes)
        result = RowContexts(known.data, (known[1:] == known[:-1]).tobytes() + bytes(min(width, 1)), left_mask)
        self._last = (lanes, result) if given is None else None
        return result
