"""Gathers, in bulk, the strings that each font shows."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import filterfalse

from validator.faults import MAX_STRING
from validator.grammar.objects import Dict
from validator.grammar.terminals import pattern
from validator.grammar.tokens import string_value
from validator.model.content.records import Site, TextUse

_SHORT = 24


def shown_string(token: bytes) -> bytes:
    """Return the value of a FLAT_STRING or an EVEN_HEX_STRING."""
    body = token[1:-1]
    if token[0] == 0x3C:  # <
        return bytes.fromhex(body.decode())
    if b"\r" in body:
        return string_value(token)
    if b"\\" not in body:
        return body
    # Two-byte codes are often written all in octal. Python's codec knows the same escapes, and some more.
    body = body.replace(b"\\\\", b"\\134").replace(b"\\(", b"(").replace(b"\\)", b")")
    if pattern("content", r"\\[^0-3nrtbf]").search(body):
        return string_value(token)
    return body.decode("unicode_escape").encode("latin-1")


class ShownText:
    """The `TextUse`s of a document, as they fill."""

    def __init__(self, by_font: dict[Dict, list[TextUse]]) -> None:
        self._by_font = by_font
        self._uses: dict[tuple[Dict, int, bool, bool], TextUse] = {}
        self._seen: dict[TextUse, set[bytes]] = {}

    def use(self, font: Dict, render_mode: int, has_actual_text: bool, has_alt: bool) -> TextUse:
        key = font, render_mode, has_actual_text, has_alt
        if key not in self._uses:
            use = self._uses[key] = TextUse(*key)
            self._by_font.setdefault(font, []).append(use)
            self._seen[use] = set()
        return self._uses[key]

    def add(self, use: TextUse, runs: list[bytes], site: Site) -> list[int]:
        """Add the strings in runs of text operators. Return the sizes of the new ones that are over every limit."""
        seen = self._seen[use]
        tokens = dict.fromkeys(filterfalse(seen.__contains__, tokens_in(runs)))
        seen.update([token for token in tokens if len(token) <= _SHORT])
        fresh = dict.fromkeys(filterfalse(use.strings.__contains__, map(shown_string, tokens)), site)
        use.strings.update(fresh)
        return [size for size in map(len, fresh) if size > MAX_STRING]


def tokens_in(runs: Iterable[bytes]) -> list[bytes]:
    """Return the strings, as written, in runs that the outline has proved well formed."""
    data = b"".join(runs)
    if b"<" in data:
        return pattern("content", "{FLAT_STRING}|{EVEN_HEX_STRING}").findall(data)
    return pattern("content", "{FLAT_STRING}").findall(data)
