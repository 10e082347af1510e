"""Fonts with one-byte codes: Type 1, TrueType and Type 3 (ISO 32000-1, 9.6)."""

from __future__ import annotations

import re

from validator.cos.stream import Stream, stream_at
from validator.grammar.objects import Dict, as_number, resolve
from validator.grammar.terminals import pattern
from validator.grammar.tokens import name_value, number_value
from validator.lazy import lazy
from validator.model.fonts import adobe
from validator.model.fonts.encoding import FontEncoding
from validator.model.fonts.font import Font, Meaning
from validator.model.fonts.glyphs import Glyph, Outline
from validator.model.fonts.programs.binary import DamageError
from validator.model.fonts.programs.program import FontProgram
from validator.model.fonts.programs.sfnt import Sfnt
from validator.model.subject import fact, shared

_SYMBOL_RANGES = (0xF000, 0x0000, 0xF100, 0xF200)
# The named encodings call these two a space and a hyphen, and a subset may hold them under their own code points.
_SECOND_CODES = {("space", 0xA0): 0xA0, ("space", 0xCA): 0xA0, ("hyphen", 0xAD): 0xAD}
_GLYPH_START = "{GAP}({INTEGER}|{REAL}){GAP}(?:(?:{INTEGER}|{REAL}){GAP}){1,5}d[01]"


class SimpleFont(Font):
    """A font in which each byte selects one glyph."""

    @fact
    def encoding(self) -> FontEncoding:
        """What its Encoding entry says."""
        return shared(self.document, FontEncoding, self.dict.value("Encoding"))

    @fact
    def is_standard(self) -> bool:
        """Whether it is one of the standard 14 Type 1 fonts, left for the reader to supply."""
        return False

    @lazy
    def _widths(self) -> dict[int, float | None]:
        first, last = self.dict.integer("FirstChar"), self.dict.integer("LastChar")
        widths = self.dict.value("Widths")
        if first is None or last is None or type(widths) is not list:
            return {}
        codes = range(max(first, 0), min(last + 1, first + len(widths), 256))
        return {code: as_number(resolve(widths[code - first])) for code in codes}

    def width(self, glyph: Glyph) -> float | None:
        width = self._widths.get(glyph.code)
        return self.missing_width if width is None else width

    @lazy
    def missing_width(self) -> float:
        return (self.descriptor or Dict()).number("MissingWidth") or 0.0

    @lazy
    def built_in_names(self) -> dict[int, str]:
        """The encoding that applies where the dictionary gives no name."""
        return {}

    def glyph_name(self, glyph: Glyph) -> str | None:
        return self.encoding.names.get(glyph.code) or self.built_in_names.get(glyph.code)

    def selects_notdef(self, glyph: Glyph) -> bool:
        return self.encoding.names.get(glyph.code) == ".notdef"

    def is_mac_os_addition(self, glyph: Glyph) -> bool:
        is_inherited = self.encoding.base == "MacRomanEncoding" and glyph.code not in self.encoding.differences
        return is_inherited and glyph.code in adobe.MAC_OS_EXTRAS

    def implied_meaning(self, glyph: Glyph) -> Meaning:
        if glyph.name is None:
            return Meaning()
        if glyph.name == ".notdef":
            return Meaning(None, "notdef")
        if text := adobe.glyph_list().get(glyph.name):
            return Meaning(text, "glyph list")
        if glyph.name in adobe.dingbat_list():
            # Other fonts use these names too, for glyphs that are no dingbats.
            return Meaning(adobe.dingbat_list()[glyph.name] if "Dingbats" in self.name else None, "dingbat list")
        text = adobe.conventional_text(glyph.name)
        return Meaning(text, "convention") if text else Meaning()


