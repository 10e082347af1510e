"""Turns tokens into values (ISO 32000-1, 7.3)."""

import re

from validator import faults

WHITE_SPACE = b"\x00\t\n\x0c\r "
_NOT_HEX = bytes(set(range(256)) - set(b"0123456789abcdefABCDEF"))
_ESCAPES = {b"n": b"\n", b"r": b"\r", b"t": b"\t", b"b": b"\b", b"f": b"\f", b"\n": b"", b"\r": b"", b"\r\n": b""}
_HUGE = 1e60  # beyond every limit, yet safe to multiply


def number_value(token: bytes) -> int | float:
    if len(token) > 60:
        clipped = max(-_HUGE, min(_HUGE, float(token)))
        return clipped if b"." in token else int(clipped)
    return float(token) if b"." in token else int(token)


def name_value(token: bytes) -> str:
    """Return the name without its slash. A `#` that starts no escape stands for itself."""
    if b"#" in token:
        token = re.sub(rb"#([0-9A-Fa-f]{2})", lambda escape: bytes([int(escape[1], 16)]), token)
    return token[1:].decode("latin-1")


def string_value(token: bytes) -> bytes:
    """Return a literal string without its parentheses, with escapes and line ends resolved (7.3.4.2)."""
    body = token[1:-1]
    if b"\\" not in body and b"\r" not in body:
        return body
    return re.sub(rb"\\(?:([0-7]{1,3})|(\r\n|[\s\S]))|\r\n?", _unescape, body)


def _unescape(escape: re.Match[bytes]) -> bytes:
    octal, other = escape.groups()
    if octal:
        return bytes([int(octal, 8) & 0xFF])
    return b"\n" if other is None else _ESCAPES.get(other, other)


def hex_digits(token: bytes) -> bytes:
    return token.translate(None, _NOT_HEX)


def hex_value(token: bytes) -> bytes:
    """Return a hexadecimal string. What is no digit is skipped, and a missing last digit is 0 (7.3.4.3)."""
    digits = hex_digits(token).decode()
    return bytes.fromhex(digits + "0" if len(digits) % 2 else digits)


def large_kind(value: object) -> tuple[str, float] | None:
    """Return the kind and size for a `LargeValue`, or None if the value is within every limit."""
    if type(value) is int:
        return None if -faults.MAX_INTEGER - 1 <= value <= faults.MAX_INTEGER else ("integer", value)
    if type(value) is float:
        if abs(value) > faults.MAX_REAL:
            return "real", value
        return ("tiny-real", value) if 0 < abs(value) < faults.MIN_REAL else None
    if type(value) is str:
        return ("name", len(value)) if len(value) > faults.MAX_NAME else None
    if type(value) is bytes:
        return ("string", len(value)) if len(value) > faults.MAX_STRING else None
    if type(value) is list:
        return ("array", len(value)) if len(value) > faults.MAX_ARRAY else None
    if isinstance(value, dict) and len(value) > faults.MAX_DICTIONARY:
        return "dictionary", len(value)
    return None
