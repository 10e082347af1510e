"""Article threads: rings of beads (ISO 32000-1, 12.4.3)."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from validator.faults import Place
from validator.grammar.objects import Dict
from validator.model.subject import DictSubject, fact, per_document

if TYPE_CHECKING:
    from validator.model.document import Document


class Bead(DictSubject):
    """One rectangle of an article thread."""

    thread: Dict
    """The thread whose F and N links lead to it."""
    previous: Dict | None
    """The bead whose N leads to it; null for the first bead of a ring that does not close."""
    is_last: bool = False
    """Whether N leads to no further bead of its own."""

    def __init__(self, document: Document, dictionary: Dict, thread: Dict, previous: Dict | None) -> None:
        super().__init__(document, dictionary)
        self.thread = thread
        self.previous = previous

    @classmethod
    def find(cls, document: Document) -> Iterable[Bead]:
        beads: dict[Dict, Bead] = {}
        for thread in document.catalog.dictionaries("Threads"):
            ring: list[Bead] = []
            current = first = thread.dictionary("F")
            while current is not None and current not in beads:
                beads[current] = cls(document, current, thread, ring[-1].dict if ring else None)
                ring.append(beads[current])
                current = current.dictionary("N")
            if ring:
                ring[-1].is_last = True
                ring[0].previous = ring[-1].dict if current is first else None
        return beads.values()

    def place(self) -> Place:
        return Place(self.dict, self.page_number, self.dict.rectangle("R"))

    @fact
    def page_number(self) -> int | None:
        """The number of the page that P leads to."""
        page = self.dict.dictionary("P")
        return None if page is None else self.document.page_numbers.get(page)

    @fact
    def is_listed_by_page(self) -> bool:
        """Whether a page's B array holds it."""
        return self.dict in _listed_beads(self.document)


@per_document
def _listed_beads(document: Document) -> set[Dict]:
    holders = {id(page.dict.value("B")): page.dict for page in document.pages}
    return {bead for holder in holders.values() for bead in holder.dictionaries("B")}
