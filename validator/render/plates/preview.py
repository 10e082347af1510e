"""A page's plates and heat map, packed for a report."""

from __future__ import annotations

from io import BytesIO
from typing import TYPE_CHECKING

from PIL import Image

from validator.previews import InkPreview, Picture, PlatePicture
from validator.printable import printable
from validator.render.pictures import pack
from validator.render.plates.export import HEAT_SCALE, OVER_LIMIT, page_plates

if TYPE_CHECKING:
    from validator.model.pages import Page
    from validator.render.view import RenderSettings

_MOST_PLATES = 12
_PLATE_BYTES = 30_000


def ink_preview(page: Page, settings: RenderSettings, max_ink: float) -> InkPreview:
    """Raises `UndecidableError` if the page cannot be separated, or may not be shown."""
    separated = page_plates(page, settings, max_ink)
    shown = separated.plates[:_MOST_PLATES]
    return InkPreview(
        plates=[PlatePicture(printable(plate.ink), _repacked(plate.png), plate.mean_percent) for plate in shown],
        plates_left_out=len(separated.plates) - len(shown),
        heat_map=_repacked(separated.heat_map),
        scale=HEAT_SCALE,
        over_limit=OVER_LIMIT,
        limit=max_ink,
    )


def _repacked(png: bytes) -> Picture:
    with Image.open(BytesIO(png)) as image:
        if len(png) <= _PLATE_BYTES // 2:
            return Picture(png, "image/png", *image.size)
        return pack(image.convert("RGB"), _PLATE_BYTES)
