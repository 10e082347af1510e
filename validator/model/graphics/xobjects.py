"""Form and PostScript XObjects that pages draw (PDF Reference 1.4, 4.9 and 4.10)."""

from __future__ import annotations

from typing import TYPE_CHECKING

from validator.faults import Place
from validator.grammar.objects import Dict
from validator.model.content.use import content_use
from validator.model.graphics.places import painted_place
from validator.model.subject import DictSubject, per_document

if TYPE_CHECKING:
    from validator.model.content.records import Site
    from validator.model.document import Document


class UsedForm(DictSubject):
    """A form or PostScript XObject that content draws, or that is an appearance or a soft mask."""

    def __init__(self, document: Document, dictionary: Dict) -> None:
        super().__init__(document, dictionary)
        self.sites: dict[int, Site] = {}
        """Where each page first draws it."""
        self.roles: set[str] = set()

    @classmethod
    def find(cls, document: Document) -> list[UsedForm]:
        return list(used_forms(document).values())

    def place(self) -> Place:
        return painted_place(self.document, self.sites[min(self.sites)], self.dict, self.dict)


@per_document
def used_forms(document: Document) -> dict[Dict, UsedForm]:
    forms: dict[Dict, UsedForm] = {}
    for (xobject, role), sites in content_use(document).xobjects.items():
        if xobject.name("Subtype") != "Image":
            form = forms.setdefault(xobject, UsedForm(document, xobject))
            form.roles.add(role)
            for site in sites:
                form.sites.setdefault(site.page, site)
    return forms
