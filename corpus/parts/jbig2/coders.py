"""Arithmetic and Huffman coding of bits and numbers.

The probability states and standard tables are the decoder's own, so tests have PDFium confirm what is written.
"""

import struct
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence

from validator.model.images.jbig2.arithmetic import STATES
from validator.model.images.jbig2.huffman import Line

_INTEGER_RANGES = (("0", 2, 0), ("10", 4, 4), ("110", 6, 20), ("1110", 8, 84), ("11110", 12, 340), ("11111", 32, 4436))

Contexts = defaultdict[Hashable, int]


def binary(value: int, size: int) -> str:
    assert 0 <= value < 1 << size
    return f"{value:0{size}b}" if size else ""


class Arithmetic:
    """The encoder of E.2."""

    def __init__(self, contexts: Contexts | None = None) -> None:
        self.contexts: Contexts = defaultdict(int) if contexts is None else contexts
        self._interval, self._code, self._countdown, self._bytes = 0x8000, 0, 12, bytearray(1)

    def bit(self, context: Hashable, bit: int) -> None:
        share, likely, after_likely, after_unlikely = STATES[self.contexts[context]]
        self._interval -= share
        if (bit == likely) != (self._interval < share):
            self._code += share
        else:
            self._interval = share
        if self._interval < 0x8000 or bit != likely:
            self.contexts[context] = after_likely if bit == likely else after_unlikely
        while self._interval < 0x8000:
            self._interval, self._code, self._countdown = self._interval << 1, self._code << 1, self._countdown - 1
            if not self._countdown:
                self._emit()

    def _emit(self) -> None:
        if self._bytes[-1] != 0xFF and self._code >> 27:
            self._bytes[-1] += 1
            self._code &= (1 << 27) - 1
        self._countdown = 7 if self._bytes[-1] == 0xFF else 8
        byte, self._code = divmod(self._code, 1 << 27 - self._countdown)
        self._bytes.append(byte)

    def number(self, field: str, value: int | None) -> None:
        prefix, size, least = next(entry for entry in reversed(_INTEGER_RANGES) if entry[2] <= abs(value or 0))
        path = 1
        for bit in map(int, f"{int(value is None or value < 0)}{prefix}{binary(abs(value or 0) - least, size)}"):
            self.bit((field, path), bit)
            path = 2 * path + bit if path < 256 else (2 * path + bit) % 256 + 256

    def small_number(self, field: str, value: int, size: int) -> None:
        self.number(field, value)

    def symbol_id(self, value: int, size: int) -> None:
        bits = binary(value, size)
        for index, bit in enumerate(bits):
            self.bit(("ID", bits[:index]), int(bit))

    def finish(self) -> bytes:
        top = self._code + self._interval
        self._code |= 0xFFFF
        if self._code >= top:
            self._code -= 0x8000
        for _ in range(2):
            self._code <<= self._countdown
            self._emit()
        return bytes(self._bytes[1:]).removesuffix(b"\xff") + b"\xff\xac"


class Huffman:
    def __init__(self, tables: Mapping[str, Sequence[Line]], contexts: Contexts | None = None) -> None:
        self.tables, self.bits = dict(tables), ""
        self.contexts: Contexts = defaultdict(int) if contexts is None else contexts
        """For the refinements in between, which are always arithmetic."""

    def number(self, field: str, value: int | None) -> None:
        code = size = 0
        for line in sorted((line for line in self.tables[field] if line.prefix_size), key=lambda line: line[0]):
            code, size = code << line.prefix_size - size, line.prefix_size
            offset = 0 if value is None or line.start is None else (value - line.start) * line.direction
            if (value is None) == (line.start is None) and 0 <= offset < 1 << line.range_size:
                self.bits += binary(code, size) + binary(offset, line.range_size)
                return
            code += 1
        raise ValueError(f"the table for {field} has no code for {value}")

    def small_number(self, field: str, value: int, size: int) -> None:
        self.bits += binary(value, size)

    def symbol_id(self, value: int, size: int) -> None:
        if "ID" in self.tables:
            self.number("ID", value)
        else:
            self.bits += binary(value, max(size, 1))

    def block(self, data: bytes = b"") -> None:
        self.bits += "0" * (-len(self.bits) % 8) + "".join(binary(byte, 8) for byte in data)

    def finish(self) -> bytes:
        self.block()
        return int(self.bits or "0", 2).to_bytes(len(self.bits) // 8)


def own_table(has_end: bool) -> tuple[list[Line], bytes]:
    """Return a table that has a code for every number, and the data of its segment."""
    lines = [Line(3, -4, 2), Line(1, 0, 4), Line(3, 16, 4), Line(4, -5, 32, -1), Line(4, 32, 32)]
    lines += [Line(3, None)] * has_end
    writer = Huffman({})
    for line in lines:
        writer.bits += binary(line.prefix_size, 3) + (binary(line.range_size, 4) if 0 < line.range_size < 32 else "")
    return lines, struct.pack(">Bii", 0x34 | has_end, -4, 32) + writer.finish()
