"""Plates and ink heat maps as PNG files, as far as the document's permissions allow."""

from __future__ import annotations

import io
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from validator.cos.text import name_text
from validator.errors import UndecidableError
from validator.render.export import permitted_dpi, png_of
from validator.render.plates.press import SOLID
from validator.render.plates.separation import Separation, draw_plates, naming
from validator.render.pool import Call, Pool
from validator.render.view import RenderSettings, View, view_of
from validator.render.worker import shared_worker

if TYPE_CHECKING:
    from validator.model.document import Document
    from validator.model.pages import Page
    from validator.render.pages import Pixels
    from validator.render.pdfium import Pdf
    from validator.render.plates.derivation import Plates

USUAL_INK_LIMIT = 320
HEAT_SCALE = ((0.0, "#ffffff"), (0.3, "#c6dbef"), (0.6, "#5fa8c9"), (0.85, "#a6d96a"), (1.0, "#ffd92f"))
"""The colours of the heat map, each with its share of the ink limit."""
OVER_LIMIT = "#d7191c"


class PlateImage(NamedTuple):
    ink: str
    png: bytes
    """Black is solid ink."""
    mean_percent: float


class PagePlates(NamedTuple):
    view: View
    plates: list[PlateImage]
    """Cyan, Magenta, Yellow and Black, even if blank, and then each spot ink that the page paints with."""
    heat_map: bytes
    """The total ink at each pixel, in the colours of `HEAT_SCALE` and `OVER_LIMIT`."""


def page_plates(page: Page, settings: RenderSettings, max_ink: float = USUAL_INK_LIMIT) -> PagePlates:
    """Separate a page. Raises `UndecidableError` if that fails, or if the file does not permit showing it."""
    with naming(page):
        parcels, arguments = _call(page, settings, max_ink)
        return shared_worker(page.document.limits).run(_pictured, parcels, *arguments)


def export_plates(
    document: Document, numbers: Sequence[int], settings: RenderSettings, max_ink: float, jobs: int
) -> Iterator[PagePlates | UndecidableError]:
    """Separate pages in order. This process derives the next page while the others draw and compress."""

    def calls() -> Iterator[Call | UndecidableError]:
        for number in numbers:
            try:
                yield _call(document.pages[number - 1], settings, max_ink)
            except UndecidableError as error:
                yield error

    with Pool(jobs, document.limits) as pool:
        yield from pool.run(_pictured, calls(), ahead=1)


def _call(page: Page, settings: RenderSettings, max_ink: float) -> Call:
    view = view_of(page, settings._replace(dpi=permitted_dpi(page.document, settings.dpi)))
    separation = Separation(page, view.dpi, settings.annotations)
    parcel, pages = separation.derived
    return [parcel], (pages, separation.script.inks, view, separation.settings(settings.antialias), max_ink)


def _pictured(
    pdf: Pdf, pages: list[Plates], inks: list[str], view: View, settings: RenderSettings, max_ink: float
) -> PagePlates:
    """Runs in a rendering process."""
    import numpy as np

    drawn = draw_plates(pdf, pages, view, settings)
    blank = b"" if drawn.keys() >= set(inks) else png_of(np.full((view.height, view.width), SOLID, np.uint8), view.dpi)
    plates = [
        PlateImage(name_text(ink), png_of(~drawn[ink], view.dpi), float(drawn[ink].mean()) * 100 / SOLID)
        if ink in drawn
        else PlateImage(name_text(ink), blank, 0.0)
        for ink in inks
    ]
    return PagePlates(view, plates, _heat_map(list(drawn.values()), view, max_ink))


def _heat_map(plates: list[Pixels], view: View, max_ink: float) -> bytes:
    import numpy as np
    from PIL import Image, ImageColor

    from validator.render.plates.coverage import total_levels

    total = total_levels(plates, view)
    percent = np.round(np.arange(int(total.max()) + 1) * 100 / SOLID)
    shades = np.where(percent > max_ink, 255, percent * 254 / max(max_ink, 1)).astype(np.uint8)
    shares = [share for share, _ in HEAT_SCALE]
    colours = np.array([ImageColor.getrgb(colour) for _, colour in HEAT_SCALE])
    ramp = np.stack([np.interp(np.linspace(0, 1, 255), shares, channel) for channel in colours.T], axis=1)
    picture = Image.fromarray(shades[total])
    picture.putpalette(ramp.astype(np.uint8).tobytes() + bytes(ImageColor.getrgb(OVER_LIMIT)))
    output = io.BytesIO()
    picture.save(output, "PNG", dpi=(view.dpi, view.dpi), compress_level=3)
    return output.getvalue()
