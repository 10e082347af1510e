"""An embedded font program: what it is declared to be, and what it is (ISO 32000-1, 9.9)."""

from __future__ import annotations

from typing import TYPE_CHECKING

from validator.cos.stream import Stream, stream_at
from validator.grammar.objects import Dict
from validator.lazy import lazy
from validator.model.fonts.programs.binary import DamageError
from validator.model.fonts.programs.sfnt import SIGNATURES, Sfnt
from validator.model.subject import Facts, fact, per_document, shared

if TYPE_CHECKING:
    from validator.model.document import Document
    from validator.model.fonts.programs.cff import Cff
    from validator.model.fonts.programs.type1 import Type1

KEYS = ("FontFile", "FontFile2", "FontFile3")


class Contents:
    """What could be read of a program."""

    format: str | None = None
    damage: str | None = None
    is_pfb = False
    size = 0
    sfnt: Sfnt | None = None
    cff: Cff | None = None
    type1: Type1 | None = None


class FontProgram(Facts):
    """The stream that holds a font's glyphs."""

    dict: Dict
    """The stream's dictionary."""
    key: str
    """FontFile, FontFile2 or FontFile3."""

    def __init__(self, document: Document, key: str, stream: Stream) -> None:
        self.document = document
        self.key = key
        self.dict = self.stream = stream

    @fact
    def declared(self) -> str | None:
        """Type 1 under FontFile, TrueType under FontFile2, and the stream's Subtype under FontFile3."""
        return {"FontFile": "Type 1", "FontFile2": "TrueType"}.get(self.key) or self.stream.name("Subtype")

    @fact
    def format(self) -> str | None:
        """What the data really is: Type 1, TrueType, OpenType CFF, CFF or CID-keyed CFF. Null if it is no font."""
        return self.contents.format

    @fact
    def damage(self) -> str | None:
        """Why the program cannot be read; null if it can."""
        return self.contents.damage

    @fact
    def size(self) -> int:
        """Decoded, in bytes."""
        return self.contents.size

    @fact
    def has_pfb_framing(self) -> bool:
        """Whether a Type 1 program still has the segment headers of a .pfb file."""
        return self.contents.is_pfb

    @fact
    def is_hexadecimal(self) -> bool:
        """Whether the encrypted part of a Type 1 program is written in hexadecimal."""
        return self.contents.type1 is not None and self.contents.type1.is_hexadecimal

    @fact
    def clear_text_ends(self) -> list[int] | None:
        """In a Type 1 program, the offsets between which the clear text ends: white space lies between them."""
        return list(self.contents.type1.clear_ends) if self.contents.type1 else None

    @fact
    def glyphs_end(self) -> int | None:
        """In a Type 1 program, the offset at which the last glyph ends."""
        return self.contents.type1.glyphs_end if self.contents.type1 else None

    @fact
    def font_count(self) -> int:
        """The fonts in it. Only CFF can hold more than one."""
        return self.contents.cff.font_count if self.contents.cff else 1

    @fact
    def tables(self) -> list[str]:
        """The tags of its TrueType or OpenType tables."""
        return self.contents.sfnt.tags if self.contents.sfnt else []

    @fact
    def cut_tables(self) -> list[str]:
        """The tables that run past the end of the data."""
        return self.contents.sfnt.cut_tags if self.contents.sfnt else []

    @fact
    def missing_width_count(self) -> int:
        """In a TrueType program, how many of the widths that hhea announces are not in hmtx."""
        contents = self.contents
        return contents.sfnt.missing_width_count() if contents.sfnt and not (contents.cff or contents.damage) else 0

    @fact
    def embedding_bits(self) -> int | None:
        """fsType of the OS/2 table: what the font's licence allows."""
        return self.contents.sfnt.embedding_bits if self.contents.sfnt else None

    def width(self, index: int) -> float | None:
        """Return a glyph's advance in thousandths of an em. Raises DamageError if the glyph cannot be read."""
        source = self.contents.cff or self.contents.type1 or self.contents.sfnt
        return source.width(index) if source else None

    @lazy
    def contents(self) -> Contents:
        return shared(self.document, self._contents)

    def _contents(self) -> Contents:
        contents = Contents()
        data = self.stream.data()
        contents.size = len(data)
        try:
            self._read(data, contents)
        except DamageError as damage:
            contents.damage = str(damage)
        return contents

    def _read(self, data: bytes, contents: Contents) -> None:
        if data.startswith(SIGNATURES):
            contents.format = "OpenType CFF" if data.startswith(b"OTTO") else "TrueType"
            contents.sfnt = sfnt = Sfnt(data)
            if "CFF" in sfnt.tags and "glyf" not in sfnt.tags:
                contents.format = "OpenType CFF"
                contents.cff = self._cff(sfnt.tables["CFF"])
            else:
                sfnt.read_metrics()
        elif data[:1] == b"\1" and len(data) > 4:
            contents.format = "CFF"
            contents.cff = self._cff(data)
            if contents.cff.is_cid_keyed:
                contents.format = "CID-keyed CFF"
        elif data.startswith(b"\x80\1") or data[:256].lstrip().startswith(b"%") or b"currentfile eexec" in data[:65536]:
            from validator.model.fonts.programs.type1 import Type1, without_pfb_framing

            contents.format, contents.is_pfb = "Type 1", data.startswith(b"\x80")
            contents.type1 = Type1(without_pfb_framing(data) if contents.is_pfb else data, self.document.limits)
        elif data.startswith(b"ttcf"):
            raise DamageError("it is a collection of fonts, and only a single font can be embedded")
        else:
            raise DamageError(
                f"it starts with the bytes {data[:4].hex(' ')}, as no font does" if data else "it is empty"
            )

    def _cff(self, data: bytes | memoryview) -> Cff:
        from validator.model.fonts.programs.cff import Cff

        return Cff(data, self.document.limits)


def program_of(document: Document, descriptor: Dict, keys: tuple[str, ...] = KEYS) -> FontProgram | None:
    """Return the program under the first of `keys` that has one. Fonts that share a stream share the work."""
    for key in keys:
        if (stream := stream_at(descriptor, key)) is not None:
            return _program(document, key, stream)
    return None


@per_document
def _program(document: Document, key: str, stream: Stream) -> FontProgram:
    return FontProgram(document, key, stream)
