"""Graphics state parameter dictionaries, soft masks, blend modes and rendering intents."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from validator.faults import Place
from validator.grammar.objects import Dict
from validator.model.colour.spaces import ColourSpace, colour_space
from validator.model.content.use import content_use
from validator.model.graphics.listed import listed
from validator.model.images.image import UsedImage
from validator.model.subject import DictSubject, Subject, fact

if TYPE_CHECKING:
    from validator.model.document import Document


class UsedGraphicsState(DictSubject):
    """A graphics state parameter dictionary that content sets (PDF Reference 1.4, 4.3.4)."""

    @classmethod
    def find(cls, document: Document) -> Iterator[UsedGraphicsState]:
        return (cls(document, state) for state in content_use(document).ext_gstates)

    def place(self) -> Place:
        from validator.model.content.operation_boxes import box_at

        site = content_use(self.document).ext_gstates[self.dict][0]
        return Place(self.dict, site.page, box_at(self.document, *site))


class SoftMask(DictSubject):
    """The soft-mask dictionary of a graphics state that resources list (7.5.4)."""

    @classmethod
    def find(cls, document: Document) -> Iterator[SoftMask]:
        return (cls(document, mask) for mask in listed(document).soft_masks)

    @fact
    def space(self) -> ColourSpace | None:
        """The colour space that its group states."""
        group = (self.dict.dictionary("G") or Dict()).dictionary("Group")
        return colour_space(self.document, group.get("CS")) if group else None


class RenderingIntent(Subject):
    """A rendering intent that content, a graphics state or an image asks for (4.5.4)."""

    name: str
    """As written."""

    def __init__(self, document: Document, name: str, where: Place | Subject) -> None:
        super().__init__(document)
        self.name = name
        self.where = where

    @classmethod
    def find(cls, document: Document) -> Iterator[RenderingIntent]:
        for operand, sites in content_use(document).intents.items():
            yield from (cls(document, operand, site.place()) for site in sites)
        for key, holders in (("RI", UsedGraphicsState.find(document)), ("Intent", UsedImage.find(document))):
            for holder in holders:
                if (name := holder.dict.name(key)) is not None:
                    yield cls(document, name, holder)

    def place(self) -> Place:
        return self.where if isinstance(self.where, Place) else self.where.place()
