"""What a comparison counts as a change."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from validator.errors import UsageError
from validator.faults import Box
from validator.render.ranges import PageRanges
from validator.render.view import checked_dpi

DPI = 100
# Ignoring anti-aliasing forgives whatever moves by one pixel, so a pixel must be finer than the strokes of small text.
FINE_DPI = 300
TOLERANCE = 2


class IgnoredRegion(NamedTuple):
    box: Box
    pages: PageRanges


class DiffSettings(NamedTuple):
    dpi: float
    tolerance: int
    """The largest difference in a colour channel, out of 255, that is no change."""
    ignore_antialiasing: bool
    ignored: tuple[IgnoredRegion, ...]
    pages: PageRanges
    pictures: bool

    def ignored_on(self, number: int) -> list[Box]:
        return [region.box for region in self.ignored if region.pages.holds(number)]


def diff_settings(
    dpi: float | None,
    tolerance: int | None,
    ignore_antialiasing: bool,
    ignore_regions: Iterable[str | Sequence[float]],
    pages: str | None,
    pictures: bool,
) -> DiffSettings:
    """Check what the user gave, and fill in the defaults."""
    dpi = checked_dpi((FINE_DPI if ignore_antialiasing else DPI) if dpi is None else dpi)
    tolerance = TOLERANCE if tolerance is None else tolerance
    if not 0 <= tolerance < 255:
        raise UsageError(f"the tolerance must be from 0 to 254, not {tolerance}")
    ignored = tuple(map(_ignored_region, [ignore_regions] if isinstance(ignore_regions, str) else ignore_regions))
    return DiffSettings(dpi, tolerance, ignore_antialiasing, ignored, PageRanges.parse(pages), pictures)


def _ignored_region(given: str | Sequence[float]) -> IgnoredRegion:
    pages, _, corners = given.rpartition(":") if isinstance(given, str) else ("", "", "")
    complaint = f"a region is [PAGES:]LEFT,BOTTOM,RIGHT,TOP in points, such as 1:400,780,560,810; not {given}"
    try:
        left, bottom, right, top = map(float, corners.split(",") if isinstance(given, str) else given)
    except (TypeError, ValueError):
        raise UsageError(complaint) from None
    if not (left < right and bottom < top and math.isfinite(left + bottom + right + top)):
        raise UsageError(complaint)
    return IgnoredRegion((left, bottom, right, top), PageRanges.parse(pages or None))
