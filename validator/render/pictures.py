"""Packs pixels small enough to be put inside a report."""

from __future__ import annotations

from io import BytesIO

from PIL import Image, features

from validator.previews import Picture

_QUALITY = 78
_LEAST_SIDE = 200


def pack(image: Image.Image, most_bytes: int) -> Picture:
    """Compress an image, and scale it down until it fits or is as small as is of use."""
    kind = "webp" if features.check("webp") else "jpeg"
    while True:
        packed = BytesIO()
        image.save(packed, kind, quality=_QUALITY, method=2)
        if packed.tell() <= most_bytes or max(image.size) <= _LEAST_SIDE:
            return Picture(packed.getvalue(), f"image/{kind}", *image.size)
        image = image.resize((max(1, image.width * 2 // 3), max(1, image.height * 2 // 3)), Image.Resampling.LANCZOS)
