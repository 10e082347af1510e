"""What the content of each form is blended into (PDF Reference 1.4, 7.5.5 and 7.6.1)."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from validator.grammar.objects import Dict
from validator.model.colour.spaces import ColourSpace, colour_space, default_space
from validator.model.content.state import transparency_group
from validator.model.graphics.xobjects import UsedForm, used_forms

if TYPE_CHECKING:
    from validator.model.document import Document


class Backdrop(NamedTuple):
    """The innermost group that sets a blending space, or the page."""

    space: ColourSpace | None = None
    is_soft_mask: bool = False


def stated_space(document: Document, holder: Dict) -> ColourSpace | None:
    """Return the space in the transparency group of a page or form."""
    group = transparency_group(holder)
    return colour_space(document, group.get("CS")) if group else None


def resources_of(document: Document, stream: Dict, page: int) -> Dict | None:
    """Return a stream's own resources, or else those of the page that draws it."""
    own = stream.dictionary("Resources")
    return document.pages[page - 1].resources if own is None else own


class Backdrops:
    """Follows each form out to its page, by way of the place where that page first draws it."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._forms = used_forms(document)
        self._known: dict[tuple[UsedForm | None, int], Backdrop] = {}

    def inside(self, stream: Dict | None, page: int) -> Backdrop:
        """Return the backdrop of a form's content. For any other stream, or none, it is the page's."""
        form = None if stream is None else self._forms.get(stream)
        chain: list[UsedForm | None] = []
        while (form, page) not in self._known:
            self._known[form, page] = Backdrop()
            chain.append(form)
            form = self._forms.get(form.sites[page].stream) if form and page in form.sites else None
        backdrop = self._known[form, page]
        for link in reversed(chain):
            backdrop = self._known[link, page] = self._enter(link, page, backdrop)
        return backdrop

    def _enter(self, form: UsedForm | None, page: int, around: Backdrop) -> Backdrop:
        holder = form.dict if form else self._document.pages[page - 1].dict
        if form and form.roles == {"soft mask"}:
            around = Backdrop(is_soft_mask=True)
        elif form and not (transparency_group(holder) or Dict()).boolean("I"):
            return around  # a group that is not isolated inherits its space, whatever it states
        stated = stated_space(self._document, holder)
        if stated is None:
            return around
        stated = default_space(self._document, stated, resources_of(self._document, holder, page)) or stated
        # A device space takes its meaning from a like CIE-based space around it (ISO 32000-2, 11.6.6).
        if stated.is_device and around.space and around.space.is_cie_based and around.space.model == stated.model:
            return around
        return around._replace(space=stated)
