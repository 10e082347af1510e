"""The authority on cross-reference tables and the end of a file: lark's parser, fed with the tokens that were meant."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from lark import Lark, Token, UnexpectedToken

from validator.faults import Fault
from validator.grammar.context import Data, ReadContext, glimpse, place_in
from validator.grammar.frame_scanner import FREE, IN_USE, Entry, Subsection, Table
from validator.grammar.lalr import build_parser
from validator.grammar.terminals import pattern

_TABLE_KINDS = ("XREF", "ROW", "LOOSE_ROW", "SUBSECTION", "LOOSE_SUBSECTION", "TRAILER")
_WORDING = {
    "XREF": "`xref`",
    "SUBSECTION": "a subsection's first number and count",
    "ROW": "an entry",
    "TRAILER": "`trailer`",
    "OFFSET": "an offset",
    "END_OF_FILE": "`%%EOF`",
}


@cache
def _parser() -> Lark:
    return build_parser("file", ["table", "tail"])


def _tokens(data: Data, position: int, gap: str, kinds: tuple[str, ...]) -> Iterator[Token]:
    """Yield tokens without end. Where none fits, the token is an empty OTHER."""
    branches = "|".join(f"(?P<{kind}>{{{kind}}})" for kind in kinds)
    match = pattern("file", f"{gap}(?:{branches}|(?P<OTHER>))").match
    while found := match(data, position):
        kind = str(found.lastgroup)
        start, position = found.span(kind)
        yield Token(kind, found[kind].decode("latin-1"), start_pos=start, end_pos=position)


def _span(token: Token) -> tuple[int, int]:
    return token.start_pos or 0, token.end_pos or 0


def _expected(error: UnexpectedToken) -> str:
    return " or ".join(wording for kind, wording in _WORDING.items() if kind in error.expected)


class _TableReading:
    def __init__(self, context: ReadContext, data: Data) -> None:
        self._context = context
        self._data = data
        self._has_loose_row = False

    def _report(self, rule: str, token: Token, **values: object) -> None:
        start, end = _span(token)
        self._context.faults.append(Fault(rule, place_in(self._data, start, length=end - start), **values))

    def run(self, start: int) -> Table | None:
        parser = _parser().parse_interactive(start="table")
        for token in _tokens(self._data, start, "{GAP}", _TABLE_KINDS):
            self._check_form(token)
            token.type = token.type.removeprefix("LOOSE_")
            position, end = _span(token)
            try:
                parser.feed_token(token)
            except UnexpectedToken as error:
                found = glimpse(self._data, position)
                self._report("xref/table-syntax", token, expected=_expected(error), found=found)
                if "XREF" in error.expected and token.type == "SUBSECTION":
                    parser.feed_token(Token("XREF", ""))
                    parser.feed_token(token)
                elif "TRAILER" in error.expected and self._data[position : position + 2] == b"<<":
                    token = Token("TRAILER", "")
                    parser.feed_token(token)
                else:
                    return None
            if token.type == "TRAILER":
                return Table([self._subsection(node) for node in parser.feed_eof().children[1:-1]], end)
        return None

    def _check_form(self, token: Token) -> None:
        end = _span(token)[1]
        if token.type == "XREF" and not pattern("file", "{EOL}[0-9]").match(self._data, end):
            self._report("xref/keyword-spacing", token)
        elif token.type == "LOOSE_SUBSECTION" and not re.fullmatch("[0-9]+ [0-9]+", token):
            self._report("xref/subsection-spacing", token)
        elif token.type == "LOOSE_ROW" and not self._has_loose_row:
            self._has_loose_row = True  # a writer that gets one wrong gets them all wrong
            line_end = pattern("file", r"[\t ]*+{EOL}?").match(self._data, end)
            self._report("xref/entry-form", token, length=len(token) + len(line_end[0] if line_end else b""))

    def _subsection(self, node: Any) -> Subsection:
        head, *rows = node.children
        first, count = map(int, re.findall("[0-9]+", head))
        if count != len(rows):
            self._report("xref/count-wrong", head, stated=count, found=len(rows))
        return Subsection(first, [_entry(row) for row in rows], _span(head)[0])


def _entry(row: str) -> Entry:
    first, generation = map(int, re.findall("[0-9]+", row))
    return IN_USE if "n" in row else FREE, first, generation


def parse_table(context: ReadContext, data: Data, start: int) -> Table | None:
    """Read a cross-reference table, noting each fault. None if it cannot be saved."""
    return _TableReading(context, data).run(start)


def parse_tail(context: ReadContext, data: Data, start: int) -> tuple[int | None, int | None]:
    """Read from `startxref` on, noting each fault. Return the offset and the end of `%%EOF`, as far as they exist."""
    parser = _parser().parse_interactive(start="tail")
    offset = None
    gap = r"(?:[\x00\t\n\x0c\r ]++|%(?!%E)[^\r\n]*+)*+"
    previous_end = start
    for token in _tokens(data, start, gap, ("STARTXREF", "OFFSET", "END_OF_FILE")):
        position, end = _span(token)
        try:
            parser.feed_token(token)
        except UnexpectedToken as error:
            place = place_in(data, position)
            context.faults.append(
                Fault("file/tail-syntax", place, expected=_expected(error), found=glimpse(data, position))
            )
            break
        if token.type != "STARTXREF" and not pattern("file", "{EOL}").search(data, previous_end, position):
            context.faults.append(Fault("file/tail-on-one-line", place_in(data, position), what=_WORDING[token.type]))
        if token.type == "END_OF_FILE":
            return offset, end
        offset = int(token) if token.type == "OFFSET" else None
        previous_end = end
    return offset, None
