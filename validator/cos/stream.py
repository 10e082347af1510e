"""Stream objects (ISO 32000-1, 7.3.8)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from validator.cos.filters import HARMLESS_FAULTS, IMAGE_CODECS, decode
from validator.faults import Fault, Place
from validator.grammar.objects import Dict

if TYPE_CHECKING:
    from validator.cos.file import PdfFile

PIECE = 1 << 20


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

    def pieces(self) -> Iterator[bytes]:
        """Yield the decoded data in bounded pieces. Damaged data yields what can be saved."""
        limits = self.file.options.limits

        def report(fault: Fault) -> None:
            self.is_damaged |= fault.rule not in HARMLESS_FAULTS
            if fault.rule not in self._reported:
                self._reported += (fault.rule,)
                fault.place = Place(self, offset=self.start)
                self.file.faults.append(fault)

        size = 0
        for piece in decode(self.raw_pieces(), self.filters, report, limits):
            size += len(piece)
            if size > limits.stream_bytes:
                raise limits.exceeded("stream_bytes", f"the decoded data of object {self.owner}")
            yield piece
        self.decoded_size = size

    def data(self) -> bytes:
        """Return the decoded data whole."""
        limits = self.file.options.limits
        pieces, size = [], 0
        for piece in self.pieces():
            size += len(piece)
            if size > limits.buffer_bytes:
                raise limits.exceeded("buffer_bytes", f"the decoded data of object {self.owner}")
            pieces.append(piece)
        return b"".join(pieces)


def stream_at(dictionary: Dict, key: str) -> Stream | None:
    """Return the entry if it is a stream."""
    entry = dictionary.value(key)
    return entry if type(entry) is Stream else None
