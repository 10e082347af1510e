"""Draws the pages that a report shows, within its budget."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, zip_longest

from PIL import Image

from validator.cos.permissions import max_render_dpi
from validator.engine.plan import Plan
from validator.engine.runner import cause_of
from validator.errors import LimitError, UndecidableError
from validator.model.document import Document
from validator.model.pages import Page
from validator.previews import InkPreview, PagePreview, Picture, Preview
from validator.render.pages import PageRenderer
from validator.render.pictures import pack
from validator.render.view import RenderSettings, view_of, visible_box
from validator.render.worker import shared_worker
from validator.results import Finding

MOST_PAGES = 60
MOST_SEPARATED = 8
_OPENING_PAGES = 8
"""These are shown even if they have no finding."""
_PAGE_PIXELS = 1300
_PLATE_PIXELS = 560
_PAGE_BYTES = 250_000
_MOST_TIMEOUTS = 2
_PRINT_RULES = ("print/", "pdfx/")
_INK_RULE = "print/ink-coverage"


def choose_pages(findings: Sequence[Finding], page_count: int) -> list[int]:
    """Return the pages to show, the most wanted first: every finding's first page comes before any one's second."""
    each = [dict.fromkeys(location.page for location in finding.locations if location.page) for finding in findings]
    wanted = chain(chain.from_iterable(zip_longest(*each)), range(1, _OPENING_PAGES + 1))
    return [number for number in dict.fromkeys(wanted) if number and number <= page_count][:MOST_PAGES]


class PagePreviewer:
    def __init__(self, document: Document, plan: Plan, preview: Preview, picture_bytes: int) -> None:
        self._document = document
        self._preview = preview
        self._room = picture_bytes
        self._is_for_print = any(rule.startswith(_PRINT_RULES) for rule in plan.by_rule)
        self._ink_limits = [check.limits["max_ink"] for check in plan.by_rule.get(_INK_RULE, ())]
        self._renderer = PageRenderer(document, shared_worker(document.limits))
        self._timeouts = 0

    def add(self, numbers: Sequence[int]) -> None:
        """Add pages to the preview, until the room or the patience for pages that hang is used up."""
        pages = self._preview.pages
        for number in numbers:
            shown = self._drawn(self._document.pages[number - 1])
            if pages and (self._room < 0 or self._timeouts > _MOST_TIMEOUTS):
                break
            pages.append(shown)
        if self._is_for_print and sum(page.picture is not None for page in pages) > MOST_SEPARATED:
            self._preview.notes.append(f"Inks are shown for {MOST_SEPARATED} pages at most, those with findings first.")

    def _drawn(self, page: Page) -> PagePreview:
        settings = self._settings(page, _PAGE_PIXELS)
        view = view_of(page, settings)
        a, b, c, d, e, f = view.matrix
        matrix = a / view.width, b / view.height, c / view.width, d / view.height, e / view.width, f / view.height
        try:
            image = Image.fromarray(self._renderer.render(page.number, settings).pixels)
        except UndecidableError as error:
            return PagePreview(page.number, view.size, matrix, None, self._excuse(error))
        is_first = not self._preview.pages
        picture = pack(image, min(self._room, _PAGE_BYTES) if is_first else _PAGE_BYTES)
        self._spend(picture)
        shown = PagePreview(page.number, view.size, matrix, picture)
        if not self._is_for_print:
            return shown
        guides = [(name, visible_box(page, name)) for name in ("trim", "bleed") if page.box(f"{name.title()}Box")]
        is_separated = len(self._preview.pages) < MOST_SEPARATED
        return shown._replace(guides=tuple(guides), ink=self._inks(page) if is_separated else None)

    def _inks(self, page: Page) -> InkPreview | None:
        from validator.render.plates.export import USUAL_INK_LIMIT
        from validator.render.plates.preview import ink_preview

        settings = self._settings(page, _PLATE_PIXELS)._replace(annotations=False)
        try:
            ink = ink_preview(page, settings, min(self._ink_limits, default=USUAL_INK_LIMIT))
        except UndecidableError as error:
            self._preview.notes.append(f"The inks of page {page.number} are not shown: {self._excuse(error)}.")
            return None
        self._spend(ink.heat_map, *(plate.picture for plate in ink.plates))
        return ink

    def _settings(self, page: Page, long_side: int) -> RenderSettings:
        # A printer needs to see the bleed, which the crop box may hide.
        settings = RenderSettings(box="media" if self._is_for_print else "crop")
        dpi = long_side * 72 / max(view_of(page, settings).size)
        return settings._replace(dpi=min(dpi, max_render_dpi(self._document.file) or dpi))

    def _spend(self, *pictures: Picture) -> None:
        self._room -= sum(len(picture.data) for picture in pictures)

    def _excuse(self, error: UndecidableError) -> str:
        self._timeouts += isinstance(error, LimitError)
        return cause_of(error).rstrip(".")
