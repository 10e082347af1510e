"""A signature's ByteRange, held against the file (ISO 32000-2, 12.8.1)."""

from __future__ import annotations

from bisect import bisect_left
from typing import TYPE_CHECKING

from validator.grammar.context import ReadContext
from validator.grammar.objects import Dict, Ref
from validator.grammar.reader import SyntaxReader
from validator.model.subject import Facts, fact

if TYPE_CHECKING:
    from validator.cos.file import PdfFile

_END_OF_FILE = b"%%EOF"
_SLACK = 64


class Coverage(Facts):
    """The bytes that a signature signs."""

    damage: str | None
    """Why ByteRange describes no part of the file, in plain words."""
    start: int | None
    """The first signed byte; null if ByteRange is absent or damaged."""
    end: int | None
    """Just past the last signed byte."""
    file_size: int
    """In bytes."""
    revision_count: int
    """The original file and its updates."""

    def __init__(self, file: PdfFile, signature: Dict) -> None:
        self._file, self._signature = file, signature
        self.file_size, self.revision_count = file.source.size, len(file.revisions)
        self.spans: list[tuple[int, int]] = []
        self.damage = self._read_spans()
        self.start, self.end = (self.spans[0][0], self.spans[-1][1]) if self.spans else (None, None)

    def _read_spans(self) -> str | None:
        items = self._signature.array("ByteRange")
        if items is None:
            return None
        numbers = [item for item in items if type(item) is int and item >= 0]
        if not items or len(numbers) < len(items) or len(numbers) % 2:
            return "is not made of pairs of an offset and a length"
        spans = [(start, start + length) for start, length in zip(numbers[::2], numbers[1::2], strict=True)]
        edges = [edge for span in spans for edge in span]
        if edges != sorted(edges):
            return "has parts that overlap or are out of order"
        if edges[-1] > self.file_size:
            return f"reaches to byte {edges[-1]}, but the file has only {self.file_size}"
        self.spans = spans
        return None

    @fact
    def omits_only_contents(self) -> bool:
        """Whether there is one gap between the signed parts, and the Contents string fills it exactly."""
        if len(self.spans) != 2:
            return False
        data, start, end = self._file.source.data, self.spans[0][1], self.spans[1][0]
        contents = self._signature.string("Contents")
        # No way of writing a string takes more than four bytes for one, line ends aside.
        if contents is None or end - start > 5 * len(contents) + _SLACK:
            return False
        if data[start : start + 1] + data[end - 1 : end] not in (b"<>", b"()"):
            return False
        gap = data[start:end]
        value, stop = SyntaxReader(ReadContext(None, self._file.options.limits)).object(gap, 0, len(gap), 0)
        return value == contents and stop == len(gap)

    @fact
    def includes_dictionary(self) -> bool:
        """Whether the gap lies in the signature's present object, and not in an earlier copy of it."""
        contents = self._signature.get("Contents")
        holder = self._file.indirect(contents.number if type(contents) is Ref else getattr(self._signature, "owner", 0))
        return holder is not None and bool(self.spans) and holder.offset <= self.spans[0][1] < holder.end

    @fact
    def revision(self) -> int | None:
        """The revision, counted from 1, at whose end the signed bytes stop; white space after `%%EOF` aside."""
        if self.end is None:
            return None
        tail = self._file.source.data[max(0, self.end - _SLACK) : self.end]
        trimmed = tail.rstrip(b"\0\t\n\f\r ")
        marker_end = self.end - len(tail) + len(trimmed)
        revisions = self._file.revisions
        index = bisect_left(revisions, marker_end, key=lambda revision: revision.end)
        is_there = index < len(revisions) and revisions[index].end - marker_end <= len(b"\r\n")
        return index + 1 if is_there and trimmed.endswith(_END_OF_FILE) else None

    @fact
    def revision_end(self) -> int | None:
        """Where that revision ends, with the one line end that may follow its `%%EOF`."""
        return self._file.revisions[self.revision - 1].end if self.revision else None
