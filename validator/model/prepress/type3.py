"""The size of text in a Type 3 font, whose em need not be one unit of text space (PDF Reference 1.4, 5.5.4)."""

from __future__ import annotations

from math import hypot
from typing import TYPE_CHECKING

from validator.grammar.objects import Dict
from validator.model.content.geometry import matrix_at
from validator.model.subject import per_document

if TYPE_CHECKING:
    from validator.model.document import Document

_USUAL_WIDTH = 0.55
_PLAUSIBLE_WIDTHS = (0.2, 1.5)


@per_document
def _scales(document: Document) -> dict[Dict | None, float]:
    return {None: 1.0}


def em_scale(document: Document, font: Dict | None) -> float:
    """Return the font's em in text space: 1, unless its glyph widths show that it is drawn at another scale."""
    scales = _scales(document)
    if font is not None and font not in scales:
        scales[font] = _estimate(font) if font.name("Subtype") == "Type3" else 1.0
    return scales[font]


def _estimate(font: Dict) -> float:
    # Bitmap fonts from TeX have one unit a pixel, and are shown at a size such as 0.12.
    widths = sorted(abs(width) for width in font.numbers("Widths") or () if width)
    typical = widths[len(widths) // 2] * hypot(*matrix_at(font, "FontMatrix")[:2]) if widths else 0
    return 1.0 if not typical or _PLAUSIBLE_WIDTHS[0] <= typical <= _PLAUSIBLE_WIDTHS[1] else typical / _USUAL_WIDTH
