"""Generic regions: bitmaps coded pixel by pixel, or as fax data (T.88, 6.2 and 7.4.6)."""

import numpy as np

from validator.model.images.fax import FaxError, Group4Reader, UncompressedModeError
from validator.model.images.jbig2.arithmetic import ArithmeticDecoder
from validator.model.images.jbig2.bitmaps import Bitmap
from validator.model.images.jbig2.budget import Budget
from validator.model.images.jbig2.errors import Jbig2Error, UnreadFeatureError
from validator.model.images.jbig2.reader import Offset, Reader
from validator.model.images.jbig2.rows import Rows, Template, new_contexts, template

_SAME_ROW_CONTEXTS = (0x9B25, 0x0795, 0x00E5, 0x0195)  # Figures 8 to 11
_OPERATIONS_PER_FAX_BYTE = 12
_OPERATIONS_PER_FAX_ROW = 4


def adaptive_count(number: int) -> int:
    return 1 if number else 4


def _template(number: int, adaptive: tuple[Offset, ...]) -> Template:
    """Figures 3 to 6, from the last pixel back to the first."""

    def span(y: int, right: int, left: int) -> list[Offset]:
        return [(x, y) for x in range(right, left - 1, -1)]

    if number == 0:
        return template(4, (adaptive[0], *span(-1, 2, -2), *adaptive[1:3], *span(-2, 1, -1), adaptive[3]))
    if number == 1:
        return template(3, (adaptive[0], *span(-1, 2, -2), *span(-2, 2, -1)))
    if number == 2:
        return template(2, (adaptive[0], *span(-1, 1, -2), *span(-2, 1, -1)))
    return template(4, (adaptive[0], *span(-1, 1, -3)))


class GenericCoding:
    """A template, and what has been learnt with it over the bitmaps of one segment."""

    def __init__(self, number: int, adaptive: tuple[Offset, ...], budget: Budget) -> None:
        self._number, self._template, self._budget = number, _template(number, adaptive), budget
        self.contexts = new_contexts()

    def decode(
        self, decoder: ArithmeticDecoder, width: int, height: int, predicts: bool = False, given: Bitmap | None = None
    ) -> Bitmap:
        rows = Rows(decoder, self.contexts, self._template, width, height, self._budget)
        is_same = 0
        for y in range(height):
            if predicts:
                is_same ^= decoder.bit(self.contexts, _SAME_ROW_CONTEXTS[self._number])
            if is_same:
                rows.repeat()
            else:
                rows.decode(0, None if given is None else given[y])
        return rows.bitmap()


class MmrBitmaps:
    """Bitmaps that follow one another in Group 4 fax coding, which T.88 calls MMR (6.2.6)."""

    def __init__(self, data: bytes, width: int, budget: Budget) -> None:
        budget.spend(len(data) * _OPERATIONS_PER_FAX_BYTE)
        self._reader, self._width, self._budget = Group4Reader(data, width), width, budget

    def decode(self, height: int) -> Bitmap:
        self._budget.admit(self._width, height)
        self._budget.borrow(2 * self._width)
        self._budget.spend(height * _OPERATIONS_PER_FAX_ROW)
        try:
            pixels = self._reader.read_block(height)
        except FaxError as error:
            raise Jbig2Error(f"has damaged MMR data: {error}") from error
        except UncompressedModeError as error:
            raise Jbig2Error("has MMR data with an extension code, which JBIG2 forbids") from error
        return np.frombuffer(pixels, np.uint8).reshape(height, self._width)


def generic_region(reader: Reader, width: int, height: int, budget: Budget) -> Bitmap:
    flags = reader.unsigned(1)
    if flags & 1:
        return MmrBitmaps(reader.rest(), width, budget).decode(height)
    number = flags >> 1 & 3
    if flags & 16 and number == 0:
        raise UnreadFeatureError("the extended template")
    coding = GenericCoding(number, reader.offsets(adaptive_count(number)), budget)
    return coding.decode(ArithmeticDecoder(reader.rest(), budget), width, height, predicts=bool(flags & 8))
