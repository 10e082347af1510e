"""Puts values from a file into messages, short and safe to print."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from types import GeneratorType

from validator.cos.text import decode_text, name_text
from validator.faults import Quoted
from validator.grammar.objects import Dict, Ref
from validator.printable import printable

WITHHELD = "(withheld)"
_MAX_TEXT = 300
_MAX_ITEMS = 12


def show(value: object, may_quote: bool = True, depth: int = 0) -> str:
    if isinstance(value, bytes | Quoted):
        text = decode_text(value[: 4 * _MAX_TEXT]) if isinstance(value, bytes) else value
        return _shortened(text, 80) if may_quote else WITHHELD
    if isinstance(value, str):
        return _shortened(name_text(value), _MAX_TEXT)
    if value is None or isinstance(value, bool):
        return "nothing" if value is None else str(value).lower()
    if isinstance(value, float):
        return f"{value:.3f}".rstrip("0").rstrip(".") if 0.01 <= abs(value) < 1e15 else f"{value:.3g}"
    if isinstance(value, Dict):
        owner = getattr(value, "owner", 0)
        return f"object {owner}" if owner else "a dictionary"
    if isinstance(value, Ref):
        return f"object {value.number}"
    if isinstance(value, list | tuple | set | frozenset | dict | GeneratorType):
        items = list(islice(sorted(value, key=repr) if isinstance(value, set | frozenset) else value, _MAX_ITEMS + 1))
        shown = [show(item, may_quote, depth + 1) for item in items[:_MAX_ITEMS]] if depth < 3 else ["…"]
        text = ", ".join(shown) + (", …" if len(items) > _MAX_ITEMS else "")
        return f"[{text}]" if depth else text or "none"
    return _shortened(str(value), _MAX_TEXT)


def render(parts: Sequence[object], may_quote: bool) -> str:
    """Join what a compiled template gives: literal text and values in turn."""
    return "".join(show(part, may_quote) if index % 2 else str(part) for index, part in enumerate(parts))


def _shortened(text: str, length: int) -> str:
    return printable(text if len(text) <= length else text[: length - 1] + "…")