class Type1Font(SimpleFont):
    """A Type 1 or multiple master font."""

    program_keys = ("FontFile", "FontFile3", "FontFile2")

    @fact
    def is_standard(self) -> bool:
        """Whether it is one of the standard 14 Type 1 fonts, left for the reader to supply."""
        return self.dict.name("BaseFont") in adobe.STANDARD_FONTS and self.program is None

    @fact
    def has_usable_program(self) -> bool:
        """Whether a program is embedded that can be read, and whose glyphs have names."""
        return bool(self._program_names)

    @fact
    def program_damage(self) -> str | None:
        """Why the program cannot be read as this font needs it; null if it can, or if there is none."""
        if self.program is None:
            return None
        contents = self.program.contents
        if contents.sfnt and contents.cff and contents.cff.is_cid_keyed:
            return "its glyphs are numbered by CID, and a Type 1 font selects glyphs by name"
        return contents.damage

    @lazy
    def _program_names(self) -> dict[str, int]:
        source = self.program and (self.program.contents.type1 or self.program.contents.cff)
        return source.names if source else {}

    @lazy
    def built_in_names(self) -> dict[int, str]:
        source = self.program and (self.program.contents.type1 or self.program.contents.cff)
        if source:
            return source.encoding
        if self.name in ("Symbol", "ZapfDingbats"):
            return adobe.encodings()[self.name]
        return {} if self.is_symbolic and not self.is_standard else adobe.encodings()["StandardEncoding"]

    def width(self, glyph: Glyph) -> float | None:
        if self.is_standard and not self._widths:
            return adobe.standard_metrics()[self.name][2].get(glyph.name or "", 0.0)
        return super().width(glyph)

    def stated_extent(self) -> tuple[float, float]:
        if self.is_standard and self.descriptor is None:
            ascent, descent, _ = adobe.standard_metrics()[self.name]
            return ascent / 1000, descent / 1000
        return super().stated_extent()

    def glyph_index(self, glyph: Glyph, program: FontProgram) -> int | None:
        # A code that the program's encoding leaves out has no glyph. In CFF, .notdef can be asked for by name.
        if glyph.name == ".notdef" and not (glyph.is_notdef and program.contents.cff):
            return None
        return self._program_names.get(glyph.name or "")

    def stand_in_width(self, glyph: Glyph, program: FontProgram) -> float | None:
        return self.missing_width if program.contents.type1 and glyph.name != ".notdef" else program.width(0)

    @lazy
    def _char_set(self) -> set[str]:
        return shared(self.document, _names_in, (self.descriptor or Dict()).string("CharSet") or b"")

    @fact
    def names_missing_from_char_set(self) -> list[str]:
        """The glyphs of the program that the descriptor's CharSet does not list."""
        return sorted(self._program_names.keys() - self._char_set - {".notdef"})

    @fact
    def names_only_in_char_set(self) -> list[str]:
        """The names in CharSet that the program lacks."""
        return sorted(self._char_set - self._program_names.keys())

    @fact
    def shown_names_missing_from_char_set(self) -> list[str]:
        """The glyphs of the program that are shown, and that CharSet does not list."""
        shown = {self.glyph(code).name for code in self.use.codes}
        return [name for name in self.names_missing_from_char_set if name in shown]


def _names_in(char_set: bytes) -> set[str]:
    return {name_value(token) for token in re.findall(rb"/[^\0\s/]+", char_set)} - {".notdef"}


