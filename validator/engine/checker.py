"""Checks one file from its bytes to its report."""

from __future__ import annotations

import gc
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache, partial
from itertools import count
from typing import NamedTuple

from validator.cos.file import PdfInput, open_file
from validator.cos.permissions import may_quote
from validator.cos.text import parse_date, text_at
from validator.engine.catalog import BASE_PROFILE, catalog
from validator.engine.collector import Collector
from validator.engine.inventories import check_names, make_inventory
from validator.engine.locator import Locator
from validator.engine.plan import UNREADABLE, Plan, with_job
from validator.engine.runner import Runner, cause_of
from validator.errors import UnreadableError
from validator.faults import NOWHERE
from validator.job import RuleLimits
from validator.model.document import Document
from validator.options import DEFAULT_OPTIONS, ReadOptions
from validator.printable import printable
from validator.results import FileReport, Finding, Inventory, Undecided, Verdict

BYTES_PATH = "-"


class CheckRequest(NamedTuple):
    """What to check files for. It can be sent to another process."""

    profiles: tuple[str, ...] = ()
    """Names or paths. None means the base standard, and what each file claims."""
    options: ReadOptions = DEFAULT_OPTIONS
    inventories: tuple[str, ...] = ()
    picture_bytes: int | None = None
    """If given, each report gets a preview, with so many bytes of page images at most."""
    job: RuleLimits = ()
    """What was ordered from the printer, as limits that replace the profiles' own."""


def prepare(request: CheckRequest) -> Plan:
    """Load what the request names, so that a mistake in it is raised before any file is read."""
    check_names(request.inventories)
    return _plan(request.profiles or (BASE_PROFILE,), request.job)


def _plan(names: tuple[str, ...], job: RuleLimits = ()) -> Plan:
    edited = tuple(os.stat(name).st_mtime_ns for name in names if name.endswith(".toml") and os.path.exists(name))
    return _cached_plan(names, edited, job)


@lru_cache(maxsize=64)
def _cached_plan(names: tuple[str, ...], edited: tuple[int, ...], job: RuleLimits) -> Plan:
    return Plan(with_job([catalog().profile(name) for name in names], job), catalog())


def check_file(source: PdfInput, request: CheckRequest, path: str | None = None) -> FileReport:
    """Return the report, whatever state the file is in. `path` is what the report calls it."""
    plan = prepare(request)
    path = path or (BYTES_PATH if isinstance(source, bytes) else os.fspath(source))
    with _collection_paused():
        try:
            document = Document(open_file(source, request.options))
        except UnreadableError as error:
            collector = Collector(Locator(None, False), False)
            for check in plan.by_rule[UNREADABLE]:
                collector.add(check, {"cause": str(error)}, lambda: NOWHERE)
            return _report(path, plan.names, collector.findings(), {})
        except OSError as error:
            return undecided_report(path, request, f"cannot read the file: {error.strerror or error}")
        except Exception as error:  # noqa: BLE001 - reported as the cause
            return undecided_report(path, request, cause_of(error))
        with document:
            return _check_document(document, request, plan, path)


def undecided_report(path: str, request: CheckRequest, cause: str) -> FileReport:
    """Return the report of a file that could not be checked at all."""
    names = prepare(request).names
    return _report(path, names, [], {cause: set(names)})


@contextmanager
def _collection_paused() -> Iterator[None]:
    """Parsing makes millions of objects and no garbage, so the cycle collector would only cost time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _check_document(document: Document, request: CheckRequest, plan: Plan, path: str) -> FileReport:
    counting = document.options._replace(attachment_count=document.options.attachment_count or count(1))
    document.check_embedded = partial(_check_embedded, counting)
    can_quote = may_quote(document.file)
    collector = Collector(Locator(document, can_quote), can_quote)
    claims: list[str] = []
    first = Runner(document, plan, collector)
    with first.guard(() if request.profiles else plan.names):
        claims = _claims(document)
    if claims and not request.profiles:
        plan = _plan((BASE_PROFILE, *claims), request.job)
    runner = Runner(document, plan, collector)
    runner.run()
    report = FileReport(path=path, status="pass", verdicts={}, size=document.file.source.size, claims=claims)
    with runner.guard(plan.names):
        _describe(document, report, request.inventories)
    undecided = {cause: names for cause, names in first.undecided.items() if names} | runner.undecided
    report = _report(path, plan.names, collector.findings(), undecided, report)
    if request.picture_bytes is not None:
        from validator.engine.previewer import make_preview

        report.preview = make_preview(document, plan, report.findings, request.picture_bytes)
    return report


def _claims(document: Document) -> list[str]:
    from validator.model.metadata.claims import claimed_profiles

    claimed = [] if document.file.is_locked else claimed_profiles(document)
    return [name for name in claimed if name in catalog().profile_names]


def _describe(document: Document, report: FileReport, inventories: Sequence[str]) -> None:
    report.version = f"{document.version:.1f}"
    if document.file.is_locked:
        return
    report.pages = len(document.pages)
    if may_quote(document.file):
        producer = text_at(document.info, "Producer")
        report.producer = producer and printable(producer[:200])
    created = parse_date(text_at(document.info, "CreationDate") or "")
    report.created = created.isoformat() if created else None
    report.inventories = [found for name in inventories if (found := _inventory(name, document)).rows]


def _inventory(name: str, document: Document) -> Inventory:
    """A list that cannot be made says why. It is no rule, so the choice of a format never changes a verdict."""
    try:
        return make_inventory(name, document)
    except Exception as error:  # noqa: BLE001 - reported as the cause
        return Inventory(name, name.capitalize(), [{"not_listed": cause_of(error)}])


def _check_embedded(parent: ReadOptions, data: bytes, profiles: list[str]) -> FileReport:
    options = parent._replace(depth=parent.depth + 1, jobs=1)
    if options.depth > parent.limits.attachment_depth:
        raise parent.limits.exceeded("attachment_depth", "the nesting of embedded PDFs")
    if parent.attachment_count and next(parent.attachment_count) > parent.limits.attachments:
        raise parent.limits.exceeded("attachments", "the number of embedded PDFs")
    return check_file(data, CheckRequest(tuple(profiles), options))


def _report(
    path: str,
    names: Sequence[str],
    findings: list[Finding],
    undecided: dict[str, set[str]],
    report: FileReport | None = None,
) -> FileReport:
    report = report or FileReport(path=path, status="pass", verdicts={})
    report.findings = findings
    report.undecided = [Undecided(cause, [n for n in names if n in left]) for cause, left in undecided.items()]
    failed = {name for finding in findings for name, severity in finding.severities.items() if severity == "error"}
    open_names = {name for left in undecided.values() for name in left}
    report.verdicts = {name: _verdict(name in failed, name in open_names) for name in names}
    report.status = _verdict(bool(failed), bool(open_names))
    return report


def _verdict(has_error: bool, is_incomplete: bool) -> Verdict:
    return "fail" if has_error else "undecided" if is_incomplete else "pass"
