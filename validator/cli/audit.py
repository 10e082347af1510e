"""`pdfvet audit`."""

from __future__ import annotations

import argparse
import os
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from functools import cache, partial
from importlib import import_module

from validator.batch.audit import Audit, Tally
from validator.batch.entries import without_secrets
from validator.batch.sources import Sources
from validator.batch.store import Store, open_store
from validator.batch.store_format import own_files
from validator.batch.summary import summarise
from validator.cli.audit_progress import Progress
from validator.cli.checking import Checking, add_checking_options
from validator.cli.console import note
from validator.cli.main import FAILED
from validator.cli.stopping import stopping_on_sigterm
from validator.engine.inventories import MAKERS
from validator.errors import UsageError
from validator.phrases import counted
from validator.report.formats import FORMATS, Style, render
from validator.results import FileReport

_SUMMARY_FORMATS = ("text", "html")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="*", metavar="PATH|URL", help="a folder, a file, a ZIP or tar file, or a URL such as s3://…")
    add("--store", required=True, metavar="FILE", help="the SQLite file for the results; a later run resumes from it")
    add("--paths-from", action="append", default=[], metavar="FILE", help="a list, one a line; - is standard input")
    add("--reread", action="store_true", help="hash unchanged files too, and flag those whose content differs")
    add("--prune", action="store_true", help="drop the results of files that this run does not come across")
    add("--scheduler", metavar="ADDRESS", help="check on a Dask cluster, such as tcp://HOST:8786")
    add_checking_options(parser)


def run(arguments: argparse.Namespace) -> int:
    _refuse_misuse(arguments)
    checking = Checking(arguments, [*arguments.paths, *arguments.paths_from])
    # What is stored must not depend on this run's formats, or asking for another would check everything again.
    wanted = {*FORMATS["json"].inventories, *arguments.inventory}
    request = checking.request._replace(inventories=tuple(name for name in MAKERS if wanted & {name, "all"}))
    with stopping_on_sigterm(), ExitStack() as stack:
        lists = [_rereadable(path, stack) for path in arguments.paths_from]
        sources = Sources(arguments.paths, lists, own_files(arguments.store))
        store = stack.enter_context(open_store(arguments.store))
        if arguments.paths or arguments.paths_from:
            with Progress() as progress:
                audit = Audit(store, request, reread=arguments.reread, progress=progress.show)
                tally = audit.run(sources, checking.jobs, arguments.scheduler)
            _conclude(tally, store, arguments)
        return _report(store, checking, arguments.store)


def _refuse_misuse(arguments: argparse.Namespace) -> None:
    if "-" in arguments.paths:
        raise UsageError("an audit cannot resume from standard input; for a list of paths, give --paths-from -")
    if not (arguments.paths or arguments.paths_from) and (
        arguments.prune or arguments.reread or not os.path.isfile(arguments.store)
    ):
        raise UsageError("name a folder, an archive or a URL to audit, or give --paths-from")
    if any(
        path and os.path.realpath(path) in own_files(arguments.store)
        for path in (*arguments.output, arguments.baseline)
    ):
        raise UsageError(f"{arguments.store} is the store, and would be overwritten")


def _rereadable(path: str, stack: ExitStack) -> str:
    """Return the path of a list, or of a copy if it comes through a pipe."""
    if path != "-" and (os.path.isfile(path) or not os.path.exists(path)):
        return path
    from tempfile import TemporaryDirectory

    source = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))  # noqa: SIM115
    with open(os.path.join(stack.enter_context(TemporaryDirectory(prefix="pdfvet-")), "paths"), "wb") as copy:
        shutil.copyfileobj(source, copy)
    return copy.name


def _conclude(tally: Tally, store: Store, arguments: argparse.Namespace) -> None:
    if not (tally.checked or tally.unchanged):
        names = ", ".join(map(without_secrets, [*arguments.paths, *arguments.paths_from]))
        raise UsageError(f"there is no PDF in {names}")
    if not arguments.quiet:
        note(f"checked {counted(tally.checked, 'file')}, and kept the results of {tally.unchanged:,} unchanged")
    unmet = counted(count := sum(1 for _ in store.unmet()), "stored result")
    if arguments.prune and tally.unlisted:
        note("nothing was pruned, since not every folder or archive could be listed")
    elif arguments.prune:
        store.prune()
        note(f"pruned {unmet}")
    elif count and not arguments.quiet:
        note(f"the report includes {unmet} for files that this run did not come across; --prune drops them")


def _report(store: Store, checking: Checking, store_name: str) -> int:
    summary = cache(partial(summarise, store.database, store_name))

    def summarising(name: str, reports: Iterable[FileReport], style: Style) -> Iterator[str]:
        waived = 0
        for report in reports:
            waived += any(finding.waived for finding in report.findings)
            if name == "text" and style.verbosity > 0:
                yield from render(name, [report], style)
        module = import_module(f"validator.report.audit_{name}")
        yield from module.render_summary(summary()._replace(waived=waived), style)

    is_summary_only = {checking.printed, *checking.outputs.values()} <= set(_SUMMARY_FORMATS)
    needs_reports = not is_summary_only or checking.has_waivers or checking.style.verbosity > 0
    own = {name: partial(summarising, name) for name in _SUMMARY_FORMATS}
    code = checking.deliver(store.reports() if needs_reports else store.one_of_each_outcome(), own)
    if altered := store.count_altered():
        note(f"{counted(altered, 'file')} changed under the same size and date; the store has each former_sha256")
        return code if checking.style.fail_on == "never" else max(code, FAILED)
    return code
