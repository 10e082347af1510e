"""Objects that are stored inside a stream (ISO 32000-1, 7.5.7)."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING

from validator.cos.indirect import IndirectObject
from validator.cos.stream import Stream, stream_at
from validator.faults import Fault, Place
from validator.grammar.objects import Ref
from validator.grammar.terminals import pattern

if TYPE_CHECKING:
    from validator.cos.file import PdfFile


def members(file: PdfFile, stream: Stream) -> list[tuple[int, bytes]]:
    """Return the number and the source of each object in an object stream."""

    def report(what: str) -> None:
        file.damaged.add(stream.owner)
        if not stream.is_damaged:
            file.faults.append(Fault("object-stream/invalid", Place(stream), what=what))

    count, first = stream.integer("N"), stream.integer("First")
    if count is None or first is None or count < 0 or first < 0:
        report("N and First are not both counts")
        return []
    data = stream.data("parsed_bytes")
    fields = pattern("objects", "{COMMENT}").sub(b" ", data[:first]).replace(b"\x00", b" ").split()
    if not all(field.isdigit() and len(field) < 19 for field in fields):
        report(f"the {first} bytes before the first object are not all numbers")
        return []
    if len(fields) % 2:
        report("its list of objects ends with a number that has no offset")
    elif len(fields) != 2 * count:
        report(f"N is {count}, but it lists {len(fields) // 2} objects")
    numbers = [int(field) for field in fields[: len(fields) // 2 * 2]]
    starts = [first + offset for offset in numbers[1::2]]
    ordered = sorted(set(starts))
    if starts != ordered:
        report("its offsets are not in increasing order")
    if ordered and ordered[-1] >= len(data):
        report(f"an object starts at {ordered[-1]}, past the end of its {len(data)} bytes")
    ends = dict(pairwise([*ordered, len(data)]))
    # Popping gives a start that is listed twice no bytes the second time, so the work stays linear.
    return [(number, data[start : ends.pop(start, start)]) for number, start in zip(numbers[::2], starts, strict=True)]


def read_members(file: PdfFile, container: IndirectObject, stream: Stream) -> Iterator[IndirectObject]:
    """Yield the objects of an object stream that the cross-references say are live there."""
    index, faults, read = file.index, file.faults, file.syntax.compressed
    if stream.name("Type") != "ObjStm":
        faults.append(Fault("object-stream/invalid", Place(stream), what="its Type is not ObjStm"))
    listed = members(file, stream)
    for position, (number, source) in enumerate(listed):
        if index.containers.get(number) != container.number:
            continue
        if not source:
            file.damaged.add(number)
            continue
        known = len(faults)
        value = read(source, number)
        for fault in faults[known:]:
            fault.place = fault.place._replace(offset=container.offset)  # the decoded data has no place in the file
        entry = index.listed.get(number)
        if entry and entry[2] != position:
            place = Place(object=number)
            faults.append(Fault("object-stream/index-wrong", place, number=number, stated=entry[2], found=position))
        if type(value) is Ref:
            faults.append(Fault("object-stream/holds-reference", Place(object=number), number=number))
        revision = index.revision_of.get(number, 0)
        yield IndirectObject(number, 0, value, container.offset, container.end, revision, container.number)


def extends_loops(streams: list[Stream]) -> Iterator[Fault]:
    """Yield a fault for each ring of Extends entries."""
    first_met_from: dict[Stream, Stream] = {}
    for start in streams:
        stream: Stream | None = start
        while stream is not None and stream not in first_met_from:
            first_met_from[stream] = start
            stream = stream_at(stream, "Extends")
            if stream is not None and first_met_from.get(stream) is start:
                yield Fault("object-stream/extends-loop", Place(stream))
