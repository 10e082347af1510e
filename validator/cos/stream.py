"""Stream objects (ISO 32000-1, 7.3.8)."""

from __future__ import annotations

from collections.abc import Iterator
from io import BytesIO
from typing import TYPE_CHECKING

from validator.cos.filters import HARMLESS_FAULTS, IMAGE_CODECS, decode
from validator.faults import Fault, Place
from validator.grammar.objects import Dict

if TYPE_CHECKING:
    from validator.cos.file import PdfFile

PIECE = 1 << 20
_COST_OF_READING_AGAIN = 1 / 8
"""Honest files have streams that several checks or pages read. Yet a bomb must not be free the second time."""


class Stream(Dict):
    """A stream's dictionary, with its data on demand. Nothing decoded is kept."""

    __slots__ = ("_reported", "decoded_size", "file", "generation", "is_damaged", "length", "start")

    def __init__(self, entries: Dict, file: PdfFile, number: int, generation: int, start: int, length: int) -> None:
        super().__init__(entries)
        self.file = file
        self.owner = number
        self.generation = generation
        self.start = start
        """Where the data begins in the file."""
        self.length = length
        """The bytes of data really there, whatever Length says."""
        self.decoded_size: int | None = None
        """Known once the data has been read to its end."""
        self.is_damaged = False
        """Whether decoding has met a fault. The fault is reported, so a reader of the data need add none."""
        self._reported: tuple[str, ...] = ()

    @property
    def filters(self) -> list[tuple[str, Dict | None]]:
        """Each filter's name and parameters, in the order of decoding."""
        parameters = self.one_or_many("DecodeParms")
        chain = []
        for index, name in enumerate(self.one_or_many("Filter")):
            given = parameters[index] if index < len(parameters) else None
            if type(name) is str:
                chain.append((name, given if isinstance(given, Dict) else None))
        return chain

    @property
    def codec(self) -> str | None:
        """The image filter, such as DCTDecode, in whose encoding `pieces` leaves the data."""
        return next((name for name, _ in self.filters if name in IMAGE_CODECS), None)

    def raw_pieces(self) -> Iterator[bytes]:
        """Yield the data decrypted, and still filtered."""
        pieces = self.file.source.pieces(self.start, self.start + self.length, PIECE)
        security = self.file.security
        return security.decrypt_stream(self, pieces) if security else pieces

    def pieces(self, limit: str = "decoded_bytes") -> Iterator[bytes]:
        """Yield the decoded data in bounded pieces. Damaged data yields what can be saved.

        Data that is to be parsed costs far more a byte, so it counts against a lower `limit`.
        """
        limits, allowance = self.file.options.limits, self.file.allowance
        read_so_far, key = self.file.source.read_so_far, (self.start, limit)

        def report(fault: Fault) -> None:
            self.is_damaged |= fault.rule not in HARMLESS_FAULTS
            if fault.rule not in self._reported:
                self._reported += (fault.rule,)
                fault.place = Place(self, offset=self.start)
                self.file.faults.append(fault)

        size = 0
        for piece in decode(self.raw_pieces(), self.filters, report, allowance):
            size += len(piece)
            is_new = size > read_so_far.get(key, 0)
            if is_new:
                read_so_far[key] = size
            allowance.spend(limit, len(piece) if is_new else len(piece) * _COST_OF_READING_AGAIN, self.owner)
            if size > limits.stream_bytes:
                raise limits.exceeded("stream_bytes", f"the decoded data of object {self.owner}")
            yield piece
        self.decoded_size = size

    def size(self) -> int:
        """Return the decoded size, reading the data only if nothing has yet."""
        return sum(map(len, self.pieces())) if self.decoded_size is None else self.decoded_size

    def head(self, size: int) -> bytes:
        """Return the first `size` decoded bytes, or as many as there are, without decoding the rest."""
        head = b""
        for piece in self.pieces():
            head += piece[: size - len(head)]
            if len(head) == size:
                break
        return head

    def data(self, limit: str = "decoded_bytes") -> bytes:
        """Return the decoded data whole."""
        limits = self.file.options.limits
        if self.file.source.read_so_far.get((self.start, limit), 0) <= limits.buffer_bytes:
            held = BytesIO()  # it gives its buffer away, where joining pieces would need the memory twice
            if all(held.tell() + held.write(piece) <= limits.buffer_bytes for piece in self.pieces(limit)):
                return held.getvalue()
        raise limits.exceeded("buffer_bytes", f"the decoded data of object {self.owner}")


def stream_at(dictionary: Dict, key: str) -> Stream | None:
    """Return the entry if it is a stream."""
    entry = dictionary.value(key)
    return entry if type(entry) is Stream else None


def sound_size(stream: object) -> int | None:
    """Return a stream's decoded size; None if its data is in another file, or a filter has reported damage."""
    if type(stream) is not Stream or stream.has("F"):
        return None
    size = stream.size()
    return None if stream.is_damaged else size
