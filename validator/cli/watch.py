"""`pdfvet watch`."""

from __future__ import annotations

import argparse
import math
import os
import sys
from contextlib import closing

from validator.batch.hot_folder import HotFolder, Sorting
from validator.cli.checking import Checking, add_checking_options
from validator.cli.console import note, wants_colour
from validator.cli.main import UNDECIDED
from validator.cli.stopping import stopping_on_sigterm
from validator.errors import UsageError
from validator.printable import printable
from validator.report.formats import FORMATS, render


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", metavar="IN", help="the folder that files land in")
    add("--to", metavar="FOLDER", help="where the folders pass, fail and undecided are (default: in IN)")
    add("--settle", type=_seconds, default=3.0, metavar="SECONDS", help="how long a file must lie still (default: 3)")
    add("--once", action="store_true", help="end when IN holds nothing more to check")
    add_checking_options(parser, outputs=False)


def run(arguments: argparse.Namespace) -> int:
    if arguments.update_baseline:
        raise UsageError("a hot folder cannot record a baseline; do that with `pdfvet check`")
    arguments.format = arguments.format or "html"
    checking = Checking(arguments)
    name, style = checking.printed, checking.style
    sorting = Sorting(
        folder=arguments.to or arguments.folder,
        outcome=lambda report: checking.judge(report).outcome(style.fail_on),
        render=lambda report: render(name, [report], style._replace(is_file=True)),
        ending=next(iter(FORMATS[name].endings), ".txt"),
    )
    folder = HotFolder(arguments.folder, sorting, arguments.settle, note)
    if not (arguments.once or arguments.quiet):
        note(f"watching {arguments.folder}; Ctrl-C ends it")
    filed = folder.watch(checking.request_for(1), checking.jobs, once=arguments.once)
    with stopping_on_sigterm(), closing(filed):
        for report, target in filed:
            line = "".join(render("text", [report], style._replace(colour=wants_colour(), verbosity=-1)))
            shown = target if os.path.isabs(sorting.folder) else os.path.relpath(target)
            sys.stdout.write(f"{line.rstrip()} -> {printable(shown)}\n")
            sys.stdout.flush()
    return UNDECIDED if folder.unmoved else checking.exit_code


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = -1
    if not 0 <= seconds < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds, such as 3 or 0.5")
    return seconds
