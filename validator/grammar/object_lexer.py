"""Cuts damaged object syntax into tokens, and says what a viewer makes of each bad one."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from validator.grammar.context import Data, Loader
from validator.grammar.objects import Object, Ref
from validator.grammar.terminals import pattern
from validator.grammar.tokens import WHITE_SPACE, hex_digits, hex_value, name_value, number_value, string_value

_KINDS = (
    *("NAME", "REFERENCE", "INTEGER", "REAL", "DICT_OPEN", "DICT_CLOSE", "ARRAY_OPEN", "ARRAY_CLOSE"),
    *("HEX_STRING", "BOOLEAN", "NULL", "BAD_NAME", "BAD_HEX_STRING", "WORD"),
)
# A word of the file's frame, or the start of the next object, ends an object whatever state it is in.
_STOP = r"(?:endobj|stream|endstream|xref|trailer|startxref){TOKEN_END}|[0-9]++{SPACE}++[0-9]++{SPACE}++obj|\Z"
_TOKEN = (
    "{GAP}(?:" + "|".join([f"(?P<STOP>{_STOP})", *(f"(?P<{kind}>{{{kind}}})" for kind in _KINDS), "(?P<OTHER>.)"]) + ")"
)
_KEYWORDS: dict[bytes, Object] = {b"true": True, b"false": False, b"null": None}
# Each unclosed string is searched to the end of its object, so the search counts too.
_STEPS_PER_PARENTHESIS, _STEPS_PER_BYTE = 1 / 8, 1 / 512


class Lexeme(NamedTuple):
    kind: str
    """A terminal of objects.lark, or STOP."""
    value: Object
    start: int
    end: int


Report = Callable[..., None]
"""Takes a rule id, the start and end of the offending bytes, and the fault's values."""


class ObjectLexer:
    def __init__(
        self, data: Data, end: int, load: Loader | None, report: Report, spend: Callable[[float], None]
    ) -> None:
        self._data = data
        self._end = end
        self._load = load
        self._report = report
        self._spend = spend

    def lexemes(self, position: int) -> Iterator[Lexeme]:
        """Yield tokens up to and including a STOP."""
        match_token = pattern("objects", _TOKEN).match
        while True:
            self._spend(1)
            found = match_token(self._data, position, self._end)
            assert found and found.lastgroup
            start, position = found.span(found.lastgroup)
            if found.lastgroup == "STOP":
                yield Lexeme("STOP", None, start, position)
                return
            if lexeme := self._read(found.lastgroup, self._data[start:position], start, position):
                position = lexeme.end
                yield lexeme

    def _read(self, kind: str, text: bytes, start: int, end: int) -> Lexeme | None:
        if kind == "WORD":
            return self._word(text, start, end)
        if text == b"(":
            return self._string(start)
        if kind == "OTHER":
            self._report("syntax/stray-delimiter", start, end, found=text.decode("latin-1"))
            return None
        if kind == "BAD_NAME":
            rule = "syntax/name-holds-nul" if b"#00" in text else "syntax/name-escape-invalid"
            self._report(rule, start, end, name=text.decode("latin-1"))
        if kind.endswith("HEX_STRING"):
            self._check_hex(kind, text, start, end)
        kind = kind.removeprefix("BAD_")
        return Lexeme(kind, self._value(kind, text), start, end)

    def _value(self, kind: str, text: bytes) -> Object:
        if kind == "NAME":
            return name_value(text)
        if kind in ("INTEGER", "REAL"):
            return number_value(text)
        if kind == "HEX_STRING":
            return hex_value(text)
        if kind == "REFERENCE":
            number, generation = re.findall(rb"[0-9]+", pattern("objects", "{COMMENT}").sub(b" ", text))
            return Ref(int(number), int(generation), self._load)
        return _KEYWORDS.get(text)

    def _check_hex(self, kind: str, text: bytes, start: int, end: int) -> None:
        if not text.endswith(b">"):
            self._report("syntax/string-unclosed", start, end, closer=">")
            return
        characters = text[1:-1].translate(None, WHITE_SPACE)
        if kind == "BAD_HEX_STRING":
            wrong = characters.translate(None, hex_digits(characters))[:1]
            self._report("syntax/hex-string-invalid", start, end, character=wrong.decode("latin-1"))
        if len(characters) % 2:
            self._report("syntax/hex-string-odd", start, end, digits=len(characters))

    def _string(self, start: int) -> Lexeme:
        depth = 0
        for mark in re.compile(rb"\\[\s\S]|[()]").finditer(self._data, start, self._end):
            self._spend(_STEPS_PER_PARENTHESIS)
            depth += (mark[0] == b"(") - (mark[0] == b")")
            if not depth:
                return Lexeme("STRING", string_value(self._data[start : mark.end()]), start, mark.end())
        self._spend((self._end - start) * _STEPS_PER_BYTE)
        # Never closed: take it to end where the dictionary or the object around it does.
        stop = re.compile(rb">>|endobj").search(self._data, start, self._end)
        end = stop.start() if stop else self._end
        self._report("syntax/string-unclosed", start, end, closer=")")
        return Lexeme("STRING", string_value(self._data[start:end] + b")"), start, end)

    def _word(self, text: bytes, start: int, end: int) -> Lexeme:
        if text.endswith(b"endobj"):
            text, end = text.removesuffix(b"endobj"), end - len(b"endobj")
            self._report("syntax/space-missing", start, end, keyword="endobj")
            if text.lower() in _KEYWORDS or re.fullmatch(rb"[0-9.+-]+", text):
                return Lexeme("NULL", _KEYWORDS.get(text.lower(), _guess_number(text)), start, end)
        word = text[:40].decode("latin-1")
        if text.lower() in _KEYWORDS:
            self._report("syntax/keyword-case", start, end, word=word)
            return Lexeme("BOOLEAN", _KEYWORDS[text.lower()], start, end)
        if text[:1] in b"+-.0123456789":
            guess = _guess_number(text)
            self._report("syntax/number-invalid", start, end, word=word, guess=guess)
            return Lexeme("REAL", guess, start, end)
        self._report("syntax/keyword-unknown", start, end, word=word)
        return Lexeme("NULL", None, start, end)


def _guess_number(text: bytes) -> int | float:
    """Read the digits that a malformed number starts with, as viewers do."""
    found = re.match(rb"([+-]*)([0-9]+\.?[0-9]*|\.[0-9]+)", text)
    if not found:
        return 0
    return -number_value(found[2]) if b"-" in found[1] else number_value(found[2])
