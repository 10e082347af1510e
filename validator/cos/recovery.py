"""Finds objects and trailers by reading the whole file, as a viewer does when the cross-references fail it."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

from validator.cos.indirect import SEARCHED_HEAD
from validator.cos.source import WINDOW, Source
from validator.grammar.context import ReadContext
from validator.grammar.frame_scanner import IN_USE, Entry
from validator.grammar.objects import Dict
from validator.grammar.reader import SyntaxReader
from validator.grammar.terminals import pattern

if TYPE_CHECKING:
    from validator.cos.file import PdfFile

_SPACES = r"[\x00\t\n\x0c\r ]"
_LANDMARK = rf"{SEARCHED_HEAD}|(?P<trailer>{{TRAILER}})|(?P<stream>>>{_SPACES}*+{{STREAM}}{{EOL}}?)"


class Survey(NamedTuple):
    entries: dict[int, Entry]
    """The last definition of each object, with offsets from the start of the file."""
    trailers: list[int]
    """Where each `trailer` keyword ends."""
    streams: dict[str, list[int]]
    """The numbers of the streams that say they are ObjStm or XRef, in file order."""


def survey(file: PdfFile) -> Survey:
    source, data = file.source, file.source.data
    found = Survey({}, [], {"ObjStm": [], "XRef": []})
    landmarks = pattern("file", _LANDMARK)
    position = head = number = released = 0
    last_end = source.rfind(b"endstream")
    while landmark := source.search(landmarks, position):
        position = landmark.end()
        if position > released + WINDOW:
            source.release(released, position - released)
            released = position
        if landmark["trailer"]:
            found.trailers.append(position)
        elif landmark["stream"]:
            entries = data[max(head, landmark.start() - 4096) : landmark.start()]
            if kind := re.search(rb"/Type\s*/(ObjStm|XRef)\b", entries):
                found.streams[kind[1].decode()].append(number)
            if position <= last_end:
                position = _skip_data(source, entries, position)
        else:
            head, number = landmark.start(), int(landmark[1])
            found.entries[number] = IN_USE, head, int(landmark[2])
            if len(found.entries) > file.options.limits.objects:
                raise file.options.limits.exceeded("objects", "the number of objects")
    return found


def _skip_data(source: Source, entries: bytes, start: int) -> int:
    """Return where a stream's data ends, so that a PDF stored inside it adds no objects."""
    data = source.data
    length = re.search(rb"/Length\s+([0-9]{1,18})(?![0-9]|\s+[0-9]+\s+R)", entries)
    if length and pattern("file", _SPACES + "{0,8}{ENDSTREAM}").match(data, min(len(data), start + int(length[1]))):
        return start + int(length[1])
    end = source.search(pattern("file", "{ENDSTREAM}|{ENDOBJ}"), start)
    return end.start() if end else start


def salvage_trailer(file: PdfFile, found: Survey) -> Dict:
    """Merge every trailer that the file holds, later over earlier."""
    # Whatever broke the cross-references has been reported, so reading them again notes nothing.
    quiet = SyntaxReader(ReadContext(file.target, file.options.limits, file.allowance))
    data = file.source.data
    trailers = [(start, quiet.trailer(data, start)[0]) for start in found.trailers]
    for number in found.streams["XRef"]:
        offset = found.entries[number][1] if number in found.entries else 0
        if head := file.indirect_reader.match_head(data, offset):
            trailers.append((offset, quiet.object(data, head.end(), min(len(data), offset + (1 << 20)), 0)[0]))
    merged = Dict()
    for _, trailer in sorted(trailers, key=lambda pair: pair[0]):
        if isinstance(trailer, Dict):
            merged.update({key: trailer[key] for key in ("Size", "Root", "Info", "ID", "Encrypt") if key in trailer})
    return merged
