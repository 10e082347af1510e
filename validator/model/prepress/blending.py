"""The colour spaces in which transparency is worked out (PDF Reference 1.4, 7.5.5)."""

from __future__ import annotations

from validator.model.content.use import content_use
from validator.model.document import Document
from validator.model.graphics.transparency import TransparencyGroup
from validator.model.pages import Page
from validator.model.subject import fact, per_document


class BlendingGroup(TransparencyGroup):
    """A transparency group, with what it is used for."""

    @fact
    def is_soft_mask(self) -> bool:
        """Whether it only serves as a soft mask."""
        return not isinstance(self.holder, Page) and self.holder.roles == {"soft mask"}

    @fact
    def blends(self) -> bool:
        """False for the group of a page that has no transparency."""
        return not isinstance(self.holder, Page) or self.holder.number in _transparent_pages(self.document)


@per_document
def _transparent_pages(document: Document) -> set[int]:
    return content_use(document).transparent_pages
