"""Finds the bytes at places in content streams, for reports to quote."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from validator.cos.stream import Stream
from validator.faults import Place
from validator.grammar.tokens import WHITE_SPACE
from validator.model.content.records import Site

_LENGTH = 64
_READ = 256


def places_of(sites: Iterable[Site]) -> dict[Site, Place]:
    """Return each site's place, with the line that starts there. Each stream is decoded once."""
    by_stream: dict[Stream, list[Site]] = {}
    for site in sites:
        by_stream.setdefault(site.stream, []).append(site)
    places = {}
    for stream, wanted in by_stream.items():
        wanted.sort(key=lambda site: site.offset)
        is_verbatim = not stream.filters and stream.file.security is None
        for site, text in zip(wanted, _bytes_at(stream, [site.offset for site in wanted]), strict=True):
            start = text.lstrip(WHITE_SPACE)
            offset = stream.start + (site.offset + len(text) - len(start) if is_verbatim else 0)
            line = start[:_LENGTH].replace(b"\r", b"\n").partition(b"\n")[0]
            places[site] = Place(
                stream, site.page, offset=offset, excerpt=line or None, operation=site.offset if line else None
            )
    return places


def _bytes_at(stream: Stream, offsets: list[int]) -> Iterator[bytes]:
    pieces, window, base = stream.pieces(), b"", 0
    for offset in offsets:
        while base + len(window) < offset + _READ and (piece := next(pieces, None)) is not None:
            dropped = min(offset - base, len(window))
            window, base = window[dropped:] + piece, base + dropped
        yield window[offset - base : offset - base + _READ]
