"""The public functions."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, TypedDict, Unpack

from validator.limits import limits_with
from validator.options import Credentials, ReadOptions, available_cores

if TYPE_CHECKING:
    from validator.cos.file import PdfInput
    from validator.diff_results import DiffReport
    from validator.gate.settings import Settings
    from validator.model.document import Document
    from validator.results import FailOn, FileReport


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


def waive(
    reports: Iterable[FileReport],
    ignore: Iterable[str] = (),
    baseline: str | os.PathLike[str] | None = None,
    *,
    update_baseline: bool = False,
    profiles: Iterable[str | os.PathLike[str]] = (),
) -> list[FileReport]:
    """Set `waived` on the findings of ignored rules and on those in the baseline; `report.outcome()` then counts it.

    `profiles` names the house profiles whose own rules are to be ignored.
    """
    from validator.gate.waivers import Waivers

    waivers = Waivers(ignore, baseline, update_baseline=update_baseline, profiles=profiles)
    marked = list(map(waivers.apply, reports))
    waivers.save()
    return marked


def write_report(
    reports: Iterable[FileReport], path: str | os.PathLike[str], format: str | None = None, *, fail_on: FailOn = "error"
) -> None:
    """Write the reports as `--output` does. By default the ending tells the format."""
    from validator.report.formats import Style, format_for, render
    from validator.storage.outputs import write_text

    style = Style(fail_on=fail_on, is_file=True)
    write_text(path, render(format or format_for(os.fspath(path)), reports, style))


def read_settings(folder: str | os.PathLike[str] = "") -> Settings:
    """Return the settings that the command would use in this folder. `check` itself reads none."""
    from validator.gate.settings import nearest_settings

    return nearest_settings(folder)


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
