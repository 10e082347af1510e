"""Finds where on a page something is first painted, for the locations of findings."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from validator.errors import LimitError, UndecidableError
from validator.faults import Box, Place
from validator.model.colour.spaces import colour_space
from validator.model.subject import per_document

if TYPE_CHECKING:
    from validator.grammar.objects import Dict
    from validator.model.content.paints import Paint
    from validator.model.content.records import Site
    from validator.model.document import Document

SEE_THROUGH = object()
"""Stands for any paint with a blend mode, or less than full opacity."""


class _PageBoxes:
    """Traces one page only as far as the questions asked of it need."""

    def __init__(self, document: Document, page: int) -> None:
        from validator.model.content.paints import paints

        self.document = document
        self.remaining = paints(document.pages[page - 1])
        self.first: dict[object, Box] = {}

    def box_of(self, thing: object) -> Box | None:
        try:
            while thing not in self.first and (paint := next(self.remaining, None)):
                if paint.bbox and paint.within != "soft mask":
                    for part in self._things_in(paint):
                        self.first.setdefault(part, paint.bbox)
        except LimitError:
            return None  # the finding stands; only its box is out of reach
        return self.first.get(thing)

    def _things_in(self, paint: Paint) -> Iterator[object]:
        state = paint.state
        yield from (*paint.forms, state.soft_mask)
        if state.blend_mode != "Normal" or (state.stroke_alpha if paint.strokes else state.fill_alpha) < 1:
            yield SEE_THROUGH
        if paint.source is not None:
            yield from (paint.source, (paint.stream, paint.offset))
        for space in (paint.space, paint.fills and state.fill.space, paint.strokes and state.stroke.space):
            if space:
                yield colour_space(self.document, space.value, space.resources)


@per_document
def _page(document: Document, number: int) -> _PageBoxes:
    return _PageBoxes(document, number)


def painted_place(document: Document, site: Site, thing: object, source: object = None) -> Place:
    """Return the site's place, with the box of the first paint on its page that involves `thing`.

    That is an image, shading, form, soft mask or `ColourSpace`, or the stream and offset of an inline image.
    """
    return Place(site.stream if source is None else source, site.page, _page(document, site.page).box_of(thing))


def resource_place(document: Document, category: str, resource: Dict, page: int | None) -> Place:
    """Return where a font, XObject or shading first shows. `page` is the first that lists it."""
    from validator.model.fonts.font import font_for

    try:
        if category == "Font":
            return font_for(document, resource).place()
        page = _first_pages(document).get(resource) if category == "XObject" else page
        return Place(resource, page, _page(document, page).box_of(resource) if page else None)
    except UndecidableError:
        return Place(resource)  # the rules on content report why it cannot be read


@per_document
def _first_pages(document: Document) -> dict[Dict, int]:
    from validator.model.content.use import content_use

    return {use.xobject: sites[0].page for use, sites in reversed(content_use(document).xobjects.items())}
