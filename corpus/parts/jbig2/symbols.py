"""The data of symbol dictionaries and text regions."""

import struct
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from corpus.parts.jbig2 import pixels
from corpus.parts.jbig2.coders import Arithmetic, Contexts, Huffman, binary, own_table
from corpus.parts.jbig2.pixels import NOMINAL, NOMINAL_REFINING, Bitmap, open_ended_mmr, packed_offsets
from validator.model.images.jbig2.huffman import Line, standard_lines

OWN = 0
"""In place of the number of a standard table: the one that `own_table` gives."""
_TEXT_TABLES = {"FS": 6, "DS": 8, "DT": 11, "RDW": 14, "RDH": 14, "RDX": 14, "RDY": 14, "RSIZE": 1}
_DICTIONARY_TABLES = {"DH": 4, "DW": 2, "BMSIZE": 1, "AI": 1}
_AGGREGATE_TABLES = _TEXT_TABLES | dict.fromkeys(("RDW", "RDH", "RDX", "RDY"), 15) | {"EX": 1}

Coder = Arithmetic | Huffman


class Instance(NamedTuple):
    """A symbol with its top left corner at (x, y); or in its place `refined`, on which the symbol lies `at` a place."""

    symbol: int
    x: int = 0
    y: int = 0
    refined: Bitmap | None = None
    at: tuple[int, int] = (0, 0)


class Style(NamedTuple):
    huffman: Mapping[str, int] | None = None
    """The tables that differ from the first choice; None for arithmetic coding."""
    refining: int | None = None
    """The refinement template."""
    strip_bits: int = 0
    corner: int = 1
    """0 to 3: bottom left, top left, bottom right, top right."""
    is_transposed: bool = False
    operator: int = 0
    pixel: int = 0
    spacing: int = 0


def _huffman(first: Mapping[str, int], changes: Mapping[str, int], contexts: Contexts | None) -> tuple[Huffman, int]:
    """Return a coder, and the flags that select its tables."""
    chosen, flags, position = {**_AGGREGATE_TABLES, **first, **changes}, 0, 0
    for field, usual in first.items():
        size = 1 if usual == 1 else 2
        flags |= ((1 << size) - 1 if chosen[field] == OWN else chosen[field] - usual) << position
        position += size
    tables = {
        field: own_table(field in ("DS", "DW"))[0] if number == OWN else standard_lines(number)
        for field, number in chosen.items()
    }
    return Huffman(tables, contexts), flags


def _refine(coder: Coder, bitmap: Bitmap, reference: Bitmap, at: tuple[int, int], template: int) -> None:
    inner = coder if isinstance(coder, Arithmetic) else Arithmetic(coder.contexts)
    pixels.refined(inner, bitmap, reference, at, template, NOMINAL_REFINING[template])
    if isinstance(coder, Huffman):
        data = inner.finish()
        coder.number("RSIZE", len(data))
        coder.block(data)


def _place(coder: Coder, instances: Sequence[Instance], symbols: Sequence[Bitmap], total: int, style: Style) -> None:
    def measured(instance: Instance) -> tuple[int, int, int, Instance]:
        height, width = (symbols[instance.symbol] if instance.refined is None else instance.refined).shape
        if style.is_transposed:
            return instance.x + (width - 1) * (style.corner > 1), instance.y, height, instance
        return instance.y + (height - 1) * (style.corner % 2 == 0), instance.x, width, instance

    coder.number("DT", 1)
    last_strip, first_s = -1, 0
    for strip, members in groupby(map(measured, instances), lambda entry: entry[0] >> style.strip_bits):
        coder.number("DT", strip - last_strip)
        last_strip, end = strip, None
        for t, s, length, instance in members:
            if end is None:
                coder.number("FS", s - first_s)
                first_s = s
            else:
                coder.number("DS", s - end - style.spacing)
            end = s + length - 1
            if style.strip_bits:
                coder.small_number("IT", t % (1 << style.strip_bits), style.strip_bits)
            coder.symbol_id(instance.symbol, (total - 1).bit_length())
            if style.refining is not None:
                coder.small_number("RI", instance.refined is not None, 1)
                if instance.refined is not None:
                    symbol = symbols[instance.symbol]
                    taller, wider = np.subtract(instance.refined.shape, symbol.shape).tolist()
                    changes = wider, taller, instance.at[0] - wider // 2, instance.at[1] - taller // 2
                    for field, value in zip(("RDW", "RDH", "RDX", "RDY"), changes, strict=True):
                        coder.number(field, value)
                    _refine(coder, instance.refined, symbol, instance.at, style.refining)
        coder.number("DS", None)


