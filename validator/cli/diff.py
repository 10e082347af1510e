"""`pdfvet diff`."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence

from validator.cli.console import wants_colour, with_progress
from validator.cli.main import FAILED, PASSED, UNDECIDED
from validator.cli.reading import add_jobs_option, add_reading_options, read_input, read_options
from validator.errors import UsageError
from validator.printable import storable
from validator.render.compare.files import Pair, compare_pairs, pairs_in
from validator.render.compare.settings import DPI, FINE_DPI, TOLERANCE, diff_settings
from validator.report.diff.formats import FORMATS, Compared, format_for, render
from validator.storage.outputs import refuse_overwriting, write_whole


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("a", metavar="A", help="the earlier file or folder, or - for standard input")
    add("b", metavar="B", help="the later one")
    add("-f", "--format", choices=FORMATS, help="default: text, or by the ending of --output")
    add("-o", "--output", action="append", default=[], metavar="FILE", help="write a report here too; repeatable")
    add("--pages", metavar="RANGES", help="compare only these pages of both files, such as 1-3,7,10-")
    add("--dpi", type=float, metavar="N", help=f"default: {DPI}, or {FINE_DPI} with --ignore-antialiasing")
    add("--tolerance", type=int, metavar="N", help=f"colour difference to ignore, out of 255 (default: {TOLERANCE})")
    add("--ignore-antialiasing", action="store_true", help="ignore edges that moved by a pixel or less")
    add(
        "--ignore-region",
        action="append",
        default=[],
        metavar="[PAGES:]L,B,R,T",
        help="left, bottom, right and top in points, as regions are reported; repeatable",
    )
    add_jobs_option(parser)
    add_reading_options(parser)
    parser.epilog = "Exit code: 0 the same, 1 different, 2 could not decide or wrong usage."


def run(arguments: argparse.Namespace) -> int:
    outputs = {path: arguments.format or format_for(path) for path in arguments.output}
    printed = "text" if outputs else arguments.format or "text"
    if printed == "png" and sys.stdout.isatty():
        raise UsageError("a terminal cannot show a PNG: give --output")
    settings = diff_settings(
        arguments.dpi,
        arguments.tolerance,
        arguments.ignore_antialiasing,
        arguments.ignore_region,
        arguments.pages,
        pictures=any(FORMATS[name].has_pictures for name in [printed, *outputs.values()]),
    )
    options = read_options(arguments)._replace(jobs=arguments.jobs)
    are_folders = os.path.isdir(arguments.a) and os.path.isdir(arguments.b)
    pairs: Sequence[Pair] = pairs_in(arguments.a, arguments.b) if are_folders else [_pair(arguments.a, arguments.b)]
    inputs = [path for pair in pairs for path in pair if isinstance(path, str)]
    for output in outputs:
        refuse_overwriting(output, inputs, "one of the files to compare")
    if are_folders:
        reports = with_progress(compare_pairs(pairs, settings, options), len(pairs), "Comparing")
    else:
        reports = compare_pairs(pairs, settings, options, with_progress)
    compared = Compared(list(reports), (arguments.a, arguments.b) if are_folders else None)
    for path, name in outputs.items():
        write_whole(path, _encoded(render(name, compared)))
    report = render(printed, compared, wants_colour())
    if isinstance(report, str):
        sys.stdout.write(report)
    else:
        sys.stdout.buffer.write(report)
    return {"same": PASSED, "different": FAILED, "undecided": UNDECIDED}[compared.status]


def _pair(a: str, b: str) -> Pair:
    if a == b == "-":
        raise UsageError("standard input can be read only once")
    if os.path.isdir(a) or os.path.isdir(b):
        folder, other = (a, b) if os.path.isdir(a) else (b, a)
        raise UsageError(f"{folder} is a folder and {other} is not: give two files, or two folders")
    return read_input(a), read_input(b)


def _encoded(report: str | bytes) -> bytes:
    return storable(report).encode() if isinstance(report, str) else report
