"""Decodes CCITT fax data (ITU-T T.4 and T.6; ISO 32000-1, 7.4.6).

Pillow reads only the variants that TIFF has, and passes over damage in silence. A row is held as the columns at which
its colour changes, starting from white.
"""

from __future__ import annotations

from bisect import bisect_right
from functools import cache

from validator.grammar.objects import Dict

# The code words for runs of 0 to 63 pixels, then for 64, 128 and so on (T.4, Tables 2 and 3).
_WHITE = """00110101 000111 0111 1000 1011 1100 1110 1111 10011 10100 00111 01000 001000 000011 110100 110101 101010
101011 0100111 0001100 0001000 0010111 0000011 0000100 0101000 0101011 0010011 0100100 0011000 00000010 00000011
00011010 00011011 00010010 00010011 00010100 00010101 00010110 00010111 00101000 00101001 00101010 00101011 00101100
00101101 00000100 00000101 00001010 00001011 01010010 01010011 01010100 01010101 00100100 00100101 01011000 01011001
01011010 01011011 01001010 01001011 00110010 00110011 00110100 11011 10010 010111 0110111 00110110 00110111 01100100
01100101 01101000 01100111 011001100 011001101 011010010 011010011 011010100 011010101 011010110 011010111 011011000
011011001 011011010 011011011 010011000 010011001 010011010 011000 010011011"""
_BLACK = """0000110111 010 11 10 011 0011 0010 00011 000101 000100 0000100 0000101 0000111 00000100 00000111 000011000
0000010111 0000011000 0000001000 00001100111 00001101000 00001101100 00000110111 00000101000 00000010111 00000011000
000011001010 000011001011 000011001100 000011001101 000001101000 000001101001 000001101010 000001101011 000011010010
000011010011 000011010100 000011010101 000011010110 000011010111 000001101100 000001101101 000011011010 000011011011
000001010100 000001010101 000001010110 000001010111 000001100100 000001100101 000001010010 000001010011 000000100100
000000110111 000000111000 000000100111 000000101000 000001011000 000001011001 000000101011 000000101100 000001011010
000001100110 000001100111 0000001111 000011001000 000011001001 000001011011 000000110011 000000110100 000000110101
0000001101100 0000001101101 0000001001010 0000001001011 0000001001100 0000001001101 0000001110010 0000001110011
0000001110100 0000001110101 0000001110110 0000001110111 0000001010010 0000001010011 0000001010100 0000001010101
0000001011010 0000001011011 0000001100100 0000001100101"""
_EITHER = """00000001000 00000001100 00000001101 000000010010 000000010011 000000010100 000000010101 000000010110
000000010111 000000011100 000000011101 000000011110 000000011111"""
_PASS, _HORIZONTAL, _EXTENSION = 10, 11, 12
# The other modes place a change this far from the one above it (T.4, Table 4).
_MODES = {"1": 0, "011": 1, "010": -1, "000011": 2, "000010": -2, "0000011": 3, "0000010": -3}
_MODES |= {"0001": _PASS, "001": _HORIZONTAL, "0000001111": _EXTENSION}
_WINDOW = 13  # the longest code word
_LINE_END_ZEROS = 11

_Table = list[tuple[int, int] | None]


class FaxError(Exception):
    """The data is damaged. The message says where."""


class UncompressedModeError(Exception):
    """The data uses the optional uncompressed mode, which is not read."""


def decode_fax(data: bytes, parameters: Dict, width: int, height: int) -> bytearray:
    """Return one byte a pixel, 0 or 1, as BlackIs1 has them."""
    reader, black = _Reader(data, parameters, width), int(parameters.boolean("BlackIs1") is True)
    try:
        return _pixels(reader, black, height)
    except FaxError:
        if reader.scheme <= 0 or reader.has_line_ends:
            raise
    # In mixed coding without line ends, some encoders drop the tag bits too, and code every Kth row alone.
    return _pixels(_Reader(data, parameters, width, has_tags=False), black, height)


class Group4Reader:
    """Reads blocks of T.6 rows that follow one another, as JBIG2 has them."""

    def __init__(self, data: bytes, width: int) -> None:
        self._reader = _Reader(data, Dict(K=-1), width)

    def read_block(self, height: int) -> bytearray:
        """Return one byte a pixel, with 1 for black."""
        pixels = _pixels(self._reader, 1, height if self._reader.width else 0)
        self._reader.end_block()
        return pixels


