"""The fast way to read one operation. It takes only what is plainly well formed, and leaves the rest to lark."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from re import Pattern
from typing import Any, NamedTuple

from validator.grammar.objects import Dict
from validator.grammar.terminals import pattern
from validator.grammar.tokens import hex_digits, hex_value, large_kind, name_value, number_value, string_value
from validator.limits import Limits

LARGE_VALUE = "large value"
"""The `rule` of a note that is no fault. Its values are a `LargeValue`'s kind and size."""

_OPERAND = (
    "{STRING}|{INTEGER}|{REAL}|{NAME}|{ARRAY_OPEN}|{ARRAY_CLOSE}|{DICT_OPEN}|{DICT_CLOSE}|{HEX_STRING}|{BOOLEAN}|{NULL}"
)
_KEYWORDS = {b"true": True, b"false": False, b"null": None}
_PARSED_SIZE = 32
"""The most memory that a byte of operands takes."""
_OPENERS = {b"]": b"[", b">>": b"<<"}


class Note(NamedTuple):
    """A fault or a large value, at an offset in the decoded data."""

    rule: str
    offset: int
    values: dict[str, Any]

    @property
    def is_damage(self) -> bool:
        return self.rule not in (LARGE_VALUE, "content/hex-string-odd")


def note_size(value: Any, offset: int, notes: list[Note]) -> Any:
    if large := large_kind(value):
        notes.append(Note(LARGE_VALUE, offset, {"kind": large[0], "size": large[1]}))
    return value


@cache
def _patterns() -> tuple[Pattern[bytes], ...]:
    templates = (
        r"[ \t\r\n]*+((?:{SMALL_NUMBER}[ \t\r\n]++)++)(?!BI)({OPERATOR}){SEPARATED}",
        "(?:{GAP}(?:" + _OPERAND + "))*+{GAP}({OPERATOR})?",
        "{GAP}(" + _OPERAND + "|{OPERATOR})",
    )
    return tuple(pattern("content", template) for template in templates)


def scan_numeric_operations(data: bytes, position: int) -> Iterator[tuple[str, list[Any], int, int]]:
    """Yield operations for as long as their operands are small numbers: operator, operands, start and end."""
    match = _patterns()[0].match
    while found := match(data, position):
        position = found.end()
        numbers = [float(number) if b"." in number else int(number) for number in found[1].split()]
        yield found[2].decode(), numbers, found.start(1), position


@cache
def _polyline_pattern() -> Pattern[bytes]:
    return pattern("content", r"(?:[ \t\r\n]++{SMALL_NUMBER} {SMALL_NUMBER} l(?=[ \t\r\n])){2,256}+")


def scan_polyline(data: bytes, position: int) -> tuple[list[float], int] | None:
    """Return the coordinates of several plain `l` operations in a row, and their end."""
    found = _polyline_pattern().match(data, position)
    return found and (list(map(float, found[0].replace(b"l", b"").split())), found.end())


def scan_operation(data: bytes, start: int, notes: list[Note], limits: Limits) -> tuple[str | None, list[Any], int]:
    """Return an operator, its operands and their end. If they are not plain: no operator, and how far the scan got."""
    _, general, token = _patterns()
    found = general.match(data, start)
    assert found
    end = found.end()
    if (end - start) * _PARSED_SIZE > limits.buffer_bytes:
        raise limits.exceeded("buffer_bytes", "one operation of a content stream, once parsed,")
    if found[1]:
        own_notes: list[Note] = []
        operands = _assemble(token.findall(data, start, end)[:-1], start, own_notes, limits)
        if operands is not None:
            notes += own_notes
            return found[1].decode(), operands, end
    return None, [], end


def _assemble(tokens: list[bytes], start: int, notes: list[Note], limits: Limits) -> list[Any] | None:
    items: list[Any] = []
    outer: list[tuple[bytes, list[Any]]] = []
    value: Any
    for token in tokens:
        first = token[0]
        if first == 0x28:  # (
            value = string_value(token)
        elif first == 0x2F:  # /
            value = name_value(token)
        elif first <= 0x39:  # a sign, a point or a digit
            value = number_value(token)
        elif token in (b"[", b"<<"):
            outer.append((token, items))
            items = []
            if len(outer) > limits.nesting:
                raise limits.exceeded("nesting", "the depth of an operand in a content stream")
            continue
        elif token in _OPENERS:
            value = items if token == b"]" else _dictionary(items)
            if value is None or not outer or outer[-1][0] != _OPENERS[token]:
                return None
            items = outer.pop()[1]
            note_size(value, start, notes)
        elif first == 0x3C:  # <
            if (digits := len(hex_digits(token))) % 2:
                notes.append(Note("content/hex-string-odd", start, {"digits": digits}))
            value = hex_value(token)
        else:
            value = _KEYWORDS[token]
        items.append(note_size(value, start, notes) if len(token) > 5 else value)
    return None if outer else items


def _dictionary(items: list[Any]) -> Dict | None:
    keys = items[::2]
    if len(items) % 2 or any(type(key) is not str for key in keys):
        return None
    dictionary = Dict(zip(keys, items[1::2], strict=True))
    return dictionary if len(dictionary) == len(keys) else None
