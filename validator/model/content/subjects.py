"""What rules can judge about content."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from validator.data import load_data
from validator.faults import Fault, Place
from validator.grammar.inline_image import sample_bytes
from validator.lazy import lazy
from validator.model.content.excerpts import places_of
from validator.model.content.records import CUTTING_SHORT, InlineImageUse, Site
from validator.model.content.use import content_use, partial_content_use
from validator.model.subject import DictSubject, Subject, fact

if TYPE_CHECKING:
    from validator.model.document import Document

_EXCERPTS_PER_RULE = 500
_OF_CUT_DATA = (*CUTTING_SHORT, "content/operands-left-over")


class Content(Subject):
    """All the content streams of the document."""

    def faults(self) -> Iterator[Fault]:
        use, obstacle = partial_content_use(self.document)
        # Where the data could not be decoded, that is the fault, and what it decodes to says nothing more.
        found = [fault for fault in use.faults if not (fault.site.stream.is_damaged and fault.rule in _OF_CUT_DATA)]
        counts: Counter[str] = Counter()
        quoted = []
        for fault in found:
            counts[fault.rule] += 1
            if counts[fault.rule] <= _EXCERPTS_PER_RULE:
                quoted.append(fault.site)
        places = places_of(quoted)
        for rule, site, values in found:
            yield Fault(rule, places.get(site) or Place(site.stream, site.page), **values)
        if obstacle:
            raise obstacle


class SavedStates(Subject):
    """The stack of `q` in one page, form, pattern or glyph that uses it."""

    depth: int
    """The most states saved at once."""

    def __init__(self, document: Document, depth: int, site: Site) -> None:
        super().__init__(document)
        self.depth = depth
        self._site = site

    @classmethod
    def find(cls, document: Document) -> Iterator[SavedStates]:
        use, obstacle = partial_content_use(document)
        yield from (cls(document, depth, site) for depth, site in use.save_depths.values())
        if obstacle:
            raise obstacle

    def place(self) -> Place:
        return places_of([self._site])[self._site]


class InlineImageData(DictSubject):
    """An inline image, with its abbreviations spelt out. Equal images are one."""

    def __init__(self, document: Document, use: InlineImageUse, site: Site) -> None:
        super().__init__(document, use.image.dict)
        self._image = use.image
        self._space = use.space
        self._site = site

    @classmethod
    def find(cls, document: Document) -> Iterable[InlineImageData]:
        return (cls(document, use, sites[0]) for use, sites in content_use(document).inline_images.items())

    def place(self) -> Place:
        return places_of([self._site])[self._site]

    @fact
    def filters(self) -> list[str]:
        """The full names of its filters."""
        return [name for name, _ in self._image.filters]

    @fact
    def family(self) -> str | None:
        """The family of its colour space; null if it has none, or none that can be read."""
        return self._space.family if self._space else None

    @fact
    def components(self) -> int | None:
        """The numbers in one sample; null if its colour space does not say."""
        return 1 if self.dict.boolean("ImageMask") else self._space.components if self._space else None

    @fact
    def bytes_needed(self) -> int | None:
        """What its size, depth and colour space call for."""
        return sample_bytes(self.dict, self.components)

    @fact
    def bytes_found(self) -> int | None:
        """The size of its decoded data; null if that is damaged, has no end, or is left to an image codec."""
        return None if self.is_damaged else self._decoded[0]

    @fact
    def is_damaged(self) -> bool:
        """Whether a filter meets data that it cannot decode."""
        return self._decoded[1]

    @lazy
    def _decoded(self) -> tuple[int | None, bool]:
        if not self._image.is_ended or not {*self.filters} <= {*load_data("inline-images")["filters"].values()}:
            return None, False
        from validator.model.images.image import Image

        image = Image(self.document, self.dict, self._image.data)
        size = sum(map(len, image.pieces()))
        return None if image.codec else size, image.is_damaged
