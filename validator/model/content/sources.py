"""Where content comes from: pages, forms, patterns, glyphs and appearances."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from validator.cos.stream import Stream
from validator.grammar.content import ContentReader
from validator.grammar.content_scanner import Note
from validator.grammar.inline_image import Measure
from validator.grammar.objects import Dict
from validator.model.content.operators import operators

if TYPE_CHECKING:
    from validator.limits import Limits
    from validator.model.pages import Page


class Source:
    """One content stream; for a page, all its streams as one (ISO 32000-1, Table 30)."""

    def __init__(self, owner: Dict, streams: list[Stream]) -> None:
        self.owner = owner
        self.streams = streams
        self.end = 0
        """The offset just past the data, once all of it has been read."""
        self._starts: list[int] = []

    @classmethod
    def of_page(cls, page: Page) -> Source:
        return cls(page.dict, [item for item in page.dict.one_or_many("Contents") if type(item) is Stream])

    @property
    def is_damaged(self) -> bool:
        return any(stream.is_damaged for stream in self.streams)

    def reader(self, limits: Limits, report: Callable[[Note], None] | None, measure: Measure) -> ContentReader:
        allowance = self.streams[0].file.allowance if self.streams else None
        return ContentReader(self._pieces(), operators(), limits, report, measure, allowance)

    def locate(self, offset: int) -> tuple[Stream, int]:
        """Turn an offset in what has been read into a stream, and an offset in that stream's decoded data."""
        index = bisect_right(self._starts, offset) - 1
        return self.streams[index], offset - self._starts[index]

    def offset_of(self, stream: Stream, offset: int) -> int:
        """The reverse of `locate`."""
        return offset + next(start for start, known in zip(self._starts, self.streams, strict=False) if known is stream)

    def _pieces(self) -> Iterator[bytes]:
        size = 0
        for index, stream in enumerate(self.streams):
            if index == len(self._starts):
                self._starts.append(size)
            for piece in stream.pieces("content_bytes"):
                size += len(piece)
                yield piece
            self.end = size
            size += 1
            yield b"\n"  # the end of a stream ends a token


def appearance_streams(annotation: Dict) -> Iterator[Stream]:
    """Yield the normal, rollover and down appearances, in all their states (12.5.5)."""
    appearances = annotation.dictionary("AP") or Dict()
    for key in "NRD":
        entry = appearances.dictionary(key)
        if type(entry) is Stream:
            yield entry
        elif entry:
            yield from (stream for state in entry if type(stream := entry.value(state)) is Stream)


def normal_appearance(annotation: Dict) -> Stream | None:
    """Return the appearance that is printed, and shown when the annotation is left alone."""
    entry = (annotation.dictionary("AP") or Dict()).dictionary("N")
    if entry is not None and type(entry) is not Stream:
        entry = entry.dictionary(annotation.name("AS") or "")
    return entry if type(entry) is Stream else None


def glyph_streams(font: Dict) -> dict[str, Stream]:
    """Return a Type 3 font's glyph descriptions by name; nothing for another font."""
    procedures = font.dictionary("CharProcs") if font.name("Subtype") == "Type3" else None
    return {
        name: stream for name in procedures or () if procedures and type(stream := procedures.value(name)) is Stream
    }


def glyphs_by_code(font: Dict) -> dict[int, Stream]:
    """Return a Type 3 font's glyph descriptions by code. Its Differences are its whole encoding (9.6.6.3)."""
    streams, found, code = glyph_streams(font), {}, 0
    for item in (font.dictionary("Encoding") or Dict()).array("Differences") or ():
        if type(item) is int:
            code = item
        elif type(item) is str:
            if item in streams:
                found[code] = streams[item]
            code += 1
    return found


def is_form(xobject: Stream) -> bool:
    """Tell a form from a PostScript XObject, which may also have the subtype Form (8.8.2)."""
    return xobject.name("Subtype") == "Form" and xobject.name("Subtype2") != "PS"


def own_resources(stream: Stream, font: Dict | None = None) -> Dict | None:
    """Return a stream's resources; for a glyph without any, its font's."""
    resources = stream.dictionary("Resources")
    return font.dictionary("Resources") if resources is None and font is not None else resources
