"""Assertions about PDFs, for any test runner. The pytest plugin hands them out as fixtures."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Unpack

from validator import api
from validator.errors import UsageError
from validator.report.formats import Style, render
from validator.results import FAILING, FailOn, FileReport
from validator.storage.outputs import write_whole
from validator.storage.userfiles import read_bytes

if TYPE_CHECKING:
    from validator.cos.file import PdfInput
    from validator.gate.settings import Settings


def assert_conforms(
    pdf: PdfInput,
    *profiles: str | os.PathLike[str],
    fail_on: FailOn | None = None,
    ignore: Iterable[str] = (),
    settings: Settings | None = None,
    **options: Any,
) -> FileReport:
    """Fail with the text report, unless `pdfvet check` would exit with 0. `options` are those of `validator.check`."""
    __tracebackhide__ = True
    settings = settings or api.read_settings()
    fail_on = fail_on or settings.fail_on
    if fail_on not in FAILING:
        raise UsageError(f"fail_on must be one of {', '.join(FAILING)}, not {fail_on!r}")
    names = tuple(os.fspath(profile) for profile in profiles) or settings.profiles
    standing = {"decode_images": settings.decode_images, "limits": settings.limits, **settings.job_for(names)}
    report = api.check(pdf, names, **(standing | options))
    ignored = [*settings.ignore, *([ignore] if isinstance(ignore, str) else ignore)]
    api.waive([report], ignored, settings.baseline, profiles=[*names, *settings.profiles])
    if report.outcome(fail_on) != "pass":
        raise AssertionError("".join(render("text", [report], Style(fail_on=fail_on))).rstrip())
    return report


def assert_looks_like(
    pdf: PdfInput, stored: str | os.PathLike[str], *, update: bool = False, **options: Unpack[api.DiffOptions]
) -> None:
    """Fail with what changed, unless the PDF looks like the stored one. With `update`, store it instead."""
    __tracebackhide__ = True
    from validator.report.diff.formats import Compared
    from validator.report.diff.text import render as comparison_text

    report = api.diff(stored, pdf, **options) if os.path.exists(stored) else None
    if report and report.same:
        return  # also when updating, so that a new date in the file does not show up in version control
    if update:
        report = api.diff(pdf, pdf, **options)
        if report.same:  # else it cannot be drawn, and must not replace one that can
            write_whole(stored, pdf if isinstance(pdf, bytes) else read_bytes(pdf))
            return
    if report is None:
        raise AssertionError(f"there is no stored PDF {os.fspath(stored)}; to store this one, run with --pdfvet-update")
    advice = "\nIf the change is meant, run with --pdfvet-update." if report.status == "different" else ""
    raise AssertionError((comparison_text(Compared([report])) + advice).rstrip())
