"""Compares two files, or two folders by file name. Whatever is wrong with a file goes in its report."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any

from validator.cos.file import PdfInput, open_file
from validator.diff_results import DiffReport
from validator.errors import PdfvetError, UndecidableError, UsageError, own_fault
from validator.model.document import Document
from validator.printable import printable
from validator.render.compare.documents import Comparison, Progress
from validator.render.compare.unseen import unseen_changes
from validator.render.pages import parcel_of
from validator.render.pool import Pool

if TYPE_CHECKING:
    from validator.options import ReadOptions
    from validator.render.compare.settings import DiffSettings

Pair = tuple[PdfInput | None, PdfInput | None]
_PICTURED_PAGES = 50


def _silently(items: Iterable[Any], total: int, label: str) -> Iterable[Any]:
    return items


def compare_pairs(
    pairs: Iterable[Pair], settings: DiffSettings, options: ReadOptions, progress: Progress = _silently
) -> Iterator[DiffReport]:
    room = _PICTURED_PAGES
    with Pool(options.jobs, options.limits) as pool:
        for a, b in pairs:
            report = DiffReport(path_a=_name(a), path_b=_name(b), same=False, status="undecided")
            if a is None or b is None:
                report.status = "different"
                report.notes.append(f"the file is only in the {'second' if a is None else 'first'} folder")
                yield report
                continue
            with ExitStack() as stack:
                documents = []
                for name, source in (("A", a), ("B", b)):
                    with _noting_failure(report, f"{name} cannot be compared"):
                        documents.append(_opened(source, options, stack))
                if not report.notes:
                    with _noting_failure(report, "the files cannot be compared"):
                        _fill(report, Comparison(documents[0], documents[1], settings, pool, progress), room)
            room -= len(report.pictures)
            yield report


@contextmanager
def _noting_failure(report: DiffReport, what: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # noqa: BLE001 - reported as the cause
        if isinstance(error, PdfvetError | OSError):
            cause = getattr(error, "strerror", None) or str(error)
        else:
            cause = own_fault(error)
        report.same, report.status = False, "undecided"
        report.notes.append(printable(f"{what}: {cause}"))


def pairs_in(folder_a: str | os.PathLike[str], folder_b: str | os.PathLike[str]) -> list[tuple[str | None, str | None]]:
    """Pair the PDFs that have the same path below the two folders."""
    in_a, in_b = _pdfs_below(os.fspath(folder_a)), _pdfs_below(os.fspath(folder_b))
    if not in_a and not in_b:
        raise UsageError(f"there is no PDF in {folder_a} or {folder_b}")
    return [(in_a.get(name), in_b.get(name)) for name in sorted(in_a | in_b)]


def _pdfs_below(folder: str) -> dict[str, str]:
    def refuse(error: OSError) -> None:
        raise UsageError(f"{error.filename}: {error.strerror}")

    paths = (os.path.join(parent, name) for parent, _, names in os.walk(folder, onerror=refuse) for name in names)
    files = (path for path in paths if os.path.isfile(path) or not os.path.exists(path))  # a pipe would block
    return {os.path.relpath(path, folder): path for path in files if path.lower().endswith(".pdf")}


def _name(source: PdfInput | None) -> str | None:
    return None if source is None else "-" if isinstance(source, bytes) else os.fspath(source)


def _opened(source: PdfInput, options: ReadOptions, stack: ExitStack) -> Document:
    document = stack.enter_context(Document(open_file(source, options)))
    if not parcel_of(document).page_count:
        raise UndecidableError("it has no pages")
    return document


def _fill(report: DiffReport, comparison: Comparison, room: int) -> None:
    report.pages, report.notes = comparison.pages(), comparison.notes
    statuses = {page.status for page in report.pages}
    if not statuses:
        report.notes.append("neither file has any of the pages that were asked for")
        return
    report.same = statuses == {"same"}
    report.status = "same" if report.same else "undecided" if "undecided" in statuses else "different"
    pairs = [comparison.pair(page) for page in report.pages if page.a and page.b]
    try:
        report.unseen += unseen_changes(*comparison.documents, pairs)
    except UndecidableError as error:
        report.notes.append(f"the list of changes that do not show is incomplete: {error}")
    if comparison.settings.pictures:
        report.pictures = comparison.pictures(report.pages, room)
