"""The list of a document's images."""

from __future__ import annotations

from typing import TYPE_CHECKING

from validator.model.images.image import UsedImage
from validator.results import Cell, Inventory

if TYPE_CHECKING:
    from validator.model.document import Document


def inventory(document: Document) -> Inventory:
    """List the images that pages paint, with their masks. Inline images of one kind share a row."""
    rows: dict[tuple[Cell, ...], dict[str, Cell]] = {}
    pages: dict[tuple[Cell, ...], set[int]] = {}
    for image in UsedImage.find(document):
        row: dict[str, Cell] = {
            "object": "inline" if image.is_inline else image.dict.owner,
            "width": image.dict.integer("Width"),
            "height": image.dict.integer("Height"),
            "colour space": "image mask" if image.is_stencil else image.space.description if image.space else None,
            "bits": image.depth,
            "compression": image.filters[-1][0].removesuffix("Decode") if image.filters else "none",
            "masked": image.dict.has("SMask") or image.dict.has("Mask"),
        }
        key = tuple(row.values())
        rows.setdefault(key, row)
        pages.setdefault(key, set()).update(site.page for site in image.sites)
    counted = [row | {"first page": min(pages[key]), "pages": len(pages[key])} for key, row in rows.items()]
    return Inventory("images", "Images", counted)
