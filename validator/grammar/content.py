"""Reads a content stream as operations, in bounded pieces (ISO 32000-1, 7.8.2)."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator
from typing import Any, NamedTuple

from validator.allowance import Allowance
from validator.grammar.content_scanner import Note, scan_numeric_operations, scan_operation, scan_polyline
from validator.grammar.inline_image import InlineImage, Measure, find_image_end, image_dictionary
from validator.grammar.terminals import pattern
from validator.grammar.tokens import WHITE_SPACE
from validator.limits import Limits

__all__ = ["ContentReader", "InlineImage", "Operation"]

_WINDOW = 1 << 18
_MARGIN = 1 << 16
_STEPS_TO_START = 6
_OPERATIONS_PER_IMAGE = 40
"""An inline image takes as long to read as so many plain operations."""
# A comment counts only with its line end, since more of it may follow in the next piece.
_BLANK = r"{SPACE}*+(?:%[^\r\n]*+{SPACE}++)*+"

POLYLINE = "l l"
"""Stands for a run of `l`. No operator can have this name."""


class Operation(NamedTuple):
    """An operator with its operands. An inline image is the operator BI with one operand, an `InlineImage`."""

    operator: str
    """Empty for operands that the stream ends with."""
    operands: list[Any]
    offset: int
    end: int
    """With `offset`, the bytes that it takes in the decoded data."""


class ContentReader:
    """A window on the decoded data, and the operations in it."""

    def __init__(
        self,
        pieces: Iterable[bytes],
        operators: Container[str],
        limits: Limits,
        report: Callable[[Note], None] | None,
        measure: Measure,
        allowance: Allowance | None = None,
    ) -> None:
        self.data = b""
        self.base = 0
        """Where `data` starts in the stream."""
        self.notes: list[Note] = []
        """What was noted of the last operation read."""
        self._pieces = iter(pieces)
        self._is_final = False
        self._operators = operators
        self._limits = limits
        self._report = report
        self._measure = measure
        self._allowance = allowance or Allowance(limits)
        self._recoveries = 0
        self._skip_blank = pattern("content", _BLANK).match

    def __iter__(self) -> Iterator[Operation]:
        offset = 0
        while True:
            for operator, numbers, start, end in scan_numeric_operations(self.data, offset - self.base):
                offset = self.base + end
                yield Operation(operator, numbers, self.base + start, offset)
            operation = self.read(offset)
            if operation is None:
                return
            yield operation
            offset = operation.end

    def with_polylines(self) -> Iterator[Operation]:
        """Iterate, but yield a run of `l` that continues a path as one POLYLINE: maps consist of little else."""
        offset = 0
        while True:
            for operator, numbers, start, end in scan_numeric_operations(self.data, offset - self.base):
                offset = self.base + end
                yield Operation(operator, numbers, self.base + start, offset)
                if operator in ("m", "l", "c") and (run := scan_polyline(self.data, end)):
                    yield Operation(POLYLINE, run[0], offset, self.base + run[1])
                    offset = self.base + run[1]
                    break
            else:
                operation = self.read(offset)
                if operation is None:
                    return
                yield operation
                offset = operation.end

    def read(self, offset: int) -> Operation | None:
        """Return the operation at or after an offset in the window, which may slide. None at the end of the stream."""
        while True:
            blank = self._skip_blank(self.data, offset - self.base)
            assert blank
            start = blank.end()
            if start == len(self.data) and self._is_final:
                return None
            notes: list[Note] = []
            found = self._operation(start, notes) if start < len(self.data) else None
            if found and found[0] == "BI":
                found = self._inline_image(start, found, notes)
            if found:
                self.notes = notes
                self._recoveries += any(note.is_damage for note in notes)
                if self._recoveries > self._limits.faults:
                    raise self._limits.exceeded("faults", "the number of syntax faults in a content stream")
                for note in notes:
                    self.report(note)
                return Operation(found[0], found[1], self.base + start, self.base + found[2])
            self._slide(start)
            offset = self.base

    def report(self, note: Note) -> None:
        """Pass on a note whose offset is in `data`."""
        if self._report:
            self._report(note._replace(offset=self.base + note.offset))

    def _operation(self, start: int, notes: list[Note]) -> tuple[str, list[Any], int] | None:
        """Return an operator, its operands and their end; None if the window may have cut them."""
        operator, operands, end = scan_operation(self.data, start, notes, self._limits)
        if operator is None:
            if not self._is_final and len(self.data) - end < _MARGIN:
                return None
            from validator.grammar.content_parser import parse_operation

            operator, operands, end = parse_operation(self.data, start, notes, self._limits, self._operators)
            # A token takes two bytes or more. A long one costs little, and `faults` bounds their number.
            self._allowance.spend("repair_steps", _STEPS_TO_START + min((end - start) // 2, self._limits.faults))
        return (operator, operands, end) if self._is_final or end < len(self.data) else None

    def _inline_image(
        self, start: int, opening: tuple[str, list[Any], int], notes: list[Note]
    ) -> tuple[str, list[Any], int] | None:
        self._allowance.spend("operations", _OPERATIONS_PER_IMAGE)
        if opening[1]:
            notes.append(Note("content/operands-left-over", start, {"count": len(opening[1]), "before": "BI"}))
        header_notes: list[Note] = []
        header = self._operation(opening[2], header_notes)
        if header is None:
            return None
        operator, entries, position = header
        if operator != "ID":
            notes.append(Note("content/inline-image-no-data", start, {"found": operator or "the end of the stream"}))
            return "BI", [], opening[2]
        notes += header_notes
        if len(entries) % 2 or any(type(key) is not str for key in entries[::2]):
            notes.append(Note("content/inline-image-entries-unpaired", start, {}))
        dictionary = image_dictionary(entries)
        position += self.data[position : position + 1] in WHITE_SPACE
        found = find_image_end(self.data, position, dictionary, self._measure, self._operators, self._is_final)
        if found is None:
            if not self._is_final:
                return None
            notes.append(Note("content/inline-image-unended", start, {}))
        data_end, end = found or (len(self.data), len(self.data))
        return "BI", [InlineImage(dictionary, self.data[position:data_end], found is not None)], end

    def _slide(self, start: int) -> None:
        """Drop what is before `start`, and at least double what is left, so that retrying stays linear."""
        kept = [self.data[start:]]
        self.base += start
        size = len(kept[0])
        if size > self._limits.buffer_bytes:
            raise self._limits.exceeded("buffer_bytes", "one operation of a content stream")
        wanted = max(2 * size, _WINDOW)
        for piece in self._pieces:
            if not size and piece[:1] in WHITE_SPACE and piece == piece[:1] * len(piece):
                self.base += len(piece)  # padding between operations, which a compression bomb has by the gigabyte
                continue
            kept.append(piece)
            size += len(piece)
            if size >= wanted:
                break
        else:
            kept.append(b"\n")
            self._is_final = True
        self.data = b"".join(kept)
