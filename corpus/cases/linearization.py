"""Linearized files. Each fault is made in place, so that no offset moves."""

import re
from collections.abc import Callable

from corpus.builder import Sample
from corpus.parts.linearization import add_pages, linearized
from corpus.parts.updates import append_update
from corpus.registry import Change, breaks, keeps

Edit = Callable[[bytes], bytes]


def _linearize(pdf: Sample, edit: Edit) -> None:
    add_pages(pdf)
    pdf.edit(linearized)
    pdf.edit(edit)


def _case(edit: Edit) -> Change:
    return lambda pdf: _linearize(pdf, edit)


def _lower(pattern: bytes, by: int) -> Edit:
    """Subtract from the first number that follows `pattern`."""

    def change(found: re.Match[bytes]) -> bytes:
        return found[1] + str(int(found[2]) - by).encode().ljust(len(found[2]))

    return lambda data: re.sub(b"(%b)([0-9]+)" % pattern, change, data, count=1)


def _hint_byte(position: int, value: int) -> Edit:
    def change(data: bytes) -> bytes:
        at = data.index(b"stream\n") + 7 + position
        return data[:at] + bytes([value]) + data[at + 1 :]

    return change


def _lower_outline_length(data: bytes) -> bytes:
    """The outline hint table comes last, and its last item is a length."""
    at = data.index(b"\nendstream") - 4
    return data[:at] + bytes(4) + data[at + 4 :]


def _swap_last_pages(data: bytes) -> bytes:
    return re.sub(rb"(/Kids \[ \d+ 0 R )(\d+ 0 R )(\d+ 0 R )", rb"\1\3\2", data)


def _inherit_media_box(data: bytes) -> bytes:
    data = data.replace(b"/MediaBox [ 0 0 595 842 ]", b" " * 25, 1)
    return data.replace(b"/Padding (" + b"x" * 20 + b")", b"/MediaBox [ 0 0 595 842 ]".ljust(31))


def _pretend(pdf: Sample, padding: int = 0) -> None:
    """Put a linearization dictionary at the head of an ordinary file."""
    pdf.trailer["Root"] = pdf.add(pdf.catalog)
    pdf.put(pdf.CATALOG, f"<< /Linearized 1 /L 0000 /H [20 9] /O 3 /E 400 /N 1 /T 500 {' ' * padding}>>")
    pdf.edit(lambda data: data.replace(b"/L 0000", b"/L %4d" % len(data)))


EDITS: dict[str, Edit] = {
    "stale": lambda data: append_update(data, {1: data.partition(b"\n1 0 obj\n")[2].partition(b"\nendobj")[0]}),
    "parameters-unusable": lambda data: data.replace(b"/N 3", b"/n 3", 1),
    "length-wrong": lambda data: data + b"\n",
    "page-count-wrong": _lower(b"/N ", 1),
    "first-page-wrong": _lower(b"/O ", 1),
    "first-page-end-wrong": _lower(b"/E ", 30),
    "main-table-offset-wrong": _lower(b"/T ", 5),
    "hint-stream-missing": _lower(rb"/H \[ ", 5),
    "hint-stream-length-wrong": _lower(rb"/H \[ \d+ ", 5),
    "opening-objects-late": lambda data: re.sub(
        rb"(/ViewerPreferences )(\d+)", lambda found: found[1] + b"5".ljust(len(found[2])), data
    ),
    "pages-out-of-order": _swap_last_pages,
    "hints-unreadable": _hint_byte(9, 40),  # the bits for a page's count of objects
    "hint-wrong": _hint_byte(6, 0),  # the place of the first page
    "optional-hint-wrong": _lower_outline_length,
}

for fault, edit in EDITS.items():
    breaks(f"linearization/{fault}")(_case(edit))

breaks("linearization/first-page-table-missing")(lambda pdf: _pretend(pdf))
breaks("linearization/dictionary-late")(lambda pdf: _pretend(pdf, 1024))


@breaks("linearization/pages-inherit")
def media_box_moved_to_the_page_tree(pdf: Sample) -> None:
    pdf.pages["Padding"] = f"({'x' * 20})"
    _linearize(pdf, _inherit_media_box)


@keeps(
    *(f"linearization/{fault}" for fault in (*EDITS, "first-page-table-missing", "dictionary-late", "pages-inherit"))
)
def as_written(pdf: Sample) -> None:
    _linearize(pdf, bytes)
