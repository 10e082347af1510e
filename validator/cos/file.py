"""A PDF file: its revisions, and its objects on demand."""

from __future__ import annotations

import os
from functools import partial
from typing import TYPE_CHECKING

from validator.allowance import Allowance
from validator.cos.header import read_header
from validator.cos.index import ObjectIndex
from validator.cos.indirect import OBJECT_HEAD, IndirectObject, IndirectReader
from validator.cos.object_streams import members, read_members
from validator.cos.recovery import salvage_trailer
from validator.cos.revisions import ChainReader
from validator.cos.source import Source
from validator.cos.stream import Stream
from validator.cos.walk import map_strings, nested_dictionaries
from validator.errors import UnreadableError
from validator.faults import Fault, Place
from validator.grammar.context import ReadContext
from validator.grammar.objects import Dict, Object, Ref
from validator.grammar.reader import SyntaxReader
from validator.grammar.terminals import pattern
from validator.lazy import lazy
from validator.options import DEFAULT_OPTIONS, ReadOptions

if TYPE_CHECKING:
    from validator.cos.security.security import Security

PdfInput = str | os.PathLike[str] | bytes
_LINEARIZATION_BYTES = 1024
_LAYOUT_FAULTS = ("syntax/object-spacing", "stream/endstream-on-data-line", "stream/length-counts-line-end")
_MAX_PENDING = 16  # reading an object needs at most its Length, that one's object stream and that one's Length


def open_file(source: PdfInput, options: ReadOptions = DEFAULT_OPTIONS) -> PdfFile:
    opened = Source(source) if isinstance(source, bytes) else Source.from_path(source)
    try:
        return PdfFile(opened, options)
    except UnreadableError:
        opened.close()
        raise


