"""Joins an image's JBIG2 data with its JBIG2Globals (ISO 32000-1, 7.4.7)."""

from __future__ import annotations

from typing import TYPE_CHECKING

from validator.cos.stream import Stream, stream_at
from validator.model.images.jbig2.bitmaps import Bitmap
from validator.model.images.jbig2.budget import Budget
from validator.model.images.jbig2.errors import Jbig2Error, UnreadFeatureError
from validator.model.images.jbig2.page import Globals, decode_globals, decode_page
from validator.model.subject import per_document

if TYPE_CHECKING:
    from validator.model.document import Document
    from validator.model.images.image import Image

_KEPT_STREAMS = 4
_KEPT_BYTES = 64 << 20


def decode_jbig2(image: Image, data: bytes, width: int, height: int, label: str) -> Bitmap:
    """Return one byte a pixel, with 0 for black as PDF has it."""
    budget = Budget(image.document.file.allowance, label)
    stream = stream_at(image.codec_parameters, "JBIG2Globals")
    shared = None if stream is None else _globals(image.document, stream, budget)
    page = decode_page(data, shared, width, height, budget)
    page ^= 1
    return page


@per_document
def _recent(document: Document) -> dict[int, Globals | str]:
    """The last few JBIG2Globals, or what is wrong with them. Often all the pages of a book share one."""
    return {}


def _globals(document: Document, stream: Stream, budget: Budget) -> Globals:
    if stream.has("F"):
        raise UnreadFeatureError("its JBIG2Globals in another file")
    recent = _recent(document)
    result = recent.pop(stream.start, None)
    if result is None:
        while len(recent) >= _KEPT_STREAMS or _size(recent) > _KEPT_BYTES:
            del recent[next(iter(recent))]
        try:
            result = decode_globals(stream.data(), budget)
        except Jbig2Error as error:
            result = f"in JBIG2Globals, {error}"
    recent[stream.start] = result
    if isinstance(result, str):
        raise Jbig2Error(result)
    return result


def _size(recent: dict[int, Globals | str]) -> int:
    return sum(result.size for result in recent.values() if isinstance(result, Globals))
