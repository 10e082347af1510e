"""Where each live object is: the cross-references merged, and every offset tried against the file."""

from __future__ import annotations

import re
from bisect import bisect_right
from typing import TYPE_CHECKING

from validator.cos.indirect import OBJECT_HEAD
from validator.cos.recovery import Survey, survey
from validator.cos.revisions import Revision
from validator.faults import Fault, Place
from validator.grammar.context import glimpse
from validator.grammar.frame_scanner import COMPRESSED, IN_USE, Entry
from validator.grammar.terminals import pattern
from validator.lazy import lazy

if TYPE_CHECKING:
    from validator.cos.file import PdfFile

_RELEASE_EVERY = 64 << 20
_MOST_EARLY = 4096
"""An offset that is further ahead of its object is reported as wrong. Every entry could name one vast gap."""


class ObjectIndex:
    def __init__(self, file: PdfFile, revisions: list[Revision], is_whole: bool) -> None:
        self._file = file
        self.listed: dict[int, Entry] = {}
        """The newest entry for each number, as the file gives it."""
        self.revision_of: dict[int, int] = {}
        """For the objects that an update defines."""
        for index, revision in enumerate(revisions):
            self.listed |= revision.entries
            if index:
                self.revision_of |= dict.fromkeys(revision.entries, index)
        self.offsets: dict[int, int] = {}
        """Where each object that is not compressed really starts."""
        self.containers = {number: entry[1] for number, entry in self.listed.items() if entry[0] == COMPRESSED}
        """The object stream of each compressed object."""
        self._verify_offsets()
        if not is_whole:
            unlisted = {number: entry[1] for number, entry in self.survey.entries.items() if number not in self.listed}
            self.offsets |= unlisted
        self.offsets.pop(0, None)
        sections = [section.offset for revision in revisions for section in revision.sections]
        self._starts = sorted([*self.offsets.values(), *sections, file.source.size])

    @lazy
    def survey(self) -> Survey:
        return survey(self._file)

    def bound(self, offset: int) -> int:
        """Return where the next object or section after `offset` starts."""
        return self._starts[bisect_right(self._starts, offset)]

    def _verify_offsets(self) -> None:
        file = self._file
        data, size, match_head = file.source.data, file.source.size, file.indirect_reader.match_head
        released = 0
        for number, (kind, stated, generation) in self.listed.items():
            if kind != IN_USE or not number:
                continue
            offset = stated + file.base
            head = match_head(data, offset) if offset < size else None
            if (
                head
                and int(head[1]) == number
                and int(head[3]) == generation
                and not data[offset - 1 : offset].isdigit()
            ):
                self.offsets[number] = offset
            else:
                self._relocate(number, generation, offset, head)
            if released + _RELEASE_EVERY < offset < size:
                released = offset
                file.source.release(0, size)

    def _relocate(self, number: int, generation: int, offset: int, head: re.Match[bytes] | None) -> None:
        file, data = self._file, self._file.source.data
        start = min(offset, len(data))
        place = Place(object=number, offset=start)
        later = pattern("file", r"[\x00\t\n\x0c\r ]++()" + OBJECT_HEAD).match(data, start, start + _MOST_EARLY)
        if later and (int(later[2]), int(later[4])) == (number, generation):
            file.faults.append(Fault("xref/offset-early", place, what=f"object {number}", by=later.start(1) - offset))
            self.offsets[number] = later.start(1)
        elif head and int(head[1]) == number and int(head[3]) != generation:
            file.faults.append(
                Fault("xref/generation-differs", place, number=number, stated=generation, found=int(head[3]))
            )
            self.offsets[number] = offset
        elif offset > file.base and (real := self.survey.entries.get(number)):
            found = glimpse(data, offset)
            file.faults.append(
                Fault("xref/offset-wrong", place, number=number, stated=offset, found=found, real=real[1])
            )
            self.offsets[number] = real[1]
        else:
            file.faults.append(
                Fault("xref/object-not-found", place, number=number, stated=offset, found=glimpse(data, offset))
            )
            file.damaged.add(number)
