"""Finds the square of a page that carries the most ink."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from validator.model.colour.spaces import PROCESS_INKS
from validator.render.plates.press import SOLID
from validator.render.plates.separation import Separation, grid, trim_of
from validator.units import MM_PER_INCH, POINTS_PER_MM

if TYPE_CHECKING:
    from validator.faults import Box
    from validator.model.pages import Page
    from validator.render.pages import Pixels
    from validator.render.view import View

SQUARE_MM = 15
SEARCH_PER_MM = 3
_MEASURE_PER_MM = 12
_MEASURE_PIXELS = 4_000_000
_SEARCH_SLACK = 0.95
"""Edges and thin lines are coarse in the search, so squares with this share of the limit are measured again."""
_AGREEMENT = 3
"""Points of ink. If the densest square measures much less than the search found, another may be denser."""


def total_levels(plates: Iterable[Pixels], view: View) -> NDArray[np.uint32]:
    total = np.zeros((view.height, view.width), np.uint32)
    for plate in plates:
        total += plate
    return total


def densest_square(page: Page, limit: float, process_only: bool) -> tuple[float, Box, dict[str, float]] | None:
    """Return the mean total in percent, the square, and each ink's part; None if all are well under the limit."""
    separation = Separation(page, SEARCH_PER_MM * MM_PER_INCH)
    search = _Squares(separation, grid(page, trim_of(page), SEARCH_PER_MM), process_only)
    near = search.means > limit * _SEARCH_SLACK
    if not near.any():
        return None
    row, column = search.peak
    best = _measured(separation, search.box(row - 3, column - 3, row + 3, column + 3), process_only)
    if round(best[0]) > limit and best[0] > search.means[row, column] - _AGREEMENT:
        return best
    rows, columns = np.flatnonzero(near.any(axis=1)), np.flatnonzero(near.any(axis=0))
    area = search.box(int(rows[0]) - 1, int(columns[0]) - 1, int(rows[-1]) + 1, int(columns[-1]) + 1)
    return max(best, _measured(separation, area, process_only), key=lambda square: square[0])


def _measured(separation: Separation, area: Box, process_only: bool) -> tuple[float, Box, dict[str, float]]:
    view = grid(separation.page, area, _MEASURE_PER_MM, _MEASURE_PIXELS)
    return _Squares(separation, view, process_only).densest()


class _Squares:
    """The mean ink of the square at each pixel of a view. On a smaller page, the square is cut to fit."""

    def __init__(self, separation: Separation, view: View, process_only: bool) -> None:
        self._view = view
        plates = separation.plates(view)
        self._plates = {ink: plate for ink, plate in plates.items() if ink in PROCESS_INKS or not process_only}
        across, up = view.size
        self._width = min(max(round(SQUARE_MM * POINTS_PER_MM * view.width / across), 1), view.width)
        self._height = min(max(round(SQUARE_MM * POINTS_PER_MM * view.height / up), 1), view.height)
        sums = _running_sums(_running_sums(total_levels(self._plates.values(), view).T, self._width).T, self._height)
        self.means = sums * np.float32(100 / SOLID / self._width / self._height)

    def box(self, top: int, left: int, bottom: int, right: int) -> Box:
        """Return the bounds of the squares that start in these rows and columns."""
        view = self._view
        right, bottom = min(right + self._width, view.width), min(bottom + self._height, view.height)
        return view.to_user_space((max(left, 0), max(top, 0), right, bottom))

    @property
    def peak(self) -> tuple[int, int]:
        return divmod(int(self.means.argmax()), int(self.means.shape[1]))

    def densest(self) -> tuple[float, Box, dict[str, float]]:
        row, column = self.peak
        square = np.s_[row : row + self._height, column : column + self._width]
        parts = {ink: float(plate[square].mean()) * 100 / SOLID for ink, plate in self._plates.items()}
        return sum(parts.values()), self.box(row, column, row, column), parts


def _running_sums(levels: NDArray[np.uint32], length: int) -> NDArray[np.uint32]:
    """Sum each run of rows. A total that wraps round still gives the right differences."""
    totals = np.cumsum(levels, axis=0, dtype=np.uint32)
    sums = totals[length - 1 :].copy(order="K")
    sums[1:] -= totals[:-length]
    return sums
