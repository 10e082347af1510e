"""The little that is kept of a rendered page, to find its partner by."""

from __future__ import annotations

from hashlib import sha256
from typing import TYPE_CHECKING, NamedTuple

from validator.render.view import COMPARING

if TYPE_CHECKING:
    from validator.faults import Box
    from validator.render.pdfium import Pdf
    from validator.render.view import View

_STRIPS = 16
_SIDE = 48
_NOTICEABLE = 3


class Look(NamedTuple):
    digest: bytes
    """Of the size and of every pixel."""
    strips: bytes
    """Eight bytes of digest for each band of rows."""
    thumbnail: bytes
    """How dark each cell of a coarse grid is."""

    def distance(self, other: Look) -> float:
        """From 0 for pages that are alike to 1 for pages with nothing in common."""
        import numpy as np

        one, two = (np.frombuffer(look.thumbnail, np.uint8) for look in (self, other))
        darker = np.maximum(one, two)
        apart = darker - np.minimum(one, two)
        cells = int((apart > _NOTICEABLE).sum()) / max(1, int((darker > _NOTICEABLE).sum()))
        return max(1e-6, (cells + int(apart.sum()) / max(1, int(darker.sum()))) / 2)


def are_identical(pdf_a: Pdf, pdf_b: Pdf, a: View, b: View) -> bool:
    """Runs in a rendering process. To compare two pages takes far less than to digest them."""
    return pdf_a.samples(a, COMPARING) == pdf_b.samples(b, COMPARING)


def look_at(pdf_a: Pdf, pdf_b: Pdf, side: int, view: View, ignored: list[Box]) -> Look:
    """Runs in a rendering process."""
    import numpy as np  # here, as the parent needs it only if pages differ

    pixels = (pdf_a, pdf_b)[side].draw(view, COMPARING)
    for box in ignored:
        pixels[view.slices(box)] = 255
    strips = b"".join(sha256(strip.data).digest()[:8] for strip in np.array_split(pixels, _STRIPS))
    size = "{:.1f} {:.1f}".format(*view.size).encode()
    sample = pixels[_spread(view.height)][:, _spread(view.width), 1]
    cells = sample.reshape(_SIDE, 8, _SIDE * 8).sum(axis=1, dtype=np.uint16).reshape(_SIDE, _SIDE, 8).sum(axis=2)
    return Look(sha256(size + strips).digest(), strips, (255 - cells // 64).astype(np.uint8).tobytes())


def _spread(length: int) -> list[int]:
    return [step * length // (_SIDE * 8) for step in range(_SIDE * 8)]
