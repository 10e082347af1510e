"""Appends incremental updates to a finished file that has a cross-reference table."""

import re
from collections.abc import Mapping

from corpus.builder import Entries, Sample, Source, to_bytes


def last_xref(data: bytes) -> int:
    return int(re.findall(rb"startxref\s+([0-9]+)", data)[-1])


def append_update(data: bytes, objects: Mapping[int, Source | None], trailer: Entries | None = None) -> bytes:
    """Return the file with these objects added or replaced; None frees one. By default the trailer is repeated."""
    previous = last_xref(data)
    earlier = data[previous:].partition(b"trailer")[2].partition(b"startxref")[0].strip()
    size = max(int(re.findall(rb"/Size (\d+)", earlier)[0]), max(objects) + 1)
    entries = re.sub(rb"/(Size|Prev) \d+", b"", earlier if trailer is None else to_bytes(str(trailer)))[2:]
    table = b"xref\n"
    for number, source in sorted(objects.items()):
        table += b"%d 1\n" % number + (b"0000000000 00001 f \n" if source is None else b"%010d 00000 n \n" % len(data))
        data += b"" if source is None else b"%d 0 obj\n%b\nendobj\n" % (number, to_bytes(source))
    ending = b"trailer\n<< /Size %d /Prev %d %b\nstartxref\n%d\n%%%%EOF\n" % (size, previous, entries, len(data))
    return data + table + ending


def update(pdf: Sample, objects: Mapping[int, Source | None], *, without: str = "") -> None:
    """Have the sample end in an update, whose trailer lacks the key `without`."""

    def append(data: bytes) -> bytes:
        return append_update(
            data, objects, Entries({key: entry for key, entry in pdf.trailer.items() if key != without})
        )

    pdf.edit(append)


def object_source(data: bytes, number: int) -> bytes:
    """Return what the last definition of an object holds."""
    return data.rpartition(b"\n%d 0 obj\n" % number)[2].partition(b"\nendobj")[0]
