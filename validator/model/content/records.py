"""What one pass over all content finds. Records hash by value, and the dictionaries in them by identity."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from validator.faults import Place
from validator.grammar.objects import Dict

if TYPE_CHECKING:
    from validator.cos.stream import Stream
    from validator.grammar.content import InlineImage
    from validator.model.content.state import Space


class Site(NamedTuple):
    """Where an operator is."""

    page: int
    stream: Stream
    offset: int
    """In the stream's decoded data."""

    def place(self) -> Place:
        return Place(self.stream, self.page, operation=self.offset)


CUTTING_SHORT = ("content/string-unclosed", "content/inline-image-unended")
"""The faults that swallow the rest of a stream."""


class ContentFault(NamedTuple):
    """A fault that the reader or the interpreter met."""

    rule: str
    site: Site
    values: dict[str, object]


class ColourUse(NamedTuple):
    """A colour space that content selects or paints in. Painting in the initial colour uses DeviceGray."""

    space: Space
    role: str
    """fill (text and stencil masks too), stroke, image or shading."""
    is_painted: bool
    """False for the operator that only selects the space."""
    overprint: bool
    """OP for a stroke, else op. False unless painted."""
    overprint_mode: int
    group: Dict | None
    """The attributes of the innermost transparency group form that states a colour space. None: the page's group."""
    shapes_mask: bool
    """Whether it is used inside the group of a soft mask."""


class XObjectUse(NamedTuple):
    """An image, form or PostScript XObject that content draws, or a form that is an appearance or a soft mask."""

    xobject: Stream
    role: str
    """Do, appearance or soft mask."""


class InlineImageUse(NamedTuple):
    """An inline image."""

    image: InlineImage
    """`.dict` has its abbreviations expanded; `.data` is still filtered."""
    space: Space | None
    """Its colour space, with resource names looked up. None for a stencil mask, or if it is not defined."""


class TransparencyUse(NamedTuple):
    """Something painted with transparency (ISO 19005-2, Annex A). An annotation's own CA and BM are not content."""

    cause: str
    """fill alpha, stroke alpha, blend mode, soft mask, image mask (SMask or SMaskInData) or group."""
    source: Dict | None
    """The soft mask, image or form; None for a value of the graphics state."""


class TextUse:
    """All that one font shows in one rendering mode, under one kind of replacement text."""

    __slots__ = ("font", "has_actual_text", "has_alt", "pages", "render_mode", "strings")

    def __init__(self, font: Dict, render_mode: int, has_actual_text: bool, has_alt: bool) -> None:
        self.font = font
        self.render_mode = render_mode
        self.has_actual_text = has_actual_text
        """Whether enclosing marked content has ActualText. For that of structure elements, see `Paint.marks`."""
        self.has_alt = has_alt
        self.strings: dict[bytes, Site] = {}
        """Each distinct string, with the first page and stream that show it. An item of a TJ array is one string."""
        self.pages: list[int] = []
        """Every page on which the font is shown in this way, in order."""


# What a marked-content sequence can hold, as bits.
TEXT, PATH, IMAGE, SHADING = 1, 2, 4, 8


class MarkedSequence:
    """One marked-content sequence (ISO 32000-1, 14.6)."""

    __slots__ = ("has_actual_text", "has_alt", "mcid", "offset", "paints", "parent", "properties", "stream", "tag")

    def __init__(
        self, tag: str, properties: Dict | None, parent: MarkedSequence | None, stream: Stream, offset: int
    ) -> None:
        self.tag = tag
        self.properties = properties
        """Inline or from the resources. Equal inline lists may be one shared object."""
        self.parent = parent
        """The enclosing sequence in the same page or form."""
        self.stream = stream
        self.offset = offset
        """Of BMC or BDC, in the stream's decoded data. With `stream`, it identifies the sequence in `Paint.marks`."""
        self.paints = 0
        """TEXT, PATH, IMAGE and SHADING, for what is painted directly inside: not in a nested sequence or a form."""
        self.mcid: int | None = None
        self.has_actual_text: bool = parent is not None and parent.has_actual_text
        """Whether it, or a sequence around it, has ActualText."""
        self.has_alt: bool = parent is not None and parent.has_alt
        if properties:
            self.mcid = properties.integer("MCID")
            if self.mcid is None or len(properties) > 1:
                self.has_actual_text |= properties.string("ActualText") is not None
                self.has_alt |= properties.string("Alt") is not None


class MarkedContent:
    """The marked content of one page, form, pattern or glyph, read once however often it is drawn."""

    __slots__ = ("kind", "owner", "page", "points", "sequences", "unmarked", "xobjects")

    def __init__(self, owner: Dict, kind: str, page: int) -> None:
        self.owner = owner
        """The page dictionary, or the stream."""
        self.kind = kind
        """How it was first reached: page, form, appearance, pattern, glyph or soft mask."""
        self.page = page
        """The first page that uses it."""
        self.sequences: list[MarkedSequence] = []
        """In the order in which they begin."""
        self.points: list[MarkedSequence] = []
        """MP and DP, each as a sequence that holds nothing."""
        self.unmarked: dict[int, Site] = {}
        """For each of TEXT, PATH, IMAGE and SHADING that is painted outside every sequence, the first place."""
        self.xobjects: dict[tuple[Stream, MarkedSequence | None], int] = {}
        """Each form or image drawn, with the innermost sequence around the Do: how often."""
