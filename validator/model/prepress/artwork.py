"""What is really printed, as subjects for the press rules."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from validator.faults import Box, Place, Quoted
from validator.grammar.objects import Dict
from validator.model.colour.spaces import PROCESS_INKS
from validator.model.prepress.boxes import PrintPage, margins
from validator.model.prepress.inks import InkColour
from validator.model.subject import Subject, fact, query

if TYPE_CHECKING:
    from validator.model.document import Document

_LABELS = {"text": "text", "path": "a filled shape", "image": "an image", "shading": "a gradient"}


class Artwork(Subject):
    """Something printed on the trim or its bleed. Alike paints that lie together are one; the least is measured."""

    kind: str
    """text, path, image or shading."""
    is_stroke: bool
    """Whether it is the outline of a path or of text."""
    colour: InkColour
    """Its colour."""
    ink_count: int
    """The inks that must register for it to print sharp. Registration colour counts as four."""
    overprints: bool
    """Whether overprinting is on for it."""
    overprint_mode: int
    """0, or 1 if a zero tint of CMYK leaves that plate alone."""
    is_opaque: bool
    """Whether it has full opacity, the normal blend mode and no soft mask."""
    is_in_trim: bool
    """Whether any of it is on the finished page, not only in the bleed."""
    inks_beneath: frozenset[str]
    """The inks painted earlier within its bounds. Known for white, and for what is printed in Black alone."""
    text_size: float | None = None
    """The height of an em, in points."""
    line_width: float | None = None
    """The width of a stroke, or of a thin filled rectangle, in points."""
    resolution: float | None = None
    """An image's pixels per inch, the lower of its two axes."""
    pixels: list[int] | None = None
    """An image's width and height."""
    is_stencil: bool = False
    """Whether it is an image mask."""
    is_bitmap: bool = False
    """Whether it is an image of one bit a pixel."""
    is_whole_page: bool = False
    """Whether it is an image that covers the trim, and all that its page prints."""
    text: str = ""
    """The start of the text."""

    def __init__(self, sheet: PrintPage, source: Dict, box: Box) -> None:
        super().__init__(sheet.document)
        self.sheet, self.source, self.box = sheet, source, box

    @classmethod
    def find(cls, document: Document) -> Iterable[Artwork]:
        from validator.model.prepress.survey import all_artwork

        return all_artwork(document)

    def place(self) -> Place:
        return Place(self.source, self.sheet.page.number, self.box)

    @fact
    def label(self) -> str:
        """What a message calls it: text, a line, an image."""
        if self.kind == "text" and self.is_stroke:
            return "the outline of text"
        return "a line" if self.line_width is not None else _LABELS[self.kind]

    @fact
    def quotation(self) -> str:
        """The start of the text in quotation marks, or "some text" if it has no known letters."""
        return Quoted(f'"{self.text}"') if self.text.strip("\ufffd ") else "some text"

    @fact
    def trim_distance(self) -> float | None:
        """The millimetres from its bounds to the nearest trim edge; negative if it crosses one."""
        trim = self.sheet.trim_box
        return min(margins(trim, self.box)) * self.sheet.millimetres if trim else None

    @fact
    def colours_beneath(self) -> list[str]:
        """The inks beneath it other than Black."""
        return sorted(self.inks_beneath - {"Black"})

    @fact
    def inks_showing_through(self) -> list[str]:
        """The inks beneath it whose plates it leaves alone, as it overprints (PDF Reference 1.4, Table 7.14)."""
        space = self.colour.space
        if not self.overprints or space is None or "All" in space.colorants:
            return []
        skips_zeros = self.overprint_mode == 1 and space.model == "CMYK"
        return sorted(
            self.inks_beneath.difference(self.colour.inks if skips_zeros else space.colorants or PROCESS_INKS)
        )

    @query
    def by_image_kind(self, contone: float, bitmap: float, whole_page: float) -> float:
        """The number that is for its kind of image. A whole-page image counts as contone where the third is 0."""
        return bitmap if self.is_bitmap else whole_page if self.is_whole_page and whole_page else contone
