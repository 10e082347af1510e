"""The fast way to read an object. It takes only what is plainly well formed, and leaves the rest to lark."""

from __future__ import annotations

from typing import Any

from validator.faults import MAX_ARRAY, MAX_DICTIONARY, LargeValue, Place
from validator.grammar.context import Data, ReadContext, depth_of
from validator.grammar.objects import Dict, Object, Ref
from validator.grammar.terminals import pattern
from validator.grammar.tokens import hex_digits, hex_value, large_kind, name_value, number_value, string_value

# The last branch takes all that follows the object in one piece, and its length tells where the object ended.
_TOKEN = (
    r"{GAP}({NAME}|{REFERENCE}|{INTEGER}|{DICT_OPEN}|{DICT_CLOSE}|{ARRAY_OPEN}|{ARRAY_CLOSE}|{REAL}|{STRING}"
    r"|{HEX_STRING}|{BOOLEAN}|{NULL}|(?s:.+))"
)
_WINDOW = 2048
_KEYWORDS = (b"endobj", b"stream")
_ARRAY_OPEN, _ARRAY_CLOSE, _DICT_OPEN, _DICT_CLOSE = ("[",), ("]",), ("<<",), (">>",)
_END = b"\nendobj"


class _NotPlainError(Exception):
    """The bytes need the parser that can say what is wrong with them."""


class _TokenValues(dict[bytes, Any]):
    """Each token's value, worked out once: files repeat their names, numbers and references."""

    def __init__(self, context: ReadContext) -> None:
        super().__init__({b"true": True, b"false": False, b"null": None})
        self.update({mark[0].encode(): mark for mark in (_ARRAY_OPEN, _ARRAY_CLOSE, _DICT_OPEN, _DICT_CLOSE)})
        self.load = context.load
        self.large: list[tuple[str, float]] = []

    def __missing__(self, token: bytes) -> Object:
        first = token[0]
        value: Object
        if first == 0x2F:  # /
            value = name_value(token)
        elif first == 0x28:  # (
            value = string_value(token)
        elif first == 0x3C:  # <
            if len(hex_digits(token)) % 2:
                raise _NotPlainError
            value = hex_value(token)
        elif token[-1] == 0x52:  # R
            try:
                number, generation, _ = token.split()
                value = self[token] = Ref(int(number), int(generation), self.load)
            except ValueError:
                raise _NotPlainError from None  # a comment or a NUL stands inside it
            return value
        else:
            value = number_value(token)
        if len(token) > 5 and (large := large_kind(value)):
            self.large.append(large)
        elif len(token) < 40:
            self[token] = value
        return value


class ObjectScanner:
    def __init__(self, context: ReadContext) -> None:
        self._context = context
        self._values = _TokenValues(context)
        self._tokens = pattern("objects", _TOKEN).findall

    def scan(self, data: Data, start: int, end: int, number: int) -> tuple[Object, int] | None:
        """Return the object that `endobj` or `stream` follows, and where that keyword is. None if it is not plain."""
        stop = min(end, start + _WINDOW)
        while True:
            tokens = self._tokens(data, start, stop)
            if tokens and tokens[-1].startswith(_KEYWORDS) and self._is_not_in_comment(data, start, stop, tokens[-1]):
                position = stop - len(tokens.pop())
                found = self._build(tokens, number)
                return (found[0], position) if found else None
            if stop == end:
                return None
            # A big object: stop at the first keyword after the window, not at the end of a huge stream.
            keyword = pattern("file", "{ENDOBJ}|{STREAM}").search(data, min(end, 2 * stop - start), end)
            stop = keyword.end() if keyword else end

    def scan_whole(self, data: bytes, number: int) -> tuple[Object] | None:
        """Return the one object that `data` holds. None if it is not plain."""
        tokens = self._tokens(data + _END)
        return self._build(tokens, number) if tokens.pop() == b"endobj" else None

    @staticmethod
    def _is_not_in_comment(data: Data, start: int, stop: int, rest: bytes) -> bool:
        """`findall` retries inside a comment that the end of the window cuts, and could find a keyword there."""
        return b"\n" in rest or b"\r" in rest or data.find(b"%", start, stop - len(rest)) < 0

    def _build(self, tokens: list[bytes], number: int) -> tuple[Object] | None:
        large = self._values.large
        try:
            value = self._assemble(tokens, number)
            self._context.large_values += [LargeValue(*found, Place(object=number or None)) for found in large]
        except _NotPlainError:
            return None
        finally:
            large.clear()
        return (value,)

    def _assemble(self, tokens: list[bytes], number: int) -> Object:
        items: list[Any] = []
        outer: list[tuple[tuple[str], list[Any]]] = []
        for value in map(self._values.__getitem__, tokens):
            if type(value) is not tuple:
                items.append(value)
            elif value is _DICT_OPEN or value is _ARRAY_OPEN:
                outer.append((value, items))
                items = []
                if len(outer) > self._context.limits.nesting:
                    raise self._context.limits.exceeded("nesting", depth_of(number))
            else:
                if not outer:
                    raise _NotPlainError
                opener, parent = outer.pop()
                if (opener is _DICT_OPEN) != (value is _DICT_CLOSE):
                    raise _NotPlainError
                if opener is _DICT_OPEN:
                    parent.append(self._dictionary(items, number))
                else:
                    parent.append(items)
                    if len(items) > MAX_ARRAY:
                        self._values.large.append(("array", len(items)))
                items = parent
        if outer or len(items) != 1:
            raise _NotPlainError
        result: Object = items[0]
        return result

    def _dictionary(self, items: list[Any], number: int) -> Dict:
        keys = items[::2]
        try:
            "".join(keys)  # the quickest proof that every key is a name
        except TypeError:
            raise _NotPlainError from None
        dictionary = Dict(zip(keys, items[1::2]))  # noqa: B905 - the count is checked next
        if 2 * len(dictionary) != len(items):
            raise _NotPlainError
        if len(dictionary) > MAX_DICTIONARY:
            self._values.large.append(("dictionary", len(dictionary)))
        dictionary.owner = number
        return dictionary
