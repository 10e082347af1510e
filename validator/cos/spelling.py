"""Writes objects in PDF syntax."""

from __future__ import annotations

import re
from collections.abc import Callable

from validator.grammar.objects import Dict, Object

_WIDTH = 100


def spell_string(data: bytes) -> str:
    if not re.fullmatch(rb"[ -~]*", data):
        return f"<{data.hex()}>"
    return "({})".format(re.sub(r"([()\\])", r"\\\1", data.decode()))


def spell_name(name: str) -> str:
    return "/" + re.sub(r"[^!-~]|[#%()/<>\[\]{}]", lambda found: f"#{ord(found[0]):02X}", name)


def spell(value: Object, string: Callable[[bytes], str] = spell_string, indent: str = "") -> str:
    """Return the object on one line if it fits, else with one entry a line. A stream gives its dictionary."""
    inner = indent + "  "
    if isinstance(value, Dict):
        entries = [f"{spell_name(key)} {spell(entry, string, inner)}" for key, entry in value.items()]
        return _enclosed("<<", entries, ">>", indent, " ")
    if isinstance(value, list):
        return _enclosed("[", [spell(item, string, inner) for item in value], "]", indent, "")
    if isinstance(value, str):
        return spell_name(value)
    if isinstance(value, bytes):
        return string(value)
    if value is None or isinstance(value, bool):
        return "null" if value is None else str(value).lower()
    if isinstance(value, float) and "e" in repr(value):
        return f"{value:.45f}".rstrip("0")  # PDF has no exponents
    return repr(value)


def _enclosed(opener: str, parts: list[str], closer: str, indent: str, pad: str) -> str:
    line = pad.join(filter(None, [opener, " ".join(parts), closer]))
    if len(indent) + len(line) <= _WIDTH or (opener == "[" and all(len(part) < 16 for part in parts)):
        return line
    return "".join([opener, *(f"\n{indent}  {part}" for part in parts), f"\n{indent}{closer}"])