class TrueTypeFont(SimpleFont):
    """A simple TrueType font."""

    program_keys = ("FontFile2", "FontFile3", "FontFile")

    @lazy
    def _sfnt(self) -> Sfnt | None:
        return self.program.contents.sfnt if self.program and not self.program.damage else None

    @fact
    def program_damage(self) -> str | None:
        """Why the program, with its cmap table, cannot be read; null if it can, or if there is none."""
        if self._sfnt is None:
            return self.program.damage if self.program else None
        try:
            for key in ((3, 1), (3, 0), (1, 0)):
                self._sfnt.lookup(*key)
        except DamageError as damage:
            return str(damage)
        return None

    @fact
    def has_usable_program(self) -> bool:
        """Whether a TrueType or OpenType program is embedded that can be read."""
        return self._sfnt is not None and self.program_damage is None

    @fact
    def subtables(self) -> list[str]:
        """The platform and encoding of each subtable in the program's cmap table, such as (3,1)."""
        if self._sfnt is None or not self.has_usable_program:
            return []
        return [f"({platform},{encoding})" for platform, encoding, _ in self._sfnt.subtables]

    @lazy
    def _goes_by_name(self) -> bool:
        """Whether codes select glyphs through their names, and not directly (9.6.6.4)."""
        return self.dict.has("Encoding") and not self.is_symbolic

    @lazy
    def built_in_names(self) -> dict[int, str]:
        return adobe.encodings()["StandardEncoding"] if self._goes_by_name else {}

    def selects_notdef(self, glyph: Glyph) -> bool:
        return super().selects_notdef(glyph) or (glyph.code == 0 and glyph.name is None and not glyph.is_defined)

    def implied_meaning(self, glyph: Glyph) -> Meaning:
        if glyph.name is None and self.program is not None and not self.is_symbolic:
            return Meaning(None, "program")
        return super().implied_meaning(glyph)

    def glyph_index(self, glyph: Glyph, program: FontProgram) -> int | None:
        sfnt, cff = program.contents.sfnt, program.contents.cff
        assert sfnt is not None
        index = _index_by_name(sfnt, glyph) if self._goes_by_name else _index_by_code(sfnt, glyph.code)
        return index if 0 < index < (cff or sfnt).glyph_count else None

    def stand_in_width(self, glyph: Glyph, program: FontProgram) -> float | None:
        """Where the standard's way finds nothing, readers try a symbolic font's code in the other subtables."""
        sfnt = program.contents.sfnt
        assert sfnt is not None
        lookup = None if self._goes_by_name else sfnt.lookup(1, 0) or sfnt.lookup(3, 1)
        index = lookup(glyph.code) if lookup else 0
        return program.width(index if index < (program.contents.cff or sfnt).glyph_count else 0)


def _index_by_name(sfnt: Sfnt, glyph: Glyph) -> int:
    name = glyph.name or ".notdef"
    unicode, roman = sfnt.lookup(3, 1), sfnt.lookup(1, 0)
    index = 0
    if unicode and (text := adobe.glyph_list().get(name) or adobe.conventional_text(name)):
        second = _SECOND_CODES.get((name, glyph.code))
        index = unicode(ord(text[0])) or (unicode(second) if second else 0)
    if not index and roman and name in adobe.mac_os_codes():
        index = roman(adobe.mac_os_codes()[name])
    return index or sfnt.post_indices.get(name, 0)


def _index_by_code(sfnt: Sfnt, code: int) -> int:
    if symbol := sfnt.lookup(3, 0):
        return next((index for start in _SYMBOL_RANGES if (index := symbol(start + code))), 0)
    roman = sfnt.lookup(1, 0)
    return roman(code) if roman else 0


class Type3Font(SimpleFont):
    """A font whose glyphs are content streams."""

    @fact
    def program(self) -> FontProgram | None:
        """Always null: the glyphs are in CharProcs."""
        return None

    @lazy
    def _matrix(self) -> list[float]:
        return self.dict.numbers("FontMatrix", 6) or [0.001, 0, 0, 0.001, 0, 0]

    def width(self, glyph: Glyph) -> float | None:
        return (self._widths.get(glyph.code) or 0.0) * self._matrix[0] * 1000

    def stated_extent(self) -> tuple[float, float]:
        _, bottom, _, top = self.dict.rectangle("FontBBox") or (0, 0, 0, 0)
        edges = bottom * self._matrix[3], top * self._matrix[3]
        return max(edges), min(*edges, 0)

    def outline(self, glyph: Glyph) -> Outline | None:
        procedure = stream_at(self.dict.dictionary("CharProcs") or Dict(), glyph.name or "")
        if procedure is None:
            return Outline(None, self.missing_width * self._matrix[0] * 1000)
        width = shared(self.document, _declared_width, procedure)
        return Outline(glyph.code, None if width is None else width * self._matrix[0] * 1000)


def _declared_width(procedure: Stream) -> float | None:
    """Return the first operand of d0 or d1. If neither comes first, the content rules say so."""
    start = pattern("objects", _GLYPH_START).match(procedure.data("content_bytes"))
    return number_value(start[1]) if start else None
