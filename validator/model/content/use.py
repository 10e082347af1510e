"""What the content of a whole document uses: one pass, with no geometry."""

from __future__ import annotations

from typing import TYPE_CHECKING

from validator.errors import UndecidableError
from validator.faults import LargeValue
from validator.grammar.objects import Dict
from validator.model.content.records import (
    ColourUse,
    ContentFault,
    InlineImageUse,
    MarkedContent,
    Site,
    TextUse,
    TransparencyUse,
    XObjectUse,
)
from validator.model.subject import per_document

if TYPE_CHECKING:
    from validator.model.document import Document


class ContentUse:
    """What pages use, through their forms, patterns, Type 3 glyphs, soft masks and annotation appearances.

    Each table maps a distinct record to its sites: the first on each page that has it, in page order.
    """

    def __init__(self) -> None:
        self.colours: dict[ColourUse, list[Site]] = {}
        self.ext_gstates: dict[Dict, list[Site]] = {}
        self.xobjects: dict[XObjectUse, list[Site]] = {}
        self.inline_images: dict[InlineImageUse, list[Site]] = {}
        """An image in a Type 3 glyph has only its first site."""
        self.patterns: dict[Dict, list[Site]] = {}
        self.shadings: dict[Dict, list[Site]] = {}
        """Painted by `sh`, or part of a pattern that is selected."""
        self.intents: dict[str, list[Site]] = {}
        """The operands of `ri`."""
        self.transparency: dict[TransparencyUse, list[Site]] = {}
        self.text: dict[Dict, list[TextUse]] = {}
        """By font dictionary. A font that shows nothing is absent."""
        self.marked: dict[Dict, MarkedContent] = {}
        """By page dictionary or stream, in the order first met. Every page has an entry."""
        self.large_values: list[LargeValue] = []
        self.save_depths: dict[Dict, tuple[int, Site]] = {}
        """By page dictionary or stream: how deep `q` nests in it, and where."""
        self.faults: list[ContentFault] = []

    @property
    def transparent_pages(self) -> set[int]:
        """The numbers of the pages whose content or appearances paint with transparency."""
        return {site.page for sites in self.transparency.values() for site in sites}


def content_use(document: Document) -> ContentUse:
    """Return what all the content of the document uses."""
    use, obstacle = partial_content_use(document)
    if obstacle:
        raise obstacle
    return use


@per_document
def partial_content_use(document: Document) -> tuple[ContentUse, UndecidableError | None]:
    """Return what was found, and the limit or lock that stopped the pass, if one did."""
    from validator.model.content.walk import Walk

    use = ContentUse()
    walk = Walk(document, use)
    try:
        for page in document.pages:
            walk.survey_page(page)
    except UndecidableError as obstacle:
        return use, obstacle.with_traceback(None)
    return use, None
