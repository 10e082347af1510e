"""One cross-reference section, as a table or a stream (ISO 32000-1, 7.5.4 and 7.5.8)."""

from __future__ import annotations

import sys
from array import array
from itertools import repeat
from typing import TYPE_CHECKING, NamedTuple

from validator.cos.stream import Stream
from validator.faults import Fault, Place
from validator.grammar.context import glimpse, place_in
from validator.grammar.frame_scanner import FREE, IN_USE, Entry, Subsection
from validator.grammar.objects import Dict, Ref
from validator.grammar.terminals import pattern

if TYPE_CHECKING:
    from validator.cos.file import PdfFile

MAX_GENERATION = 65535
_TABLE_ROW_BYTES = 20
"""An entry of one byte costs as much to hold as one in a table."""
_DIRECT_KEYS = ("Type", "Size", "Index", "Prev", "W", "Filter", "DecodeParms")


class Section(NamedTuple):
    offset: int
    end: int
    entries: dict[int, Entry]
    trailer: Dict
    """For a cross-reference stream, the stream."""

    @property
    def is_stream(self) -> bool:
        return type(self.trailer) is Stream


def starts_section(file: PdfFile, offset: int) -> bool:
    """Tell whether a table, or an object that says it is a cross-reference stream, starts exactly here."""
    data = file.source.data
    if not 0 <= offset < len(data) or data[offset - 1 : offset].isalnum():
        return False
    if pattern("file", "{XREF}|{SUBSECTION}{EOL}{ROW}").match(data, offset):
        return True
    if not file.indirect_reader.match_head(data, offset):
        return False
    end = pattern("file", "{ENDOBJ}|{STREAM}").search(data, offset)
    head = data[offset : end.start()] if end else b""
    return b"/XRef" in head or (b"/W" in head and b"/Root" in head)


def read_section(file: PdfFile, offset: int) -> Section | None:
    """Read the section at a place that `starts_section`. None if it is too broken to use, which is reported."""
    if head := file.indirect_reader.match_head(file.source.data, offset):
        found = file.indirect_reader.read(head, int(head[1]), file.source.size)
        if type(found.value) is not Stream:
            file.faults.append(Fault("xref/stream-invalid", Place(object=found.number), what="it has no stream data"))
            return None
        file.read_early[offset] = found
        # A reference is reported with the other entries that must be direct.
        if found.value.get("Type") != "XRef" and type(found.value.get("Type")) is not Ref:
            file.faults.append(Fault("xref/stream-invalid", Place(found.value), what="its Type is not XRef"))
        subsections = _stream_subsections(file, found.value)
        return None if subsections is None else Section(offset, found.end, _entries(file, subsections), found.value)
    return _table_section(file, offset)


def _table_section(file: PdfFile, offset: int) -> Section | None:
    data = file.source.data
    table = file.syntax.table(data, offset)
    if table is None:
        return None
    trailer, end = file.syntax.trailer(data, table.end)
    if type(trailer) is not Dict:
        file.faults.append(Fault("trailer/not-a-dictionary", place_in(data, table.end), found=glimpse(data, table.end)))
        return None
    subsections = table.subsections
    first = subsections[0]
    if first.first == 1 and first.rows[:1] == [(FREE, 0, MAX_GENERATION)] and _is_shifted(file, first):
        file.faults.append(Fault("xref/numbering-shifted", place_in(data, first.offset)))
        subsections[0] = first._replace(first=0)
    return Section(offset, end, _entries(file, subsections), trailer)


def _is_shifted(file: PdfFile, subsection: Subsection) -> bool:
    """Tell whether the rows fit the objects when they are counted from 0."""
    for number, (kind, offset, _) in enumerate(subsection.rows):
        if kind == IN_USE:
            head = file.indirect_reader.match_head(file.source.data, offset + file.base)
            return head is not None and int(head[1]) == number
    return False


def _entries(file: PdfFile, subsections: list[Subsection]) -> dict[int, Entry]:
    entries: dict[int, Entry] = {}
    for first, rows, offset in subsections:
        expected = len(entries) + len(rows)
        entries.update(enumerate(rows, first))
        if len(entries) < expected:
            file.faults.append(Fault("xref/subsections-overlap", Place(offset=offset), first=first))
        if len(entries) > file.options.limits.objects:
            raise file.options.limits.exceeded("objects", "the number of cross-reference entries")
    return entries


def _stream_subsections(file: PdfFile, stream: Stream) -> list[Subsection] | None:
    def report(what: str) -> None:
        file.damaged.add(stream.owner)
        file.faults.append(Fault("xref/stream-invalid", Place(stream), what=what))

    widths, index = _integers(stream.get("W")), _integers(stream.get("Index", [0, stream.get("Size")]))
    if indirect := [key for key in _DIRECT_KEYS if type(stream.get(key)) is Ref]:
        report(f"{indirect[0]} is a reference, and must be written out")
    elif widths is None or len(widths) != 3 or not 0 < sum(widths) <= 48:
        report("W is not three field widths")
    elif index is None or len(index) % 2:
        report("Index is not pairs of numbers" if "Index" in stream else "Size is not a number of entries")
    else:
        data, row_bytes, stated = stream.data("parsed_bytes"), sum(widths), sum(index[1::2])
        if index[::2] != sorted(index[::2]):
            report("Index is not in ascending order")
        if len(data) != stated * row_bytes and not stream.is_damaged:
            report(f"{stated} entries of {row_bytes} bytes need {stated * row_bytes} bytes, but it holds {len(data)}")
        if len(data) < stated * row_bytes:
            return None
        if stated > file.options.limits.objects:
            raise file.options.limits.exceeded("objects", "the number of cross-reference entries")
        file.allowance.spend("parsed_bytes", stated * _TABLE_ROW_BYTES, stream.owner)
        rows = _rows(data[: stated * row_bytes], widths)
        subsections, position = [], 0
        for first, count in zip(index[::2], index[1::2], strict=True):
            subsections.append(Subsection(first, rows[position : position + count], stream.start))
            position += count
        return subsections
    return None


def _integers(value: object) -> list[int] | None:
    return value if type(value) is list and all(type(item) is int and item >= 0 for item in value) else None


def _rows(data: bytes, widths: list[int]) -> list[Entry]:
    """Read each field as a whole column: its bytes are spread into 64-bit numbers by slicing."""
    row_bytes = sum(widths)
    count = len(data) // row_bytes
    columns, end = [], 0
    for width in widths:
        end += width
        wide = bytearray(8 * count)
        for back in range(1, min(width, 8) + 1):
            wide[8 - back :: 8] = data[end - back :: row_bytes]
        column = array("Q", wide)
        if sys.byteorder == "little":
            column.byteswap()
        columns.append(column)
    return list(zip(columns[0] if widths[0] else repeat(IN_USE), columns[1], columns[2], strict=False))
