"""Groups changed pixels into a few boxes that a person can look through."""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Mask: TypeAlias = NDArray[np.bool_]
PixelBox: TypeAlias = tuple[int, int, int, int]

MAX_REGIONS = 100
_CELL_POINTS = 4
_MAX_RUNS = 20_000


def regions_of(changed: Mask, dpi: float) -> list[PixelBox]:
    """Return left, top, right and bottom of each group, from the top down. Many groups are joined into fewer."""
    if not changed.any():
        return []
    cell = max(1, round(_CELL_POINTS * dpi / 72))
    rows, columns = (np.arange(0, length, cell) for length in changed.shape)
    grid = np.logical_or.reduceat(np.logical_or.reduceat(changed, rows, axis=0), columns, axis=1)
    while (groups := _groups(grid)) is None:
        grid = np.pad(grid, [(0, length % 2) for length in grid.shape])
        grid = grid[::2, ::2] | grid[1::2, ::2] | grid[::2, 1::2] | grid[1::2, 1::2]
        cell *= 2
    boxes = [_tight(changed, *(side * cell for side in group)) for group in groups]
    return sorted(boxes, key=lambda box: (box[1], box[0]))


def _groups(grid: Mask) -> list[PixelBox] | None:
    """Return the bounds of cells that touch, or are a word space apart; None if there are too many."""
    spread = grid.copy()
    spread[:, 1:] |= grid[:, :-1]
    spread[:, :-1] |= grid[:, 1:]
    rows, edges = np.nonzero(np.diff(spread, axis=1, prepend=False, append=False))
    if len(rows) > 2 * _MAX_RUNS:
        return None
    runs = list(zip(rows[::2].tolist(), edges[::2].tolist(), edges[1::2].tolist(), strict=True))
    leaders = list(range(len(runs)))

    def leader(index: int) -> int:
        while leaders[index] != index:
            leaders[index] = leaders[leaders[index]]
            index = leaders[index]
        return index

    first_above = 0
    for index, (row, start, end) in enumerate(runs):
        while (runs[first_above][0], runs[first_above][2]) <= (row - 1, start):
            first_above += 1
        above = first_above
        while runs[above][0] == row - 1 and runs[above][1] < end:
            leaders[leader(above)] = leader(index)
            above += 1
    bounds: dict[int, PixelBox] = {}
    for index, (row, start, end) in enumerate(runs):
        box, group = (start, row, end, row + 1), leader(index)
        bounds[group] = _union(bounds.get(group, box), box)
    return _without_overlaps(list(bounds.values())) if len(bounds) <= MAX_REGIONS else None


def _without_overlaps(pending: list[PixelBox]) -> list[PixelBox]:
    apart: list[PixelBox] = []
    while pending:
        box = pending.pop()
        other = next((b for b in apart if b[0] < box[2] and box[0] < b[2] and b[1] < box[3] and box[1] < b[3]), None)
        if other is None:
            apart.append(box)
        else:
            apart.remove(other)
            pending.append(_union(box, other))
    return apart


def _union(one: PixelBox, other: PixelBox) -> PixelBox:
    return min(one[0], other[0]), min(one[1], other[1]), max(one[2], other[2]), max(one[3], other[3])


def _tight(changed: Mask, left: int, top: int, right: int, bottom: int) -> PixelBox:
    part = changed[top:bottom, left:right]
    columns, rows = np.flatnonzero(part.any(axis=0)), np.flatnonzero(part.any(axis=1))
    return left + int(columns[0]), top + int(rows[0]), left + int(columns[-1]) + 1, top + int(rows[-1]) + 1
