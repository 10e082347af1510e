"""Output intents (PDF Reference 1.4, 9.10.4; on pages: ISO 32000-2, 14.11.5)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from validator.cos.stream import stream_at
from validator.faults import Place
from validator.grammar.objects import Dict
from validator.model.colour.icc import IccProfile, icc_profile
from validator.model.subject import DictSubject, Subject, fact, per_document, query

if TYPE_CHECKING:
    from validator.model.document import Document

ARCHIVAL, PRINT = "GTS_PDFA1", "GTS_PDFX"


class OutputIntent(DictSubject):
    """One output intent of the document or of a page."""

    page: int | None
    """The page whose OutputIntents holds it; null for the catalog's."""
    earlier_profile: IccProfile | None
    """The first profile that an entry before it in the same array has."""

    def __init__(self, document: Document, dictionary: Dict, page: int | None, earlier: IccProfile | None) -> None:
        super().__init__(document, dictionary)
        self.page = page
        self.earlier_profile = earlier

    @classmethod
    def find(cls, document: Document) -> Iterator[OutputIntent]:
        for intents in _intents(document).values():
            yield from intents

    def place(self) -> Place:
        return Place(self.dict, self.page)

    @fact
    def profile(self) -> IccProfile | None:
        """The profile in DestOutputProfile."""
        stream = stream_at(self.dict, "DestOutputProfile")
        return None if stream is None else icc_profile(self.document, stream)


class OnPage(Subject):
    """Something on a page, for which an output intent may say what device colours mean."""

    page: int
    """Counted from 1."""

    @query
    def output_profile(self, subtype: str, page_first: bool) -> IccProfile | None:
        """The profile of the output intent with this S entry. With `page_first`, the page's own comes first."""
        return output_profile(self.document, subtype, self.page if page_first else None)


@per_document
def _intents(document: Document) -> dict[int | None, list[OutputIntent]]:
    found: dict[int | None, list[OutputIntent]] = {}
    holders = [(None, document.catalog), *((page.number, page.dict) for page in document.pages)]
    for number, holder in holders:
        earlier = None
        for entry in holder.array("OutputIntents") or ():
            if isinstance(entry, Dict):
                intent = OutputIntent(document, entry, number, earlier)
                found.setdefault(number, []).append(intent)
                earlier = earlier or intent.profile
    return found


def output_profile(document: Document, subtype: str = ARCHIVAL, page: int | None = None) -> IccProfile | None:
    """Return the profile of the output intent with this S entry. With `page`, that page's own intent comes first."""
    intents = _intents(document)
    for intent in (*intents.get(page, ()), *intents.get(None, ())):
        profile: IccProfile | None = intent.profile
        if profile and intent.dict.name("S") == subtype:
            return profile
    return None
