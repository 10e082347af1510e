"""Type 0 fonts and their CIDFonts (ISO 32000-1, 9.7)."""

from __future__ import annotations

from collections.abc import Iterable

from validator.cos.stream import stream_at
from validator.grammar.objects import Dict
from validator.lazy import lazy
from validator.model.fonts import adobe
from validator.model.fonts.cid_metrics import CidMetrics
from validator.model.fonts.cid_selection import CidSelector, CidSet
from validator.model.fonts.cmaps import CharacterCollection, CMap, collection_of
from validator.model.fonts.font import Font, Meaning
from validator.model.fonts.glyphs import Glyph, Outline
from validator.model.fonts.programs.program import FontProgram
from validator.model.subject import fact, shared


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
        return shared(self.document, CidMetrics, self.glyph_font.value("W"), 1)

    @lazy
    def _vertical_advances(self) -> CidMetrics:
        return shared(self.document, CidMetrics, self.glyph_font.value("W2"), 3)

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
        return self._selector(program).index_of(glyph.cid or 0)

    def _selector(self, program: FontProgram) -> CidSelector:
        is_truetype = self.kind == "CIDFontType2"
        glyph_map = stream_at(self.glyph_font, "CIDToGIDMap") if is_truetype else None
        return shared(self.document, CidSelector, program, glyph_map, is_truetype)

    @lazy
    def _cid_set(self) -> CidSet | None:
        stream = stream_at(self.descriptor or Dict(), "CIDSet")
        if stream is None or self.program is None or not self.has_usable_program:
            return None
        return shared(self.document, CidSet, stream, self._selector(self.program))

    @fact
    def cids_missing_from_cid_set(self) -> list[int]:
        """The CIDs, other than 0, that select a glyph in the program and that the descriptor's CIDSet does not list."""
        return self._cid_set.missing if self._cid_set else []

    @fact
    def outlined_cids_missing_from_cid_set(self) -> list[int]:
        """Those of them whose glyph is neither .notdef nor an empty TrueType one."""
        return self._cid_set.missing_with_outline if self._cid_set else []

    @fact
    def cids_only_in_cid_set(self) -> list[int]:
        """The CIDs, other than 0, that CIDSet lists and that select nothing in the program."""
        return self._cid_set.excess if self._cid_set else []

    @fact
    def shown_cids_missing_from_cid_set(self) -> list[int]:
        """The CIDs of the program that are shown, and that CIDSet does not list."""
        shown = (self.glyph(code) for code in self.use.codes)
        cids = {glyph.cid for glyph in shown if glyph.cid and glyph.is_defined}
        return sorted(cids - self._cid_set.listed) if self._cid_set else []
