"""A comparison as one HTML file."""

from __future__ import annotations

from validator.diff_results import PagePictures, Region
from validator.report.diff import wording
from validator.report.diff.formats import Compared
from validator.report.templating import fill

_CLOSE_UP = 320, 64
"""The least that a close-up shows, in pixels of the page's picture."""


def render(compared: Compared) -> str:
    return "".join(fill("diff.html.j2", compared=compared, wording=wording, close_up=_close_up))


def _close_up(mark: Region, pictures: PagePictures) -> str:
    """Return an SVG viewBox around a region, kept on the page as far as it fits."""
    left, top, right, bottom = mark
    zoom = max(1, 1.2 * (right - left) / _CLOSE_UP[0], 1.2 * (bottom - top) / _CLOSE_UP[1])
    width, height = _CLOSE_UP[0] * zoom, _CLOSE_UP[1] * zoom
    x, y = (left + right - width) / 2, (top + bottom - height) / 2
    if width < pictures.width:
        x = min(max(x, 0), pictures.width - width)
    return f"{x:.0f} {y:.0f} {width:.0f} {height:.0f}"
