"""Writes the throwaway PDF that PDFium draws: new objects, and copies of those that they refer to."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from validator.cos.stream import Stream
from validator.grammar.content_writer import write_operand
from validator.grammar.objects import Ref

if TYPE_CHECKING:
    from validator.limits import Limits

Entries: TypeAlias = dict[str, object]
_NOT_DRAWN = ("Metadata", "PieceInfo", "ToUnicode", "Alternates", "OC")


class Written(NamedTuple):
    """A reference to an object of the new file."""

    number: int


class Writer:
    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._bodies: list[bytes] = []
        self._size = 0
        self._copies: dict[int, Written] = {}
        self._pending: list[tuple[Written, object]] = []

    def reserve(self) -> Written:
        self._bodies.append(b"null")
        return Written(len(self._bodies))

    def put(self, place: Written, value: object, data: bytes | None = None) -> Written:
        if data is not None:
            assert isinstance(value, dict)
            body = b"%b\nstream\n%b\nendstream" % (self._spell({**value, "Length": len(data)}), data)
        else:
            body = self._spell(value)
        self._size += len(body)
        if self._size > self._limits.buffer_bytes:
            raise self._limits.exceeded("buffer_bytes", "the data of one page's plates")
        self._bodies[place.number - 1] = body
        return place

    def add(self, value: object, data: bytes | None = None) -> Written:
        """Add an object; with `data`, a stream."""
        return self.put(self.reserve(), value, data)

    def add_with_data_of(self, entries: Mapping[str, object], stream: Stream) -> Written:
        return self._put_stream(self.reserve(), entries, stream)

    def copy(self, value: object) -> Written:
        """Return the copy of an object of the document. Each is made once."""
        if id(value) not in self._copies:
            self._copies[id(value)] = self.reserve()
            self._pending.append((self._copies[id(value)], value))
        return self._copies[id(value)]

    def finish(self, catalog: Written) -> bytes:
        for place, value in self._pending:  # which grows meanwhile
            if type(value) is Stream:
                self._put_stream(place, value, value)
            else:
                self.put(place, value)
        parts, rows, size = [b"%PDF-1.7\n"], [b"0000000000 65535 f \n"], 9
        for number, body in enumerate(self._bodies, 1):
            rows.append(b"%010d 00000 n \n" % size)
            parts.append(b"%d 0 obj\n%b\nendobj\n" % (number, body))
            size += len(parts[-1])
        trailer = self._spell({"Size": len(rows), "Root": catalog})
        ending = b"xref\n0 %d\n%btrailer\n%b\nstartxref\n%d\n%%%%EOF\n" % (len(rows), b"".join(rows), trailer, size)
        return b"".join([*parts, ending])

    def _put_stream(self, place: Written, entries: Mapping[str, object], stream: Stream) -> Written:
        chain = [(name, parameters) for name, parameters in stream.filters if name != "Crypt"]
        coding = {"Filter": [name for name, _ in chain], "DecodeParms": [parameters for _, parameters in chain]}
        return self.put(place, {**entries, **coding}, b"".join(stream.raw_pieces()))

    def _spell(self, value: object) -> bytes:
        if isinstance(value, dict):
            kept = ((key, item) for key, item in value.items() if item is not None and key not in _NOT_DRAWN)
            return b"<<%b>>" % b" ".join(write_operand(key) + b" " + self._spell_item(item) for key, item in kept)
        if type(value) is list or type(value) is tuple:
            return b"[%b]" % b" ".join(map(self._spell_item, value))
        return write_operand(value)

    def _spell_item(self, value: object) -> bytes:
        if type(value) is Ref:
            value = self.copy(value.target) if isinstance(value.target, dict | list) else value.target
        elif type(value) is Stream:
            value = self.copy(value)
        return b"%d 0 R" % value.number if type(value) is Written else self._spell(value)
