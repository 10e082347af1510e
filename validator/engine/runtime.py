"""What compiled expressions run on: their functions, and operators that take any value a file can hold."""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable, Iterable, Mapping
from types import CodeType, FunctionType, GeneratorType
from typing import Any

from validator.cos.stream import Stream
from validator.cos.text import decode_text, name_text
from validator.data import load_data
from validator.faults import Quoted
from validator.grammar.objects import Dict, Ref, resolve
from validator.model.subject import Facts, fact
from validator.phrases import plural

_NUMBERS = (int, float)
_TYPE_NAMES = {type(None): "null", bool: "boolean", int: "integer", float: "real", bytes: "string", list: "array"}
_TYPE_NAMES |= {str: "name", Dict: "dictionary", Stream: "stream"}
_COLLECTIONS = (list, tuple, set, frozenset, dict, range, GeneratorType)
_declared: set[tuple[type, str]] = set()


def _each(items: Any) -> Iterable[Any]:
    if isinstance(items, set | frozenset):
        return sorted(items, key=repr)
    if type(items) is list:
        return map(resolve, items)
    return items if isinstance(items, _COLLECTIONS) else ()


def _item(owner: Any, key: Any) -> Any:
    if isinstance(owner, dict):
        return resolve(owner.get(key)) if isinstance(key, str | int | bytes) else None
    if isinstance(owner, list | tuple | str | bytes) and type(key) is int and -len(owner) <= key < len(owner):
        return resolve(owner[key])
    return None


def _attribute(owner: Any, name: str) -> Any:
    kind = type(owner)
    if (kind, name) in _declared:
        return getattr(owner, name)
    if isinstance(owner, Facts | tuple):
        # The compiler cannot know every value's class, so the promise of declared facts is kept here.
        is_fact = isinstance(getattr(kind, name, None), fact)
        if is_fact or any(name in vars(base).get("__annotations__", ()) for base in kind.__mro__):
            _declared.add((kind, name))
            return getattr(owner, name)
        return _item(getattr(owner, "dict", None), name) if name[0].isupper() else None
    return _item(owner, name)


def _ask(owner: Any, name: str, *arguments: Any) -> Any:
    method = getattr(type(owner), name, None)
    return method(owner, *arguments) if method and getattr(method, "is_query", False) else None


def _holds(items: Any, wanted: Any) -> bool:
    if isinstance(items, str):
        return isinstance(wanted, str) and wanted in items
    if isinstance(items, dict | set | frozenset):
        if isinstance(wanted, list):
            return False
        return items.has(wanted) if isinstance(items, Dict) else wanted in items
    return wanted in _each(items)


def _ordering(compare: Callable[[Any, Any], bool]) -> Callable[[Any, Any], bool]:
    def ordered(left: Any, right: Any) -> bool:
        if type(left) in _NUMBERS:
            return type(right) in _NUMBERS and compare(left, right)
        return isinstance(left, str | bytes) and type(left) is type(right) and compare(left, right)

    return ordered


def _arithmetic(apply: Callable[[Any, Any], Any], *, divides: bool = False) -> Callable[[Any, Any], Any]:
    def calculated(left: Any, right: Any) -> Any:
        is_defined = type(left) in _NUMBERS and type(right) in _NUMBERS and not (divides and right == 0)
        return apply(left, right) if is_defined else None

    return calculated


def _add(left: Any, right: Any) -> Any:
    if isinstance(left, str) and isinstance(right, str):
        return Quoted(left + right) if Quoted in (type(left), type(right)) else left + right
    are_alike = (type(left) in _NUMBERS and type(right) in _NUMBERS) or type(left) is type(right) is list
    return left + right if are_alike else None


def _text(value: Any) -> str | None:
    if type(value) is bytes:
        return Quoted(decode_text(value))
    return name_text(value) if type(value) is str else value if isinstance(value, str) else None


def _of_text(change: Callable[[str], str]) -> Callable[[Any], str | None]:
    def changed(value: Any) -> str | None:
        text = _text(value)
        return None if text is None else type(text)(change(text))

    return changed


