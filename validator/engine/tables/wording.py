"""Says in plain words what was found, and what a type asks for."""

import re
from collections.abc import Iterable

from validator.cos.stream import Stream
from validator.cos.text import decode_text, name_text, parse_date
from validator.engine.tables.library import Option, Shape
from validator.faults import Quoted
from validator.grammar.objects import Dict, Object, Ref, resolve
from validator.phrases import counted

LONGEST = 60
INFINITY = float("inf")
NOUNS = {
    "any": "object",
    "text": "text string",
    "date": "date string",
    "flags": "integer",
    "map": "dictionary",
    "nametree": "name tree",
    "numbertree": "number tree",
}
CLASS_NOUNS: dict[type, str] = {
    bool: "boolean",
    int: "integer",
    float: "real number",
    str: "name",
    bytes: "string",
    list: "array",
    Dict: "dictionary",
    Stream: "stream",
}


def either(choices: Iterable[str], word: str = "or") -> str:
    *others, last = dict.fromkeys(choices)
    return f"{', '.join(others)} {word} {last}" if others else last


def with_article(noun: str) -> str:
    is_spelt_out = noun[:2].isupper() and not noun.startswith("MIME")
    has_vowel_sound = noun[0] in "AEFHILMNORSX" if is_spelt_out else noun[0] in "aeiouAEIO" and noun[:3] != "use"
    return f"{'an' if has_vowel_sound else 'a'} {noun}"


def _shortened(text: str) -> str:
    return text if len(text) <= LONGEST else f"{text[:LONGEST]}…"


def _written(value: Object) -> str:
    if type(value) is str:
        return f"/{_shortened(name_text(value))}" if value else "an empty name"
    if type(value) is bytes:
        return f"({_shortened(decode_text(value[: 4 * LONGEST]))})"
    if type(value) is float:
        return f"{value:.12g}"
    return "null" if value is None else _shortened(str(value).lower())


def shown(value: Object) -> str:
    """Return a value much as the file writes it."""
    if type(value) is list:
        items = [resolve(item) for item in value[:13]]
        if len(items) > 12 or any(isinstance(item, bytes | list | Dict) for item in items):
            return f"an array of {counted(len(value), 'item')}"
        return f"[{' '.join(map(_written, items))}]"
    if isinstance(value, Dict):
        return with_article(CLASS_NOUNS[type(value)])
    return Quoted(_written(value)) if type(value) is bytes else _written(value)


def classified(written: Object) -> str:
    """Say what type of object it is."""
    value = resolve(written)
    if value is None:
        return f"a reference to object {written.number}, which is null or missing" if type(written) is Ref else "null"
    noun = CLASS_NOUNS[type(value)]
    if type(value) is float:
        return f"the {noun} {value}"
    if value == "":
        return _written(value)
    return f"the {noun} {_written(value)}" if isinstance(value, int | str) else with_article(noun)


def date_problem(data: bytes) -> str:
    """Say where a string stops being a date."""
    text = decode_text(data[: 4 * LONGEST])
    if re.match(r"(D:)?[0-9]{4}-[0-9]{2}-", text):
        return "it has hyphens between year, month and day"
    good = next((length for length in range(len(text), 0, -1) if parse_date(text[:length])), 0)
    if not good:
        return "it does not start with D: and a year"
    if text[good:] == "'":
        return "it ends in a stray apostrophe"
    return f"it goes wrong at character {good + 1}"


def _range(base: str, low: float, high: float, is_open: bool) -> str:
    if low == high:
        bounds = f"{low:.10g}"
    elif is_open:
        bounds = f"more than {low:.10g}" + (f" and at most {high:.10g}" if high < INFINITY else "")
    elif high == INFINITY:
        bounds = f"at least {low:.10g}"
    else:
        bounds = f"at most {high:.10g}" if low == -INFINITY else f"{low:.10g} to {high:.10g}"
    if base == "string":
        return f"a string of {bounds} bytes"
    return f"{with_article(base)} {'from' if ' to ' in bounds else 'of'} {bounds}"


def _array(shape: Shape) -> str:
    items = {_expected(option) for item in shape.slots + shape.cycle for option in item.options}
    plural = {"a number": "numbers", "an integer": "integers", "a name": "names", "a string": "strings"}
    noun = plural.get(items.pop()) if len(items) == 1 else None
    if noun is None:
        return "an array"
    return f"an array of {noun}" if shape.cycle else f"an array of {either(map(str, shape.lengths))} {noun}"


def _expected(option: Option, *, is_item: bool = True) -> str:
    kind, detail = option.kind, option.detail
    if kind == "literal":
        return _written(detail)
    if kind == "range":
        return _range(*detail)
    if kind == "shape":
        return "an array" if is_item else _array(detail)
    if kind in ("table", "back"):
        container = "stream" if detail[1] is True else "dictionary"
        return with_article(detail[2] if detail[2].endswith(container) else f"{detail[2]} {container}")
    return "null" if kind == "null" else with_article(NOUNS.get(kind, kind))


def expected(options: list[Option]) -> str:
    """List what the options accept."""
    words = [_expected(option, is_item=False) for option in options]
    if "a name" in words:
        words = [word for word in words if not word.startswith("/")]
    if "an array" in words:
        words = [word for word in words if not word.startswith("an array ")]
    return either(sorted(words, key=lambda word: not word.startswith("/")))


def lengths(shape: Shape) -> str:
    """Say how many items the array may have."""
    step, least = len(shape.cycle), len(shape.slots)
    words = [str(length) for length in (shape.lengths[:-1] if step else shape.lengths)]
    if step == 1:
        words.append(f"at least {least}")
    elif step:
        words.append(f"{least}, {least + step}, {least + 2 * step} and so on")
    return either(words)
