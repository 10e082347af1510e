"""What the parser and the model tell the engine: a fault that they met, and where something is."""

from collections.abc import Callable
from typing import NamedTuple

Box = tuple[float, float, float, float]


class Quoted(str):
    """Text taken from the document's content. Reports withhold it when the file forbids copying."""

    __slots__ = ()


class Place(NamedTuple):
    """Where something is. The engine works out object, offset, path and page from `source` where they are not given."""

    source: object = None
    """The dictionary or stream concerned."""
    page: int | None = None
    bbox: Box | None = None
    object: int | None = None
    offset: int | None = None
    """A byte offset in the file."""
    path: str | None = None
    excerpt: bytes | None = None
    """The offending bytes, with a little of what surrounds them."""
    operation: int | None = None
    """If `source` is a content stream: an offset in its decoded data, from which the engine finds a box."""


NOWHERE = Place()


class Fault:
    """A departure from the standard, met while reading. Its rule, which is data, words it from `values`."""

    __slots__ = ("place", "rule", "values")

    def __init__(self, rule: str, place: Place = NOWHERE, /, **values: object) -> None:
        self.rule = rule
        self.place = place
        self.values = values

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fault) and (self.rule, self.place, self.values) == (
            other.rule,
            other.place,
            other.values,
        )

    def __repr__(self) -> str:
        return f"Fault({self.rule!r}, object={self.place.object}, offset={self.place.offset}, {self.values})"


FaultSink = Callable[[Fault], None]


class LargeValue(NamedTuple):
    """A value beyond the smallest limit that any edition sets (PDF Reference 1.4, Table C.1)."""

    kind: str
    """integer, real, tiny-real, string, name, array or dictionary."""
    size: float
    """The number itself, or the count of bytes, items or entries."""
    place: Place
    in_content: bool = False


# The parsers note a LargeValue past these; rules compare it with the limit of their own standard.
MAX_INTEGER = 2**31 - 1
MAX_REAL = 32767.0
MIN_REAL = 1.175e-38
MAX_STRING = 32767
MAX_NAME = 127
MAX_ARRAY = 8191
MAX_DICTIONARY = 4095
