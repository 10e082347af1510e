"""Lays boxes of user space over the picture of a page."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from validator.faults import Box
from validator.previews import PagePreview
from validator.units import MM_PER_POINT

_NUMBER_WIDTH = 5
"""In percent of a page's width."""


class Frame(NamedTuple):
    """A box, in percent of the picture's sides."""

    left: float
    top: float
    width: float
    height: float

    @property
    def style(self) -> str:
        return ";".join(f"{side}:{percent:.2f}%" for side, percent in self._asdict().items())


class Mark(NamedTuple):
    """The box of one place of a finding."""

    id: str
    finding_id: str
    number: int
    severity: str
    frame: Frame
    shift: int
    """How many other marks start at this corner, so that their numbers stand side by side."""

    @property
    def has_room_beside(self) -> bool:
        """Whether its number can go to its left, where it seldom hides text."""
        return not self.shift and self.frame.left > _NUMBER_WIDTH


class PageView:
    def __init__(self, file_id: str, preview: PagePreview) -> None:
        self.id = f"{file_id}-page{preview.number}"
        self.preview = preview
        self.size = " × ".join(f"{side * MM_PER_POINT:.0f}" for side in preview.size) + " mm"
        self.guides = [(name, frame) for name, box in preview.guides if (frame := self.frame(box))]
        self._marks: list[Mark] = []
        self._corners: Counter[tuple[int, int]] = Counter()

    @property
    def marks(self) -> list[Mark]:
        """The largest first, so that none hides a smaller one from the pointer."""
        return sorted(self._marks, key=lambda mark: -mark.frame.width * mark.frame.height)

    def frame(self, box: Box) -> Frame | None:
        """Return the part of a box that lies on the picture, if any does."""
        a, b, c, d, e, f = self.preview.matrix
        left, right = sorted(a * x + c * y + e for x, y in (box[:2], box[2:]))
        top, bottom = sorted(b * x + d * y + f for x, y in (box[:2], box[2:]))
        left, top, right, bottom = max(left, 0), max(top, 0), min(right, 1), min(bottom, 1)
        if left > right or top > bottom:
            return None
        return Frame(100 * left, 100 * top, 100 * (right - left), 100 * (bottom - top))

    def mark(self, box: Box, finding_id: str, number: int, severity: str) -> Mark | None:
        frame = self.frame(box)
        if frame is None:
            return None
        corner = round(frame.left / 2), round(frame.top / 2)
        mark = Mark(f"{self.id}-mark{len(self._marks) + 1}", finding_id, number, severity, frame, self._corners[corner])
        self._corners[corner] += 1
        self._marks.append(mark)
        return mark
