"""An indirect object that is not compressed: its head, stream data and end (ISO 32000-1, 7.3.8 and 7.3.10)."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

from validator.cos.stream import Stream
from validator.faults import Fault, Place
from validator.grammar.context import glimpse, place_in
from validator.grammar.objects import Dict, Object, Ref
from validator.grammar.terminals import pattern

if TYPE_CHECKING:
    from validator.cos.file import PdfFile

OBJECT_HEAD = r"({OBJECT_NUMBER})({GAP})({OBJECT_NUMBER})({GAP}){OBJ}"
SEARCHED_HEAD = r"(?<![0-9])({OBJECT_NUMBER})[\x00\t\n\x0c\r ]++({OBJECT_NUMBER})[\x00\t\n\x0c\r ]*+{OBJ}"
"""A head with no comment in it. A search would read a long comment again from each number inside it."""
_LINE_ENDS = (b"\n", b"\r")
_SPACE = r"[\x00\t\n\x0c\r ]*+"
_LAST_KEYWORDS = "{ENDSTREAM}" + _SPACE + r"(?:%[^\r\n]{0,200}+[\r\n]" + _SPACE + ")?(?={ENDOBJ})"


class IndirectObject(NamedTuple):
    number: int
    generation: int
    value: Object
    offset: int
    """Where it starts; for a compressed object, where its object stream does."""
    end: int
    revision: int
    """Counted from 0."""
    container: int | None = None
    """The number of the object stream that holds it."""


class IndirectReader:
    def __init__(self, file: PdfFile) -> None:
        self._file = file
        self._data = file.source.data
        self._syntax = file.syntax
        self.match_head = pattern("file", OBJECT_HEAD).match

    def _report(self, rule: str, offset: int, number: int, **values: object) -> None:
        self._file.faults.append(Fault(rule, place_in(self._data, offset, number), **values))

    def _report_stream(self, rule: str, number: int, **values: object) -> None:
        self._file.faults.append(Fault(rule, Place(object=number), **values))

    def read(self, head: re.Match[bytes], number: int, bound: int, revision: int = 0) -> IndirectObject:
        """Read the object that starts with `head`. `bound` is where the next thing in the file starts."""
        data = self._data
        generation = int(head[3])
        value, position = self._syntax.object(data, head.end(), bound, number)
        if data[position : position + 6] == b"stream" and type(value) is Dict:
            value, position = self._stream(value, number, generation, position + 6, bound)
        end = position + 6 if data[position : position + 6] == b"endobj" else self._find_end(number, position, bound)
        self._check_spacing(head, number, end)
        return IndirectObject(number, generation, value, head.start(), end, revision)

    def _find_end(self, number: int, position: int, bound: int) -> int:
        """Recover from an object whose value is not followed by `endobj`."""
        data = self._data
        found = pattern("file", "{ENDOBJ}|" + SEARCHED_HEAD).search(data, position, bound)
        has_keyword = found is not None and found[0] == b"endobj"
        if number not in self._file.damaged:
            if has_keyword:
                self._report("syntax/junk-before-endobj", position, number, found=glimpse(data, position))
            else:
                self._report("syntax/endobj-missing", position, number, found=glimpse(data, position))
        return found.end() if found and has_keyword else position

    def _check_spacing(self, head: re.Match[bytes], number: int, end: int) -> None:
        """Note white space that the base standard leaves free, and PDF/A does not."""
        data = self._data
        start, after_head = head.span()
        if len(head[2]) != 1 or len(head[4]) != 1:
            what, at = "its number, its generation and `obj` are not one white-space character apart", start
        elif data[start - 1 : start] not in _LINE_ENDS:
            what, at = "its number does not start a line", start
        elif data[after_head : after_head + 1] not in _LINE_ENDS:
            what, at = "no line end follows `obj`", after_head
        elif data[end - 7 : end] not in (b"\nendobj", b"\rendobj"):
            what, at = "`endobj` does not start a line", end
        elif data[end : end + 1] not in _LINE_ENDS:
            what, at = "no line end follows `endobj`", end
        else:
            return
        self._report("syntax/object-spacing", at, number, what=what)

    def _stream(self, entries: Dict, number: int, generation: int, position: int, bound: int) -> tuple[Stream, int]:
        data = self._data
        start = self._data_start(number, position)
        stated = self._file.length_of(entries)
        ending = None
        if type(stated) is int and 0 <= stated <= len(data) - start:
            ending = pattern("file", "({EOL})?{ENDSTREAM}{GAP}").match(data, start + stated)
        elif type(stated) is Ref:  # a cross-reference stream is read before any reference can be followed
            ending = pattern("file", "({EOL})?" + _LAST_KEYWORDS).search(data, start, bound)
        if ending:
            length = ending.start() - start
            if not ending[1]:
                self._note_missing_line_end(number, ending.start(), length)
            position = ending.end()
        else:
            length, position = self._measure(number, stated, start, bound)
        return Stream(entries, self._file, number, generation, start, length), position

    def _data_start(self, number: int, position: int) -> int:
        if line_end := pattern("file", "{STREAM_EOL}").match(self._data, position):
            return line_end.end()
        loose = pattern("file", r"[\t ]*+{EOL}").match(self._data, position)
        found = "no line end" if not loose else "a carriage return alone" if loose[0] == b"\r" else "a space"
        self._report("stream/keyword-line-end", position - 6, number, found=found)
        return loose.end() if loose else position

    def _note_missing_line_end(self, number: int, end: int, length: int) -> None:
        if self._data[end - 1 : end] not in _LINE_ENDS:
            self._report_stream("stream/endstream-on-data-line", number)
        elif length:
            self._report_stream("stream/length-counts-line-end", number, stated=length)

    def _measure(self, number: int, stated: Object, start: int, bound: int) -> tuple[int, int]:
        """Find the end of data whose Length is wrong. Return its real length, and where the token after it starts."""
        data = self._data
        ending = pattern("file", _LAST_KEYWORDS).search(data, start, bound)
        ending = ending or pattern("file", "{ENDSTREAM}{GAP}").search(data, start, bound)
        if not ending:
            self._report_stream("stream/endstream-missing", number)
            self._file.damaged.add(number)
            end = data.rfind(b"endobj", start, bound)
            end = bound if end < 0 else end
            return (stated if type(stated) is int and 0 <= stated <= end - start else end - start), end
        end = ending.start()
        last = data[max(start, end - 2) : end]
        length = end - start - (2 if last == b"\r\n" else last.endswith(_LINE_ENDS))
        if last and not last.endswith(_LINE_ENDS):
            self._report_stream("stream/endstream-on-data-line", number)
        if type(stated) is not int:
            self._report_stream("stream/length-invalid", number, stated=stated, found=length)
            self._file.damaged.add(number)
            return length, ending.end()
        self._report_stream("stream/length-wrong", number, stated=stated, found=length)
        # With only white space beyond it, Length is the better guess at where the data ends.
        is_padded = 0 <= stated < length and pattern("file", _SPACE).fullmatch(data, start + stated, end)
        return stated if is_padded else length, ending.end()
