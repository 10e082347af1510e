"""The list of page sizes and boxes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from validator.model.pages import BOXES, Page
from validator.phrases import page_ranges
from validator.results import Cell, Inventory
from validator.units import MM_PER_POINT

if TYPE_CHECKING:
    from validator.model.document import Document


def inventory(document: Document) -> Inventory:
    """List the boxes that pages state or inherit. Pages that have the same boxes share their rows."""
    alike: dict[object, list[Page]] = {}
    for page in document.pages:
        alike.setdefault((*map(page.box, BOXES), page.rotation, page.user_unit), []).append(page)
    return Inventory("boxes", "Page boxes", [row for pages in alike.values() for row in _rows(pages)])


def _rows(pages: list[Page]) -> list[dict[str, Cell]]:
    first, numbers = pages[0], page_ranges([page.number for page in pages])
    scale = first.user_unit * MM_PER_POINT
    return [
        {
            "pages": numbers,
            "box": name,
            "size": f"{(box[2] - box[0]) * scale:.1f} × {(box[3] - box[1]) * scale:.1f} mm",
            "corners": " ".join(f"{round(side, 2):g}" for side in box),
            "rotation": first.rotation,
            "user unit": first.user_unit,
        }
        for name in BOXES
        if (box := first.box(name))
    ]
