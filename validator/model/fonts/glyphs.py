"""One character code of one font."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from validator.faults import Place
from validator.lazy import lazy
from validator.model.fonts.use import shown_fonts
from validator.model.subject import Subject, fact

if TYPE_CHECKING:
    from validator.model.document import Document
    from validator.model.fonts.font import Font, Meaning
    from validator.model.fonts.surroundings import Surroundings

_PRIVATE_USE = "[\ue000-\uf8ff\U000f0000-\U000ffffd\U00100000-\U0010fffd]"


class Outline(NamedTuple):
    """What a font program has for a code."""

    position: int | None
    """The glyph index; None if the program lacks the glyph."""
    width: float | None
    """Of the glyph, or of what stands in for it."""
    damage: str | None = None


class Glyph(Subject):
    """A character code that is shown in a font. All the places that show it count as one."""

    font: Font
    """The font."""
    code: int
    """The character code."""
    length: int
    """The bytes in the code."""

    def __init__(self, font: Font, data: bytes) -> None:
        self.document = font.document
        self.font = font
        self.data = data
        self.code = int.from_bytes(data)
        self.length = len(data)

    @classmethod
    def find(cls, document: Document) -> Iterator[Glyph]:
        return (font.glyph(code) for font in shown_fonts(document) for code in sorted(font.use.codes))

    def place(self) -> Place:
        return self.font.use.place(self.data)

    @lazy
    def advance(self) -> float:
        """How far the glyph moves the text position, per em: to the right, or in vertical writing upwards."""
        return ((self.vertical_advance if self.font.is_vertical else self.width) or 0.0) / 1000

    @fact
    def label(self) -> str:
        """Words that identify it to a person, such as: "A" (code 65)."""
        number = f"code {self.code}" if self.cid is None else f"code <{self.data.hex().upper()}>"
        if self.text and self.text.isprintable():
            return f'"{self.text[:20]}" ({number})'
        return f"/{self.name} ({number})" if self.name else number

    @fact
    def name(self) -> str | None:
        """The glyph name that a simple font's encoding gives it."""
        return self.font.glyph_name(self)

    @fact
    def cid(self) -> int | None:
        """The CID that a composite font's CMap gives it."""
        return self.font.cid(self)

    @fact
    def is_rendered(self) -> bool:
        """Whether it is shown in a rendering mode other than 3."""
        return self.data in self.font.use.rendered_codes

    @fact
    def is_notdef(self) -> bool:
        """Whether it selects the .notdef glyph: by that name, or in a composite font by a CID that has no glyph."""
        return self.font.selects_notdef(self)

    @fact
    def is_mac_os_addition(self) -> bool:
        """Whether its name comes from Mac OS Roman, at a code that the font's MacRomanEncoding leaves empty."""
        return self.font.is_mac_os_addition(self)

    @lazy
    def outline(self) -> Outline | None:
        return self.font.outline(self)

    @fact
    def is_defined(self) -> bool | None:
        """Whether the program has a glyph for it; null if there is no usable program."""
        return self.outline.position is not None if self.outline else None

    @fact
    def glyph_index(self) -> int | None:
        """The number of its glyph in the program. Number 0 is .notdef."""
        return self.outline.position if self.outline and self.font.program else None

    @fact
    def damage(self) -> str | None:
        """Why the program's glyph cannot be read."""
        return self.outline.damage if self.outline else None

    @fact
    def width(self) -> float | None:
        """As the font's dictionaries state it, in thousandths of an em."""
        return self.font.width(self)

    @fact
    def program_width(self) -> float | None:
        """In the program, in thousandths of an em; for a glyph that the program lacks, that of its stand-in."""
        return self.outline.width if self.outline else None

    @fact
    def vertical_advance(self) -> float | None:
        """As W2 or DW2 states it, in thousandths of an em. Downwards is negative."""
        return self.font.vertical_advance(self)

    @fact
    def program_vertical_advance(self) -> float | None:
        """In the program's vmtx table, if it has one. Downwards is negative."""
        program, position = self.font.program, self.outline.position if self.outline else None
        if program is None or position is None or program.contents.sfnt is None or program.contents.cff:
            return None
        height = program.contents.sfnt.height(position)
        return None if height is None else -height

    @lazy
    def meaning(self) -> Meaning:
        stated = self.font.to_unicode.meaning(self.code) if self.font.to_unicode else None
        if stated and stated.source == "ToUnicode":
            return stated
        implied = self.font.implied_meaning(self)
        return stated._replace(source=implied.source or stated.source) if stated else implied

    @fact
    def text(self) -> str | None:
        """The Unicode text that it stands for, if that can be told."""
        return self.meaning.text

    @fact
    def text_source(self) -> str | None:
        """Where the text is found: ToUnicode, glyph list, dingbat list, collection, program, convention or notdef."""
        return self.meaning.source

    @fact
    def code_points(self) -> list[str]:
        """The text, written as U+0041 and so on."""
        return [f"U+{ord(character):04X}" for character in self.text or ""]

    @fact
    def is_private_use(self) -> bool:
        """Whether the text holds a character of a Unicode Private Use Area."""
        text = self.text or ""
        return max(text, default="") >= "\ue000" and re.search(_PRIVATE_USE, text) is not None

    @fact
    def surroundings(self) -> list[Surroundings]:
        """For a private-use character, each distinct setting in which it is shown; empty for any other."""
        if not self.is_private_use:
            return []
        from validator.model.fonts.surroundings import surroundings_of

        return surroundings_of(self)
