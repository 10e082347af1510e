"""Which inks lie beneath a place on the page, judged by the bounds of what was painted before."""

from __future__ import annotations

from validator.faults import Box
from validator.model.content.geometry import union

_KEPT = 48
_NOTHING: frozenset[str] = frozenset()
_Patch = tuple[Box, frozenset[str], bool]
"""A box, its inks, and whether it hides all that was there."""


class Underlay:
    """Holds a bounded number of patches: the oldest are merged, so a crowded page errs towards more ink beneath."""

    def __init__(self) -> None:
        self._patches: list[_Patch] = []

    def add(self, box: Box, inks: frozenset[str], covers: bool) -> None:
        self._patches.append((box, inks, covers))
        if len(self._patches) > 2 * _KEPT:
            self._patches[: _KEPT * 3 // 2] = _merged(self._patches[: _KEPT * 3 // 2])

    def inks_beneath(self, box: Box) -> frozenset[str]:
        left, bottom, right, top = box
        found = _NOTHING
        for (x0, y0, x1, y1), inks, covers in reversed(self._patches):
            if bottom < y1 and y0 < top and left < x1 and x0 < right:
                found |= inks
                if covers and x0 <= left and y0 <= bottom and right <= x1 and top <= y1:
                    break
        return found


def _merged(patches: list[_Patch]) -> list[_Patch]:
    """Keep the largest patches, which are the backgrounds and panels, in their order. Join the rest by their inks."""
    areas = [(box[2] - box[0]) * (box[3] - box[1]) for box, _, _ in patches]
    largest = set(sorted(range(len(patches)), key=areas.__getitem__)[-_KEPT // 2 :])
    joined: dict[frozenset[str], Box] = {}
    for index, (box, inks, _) in enumerate(patches):
        if inks and index not in largest:
            joined[inks] = union(joined.get(inks), box)
    while len(joined) > _KEPT // 2:
        (inks, box), (other_inks, other_box) = joined.popitem(), joined.popitem()
        joined[inks | other_inks] = union(joined.get(inks | other_inks), union(box, other_box))
    return [*(patches[index] for index in sorted(largest)), *((box, inks, False) for inks, box in joined.items())]
