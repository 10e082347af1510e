"""The linearization parameter dictionary, and the layout that it promises (PDF Reference 1.4, F.2)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, Self

from validator.cos.stream import Stream
from validator.faults import Fault, Place
from validator.grammar.objects import Dict, Object, Ref
from validator.grammar.terminals import pattern
from validator.lazy import lazy
from validator.model.subject import DictSubject, Subject, fact

if TYPE_CHECKING:
    from validator.cos.indirect import IndirectObject
    from validator.model.document import Document
    from validator.model.pages import Page

_NOT_OF_THE_PAGE = ("Page", "Pages", "Catalog", "OCG", "OCMD")
_NOT_DRAWN = ("Metadata", "PieceInfo", "Length")


class Linearization(DictSubject):
    """The linearization parameter dictionary. Offsets count from the header, as its own do."""

    needs_password = False

    file_size: int
    """In bytes."""
    update_count: int
    """The incremental updates that follow the original file."""

    def __init__(self, document: Document, dictionary: Dict) -> None:
        super().__init__(document, dictionary)
        self.file = file = document.file
        self.file_size, self.update_count = file.source.size - file.base, max(0, len(file.revisions) - 1)

    @classmethod
    def find(cls, document: Document) -> list[Self]:
        parameters = document.file.linearization
        return [] if parameters is None else [cls(document, parameters)]

    @fact
    def unusable_entries(self) -> list[str]:
        """The parameters that are missing, of the wrong type or not written directly."""
        entries = {"P": 0} | self.dict
        keys = [key for key in ("L", "O", "E", "N", "T", "P") if not _is_count(entries.get(key))]
        spans = entries.get("H")
        if type(spans) is not list or len(spans) not in (2, 4) or not all(map(_is_count, spans)):
            keys.append("H")
        return keys if type(entries["Linearized"]) in (int, float) else ["Linearized", *keys]

    @fact
    def is_in_force(self) -> bool:
        """Whether a viewer relies on it: its entries are usable, and L is the file's length."""
        return not self.unusable_entries and self.dict["L"] == self.file_size and not self.update_count

    @fact
    def dictionary_end(self) -> int | None:
        """Just past the parameter dictionary's `endobj`."""
        found = self.file.indirect(self.dict.owner)
        return found.end - self.file.base if found else None


