"""Bitmaps that are coded against a similar one (T.88, 6.3 and 7.4.7)."""

import numpy as np

from validator.model.images.jbig2.arithmetic import ArithmeticDecoder
from validator.model.images.jbig2.bitmaps import Bitmap, window
from validator.model.images.jbig2.budget import Budget
from validator.model.images.jbig2.reader import Offset, Reader
from validator.model.images.jbig2.rows import CODED, Rows, new_contexts, template

_AROUND = [(x, y) for y in (-1, 0, 1) for x in (-1, 0, 1)]
# The pixels of the reference in each template, the centre first (Figures 12 and 13).
_CROSS = [(0, 0), (0, -1), (-1, 0), (1, 0), (0, 1), (1, 1)]
_CORNERS = [(1, -1), (-1, 1)]
_FIRST_REFERENCE_BIT = 4
_TYPICAL_ROW_CONTEXT = 1 << _FIRST_REFERENCE_BIT  # the centre alone is set (Figures 14 and 15)
_WORKING_BYTES_PER_PIXEL = 7
_OPERATIONS_TO_START = 50
_PIXELS_PER_OPERATION = 128


class RefinementCoding:
    """A template, and what has been learnt with it over the bitmaps of one segment."""

    def __init__(self, number: int, reader: Reader, budget: Budget) -> None:
        """Take the adaptive pixels from `reader`, if the template has any."""
        own, *in_reference = ((-1, -1),) if number else reader.offsets(2)
        self._template = template(1, ((1, -1), (0, -1), own))
        self._reference_pixels = _CROSS if number else [*_CROSS, *_CORNERS, *in_reference]
        self._budget = budget
        self.contexts = new_contexts()

    def decode(
        self, decoder: ArithmeticDecoder, width: int, height: int, reference: Bitmap, at: Offset, predicts: bool = False
    ) -> Bitmap:
        """Decode a bitmap on which the top left corner of `reference` lies `at` some place."""
        budget = self._budget
        rows = Rows(decoder, self.contexts, self._template, width, height, budget)
        budget.borrow((width + 2) * (height + 2) * _WORKING_BYTES_PER_PIXEL)
        budget.spend(_OPERATIONS_TO_START + width * height / _PIXELS_PER_OPERATION)
        framed = window(reference, -at[0] - 1, -at[1] - 1, width + 2, height + 2, budget)

        def shifted(x: int, y: int) -> Bitmap:
            if (x, y) in _AROUND:
                return framed[1 + y : 1 + y + height, 1 + x : 1 + x + width]
            return window(reference, x - at[0], y - at[1], width, height, budget)

        lanes = np.zeros((height, width), "<u2")
        for bit, offset in enumerate(self._reference_pixels, _FIRST_REFERENCE_BIT):
            lanes |= np.multiply(shifted(*offset), 1 << bit, dtype=np.uint16)
        if predicts:
            # In a typical row, a pixel is not coded where the reference is all one colour around it (6.3.5.6).
            given = shifted(0, 0).copy()
            for offset in _AROUND:
                given[shifted(*offset) != shifted(0, 0)] = CODED
        is_typical = 0
        for y in range(height):
            if predicts:
                is_typical ^= decoder.bit(self.contexts, _TYPICAL_ROW_CONTEXT)
            rows.decode(int.from_bytes(lanes[y].tobytes(), "little"), given[y] if is_typical else None)
        return rows.bitmap()


def refinement_region(reader: Reader, width: int, height: int, reference: Bitmap, budget: Budget) -> Bitmap:
    flags = reader.unsigned(1)
    coding = RefinementCoding(flags & 1, reader, budget)
    return coding.decode(ArithmeticDecoder(reader.rest(), budget), width, height, reference, (0, 0), bool(flags & 2))
