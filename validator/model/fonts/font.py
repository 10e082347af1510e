"""What all kinds of font have in common (ISO 32000-1, 9.5 to 9.10)."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, ClassVar, NamedTuple, Self

from validator.cos.text import name_text
from validator.faults import Place
from validator.grammar.objects import Dict
from validator.lazy import lazy
from validator.model.fonts.glyphs import Glyph, Outline
from validator.model.fonts.programs.binary import DamageError
from validator.model.fonts.programs.program import KEYS, FontProgram, program_of
from validator.model.fonts.use import FontUse, all_fonts
from validator.model.subject import DictSubject, fact, per_document

if TYPE_CHECKING:
    from validator.model.document import Document
    from validator.model.fonts.unicode import ToUnicode

_SYMBOLIC = 4
_ONE_BYTE = [bytes([code]) for code in range(256)]


class Meaning(NamedTuple):
    """The text that a code stands for, and how that is known."""

    text: str | None = None
    source: str | None = None


class Font(DictSubject):
    """A font that pages, forms or fields list in their resources, whether or not any text is shown in it."""

    program_keys: ClassVar[tuple[str, ...]] = KEYS
    """Where to look for the program, in order."""

    def __init__(self, document: Document, dictionary: Dict) -> None:
        super().__init__(document, dictionary)
        self._glyphs: dict[bytes, Glyph] = {}

    @classmethod
    def find(cls, document: Document) -> Iterable[Self]:
        return [font for font in all_fonts(document) if isinstance(font, cls)]

    def place(self) -> Place:
        return self.use.place()

    @lazy
    def use(self) -> FontUse:
        return FontUse(self)

    @fact
    def name(self) -> str:
        """BaseFont; for a font that has none, words that identify it."""
        name = self.dict.name("BaseFont") or (self.descriptor or Dict()).name("FontName")
        return name_text(name) if name else f"the unnamed font in object {getattr(self.dict, 'owner', 0)}"

    @fact
    def glyph_font(self) -> Dict:
        """The dictionary that describes the glyphs: a composite font's CIDFont, else the font's own."""
        return self.dict

    @fact
    def kind(self) -> str | None:
        """The Subtype of `glyph_font`, such as TrueType or CIDFontType0."""
        return self.glyph_font.name("Subtype")

    @fact
    def descriptor(self) -> Dict | None:
        """The font descriptor of `glyph_font`."""
        return self.glyph_font.dictionary("FontDescriptor")

    @fact
    def is_symbolic(self) -> bool:
        """Whether the descriptor's Symbolic flag is set."""
        return bool(((self.descriptor or Dict()).integer("Flags") or 0) & _SYMBOLIC)

    @fact
    def is_subset(self) -> bool:
        """Whether the name starts with a subset tag: six capitals and a plus sign."""
        return re.match(r"[A-Z]{6}\+", self.glyph_font.name("BaseFont") or "") is not None

    @fact
    def other_subset(self) -> Dict | None:
        """The first font that has the same subset name, if that one embeds a program of a different length."""
        first = _first_subsets(self.document).get(self.glyph_font.name("BaseFont") or "")
        if first is None or first.program is None or self.program is None:
            return None
        return first.dict if first.program.size != self.program.size else None

    @fact
    def is_shown(self) -> bool:
        """Whether any text is shown in it, even invisibly."""
        return bool(self.use.records)

    @fact
    def is_rendered(self) -> bool:
        """Whether any text is shown in it in a rendering mode other than 3."""
        return bool(self.use.rendered_records)

    @fact
    def is_printed(self) -> bool:
        """Whether it is rendered somewhere that prints: not only off the page, or in hidden layers and annotations."""
        from validator.model.prepress.survey import is_only_in_hidden_text

        return self.is_rendered and not is_only_in_hidden_text(self.document, self.dict)

    @fact
    def is_vertical(self) -> bool:
        """Whether it writes from top to bottom."""
        return False

    @fact
    def program(self) -> FontProgram | None:
        """The embedded font program."""
        return program_of(self.document, self.descriptor, self.program_keys) if self.descriptor else None

    @fact
    def program_damage(self) -> str | None:
        """Why the program cannot be read as this font needs it; null if it can, or if there is none."""
        return self.program.damage if self.program else None

    @fact
    def has_usable_program(self) -> bool:
        """Whether a program is embedded that can be read, and whose glyphs this kind of font can select."""
        return False

    @lazy
    def ascent(self) -> float:
        """Per em."""
        return self._extent[0]

    @lazy
    def descent(self) -> float:
        """Per em; not above 0."""
        return self._extent[1]

    @lazy
    def _extent(self) -> tuple[float, float]:
        ascent, descent = self.stated_extent()
        return (ascent, -abs(descent)) if 0 < ascent < 4 and abs(descent) < 4 else (0.8, -0.2)

    def stated_extent(self) -> tuple[float, float]:
        descriptor = self.descriptor or Dict()
        _, bottom, _, top = descriptor.rectangle("FontBBox") or (0, 0, 0, 0)
        return (descriptor.number("Ascent") or top) / 1000, (descriptor.number("Descent") or bottom) / 1000

    @lazy
    def to_unicode(self) -> ToUnicode | None:
        if not self.dict.has("ToUnicode"):
            return None
        from validator.model.fonts.unicode import ToUnicode

        return ToUnicode(self)

    def glyph(self, code: bytes) -> Glyph:
        if code not in self._glyphs:
            self._glyphs[code] = Glyph(self, code)
        return self._glyphs[code]

    def glyphs(self, string: bytes) -> list[Glyph]:
        """Return what a shown string selects, in order."""
        known = self._glyphs.get
        return [known(code) or self.glyph(code) for code in self.split(string)]

    def text(self, string: bytes) -> str:
        """Return a shown string as Unicode, with U+FFFD for a code that has none."""
        return "".join(["\ufffd" if glyph.text is None else glyph.text for glyph in self.glyphs(string)])

    def split(self, string: bytes) -> list[bytes]:
        """Return the character codes in a string."""
        return [_ONE_BYTE[code] for code in string]

    def distinct_codes(self, strings: Iterable[bytes]) -> set[bytes]:
        """Return the codes in many strings, without a step for each character."""
        joined = b"".join(strings)
        return {code for code in _ONE_BYTE if code in joined}

    # Each kind of font answers the questions below in its own way. A font of no known kind has no answers.

    def glyph_name(self, glyph: Glyph) -> str | None:
        return None

    def cid(self, glyph: Glyph) -> int | None:
        return None

    def width(self, glyph: Glyph) -> float | None:
        """Return the width that the dictionaries state, in thousandths of an em."""
        return None

    def vertical_advance(self, glyph: Glyph) -> float | None:
        return None

    def selects_notdef(self, glyph: Glyph) -> bool:
        return False

    def is_mac_os_addition(self, glyph: Glyph) -> bool:
        return False

    def implied_meaning(self, glyph: Glyph) -> Meaning:
        """Return the text that the encoding implies, for a code that ToUnicode does not map."""
        return Meaning()

    def glyph_index(self, glyph: Glyph, program: FontProgram) -> int | None:
        """Return the glyph's index in a usable program, or None if the program lacks it."""
        return None

    def stand_in_width(self, glyph: Glyph, program: FontProgram) -> float | None:
        """Return the width that a reader falls back on for a glyph that the program lacks."""
        return program.width(0)

    def outline(self, glyph: Glyph) -> Outline | None:
        """Return what the program has for the code, or None if there is no program to ask."""
        if self.program is None or not self.has_usable_program:
            return None
        index = self.glyph_index(glyph, self.program)
        try:
            return Outline(
                index, self.stand_in_width(glyph, self.program) if index is None else self.program.width(index)
            )
        except DamageError as damage:
            return Outline(index, None, str(damage))


