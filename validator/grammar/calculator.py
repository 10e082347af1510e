"""Parses the program of a calculator function. A scanner takes what is well formed; lark words what is not."""

from __future__ import annotations

import re
from functools import cache
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from validator.grammar.lalr import build_parser
from validator.grammar.terminals import pattern
from validator.grammar.tokens import number_value
from validator.limits import Limits

if TYPE_CHECKING:
    from lark import Lark

Program: TypeAlias = "list[float | bool | str | Branch]"

_TOKEN = r"{GAP}(?:({NUMBER})|({BOOLEAN})|({OPERATOR})|({OPEN}|{CLOSE}|{IF}|{IFELSE})|([\s\S])|\Z)"
_WORDS = {"OPEN": "{", "CLOSE": "}", "IF": "if", "IFELSE": "ifelse", "NUMBER": "a number", "OPERATOR": "an operator"}


class Branch(NamedTuple):
    """`if` or `ifelse`, with its blocks."""

    then: Program
    otherwise: Program


def parse_program(data: bytes, limits: Limits) -> Program | str:
    """Return the program, or say what is wrong with its syntax."""
    if len(data) > limits.calculator_bytes:
        raise limits.exceeded("calculator_bytes", "the program of a calculator function")
    program = scan_program(data, limits)
    return (syntax_problem(data) or "it cannot be read") if program is None else program


def scan_program(data: bytes, limits: Limits) -> Program | None:
    """Return the program, or None if it is not well formed."""
    open_blocks: list[tuple[Program, list[Program]]] = []
    steps: Program = []
    closed: list[Program] = []  # blocks that wait for their `if` or `ifelse`
    for token in pattern("calculator", _TOKEN).finditer(data):
        number, boolean, operator, mark, stray = token.groups()
        if mark == b"{":
            if len(open_blocks) >= limits.nesting:
                raise limits.exceeded("nesting", "the depth of braces in a calculator function")
            open_blocks.append((steps, closed))
            steps, closed = [], []
        elif token.lastindex is None:
            break
        elif stray or not open_blocks or len(closed) != {b"if": 1, b"ifelse": 2}.get(mark, 0):
            return None
        elif mark == b"}":
            block, (steps, closed) = steps, open_blocks.pop()
            closed.append(block)
        elif mark:
            steps.append(Branch(closed[0], closed[1] if mark == b"ifelse" else []))
            closed = []
        else:
            steps.append(
                float(number_value(number)) if number else operator.decode() if operator else boolean == b"true"
            )
    return closed[0] if len(closed) == 1 and not open_blocks else None


def syntax_problem(data: bytes) -> str | None:
    """Say where the grammar first rejects the program, or return None if it does not."""
    from lark import UnexpectedCharacters, UnexpectedToken

    text = data.decode("latin-1")
    try:
        _parser().parse(text)
    except UnexpectedCharacters as error:
        rest = text[error.pos_in_stream :][:30]
        word = re.split(r"[\s{}]", rest)[0] or rest[0]
        return f"{word!a} on line {error.line} is neither a number nor an operator of the calculator"
    except UnexpectedToken as error:
        expected = " or ".join(word for name, word in _WORDS.items() if name in error.accepts) or "the end"
        found = "the end" if error.token.type == "$END" else f"{error.token[:30]} on line {error.line}"
        return f"expected {expected}, found {found}"
    return None


@cache
def _parser() -> Lark:
    return build_parser("calculator", "program", lexer="basic")
