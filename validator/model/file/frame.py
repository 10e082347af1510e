"""The header, the body as a whole, the trailer and the end of the file (ISO 32000-1, 7.5)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from validator.cos.object_streams import extends_loops
from validator.cos.stream import Stream
from validator.faults import Fault, Place
from validator.grammar.context import glimpse, place_in
from validator.grammar.frame_scanner import IN_USE
from validator.grammar.objects import Dict, Object
from validator.grammar.terminals import pattern
from validator.model.subject import DictSubject, Subject, fact

if TYPE_CHECKING:
    from validator.model.document import Document


class File(Subject):
    """The file as the parser reads it."""

    needs_password = False

    @fact
    def object_count(self) -> int:
        """The live indirect objects."""
        index = self.document.file.index
        return len(index.offsets) + len(index.containers)

    @fact
    def size(self) -> int:
        """In bytes."""
        return self.document.file.source.size

    @fact
    def revision_count(self) -> int:
        """One, plus one for each incremental update."""
        return len(self.document.file.revisions)

    @fact
    def has_end_marker(self) -> bool:
        """Whether a `%%EOF` follows the last object and the last `startxref`."""
        source = self.document.file.source
        return not _is_cut(self.document) and source.rfind(b"%%EOF") > source.rfind(b"startxref")

    def faults(self) -> Iterator[Fault]:
        file = self.document.file
        yield from extends_loops([stream for stream in file.streams if stream.get("Type") == "ObjStm"])
        if file.chain.is_whole:
            yield from self._strays()

    def _strays(self) -> Iterator[Fault]:
        """Yield what stands after an object and is neither a listed object nor the start of a section."""
        file = self.document.file
        data, skip = file.source.data, pattern("objects", "{GAP}").match
        known = {*file.index.offsets.values(), len(data)}
        for revision in file.revisions:
            known.update(section.offset for section in revision.sections)
            known.update(entry[1] + file.base for entry in revision.entries.values() if entry[0] == IN_USE)
        for found in file.indirect_objects():
            if found.container is not None or found.end + 1 in known or found.number in file.damaged:
                continue
            gap = skip(data, found.end)
            position = gap.end() if gap else found.end
            if position in known or pattern("file", "{STARTXREF}|{XREF}").match(data, position):
                continue
            if not (head := file.indirect_reader.match_head(data, position)):
                yield Fault("file/junk-between-objects", place_in(data, position), found=glimpse(data, position))
            elif int(head[1]) not in file.index.listed:
                yield Fault("xref/object-not-listed", place_in(data, position), number=int(head[1]))


def _is_cut(document: Document) -> bool:
    return any(fault.rule == "file/truncated" for fault in document.file.faults)


class Header(Subject):
    """The first two lines of the file."""

    needs_password = False

    def place(self) -> Place:
        return place_in(self.document.file.source.data, self.offset)

    @fact
    def offset(self) -> int:
        """The bytes before `%PDF`."""
        return self.document.file.header.offset

    @fact
    def line(self) -> str:
        """From `%PDF` to the end of the line; empty if there is no header."""
        return self.document.file.header.line.decode("latin-1")

    @fact
    def has_binary_comment(self) -> bool:
        """Whether the second line is a comment that starts with four bytes above 127."""
        line = self.document.file.header.next_line
        return line[:1] == b"%" and len(line) >= 5 and min(line[1:5]) > 127

    @fact
    def comment_high_bytes(self) -> int:
        """The bytes above 127 anywhere in the second line, if that is a comment."""
        line = self.document.file.header.next_line
        return sum(byte > 127 for byte in line) if line[:1] == b"%" else 0

    @fact
    def file_is_binary(self) -> bool:
        """Whether any byte of the file is above 127."""
        source = self.document.file.source
        return not all(piece.isascii() for piece in source.pieces(0, source.size, 1 << 20))


class FileEnd(Subject):
    """What follows the last `%%EOF`. A file without that marker has none."""

    needs_password = False

    def __init__(self, document: Document, start: int) -> None:
        super().__init__(document)
        line_end = pattern("file", "{EOL}").match(document.file.source.data, start)
        self._start = line_end.end() if line_end else start

    @classmethod
    def find(cls, document: Document) -> Iterable[FileEnd]:
        end = document.file.chain.eof_end
        if end is None or _is_cut(document):
            return []
        # Markers with only comments between them are all comments, and the last one counts.
        data = document.file.source.data
        comments = pattern("objects", "{GAP}").match(data, end)
        later = data.rfind(b"%%EOF", end, comments.end()) if comments else -1
        return [cls(document, end if later < 0 else later + len(b"%%EOF"))]

    def place(self) -> Place:
        return place_in(self.document.file.source.data, self._start)

    @fact
    def extra_bytes(self) -> int:
        """The bytes after the marker and one line end."""
        return self.document.file.source.size - self._start

    @fact
    def is_blank(self) -> bool:
        """Whether those bytes are all white space."""
        return bool(pattern("objects", "{SPACE}*+").fullmatch(self.document.file.source.data, self._start))


class Trailer(DictSubject):
    """The trailer that a reader starts from."""

    needs_password = False

    def __init__(self, document: Document) -> None:
        super().__init__(document, document.trailer)

    def place(self) -> Place:
        revisions = self.document.file.revisions
        return Place(self.dict, offset=revisions[-1].sections[0].offset if revisions else None)

    @fact
    def is_linearized(self) -> bool:
        """Whether the file is linearized, and has not been updated since."""
        file = self.document.file
        return file.linearization is not None and file.linearization.get("L") == file.source.size

    @fact
    def was_linearized(self) -> bool:
        """Whether it starts as a linearized file, but no longer has the length that it states there."""
        return self.document.file.linearization is not None and not self.is_linearized

    @fact
    def last_id(self) -> Object:
        """The ID of the trailer that stands last in the file. In a linearized file that is not this trailer."""
        sections = [section for revision in self.document.file.revisions[-1:] for section in revision.sections]
        return max(sections, key=lambda section: section.offset).trailer.value("ID") if sections else None

    @fact
    def dropped_keys(self) -> list[str]:
        """Which of Info and ID the trailer of the revision before has, and this one lacks."""
        earlier = [revision.trailer for revision in self.document.file.revisions[-2:-1]]
        return [key for trailer in earlier for key in ("Info", "ID") if key in trailer and key not in self.dict]


class Catalog(DictSubject):
    """The document catalog."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, document.catalog)


class Info(DictSubject):
    """The document information dictionary, if there is one."""

    @classmethod
    def find(cls, document: Document) -> Iterable[Info]:
        info = document.trailer.value("Info")
        return [cls(document, info)] if isinstance(info, Dict) and not isinstance(info, Stream) else []
