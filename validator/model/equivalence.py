"""Compares objects by what they hold (ISO 19005-2, 6.2.4.4)."""

from validator.cos.stream import Stream
from validator.grammar.objects import Dict, Object, as_number, resolve

_ENCODING_KEYS = frozenset({"Length", "Filter", "DecodeParms", "DL"})


def are_equivalent(first: Object, second: Object) -> bool:
    """Tell whether two objects are equal, ignoring compression and whether a part is direct or indirect."""
    pending = [(first, second)]
    seen: set[tuple[int, int]] = set()
    while pending:
        one, other = map(resolve, pending.pop())
        if one is other or (id(one), id(other)) in seen:
            continue
        seen.add((id(one), id(other)))
        if type(one) is list and type(other) is list and len(one) == len(other):
            pending += zip(one, other, strict=True)
        elif isinstance(one, Dict) and isinstance(other, Dict):
            keys = _keys(one)
            if keys != _keys(other) or _data(one) != _data(other):
                return False
            pending += ((one[key], other[key]) for key in keys)
        elif type(one) is list or one != other or (as_number(one) is None) != (as_number(other) is None):
            return False
    return True


def _keys(dictionary: Dict) -> list[str]:
    ignored = _ENCODING_KEYS if type(dictionary) is Stream else ()
    return sorted(key for key in dictionary if key not in ignored and dictionary.has(key))


def _data(dictionary: Dict) -> bytes | None:
    return dictionary.data() if type(dictionary) is Stream else None
