"""Visits what is written inside one object, without following references."""

from collections.abc import Callable, Iterable, Iterator

from validator.grammar.objects import Dict, Object


def nested_dictionaries(values: Iterable[Object]) -> Iterator[Dict]:
    for value in values:
        pending = [value]
        while pending:
            item = pending.pop()
            if isinstance(item, Dict):
                yield item
                pending += [inner for inner in item.values() if type(inner) is Dict or type(inner) is list]
            elif type(item) is list:
                pending += [inner for inner in item if type(inner) is Dict or type(inner) is list]


def map_strings(value: Object, change: Callable[[bytes], bytes]) -> Object:
    """Return the object with its strings changed in place. A signature's Contents is never encrypted (7.6.1)."""
    if type(value) is bytes:
        return change(value)
    if type(value) is list:
        value[:] = [map_strings(item, change) for item in value]
    elif isinstance(value, Dict):
        for key, entry in value.items():
            if key != "Contents" or "ByteRange" not in value:
                value[key] = map_strings(entry, change)
    return value