class PdfFile:
    def __init__(self, source: Source, options: ReadOptions, last_revision: int | None = None) -> None:
        self.source = source
        self.allowance = options.allowance or Allowance(options.limits, source.size)
        self.options = options._replace(allowance=self.allowance)
        context = ReadContext(self.target, options.limits, self.allowance)
        self.faults = context.faults
        self.large_values = context.large_values
        self.damaged = context.damaged
        self.syntax = SyntaxReader(context)
        self.indirect_reader = IndirectReader(self)
        self.security: Security | None = None
        self.read_early: dict[int, IndirectObject] = {}
        """The cross-reference streams by offset, so that they are read, and their faults noted, once."""
        self._objects: dict[int, IndirectObject | None] = {}
        self._pending: set[int] = set()
        self._unpacked: set[int] = set()
        self._is_indexed = False

        self.header = read_header(source.data, self.faults.append)
        self.base = self.header.offset
        """Where the file's offsets count from (ISO 32000-2, 7.5.2)."""
        self.chain = ChainReader(self).read()
        self.revisions = self.chain.revisions[: None if last_revision is None else last_revision + 1]
        self.index = ObjectIndex(self, self.revisions, self.chain.is_whole)
        self._is_indexed = True
        self._exempt_unlisted_sections()
        self.trailer = self._choose_trailer()
        if self.trailer.has("Encrypt"):
            from validator.cos.security.opening import open_security

            self.security = open_security(self)
        if not self.chain.is_whole:
            self._index_object_streams()
        self._ensure_catalog()

    def close(self) -> None:
        self.source.close()

    def as_of(self, revision: int) -> PdfFile:
        """Return the file as it was after that revision, counted from 0."""
        return PdfFile(self.source, self.options, revision)

    @property
    def is_locked(self) -> bool:
        """Whether the document's strings and streams are encrypted and cannot be opened."""
        return self.security is not None and self.security.is_locked and self.security.locks_content

    def is_locked_inside(self, key: str) -> bool:
        """Tell whether the trailer's entry leads into an object stream that cannot be decrypted."""
        entry = self.trailer.get(key)
        return self.is_locked and type(entry) is Ref and entry.number in self.index.containers

    @lazy
    def linearization(self) -> Dict | None:
        """The first object, if it is a linearization dictionary (PDF Reference 1.4, F.2.2)."""
        data, start = self.source.data, self.header.offset
        end = min(len(data), start + 2 * _LINEARIZATION_BYTES)
        head = pattern("file", OBJECT_HEAD).search(data, start, start + _LINEARIZATION_BYTES)
        if not head or data.find(b"/Linearized", head.end(), end) < 0:
            return None
        # Its faults are noted when it is read as an ordinary object.
        quiet = SyntaxReader(ReadContext(self.target, self.options.limits))
        value = quiet.object(data, head.end(), end, int(head[1]))[0]
        return value if type(value) is Dict and "Linearized" in value else None

    def indirect(self, number: int) -> IndirectObject | None:
        """Return the live object with this number, if there is one."""
        if number in self._objects:
            return self._objects[number]
        if not self._is_indexed or number in self._pending or len(self._pending) > _MAX_PENDING:
            return None
        self._pending.add(number)
        try:
            found = self._objects[number] = self._read(number)
        finally:
            self._pending.discard(number)
        return found

    def target(self, number: int, generation: int) -> Object:
        """Return what a reference leads to: null if there is no such object (7.3.10)."""
        for _ in range(self.options.limits.nesting):
            found = self.indirect(number)
            if found is None or (found.generation != generation and not self._is_listed_as(number, generation)):
                return None
            if type(found.value) is not Ref:
                return found.value
            number, generation = found.value.number, found.value.generation
        self.faults.append(Fault("syntax/reference-loop", Place(object=number), number=number))
        self.damaged.add(number)
        return None

    def length_of(self, entries: Dict) -> Object:
        """Return a stream's Length; as a reference, while the objects are not yet indexed."""
        length = entries.get("Length")
        if type(length) is not Ref or not self._is_indexed:
            return length
        return self.target(length.number, length.generation)

    def indirect_objects(self) -> list[IndirectObject]:
        """Return every live object that can be read, by number."""
        return self._all_objects

    def dictionaries(self) -> list[Dict]:
        """Return every dictionary and stream in the live objects."""
        return self._dictionaries

    @lazy
    def _dictionaries(self) -> list[Dict]:
        return list(nested_dictionaries(found.value for found in self._all_objects))

    @lazy
    def streams(self) -> list[Stream]:
        return [found.value for found in self._all_objects if type(found.value) is Stream]

    @lazy
    def _all_objects(self) -> list[IndirectObject]:
        numbers = self.index.offsets.keys() | (() if self.is_locked else self.index.containers.keys())
        return [found for found in map(self.indirect, sorted(numbers)) if found]

    def _is_listed_as(self, number: int, generation: int) -> bool:
        return number in self.index.offsets and self.index.listed.get(number, (0, 0, None))[2] == generation

    def _read(self, number: int) -> IndirectObject | None:
        if number in self.index.containers:
            return self._unpack(self.index.containers[number], number)
        offset = self.index.offsets.get(number)
        if offset is None:
            return None
        revision = self.index.revision_of.get(number, 0)
        if early := self.read_early.get(offset):
            return early._replace(revision=revision)
        head = self.indirect_reader.match_head(self.source.data, offset)
        assert head  # the index has seen it
        found = self.indirect_reader.read(head, number, self.index.bound(offset), revision)
        self.source.release(offset, min(found.end, self.source.size) - offset)
        if self.security is None:
            return found
        decrypt = partial(self.security.decrypt_string, number, found.generation)
        return found._replace(value=map_strings(found.value, decrypt))

    def _unpack(self, container_number: int, number: int) -> IndirectObject | None:
        container = self.indirect(container_number)
        if container and type(container.value) is Stream and container_number not in self._unpacked:
            self._objects.update((member.number, member) for member in read_members(self, container, container.value))
            self._unpacked.add(container_number)
        found = self._objects.get(number)
        if found is None:
            is_explained = container_number in self.damaged or number in self.damaged
            self.damaged.add(number)
            if not is_explained:
                place = Place(object=container_number)
                self.faults.append(
                    Fault("object-stream/object-not-found", place, number=number, stream=container_number)
                )
        return found

    def _exempt_unlisted_sections(self) -> None:
        """PDF/A's layout binds no object whose offset the cross-references leave out (ISO 19005-2, 6.1.4)."""
        exempt = {found.number for found in self.read_early.values()} - self.index.offsets.keys()
        if exempt:
            self.faults[:] = [
                fault for fault in self.faults if fault.rule not in _LAYOUT_FAULTS or fault.place.object not in exempt
            ]

    def _choose_trailer(self) -> Dict:
        if not self.revisions:
            return salvage_trailer(self, self.index.survey)
        trailer = self.revisions[-1].trailer
        # An update must repeat these (7.5.6), yet viewers find them in an earlier trailer.
        for revision in reversed(self.revisions):
            for section in revision.sections:
                for key in ("Root", "Encrypt"):
                    if key in section.trailer and key not in trailer:
                        trailer[key] = section.trailer[key]
                        self.faults.append(Fault("trailer/entry-dropped", Place(trailer), key=key))
        return trailer

    def _index_object_streams(self) -> None:
        """After a search for objects, add those inside object streams. The later definition wins."""
        index = self.index
        for number in () if self.is_locked else dict.fromkeys(index.survey.streams["ObjStm"]):
            container = self.indirect(number)
            if container and type(container.value) is Stream:
                for member, _ in members(self, container.value):
                    if member not in index.listed and index.offsets.get(member, -1) < container.offset:
                        index.containers[member] = number
                        self._objects.pop(member, None)

    def _ensure_catalog(self) -> None:
        root = self.trailer.get("Root")
        if self.is_locked or type(self.trailer.value("Root")) is Dict:
            return
        catalogs = [
            found for found in self._all_objects if type(found.value) is Dict and found.value.get("Type") == "Catalog"
        ]
        if not catalogs and self.chain.is_whole and self.index.survey.entries.keys() - self.index.listed.keys():
            raise UnreadableError("the cross-references do not list the document catalog, so no page can be found")
        if not catalogs:
            is_cut = any(fault.rule == "file/truncated" for fault in self.faults)
            cause = "the file is cut off, and what is left" if is_cut else "the file"
            raise UnreadableError(f"{cause} holds no document catalog, so no page can be found")
        catalog = max(catalogs, key=lambda found: found.offset)
        self.trailer["Root"] = Ref(catalog.number, catalog.generation, self.target)
        if self.revisions or self.trailer.keys() != {"Root"}:
            self.faults.append(Fault("trailer/root-missing", Place(self.trailer), stated=root, found=catalog.number))
