"""Transparency groups, and what makes a page transparent (PDF Reference 1.4, 7.5; ISO 19005-2, Annex A)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from validator.faults import Place
from validator.grammar.objects import Dict
from validator.model.colour.intents import OnPage
from validator.model.colour.spaces import ColourSpace, colour_space
from validator.model.content.state import OPAQUE_MODES, transparency_group
from validator.model.content.use import content_use
from validator.model.graphics.places import SEE_THROUGH, painted_place
from validator.model.graphics.xobjects import UsedForm, used_forms
from validator.model.pages import Page
from validator.model.subject import DictSubject, fact, per_document

if TYPE_CHECKING:
    from validator.model.content.records import Site, TransparencyUse
    from validator.model.document import Document

_CAUSES = {
    "fill alpha": "a fill opacity below 100 %",
    "stroke alpha": "a stroke opacity below 100 %",
    "blend mode": "a blend mode",
    "soft mask": "a soft mask",
    "image mask": "an image with a soft mask",
    "group": "a transparency group",
}


class TransparencyGroup(DictSubject):
    """The attributes of a page, or of a form in use, that is a transparency group."""

    holder_kind: str
    """page or form."""

    def __init__(self, holder: Page | UsedForm, group: Dict) -> None:
        super().__init__(holder.document, group)
        self.holder = holder
        self.holder_kind = "page" if isinstance(holder, Page) else "form"

    @classmethod
    def find(cls, document: Document) -> Iterator[TransparencyGroup]:
        holders: list[Page | UsedForm] = [*document.pages, *used_forms(document).values()]
        return (cls(holder, group) for holder in holders if (group := transparency_group(holder.dict)))

    def place(self) -> Place:
        return self.holder.place()

    @fact
    def space(self) -> ColourSpace | None:
        """The colour space that it states."""
        return colour_space(self.document, self.dict.get("CS"))


class TransparentPage(OnPage):
    """A page that paints with transparency, in its content or through its annotations."""

    def __init__(self, page: Page, uses: list[tuple[TransparencyUse, Site]], annotations: list[Dict]) -> None:
        super().__init__(page.document)
        self.page = page.number
        self.holder = page.dict
        self.uses = uses
        self.annotations = annotations

    @classmethod
    def find(cls, document: Document) -> Iterator[TransparentPage]:
        for page in document.pages:
            uses = _transparency_by_page(document).get(page.number, [])
            annotations = list(filter(_has_blend_mode, page.dict.dictionaries("Annots")))
            if uses or annotations:
                yield cls(page, uses, annotations)

    def place(self) -> Place:
        if not self.uses:
            return Place(self.holder, self.page, self.annotations[0].rectangle("Rect"))
        use, site = self.uses[0]
        return painted_place(self.document, site, use.source or SEE_THROUGH, self.holder)

    @fact
    def causes(self) -> list[str]:
        """The kinds of transparency on it, in words."""
        causes = [_CAUSES.get(use.cause, use.cause) for use, _ in self.uses]
        return list(dict.fromkeys(causes + ["an annotation's blend mode"] * bool(self.annotations)))

    @fact
    def is_in_content(self) -> bool:
        """Whether its content or an appearance has transparency, apart from any annotation's BM entry."""
        return bool(self.uses)

    @fact
    def blending_space(self) -> ColourSpace | None:
        """The space that the page's Group states."""
        group = self.holder.dictionary("Group")
        return colour_space(self.document, group.get("CS")) if group else None


def _has_blend_mode(annotation: Dict) -> bool:
    """CA does not count: an appearance stream sets its own opacity (ISO 32000-1, Table 170)."""
    return annotation.name("BM") not in (None, *OPAQUE_MODES)


@per_document
def _transparency_by_page(document: Document) -> dict[int, list[tuple[TransparencyUse, Site]]]:
    pages: dict[int, list[tuple[TransparencyUse, Site]]] = {}
    for use, sites in content_use(document).transparency.items():
        for site in sites:
            pages.setdefault(site.page, []).append((use, site))
    return pages
