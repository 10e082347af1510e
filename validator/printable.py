"""Keeps untrusted text from acting on a terminal or breaking an encoder."""

_NAMED = {"\n": "\\n", "\r": "\\r", "\t": "\\t", "\xa0": "\xa0"}


def printable(text: str) -> str:
    """Write control characters, direction overrides and lone surrogates as escapes."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else _NAMED.get(c) or c.encode("unicode_escape").decode() for c in text)


def printable_bytes(data: bytes) -> str:
    return printable(data.decode("ascii", "backslashreplace"))


def storable(text: str) -> str:
    """Spell out the bytes of a file name that are not Unicode, which UTF-8, JSON and SQLite cannot hold."""
    return text if text.isascii() else text.encode("utf-8", "backslashreplace").decode()
