"""Holds the hint tables against where the objects really are (PDF Reference 1.4, F.3)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from validator.cos.stream import Stream
from validator.faults import Fault
from validator.model.linearization.hint_tables import (
    GenericHints,
    HintError,
    read_generic_hints,
    read_page_hints,
    read_shared_hints,
    read_thumbnail_hints,
)

if TYPE_CHECKING:
    from validator.model.linearization.linearization import LinearLayout

_GENERIC_TABLES = {
    "O": "outline",
    "A": "thread",
    "E": "named destination",
    "V": "form",
    "I": "document information",
    "C": "logical structure",
    "L": "page label",
}


class HintChecker:
    """Finds the first wrong hint of each table, since each hint builds on those before it."""

    def __init__(self, layout: LinearLayout) -> None:
        self._layout, self._file = layout, layout.file
        self._streams = [found.value for found in layout.hint_streams if found and type(found.value) is Stream]
        self._data = b"".join(stream.data() for stream in self._streams)
        self._hint_offset, self._hint_length = map(int, (layout.dict.numbers("H") or [])[:2])
        self._object_count = len(self._file.index.listed)
        self._group_count: int | None = None

    def faults(self) -> Iterator[Fault]:
        primary = self._streams[0]
        if any(stream.is_damaged for stream in self._streams):
            return
        yield from _first("linearization/hint-wrong", "shared object", self._shared(primary.integer("S") or 0))
        yield from _first("linearization/hint-wrong", "page offset", self._pages())
        for key, table in _GENERIC_TABLES.items():
            if (start := primary.integer(key)) is not None and start >= 0:
                yield from _first("linearization/optional-hint-wrong", table, self._generic(start))
        if (start := primary.integer("T")) is not None and start >= 0:
            yield from _first("linearization/optional-hint-wrong", "thumbnail", self._thumbnails(start))

    def _pages(self) -> Iterator[str]:
        pages = self._layout.pages
        hints = read_page_hints(self._data, len(pages), self._object_count, self._file.options.limits)
        yield from self._start(f"page {pages[0].number}", pages[0].dict.owner, hints.first_offset)
        for page, count, length in zip(pages, hints.object_counts, hints.lengths, strict=True):
            yield from self._extent(f"page {page.number}", page.dict.owner, count, length)
        greatest, groups = hints.greatest_shared_index, self._group_count
        if greatest is not None and groups is not None and greatest >= groups:
            yield f"it refers to shared group {greatest + 1}, but there are only {groups}"

    def _shared(self, start: int) -> Iterator[str]:
        hints = read_shared_hints(self._data, start, self._object_count)
        self._group_count = len(hints.lengths)
        number = self._layout.first_page_object
        for index, (count, length) in enumerate(zip(hints.object_counts, hints.lengths, strict=True)):
            if index == hints.first_page_groups:
                number = hints.first_number
                yield from self._start("the shared objects", number, hints.first_offset)
            yield from self._extent(f"shared group {index + 1}", number, count, length)
            number += count

    def _thumbnails(self, start: int) -> Iterator[str]:
        hints = read_thumbnail_hints(self._data, start, len(self._layout.pages))
        number = hints.first_number
        if hints.lengths:
            yield from self._start("the thumbnails", number, hints.first_offset)
        for index, (count, length) in enumerate(zip(hints.object_counts, hints.lengths, strict=True), 1):
            yield from self._extent(f"thumbnail {index}", number, count, length)
            number += count
        yield from self._group("the thumbnails' shared objects", hints.shared)

    def _generic(self, start: int) -> Iterator[str]:
        yield from self._group("its objects", read_generic_hints(self._data, start))

    def _group(self, what: str, hints: GenericHints) -> Iterator[str]:
        # An object in an object stream has no place of its own in the file.
        if hints.object_count and hints.first_number not in self._file.index.containers:
            yield from self._start(what, hints.first_number, hints.first_offset)
            yield from self._extent(what, hints.first_number, hints.object_count, hints.length)

    def _start(self, what: str, number: int, stated: int) -> Iterator[str]:
        offset = stated + self._hint_length if stated >= self._hint_offset else stated
        real = self._file.index.offsets.get(number)
        if real is None:
            yield f"it starts {what} with object {number}, which is not in the body of the file"
        # F.3 leaves the hint stream out of an offset. Many versions of Acrobat leave it in.
        elif real not in (self._layout.skip_space(at + self._file.base) for at in (offset, stated)):
            yield f"it puts {what} at byte {offset}, but object {number} is at {real - self._file.base}"

    def _extent(self, what: str, first: int, count: int, length: int) -> Iterator[str]:
        index, last = self._file.index, first + count - 1
        start, final = index.offsets.get(first), self._file.indirect(last)
        if start is None or final is None or final.container is not None or count < 1:
            yield f"it gives {what} the objects {first} to {last}, which are not all in the body of the file"
            return
        if start < self._hint_offset + self._file.base < final.end:
            start += self._hint_length
        if not final.end - start <= length <= index.bound(final.offset) - start:
            objects = f"objects {first} to {last} take" if count > 1 else f"object {first} takes"
            yield f"it gives {what} {length} bytes, but {objects} {index.bound(final.offset) - start}"


def _first(rule: str, table: str, mistakes: Iterator[str]) -> Iterator[Fault]:
    try:
        if what := next(mistakes, None):
            yield Fault(rule, table=table, what=what)
    except HintError as error:
        yield Fault("linearization/hints-unreadable", table=table, reason=str(error))
