"""Halftone dictionaries (PDF Reference 1.4, 6.4.4)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from validator.grammar.objects import Dict
from validator.model.content.use import content_use
from validator.model.subject import DictSubject

if TYPE_CHECKING:
    from validator.model.document import Document

_ONE_FOR_EACH_COLORANT = 5


class Halftone(DictSubject):
    """A halftone in a graphics state that content sets, or one colorant's part of such a halftone."""

    colorant: str | None
    """Its key in a type 5 halftone, which may be Default; null if it stands alone."""

    def __init__(self, document: Document, dictionary: Dict, colorant: str | None) -> None:
        super().__init__(document, dictionary)
        self.colorant = colorant

    @classmethod
    def find(cls, document: Document) -> Iterator[Halftone]:
        return (cls(document, *found) for found in halftones_of(content_use(document).ext_gstates))


def halftones_of(states: Iterable[Dict]) -> Iterator[tuple[Dict, str | None]]:
    """Yield the halftones of these graphics states, and the parts of each with their colorants."""
    for halftone in dict.fromkeys(state.dictionary("HT") for state in states):
        if halftone is not None:
            yield halftone, None
            if halftone.number("HalftoneType") == _ONE_FOR_EACH_COLORANT:
                yield from ((part, key) for key in halftone if (part := halftone.dictionary(key)) is not None)
