"""The cross-references as a whole (ISO 32000-1, 7.5.4, 7.5.7 and 7.5.8)."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice, pairwise
from typing import TYPE_CHECKING

from validator.faults import Place
from validator.grammar.frame_scanner import FREE
from validator.grammar.objects import Dict, Ref
from validator.model.subject import DictSubject, fact

if TYPE_CHECKING:
    from validator.model.document import Document

_EXAMPLES = 13


class CrossReferences(DictSubject):
    """All cross-reference sections together, if every one could be read. Its dictionary is the trailer."""

    needs_password = False

    def __init__(self, document: Document) -> None:
        super().__init__(document, document.trailer)
        self._file = document.file
        self._listed = document.file.index.listed

    @classmethod
    def find(cls, document: Document) -> Iterable[CrossReferences]:
        return [cls(document)] if document.file.chain.is_whole and document.file.revisions else []

    def place(self) -> Place:
        return Place(offset=self._file.revisions[-1].sections[0].offset)

    @fact
    def highest_in_use(self) -> int:
        """The highest number of an object in use."""
        return max((number for number, entry in self._listed.items() if entry[0] != FREE), default=0)

    @fact
    def highest_number(self) -> int:
        """The highest number that has an entry, in use or free, or that a cross-reference stream has."""
        return max([max(self._listed, default=0), *self._stream_numbers])

    @fact
    def unlisted(self) -> list[int]:
        """The first few numbers above 0 and below the highest that have no entry."""
        gaps = (n for n in range(1, self.highest_number) if n not in self._listed and n not in self._stream_numbers)
        return list(islice(gaps, _EXAMPLES))

    @fact
    def unlisted_streams(self) -> list[int]:
        """The numbers of cross-reference streams that have no entry."""
        return sorted(self._stream_numbers - self._listed.keys())

    @fact
    def zero_state(self) -> str:
        """The entry for object 0: `free`, `in use` or `missing`."""
        return "missing" if 0 not in self._listed else "free" if self._listed[0][0] == FREE else "in use"

    @fact
    def zero_generation(self) -> int | None:
        """The generation of object 0 in the newest table that lists it."""
        tables = (s for revision in reversed(self._file.revisions) for s in revision.sections if not s.is_stream)
        return next((section.entries[0][2] for section in tables if 0 in section.entries), None)

    @fact
    def free_list_break(self) -> int | None:
        """The object at which the list of free entries meets one in use, or runs in a circle."""
        seen: set[int] = set()
        number = self._listed[0][1] if self.zero_state == "free" else 0
        while number:
            entry = self._listed.get(number)
            if number in seen or (entry and entry[0] != FREE and not self._is_hybrid):
                return number
            seen.add(number)
            number = entry[1] if entry and entry[0] == FREE else 0
        return None

    @fact
    def unended_revisions(self) -> list[int]:
        """The revisions, counted from 1, that the next one's cross-references follow with no `%%EOF` between."""
        steps = enumerate(pairwise(self._file.revisions), 1)
        return [n for n, (old, new) in steps if old.sections[-1].offset < new.sections[0].offset < old.end]

    @fact
    def uses_streams(self) -> bool:
        """Whether any section is a cross-reference stream."""
        return bool(self._stream_numbers)

    @fact
    def needs_streams(self) -> bool:
        """Whether a reader that knows only tables would miss a whole revision."""
        return any(revision.sections[0].is_stream for revision in self._file.revisions)

    @fact
    def first_is_hybrid(self) -> bool:
        """Whether the trailer of the original file has XRefStm."""
        trailer = self._file.revisions[0].trailer
        return "XRefStm" in trailer and "Prev" not in trailer

    @fact
    def compressed_keys(self) -> list[str]:
        """The trailer's keys whose objects are inside object streams."""
        containers = self._file.index.containers
        return [key for key, value in self.dict.items() if type(value) is Ref and value.number in containers]

    @fact
    def compressed_lengths(self) -> list[int]:
        """The object streams whose Length is itself inside an object stream."""
        containers = self._file.index.containers
        streams = [self.document.object(number) for number in sorted(set(containers.values()))]
        lengths = [(stream.owner, stream.get("Length")) for stream in streams if isinstance(stream, Dict)]
        return [number for number, length in lengths if type(length) is Ref and length.number in containers]

    @property
    def _is_hybrid(self) -> bool:
        return any("XRefStm" in revision.trailer for revision in self._file.revisions)

    @fact
    def _stream_numbers(self) -> set[int]:
        return {s.trailer.owner for revision in self._file.revisions for s in revision.sections if s.is_stream}
