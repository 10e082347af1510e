"""Reads numbers out of a font program, and says which part is cut short."""

import struct
from typing import Any


class DamageError(Exception):
    """A font program cannot be read. The message says why, and starts with "its" or "it"."""


def unpack(layout: str, data: bytes | memoryview, offset: int, part: str) -> tuple[Any, ...]:
    """Return big-endian values in `struct`'s notation."""
    if offset < 0 or offset + struct.calcsize(f">{layout}") > len(data):
        raise DamageError(f"its {part} is cut short")
    return struct.unpack_from(f">{layout}", data, offset)


def number(layout: str, data: bytes | memoryview, offset: int, part: str) -> int:
    value: int = unpack(layout, data, offset, part)[0]
    return value
