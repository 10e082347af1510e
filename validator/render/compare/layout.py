"""Lays two pages on one grid of pixels."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from validator.model.content.geometry import overlaps, union
from validator.render.view import RenderSettings, View, view_of, visible_box

if TYPE_CHECKING:
    from validator.faults import Box
    from validator.model.pages import Page

_SAME_SIZE = 0.1
"""In points. Writers round the sizes of paper differently."""


class Placed(NamedTuple):
    view: View
    own_area: Box
    """The page's crop box. The view is larger if it makes room for the other page."""
    ignored: list[Box]


def lay_out(a: Page, b: Page, dpi: float, ignored: list[Box]) -> tuple[Placed, Placed]:
    """Lay pages of one size edge on edge; others by their coordinates, so that added bleed moves nothing."""
    box_a, box_b = visible_box(a, "crop"), visible_box(b, "crop")
    settings = RenderSettings(dpi)
    views = [view_of(page, settings) for page in (a, b)]
    is_shifted = _is_close(views[0].size, views[1].size) and not _is_close(box_a, box_b)
    if (a.rotation, a.user_unit) == (b.rotation, b.user_unit) and overlaps(box_a, box_b) and not is_shifted:
        views = [view_of(page, settings._replace(box=union(box_a, box_b))) for page in (a, b)]
    elif (lowest := min(view.dpi for view in views)) < dpi:
        views = [view_of(page, RenderSettings(lowest)) for page in (a, b)]
    return Placed(views[0], box_a, ignored), Placed(views[1], box_b, ignored)


def size_change(a: Page, b: Page) -> str | None:
    before, after = (view_of(page, RenderSettings()).size for page in (a, b))
    if _is_close(before, after):
        return None
    return "the page size changed from {:g} × {:g} pt to {:g} × {:g} pt".format(*(round(n, 1) for n in before + after))


def _is_close(one: tuple[float, ...], other: tuple[float, ...]) -> bool:
    return all(abs(first - second) <= _SAME_SIZE for first, second in zip(one, other, strict=True))
