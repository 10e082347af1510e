"""Gathers, in bulk, the strings that each font shows."""

from __future__ import annotations

from collections.abc import Collection
from itertools import filterfalse

from validator.faults import MAX_STRING
from validator.grammar.objects import Dict
from validator.grammar.terminals import pattern
from validator.grammar.tokens import string_value
from validator.model.content.records import Site, TextUse

_SHORT = 24
_END = b"\\u0100"


def strings_in(runs: list[bytes]) -> list[bytes]:
    """Return the strings shown by runs that the outline has proved well formed."""
    return _values(_tokens(runs))


def _tokens(runs: list[bytes]) -> list[bytes]:
    data = b"".join(runs)
    return pattern("content", "{FLAT_STRING}|{EVEN_HEX_STRING}" if b"<" in data else "{FLAT_STRING}").findall(data)


def _values(tokens: Collection[bytes]) -> list[bytes]:
    """Decode strings all at once, the hexadecimal ones first."""
    values = [bytes.fromhex(token[1:-1].decode()) for token in tokens if token[0] == 0x3C]  # <
    literals = [token for token in tokens if token[0] == 0x28] if values else tokens  # (
    # Two-byte codes are often written all in octal, which Python's codec reads far faster than a loop can.
    # It has more escapes than PDF, so it gets only those that both share, and one that marks each string's end.
    joined = _END.join([token[1:-1].replace(b"\\\\", b"\\134") for token in literals])
    joined = joined.replace(b"\\(", b"(").replace(b"\\)", b")")
    if b"\r" in joined or len(pattern("content", r"\\[^0-3nrtbf]").findall(joined)) != len(literals) - 1:
        return values + [string_value(token) for token in literals]
    return values + [text.encode("latin-1") for text in joined.decode("unicode_escape").split("\u0100")]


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
        tokens = dict.fromkeys(filterfalse(seen.__contains__, _tokens(runs)))
        if not tokens:
            return []
        seen.update([token for token in tokens if len(token) <= _SHORT])
        fresh = dict.fromkeys(filterfalse(use.strings.__contains__, _values(tokens)), site)
        use.strings.update(fresh)
        return [size for size in map(len, fresh) if size > MAX_STRING]
