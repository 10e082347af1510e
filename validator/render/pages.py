"""Pages as pixels."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, NamedTuple, Self, TypeAlias

from validator.cos.file import PdfInput, open_file
from validator.errors import LockedError, RenderError
from validator.model.document import Document
from validator.model.pages import page_tree
from validator.options import DEFAULT_OPTIONS, ReadOptions
from validator.render.view import RenderSettings, View, view_of
from validator.render.worker import Parcel, Worker

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from validator.render.pdfium import Pdf

Pixels: TypeAlias = "NDArray[np.uint8]"

_DEFAULTS = RenderSettings()


class PageImage(NamedTuple):
    pixels: Pixels
    """Height × width × RGB; or height × width, if grey."""
    view: View


class PageRenderer:
    """Draws the pages of one document. A crash or a hang costs only the page that caused it.

    It does not ask what the file permits, since measuring is always allowed: whatever shows the pixels must ask.
    """

    def __init__(self, document: Document, worker: Worker | None = None) -> None:
        """Renderers that take turns can share a `worker`, which saves starting a process; its owner closes it."""
        self.document = document
        self._parcel = parcel_of(document)
        self._worker = worker or Worker(document.limits)
        self._owned: list[Worker | Document] = [] if worker else [self._worker]

    @classmethod
    def open(cls, source: PdfInput, options: ReadOptions = DEFAULT_OPTIONS, worker: Worker | None = None) -> Self:
        renderer = cls(Document(open_file(source, options)), worker)
        renderer._owned.append(renderer.document)
        return renderer

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        for owned in self._owned:
            owned.close()

    def render(self, number: int, settings: RenderSettings = _DEFAULTS) -> PageImage:
        """Draw a page, counted from 1. Raises `UndecidableError` if that fails; other pages can still be drawn."""
        view = view_of(self.document.pages[number - 1], settings)
        return PageImage(self._worker.run(_draw, [self._parcel], view, settings), view)


def parcel_of(document: Document) -> Parcel:
    """Pack a document for a rendering process. Raises `UndecidableError` if its encryption is in the way."""
    file, password = document.file, None
    if security := file.security:
        if file.is_locked:
            raise LockedError(security.lock_reason)
        if security.settings.is_public_key:
            raise RenderError("the file is encrypted for certificate holders, and PDFium cannot open such files")
        if security.access and security.access.role != "anyone":
            password = document.options.credentials.password
    source = file.source.mapped_path or bytes(file.source.data)
    return Parcel(os.urandom(16), source, password, len(document.pages), page_tree(document).is_sound)


def _draw(pdf: Pdf, view: View, settings: RenderSettings) -> Pixels:
    return pdf.draw(view, settings)
