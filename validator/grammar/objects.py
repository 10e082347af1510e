"""PDF objects as Python values (ISO 32000-1, 7.3).

null is None, a name is a `str` (one character a byte, `#xx` expanded), a string is `bytes` and an array is a `list`.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeAlias

from validator.faults import Box

Object: TypeAlias = "bool | int | float | str | bytes | list[Object] | Dict | Ref | None"


class Ref:
    """An indirect reference. `target` is the object that it leads to, read on first use; null if there is none."""

    __slots__ = ("_load", "generation", "number", "target")
    target: Object

    def __init__(self, number: int, generation: int, load: Callable[[int, int], Object] | None = None) -> None:
        self.number = number
        self.generation = generation
        self._load = load

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Object:
            # Reached only while the slot is empty, so a loaded target is a plain attribute.
            if name != "target":
                raise AttributeError(name)
            self.target = target = self._load(self.number, self.generation) if self._load else None
            return target

    def __eq__(self, other: object) -> bool:
        return type(other) is Ref and (self.number, self.generation) == (other.number, other.generation)

    def __hash__(self) -> int:
        return self.number

    def __repr__(self) -> str:
        return f"{self.number} {self.generation} R"


def resolve(value: Object) -> Object:
    """Return the object itself, following a reference."""
    return value.target if type(value) is Ref else value


def as_number(value: object) -> float | None:
    """Return an integer or real as it is, and None for anything else (booleans too)."""
    return value if type(value) is int or type(value) is float else None


def as_numbers(value: Object, count: int | None = None) -> list[float] | None:
    """Return an array that holds only numbers (`count` of them, if given), or None."""
    items = resolve(value)
    if type(items) is not list or (count is not None and len(items) != count):
        return None
    numbers = [number for item in items if (number := as_number(resolve(item))) is not None]
    return numbers if len(numbers) == len(items) else None


def as_rectangle(value: Object) -> Box | None:
    """Return a rectangle with its corners in order (7.9.5), or None."""
    numbers = as_numbers(value, 4)
    if numbers is None:
        return None
    left, bottom, right, top = numbers
    return min(left, right), min(bottom, top), max(left, right), max(bottom, top)


class Dict(dict[str, Object]):
    """A dictionary. Indexing gives an entry as written; the methods follow references and give None for a wrong type.

    It hashes by identity, so that facts can be cached by the dictionary that they describe.
    """

    __slots__ = ("owner",)
    owner: int
    """The number of the nearest indirect object, which may be this one. 0 in a trailer."""
    __hash__ = object.__hash__  # type: ignore[assignment]

    def value(self, key: str) -> Object:
        entry = self.get(key)
        return entry.target if type(entry) is Ref else entry

    def has(self, key: str) -> bool:
        """Tell whether the entry is present. A null value means that it is not (7.3.7)."""
        return key in self and self.value(key) is not None

    def boolean(self, key: str) -> bool | None:
        entry = self.value(key)
        return entry if type(entry) is bool else None

    def integer(self, key: str) -> int | None:
        entry = self.value(key)
        return entry if type(entry) is int else None

    def number(self, key: str) -> float | None:
        return as_number(self.value(key))

    def name(self, key: str) -> str | None:
        entry = self.value(key)
        return entry if type(entry) is str else None

    def string(self, key: str) -> bytes | None:
        entry = self.value(key)
        return entry if type(entry) is bytes else None

    def array(self, key: str) -> list[Object] | None:
        """Return an array with its items resolved."""
        entry = self.value(key)
        return [item.target if type(item) is Ref else item for item in entry] if type(entry) is list else None

    def one_or_many(self, key: str) -> list[Object]:
        """Return an entry that may be one object or an array of them as a list, resolved."""
        items = self.array(key)
        if items is not None:
            return items
        entry = self.value(key)
        return [] if entry is None else [entry]

    def numbers(self, key: str, count: int | None = None) -> list[float] | None:
        return as_numbers(self.get(key), count)

    def rectangle(self, key: str) -> Box | None:
        return as_rectangle(self.get(key))

    def dictionary(self, key: str) -> Dict | None:
        """Return a dictionary, or a stream, which is one too."""
        entry = self.value(key)
        return entry if isinstance(entry, Dict) else None

    def dictionaries(self, key: str) -> list[Dict]:
        """Return the dictionaries among `one_or_many(key)`."""
        return [item for item in self.one_or_many(key) if isinstance(item, Dict)]
