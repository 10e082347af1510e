"""Type 0 fonts and their CIDFonts (ISO 32000-1, 9.7)."""

from __future__ import annotations

import struct
from collections.abc import Collection, Iterable

from validator.cos.stream import stream_at
from validator.grammar.objects import Dict
from validator.lazy import lazy
from validator.model.fonts import adobe
from validator.model.fonts.cid_metrics import CidMetrics
from validator.model.fonts.cmaps import CharacterCollection, CMap, collection_of
from validator.model.fonts.font import Font, Meaning
from validator.model.fonts.glyphs import Glyph, Outline
from validator.model.fonts.programs.program import FontProgram
from validator.model.subject import fact

CID_COUNT = 0x10000


class CompositeFont(Font):
    """A Type 0 font: a CMap turns its codes into CIDs, which select glyphs in a CIDFont."""

    program_keys = ("FontFile2", "FontFile3", "FontFile")

    @fact
    def glyph_font(self) -> Dict:
        """The CIDFont; the font's own dictionary if it has none."""
        return next(iter(self.dict.dictionaries("DescendantFonts")), self.dict)

    @fact
    def cmap(self) -> CMap:
        """Its Encoding."""
        return CMap(self)

    @fact
    def collection(self) -> CharacterCollection:
        """The CIDFont's character collection."""
        return collection_of(self.glyph_font)

    @fact
    def is_vertical(self) -> bool:
        """Whether it writes from top to bottom."""
        return self.cmap.is_vertical

    @fact
    def has_usable_program(self) -> bool:
        """Whether a TrueType, OpenType or CFF program is embedded that can be read."""
        return self.program is not None and not self.program.damage and self.program.contents.type1 is None

    @lazy
    def _widths(self) -> CidMetrics:
        return CidMetrics(self.glyph_font.array("W") or [], 1)

    @lazy
    def _vertical_advances(self) -> CidMetrics:
        return CidMetrics(self.glyph_font.array("W2") or [], 3)

    @fact
    def widths_fault(self) -> str | None:
        """What is wrong with the layout of the W array."""
        return self._widths.fault

    @fact
    def vertical_metrics_fault(self) -> str | None:
        """What is wrong with the layout of the W2 array."""
        return self._vertical_advances.fault

    def split(self, string: bytes) -> list[bytes]:
        return self.cmap.codespace.split(string)

    def distinct_codes(self, strings: Iterable[bytes]) -> set[bytes]:
        return self.cmap.codespace.distinct(strings)

    def cid(self, glyph: Glyph) -> int | None:
        return self.cmap.cid(glyph.data)

    def width(self, glyph: Glyph) -> float | None:
        return self._widths.get(glyph.cid or 0, self._default_width)

    @lazy
    def _default_width(self) -> float:
        stated = self.glyph_font.number("DW")
        return 1000.0 if stated is None else stated

    def stand_in_width(self, glyph: Glyph, program: FontProgram) -> float | None:
        return self._default_width if program.contents.cff else program.width(0)

    def vertical_advance(self, glyph: Glyph) -> float | None:
        return self._vertical_advances.get(glyph.cid or 0, (self.glyph_font.numbers("DW2", 2) or [880, -1000])[1])

    def selects_notdef(self, glyph: Glyph) -> bool:
        return glyph.is_defined is not None and (glyph.cid == 0 or not glyph.is_defined)

    def implied_meaning(self, glyph: Glyph) -> Meaning:
        for collection in (self.cmap.collection, self.collection):
            if collection and collection.is_standard and glyph.cid is not None:
                return Meaning(adobe.collection_text(collection.ordering or "").get(glyph.cid), "collection")
        return Meaning()

    def outline(self, glyph: Glyph) -> Outline | None:
        return None if glyph.cid is None else super().outline(glyph)

    def glyph_index(self, glyph: Glyph, program: FontProgram) -> int | None:
        # CID 0 is the right glyph for code 0 and for an invalid code (9.7.6.3). For any other, it only stands in.
        if glyph.cid == 0 and glyph.code and not self.cmap.codespace.rules_out(glyph.data):
            return None
        return self._index_of(glyph.cid or 0, program)

    def _index_of(self, cid: int, program: FontProgram) -> int | None:
        cff, sfnt = program.contents.cff, program.contents.sfnt
        if self._glyph_map is not None:
            if not 0 <= cid < len(self._glyph_map):
                return None
            cid = self._glyph_map[cid]
        elif cff and cff.is_cid_keyed and self.kind != "CIDFontType2":
            return cff.cids.get(cid)
        source = cff or sfnt
        return cid if source and 0 <= cid < source.glyph_count else None

    @lazy
    def _glyph_map(self) -> tuple[int, ...] | None:
        """The glyph index of each CID, if CIDToGIDMap is a stream."""
        stream = stream_at(self.glyph_font, "CIDToGIDMap")
        if stream is None or self.kind != "CIDFontType2":
            return None
        data = stream.data()[: 2 * CID_COUNT]
        return struct.unpack_from(f">{len(data) // 2}H", data)

    @lazy
    def _cid_set(self) -> set[int]:
        stream = stream_at(self.descriptor or Dict(), "CIDSet")
        data = b"" if stream is None else stream.data()[: CID_COUNT // 8]
        return {8 * place + bit for place, byte in enumerate(data) if byte for bit in range(8) if byte & (0x80 >> bit)}

    def _program_cids(self, program: FontProgram) -> Collection[int]:
        cff, sfnt = program.contents.cff, program.contents.sfnt
        count = cff.glyph_count if cff else sfnt.glyph_count if sfnt else 0
        if self._glyph_map is not None:
            return [cid for cid, index in enumerate(self._glyph_map) if index < count]
        return cff.cids if cff and cff.is_cid_keyed else range(count)

    @fact
    def cids_missing_from_cid_set(self) -> list[int]:
        """The CIDs, other than 0, that select a glyph in the program and that the descriptor's CIDSet does not list."""
        if self.program is None or not self.has_usable_program:
            return []
        return sorted(set(self._program_cids(self.program)) - self._cid_set - {0})

    @fact
    def cids_only_in_cid_set(self) -> list[int]:
        """The CIDs, other than 0, that CIDSet lists and that select nothing in the program."""
        if self.program is None or not self.has_usable_program:
            return []
        return sorted(cid for cid in self._cid_set if cid and self._index_of(cid, self.program) is None)

    @fact
    def shown_cids_missing_from_cid_set(self) -> list[int]:
        """The CIDs of the program that are shown, and that CIDSet does not list."""
        shown = (self.glyph(code) for code in self.use.codes)
        return sorted({glyph.cid for glyph in shown if glyph.cid and glyph.is_defined} - self._cid_set)
