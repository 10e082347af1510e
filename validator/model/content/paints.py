"""Everything that one page paints, with its geometry."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from validator.faults import Box, Place
from validator.grammar.objects import Dict
from validator.model.content.state import GraphicsState, Matrix, Space

if TYPE_CHECKING:
    from validator.cos.stream import Stream
    from validator.model.content.records import MarkedSequence
    from validator.model.pages import Page


class TextRun(NamedTuple):
    """What one text-showing operator shows."""

    strings: tuple[bytes, ...]
    text: str
    """As Unicode, with U+FFFD for a glyph that has none, and a space for a wide gap in a TJ array."""
    matrix: Matrix
    """From text space at the start of the run to default user space. The font size is not in it."""
    size: float
    """The height of an em in default user space."""
    end: tuple[float, float]
    """Where the next glyph would go, in default user space."""


class Paint(NamedTuple):
    """One path, text run, image or shading that is painted."""

    kind: str
    """path, text, image or shading."""
    fills: bool
    """Whether it is painted in the fill colour: so is a stencil mask, but no other image."""
    strokes: bool
    state: GraphicsState
    bbox: Box | None
    """In default user space, cut by the bounds of the clip; None if the clip hides it all."""
    page: int
    stream: Stream
    offset: int
    """Of the painting operation, in the stream's decoded data."""
    marks: tuple[MarkedSequence, ...]
    """The marked content around it, outermost first, through forms too. Optional content has the tag OC."""
    forms: tuple[Stream, ...]
    """The forms, patterns and glyphs that it is inside, outermost first."""
    annotation: Dict | None
    """The annotation whose appearance it is part of."""
    within: str | None = None
    """pattern, glyph or soft mask, if it is inside one. A pattern's cell is traced once for each use of it."""
    text: TextRun | None = None
    source: Dict | None = None
    """The image or shading. For an inline image, its dictionary with abbreviations expanded."""
    space: Space | None = None
    """The colour space of the image or shading."""

    def place(self) -> Place:
        return Place(self.stream, self.page, self.bbox)


def paints(page: Page, *, annotations: bool = True) -> Iterator[Paint]:
    """Yield what the page paints, in order, and then what its annotations' normal appearances do. Nothing is cached."""
    raise NotImplementedError
