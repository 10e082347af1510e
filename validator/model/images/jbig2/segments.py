"""Splits embedded JBIG2 data into segments (T.88, 7.2 and 7.3)."""

from collections.abc import Iterator
from typing import NamedTuple

from validator.model.images.jbig2.budget import OBJECT_BYTES, Budget
from validator.model.images.jbig2.errors import Jbig2Error
from validator.model.images.jbig2.reader import Reader

SYMBOLS, PATTERNS, PAGE, END_OF_PAGE, END_OF_STRIPE, END_OF_FILE = 0, 16, 48, 49, 50, 51
PROFILES, TABLE, PALETTE, EXTENSION = 52, 53, 54, 62
# A region has three types: intermediate, immediate, and immediate lossless.
TEXT, HALFTONE, GENERIC, REFINEMENT = (4, 6, 7), (20, 22, 23), (36, 38, 39), (40, 42, 43)
REGIONS = (*TEXT, *HALFTONE, *GENERIC, *REFINEMENT)
INTERMEDIATE = REGIONS[::3]
_NAMES = {
    SYMBOLS: "symbol dictionary",
    PATTERNS: "pattern dictionary",
    PAGE: "page information",
    END_OF_STRIPE: "end of stripe",
    TABLE: "code table",
    EXTENSION: "extension",
    **dict.fromkeys(TEXT, "text region"),
    **dict.fromkeys(HALFTONE, "halftone region"),
    **dict.fromkeys(GENERIC, "generic region"),
    **dict.fromkeys(REFINEMENT, "refinement region"),
}
_UNKNOWN_LENGTH = 0xFFFFFFFF
_LONG_COUNT = 7
_REGION_HEADER_BYTES = 17
_ROW_COUNT_BYTES = 4
_OPERATIONS_PER_SEGMENT = 50
_OPERATIONS_PER_REFERENCE = 2
_LINE_ENDS = (b"\n", b"\r", b"\r\n")


class Segment(NamedTuple):
    number: int
    type: int
    referred: list[int]
    data: bytes = b""
    row_count: int | None = None
    """The real height of a generic region whose length was not stated."""

    @property
    def label(self) -> str:
        return f"segment {self.number}" + (f" ({_NAMES[self.type]})" if self.type in _NAMES else "")


def segments(data: bytes, budget: Budget) -> Iterator[Segment]:
    reader, place = Reader(data), "the first segment header"
    while reader.bytes_left:
        if reader.bytes_left <= 2 and data[-reader.bytes_left :] in _LINE_ENDS:
            return  # writers often count the line end before `endstream` as data
        budget.spend(_OPERATIONS_PER_SEGMENT)
        try:
            segment, length = _header(reader, budget)
            place = segment.label
            segment = _with_data(segment, length, reader)
        except Jbig2Error as error:
            raise Jbig2Error(f"{place} {error}") from error
        if segment.type in (END_OF_PAGE, END_OF_FILE):
            return
        yield segment
        place = f"the header after segment {segment.number}"


def _header(reader: Reader, budget: Budget) -> tuple[Segment, int]:
    number, flags, count = reader.unsigned(4), reader.unsigned(1), reader.bits(3)
    if count == _LONG_COUNT:
        count = reader.bits(29)
        reader.take((count + 8) // 8)  # retention flags
    elif count > 4:
        raise Jbig2Error("has an invalid count of references")
    budget.spend(count * _OPERATIONS_PER_REFERENCE)
    budget.borrow(count * OBJECT_BYTES)
    size = 1 if number <= 256 else 2 if number <= 65536 else 4
    referred = [reader.unsigned(size) for _ in range(count)]
    reader.take(4 if flags & 0x40 else 1)  # the page
    return Segment(number, flags & 0x3F, referred), reader.unsigned(4)


def _with_data(segment: Segment, length: int, reader: Reader) -> Segment:
    if length != _UNKNOWN_LENGTH:
        if length > reader.bytes_left:
            raise Jbig2Error(f"ends after {reader.bytes_left:,} of its {length:,} bytes")
        return segment._replace(data=reader.take(length))
    if segment.type not in GENERIC[1:]:
        raise Jbig2Error("does not state its length")
    # The coded data ends in a mark that it cannot hold, and a count of rows follows (7.2.7).
    start = reader.position >> 3
    flags = reader.peek(8 * (_REGION_HEADER_BYTES + 1)) & 0xFF
    mark, adaptive_bytes = (b"\0\0", 0) if flags & 1 else (b"\xff\xac", 2 if flags & 6 else 24 if flags & 16 else 8)
    end = reader.data.find(mark, start + _REGION_HEADER_BYTES + 1 + adaptive_bytes)
    if end < 0:
        raise Jbig2Error("ends early")
    return segment._replace(data=reader.take(end + len(mark) - start), row_count=reader.unsigned(_ROW_COUNT_BYTES))
