"""Draws the plates of a page."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from math import sqrt
from typing import TYPE_CHECKING

from validator.errors import DamagedContentError, LimitError, LockedError, RenderError, UndecidableError
from validator.faults import Fault, Place
from validator.lazy import lazy
from validator.model.subject import per_document
from validator.render.plates.scribe import transcribe
from validator.render.plates.stock import stock_of
from validator.render.view import RenderSettings, View, visible_box
from validator.render.worker import shared_worker
from validator.units import MM_PER_INCH, POINTS_PER_MM

if TYPE_CHECKING:
    from validator.faults import Box
    from validator.model.document import Document
    from validator.model.pages import Page
    from validator.render.pages import Pixels
    from validator.render.pdfium import Pdf
    from validator.render.plates.derivation import Plates
    from validator.render.plates.script import PageScript
    from validator.render.worker import Parcel

_MOST_PIXELS = 12_000_000


@per_document
def _damaged_pages(document: Document) -> set[Page]:
    """Return the pages reported so far, as each rule on plates meets the same damage."""
    return set()


@contextmanager
def naming(page: Page) -> Iterator[None]:
    """Say which page could not be separated. If the file is to blame, that is also a fault."""
    try:
        yield
    except (LimitError, LockedError):
        raise
    except UndecidableError as error:
        if isinstance(error, DamagedContentError) and page not in _damaged_pages(page.document):
            _damaged_pages(page.document).add(page)
            page.document.file.faults.append(
                Fault("print/page-damaged", Place(page.dict, page.number), cause=str(error))
            )
        raise RenderError(f"page {page.number} cannot be separated into plates: {error}") from error


def script_of(page: Page) -> PageScript:
    shelf = stock_of(page.document).scripts
    script: PageScript | UndecidableError | None = shelf.get(page)
    if script is None:
        try:
            script = transcribe(page)
        except UndecidableError as error:
            script = error.with_traceback(None)  # reaching a limit can be slow, so it is reached once
        shelf.put(page, script, 1024 + (0 if isinstance(script, UndecidableError) else script.size))
    if isinstance(script, UndecidableError):
        raise script
    return script


def trim_of(page: Page) -> Box:
    """Return the finished page: the trim box, else the art box, else the crop box."""
    return visible_box(page, "trim" if page.box("TrimBox") else "art")


def grid(page: Page, area: Box, per_mm: float, most: int = _MOST_PIXELS) -> View:
    """Lay an area on pixels, unrotated. A very large area gets fewer to the millimetre."""
    across, up = ((area[end] - area[end - 2]) * page.user_unit / POINTS_PER_MM for end in (2, 3))
    most = min(most, page.document.limits.render_pixels)
    per_mm = min(per_mm, sqrt(most / across / up), most / across, most / up)
    width, height = max(round(across * per_mm), 1), max(round(up * per_mm), 1)
    return View(page.number, area, 0, page.user_unit, width, height, per_mm * MM_PER_INCH)


class Separation:
    """One page, ready to have any part of its plates drawn. Its images are kept fine enough for `dpi`."""

    def __init__(self, page: Page, dpi: float, annotations: bool = True) -> None:
        self.page = page
        self.script = script_of(page) if annotations else transcribe(page, annotations=False)
        self._dpi = dpi

    @lazy
    def derived(self) -> tuple[Parcel, list[Plates]]:
        """The grey pages, and the inks that each shows."""
        from validator.render.plates.derivation import derive, plan_pages
        from validator.render.worker import Parcel

        page, pages = self.page, plan_pages(self.script)
        media = visible_box(page, "media")
        longest = max(media[2] - media[0], media[3] - media[1]) * page.user_unit * self._dpi / 72
        data = derive(self.script, pages, media, int(1.5 * longest) + 512, page.document.limits)
        return Parcel(os.urandom(16), data, None, len(pages), is_tree_sound=True), pages

    def settings(self, antialias: bool) -> RenderSettings:
        # PDFium blends only in colour.
        return RenderSettings(grey=self.script.is_opaque, antialias=antialias, annotations=False)

    def plates(self, view: View, antialias: bool = True) -> dict[str, Pixels]:
        """Return the level of each ink at each pixel, 255 being solid. Inks that no paint uses are left out."""
        if not self.script.used_inks:
            return {}
        parcel, pages = self.derived
        document = self.page.document
        plates = shared_worker(document.limits).run(draw_plates, [parcel], pages, view, self.settings(antialias))
        if any(plate[view.slices(trim_of(self.page))][1:-1, 1:-1].any() for plate in plates.values()):
            stock_of(document).inked_pages.add(self.page.number)
        return plates


def draw_plates(pdf: Pdf, pages: list[Plates], view: View, settings: RenderSettings) -> dict[str, Pixels]:
    """Runs in a rendering process."""
    plates = {}
    for number, inks in enumerate(pages, 1):
        # Without an alpha channel, PDFium hands a group inside a group an empty backdrop.
        pixels = pdf.draw(view._replace(page=number), settings, with_alpha=True).reshape(view.height, view.width, -1)
        plates.update({ink: ~pixels[:, :, index] for index, ink in enumerate(inks)})
    return plates
