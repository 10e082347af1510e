"""Images of pages that differ, for the reports. This runs in a rendering process."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING

import numpy as np

from validator.diff_results import PagePictures, Picture
from validator.render.compare.pixels import Difference, difference
from validator.render.export import png_of
from validator.render.view import RenderSettings

if TYPE_CHECKING:
    from validator.faults import Box
    from validator.render.compare.layout import Placed
    from validator.render.compare.settings import DiffSettings
    from validator.render.pages import Pixels
    from validator.render.pdfium import Pdf

_DARKER_IN_A, _DARKER_IN_B = (214, 40, 40), (20, 90, 220)
_FAINTEST = 110
_LARGEST_EXACT = 200_000
_WEBP_SIDE = 16_383


def pictures_of(
    pdf_a: Pdf, pdf_b: Pdf, a: Placed | None, b: Placed | None, regions: list[Box], settings: DiffSettings
) -> PagePictures:
    if a and b:
        found = difference(pdf_a, pdf_b, a, b, settings)
        height, width = found.changed.shape
        marks = [b.view.to_pixels(region) for region in regions]
        return PagePictures(width, height, _encoded(found.a), _encoded(found.b), _encoded(_overlay(found)), marks)
    alone = a or b
    assert alone is not None
    picture = _encoded((pdf_a if a else pdf_b).draw(alone.view, RenderSettings()))
    return PagePictures(alone.view.width, alone.view.height, picture if a else None, picture if b else None, None, [])


def _overlay(found: Difference) -> Pixels:
    faded = 255 - (255 - found.b[..., 1]) // 4
    overlay = np.stack([faded] * 3, axis=2)
    steps = found.a[found.changed].astype(np.int32) - found.b[found.changed]
    inks = np.where(steps.sum(axis=1, keepdims=True) < 0, _DARKER_IN_A, _DARKER_IN_B)
    strengths = np.maximum(np.abs(steps).max(axis=1, keepdims=True), _FAINTEST)
    overlay[found.changed] = 255 - (255 - inks) * strengths // 255
    return overlay


def _encoded(pixels: Pixels) -> Picture:
    """Text and line art stay exact; a page of photographs would be too heavy."""
    from PIL import Image

    if max(pixels.shape) > _WEBP_SIDE:
        return Picture(png_of(pixels, 96), "image/png")
    exact, lossy = io.BytesIO(), io.BytesIO()
    image = Image.fromarray(pixels)
    image.save(exact, "WEBP", lossless=True, method=1, quality=30)
    if exact.tell() <= _LARGEST_EXACT:
        return Picture(exact.getvalue(), "image/webp")
    image.save(lossy, "WEBP", method=1, quality=80)
    return Picture(min(exact.getvalue(), lossy.getvalue(), key=len), "image/webp")
