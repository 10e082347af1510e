"""Text regions: symbols placed along strips (T.88, 6.4 and 7.4.3)."""

from collections.abc import Iterator
from typing import NamedTuple

from validator.model.images.jbig2.bitmaps import OR, Bitmap, draw, filled
from validator.model.images.jbig2.budget import Budget
from validator.model.images.jbig2.errors import Jbig2Error
from validator.model.images.jbig2.huffman import Table, chosen_table, symbol_id_table
from validator.model.images.jbig2.reader import Reader
from validator.model.images.jbig2.refinement import RefinementCoding
from validator.model.images.jbig2.values import ArithmeticValues, HuffmanValues, Values

_REFINEMENT_FIELDS = ("RDW", "RDH", "RDX", "RDY")
# The standard tables that each two bits of the Huffman flags choose from (7.4.3.1.2).
_TABLE_CHOICES = {"FS": (6, 7), "DS": (8, 9, 10), "DT": (11, 12, 13)} | dict.fromkeys(_REFINEMENT_FIELDS, (14, 15))


class Layout(NamedTuple):
    """The defaults are those of a symbol that is made of others (Table 17)."""

    strip_bits: int = 0
    is_from_top: bool = True
    is_from_right: bool = False
    is_transposed: bool = False
    operator: int = OR
    spacing: int = 0


class Typesetter(NamedTuple):
    values: Values
    symbols: list[Bitmap]
    refinement: RefinementCoding | None
    layout: Layout
    budget: Budget

    def place(self, region: Bitmap, count: int) -> None:
        """Draw `count` symbols (6.4.5). S runs along a strip, and T across it."""
        values, layout = self.values, self.layout
        strip_t, first_s, placed = -values.number("DT") << layout.strip_bits, 0, 0
        while placed < count:
            strip_t += values.number("DT") << layout.strip_bits
            s = first_s = first_s + values.number("FS")
            while True:
                t = strip_t + (values.small_number("IT", layout.strip_bits) if layout.strip_bits else 0)
                s += self._draw(region, self._instance(), s, t) - 1
                placed += 1
                if (gap := values.number_or_end("DS")) is None:
                    break
                if placed == count:
                    raise Jbig2Error(f"places more symbols than the {count:,} that it states")
                s += gap + layout.spacing

    def symbol(self) -> Bitmap:
        index = self.values.symbol_id()
        if index >= len(self.symbols):
            raise Jbig2Error(f"asks for symbol {index:,}, and has only {len(self.symbols):,}, counted from 0")
        return self.symbols[index]

    def _instance(self) -> Bitmap:
        symbol = self.symbol()
        if self.refinement is None or not self.values.small_number("RI", 1):
            return symbol
        wider, taller, x, y = map(self.values.number, _REFINEMENT_FIELDS)
        width, height = symbol.shape[1] + wider, symbol.shape[0] + taller
        if width < 0 or height < 0:
            raise Jbig2Error(f"refines a symbol to {width:,} × {height:,} pixels")
        at = (wider >> 1) + x, (taller >> 1) + y
        return self.refinement.decode(self.values.pixel_decoder(), width, height, symbol, at)

    def _draw(self, region: Bitmap, symbol: Bitmap, s: int, t: int) -> int:
        """Draw a symbol that starts at `s`, whichever corner it is placed by, and return its length along the strip."""
        layout = self.layout
        height: int = symbol.shape[0]
        width: int = symbol.shape[1]
        if layout.is_transposed:
            draw(region, symbol, t - width + 1 if layout.is_from_right else t, s, layout.operator, self.budget)
            return height
        draw(region, symbol, s, t if layout.is_from_top else t - height + 1, layout.operator, self.budget)
        return width


def text_region(
    reader: Reader, width: int, height: int, symbols: list[Bitmap], own_tables: Iterator[Table], budget: Budget
) -> Bitmap:
    flags = reader.unsigned(2)
    tables = _tables(reader.unsigned(2), own_tables) if flags & 1 else None
    refinement = RefinementCoding(flags >> 15, reader, budget) if flags & 2 else None
    count = reader.unsigned(4)
    values: Values
    if tables:
        values = HuffmanValues(reader, tables | {"ID": symbol_id_table(reader, len(symbols), budget)}, 0, budget)
    else:
        values = ArithmeticValues(reader.rest(), len(symbols), budget)
    layout = Layout(
        strip_bits=flags >> 2 & 3,
        is_from_top=bool(flags & 0x10),
        is_from_right=bool(flags & 0x20),
        is_transposed=bool(flags & 0x40),
        operator=flags >> 7 & 3,
        spacing=(flags >> 10 & 15) - (flags >> 10 & 16),
    )
    region = filled(width, height, flags >> 9 & 1, budget)
    if count:
        Typesetter(values, symbols, refinement, layout, budget).place(region, count)
    return region


def _tables(flags: int, own_tables: Iterator[Table]) -> dict[str, Table]:
    tables = {
        field: chosen_table(flags >> 2 * index & 3, standard, 3, own_tables)
        for index, (field, standard) in enumerate(_TABLE_CHOICES.items())
    }
    return tables | {"RSIZE": chosen_table(flags >> 14 & 1, (1,), 1, own_tables)}
