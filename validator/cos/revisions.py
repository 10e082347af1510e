"""Follows the chain of cross-reference sections from the end of the file (ISO 32000-1, 7.5.5 and 7.5.6)."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from validator.cos.indirect import OBJECT_HEAD
from validator.cos.sections import Section, read_section, starts_section
from validator.faults import Fault, Place
from validator.grammar.context import glimpse, place_in
from validator.grammar.frame_scanner import FREE, Entry
from validator.grammar.objects import Dict
from validator.grammar.terminals import pattern

if TYPE_CHECKING:
    from validator.cos.file import PdfFile

_NEARBY = 64


class Revision(NamedTuple):
    """The original file, or one incremental update."""

    sections: list[Section]
    """In the order in which they are searched. A linearized or hybrid file has two."""
    trailer: Dict
    end: int
    """Just past its `%%EOF` and the line end after that."""
    entries: dict[int, Entry]


class Chain(NamedTuple):
    revisions: list[Revision]
    """Oldest first."""
    is_whole: bool
    """False if a section could not be read, so that objects have to be searched for."""
    eof_end: int | None
    """Just past the last `%%EOF`."""


class ChainReader:
    def __init__(self, file: PdfFile) -> None:
        self._file = file
        self._data = file.source.data
        self._last_search = range(0), 0

    def _report(self, rule: str, place: Place, **values: object) -> None:
        self._file.faults.append(Fault(rule, place, **values))

    def read(self) -> Chain:
        offset, eof_end = self._read_tail()
        groups: list[list[Section]] = []
        seen: set[int] = set()
        is_whole = offset is not None
        while offset is not None:
            if offset in seen:
                self._report("xref/prev-loop", Place(offset=offset), offset=offset)
                break
            seen.add(offset)
            section = read_section(self._file, offset)
            if section is None:
                is_whole = False
                break
            # A linearized file's first-page section comes first in the file, and belongs with the one it points at.
            if groups and self._file.linearization is not None and groups[-1][0].offset < offset:
                groups[-1].append(section)
            else:
                groups.append([section])
            is_whole &= self._add_hybrid_stream(groups[-1], section, seen)
            if section.trailer.get("Prev") is None:
                break
            offset = self._follow(section, "Prev")
            is_whole &= offset is not None
        return Chain([self._revision(group) for group in reversed(groups)], is_whole, eof_end)

    def _read_tail(self) -> tuple[int | None, int | None]:
        data, source, endobj = self._data, self._file.source, pattern("file", "{ENDOBJ}")
        start, marker = source.rfind(b"startxref"), source.rfind(b"%%EOF")
        is_cut = start < 0 or source.search(endobj, max(start, marker))
        if is_cut or pattern("file", "{TRAILER}").search(data, start, max(start, marker)):
            # What the last `startxref` leads to, if there is one, is not the last that was written.
            if not self._file.header.is_fdf:
                is_ended = marker >= 0 and not source.search(endobj, marker)
                rule = "file/startxref-missing" if is_ended else "file/truncated"
                self._report(rule, Place(offset=marker if is_ended else len(data)))
            return None, marker + 5 if marker >= 0 else None
        stated, eof_end = self._file.syntax.tail(data, start)
        if eof_end is not None:
            eof_end = max(eof_end, marker + 5) if not data[eof_end:marker].strip(b"%EOF\r\n") else eof_end
        return None if stated is None else self._locate(stated, "startxref", place_in(data, start)), eof_end

    def _follow(self, section: Section, key: str) -> int | None:
        place = Place(section.trailer, offset=section.offset)
        stated = section.trailer.get(key)
        if type(stated) is not int:
            self._report(
                "xref/section-offset-wrong", place, key=key, stated=stated, found="nothing, as it is not an integer"
            )
            return None
        return self._locate(stated, key, place)

    def _locate(self, stated: int, key: str, place: Place) -> int | None:
        """Return where the section that `stated` means really starts, if it is there or close by."""
        file, data = self._file, self._data
        offset = stated + file.base
        if starts_section(file, offset):
            return offset
        if file.base and key == "startxref" and starts_section(file, stated):
            self._report("file/offsets-count-leading-bytes", place, count=file.base)
            file.base = 0
            return stated
        if 0 <= offset < len(data):
            gap = pattern("file", r"[\x00\t\n\x0c\r ]*+").match(data, offset)
            if gap and starts_section(file, gap.end()):
                self._report("xref/offset-early", place, what=key, by=gap.end() - offset)
                return gap.end()
        self._report("xref/section-offset-wrong", place, key=key, stated=stated, found=glimpse(data, offset))
        if not 0 <= offset < len(data):
            return None
        nearby = pattern("file", "{XREF}|" + OBJECT_HEAD).finditer(data, max(0, offset - _NEARBY), offset + _NEARBY)
        return next((found.start() for found in nearby if starts_section(file, found.start())), None)

    def _add_hybrid_stream(self, group: list[Section], section: Section, seen: set[int]) -> bool:
        if section.is_stream or section.trailer.get("XRefStm") is None:
            return True
        offset = self._follow(section, "XRefStm")
        if offset in seen:
            return True  # an update may repeat the entry of the trailer before it
        hidden = None if offset is None else read_section(self._file, offset)
        if hidden is not None:
            group.append(hidden)
        return hidden is not None

    def _revision(self, sections: list[Section]) -> Revision:
        entries = sections[0].entries
        if len(sections) > 1:
            entries = {}
            for section in reversed(sections):
                # A hybrid file's table lists the objects that its stream holds as free (7.5.8.4).
                entries |= {n: entry for n, entry in section.entries.items() if entry[0] != FREE or n not in entries}
        end = max(section.end for section in sections)
        return Revision(sections, sections[0].trailer, self._end_of_marker(end), entries)

    def _end_of_marker(self, start: int) -> int:
        """Return where the next `%%EOF` ends. Sections with no marker between them share one search."""
        searched, end = self._last_search
        if start not in searched:
            marker = self._file.source.search(pattern("file", "{END_OF_FILE}{EOL}?"), start)
            found, end = marker.span() if marker else (len(self._data),) * 2
            self._last_search = range(start, found + 1), end
        return end
