"""The public functions."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, TypedDict, Unpack

from validator.cores import available_cores
from validator.limits import limits_with
from validator.options import Credentials, ReadOptions

if TYPE_CHECKING:
    from validator.cos.file import PdfInput
    from validator.diff_results import DiffReport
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
    trim_size: str | None = None,
    bleed: str | float | None = None,
    pages: int | None = None,
    inks: str | int | Sequence[str] | None = None,
) -> FileReport:
    """Check a PDF, given as a path or as bytes. By default: against `pdf`, and every standard that it claims.

    Whatever is wrong with the file is in the report. Only a wrong argument raises, as `UsageError`.
    `trim_size`, `bleed`, `pages` and `inks` say what was ordered, for a press profile to check.
    """
    from validator.engine.checker import CheckRequest, check_file
    from validator.job import job_limits

    names = (profiles,) if isinstance(profiles, str) else tuple(map(str, profiles or ()))
    options = ReadOptions(Credentials(password, key), limits_with(limits or {}), decode_images)
    return check_file(
        source, CheckRequest(names, options, tuple(inventories), job=job_limits(trim_size, bleed, pages, inks))
    )


class DiffOptions(TypedDict, total=False):
    """docs/diff.md explains each."""

    dpi: float
    tolerance: int
    ignore_antialiasing: bool
    ignore_regions: Iterable[str | Sequence[float]]
    pages: str
    pictures: bool
    jobs: int
    password: str
    limits: Mapping[str, int]


def diff(a: PdfInput, b: PdfInput, **options: Unpack[DiffOptions]) -> DiffReport:
    """Compare the look of two PDFs, given as paths or as bytes.

    Whatever is wrong with a file is in the report. Only a wrong argument raises, as `UsageError`.
    """
    (report,) = _compare([(a, b)], **options)
    return report


def diff_folders(
    a: str | os.PathLike[str], b: str | os.PathLike[str], **options: Unpack[DiffOptions]
) -> list[DiffReport]:
    """Compare the PDFs that have the same path below two folders. A file with no partner is `different`."""
    from validator.render.compare.files import pairs_in

    return _compare(pairs_in(a, b), **options)


def _compare(
    pairs: Iterable[tuple[PdfInput | None, PdfInput | None]],
    *,
    dpi: float | None = None,
    tolerance: int | None = None,
    ignore_antialiasing: bool = False,
    ignore_regions: Iterable[str | Sequence[float]] = (),
    pages: str | None = None,
    pictures: bool = False,
    jobs: int = 0,
    password: str | None = None,
    limits: Mapping[str, int] | None = None,
) -> list[DiffReport]:
    from validator.render.compare.files import compare_pairs
    from validator.render.compare.settings import diff_settings

    settings = diff_settings(dpi, tolerance, ignore_antialiasing, ignore_regions, pages, pictures)
    reading = ReadOptions(Credentials(password), limits_with(limits or {}), jobs=max(jobs, 0) or available_cores())
    return list(compare_pairs(pairs, settings, reading))


def open(
    source: PdfInput, *, password: str | None = None, key: bytes | None = None, limits: Mapping[str, int] | None = None
) -> Document:
    """Return the object model of a PDF. Raises `OSError`, or `UnreadableError` if it is no PDF."""
    from validator.cos.file import open_file
    from validator.model.document import Document

    return Document(open_file(source, ReadOptions(Credentials(password, key), limits_with(limits or {}))))
