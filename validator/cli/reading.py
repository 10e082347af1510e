"""The options that say how files are opened and read."""

from __future__ import annotations

import argparse
import os
import sys

from validator.cli.console import note
from validator.errors import UsageError
from validator.limits import limits_with
from validator.options import Credentials, ReadOptions, available_cores
from validator.storage.userfiles import read_bytes, read_text

PASSWORD_VARIABLE = "PDFVET_PASSWORD"


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("opening files")
    password = group.add_mutually_exclusive_group()
    password.add_argument("--password", metavar="TEXT", help=f"user or owner password (or set {PASSWORD_VARIABLE})")
    password.add_argument("--password-file", metavar="FILE", help="a file whose first line is the password")
    group.add_argument("--key", metavar="FILE.p12", help="a recipient's certificate and key; the password opens it")
    group.add_argument("--limit", action="append", default=[], metavar="NAME=N", help="change a safety limit")


def add_jobs_option(parser: argparse.ArgumentParser) -> None:
    jobs_help = "processes (default: the cores available)"
    parser.add_argument("-j", "--jobs", type=positive, default=available_cores(), metavar="N", help=jobs_help)


def read_input(path: str) -> str | bytes:
    """Return the path as it is; for `-`, what comes on standard input."""
    return sys.stdin.buffer.read() if path == "-" else path


def read_options(arguments: argparse.Namespace) -> ReadOptions:
    password = arguments.password
    if arguments.password_file:
        password = _password_in(arguments.password_file)
    elif password is None:
        password = os.environ.get(PASSWORD_VARIABLE)
    key = read_bytes(arguments.key) if arguments.key else None
    return ReadOptions(Credentials(password, key), limits_with(dict(map(_limit, arguments.limit))))


def _password_in(path: str) -> str:
    password = read_text(path).partition("\n")[0]
    if not password:
        raise UsageError(f"the first line of {path} is empty, and should be the password")
    if password != password.strip():  # as `echo secret > file` leaves on Windows; but a password may have one
        note(f"the password in {path} starts or ends with a space, which counts")
    return password


def _limit(text: str) -> tuple[str, int]:
    name, _, value = text.partition("=")
    digits = value.replace(",", "").replace("_", "")
    if not digits.isdecimal():
        raise UsageError(f"--limit takes NAME=N with a whole number, not {text}")
    return name.strip().replace("-", "_"), int(digits)
