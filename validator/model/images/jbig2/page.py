"""Decodes segments in turn, and draws their regions on the page (T.88, 7.4 and 8.2)."""

from collections import ChainMap
from typing import NamedTuple, TypeVar

import numpy as np

from validator.model.images.jbig2 import segments as types
from validator.model.images.jbig2.bitmaps import Bitmap, combination_operator, draw, window
from validator.model.images.jbig2.budget import BULK_PIXELS_PER_OPERATION, OBJECT_BYTES, Budget
from validator.model.images.jbig2.errors import Jbig2Error, UnreadFeatureError
from validator.model.images.jbig2.generic import generic_region
from validator.model.images.jbig2.halftones import PatternDictionary, halftone_region, pattern_dictionary
from validator.model.images.jbig2.huffman import Table, code_table
from validator.model.images.jbig2.reader import Reader
from validator.model.images.jbig2.refinement import refinement_region
from validator.model.images.jbig2.segments import Segment, segments
from validator.model.images.jbig2.symbols import SymbolDictionary, all_symbols, symbol_dictionary
from validator.model.images.jbig2.text import text_region

_T = TypeVar("_T")
_COLOURED = 8
_NECESSARY = 1 << 31
_OPERATIONS_TO_SET_UP = 100


class _Intermediate(NamedTuple):
    bitmap: Bitmap


_Result = SymbolDictionary | PatternDictionary | Table | _Intermediate | None


class Globals(NamedTuple):
    """The decoded segments of a JBIG2Globals stream. No page changes them."""

    results: dict[int, _Result]
    size: int
    """In bytes."""


def decode_globals(data: bytes, budget: Budget) -> Globals:
    held, decoder = budget.held, _Decoder({}, None, budget)
    decoder.run(data)
    size, budget.held = budget.held - held, held
    return Globals(dict(decoder.results), size)


def decode_page(data: bytes, shared: Globals | None, width: int, height: int, budget: Budget) -> Bitmap:
    """Return the page. The caller has its size from the header, and has held it against the limit."""
    budget.hold(shared.size if shared else 0)
    decoder = _Decoder(shared.results if shared else {}, (height, width), budget)
    decoder.run(data)
    if decoder.page is None:
        raise Jbig2Error("it ends before its page information")
    return decoder.page


class _Decoder:
    def __init__(self, shared: dict[int, _Result], page_shape: tuple[int, int] | None, budget: Budget) -> None:
        self._page_shape, self._budget = page_shape, budget
        self.results = ChainMap[int, _Result]({}, shared)
        self.page: Bitmap | None = None

    def run(self, data: bytes) -> None:
        for segment in segments(data, self._budget):
            self._budget.hold(OBJECT_BYTES)
            try:
                self.results[segment.number] = self._decode(segment)
            except Jbig2Error as error:
                raise Jbig2Error(f"{segment.label} {error}") from error

    def _decode(self, segment: Segment) -> _Result:
        reader, budget = Reader(segment.data), self._budget
        for number in segment.referred:
            if number not in self.results:
                raise Jbig2Error(f"refers to segment {number}, which is neither before it nor in JBIG2Globals")
        budget.spend(_OPERATIONS_TO_SET_UP)
        if segment.type in types.REGIONS:
            return self._region(segment, reader)
        match segment.type:
            case types.SYMBOLS:
                tables = iter(self._referred(segment, Table))
                return symbol_dictionary(reader, self._referred(segment, SymbolDictionary), tables, budget)
            case types.PATTERNS:
                return pattern_dictionary(reader, budget)
            case types.TABLE:
                return code_table(reader, budget)
            case types.PAGE:
                self._start_page(reader)
            case types.END_OF_STRIPE | types.PROFILES:
                reader.take(4)
            case types.PALETTE:
                raise UnreadFeatureError("colour")
            case types.EXTENSION:
                if (extension := reader.unsigned(4)) & _NECESSARY:
                    raise UnreadFeatureError(f"the extension {extension:08X}")
            case _:
                raise Jbig2Error(f"has the unknown type {segment.type}")
        return None

    def _referred(self, segment: Segment, kind: type[_T]) -> list[_T]:
        return [result for number in segment.referred if isinstance(result := self.results[number], kind)]

    def _start_page(self, reader: Reader) -> None:
        if self._page_shape is None or self.page is not None:
            raise Jbig2Error("starts a page besides the image's own")
        flags = reader.take(19)[16]
        self._budget.spend(self._page_shape[0] * self._page_shape[1] / BULK_PIXELS_PER_OPERATION)
        self.page = np.full(self._page_shape, flags >> 2 & 1, np.uint8)

    def _region(self, segment: Segment, reader: Reader) -> _Intermediate | None:
        if self.page is None:
            raise Jbig2Error("comes before the page information")
        width, height, x, y = (reader.unsigned(4) for _ in range(4))
        flags = reader.unsigned(1)
        if flags & _COLOURED:
            raise UnreadFeatureError("colour")
        operator = combination_operator(flags & 7)
        if segment.row_count is not None:
            if segment.row_count > height:
                raise Jbig2Error(f"has {segment.row_count:,} rows, and states at most {height:,}")
            height = segment.row_count
        budget, held = self._budget, self._budget.held
        if segment.type in types.GENERIC:
            bitmap = generic_region(reader, width, height, budget)
        elif segment.type in types.TEXT:
            symbols = all_symbols(self._referred(segment, SymbolDictionary), budget)
            bitmap = text_region(reader, width, height, symbols, iter(self._referred(segment, Table)), budget)
        elif segment.type in types.HALFTONE:
            dictionaries = self._referred(segment, PatternDictionary)
            if len(dictionaries) != 1:
                raise Jbig2Error(f"refers to {len(dictionaries)} pattern dictionaries, and needs one")
            bitmap = halftone_region(reader, width, height, dictionaries[0].patterns, budget)
        else:
            bitmap = refinement_region(reader, width, height, self._reference(segment, x, y, width, height), budget)
        budget.held = held
        if segment.type in types.INTERMEDIATE:
            budget.hold(bitmap.size)
            return _Intermediate(bitmap)
        draw(self.page, bitmap, x, y, operator, budget)
        return None

    def _reference(self, segment: Segment, x: int, y: int, width: int, height: int) -> Bitmap:
        """Return what a refinement region refines: an intermediate region, or else the page under it (7.4.7.5)."""
        if regions := self._referred(segment, _Intermediate):
            return regions[0].bitmap
        if segment.referred or self.page is None:
            raise Jbig2Error("refers to no intermediate region")
        self._budget.admit(width, height)
        return window(self.page, x, y, width, height, self._budget)
