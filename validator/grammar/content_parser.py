"""The authority on content syntax: lark's LALR parser, with a viewer's recovery after each fault."""

from __future__ import annotations

import re
from collections.abc import Container
from functools import cache
from typing import Any, NamedTuple

from lark import Lark, Token, UnexpectedToken

from validator.grammar.content_scanner import Note, note_size
from validator.grammar.context import glimpse
from validator.grammar.lalr import build_parser
from validator.grammar.objects import Dict
from validator.grammar.terminals import pattern
from validator.grammar.tokens import WHITE_SPACE, hex_digits, hex_value, name_value, number_value, string_value
from validator.limits import Limits

_KINDS = (
    *("REFERENCE", "INTEGER", "REAL", "NAME", "STRING", "DICT_OPEN", "DICT_CLOSE", "ARRAY_OPEN", "ARRAY_CLOSE"),
    *("HEX_STRING", "BOOLEAN", "NULL", "OPERATOR", "NOT_A_NUMBER", "BAD_NAME", "BAD_HEX_STRING", "WORD"),
)
_TOKEN = "{GAP}(?:" + "".join(f"(?P<{kind}>{{{kind}}})|" for kind in _KINDS) + r"(?P<END>\Z)|(?P<OTHER>.))"
_CLOSERS = {"ARRAY_OPEN": "ARRAY_CLOSE", "DICT_OPEN": "DICT_CLOSE"}
_SPELLINGS = {"ARRAY_CLOSE": "`]`", "DICT_CLOSE": "`>>`"}
_VALUES: dict[str, Any] = {
    "INTEGER": number_value,
    "REAL": number_value,
    "NAME": name_value,
    "STRING": string_value,
    "HEX_STRING": hex_value,
    "BOOLEAN": b"true".__eq__,
    "OPERATOR": bytes.decode,
}
_NUMBER = rb"[+-]?(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)"


class _Lexeme(NamedTuple):
    kind: str
    value: Any
    start: int
    end: int


def _value(child: Any) -> Any:
    return child.value if isinstance(child, Token) else child


class _Builder:
    """lark's callbacks. An opening bracket's token carries the reading that it belongs to, so one parser serves all."""

    def operation(self, children: list[Any]) -> list[Any]:
        return [_value(child) for child in children[:-1]]

    def entry(self, children: list[Any]) -> tuple[str | None, Any]:
        return children[0].value, _value(children[1])

    def array(self, children: list[Any]) -> Any:
        reading: _Reading = children[0].value
        return note_size([_value(child) for child in children[1:-1]], reading.start, reading.notes)

    def dictionary(self, children: list[Any]) -> Any:
        reading: _Reading = children[0].value
        dictionary = Dict()
        for key, value in children[1:-1]:
            if key in dictionary:
                reading.report("content/duplicate-key", reading.start, key=key)
            if key is not None:
                dictionary[key] = value
        return note_size(dictionary, reading.start, reading.notes)


@cache
def _parser() -> Lark:
    return build_parser("content", "operation", _Builder())


