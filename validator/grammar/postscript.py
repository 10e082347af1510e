"""The little PostScript that CMaps and the clear text of Type 1 fonts need: tokens, and what they define.

Only operators that move, count or store values take effect, and every step is counted, so it always ends.
"""

import math
import operator
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from validator.grammar.terminals import pattern
from validator.grammar.tokens import hex_value, string_value
from validator.limits import Limits

# A string that never ends takes the rest of the data, or it would be tried again at each of its parentheses.
_TOKEN = r"{REMARK}|({HEX_STRING}|{REGULAR}++|{KEY}|{TEXT}|{BASE_TEXT}|(?:\(|<~)[\s\S]*|{BRACKET}|(?!{SPACE})[\s\S])"
_REAL = rb"[+-]?(?:[0-9]{1,40}+\.?[0-9]{0,40}+|\.[0-9]{1,40}+)(?:[eE][+-]?[0-9]{1,2})?"
_RADIX = rb"([2-9]|[12][0-9]|3[0-6])#([0-9A-Za-z]{1,32})"
_MAX_ARRAY = 0xFFFF
_MARK = object()

_ARITHMETIC: dict[bytes, tuple[int, Callable[..., float]]] = {
    b"add": (2, operator.add),
    b"sub": (2, operator.sub),
    b"mul": (2, operator.mul),
    b"div": (2, lambda a, b: a / b if b else 0),
    b"idiv": (2, lambda a, b: int(a / b) if abs(b) >= 1 else 0),
    b"mod": (2, lambda a, b: int(math.fmod(a, b)) if b else 0),
    b"neg": (1, operator.neg),
    b"abs": (1, abs),
    b"floor": (1, math.floor),
    b"ceiling": (1, math.ceil),
    b"round": (1, round),
}
# How many operands these take. They have no other effect here.
_DISCARDING = {b"pop": 1, b"if": 2, b"ifelse": 3}


def tokenize(data: bytes) -> list[bytes]:
    return [token for token in pattern("cmap", _TOKEN).findall(data) if token]


def literal(token: bytes) -> bytes | str | float | None:
    """Return the string, name or number that a token is, or None for an operator."""
    first = token[:1]
    if first == b"/":
        return token[1:].decode("latin-1")
    if first == b"(":
        return string_value(token)
    if first == b"<" and token[-1:] == b">":
        return _base85(token) if token[1:2] == b"~" else hex_value(token)
    if first.isalpha():
        return None
    if re.fullmatch(_REAL, token):
        return int(token) if token.lstrip(b"+-").isdigit() else float(token)
    if (radix := re.fullmatch(_RADIX, token)) and int(chr(max(radix[2].lower())), 36) < int(radix[1]):
        return int(radix[2], int(radix[1]))
    return None


def _base85(token: bytes) -> bytes | None:
    from base64 import a85decode

    try:
        return a85decode(token, adobe=True)
    except ValueError:
        return None  # it is then no value at all


class Procedure(list[Any]):
    """The tokens between braces. An inner procedure is one item."""


class Definitions:
    """Runs tokens, and keeps what `def` stores. An unknown operator, or one that lacks its operands, does nothing."""

    def __init__(self, tokens: Sequence[bytes], limits: Limits) -> None:
        self.values: dict[str, Any] = {}
        """An array is a dict by index. A key that is defined in several dictionaries has its outermost value."""
        self.used: list[str] = []
        """The operands of usecmap."""
        self._depths: dict[str, int] = {}
        self._depth = 0
        self._stack: list[Any] = []
        self._running: list[Iterator[Any]] = [iter(_with_procedures(tokens[: limits.glyph_steps]))]
        self._steps = limits.glyph_steps - len(tokens)
        while self._running:
            item = next(self._running[-1], None)
            self._steps -= 1
            if self._steps < 0:
                raise limits.exceeded("glyph_steps", "the PostScript of a font or CMap")
            if item is None:
                self._running.pop()
            elif type(item) is not bytes:
                self._stack.append(item)
            elif (value := literal(item)) is not None:
                self._stack.append(value)
            else:
                self._do(item)

    def _take(self, count: int) -> list[Any]:
        """Pop operands, with None for each that is not there."""
        return [self._stack.pop() if self._stack else None for _ in range(count)][::-1]

    def _do(self, name: bytes) -> None:
        if name in _ARITHMETIC:
            count, compute = _ARITHMETIC[name]
            operands = self._take(count)
            is_sound = all(type(each) in (int, float) and (each == 0 or 1e-40 < abs(each) < 1e40) for each in operands)
            self._stack.append(compute(*operands) if is_sound else None)
        elif name in _DISCARDING:
            self._take(_DISCARDING[name])
        elif name in (b"begin", b"end"):
            self._take(name == b"begin")
            self._depth += 1 if name == b"begin" else -1
        elif name in (b"dup", b"exch", b"index", b"copy", b"roll"):
            self._shuffle(name)
        elif name in (b"[", b"<<", b"mark"):
            self._stack.append(_MARK)
        elif name in (b"]", b">>", b"cleartomark"):
            items = []
            while self._stack and (item := self._stack.pop()) is not _MARK:
                items.append(item)
            self._stack += [] if name == b"cleartomark" else [dict(enumerate(reversed(items)))]
        else:
            self._store(name)

    def _shuffle(self, name: bytes) -> None:
        stack = self._stack
        if name == b"dup":
            stack += stack[-1:]
        elif name == b"exch":
            stack += self._take(2)[::-1]
        else:
            count, shift = self._take(2) if name == b"roll" else (*self._take(1), 0)
            if type(count) is not int or type(shift) is not int or not 0 <= count <= len(stack) - (name == b"index"):
                return
            if name == b"index":
                stack.append(stack[-1 - count])
            elif count:
                self._steps -= count
                top, cut = stack[-count:], -shift % count
                stack[-count:] = top * 2 if name == b"copy" else top[cut:] + top[:cut]

    def _store(self, name: bytes) -> None:
        if name == b"def":
            key, value = self._take(2)
            if type(key) is str and self._depth <= self._depths.get(key, self._depth):
                self.values[key], self._depths[key] = value, self._depth
        elif name == b"put":
            holder, key, value = self._take(3)
            if type(holder) is dict and type(key) is int and 0 <= key <= _MAX_ARRAY:
                holder[key] = value
        elif name in (b"array", b"dict", b"currentdict"):
            self._take(name != b"currentdict")
            self._stack.append({})
        elif name == b"for":
            self._running.append(_loop(*self._take(4)))
        elif name == b"load":
            self._stack += [self.values.get(key) if type(key) is str else None for key in self._take(1)]
        elif name == b"usecmap":
            self.used += [key for key in self._take(1) if type(key) is str]
        elif (key := name.decode("latin-1")) in self.values:
            value = self.values[key]
            if type(value) is Procedure:
                self._running.append(iter(value))
            else:
                self._stack.append(value)
        elif name in (b"StandardEncoding", b"true", b"false"):
            self._stack.append(key)


def _loop(first: object, step: object, last: object, body: object) -> Iterator[Any]:
    if type(first) is int and type(step) is int and type(last) is int and step and type(body) is Procedure:
        for counter in range(first, last + (1 if step > 0 else -1), step):
            yield counter
            yield from body


def _with_procedures(tokens: Iterable[bytes]) -> Procedure:
    unclosed = [Procedure()]
    for token in tokens:
        if token == b"{":
            unclosed.append(Procedure())
            unclosed[-2].append(unclosed[-1])
        elif token != b"}":
            unclosed[-1].append(token)
        elif len(unclosed) > 1:
            unclosed.pop()
    return unclosed[0]