@per_document
def font_for(document: Document, dictionary: Dict) -> Font:
    """Return the font that a font dictionary describes. It never fails: what cannot be read is null."""
    return _class_of(dictionary.name("Subtype"))(document, dictionary)


@per_document
def _first_subsets(document: Document) -> dict[str, Font]:
    subsets = [font for font in all_fonts(document) if font.is_subset and font.program]
    return {font.glyph_font.name("BaseFont") or "": font for font in reversed(subsets)}


def _class_of(subtype: str | None) -> type[Font]:
    if subtype == "Type0":
        from validator.model.fonts.composite import CompositeFont

        return CompositeFont
    from validator.model.fonts.simple import TrueTypeFont, Type1Font, Type3Font

    classes = {"Type1": Type1Font, "MMType1": Type1Font, "TrueType": TrueTypeFont, "Type3": Type3Font}
    return classes.get(subtype or "", Font)


class ShownFontDictionary(DictSubject):
    """The dictionary of a font in which text is shown, or of such a font's CIDFont."""

    font: Font
    """The font that it belongs to."""

    @classmethod
    def find(cls, document: Document) -> Iterable[ShownFontDictionary]:
        found: dict[Dict, ShownFontDictionary] = {}
        for font in Font.find(document):
            for dictionary in (font.dict, font.glyph_font):
                if font.is_shown and dictionary not in found:
                    found[dictionary] = cls(document, dictionary)
                    found[dictionary].font = font
        return found.values()

    def place(self) -> Place:
        return self.font.place()._replace(source=self.dict)
