"""Huffman tables: the standard ones, those in segments, and those for symbol ids (T.88, Annex B and 7.4.3.1.7)."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from validator.model.images.jbig2.budget import OBJECT_BYTES, Budget
from validator.model.images.jbig2.errors import Jbig2Error
from validator.model.images.jbig2.reader import Reader

# Tables B.1 to B.15: the least value; each range in turn, as the length of its prefix and the bits that follow; and the
# prefix lengths for all lower values, all higher values and out-of-band, with 0 for none.
_STANDARD = (
    (0, "1+4 2+8 3+16", 0, 3, 0),
    (0, "1+0 2+0 3+0 4+3 5+6", 0, 6, 6),
    (-256, "8+8 1+0 2+0 3+0 4+3 5+6", 8, 7, 6),
    (1, "1+0 2+0 3+0 4+3 5+6", 0, 5, 0),
    (-255, "7+8 1+0 2+0 3+0 4+3 5+6", 7, 6, 0),
    (-2048, "5+10 4+9 4+8 4+7 5+6 5+5 4+5 2+7 3+7 3+8 4+9 4+10", 6, 6, 0),
    (-1024, "4+9 3+8 4+7 5+6 5+5 4+5 4+5 5+5 5+6 4+7 3+8 3+9 3+10", 5, 5, 0),
    (-15, "8+3 9+1 8+1 9+0 7+0 4+0 2+1 5+0 6+0 3+4 6+1 4+4 4+5 5+6 5+7 6+7 7+8 6+10", 9, 9, 2),
    (-31, "8+4 9+2 8+2 9+1 7+1 4+1 3+1 3+1 5+1 6+1 3+5 6+2 4+5 4+6 5+7 5+8 6+8 7+9 6+11", 9, 9, 2),
    (-21, "7+4 8+0 7+0 5+0 2+2 5+0 6+0 7+0 8+0 2+6 5+5 6+5 6+6 6+7 6+8 6+9 6+10 7+11", 8, 8, 2),
    (1, "1+0 2+1 4+0 4+1 5+1 5+2 6+2 7+2 7+3 7+4 7+5 7+6", 0, 7, 0),
    (1, "1+0 2+0 3+1 5+0 5+1 6+1 7+0 7+1 7+2 7+3 7+4 8+5", 0, 8, 0),
    (1, "1+0 3+0 4+0 5+0 4+1 3+3 6+1 6+2 6+3 6+4 6+5 7+6", 0, 7, 0),
    (-2, "3+0 3+0 1+0 3+0 3+0", 0, 0, 0),
    (-24, "7+4 6+2 5+1 4+0 3+0 1+0 3+0 4+0 5+1 6+2 7+4", 7, 7, 0),
)
_RUN_CODES = 35
_REPEAT = 32
_RUNS = {32: (2, 3), 33: (3, 3), 34: (7, 11)}  # the bits that follow, and the shortest run
_OPERATIONS_PER_LINE = 5


class Line(NamedTuple):
    prefix_size: int
    start: int | None
    """None for the out-of-band value."""
    range_size: int = 0
    direction: int = 1


class Table:
    def __init__(self, lines: Iterable[Line]) -> None:
        # Codes are dealt out from 0 in order of length (B.3), so padded to one length they are in order too.
        self._lines = sorted((line for line in lines if line.prefix_size), key=lambda line: line.prefix_size)
        self._longest = self._lines[-1].prefix_size if self._lines else 0
        self._ends = list(accumulate(1 << self._longest - line.prefix_size for line in self._lines))
        if self._ends and self._ends[-1] > 1 << self._longest:
            raise Jbig2Error("has a Huffman table with more codes than their lengths allow")

    def read(self, reader: Reader) -> int | None:
        index = bisect_right(self._ends, reader.peek(self._longest))
        if index == len(self._ends):
            raise Jbig2Error("has an invalid Huffman code")
        prefix_size, start, range_size, direction = self._lines[index]
        reader.skip(prefix_size)
        return start + direction * reader.bits(range_size) if range_size and start is not None else start


def _outer_lines(least: int, beyond: int, lower: int, upper: int, out_of_band: int) -> list[Line]:
    return [Line(lower, least - 1, 32, -1), Line(upper, beyond, 32), Line(out_of_band, None)]


def standard_lines(number: int) -> list[Line]:
    least, ranges, lower, upper, out_of_band = _STANDARD[number - 1]
    lines, start = [], least
    for entry in ranges.split():
        prefix_size, range_size = map(int, entry.split("+"))
        lines.append(Line(prefix_size, start, range_size))
        start += 1 << range_size
    return lines + _outer_lines(least, start, lower, upper, out_of_band)


@cache
def standard_table(number: int) -> Table:
    return Table(standard_lines(number))


def chosen_table(choice: int, standard: tuple[int, ...], own_choice: int, own_tables: Iterator[Table]) -> Table:
    """Return the table that a field of flags selects: a standard one, or the next that the segment refers to."""
    if choice < len(standard):
        return standard_table(standard[choice])
    if choice != own_choice:
        raise Jbig2Error("selects a Huffman table that does not exist")
    if (table := next(own_tables, None)) is None:
        raise Jbig2Error("selects more Huffman tables than it refers to")
    return table


def code_table(reader: Reader, budget: Budget) -> Table:
    """Read a code table segment (B.2)."""
    flags, least, beyond = reader.unsigned(1), reader.signed(4), reader.signed(4)
    prefix_bits, range_bits = (flags >> 1 & 7) + 1, (flags >> 4 & 7) + 1
    lines, start = [], least
    while start < beyond:
        budget.spend(_OPERATIONS_PER_LINE)
        budget.hold(OBJECT_BYTES)
        lines.append(Line(reader.bits(prefix_bits), start, reader.bits(range_bits)))
        start += 1 << lines[-1].range_size
    lower, upper = reader.bits(prefix_bits), reader.bits(prefix_bits)
    return Table(lines + _outer_lines(least, beyond, lower, upper, reader.bits(prefix_bits) if flags & 1 else 0))


def symbol_id_table(reader: Reader, count: int, budget: Budget) -> Table:
    budget.spend((_RUN_CODES + count / 2) * _OPERATIONS_PER_LINE)
    budget.hold(count * OBJECT_BYTES)
    run_codes = Table([Line(reader.bits(4), code) for code in range(_RUN_CODES)])
    sizes: list[int] = []
    while len(sizes) < count:
        code = run_codes.read(reader) or 0
        if code not in _RUNS:
            sizes.append(code)
            continue
        if code == _REPEAT and not sizes:
            raise Jbig2Error("repeats a code length before it has given one")
        bits, shortest = _RUNS[code]
        sizes += [sizes[-1] if code == _REPEAT else 0] * (shortest + reader.bits(bits))
    if len(sizes) > count:
        raise Jbig2Error(f"gives codes to {len(sizes):,} symbols, and has {count:,}")
    reader.align()
    return Table(Line(size, symbol) for symbol, size in enumerate(sizes) if size)
