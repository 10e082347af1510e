"""`pdfvet check`."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator, Sequence

from validator.batch.many import check_many
from validator.batch.paths import expand
from validator.cli.checking import Checking, add_checking_options
from validator.cli.console import note, with_progress
from validator.cli.main import UNDECIDED
from validator.engine.checker import BYTES_PATH, CheckRequest, check_file
from validator.errors import UsageError
from validator.results import FileReport


def configure(parser: argparse.ArgumentParser) -> None:
    paths_help = "a file, a folder (searched for .pdf files), or - for standard input"
    parser.add_argument("paths", nargs="+", metavar="PATH", help=paths_help)
    add_checking_options(parser)


def run(arguments: argparse.Namespace) -> int:
    files, empty_folders = expand(arguments.paths)
    if files.count(BYTES_PATH) > 1:
        raise UsageError("standard input can be read only once")
    checking = Checking(arguments, files)
    for folder in empty_folders:
        note(f"there is no PDF in {folder}")
    request = checking.request_for(len(files))
    code = checking.deliver(with_progress(_reports(files, request, checking.jobs), len(files), "Checking"))
    return UNDECIDED if empty_folders else code


def _reports(files: Sequence[str], request: CheckRequest, jobs: int) -> Iterator[FileReport]:
    from_disk = check_many([path for path in files if path != BYTES_PATH], request, jobs)
    for path in files:
        yield check_file(sys.stdin.buffer.read(), request) if path == BYTES_PATH else next(from_disk)
    next(from_disk, None)  # lets the workers go
