"""A worker's part in an audit: read one entry, hash it, check it, and make the rows that the store keeps."""

from __future__ import annotations

import hashlib
import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import IO, NamedTuple

from validator.batch.entries import HEAD_BYTES, Entry, Origin, describe, is_pdf
from validator.batch.pool import Pool
from validator.batch.scratch import IN_MEMORY, Scratch
from validator.batch.stored_reports import pack_report
from validator.engine.checker import CheckRequest, check_file, undecided_report
from validator.errors import UndecidableError
from validator.printable import storable
from validator.results import Cell, FileReport

Row = tuple[Cell, ...]


class Task(NamedTuple):
    entry: Entry
    known_sha256: str | None = None
    """Content with this hash has a result that still holds."""
    was_pdf: bool = False
    """It was one under this size and date, so if it no longer looks like one, it is damaged."""


class Rows(NamedTuple):
    """A report, as the store's tables want it."""

    file: Row
    verdicts: list[Row]
    claims: list[Row]
    findings: list[Row]
    causes: list[Row]
    report: bytes


class Outcome(NamedTuple):
    """With neither hash nor rows, the file is no PDF. With only a hash, its stored result still holds."""

    entry: Entry
    sha256: str | None = None
    rows: Rows | None = None


def examining_pool(request: CheckRequest, scratch: Scratch, jobs: int) -> Pool[Task, Outcome]:
    def lost(task: Task, cause: str) -> Outcome:
        scratch.release(task.entry.path)
        return unexamined(task.entry, request, cause)

    return Pool(partial(examine, request, scratch), lost, jobs, request.options.limits)


def examine(request: CheckRequest, scratch: Scratch, task: Task) -> Outcome:
    try:
        return _examine(request, scratch, task)
    finally:
        scratch.release(task.entry.path)


def unexamined(entry: Entry, request: CheckRequest, cause: str) -> Outcome:
    return Outcome(entry._replace(content=None), None, _rows(undecided_report(entry.given, request, cause)))


def _examine(request: CheckRequest, scratch: Scratch, task: Task) -> Outcome:
    entry = task.entry._replace(content=None)
    try:
        source = _read(task.entry, scratch, task.was_pdf)
        if source is None:
            return Outcome(entry)
        with io.BytesIO(source) if isinstance(source, bytes) else open(source, "rb") as file:
            sha256 = hashlib.file_digest(file, "sha256").hexdigest()
    except UndecidableError as error:
        return unexamined(entry, request, str(error))
    except MemoryError:
        raise
    except Exception as error:  # noqa: BLE001 - each decompressor and file system has errors of its own
        return unexamined(entry, request, f"cannot read the file: {describe(error)}")
    if sha256 == task.known_sha256:
        return Outcome(entry, sha256)
    return Outcome(entry, sha256, _rows(check_file(source, request, entry.given)))


def _read(entry: Entry, scratch: Scratch, was_pdf: bool) -> bytes | str | None:
    """Return a PDF's bytes, or its path if it is big; None for any other file."""
    with _opened(entry, scratch) as file:
        head = file.read(HEAD_BYTES)
        if not (was_pdf or is_pdf(entry.path, head)):
            return None
        place = entry.content
        if isinstance(place, Origin) and place.url is None and entry.member is None:
            return place.path if os.fstat(file.fileno()).st_size > IN_MEMORY else head + file.read()
        return scratch.hold(entry.path, entry.size, head, file)


@contextmanager
def _opened(entry: Entry, scratch: Scratch) -> Iterator[IO[bytes]]:
    file: IO[bytes]
    if not isinstance(entry.content, Origin):
        file = io.BytesIO(entry.content or b"")
    elif entry.member is None:
        file = entry.content.open()
    else:
        from validator.batch.archives import open_member

        file = open_member(entry.content, entry.member, scratch.folder)
    with file:
        yield file


def _rows(report: FileReport) -> Rows:
    severities = [finding.severity for finding in report.findings]
    counts = severities.count("error"), severities.count("warning")
    described = report.version, report.pages, report.producer, report.created
    return Rows(
        (report.status, not report.undecided, *counts, *described),
        list(report.verdicts.items()),
        [(claim,) for claim in dict.fromkeys(report.claims)],
        [(found.rule, found.severity, found.count, storable(found.message)) for found in report.findings],
        [(storable(undecided.cause),) for undecided in report.undecided],
        pack_report(report),
    )
