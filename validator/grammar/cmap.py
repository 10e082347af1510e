"""Reads a CMap file with the terminals of cmap.lark. It saves what it can, and lark words what is wrong."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from validator.grammar.possessive import portable
from validator.grammar.postscript import Definitions, literal, tokenize
from validator.grammar.terminals import pattern
from validator.grammar.tokens import hex_value, number_value
from validator.limits import Limits

Value = bytes | int | str | list[bytes | str]
"""A code, a CID, a name, or the array of a bfrange."""

# One letter stands for each token: a code, an integer, a key, a bracket, an operator, or ? for what is no token.
_ENTRIES = {
    "codespacerange": "cc",
    "cidchar": "ci",
    "cidrange": "cci",
    "notdefchar": "ci",
    "notdefrange": "cci",
    "bfchar": "c[ck]",
    "bfrange": r"cc(?:c|\[[ck]*+\])",
}
_KEYWORDS = {f"{edge}{kind}".encode(): edge[0].upper() for kind in _ENTRIES for edge in ("begin", "end")}
_LETTERS = _KEYWORDS | {b"begincmap": "{", b"endcmap": "}", b"[": "[", b"]": "]", b"<<": "o"}
_LETTERS |= dict.fromkeys((b"<", b">", b"(", b")"), "?")
_SHAPE = portable(r"[^BE{}?]*+\{(?:[^BE{}?]++|B[^BE{}?]*+E)*+\}[^BE{}?]*+")


class Section(NamedTuple):
    """One begin...end block of mappings."""

    kind: str
    """What follows `begin`, such as bfchar."""
    stated: int | None
    """The count written before it."""
    entries: list[list[Value]]


class CMapFile(NamedTuple):
    """What a CMap file holds."""

    sections: list[Section]
    definitions: dict[str, object]
    uses: list[str]
    """The operands of usecmap."""
    operators: frozenset[str]
    is_well_formed: bool


def read_cmap(data: bytes, limits: Limits) -> CMapFile:
    tokens = tokenize(data)
    letters = "".join(map(_letter, tokens))
    is_well_formed = re.fullmatch(_SHAPE, letters) is not None
    sections = []
    for found in re.finditer(r"B[^BE{}]*+", letters):
        start, end = found.span()
        kind = tokens[start][len("begin") :].decode()
        spans = [entry.span() for entry in re.compile(_ENTRIES[kind]).finditer(letters, start, end)]
        is_well_formed &= sum(last - first for first, last in spans) == end - start - 1
        is_well_formed &= tokens[end : end + 1] == [f"end{kind}".encode()]
        stated = int(number_value(tokens[start - 1])) if letters[start - 1 : start] == "i" else None
        sections.append(Section(kind, stated, [list(_values(tokens[first:last])) for first, last in spans]))
    outside = [
        token
        for run in re.finditer(r"(B[^BE{}]*+E?)|[^B]++", letters)
        if not run[1]
        for token in tokens[slice(*run.span())]
    ]
    defined = Definitions(outside, limits)
    operators = frozenset(token.decode("latin-1") for token in outside if token.isalpha())
    return CMapFile(sections, defined.values, defined.used, operators, is_well_formed)


def _letter(token: bytes) -> str:
    if token in _LETTERS:
        return _LETTERS[token]
    first = token[0]
    if first == ord("<") and token[1] != ord("~"):
        return "c"
    if first in b"(<":
        return "c" if pattern("cmap", "{TEXT}|{BASE_TEXT}").fullmatch(token) else "?"
    if first == ord("/"):
        return "k"
    return "i" if token.isdigit() or (first in b"+-" and token[1:].isdigit()) else "o"


def _values(tokens: list[bytes]) -> Iterator[Value]:
    if tokens[-1] == b"]":
        yield from map(_value, tokens[:2])
        yield [_text_value(token) for token in tokens[3:-1]]
    else:
        yield from map(_value, tokens)


def _value(token: bytes) -> Value:
    return _text_value(token) if token[0] in b"<(/" else int(number_value(token))


def _text_value(token: bytes) -> bytes | str:
    value = hex_value(token) if token[0] == ord("<") and token[1] != ord("~") else literal(token)
    return value if isinstance(value, bytes | str) else b""
