"""Which part of a page is drawn, which way up and how large, and where its points land among the pixels."""

from __future__ import annotations

from math import sqrt
from typing import TYPE_CHECKING, NamedTuple

from validator.errors import UsageError
from validator.faults import Box
from validator.model.content.geometry import transform_box

if TYPE_CHECKING:
    from validator.model.content.state import Matrix
    from validator.model.pages import Page

BOXES = ("media", "crop", "bleed", "trim", "art")
_LETTER: Box = (0, 0, 612, 792)
_MAX_DPI = 100_000


class RenderSettings(NamedTuple):
    dpi: float = 150
    box: str | Box = "crop"
    """One of `BOXES`, or any area of default user space."""
    grey: bool = False
    antialias: bool = True
    annotations: bool = True
    """Whether annotations and form fields are drawn."""
    turn: int = 0
    """Degrees clockwise, on top of the page's own Rotate."""
    fade_hairlines: bool = False
    """Whether a line under a pixel wide is as faint as it is thin. A viewer draws them all alike."""


COMPARING = RenderSettings(fade_hairlines=True)
"""How pages are drawn to be compared."""


class View(NamedTuple):
    """One page, laid on a grid of pixels whose first row is the top."""

    page: int
    """Counted from 1."""
    area: Box
    """In default user space."""
    rotation: int
    unit: float
    """Points in one unit of user space."""
    width: int
    height: int
    dpi: float
    """Less than was asked for, if the page would have had too many pixels."""

    @property
    def size(self) -> tuple[float, float]:
        """Width and height as seen, in points."""
        return _size(self.area, self.rotation, self.unit)

    @property
    def matrix(self) -> Matrix:
        """From default user space to pixels."""
        left, bottom, right, top = self.area
        across, down = _size(self.area, self.rotation, 1)
        x, y = self.width / across, self.height / down
        return {
            0: (x, 0, 0, -y, -left * x, top * y),
            90: (0, y, x, 0, -bottom * x, -left * y),
            180: (-x, 0, 0, y, right * x, -bottom * y),
            270: (0, -y, -x, 0, top * x, right * y),
        }[self.rotation]

    def to_pixels(self, box: Box) -> Box:
        """Return the left, top, right and bottom of a box of default user space. They may lie outside the image."""
        return transform_box(box, self.matrix)

    def to_user_space(self, pixels: Box) -> Box:
        a, b, c, d, e, f = self.matrix
        scale = a * d - b * c
        inverse = d / scale, -b / scale, -c / scale, a / scale, (c * f - d * e) / scale, (b * e - a * f) / scale
        return transform_box(pixels, inverse)

    def slices(self, box: Box) -> tuple[slice, slice]:
        """Return the rows and columns of the pixels that a box of default user space touches."""
        left, top, right, bottom = self.to_pixels(box)
        return _span(top, bottom, self.height), _span(left, right, self.width)


def checked_dpi(dpi: float) -> float:
    if not 1 <= dpi <= _MAX_DPI:
        raise UsageError(f"the resolution must be from 1 to {_MAX_DPI:,} dpi, not {dpi:g}")
    return dpi


def view_of(page: Page, settings: RenderSettings) -> View:
    area = visible_box(page, settings.box) if isinstance(settings.box, str) else settings.box
    rotation = (page.rotation + settings.turn) % 360 // 90 * 90
    across, down = _size(area, rotation, page.user_unit)
    limit = page.document.limits.render_pixels
    dpi = settings.dpi
    width, height = max(1, round(across * dpi / 72)), max(1, round(down * dpi / 72))
    if width * height > limit:
        dpi = 72 * min(sqrt(limit / across / down), limit / across, limit / down)
        width, height = max(1, int(across * dpi / 72)), max(1, int(down * dpi / 72))
    return View(page.number, area, rotation, page.user_unit, width, height, dpi)


def visible_box(page: Page, name: str) -> Box:
    """Return a box cut to the media box. One that is missing or empty falls back as in ISO 32000-1, 14.11.2."""
    media = _cut(page.media_box, (-1e9, -1e9, 1e9, 1e9)) or _LETTER
    if name == "media":
        return media
    return _cut(page.box(f"{name.capitalize()}Box"), media) or _cut(page.box("CropBox"), media) or media


def _cut(box: Box | None, outer: Box) -> Box | None:
    if box is None:
        return None
    left, bottom = max(box[0], outer[0]), max(box[1], outer[1])
    right, top = min(box[2], outer[2]), min(box[3], outer[3])
    return (left, bottom, right, top) if right - left > 1e-3 and top - bottom > 1e-3 else None


def _size(area: Box, rotation: int, unit: float) -> tuple[float, float]:
    width, height = (area[2] - area[0]) * unit, (area[3] - area[1]) * unit
    return (height, width) if rotation % 180 else (width, height)


def _span(start: float, end: float, length: int) -> slice:
    slack = 1e-6  # an edge that lies on a pixel's border does not touch the next pixel
    return slice(int(min(max(start + slack, 0), length)), int(min(max(end + 1 - slack, 0), length)))