class _Reading:
    """The parse of one operation."""

    def __init__(self, data: bytes, start: int, notes: list[Note], limits: Limits, operators: Container[str]) -> None:
        self.data = data
        self.start = start
        self.notes = notes
        self._limits = limits
        self._operators = operators
        self._parser: Any = _parser().parse_interactive()
        self._awaited: list[str] = []
        self._children: list[int] = []

    def report(self, rule: str, offset: int, **values: object) -> None:
        self.notes.append(Note(rule, offset, values))

    def run(self) -> tuple[str, list[Any], int]:
        position = self.start
        for _ in range(self._limits.faults):
            lexeme = self._next(position)
            position = lexeme.end
            if lexeme.kind == "END" or (lexeme.kind == "OPERATOR" and self._ends_operation(lexeme)):
                if self._awaited and not (self.notes and self.notes[-1].rule == "content/string-unclosed"):
                    self._report_unexpected(lexeme)
                while self._awaited:
                    self._close_innermost()
                self._feed("OPERATOR")
                return lexeme.value or "", self._parser.feed_eof(), position
            if lexeme.kind != "OTHER":
                self._take(lexeme)
        raise self._limits.exceeded("faults", "the number of tokens in one malformed operation")

    def _ends_operation(self, lexeme: _Lexeme) -> bool:
        return not self._awaited or lexeme.value in self._operators

    def _feed(self, kind: str, value: Any = None) -> None:
        token = Token(kind, "")
        token.value = self if kind in _CLOSERS else value
        self._parser.feed_token(token)
        if kind in _SPELLINGS:
            self._awaited.pop()
            self._children.pop()
            return
        if self._children:
            self._children[-1] += 1
        if kind in _CLOSERS:
            self._awaited.append(_CLOSERS[kind])
            self._children.append(0)
            if len(self._awaited) > self._limits.nesting:
                raise self._limits.exceeded("nesting", "the depth of an operand in a content stream")

    def _take(self, lexeme: _Lexeme) -> None:
        if lexeme.kind == "OPERATOR":
            self._report_unexpected(lexeme)
            if self._lacks_value():
                self._feed("NULL")
            return
        try:
            self._feed(lexeme.kind, note_size(lexeme.value, self.start, self.notes))
        except UnexpectedToken:
            self._report_unexpected(lexeme)
            if lexeme.kind not in _SPELLINGS:
                self._feed("NAME")  # a value with no key: read it, and drop it
                self._feed(lexeme.kind, lexeme.value)
            elif lexeme.kind in self._awaited:
                while self._close_innermost() != lexeme.kind:
                    pass

    def _lacks_value(self) -> bool:
        return self._awaited[-1:] == ["DICT_CLOSE"] and self._children[-1] % 2 == 1

    def _close_innermost(self) -> str:
        closer = self._awaited[-1]
        if self._lacks_value():
            self._feed("NULL")
        self._feed(closer)
        return closer

    def _report_unexpected(self, lexeme: _Lexeme) -> None:
        if not self._awaited:
            expected = "an operand or an operator"
        elif self._lacks_value():
            expected = "the value of an entry"
        else:
            expected = "a name or `>>`" if self._awaited[-1] == "DICT_CLOSE" else "an array item or `]`"
        text = self.data[lexeme.start : min(lexeme.end, lexeme.start + 24)]
        found = glimpse(text, 0) if text else "the end of the stream"
        self.report("content/unexpected-token", lexeme.start, expected=expected, found=found)

    def _next(self, position: int) -> _Lexeme:
        """Return the next token; for a malformed one, report it and return what a viewer makes of it."""
        found = pattern("content", _TOKEN).match(self.data, position)
        assert found and found.lastgroup
        kind, (start, end), text = found.lastgroup, found.span(found.lastgroup), found[found.lastgroup]
        if kind == "WORD":
            return self._word(text, start)
        if text == b"(":
            return self._string(start)
        if kind == "OTHER":
            self._report_unexpected(_Lexeme(kind, None, start, end))
        elif kind == "REFERENCE":
            self.report("content/indirect-reference", start, reference=b" ".join(text.split()).decode("latin-1"))
            kind = "NULL"
        elif kind == "NOT_A_NUMBER":
            self.report("content/not-a-number", start, word=text[:40].decode())
            kind, text = "INTEGER", b"0"
        elif kind == "BAD_NAME":
            self.report("content/name-escape-invalid", start, name=text[:40].decode("latin-1"))
        elif kind.endswith("HEX_STRING"):
            self._check_hex(text, start)
        kind = kind.removeprefix("BAD_")
        return _Lexeme(kind, _VALUES[kind](text) if kind in _VALUES else None, start, end)

    def _check_hex(self, text: bytes, start: int) -> None:
        if not text.endswith(b">"):
            self.report("content/string-unclosed", start, closer=">")
            return
        characters = text[1:-1].translate(None, WHITE_SPACE)
        if wrong := characters.translate(None, bytes(set(hex_digits(characters)))):
            self.report("content/hex-string-invalid", start, character=wrong[:1].decode("latin-1"))
        if len(characters) % 2:
            self.report("content/hex-string-odd", self.start, digits=len(characters))

    def _string(self, start: int) -> _Lexeme:
        depth = 0
        for mark in re.compile(rb"\\[\s\S]|[()]").finditer(self.data, start):
            depth += (mark[0] == b"(") - (mark[0] == b")")
            if not depth:
                return _Lexeme("STRING", string_value(self.data[start : mark.end()]), start, mark.end())
        self.report("content/string-unclosed", start, closer=")")
        return _Lexeme("STRING", b"", start, len(self.data))

    def _word(self, text: bytes, start: int) -> _Lexeme:
        word, end = text[:40].decode("latin-1"), start + len(text)
        number = re.match(_NUMBER, text)
        rest = text[number.end() :] if number else text
        glued = re.match(rb"[A-Za-z*'\"]*", rest)
        operator = glued[0].decode() if glued else ""
        if re.fullmatch(rb"[0-9.+-]+", text):
            digits = re.search(_NUMBER, text)
            guess = number_value(digits[0]) if digits else 0
            self.report("content/number-invalid", start, word=word, guess=guess)
            return _Lexeme("REAL", guess, start, end)
        if number and re.fullmatch(rb"[eE][+-]?[0-9]+", rest):
            self.report("content/number-exponent", start, word=word)
            return _Lexeme("REAL", number_value(number[0]), start, end)
        if operator in self._operators and re.match(rb"[0-9.+-]|\Z", rest[len(operator) :]) and len(text) <= len(word):
            self.report("content/space-missing", start, word=word)
            if number:
                return _Lexeme("REAL", number_value(number[0]), start, start + number.end())
            return _Lexeme("OPERATOR", operator, start, start + len(operator))
        return _Lexeme("OPERATOR", word, start, end)


def parse_operation(
    data: bytes, start: int, notes: list[Note], limits: Limits, operators: Container[str]
) -> tuple[str, list[Any], int]:
    """Return an operator, its operands and their end, noting each fault. At the end of the data it is empty."""
    return _Reading(data, start, notes, limits, operators).run()
