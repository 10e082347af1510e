"""Every call to PDFium. Only a rendering process imports this."""

from __future__ import annotations

import ctypes
import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from math import sqrt
from typing import TYPE_CHECKING

import pypdfium2
import pypdfium2.raw

from validator.errors import RenderError
from validator.faults import Box

if TYPE_CHECKING:
    from validator.render.pages import Pixels
    from validator.render.view import RenderSettings, View
    from validator.render.worker import Parcel

_LOSSY_FILTERS = {"DCTDecode", "DCT", "JPXDecode"}
_PAGES_BEFORE_REOPENING = 50
_FAINTEST = 0.1
"""The opacity of a line of no width."""
_PATTERN_COLOURS = ([0xBF] * 3, [0xFF] * 3)
"""What PDFium gives as the colour of a pattern. To set the opacity of such a stroke would drop its pattern."""


class Pdf:
    """One file as PDFium reads it."""

    def __init__(self, parcel: Parcel) -> None:
        self._parcel = parcel
        self._document: pypdfium2.PdfDocument | None = None
        self._pages_loaded = 0

    def close(self) -> None:
        if self._document is not None:
            self._document.close()
        self._document, self._pages_loaded = None, 0

    def draw(self, view: View, settings: RenderSettings, with_alpha: bool = False) -> Pixels:
        """Return rows of RGB pixels, or of grey ones, on white paper. `with_alpha` adds a fourth, opaque channel."""
        import numpy as np

        channels = 1 if settings.grey else 4 if with_alpha else 3
        shape = (view.height, view.width) if settings.grey else (view.height, view.width, channels)
        return np.frombuffer(self.samples(view, settings, channels), np.uint8).reshape(shape)

    def samples(self, view: View, settings: RenderSettings, channels: int = 3) -> bytearray:
        """The same as plain bytes, which spares a process that only compares them from loading numpy."""
        raw = pypdfium2.raw
        flags = raw.FPDF_GRAYSCALE if channels == 1 else raw.FPDF_REVERSE_BYTE_ORDER
        if settings.annotations:
            flags |= raw.FPDF_ANNOT
        if not settings.antialias:
            flags |= raw.FPDF_RENDER_NO_SMOOTHTEXT | raw.FPDF_RENDER_NO_SMOOTHIMAGE | raw.FPDF_RENDER_NO_SMOOTHPATH
        kind = {1: raw.FPDFBitmap_Gray, 3: raw.FPDFBitmap_BGR, 4: raw.FPDFBitmap_BGRA}[channels]
        samples = bytearray(b"\xff") * (view.width * view.height * channels)
        start = ctypes.c_ubyte.from_buffer(samples)  # while this lives, the buffer cannot move
        with self._page(view) as page:
            if settings.fade_hairlines:
                _fade_hairlines(page, view.dpi * view.unit / 72)
            bitmap = raw.FPDFBitmap_CreateEx(view.width, view.height, kind, ctypes.byref(start), view.width * channels)
            if not bitmap:
                raise RenderError(f"PDFium cannot make an image of {view.width:,} × {view.height:,} pixels")
            try:
                placing = bitmap, page, 0, 0, view.width, view.height, 0, flags
                raw.FPDF_RenderPageBitmap(*placing)
                if settings.annotations and page.formenv:
                    raw.FPDF_FFLDraw(page.formenv, *placing)
            finally:
                raw.FPDFBitmap_Destroy(bitmap)
        return samples

    def lossy_images(self, view: View) -> set[tuple[bytes, Box]]:
        """Return a digest of each JPEG or JPEG 2000 image on the page, and its bounds in default user space."""
        found = set()
        with self._page(view) as page:
            for image in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]):
                if _LOSSY_FILTERS.intersection(image.get_filters()):
                    bounds, form = image.get_bounds(), image.container
                    while form is not None:
                        bounds, form = form.get_matrix().on_rect(*bounds), form.container
                    found.add((hashlib.sha256(image.get_data(decode_simple=True)).digest(), bounds))
        return found

    @contextmanager
    def _page(self, view: View) -> Iterator[pypdfium2.PdfPage]:
        document = self._opened()
        try:
            page = document[view.page - 1]
            left, bottom, right, top = page.get_bbox()
            page.set_mediabox(*view.area)
            page.set_cropbox(*view.area)
            page.set_rotation(view.rotation)
            if max(left - view.area[0], bottom - view.area[1], view.area[2] - right, view.area[3] - top) > 0.01:
                page.close()  # its shadings were cut to the old box as it was loaded
                page = document[view.page - 1]
        except pypdfium2.PdfiumError:
            raise RenderError("PDFium cannot load the page") from None
        try:
            yield page
        finally:
            page.close()

    def _opened(self) -> pypdfium2.PdfDocument:
        parcel = self._parcel
        # PDFium keeps every stream that it has read until the file is closed.
        if self._pages_loaded >= max(_PAGES_BEFORE_REOPENING, parcel.page_count // 20):
            self.close()
        self._pages_loaded += 1
        if self._document is None:
            try:
                document = pypdfium2.PdfDocument(parcel.source, parcel.password)
            except (pypdfium2.PdfiumError, OSError) as error:
                raise RenderError(f"PDFium cannot open the file: {error}") from None
            try:
                # With no script platform in this structure, no build of PDFium runs the file's scripts.
                document.init_forms(pypdfium2.raw.FPDF_FORMFILLINFO(version=2, xfa_disabled=True))
            except pypdfium2.PdfiumError:
                document.close()
                raise RenderError("PDFium cannot prepare the file's form fields") from None
            self._document = document
        if not parcel.is_tree_sound and len(self._document) != parcel.page_count:
            counts = f"PDFium finds {len(self._document):,} pages where there are {parcel.page_count:,}"
            raise RenderError(f"the page tree is damaged: {counts}")
        return self._document


def _fade_hairlines(page: pypdfium2.PdfPage, pixels_a_unit: float) -> None:
    """PDFium widens every stroke to a pixel, so make up for it in opacity. This lasts until the page is closed."""
    raw = pypdfium2.raw
    matrix, width, fills, strokes = raw.FS_MATRIX(), ctypes.c_float(), ctypes.c_int(), ctypes.c_int()
    colour = [ctypes.c_uint() for _ in "RGBA"]
    holders = [(page.raw, raw.FPDFPage_CountObjects, raw.FPDFPage_GetObject, pixels_a_unit)]
    while holders:
        holder, count, get, outer_scale = holders.pop()
        for index in range(count(holder)):
            item = get(holder, index)
            kind = raw.FPDFPageObj_GetType(item)
            is_line = kind == raw.FPDF_PAGEOBJ_PATH and raw.FPDFPath_GetDrawMode(item, fills, strokes) and strokes.value
            if not (is_line or kind == raw.FPDF_PAGEOBJ_FORM) or not raw.FPDFPageObj_GetMatrix(item, matrix):
                continue
            scale = outer_scale * sqrt(abs(matrix.a * matrix.d - matrix.b * matrix.c))
            if not is_line:
                holders.append((item, raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject, scale))
                continue
            is_thin = raw.FPDFPageObj_GetStrokeWidth(item, width) and abs(width.value) * scale < 1
            if is_thin and raw.FPDFPageObj_GetStrokeColor(item, *colour):
                *rgb, alpha = (channel.value for channel in colour)
                if rgb not in _PATTERN_COLOURS:
                    share = _FAINTEST + (1 - _FAINTEST) * abs(width.value) * scale
                    raw.FPDFPageObj_SetStrokeColor(item, *rgb, round(alpha * share))
