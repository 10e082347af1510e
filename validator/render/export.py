"""Pages as PNG files, as far as the document's permissions allow."""

from __future__ import annotations

import io
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from validator.cos.permissions import max_render_dpi, may_render
from validator.errors import LockedError, RenderError, UndecidableError
from validator.render.pages import Pixels, parcel_of
from validator.render.pool import Pool
from validator.render.view import RenderSettings, View, view_of

if TYPE_CHECKING:
    from validator.model.document import Document
    from validator.render.pdfium import Pdf


class ExportedPage(NamedTuple):
    view: View
    png: bytes | UndecidableError


def permitted_dpi(document: Document, wanted: float) -> float:
    """Return the resolution at which pages may be shown or saved. Raises `UndecidableError` if they may not be."""
    file = document.file
    if file.security and file.is_locked:
        raise LockedError(file.security.lock_reason)
    if not may_render(file):
        raise RenderError("the file does not permit printing, so only its owner password lets its pages be shown")
    return min(wanted, max_render_dpi(file) or wanted)


def export_pages(
    document: Document, numbers: Sequence[int], settings: RenderSettings, jobs: int
) -> Iterator[ExportedPage]:
    settings = settings._replace(dpi=permitted_dpi(document, settings.dpi))
    parcel = parcel_of(document)
    views = [view_of(document.pages[number - 1], settings) for number in numbers]
    with Pool(jobs, document.limits) as pool:
        yield from map(ExportedPage, views, pool.map(_page_png, [parcel], ((view, settings) for view in views)))


def png_of(pixels: Pixels, dpi: float) -> bytes:
    from PIL import Image

    output = io.BytesIO()
    # Higher levels take several times as long as the rendering, and save little.
    Image.fromarray(pixels).save(output, "PNG", dpi=(dpi, dpi), compress_level=3)
    return output.getvalue()


def _page_png(pdf: Pdf, view: View, settings: RenderSettings) -> bytes:
    return png_of(pdf.draw(view, settings), view.dpi)
