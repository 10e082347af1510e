"""A page as a printer sees it: the trim, the bleed and the boxes around them (PDF Reference 1.4, 9.10.1)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

from validator.faults import Box, Place
from validator.model.content.geometry import NO_AREA, clipped, widened
from validator.model.pages import Page
from validator.model.subject import DictSubject, fact, per_document, query
from validator.units import MM_PER_POINT

if TYPE_CHECKING:
    from validator.model.document import Document

_USUAL_BLEED = 3.0
_CLOCKWISE = ("left", "top", "right", "bottom")


def margins(outer: Box, inner: Box) -> tuple[float, float, float, float]:
    """Return how far `outer` reaches past `inner`, clockwise from the left."""
    return inner[0] - outer[0], outer[3] - inner[3], outer[2] - inner[2], inner[1] - outer[1]


class PrintPage(DictSubject):
    """A page with its finished size and bleed. Lengths are in millimetres, with UserUnit applied."""

    page: Page
    """The page itself."""

    def __init__(self, page: Page) -> None:
        super().__init__(page.document, page.dict)
        self.page = page
        self.millimetres = page.user_unit * MM_PER_POINT
        """In one unit of user space."""

    @classmethod
    def find(cls, document: Document) -> list[PrintPage]:
        return print_pages(document)

    def place(self) -> Place:
        return Place(self.dict, self.page.number, self.trim_box or self.page.crop_box)

    @query
    def box(self, key: str) -> Box | None:
        """The box that the page states or inherits under this key, if it has an area."""
        box = self.page.box(key)
        return box if box and box[0] < box[2] and box[1] < box[3] else None

    @fact
    def trim_box(self) -> Box | None:
        """TrimBox, or else ArtBox."""
        return self.box("TrimBox") or self.box("ArtBox")

    @fact
    def bleed_box(self) -> Box | None:
        """BleedBox, or else the crop box, as far as it lies on the media box (Table 3.18)."""
        return self._on_media(self.box("BleedBox") or self.box("CropBox") or self.box("MediaBox"))

    @fact
    def product_box(self) -> Box | None:
        """The trim and its bleed, without the slug. With no BleedBox, the bleed is taken as 3 mm."""
        if self.trim_box is None:
            return self.bleed_box
        left, bottom, right, top = self.box("BleedBox") or widened(self.trim_box, _USUAL_BLEED / self.millimetres)
        trim = self.trim_box
        return self._on_media((min(left, trim[0]), min(bottom, trim[1]), max(right, trim[2]), max(top, trim[3])))

    def _on_media(self, box: Box | None) -> Box | None:
        return box and (clipped(box, self.box("MediaBox")) or NO_AREA)

    def size_of(self, box: Box) -> list[float]:
        """Return the width and height of a box, as the page is shown."""
        size = [(box[2] - box[0]) * self.millimetres, (box[3] - box[1]) * self.millimetres]
        return size[::-1] if self.page.rotation % 180 == 90 else size

    @fact
    def trim_size(self) -> list[float] | None:
        """The width and height of the trim box, as the page is shown."""
        return self.size_of(self.trim_box) if self.trim_box else None

    @fact
    def bleeds(self) -> list[float]:
        """The bleed on the left, top, right and bottom, as the page is shown; empty without a trim box."""
        if self.trim_box is None or self.bleed_box is None:
            return []
        widths, turns = margins(self.bleed_box, self.trim_box), self.page.rotation // 90
        return [max(0.0, widths[(side - turns) % 4]) * self.millimetres for side in range(4)]

    @query
    def sides_with_bleed_under(self, width: float) -> list[str]:
        """The sides on which the bleed, to a tenth of a millimetre, is less than this."""
        return [side for side, bleed in zip(_CLOCKWISE, self.bleeds, strict=False) if round(bleed, 1) < round(width, 1)]

    @fact
    def typical_page(self) -> PrintPage | None:
        """The first page of the trim size that most pages have."""
        return _typical_page(self.document)

    @fact
    def deviation_from_typical(self) -> float | None:
        """How far its width or height is from the typical page's. Being turned by Rotate does not count."""
        typical = self.typical_page
        if self.trim_size is None or typical is None or typical.trim_size is None:
            return None
        deviation = _deviation(self.trim_size, typical.trim_size)
        is_turned = (self.page.rotation - typical.page.rotation) % 180 == 90
        return min(deviation, _deviation(self.trim_size[::-1], typical.trim_size)) if is_turned else deviation

    @query
    def deviation_from(self, size: list[float]) -> float | None:
        """How far its width or height is from this size, upright or on its side; null if either is unknown."""
        if self.trim_size is None or len(size) != 2:
            return None
        return _deviation(sorted(self.trim_size), sorted(size))

    @query
    def overhang(self, inner: str, outer: str) -> float | None:
        """The points by which one box sticks out of another; null unless the page has both."""
        inside, around = self.box(inner), self.box(outer)
        return max(0.0, -min(margins(around, inside))) * self.page.user_unit if inside and around else None


def _deviation(size: list[float], other: list[float]) -> float:
    return max(abs(size[0] - other[0]), abs(size[1] - other[1]))


@per_document
def print_pages(document: Document) -> list[PrintPage]:
    return [PrintPage(page) for page in document.pages]


@per_document
def _typical_page(document: Document) -> PrintPage | None:
    sizes = {
        page: repr([round(side, 0) for side in page.trim_size]) for page in print_pages(document) if page.trim_size
    }
    counts = Counter(sizes.values())
    return max(sizes, key=lambda page: counts[sizes[page]], default=None)


class PrintDocument(DictSubject):
    """The document as a print job. Its dictionary is the catalog."""

    @classmethod
    def find(cls, document: Document) -> Iterator[PrintDocument]:
        yield cls(document, document.catalog)

    @fact
    def page_count(self) -> int:
        """The pages really found."""
        return len(self.document.pages)

    @fact
    def inks(self) -> list[str]:
        """The inks that it prints, in the order of first use."""
        from validator.model.prepress.spots import used_inks

        return list(used_inks(self.document))

    @fact
    def spot_inks(self) -> list[str]:
        """Those that are not process inks."""
        from validator.model.prepress.spots import used_inks

        return [name for name, ink in used_inks(self.document).items() if ink.is_spot]

    @fact
    def structural_steps(self) -> list[str]:
        """The types of its processing steps in the group Structural, such as Cutting (ISO 19593-1)."""
        from validator.model.prepress.visibility import ProcessingStep

        steps = ProcessingStep.find(self.document)
        return [step.step_type for step in steps if step.step_group == "Structural" and step.step_type]
