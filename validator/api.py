"""The public functions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from validator.limits import limits_with
from validator.options import Credentials, ReadOptions

if TYPE_CHECKING:
    from validator.cos.file import PdfInput
    from validator.model.document import Document
    from validator.results import FileReport


def check(
    source: PdfInput,
    profiles: Iterable[str] | None = None,
    *,
    password: str | None = None,
    key: bytes | None = None,
    limits: Mapping[str, int] | None = None,
    decode_images: bool = False,
    inventories: Iterable[str] = (),
) -> FileReport:
    """Check a PDF, given as a path or as bytes. By default: against `pdf`, and every standard that it claims.

    Whatever is wrong with the file is in the report. Only a wrong argument raises, as `UsageError`.
    """
    from validator.engine.checker import CheckRequest, check_file

    names = (profiles,) if isinstance(profiles, str) else tuple(map(str, profiles or ()))
    options = ReadOptions(Credentials(password, key), limits_with(limits or {}), decode_images)
    return check_file(source, CheckRequest(names, options, tuple(inventories)))


def open(
    source: PdfInput, *, password: str | None = None, key: bytes | None = None, limits: Mapping[str, int] | None = None
) -> Document:
    """Return the object model of a PDF. Raises `OSError`, or `UnreadableError` if it is no PDF."""
    from validator.cos.file import open_file
    from validator.model.document import Document

    return Document(open_file(source, ReadOptions(Credentials(password, key), limits_with(limits or {}))))
