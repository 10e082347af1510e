"""The fast way to read a cross-reference table and the end of a file. What is not plain is left to lark."""

from __future__ import annotations

from typing import NamedTuple

from validator.grammar.context import Data
from validator.grammar.terminals import pattern

FREE, IN_USE, COMPRESSED = 0, 1, 2
Entry = tuple[int, int, int]
"""One of (FREE, next, generation), (IN_USE, offset, generation) or (COMPRESSED, stream, index)."""

ROW_BYTES = 20


class Subsection(NamedTuple):
    first: int
    rows: list[Entry]
    offset: int


class Table(NamedTuple):
    subsections: list[Subsection]
    end: int
    """Where the trailer dictionary starts."""


def scan_table(data: Data, start: int) -> Table | None:
    """Return the table whose `xref` keyword is at `start`. None if it is not plain."""
    keyword = pattern("file", "{XREF}{EOL}").match(data, start)
    if not keyword:
        return None
    position = keyword.end()
    match_head = pattern("file", "({SUBSECTION}){EOL}({ROW}*+)").match
    subsections = []
    while head := match_head(data, position):
        first, count = map(int, head[1].split())
        if head.end() - head.start(2) != count * ROW_BYTES:
            return None
        fields = head[2].split()
        kinds = [IN_USE if kind == b"n" else FREE for kind in fields[2::3]]
        rows = list(zip(kinds, map(int, fields[::3]), map(int, fields[1::3]), strict=True))
        subsections.append(Subsection(first, rows, position))
        position = head.end()
    trailer = pattern("file", "{GAP}{TRAILER}").match(data, position)
    return Table(subsections, trailer.end()) if trailer and subsections else None


def scan_tail(data: Data, start: int) -> tuple[int, int] | None:
    """Return the offset after the `startxref` at `start`, and where `%%EOF` ends. None if they are not plain."""
    tail = pattern("file", "{STARTXREF}{EOL}({OFFSET}){EOL}{END_OF_FILE}").match(data, start)
    return (int(tail[1]), tail.end()) if tail else None
