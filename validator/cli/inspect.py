"""`pdfvet inspect`."""

from __future__ import annotations

import argparse
import re
import sys

from validator.cli.console import wants_colour
from validator.cli.main import PASSED
from validator.cli.reading import add_reading_options, read_input, read_options
from validator.cos.file import PdfInput, open_file
from validator.cos.permissions import may_quote
from validator.cos.spelling import spell, spell_string
from validator.cos.stream import Stream
from validator.engine.checker import CheckRequest, check_file
from validator.engine.inventories import MAKERS, make_inventory
from validator.engine.summary import archival_profiles, nearest_profile, overview
from validator.engine.wording import WITHHELD
from validator.errors import LockedError, UsageError
from validator.grammar.objects import Object
from validator.model.document import Document
from validator.printable import printable, printable_bytes
from validator.report.terminal import columns, inventory_text, paint

_ROWS_SHOWN = 40


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a file, or - for standard input")
    add("object", nargs="?", metavar="OBJECT", help="an object's number, `trailer` or `catalog`")
    add("--data", action="store_true", help="with a stream object: print its decoded data")
    add("--only", action="append", default=[], choices=MAKERS, help="print only this list, in full; repeatable")
    add("--nearest", action="store_true", help="say which PDF/A level is nearest, and what stands in the way")
    add_reading_options(parser)


def run(arguments: argparse.Namespace) -> int:
    source = read_input(arguments.file)
    options = read_options(arguments)
    if arguments.nearest:
        _print_nearest(source, CheckRequest(archival_profiles(), options))
        return PASSED
    with Document(open_file(source, options)) as document:
        if arguments.object:
            _print_object(document, arguments.object, arguments.data)
        else:
            _print_summary(document, arguments.file, arguments.only)
    return PASSED


def _print_summary(document: Document, path: str, only: list[str]) -> None:
    colour = wants_colour()
    if not only:
        print(f"{paint(printable(path), 'bold', colour)}\n{columns(overview(document), '  ')}", end="")
    for name in only or MAKERS:
        try:
            inventory = make_inventory(name, document)
        except LockedError:
            if only:
                raise
            continue  # the overview has said that the file is locked
        hidden = 0 if only else max(0, len(inventory.rows) - _ROWS_SHOWN)
        del inventory.rows[len(inventory.rows) - hidden :]
        if inventory.rows:
            print(("" if only else "\n") + inventory_text(inventory, colour), end="")
        elif only:
            print(f"{inventory.title}: none")
        if hidden:
            print(f"  and {hidden:,} more; --only {name} lists them all")


def _print_object(document: Document, wanted: str, wants_data: bool) -> None:
    value: Object
    if wanted.lower() in ("trailer", "catalog", "root"):
        value = document.trailer if wanted.lower() == "trailer" else document.catalog
        note = wanted.lower()
    else:
        number = re.fullmatch(r"([0-9]{1,18})(?: [0-9]+ R)?", wanted)
        found = document.file.indirect(int(number[1])) if number else None
        if found is None:
            raise UsageError(f"the file has no object {wanted}")
        where = f"in object stream {found.container}" if found.container else f"at byte {found.offset}"
        value, note = found.value, f"object {found.number} {found.generation}, {where}, revision {found.revision + 1}"
    can_quote = may_quote(document.file)
    if not wants_data:
        print(f"% {note}\n{spell(value, spell_string if can_quote else lambda _: WITHHELD)}")
        if isinstance(value, Stream):
            print(f"% stream of {value.length:,} bytes at byte {value.start}; --data prints it decoded")
    elif not isinstance(value, Stream):
        raise UsageError(f"{wanted} is no stream, so it has no data")
    elif not can_quote:
        raise UsageError("the file forbids copying its content; give the owner password")
    elif sys.stdout.isatty():
        sys.stdout.writelines(printable_bytes(line) + "\n" for line in value.data().splitlines())
    else:
        sys.stdout.buffer.writelines(value.pieces())


def _print_nearest(source: PdfInput, request: CheckRequest) -> None:
    report = check_file(source, request)
    name = nearest_profile(report)
    errors = [finding for finding in report.findings if finding.severities.get(name) == "error"]
    causes = [undecided.cause for undecided in report.undecided if name in undecided.profiles]
    if not errors and not causes:
        print(f"The file conforms to {name}.")
        return
    print(f"The nearest level is {name}. What stands in the way:")
    rows = [(finding.clauses[name], finding.message) for finding in errors] + [("undecided", cause) for cause in causes]
    print(columns(rows, "  "), end="")
