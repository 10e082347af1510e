"""Finds artwork that runs up to the trim and ends before the edge of the bleed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from math import ceil
from typing import TYPE_CHECKING, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from validator.model.content.geometry import contains, widened
from validator.model.content.paints import paints
from validator.render.plates.coverage import total_levels
from validator.render.plates.separation import Separation, grid
from validator.units import MM_PER_INCH, POINTS_PER_MM

if TYPE_CHECKING:
    from validator.faults import Box
    from validator.model.pages import Page

_SEARCH_PER_MM = 6
_MEASURE_PER_MM = 200
_INSIDE = 3
"""Pixels inside the trim that artwork must cover. A hairline that marks the trim does not."""
_TRACE, _CLEAR = 3, 8
"""Levels: the least that counts as ink, and the least whose end is a visible edge and not a fade."""
_STRAIGHT_MM = 5
"""An end that runs along the trim for this long is an edge of the artwork, whatever lies beside it."""
_SLANT_MM = 15
"""Other artwork may cross the bleed at a slant, and arrive this far along."""
_TOUCHING_MM = 0.3
_STEP_SLACK = 1.5
"""Pixels between a visible edge and the bounds of what makes it."""
_STEPS_TRIED = 16

Level = TypeVar("Level", np.uint8, np.uint32)
Flags = NDArray[np.bool_]


class Shortfall(NamedTuple):
    """Where artwork ends early on one side."""

    side: int
    """The index of that side in a box: left, bottom, right, top."""
    reach: float
    """How far past the trim it goes, in mm."""
    box: Box


def shortfalls(page: Page, trim: Box, sides: Sequence[int], needed: float) -> Iterator[Shortfall]:
    """Yield the worst stretch of each side on which artwork gets less than `needed` mm past the trim."""
    separation = Separation(page, _SEARCH_PER_MM * MM_PER_INCH)
    inner = grid(page, trim, _SEARCH_PER_MM)
    per_mm = inner.dpi / MM_PER_INCH
    margin = max(ceil(needed * per_mm - 0.01), 1)
    # Whole pixels are added, so that the trim lies between two of them.
    area = inner.to_user_space((-margin, -margin, inner.width + margin, inner.height + margin))
    view = inner._replace(area=area, width=inner.width + 2 * margin, height=inner.height + 2 * margin)
    plates = list(separation.plates(view).values())
    total = total_levels(plates, view)
    within = np.s_[margin:-margin, -margin - _INSIDE :]
    filled = cache(lambda: _filled_at_the_edge(page, trim))
    for side in sides:
        strip = _outward(total, side)[within]
        edge = _Edge(page, trim, side, needed, len(strip))
        if strip.shape[1] != margin + _INSIDE or not plates:
            continue
        if stretch := _worst_stretch(strip, edge, per_mm):
            start, end, deepest = stretch
            reach = _measure(separation, edge, deepest)
            if reach < needed - 0.1:
                yield Shortfall(side, reach, edge.box(start, end, 0, needed))
                continue
        steps = _steps_to_background(np.stack([_outward(plate, side)[within] for plate in plates]), per_mm)
        # A straight line within a photograph is no edge, so something painted must end there.
        ends = (end for step in steps for end in edge.ends_at(*step, filled(), _STEP_SLACK / per_mm))
        if found := next(ends, None):
            yield found


def _filled_at_the_edge(page: Page, trim: Box) -> list[Box]:
    """Return the bounds of the pictures, gradients and fills that reach the trim."""
    inside = widened(trim, -_TOUCHING_MM * POINTS_PER_MM / page.user_unit)
    solids = (paint for paint in paints(page) if paint.kind != "text" and (paint.fills or not paint.strokes))
    boxes = (paint.bbox for paint in solids if paint.within != "soft mask")
    return list(dict.fromkeys(box for box in boxes if box and not contains(inside, box)))


def _steps_to_background(strips: NDArray[np.uint8], per_mm: float) -> list[tuple[int, int, float]]:
    """Return the first step, last step and mm past the trim of straight edges with one flat colour beyond them."""
    levels = strips[:, :, :-1].astype(np.int16)  # the last pixel may be partly bare
    apart = np.abs(levels - levels[:, :, -1:]).max(axis=0)
    ends = apart.shape[1] - (apart >= _TRACE)[:, ::-1].argmax(axis=1)
    is_step = (apart[:, :_INSIDE] >= _CLEAR).all(axis=1) & (levels[:, :, -1].max(axis=0) >= _TRACE)
    is_step &= (ends < apart.shape[1] - 1) & (ends == np.roll(ends, 1))
    runs = sorted(
        (run for run in _runs(is_step) if run[1] - run[0] >= _STRAIGHT_MM * per_mm), key=lambda run: ends[run[0]]
    )
    return [(start, end, float(ends[start] - _INSIDE) / per_mm) for start, end in runs[:_STEPS_TRIED]]


def _outward(pixels: NDArray[Level], side: int) -> NDArray[Level]:
    """Turn pixels so that rows follow one another along a side, as its coordinate grows, and each runs outwards."""
    turned = pixels.T[:, ::-1] if side % 2 else pixels[::-1]
    return turned if side >= 2 else turned[:, ::-1]


class _Edge:
    """One side of the trim, divided into `count` steps."""

    def __init__(self, page: Page, trim: Box, side: int, needed: float, count: int) -> None:
        self.page = page
        self.side = side
        self.needed = needed
        self._count = count
        self._line = trim[side]
        self._start = trim[1 - side % 2]
        self._step = (trim[3 - side % 2] - self._start) / count
        self._mm = POINTS_PER_MM / page.user_unit * (1 if side >= 2 else -1)

    def box(self, start: float, end: float, inner: float, outer: float) -> Box:
        """Return the area between two steps, and between two distances in mm outside the trim."""
        low, high = sorted((self._line + inner * self._mm, self._line + outer * self._mm))
        first, last = self._start + start * self._step, self._start + end * self._step
        return (first, low, last, high) if self.side % 2 else (low, first, high, last)

    def ends_at(self, start: int, end: int, depth: float, boxes: list[Box], slack: float) -> Iterator[Shortfall]:
        """Yield those boxes that cover the trim between two steps, and end about `depth` mm past it."""
        for box in boxes:
            inner, outer, first, last = self._extent(box)
            if inner < 0 and abs(outer - depth) <= slack and first < end and start < last:
                area = self.box(max(first, 0), min(last, self._count), 0, self.needed)
                yield Shortfall(self.side, round(max(0.0, outer), 2), area)

    def _extent(self, box: Box) -> Box:
        """Return how many mm past the trim a box begins and ends, and its first and last step."""
        inner, outer = ((box[index] - self._line) / self._mm for index in (self.side ^ 2, self.side))
        first, last = ((box[index - self.side % 2] - self._start) / self._step for index in (1, 3))
        return inner, outer, first, last

    def crossings(self) -> tuple[Flags, Flags]:
        """Mark the steps at which a pattern, and those at which an image or shading, spans the whole bleed."""
        patterned, pictured = np.zeros(self._count, bool), np.zeros(self._count, bool)
        for paint in paints(self.page):
            is_tiled = paint.within == "pattern" and paint.kind != "shading"
            box = paint.bbox
            if box and paint.within != "soft mask" and (is_tiled or paint.kind in ("image", "shading")):
                inner, outer, first, last = self._extent(box)
                if inner < 0 and outer > self.needed - 0.1:
                    (patterned if is_tiled else pictured)[max(int(first), 0) : max(ceil(last), 0)] = True
        return patterned, pictured


def _worst_stretch(strip: NDArray[np.uint32], edge: _Edge, per_mm: float) -> tuple[int, int, int] | None:
    """Return the first and last step of the longest stretch that ends early, and the step that gets farthest."""
    inked = strip >= _TRACE
    ends = strip.shape[1] - inked[:, ::-1].argmax(axis=1)
    is_full = inked[:, -1]
    last_levels = strip[np.arange(len(strip)), np.maximum(ends - 2, 0)]
    is_short = inked[:, :_INSIDE].all(axis=1) & ~is_full & (last_levels >= _CLEAR)
    is_short[:_INSIDE] = is_short[-_INSIDE:] = False  # a line along the next side is not artwork on this one
    if not is_short.any():
        return None
    patterned, pictured = edge.crossings()
    is_short &= ~patterned
    is_alone = is_short & ~pictured & ~_within(is_full, round(_SLANT_MM * per_mm))
    is_level = is_short & (ends == np.roll(ends, 1))
    stretches = _runs(is_alone) + [run for run in _runs(is_level) if run[1] - run[0] >= _STRAIGHT_MM * per_mm]
    if not stretches:
        return None
    start, end = max(stretches, key=lambda run: run[1] - run[0])
    depths = ends[start:end]
    # A straight end is measured on the straight; a point or a curve at its tip.
    usual = int(np.bincount(depths).argmax())
    steps = np.flatnonzero(depths == (usual if 2 * (depths == usual).sum() > len(depths) else depths.max()))
    return start, end, start + int(steps[len(steps) // 2])


def _within(flags: Flags, distance: int) -> Flags:
    counts = np.cumsum(np.pad(flags, (distance + 1, distance)))
    return np.asarray(counts[2 * distance + 1 :] > counts[: len(flags)])


def _runs(flags: Flags) -> list[tuple[int, int]]:
    changes = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(changes[::2], changes[1::2], strict=True))


def _measure(separation: Separation, edge: _Edge, step: int) -> float:
    view = grid(edge.page, edge.box(step, step + 1, 0, edge.needed), _MEASURE_PER_MM)
    profile = _outward(total_levels(separation.plates(view).values(), view), edge.side).max(axis=0)
    inked = np.flatnonzero(profile >= _TRACE)
    return round(float(inked[-1] + 0.5) * edge.needed / len(profile), 2) if len(inked) else 0.0
