"""The authority on object syntax: lark's LALR parser, with a viewer's recovery after each fault."""

from __future__ import annotations

from functools import cache, partial
from typing import Any

from lark import Lark, Token, UnexpectedToken

from validator.faults import Fault, LargeValue, Place
from validator.grammar.context import Data, ReadContext, depth_of, glimpse, place_in
from validator.grammar.lalr import build_parser
from validator.grammar.object_lexer import Lexeme, ObjectLexer
from validator.grammar.objects import Dict, Object
from validator.grammar.tokens import large_kind

_CLOSERS = {"ARRAY_OPEN": "ARRAY_CLOSE", "DICT_OPEN": "DICT_CLOSE"}
_SPELLINGS = {"ARRAY_CLOSE": "`]`", "DICT_CLOSE": "`>>`"}
_LEGAL_ODDITIES = {"syntax/hex-string-odd"}


def _value(child: Any) -> Object:
    value: Object = child.value.value if isinstance(child, Token) else child
    return value


class _Builder:
    """lark's callbacks. A bracket's token carries the reading that it belongs to, so one parser serves all."""

    def entry(self, children: list[Any]) -> tuple[Lexeme, Object]:
        return children[0].value, _value(children[1])

    def array(self, children: list[Any]) -> Object:
        reading: _Reading = children[0].value
        return reading.note_size([_value(child) for child in children[1:-1]])

    def dictionary(self, children: list[Any]) -> Object:
        reading: _Reading = children[0].value
        dictionary = Dict()
        dictionary.owner = reading.number
        for key, value in children[1:-1]:
            if key.value in dictionary:
                reading.report("syntax/duplicate-key", key.start, key.end, key=key.value)
            if key.value is not None:
                dictionary[key.value] = value
        return reading.note_size(dictionary)


@cache
def _parser() -> Lark:
    return build_parser("objects", "object", _Builder())


class _Reading:
    """The parse of one object."""

    def __init__(self, context: ReadContext, data: Data, number: int) -> None:
        self.context = context
        self.data = data
        self.number = number
        self._parser = _parser().parse_interactive()
        self._awaited: list[str] = []
        self._quiet_until = -1

    def report(self, rule: str, start: int, end: int, **values: object) -> None:
        if rule not in _LEGAL_ODDITIES:
            self.context.count_recovery()
            self.context.damaged.add(self.number)
            # A fault that touches the one before it is that one's echo.
            is_echo = self._quiet_until >= 0 and 0 <= start <= self._quiet_until + 1 and rule != "syntax/duplicate-key"
            self._quiet_until = max(end, self._quiet_until)
            if is_echo:
                return
        self.context.faults.append(Fault(rule, place_in(self.data, start, self.number or None, end - start), **values))

    def note_size(self, value: Object) -> Object:
        if large := large_kind(value):
            self.context.large_values.append(LargeValue(*large, Place(object=self.number or None)))
        return value

    def run(self, start: int, end: int) -> tuple[Object, int]:
        position = start
        spend = partial(self.context.allowance.spend, "repair_steps", number=self.number)
        for lexeme in ObjectLexer(self.data, end, self.context.load, self.report, spend).lexemes(start):
            if lexeme.kind == "STOP":
                position = lexeme.start
                self._close_all(lexeme)
                break
            self.note_size(lexeme.value)
            if self._take(lexeme) and not self._awaited:
                position = lexeme.end
                break
        return _value(self._parser.feed_eof()), position

    def _feed(self, lexeme: Lexeme) -> None:
        closer = _CLOSERS.get(lexeme.kind)
        token = Token(lexeme.kind, "")
        token.value = self if closer else lexeme
        self._parser.feed_token(token)
        if closer:
            self._awaited.append(closer)
            if len(self._awaited) > self.context.limits.nesting:
                raise self.context.limits.exceeded("nesting", depth_of(self.number))
        elif lexeme.kind in _SPELLINGS:
            self._awaited.pop()

    def _take(self, lexeme: Lexeme) -> bool:
        """Feed a token, recovering if it does not fit. Tell whether it was used."""
        try:
            self._feed(lexeme)
        except UnexpectedToken:
            self._report_unexpected(lexeme)
            if lexeme.kind not in _SPELLINGS:
                self._feed(lexeme._replace(kind="NAME", value=None))  # a value with no key: read it, and drop it
                self._feed(lexeme)
            elif lexeme.kind in self._awaited:
                while self._close_innermost(lexeme) != lexeme.kind:
                    pass
            else:
                return False
        return True

    def _report_unexpected(self, lexeme: Lexeme) -> None:
        accepted = self._accepted()
        wanted = ["an object"] if "NULL" in accepted else ["a name"]
        wanted += [spelling for kind, spelling in _SPELLINGS.items() if kind in accepted]
        text = self.data[lexeme.start : min(lexeme.end, lexeme.start + 24)]
        found = glimpse(text, 0) if text else "nothing more"
        self.report("syntax/unexpected-token", lexeme.start, lexeme.end, expected=" or ".join(wanted), found=found)

    def _accepted(self) -> set[str]:
        """Ask lark which tokens fit here, on a copy of its states that builds nothing."""
        state = self._parser.parser_state
        table = state.parse_conf.states
        accepted = set()
        for kind in ("NULL", *_SPELLINGS):
            stack = list(state.state_stack)
            while move := table[stack[-1]].get(kind):
                action, target = move
                if action.name == "Shift":
                    accepted.add(kind)
                    break
                del stack[len(stack) - len(target.expansion) :]
                stack.append(table[stack[-1]][target.origin.name][1])
        return accepted

    def _close_innermost(self, at: Lexeme) -> str:
        closer = self._awaited[-1]
        if closer not in self._accepted():
            self._feed(at._replace(kind="NULL", value=None))  # a key with no value
        self._feed(at._replace(kind=closer))
        return closer

    def _close_all(self, stop: Lexeme) -> None:
        self._report_unexpected(stop)
        if not self._awaited:
            self._feed(stop._replace(kind="NULL"))
        while self._awaited:
            self._close_innermost(stop)


def parse_object(context: ReadContext, data: Data, start: int, end: int, number: int) -> tuple[Object, int]:
    """Read one object, noting each fault. Return it, and where it ends."""
    return _Reading(context, data, number).run(start, end)
