"""The list of fonts that `inspect` and the reports show."""

from __future__ import annotations

from typing import TYPE_CHECKING

from validator.model.fonts.composite import CompositeFont
from validator.model.fonts.font import Font
from validator.model.fonts.simple import SimpleFont, Type3Font
from validator.phrases import page_ranges
from validator.results import Cell, Inventory

if TYPE_CHECKING:
    from validator.model.document import Document

_KINDS = {
    "Type1": "Type 1",
    "MMType1": "Multiple master",
    "Type3": "Type 3",
    "CIDFontType0": "CID Type 0",
    "CIDFontType2": "CID TrueType",
}


def inventory(document: Document) -> Inventory:
    return Inventory("fonts", "Fonts", [_row(font) for font in Font.find(document)])


def _row(font: Font) -> dict[str, Cell]:
    return {
        "name": font.name,
        "kind": _KINDS.get(font.kind or "", font.kind),
        "embedded": font.program is not None or isinstance(font, Type3Font),
        "subset": font.is_subset,
        "encoding": _encoding(font),
        "unicode": _unicode(font),
        "pages": page_ranges(font.use.pages) or "not shown",
        "object": getattr(font.dict, "owner", None),
    }


def _encoding(font: Font) -> str | None:
    if isinstance(font, CompositeFont):
        return font.cmap.name
    if not isinstance(font, SimpleFont):
        return None
    base = font.encoding.base.removesuffix("Encoding") if font.encoding.base else None
    if font.encoding.has_differences:
        return f"{base}, changed" if base else "custom"
    return base or "built in"


def _unicode(font: Font) -> str | None:
    """Say for how many of the codes shown the text is known."""
    known = {font.glyph(code).text is not None for code in font.use.codes}
    return None if not known else "some" if len(known) == 2 else "all" if True in known else "none"
