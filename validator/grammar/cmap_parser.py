"""Has lark say what is wrong with a CMap file."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from validator.grammar.lalr import build_parser

if TYPE_CHECKING:
    from lark import Lark

_WORDS = {
    "HEX_STRING": "a code",
    "TEXT": "a code",
    "BASE_TEXT": "a code",
    "INTEGER": "a number",
    "KEY": "a name",
    "ARRAY_OPEN": "`[`",
    "ARRAY_CLOSE": "`]`",
}


class SyntaxFault(NamedTuple):
    """The first place where a CMap file leaves the grammar."""

    expected: str
    found: str
    line: int
    excerpt: bytes


@cache
def _parser() -> Lark:
    return build_parser("cmap", "start", lexer="basic")


def first_fault(data: bytes) -> SyntaxFault | None:
    """Return the first fault, or None if the data is a CMap file."""
    from lark import UnexpectedCharacters, UnexpectedToken

    try:
        _parser().parse(data.decode("latin-1"))
    except UnexpectedToken as error:
        at_end = error.token.type == "$END"
        offset = len(data) if at_end else error.token.start_pos or 0
        expected, found = _expected(error.accepts), "the end of the data" if at_end else f"`{error.token[:40]}`"
    except UnexpectedCharacters as error:
        offset = error.pos_in_stream or 0
        expected, found = (
            "a complete code, name or operator",
            f"`{data[offset : offset + 12].split()[0].decode('latin-1')}`",
        )
    else:
        return None
    line = len((data[:offset] + b".").splitlines())
    return SyntaxFault(expected, found, line, data[max(0, offset - 30) : offset + 30])


def _expected(terminals: set[str]) -> str:
    for edge in ("BEGIN_CMAP", "END_CMAP"):
        if edge in terminals:
            return f"`{edge.lower().replace('_', '')}`"
    if "OPERATOR" in terminals:
        return "the end of the data" if "$END" in terminals else "`begincmap` or `endcmap`"
    return " or ".join(sorted({_WORDS.get(name, f"`{name.lower()}`") for name in terminals}, reverse=True))