def _write_id_table(coder: Huffman, used: set[int], count: int) -> None:
    """Give the symbols in use codes of one length, and write the lengths with every kind of run code."""
    sizes = [len(used).bit_length() * (symbol in used) for symbol in range(count)]
    coder.tables["ID"] = [Line(size, symbol) for symbol, size in enumerate(sizes)]
    coder.bits += binary(6, 4) * 35
    done = 0
    while done < count:
        size = sizes[done]
        run = len(list(next(groupby(sizes[done:]))[1]))
        code, bits, least = (34, 7, 11) if run > 10 else (33, 3, 3)
        if size:
            code, bits, least = (32, 2, 3)
        if run < 3 or (size and sizes[done - 1 : done] != [size]):
            code, bits, least = size, 0, 1
        run = min(run, least + (1 << bits) - 1)
        coder.bits += binary(code, 6) + binary(run - least, bits)
        done += run
    coder.block()


def text(instances: Sequence[Instance], symbols: Sequence[Bitmap], style: Style, stated: int | None = None) -> bytes:
    """Return what follows the `region` header. `stated` overrides the count of instances."""
    flags = (style.huffman is not None) | (style.refining is not None) << 1 | style.strip_bits << 2 | style.corner << 4
    flags |= style.is_transposed << 6 | style.operator << 7 | style.pixel << 9 | style.spacing % 32 << 10
    head = (flags | (style.refining or 0) << 15).to_bytes(2)
    coder: Coder = Arithmetic()
    if style.huffman is not None:
        coder, table_flags = _huffman(_TEXT_TABLES, style.huffman, None)
        head += table_flags.to_bytes(2)
        _write_id_table(coder, {instance.symbol for instance in instances}, len(symbols))
    if style.refining is not None:
        head += packed_offsets(NOMINAL_REFINING[style.refining])
    _place(coder, instances, symbols, len(symbols), style)
    return head + (len(instances) if stated is None else stated).to_bytes(4) + coder.finish()


def dictionary(
    new: Sequence[Bitmap],
    style: Style,
    template: int | None = 0,
    given: Sequence[Bitmap] = (),
    parts: Sequence[Sequence[Instance]] = (),
    export_runs: Sequence[int] = (),
    contexts: Contexts | None = None,
) -> bytes:
    """Return a dictionary that exports the new symbols. If it refines, `parts` has what each of them is made of.

    With Huffman coding, a template of None stands for MMR and any other for plain bits. `contexts` is filled with what
    the dictionary retains, and what it holds already is reused.
    """
    flags = (style.refining is not None) << 1 | bool(contexts) << 8 | (contexts is not None) << 9
    coder: Coder = Arithmetic(contexts)
    if style.huffman is None:
        flags, adaptive = flags | (template or 0) << 10, [*NOMINAL[template or 0]]
    else:
        coder, table_flags = _huffman(_DICTIONARY_TABLES, style.huffman, contexts)
        flags, adaptive = flags | 1 | table_flags << 2, []
    symbols, last_height = [*given, *new], 0
    for height, group in groupby(range(len(new)), lambda index: len(new[index])):
        coder.number("DH", height - last_height)
        members, last_height, last_width = list(group), height, 0
        for index in members:
            coder.number("DW", new[index].shape[1] - last_width)
            last_width = new[index].shape[1]
            if style.refining is not None:
                _write_parts(coder, new[index], parts[index], symbols, style.refining)
            elif isinstance(coder, Arithmetic):
                pixels.generic(coder, new[index], template or 0, adaptive)
        coder.number("DW", None)
        if isinstance(coder, Huffman) and style.refining is None:
            strip = np.hstack([new[index] for index in members])
            data = open_ended_mmr(strip) if template is None else np.packbits(strip, axis=1).tobytes()
            coder.number("BMSIZE", len(data) if template is None else 0)
            coder.block(data)
    runs = export_runs or (len(given), len(new))
    for run in runs:
        coder.number("EX", run)
    for key in [key for key in coder.contexts if isinstance(key, tuple) and key[0] != "refined"]:
        del coder.contexts[key]  # only what was learnt about pixels is retained
    if style.refining is not None:
        flags, adaptive = flags | style.refining << 12, [*adaptive, *NOMINAL_REFINING[style.refining]]
    return flags.to_bytes(2) + packed_offsets(adaptive) + struct.pack(">II", sum(runs[1::2]), len(new)) + coder.finish()


def _write_parts(
    coder: Coder, new: Bitmap, parts: Sequence[Instance], symbols: Sequence[Bitmap], template: int
) -> None:
    coder.number("AI", len(parts))
    if len(parts) > 1:
        _place(coder, parts, symbols, len(symbols), Style(refining=template))
        return
    coder.symbol_id(parts[0].symbol, (len(symbols) - 1).bit_length())
    coder.number("RDX", parts[0].at[0])
    coder.number("RDY", parts[0].at[1])
    _refine(coder, new, symbols[parts[0].symbol], parts[0].at, template)
