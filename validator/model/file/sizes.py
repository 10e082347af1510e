"""Values that are large enough to meet a limit (PDF Reference 1.4, Appendix C)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from validator.faults import LargeValue, Place
from validator.model.subject import Subject

if TYPE_CHECKING:
    from validator.model.document import Document


class SizedValue(Subject):
    """A value, in an object or in content, that is beyond the smallest limit of any edition."""

    kind: str
    """integer, real, tiny-real, string, name, array or dictionary."""
    size: float
    """The number itself, or the count of bytes, items or entries."""
    in_content: bool
    """Whether it is an operand in a content stream."""

    def __init__(self, document: Document, value: LargeValue) -> None:
        super().__init__(document)
        self.kind, self.size, self._place, self.in_content = value

    @classmethod
    def find(cls, document: Document) -> Iterator[SizedValue]:
        from validator.model.content.use import content_use

        yield from (cls(document, value) for value in document.file.large_values)
        yield from (cls(document, value) for value in content_use(document).large_values)

    def place(self) -> Place:
        return self._place
