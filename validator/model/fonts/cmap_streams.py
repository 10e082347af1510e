"""A stream that holds a CMap file, as a font's Encoding or as its ToUnicode (ISO 32000-1, 9.7.5.3 and 9.10.3)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from validator.cos.stream import Stream, stream_at
from validator.faults import Fault, Place
from validator.grammar.cmap import CMapFile, read_cmap
from validator.lazy import lazy
from validator.limits import Limits
from validator.model.fonts.ranges import RangeMap
from validator.model.fonts.use import all_fonts
from validator.model.subject import DictSubject, Facts, fact, shared

if TYPE_CHECKING:
    from validator.model.document import Document
    from validator.model.fonts.font import Font

MAX_CODE_BYTES = 4


class CMapSection(Facts):
    """One begin...end block of a CMap file."""

    kind: str
    """What follows `begin`, such as bfchar."""
    stated: int | None
    """The count written before it."""
    found: int
    """The entries really in it."""

    def __init__(self, kind: str, stated: int | None, found: int) -> None:
        self.kind, self.stated, self.found = kind, stated, found


class CMapStream(DictSubject):
    """An embedded CMap file."""

    font: Font
    """The first font that uses it."""
    role: str
    """Encoding or ToUnicode."""

    def __init__(self, font: Font, role: str, stream: Stream) -> None:
        super().__init__(font.document, stream)
        self.font, self.role, self.stream = font, role, stream

    @classmethod
    def find(cls, document: Document) -> Iterable[CMapStream]:
        found: dict[CMapStream, None] = {}
        for font in all_fonts(document):
            for role in ("Encoding", "ToUnicode") if font.dict.name("Subtype") == "Type0" else ("ToUnicode",):
                found.update(dict.fromkeys(stream_chain(font, role)))
        return found

    def place(self) -> Place:
        return self.font.place()._replace(source=self.stream)

    def faults(self) -> Iterator[Fault]:
        if self.is_well_formed or self.stream.is_damaged:
            return
        from validator.grammar.cmap_parser import first_fault

        if fault := first_fault(self.stream.data("parsed_bytes")):
            place = Place(self.stream, excerpt=fault.excerpt)
            values = {"expected": fault.expected, "found": fault.found, "line": fault.line}
            yield Fault("cmap/syntax", place, role=self.role, font=self.font.name, **values)

    @lazy
    def file(self) -> CMapFile:
        return shared(self.document, _read, self.stream, self.document.limits)

    def entries(self, *kinds: str) -> Iterator[list[Any]]:
        """Yield the entries of these kinds of section, in order."""
        return (entry for section in self.file.sections if section.kind in kinds for entry in section.entries)

    def ranges(self, family: str) -> Iterator[tuple[bytes, bytes, Any]]:
        """Yield the first code, last code and target of each cid, notdef or bf mapping whose codes can occur."""
        for entry in self.entries(f"{family}char", f"{family}range"):
            if len(entry[0]) <= MAX_CODE_BYTES >= len(entry[-2]):
                yield entry[0], entry[-2], entry[-1]

    @lazy
    def cids(self) -> RangeMap[int]:
        return self._cid_map("cid")

    @lazy
    def notdef_cids(self) -> RangeMap[int]:
        return self._cid_map("notdef")

    def _cid_map(self, family: str) -> RangeMap[int]:
        ranges = self.ranges(family)
        return RangeMap([(code_key(low), code_key(high), cid) for low, high, cid in ranges if len(low) == len(high)])

    @lazy
    def targets(self) -> RangeMap[Any]:
        """What bfchar and bfrange map to, by the value of the code: readers ignore its length here."""
        return RangeMap([(int.from_bytes(low), int.from_bytes(high), to) for low, high, to in self.ranges("bf")])

    def announces(self, code: int) -> bool:
        """Tell whether a mapped code is among the entries that the blocks count. A strict reader skips the rest."""
        return self._counted is None or self._counted.find(code) is not None

    @lazy
    def _counted(self) -> RangeMap[None] | None:
        """None if no block has more entries than it announces."""
        sections = [section for section in self.file.sections if section.kind in ("bfchar", "bfrange")]
        entries: list[Any] = [entry for section in sections for entry in section.entries[: section.stated]]
        if len(entries) == sum(len(section.entries) for section in sections):
            return None
        return RangeMap([(int.from_bytes(entry[0]), int.from_bytes(entry[-2]), None) for entry in entries])

    @lazy
    def lacks_entries(self) -> bool:
        """Whether a block has fewer sound entries than it announces, which makes a strict reader drop the CMap."""
        return any(len(section.entries) < (section.stated or 0) for section in self.file.sections)

    @fact
    def is_well_formed(self) -> bool:
        """Whether it follows the syntax of a CMap file."""
        return self.file.is_well_formed

    @fact
    def sections(self) -> list[CMapSection]:
        """Its blocks of mappings."""
        return [CMapSection(section.kind, section.stated, len(section.entries)) for section in self.file.sections]

    @fact
    def operators(self) -> list[str]:
        """The operators that it uses outside those blocks."""
        return sorted(self.file.operators)

    @fact
    def used_names(self) -> list[str]:
        """The CMaps that it takes in with usecmap."""
        return self.file.uses

    @fact
    def file_mode(self) -> int:
        """WMode as the file itself defines it: 0 for horizontal, the default, and 1 for vertical."""
        mode = self.file.definitions.get("WMode")
        return mode if type(mode) is int else 0

    @fact
    def highest_cid(self) -> int:
        """The highest CID that it maps a code to."""
        spans = (cid + int.from_bytes(high) - int.from_bytes(low) for low, high, cid in self.ranges("cid"))
        return max(spans, default=0)

    @fact
    def code_lengths(self) -> list[int]:
        """The lengths in bytes that its codespace ranges allow."""
        return sorted({len(low) for low, _ in self.entries("codespacerange")})

    @fact
    def impossible_ranges(self) -> list[str]:
        """The ranges that run backwards, or whose ends differ in length."""
        ranges = self.entries("codespacerange", "cidrange", "notdefrange", "bfrange")
        return [_written(low, high) for low, high, *_ in ranges if len(low) != len(high) or low > high]

    @fact
    def overflowing_ranges(self) -> list[str]:
        """The bfrange entries in which more than the last byte of the code, or of the text, has to change."""
        return [
            _written(low, high)
            for low, high, target in self.entries("bfrange")
            if len(low) == len(high) and low < high
            if low[:-1] != high[:-1] or (type(target) is bytes and target and target[-1] + high[-1] - low[-1] > 0xFF)
        ]

    @fact
    def uneven_ranges(self) -> list[str]:
        """The bfrange entries whose array does not have one item for each code."""
        return [
            _written(low, high)
            for low, high, target in self.entries("bfrange")
            if type(target) is list and low <= high and len(target) != int.from_bytes(high) - int.from_bytes(low) + 1
        ]

    @fact
    def invalid_targets(self) -> list[str]:
        """The texts that are no UTF-16: an odd number of bytes, or half of a surrogate pair."""
        targets = (target for _, _, to in self.ranges("bf") for target in (to if type(to) is list else [to]))
        return [_written(target) for target in targets if type(target) is bytes and not _is_utf16(target)]


def _read(stream: Stream, limits: Limits) -> CMapFile:
    data = stream.data("parsed_bytes")
    if len(data) > limits.postscript_bytes:
        raise limits.exceeded("postscript_bytes", f"the CMap in object {stream.owner}")
    return read_cmap(data, limits)


def code_key(code: bytes) -> int:
    """Return a number that orders codes by length and then by value."""
    return int.from_bytes(b"\1" + code)


def _written(*codes: bytes) -> str:
    return " ".join(f"<{code[:16].hex().upper()}>" for code in codes)


def _is_utf16(data: bytes) -> bool:
    try:
        data.decode("utf-16-be")
    except UnicodeDecodeError:
        return False
    return True


def stream_chain(font: Font, role: str) -> list[CMapStream]:
    """Return the font's CMap stream under this key, and then each stream that UseCMap leads to."""
    memo, limits = font.document.memo, font.document.limits
    chain: dict[Stream, CMapStream] = {}
    stream = stream_at(font.dict, role)
    while stream is not None and stream not in chain:
        if len(chain) >= limits.nesting:
            raise limits.exceeded("nesting", f"the chain of CMaps that {font.name} uses")
        chain[stream] = memo.setdefault((role, stream), CMapStream(font, role, stream))
        stream = stream_at(stream, "UseCMap")
    return list(chain.values())
