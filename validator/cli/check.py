"""`pdfvet check`."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Iterator, Sequence

from validator.batch.many import available_cores, check_many
from validator.batch.paths import expand
from validator.cli.console import wants_colour, with_progress
from validator.cli.main import FAILED, PASSED, UNDECIDED
from validator.cli.reading import add_reading_options, positive, read_options
from validator.engine.checker import BYTES_PATH, CheckRequest, check_file, prepare
from validator.engine.inventories import MAKERS
from validator.errors import UsageError
from validator.outputs import write_whole
from validator.printable import printable
from validator.report.formats import FORMATS, Style, format_for, render
from validator.results import FileReport


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="+", metavar="PATH", help="a file, a folder (searched for .pdf files), or - for standard input")
    add(
        "-p",
        "--profile",
        action="append",
        default=[],
        metavar="NAME|FILE.toml",
        help="repeatable (default: pdf, and what the file claims)",
    )
    add("-f", "--format", choices=FORMATS, help="default: text, or by the ending of --output")
    add("-o", "--output", action="append", default=[], metavar="FILE", help="write a report here too; repeatable")
    add("-j", "--jobs", type=positive, metavar="N", help="processes (default: the cores available)")
    add("--decode-images", action="store_true", help="decode every image in full, to find damage inside it")
    add(
        "--inventory",
        action="append",
        default=[],
        choices=[*MAKERS, "all"],
        help="list these in the report; repeatable",
    )
    volume = parser.add_mutually_exclusive_group()
    volume.add_argument("-v", "--verbose", action="store_true", help="add reasons, every place and the inventories")
    volume.add_argument("-q", "--quiet", action="store_true", help="print only the verdicts")
    add_reading_options(parser)


def run(arguments: argparse.Namespace) -> int:
    files, empty_folders = expand(arguments.paths)
    outputs = {path: arguments.format or format_for(path) for path in arguments.output}
    _refuse_overwriting(outputs, files)
    printed = "text" if outputs else arguments.format or "text"
    options = read_options(arguments)._replace(decode_images=arguments.decode_images)
    wants_all = arguments.verbose or "all" in arguments.inventory
    request = CheckRequest(tuple(arguments.profile), options, tuple(MAKERS if wants_all else arguments.inventory))
    prepare(request)
    for folder in empty_folders:
        print(f"pdfvet: there is no PDF in {printable(folder)}", file=sys.stderr)

    kept: list[FileReport] = []
    statuses = {"undecided"} if empty_folders else set()

    def reports() -> Iterator[FileReport]:
        for report in with_progress(
            _reports(files, request, arguments.jobs or available_cores()), len(files), "Checking"
        ):
            statuses.add(report.status)
            kept.extend([report] if outputs else [])
            yield report

    verbosity = arguments.verbose - arguments.quiet
    sys.stdout.writelines(render(printed, reports(), Style(wants_colour(), verbosity)))
    for path, name in outputs.items():
        write_whole(path, "".join(render(name, kept, Style(verbosity=verbosity))).encode("utf-8", "backslashreplace"))
    return UNDECIDED if "undecided" in statuses else FAILED if "fail" in statuses else PASSED


def _reports(files: Sequence[str], request: CheckRequest, jobs: int) -> Iterator[FileReport]:
    if files.count(BYTES_PATH) > 1:
        raise UsageError("standard input can be read only once")
    from_disk = check_many([path for path in files if path != BYTES_PATH], request, jobs)
    for path in files:
        yield check_file(sys.stdin.buffer.read(), request) if path == BYTES_PATH else next(from_disk)
    next(from_disk, None)  # lets the workers go


def _refuse_overwriting(outputs: dict[str, str], files: Sequence[str]) -> None:
    for output in filter(os.path.isfile, outputs):
        if any(os.path.exists(path) and os.path.samefile(output, path) for path in files):
            raise UsageError(f"{output} is one of the files to check, and would be overwritten")
