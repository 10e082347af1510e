"""Reads a CMap file with the terminals of cmap.lark. It saves what it can, and lark words what is wrong."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from validator.grammar.terminals import pattern
from validator.grammar.tokens import hex_value, name_value, number_value, string_value

Value = bytes | int | str | list[bytes | str]
"""A code, a CID, a name, or the array of a bfrange."""

# A string that never ends takes the rest of the data, or it would be tried again at each of its parentheses.
_TOKEN = r"{COMMENT}|({HEX_STRING}|{REGULAR}++|{KEY}|{STRING}|\([\s\S]*|{BRACKET}|(?!{SPACE})[\s\S])"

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
_SHAPE = r"[^BE{}?]*+\{(?:[^BE{}?]++|B[^BE{}?]*+E)*+\}[^BE{}?]*+"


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
    definitions: dict[str, Value]
    """Each key that is followed by a code, integer or name."""
    uses: list[str]
    """The operands of usecmap."""
    operators: frozenset[str]
    is_well_formed: bool


def read_cmap(data: bytes) -> CMapFile:
    tokens = [token for token in pattern("cmap", _TOKEN).findall(data) if token]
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
    outside = re.sub(r"B[^BE{}]*+", lambda section: " " * len(section[0]), letters)
    definitions = {
        name_value(tokens[found.start()]): _value(tokens[found.end()]) for found in re.finditer("k(?=[cik])", outside)
    }
    uses = [
        name_value(tokens[found.start()])
        for found in re.finditer("k(?=o)", outside)
        if tokens[found.end()] == b"usecmap"
    ]
    operators = frozenset(tokens[found.start()].decode("latin-1") for found in re.finditer("o", outside))
    return CMapFile(sections, definitions, uses, operators, is_well_formed)


def _letter(token: bytes) -> str:
    if token in _LETTERS:
        return _LETTERS[token]
    first = token[0]
    if first == ord("<"):
        return "c"
    if first == ord("("):
        return "c" if pattern("cmap", "{STRING}").fullmatch(token) else "?"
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
    if token[0] == ord("<"):
        return hex_value(token)
    return string_value(token) if token[0] == ord("(") else name_value(token)