def _text_test(test: Callable[[str, Any], object]) -> Callable[[Any, Any], bool]:
    def tested(value: Any, other: Any) -> bool:
        text = _text(value)
        return text is not None and isinstance(other, str) and bool(test(text, other))

    return tested


def _numbers(items: Any) -> list[float]:
    return [item for item in _each(items) if type(item) in _NUMBERS]


def _is_utf8(value: Any) -> bool:
    try:
        (value.encode("latin-1") if isinstance(value, str) else value).decode("utf-8")
    except (UnicodeError, AttributeError):
        return False
    return True


def _is_finite(value: Any) -> bool:
    return type(value) in _NUMBERS and math.isfinite(value)


def _keys(owner: Any) -> list[Any]:
    return [key for key, value in owner.items() if resolve(value) is not None] if isinstance(owner, dict) else []


def _unique(items: Any) -> list[Any]:
    return list({repr(item) if type(item) is list else item: item for item in _each(items)}.values())


def _len(value: Any) -> int:
    if type(value) is GeneratorType:
        return sum(1 for _ in value)
    return len(value) if isinstance(value, (*_COLLECTIONS[:-1], str, bytes)) else 0


FUNCTIONS: dict[str, Callable[..., Any]] = {
    "abs": lambda value: abs(value) if type(value) in _NUMBERS else None,
    "all": lambda items: all(_each(items)),
    "any": lambda items: any(_each(items)),
    "as_list": lambda value: [] if value is None else list(_each(value)) if type(value) is list else [value],
    "bit": lambda flags, n: type(flags) is int and type(n) is int and n > 0 and bool(flags >> (n - 1) & 1),
    "counted": lambda count, noun: f"{count} {plural(count, noun)}" if type(count) in _NUMBERS else None,
    "data": lambda name: load_data(name) if re.fullmatch(r"[\w-]+", name) else None,
    "endswith": _text_test(str.endswith),
    "floor": lambda value: math.floor(value) if _is_finite(value) else None,
    "is_indirect": lambda owner, key: isinstance(owner, Dict) and type(owner.get(key)) is Ref,
    "is_utf8": _is_utf8,
    "keys": _keys,
    "len": _len,
    "lower": _of_text(str.lower),
    "matches": _text_test(lambda text, pattern: re.fullmatch(pattern, text)),
    "max": lambda first, *more: max(_numbers([first, *more] if more else first), default=None),
    "min": lambda first, *more: min(_numbers([first, *more] if more else first), default=None),
    "round": lambda value, digits=None: round(value, digits) if _is_finite(value) else None,
    "same": lambda first, second: first is second,
    "startswith": _text_test(str.startswith),
    "sum": lambda items: sum(_numbers(items)),
    "text": _text,
    "trim": _of_text(str.strip),
    "type_of": lambda value: _TYPE_NAMES.get(type(value), "dictionary" if isinstance(value, Dict) else "other"),
    "unique": _unique,
    "values": lambda owner: [_item(owner, key) for key in _keys(owner)],
}

_SCOPE: dict[str, Any] = {f"f_{name}": function for name, function in FUNCTIONS.items()} | {
    "__builtins__": {},
    "_add": _add,
    "_and": lambda left, right: left & right if type(left) is type(right) is int else None,
    "_ask": _ask,
    "_attribute": _attribute,
    "_div": _arithmetic(operator.truediv, divides=True),
    "_each": _each,
    "_ge": _ordering(operator.ge),
    "_gt": _ordering(operator.gt),
    "_holds": _holds,
    "_item": _item,
    "_le": _ordering(operator.le),
    "_lt": _ordering(operator.lt),
    "_mod": _arithmetic(operator.mod, divides=True),
    "_mul": _arithmetic(operator.mul),
    "_sub": _arithmetic(operator.sub),
}


def bind(code: CodeType, limits: Mapping[str, object] | None = None) -> Callable[..., Any]:
    """Return a compiled expression as a function, with the values that `limit.NAME` reads."""
    return FunctionType(code, _SCOPE | {"limit": limits} if limits else _SCOPE)
