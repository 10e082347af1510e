"""Appends incremental updates to a finished file that has a cross-reference table."""

import re
from collections.abc import Mapping

from corpus.builder import Source, to_bytes


def append_update(data: bytes, objects: Mapping[int, Source]) -> bytes:
    """Return the file with these objects added or replaced."""
    previous = int(data.rpartition(b"startxref")[2].split()[0])
    trailer = data[previous:].partition(b"trailer")[2].partition(b"startxref")[0].strip()
    size = max(int(re.findall(rb"/Size (\d+)", trailer)[0]), max(objects) + 1)
    entries = re.sub(rb"/(Size|Prev) \d+", b"", trailer.removeprefix(b"<<"))
    table = b"xref\n"
    for number, source in sorted(objects.items()):
        table += b"%d 1\n%010d 00000 n \n" % (number, len(data))
        data += b"%d 0 obj\n%b\nendobj\n" % (number, to_bytes(source))
    ending = b"trailer\n<< /Size %d /Prev %d %b\nstartxref\n%d\n%%%%EOF\n" % (size, previous, entries, len(data))
    return data + table + ending


def object_source(data: bytes, number: int) -> bytes:
    """Return what the last definition of an object holds."""
    return data.rpartition(b"\n%d 0 obj\n" % number)[2].partition(b"\nendobj")[0]
