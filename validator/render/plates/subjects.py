"""What rules may ask about a page's plates. A page is rendered only if its content leaves the answer open."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

from validator.cos.text import name_text
from validator.errors import UndecidableError
from validator.faults import Box, Place
from validator.model.content.geometry import union
from validator.model.content.paints import Paint, paints
from validator.model.prepress.shapes import polygon_area
from validator.model.prepress.survey import all_artwork
from validator.model.subject import Subject, fact, per_document, query
from validator.render.plates.separation import Separation, grid, naming, script_of, trim_of
from validator.render.plates.stock import stock_of
from validator.render.view import visible_box
from validator.units import POINTS_PER_MM

if TYPE_CHECKING:
    from typing import Self

    from validator.model.document import Document
    from validator.model.pages import Page

_SIDES = ("left", "bottom", "right", "top")
_GLYPH_SLACK_MM = 2
"""A glyph or a mitred corner can stick out of the box that the model gives it."""
_ROUNDING_MM = 0.05
_PAINTS_TRIED = 1000
"""To look further for one that surely leaves ink is slower than to render."""


class _OnPlates(Subject):
    page_number: int
    """Counted from 1."""

    def __init__(self, page: Page) -> None:
        super().__init__(page.document)
        self.page_number = page.number
        self._page = page
        self._box: Box | None = None

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        return map(cls, document.pages)

    def place(self) -> Place:
        return Place(self._page.dict, self.page_number, self._box)


class PageInk(_OnPlates):
    """The ink on one page, inside its trim. Process and spot inks count."""

    runs_last = True
    _process_only = False
    inks: str = ""
    """Each ink's part of the densest square, once `densest` has found that."""

    def __init__(self, page: Page) -> None:
        super().__init__(page)
        self._densest: dict[float, float] = {}

    @query
    def densest(self, limit: float) -> float:
        """The highest total in whole percent, as the mean of a 15 mm square; 0 if that is surely within `limit`."""
        if limit not in self._densest:
            with naming(self._page):
                self._densest[limit] = self._measure(limit)
        return self._densest[limit]

    def _measure(self, limit: float) -> float:
        if round(script_of(self._page).ceiling()) <= limit:
            return 0
        from validator.render.plates.coverage import densest_square

        found = densest_square(self._page, limit, self._process_only)
        if found is None:
            return 0
        total, self._box, parts = found
        self.inks = " + ".join(f"{name_text(ink)} {part:.0f}" for ink, part in parts.items() if part >= 0.5)
        return round(total)

    @query
    def approximations(self, limit: float) -> list[str]:
        """What the page holds that its plates show only roughly; nothing if its total is surely within `limit`."""
        with naming(self._page):
            script = script_of(self._page)
        return script.approximations if round(script.ceiling()) > limit else []

    @fact
    def has_ink(self) -> bool:
        """Whether anything prints inside the trim."""
        page, trim = self._page, trim_of(self._page)
        if page.number in stock_of(self.document).inked_pages:
            return True
        with naming(page):
            script = script_of(page)
            if not script.inkings:
                return False
            first_paints = islice(paints(page, annotations=False), _PAINTS_TRIED)
            if script.cannot_erase and any(_surely_marks(paint, trim) for paint in first_paints):
                return True
            view = grid(page, trim, 2)
            return any(plate.any() for plate in Separation(page, view.dpi).plates(view).values())


class PageProcessInk(PageInk):
    """The same, with only cyan, magenta, yellow and black counted."""

    _process_only = True


class PageBleedFill(_OnPlates):
    """How one page's artwork runs on past its trim."""

    short_sides: list[str]
    """The sides on which it ends early, as the page is seen, once `reach` has found them."""

    def __init__(self, page: Page) -> None:
        super().__init__(page)
        self.short_sides = []
        self._reach: dict[float, float] = {}

    @query
    def reach(self, needed: float) -> float:
        """How many mm past the trim the artwork that touches it gets, up to `needed`.

        Only sides on which the page's boxes leave that much room count, and none without a trim or art box.
        """
        if needed not in self._reach:
            with naming(self._page):
                self._reach[needed] = self._measure(needed)
        return self._reach[needed]

    def _measure(self, needed: float) -> float:
        page, mm = self._page, POINTS_PER_MM / self._page.user_unit
        if needed <= 0 or not (page.box("TrimBox") or page.box("ArtBox")):
            return needed
        trim, bleed = trim_of(page), visible_box(page, "bleed")
        sides = [side for side in range(4) if _beyond(bleed, trim, side) >= (needed - _ROUNDING_MM) * mm]
        extent = _extents(self.document).get(page.number) if sides else None
        if extent is None or all(_beyond(extent, trim, side) < -_GLYPH_SLACK_MM * mm for side in sides):
            return needed
        from validator.render.plates.bleed import shortfalls

        found = list(shortfalls(page, trim, sides, needed))
        if not found:
            return needed
        self.short_sides = [_SIDES[side] for side in sorted((short.side - page.rotation // 90) % 4 for short in found)]
        worst = min(found, key=lambda short: short.reach)
        self._box = worst.box
        return worst.reach


@per_document
def _extents(document: Document) -> dict[int, Box]:
    """Return the bounds of each page's artwork, without what is plain white."""
    extents: dict[int, Box] = {}
    try:
        for artwork in all_artwork(document):
            if not (artwork.colour.is_white and artwork.is_opaque):
                number = artwork.sheet.page.number
                extents[number] = union(extents.get(number), artwork.box)
    except UndecidableError:  # nothing is proved, so each page is rendered, and gives its own cause if that fails
        return {page.number: visible_box(page, "media") for page in document.pages}
    return extents


def _beyond(box: Box, trim: Box, side: int) -> float:
    return box[side] - trim[side] if side >= 2 else trim[side] - box[side]


def _surely_marks(paint: Paint, trim: Box) -> bool:
    """Tell whether this is an unclipped fill inside the trim: a polygon, or more characters than could be spaces."""
    box, run = paint.bbox, paint.text
    if box is None or not paint.fills or paint.state.clip or paint.within:
        return False
    if not (all(_beyond(box, trim, side) <= 0 for side in range(4)) and box[0] < box[2] and box[1] < box[3]):
        return False
    if run is not None:
        return len({code for code, _ in run.origins}) > 3
    return polygon_area(paint.path, paint.state.ctm) >= 1
