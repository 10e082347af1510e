"""Symbol dictionaries (T.88, 6.5 and 7.4.2)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from validator.model.images.jbig2.arithmetic import Contexts
from validator.model.images.jbig2.bitmaps import Bitmap, filled
from validator.model.images.jbig2.budget import OBJECT_BYTES, Budget
from validator.model.images.jbig2.errors import Jbig2Error
from validator.model.images.jbig2.generic import GenericCoding, MmrBitmaps, adaptive_count
from validator.model.images.jbig2.huffman import Table, chosen_table, standard_table
from validator.model.images.jbig2.reader import Reader
from validator.model.images.jbig2.refinement import RefinementCoding
from validator.model.images.jbig2.text import Layout, Typesetter
from validator.model.images.jbig2.values import ArithmeticValues, HuffmanValues, Values, id_size

_HUFFMAN, _REFINES, _REUSES_CONTEXTS, _RETAINS_CONTEXTS = 1, 2, 0x100, 0x200
_FIXED_TABLES = {"FS": 6, "DS": 8, "DT": 11, "RDW": 15, "RDH": 15, "RDX": 15, "RDY": 15, "RSIZE": 1, "EX": 1}
_POINTER_BYTES = 8
_POINTERS_PER_OPERATION = 32


class SymbolDictionary(NamedTuple):
    symbols: list[Bitmap]
    retained: dict[type, Contexts] | None
    """The contexts of each kind of coding, if a later dictionary may go on with them."""


def all_symbols(dictionaries: list[SymbolDictionary], budget: Budget) -> list[Bitmap]:
    count = sum(len(dictionary.symbols) for dictionary in dictionaries)
    budget.spend(count / _POINTERS_PER_OPERATION)
    budget.borrow(count * _POINTER_BYTES)
    return [symbol for dictionary in dictionaries for symbol in dictionary.symbols]


def symbol_dictionary(
    reader: Reader, referred: list[SymbolDictionary], own_tables: Iterator[Table], budget: Budget
) -> SymbolDictionary:
    flags = reader.unsigned(2)
    number = flags >> 10 & 3
    generic = None if flags & _HUFFMAN else GenericCoding(number, reader.offsets(adaptive_count(number)), budget)
    refinement = RefinementCoding(flags >> 12 & 1, reader, budget) if flags & _REFINES else None
    codings = [coding for coding in (generic, refinement) if coding]
    if flags & _REUSES_CONTEXTS:
        retained = referred[-1].retained if referred else None
        if retained is None or retained.keys() != set(map(type, codings)):
            raise Jbig2Error("goes on with coding contexts that no dictionary before it has kept")
        for coding in codings:
            coding.contexts = retained[type(coding)].copy()
    exported_count, new_count = reader.unsigned(4), reader.unsigned(4)
    symbols = all_symbols(referred, budget)
    total = len(symbols) + new_count
    values: Values
    if flags & _HUFFMAN:
        values = HuffmanValues(reader, _tables(flags, own_tables), max(1, id_size(total)), budget)
    else:
        values = ArithmeticValues(reader.rest(), total, budget)
    _add_symbols(Typesetter(values, symbols, refinement, Layout(), budget), generic, new_count)
    exported = _exported(values, symbols, exported_count)
    kept = {type(coding): coding.contexts for coding in codings} if flags & _RETAINS_CONTEXTS else None
    budget.hold(len(exported) * _POINTER_BYTES + sum(map(len, (kept or {}).values())))
    return SymbolDictionary(exported, kept)


def _tables(flags: int, own_tables: Iterator[Table]) -> dict[str, Table]:
    return {
        "DH": chosen_table(flags >> 2 & 3, (4, 5), 3, own_tables),
        "DW": chosen_table(flags >> 4 & 3, (2, 3), 3, own_tables),
        "BMSIZE": chosen_table(flags >> 6 & 1, (1,), 1, own_tables),
        "AI": chosen_table(flags >> 7 & 1, (1,), 1, own_tables),
    } | {field: standard_table(number) for field, number in _FIXED_TABLES.items()}


def _add_symbols(typesetter: Typesetter, generic: GenericCoding | None, count: int) -> None:
    """Decode the new symbols, in classes of one height (6.5.5)."""
    values, symbols, refinement, _, budget = typesetter
    total, height = len(symbols) + count, 0
    while len(symbols) < total:
        height += values.number("DH")
        width, waiting = 0, list[int]()
        while (wider := values.number_or_end("DW")) is not None:
            width += wider
            if len(symbols) + len(waiting) == total:
                raise Jbig2Error(f"holds more symbols than the {count:,} that it states")
            if width < 0 or height < 0:
                raise Jbig2Error(f"has a symbol of {width:,} × {height:,} pixels")
            budget.hold(OBJECT_BYTES)
            if refinement:
                symbols.append(_refined_symbol(typesetter, refinement, width, height))
            elif generic:
                symbols.append(generic.decode(values.pixel_decoder(), width, height))
            else:
                waiting.append(width)
        if isinstance(values, HuffmanValues) and not refinement:
            symbols += _side_by_side(values, waiting, max(height, 0), budget)


def _refined_symbol(typesetter: Typesetter, refinement: RefinementCoding, width: int, height: int) -> Bitmap:
    """Decode a symbol that is made from one or more earlier ones (6.5.8.2)."""
    values = typesetter.values
    parts = values.number("AI")
    if parts < 1:
        raise Jbig2Error(f"makes a symbol out of {parts:,} others")
    if parts == 1:
        reference, at = typesetter.symbol(), (values.number("RDX"), values.number("RDY"))
        return refinement.decode(values.pixel_decoder(), width, height, reference, at)
    symbol = filled(width, height, 0, typesetter.budget)
    typesetter.place(symbol, parts)
    return symbol


def _side_by_side(values: HuffmanValues, widths: list[int], height: int, budget: Budget) -> Iterator[Bitmap]:
    """Yield the symbols of a height class that is coded as one bitmap (6.5.9)."""
    width = sum(widths)
    if size := values.number("BMSIZE"):
        bitmap = MmrBitmaps(values.block(size), width, budget).decode(height)
    else:
        row_bytes = (width + 7) // 8
        packed = np.frombuffer(values.block(row_bytes * height), np.uint8)
        budget.admit(width, height)
        bitmap = np.unpackbits(packed).reshape(height, 8 * row_bytes)
    x = 0
    for width in widths:
        yield bitmap[:, x : x + width]
        x += width


def _exported(values: Values, symbols: list[Bitmap], stated: int) -> list[Bitmap]:
    """Pick the symbols that other segments may use, from runs that alternately leave and take (6.5.10)."""
    exported: list[Bitmap] = []
    index, takes = 0, False
    while index < len(symbols):
        run = values.number("EX")
        if not 0 <= run <= len(symbols) - index:
            raise Jbig2Error(f"has export flags that do not fit its {len(symbols):,} symbols")
        if takes:
            exported += symbols[index : index + run]
        index, takes = index + run, not takes
    if len(exported) != stated:
        raise Jbig2Error(f"exports {len(exported):,} symbols, and states {stated:,}")
    return exported
