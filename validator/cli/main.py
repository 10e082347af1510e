"""The `pdfvet` command. Each subcommand is a module with `configure(parser)` and `run(arguments)`."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from validator import __version__
from validator.errors import PdfvetError
from validator.printable import printable

PASSED, FAILED, UNDECIDED = 0, 1, 2
_INTERRUPTED = 130

COMMANDS = {
    "check": "say whether files conform, and where and why not",
    "audit": "check a whole archive into a store, and sum it up; resumable",
    "watch": "check what lands in a hot folder, and sort it by verdict",
    "diff": "say whether two files look the same, and where not",
    "render": "write pages as PNG",
    "inspect": "summarise a file, or show one object as parsed",
    "explain": "say what a rule checks, and why",
    "rules": "list the rules",
    "profiles": "list the profiles",
    "completion": "print the script that completes pdfvet's options in a shell",
}


def build_parser(chosen: Sequence[str]) -> argparse.ArgumentParser:
    """Return the parser, with the options of only the `chosen` subcommands, as loading one takes time."""
    parser = argparse.ArgumentParser(
        prog="pdfvet",
        description="Check PDF files against the base standard, PDF/A, PDF/UA, PDF/X and print requirements.",
        epilog="Exit code: 0 passed, 1 failed, 2 could not decide or wrong usage.",
    )
    parser.add_argument("--version", action="version", version=f"pdfvet {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
        if name in chosen:
            module = import_module(f"validator.cli.{name}")
            module.configure(command)
            command.set_defaults(run=module.run, parser=command)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    given = list(sys.argv[1:] if argv is None else argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="backslashreplace")
    try:
        arguments, rest = build_parser(given[:1]).parse_known_args(given or ["--help"])
        if rest:  # paths may stand on both sides of an option
            arguments = arguments.parser.parse_intermixed_args(given[1:])
        code: int = arguments.run(arguments)
        sys.stdout.flush()
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader has gone, as `head` does. Python would complain while flushing at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return UNDECIDED
    except PdfvetError as error:
        return _complain(str(error))
    except OSError as error:
        return _complain(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    return code


def _complain(message: str) -> int:
    print(f"pdfvet: {printable(message)}", file=sys.stderr)
    return UNDECIDED
