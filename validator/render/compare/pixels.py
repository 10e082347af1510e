"""Finds the pixels in which two pages differ. This runs in a rendering process, one pair at a time."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from validator.render.compare.regions import Mask, regions_of
from validator.render.view import COMPARING

if TYPE_CHECKING:
    from validator.faults import Box
    from validator.render.compare.layout import Placed
    from validator.render.compare.settings import DiffSettings
    from validator.render.pages import Pixels
    from validator.render.pdfium import Pdf

_NOISE_PEAK = 64
"""How far lossy compression may move one pixel, out of 255."""
_NOISE_DRIFT = 3
"""How far it may move the mean of a block."""
_BLOCK = 16


class Difference(NamedTuple):
    a: Pixels
    b: Pixels
    changed: Mask
    has_noise: bool
    """Whether all that differs within some image was put down to recompression."""


def changed_regions(
    pdf_a: Pdf, pdf_b: Pdf, a: Placed, b: Placed, settings: DiffSettings
) -> tuple[list[tuple[Box, Box]], bool]:
    """Return each region in the user space of A and of B, and whether noise was forgiven."""
    found = difference(pdf_a, pdf_b, a, b, settings)
    boxes = regions_of(found.changed, b.view.dpi)
    return [(a.view.to_user_space(box), b.view.to_user_space(box)) for box in boxes], found.has_noise


def difference(pdf_a: Pdf, pdf_b: Pdf, a: Placed, b: Placed, settings: DiffSettings) -> Difference:
    height, width = max(a.view.height, b.view.height), max(a.view.width, b.view.width)
    one, other = _canvas(pdf_a, a, height, width), _canvas(pdf_b, b, height, width)
    changed = _any_channel(_apart(one, other) > settings.tolerance)
    for placed in (a, b):
        for box in placed.ignored:
            changed[placed.view.slices(box)] = False
    if settings.ignore_antialiasing and changed.any():
        changed &= _is_new(one, other, settings.tolerance) | _is_new(other, one, settings.tolerance)
    has_noise = False
    if settings.tolerance and changed.any():
        in_a, in_b = pdf_a.lossy_images(a.view), pdf_b.lossy_images(b.view)
        for placed, images in ((a, in_a - in_b), (b, in_b - in_a)):
            for _, bounds in images:
                area = placed.view.slices(bounds)
                if changed[area].any():
                    changed[area] &= _exceeds_noise(one[area], other[area])
                    has_noise |= not changed[area].any()
    return Difference(one, other, changed, has_noise)


def _canvas(pdf: Pdf, placed: Placed, height: int, width: int) -> Pixels:
    pixels = pdf.draw(placed.view, COMPARING)
    if placed.own_area == placed.view.area and pixels.shape[:2] == (height, width):
        return pixels
    canvas = np.full((height, width, 3), 255, np.uint8)
    area = placed.view.slices(placed.own_area)
    canvas[area] = pixels[area]
    return canvas


def _apart(one: Pixels, other: Pixels) -> Pixels:
    apart: Pixels = np.maximum(one, other)
    apart -= np.minimum(one, other)
    return apart


def _any_channel(channels: Mask) -> Mask:
    return channels[..., 0] | channels[..., 1] | channels[..., 2]  # far faster than any() along a short axis


def _is_new(pixels: Pixels, other: Pixels, tolerance: int) -> Mask:
    """Tell which pixels no blend of the other page's nine nearest would give."""
    low, high = _nearby(other, np.minimum), _nearby(other, np.maximum)
    # A stroke thinner than a pixel is twice as dark within one pixel as across two.
    slack = np.maximum((high - low) // 2, np.uint8(tolerance))
    return _any_channel(_apart(pixels, np.minimum(np.maximum(pixels, low), high)) > slack)


def _nearby(pixels: Pixels, extreme: np.ufunc) -> Pixels:
    padded = np.pad(pixels, ((1, 1), (1, 1), (0, 0)), "edge")
    rows = extreme(extreme(padded[:-2], padded[1:-1]), padded[2:])
    found: Pixels = extreme(extreme(rows[:, :-2], rows[:, 1:-1]), rows[:, 2:])
    return found


def _exceeds_noise(one: Pixels, other: Pixels) -> Mask:
    """Compression noise is small and averages out. A retouched spot is not small, and a colour cast does not."""
    height, width = one.shape[:2]
    # A short last block would be noisier than the rest, so it joins the one before.
    rows, columns = (np.arange(0, max(1, length - _BLOCK + 1), _BLOCK) for length in (height, width))
    heights, widths = np.diff(rows, append=height), np.diff(columns, append=width)
    sums = [np.add.reduceat(np.add.reduceat(p, rows, 0, np.int32), columns, 1) for p in (one, other)]
    drifts = _any_channel(np.abs(sums[0] - sums[1]) > _NOISE_DRIFT * np.outer(heights, widths)[..., None])
    return drifts.repeat(heights, 0).repeat(widths, 1) | _any_channel(_apart(one, other) > _NOISE_PEAK)