class LinearLayout(Linearization):
    """Where the parts of a linearized file really are, if its parameters are in force."""

    needs_password = True

    @classmethod
    def find(cls, document: Document) -> list[Self]:
        is_sound = document.file.chain.is_whole
        return [found for found in super().find(document) if found.is_in_force and is_sound and document.pages]

    def parameter(self, key: str) -> int:
        return self.dict.integer(key) or 0

    @lazy
    def pages(self) -> list[Page]:
        """In the order in which the file must hold them: the one that is shown first, then the rest."""
        pages, first = self.document.pages, self.parameter("P")
        return [*pages[first : first + 1], *pages[:first], *pages[first + 1 :]]

    @fact
    def page_count(self) -> int:
        """The pages in the page tree."""
        return len(self.pages)

    @fact
    def first_page_object(self) -> int:
        """The object number of the page that P names."""
        return self.pages[0].dict.owner

    @fact
    def has_first_page_table(self) -> bool:
        """Whether `startxref` leads to cross-references right after this dictionary, and those to the main ones."""
        sections, start = self.file.revisions[0].sections, self.file.index.offsets.get(self.dict.owner)
        return len(sections) > 1 and start is not None and self.file.index.bound(start) == sections[0].offset

    @fact
    def main_table_offsets(self) -> list[int] | None:
        """The least and greatest offset that lead, over white space, to the first main cross-reference entry."""
        if not self.has_first_page_table:
            return None
        sections, data = self.file.revisions[0].sections, self.file.source.data
        main = max(
            (s for s in sections[1:] if s.is_stream == sections[0].is_stream), key=lambda s: s.offset, default=None
        )
        if main is None:
            return None
        head = pattern("file", r"xref\s*+[0-9]++\s++[0-9]++\s*+").match(data, main.offset)
        entry = head.end() if head else main.offset
        before = data[max(0, entry - 16) : entry]
        return [entry - len(before) + len(before.rstrip()) - self.file.base, entry - self.file.base]

    @lazy
    def hint_streams(self) -> list[IndirectObject | None]:
        """The stream at each offset that H gives."""
        by_offset = {offset: number for number, offset in self.file.index.offsets.items()}
        starts = (self.skip_space(int(offset) + self.file.base) for offset in (self.dict.numbers("H") or [])[::2])
        found = (self.file.indirect(by_offset[start]) if start in by_offset else None for start in starts)
        return [item if item and type(item.value) is Stream else None for item in found]

    @fact
    def has_hint_stream(self) -> bool:
        """Whether H leads to streams, the first with the S entry that a hint stream needs."""
        primary = self.hint_streams[0]
        is_hints = primary is not None and isinstance(primary.value, Dict) and _is_count(primary.value.get("S"))
        return is_hints and None not in self.hint_streams

    @fact
    def hint_stream_lengths(self) -> list[int] | None:
        """The primary hint stream's length as an object, without and with the white space after it."""
        primary = self.hint_streams[0]
        if primary is None or not self.has_hint_stream:
            return None
        length = primary.value.get("Length") if isinstance(primary.value, Dict) else None
        last = (self.file.indirect(length.number) if type(length) is Ref else None) or primary
        start = int((self.dict.numbers("H") or [0])[0]) + self.file.base
        return [last.end - start, self.file.index.bound(last.offset) - start]

    @fact
    def first_page_end(self) -> int:
        """Just past the last object among the first page, its content and its resources."""
        page = self.pages[0].dict
        pending: list[Object] = [page.get("Contents"), page.get("Resources")]
        seen = {page.owner}
        while pending:
            item = pending.pop()
            if type(item) is Ref and item.number not in seen:
                if not (isinstance(item.target, Dict) and item.target.name("Type") in _NOT_OF_THE_PAGE):
                    seen.add(item.number)
                    pending.append(item.target)
            elif isinstance(item, Dict):
                pending += (entry for key, entry in item.items() if key not in _NOT_DRAWN)
            elif type(item) is list:
                pending += item
        return max((found.end for found in map(self.file.indirect, seen) if found), default=0) - self.file.base

    @fact
    def late_objects(self) -> list[str]:
        """Which of the catalog, and the entries that a viewer needs on opening, lie after the first page object."""
        document = self.document
        entries = {"the catalog": document.trailer.get("Root"), "Encrypt": document.trailer.get("Encrypt")}
        entries |= {
            key: document.catalog.get(key) for key in ("ViewerPreferences", "Threads", "OpenAction", "AcroForm")
        }
        return [key for key, entry in entries.items() if type(entry) is Ref and self._is_late(entry.number)]

    def _is_late(self, number: int) -> bool:
        # An object stream of the first page arrives with that page, and Acrobat packs these objects into one.
        if number in self.file.index.containers:
            return self.offset_of(number) >= self.parameter("E") + self.file.base
        return self.offset_of(number) > self.offset_of(self.first_page_object)

    @fact
    def misplaced_page(self) -> int | None:
        """The number of the first page whose object comes before that of the page that it should follow."""
        for earlier, page in pairwise(self.pages):
            if self.offset_of(page.dict.owner) < self.offset_of(earlier.dict.owner):
                return page.number
        return None

    @fact
    def inherited_keys(self) -> list[str]:
        """The entries that any page takes from the page tree."""
        return sorted({key for page in self.pages for key in page.inherited if not page.dict.has(key)})

    def offset_of(self, number: int) -> int:
        found = self.file.indirect(number)
        return found.offset if found else -1

    def skip_space(self, offset: int) -> int:
        ahead = self.file.source.data[offset : offset + 16] if offset < self.file.source.size else b""
        return offset + len(ahead) - len(ahead.lstrip())


class HintTables(Subject):
    """The hint tables of a linearized file."""

    def __init__(self, layout: LinearLayout) -> None:
        super().__init__(layout.document)
        self._layout = layout

    @classmethod
    def find(cls, document: Document) -> Iterator[HintTables]:
        for layout in LinearLayout.find(document):
            # The tables cannot be read against parameters that are wrong themselves.
            stated = layout.parameter("N"), layout.parameter("O")
            if layout.has_hint_stream and stated == (layout.page_count, layout.first_page_object):
                yield cls(layout)

    def faults(self) -> Iterable[Fault]:
        from validator.model.linearization.hints import HintChecker

        primary = self._layout.hint_streams[0]
        for fault in HintChecker(self._layout).faults():
            fault.place = Place(primary.value if primary else None)
            yield fault


def _is_count(value: object) -> bool:
    return type(value) is int and value >= 0