def _pixels(reader: _Reader, black: int, height: int) -> bytearray:
    width = reader.width
    pixels = bytearray()
    changes: list[int] = []
    for number in range(1, height + 1):
        try:
            changes = reader.read_row(changes, number - 1)
        except FaxError as error:
            raise FaxError(f"{error} in row {number} of {height}") from error
        row = bytearray([1 - black]) * width
        for start, end in zip(changes[::2], [*changes[1::2], width], strict=False):
            row[start:end] = bytes([black]) * (end - start)
        pixels += row
    return pixels


def _table(codes: dict[str, int]) -> _Table:
    """Map every window of bits to the length and meaning of the code word that starts it."""
    table: _Table = [None] * (1 << _WINDOW)
    for code, meaning in codes.items():
        spare = _WINDOW - len(code)
        table[int(code, 2) << spare : int(code, 2) + 1 << spare] = [(len(code), meaning)] * (1 << spare)
    return table


@cache
def _tables() -> list[_Table]:
    lengths = [*range(64), *range(64, 2561, 64)]
    runs = [dict(zip(f"{codes} {_EITHER}".split(), lengths, strict=True)) for codes in (_WHITE, _BLACK)]
    return [_table(codes) for codes in (*runs, _MODES)]


class _Reader:
    def __init__(self, data: bytes, parameters: Dict, width: int, has_tags: bool = True) -> None:
        self.data, self.end, self.position = data + bytes(4), 8 * len(data), 0
        self.width, self.has_tags, self.has_line_ends = width, has_tags, False
        self.scheme = parameters.integer("K") or 0
        # Before a line end, the padding is passed over with the line end's own zeros.
        self.aligns = parameters.boolean("EncodedByteAlign") and not parameters.boolean("EndOfLine")
        *self.runs, self.modes = _tables()

    def read_row(self, above: list[int], index: int) -> list[int]:
        if self.aligns:
            self.position += -self.position % 8
        if self._at_line_end():
            self.has_line_ends |= index == 0
            while self.position < self.end and not self._window() >> _WINDOW - 1:
                self.position += 1
            self.position += 1
        is_relative = self.scheme < 0 or (self.scheme > 0 and index % self.scheme > 0)
        if self.scheme > 0 and self.has_tags:
            is_relative = not self._window() >> _WINDOW - 1
            self.position += 1
        return self._relative_row(above) if is_relative else self._plain_row()

    def end_block(self) -> None:
        """Pass the two line ends that may close a block, and the padding after it."""
        for _ in range(2):
            if self._window() >> _WINDOW - _LINE_END_ZEROS - 1 == 1:
                self.position += _LINE_END_ZEROS + 1
        self.position += -self.position % 8

    def _window(self) -> int:
        start = self.position >> 3
        return int.from_bytes(self.data[start : start + 3]) >> (24 - _WINDOW - (self.position & 7)) & 0x1FFF

    def _at_line_end(self) -> bool:
        return not self._window() >> _WINDOW - _LINE_END_ZEROS

    def _code(self, table: _Table) -> int:
        entry = table[self._window()]
        if entry is None or self.position + entry[0] > self.end:
            has_ended = self._at_line_end() or self.position + _WINDOW > self.end
            raise FaxError("it ends early" if has_ended else "it has an invalid code")
        self.position += entry[0]
        return entry[1]

    def _add_run(self, changes: list[int], start: int) -> int:
        table = self.runs[len(changes) & 1]
        while (length := self._code(table)) >= 64:
            start += length
        return self._add_change(changes, start + length)

    def _add_change(self, changes: list[int], column: int) -> int:
        if not (changes[-1] if changes else 0) <= column <= self.width:
            raise FaxError("a run leaves the image")
        if changes and changes[-1] == column:
            changes.pop()  # a run of no pixels changes nothing
        else:
            changes.append(column)
        return column

    def _plain_row(self) -> list[int]:
        changes: list[int] = []
        column = 0
        while column < self.width:
            column = self._add_run(changes, column)
        return changes

    def _relative_row(self, above: list[int]) -> list[int]:
        above = above + [self.width] * 3
        changes: list[int] = []
        column = -1
        while column < self.width:
            mode = self._code(self.modes)
            # The next change above that is to the other colour (b1 in T.4, 4.2.1.3.1).
            index = bisect_right(above, column)
            index += (index ^ len(changes)) & 1
            if mode == _PASS:
                column = above[index + 1]
            elif mode == _HORIZONTAL:
                column = self._add_run(changes, self._add_run(changes, max(column, 0)))
            elif mode == _EXTENSION:
                raise UncompressedModeError
            else:
                column = self._add_change(changes, above[index] + mode)
        return changes
