"""Streams, whatever they hold (ISO 32000-1, 7.3.8 and 7.4)."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from validator.cos.stream import Stream
from validator.faults import Fault
from validator.model.subject import DictSubject, fact

if TYPE_CHECKING:
    from validator.model.document import Document


class StreamObject(DictSubject):
    """A stream, used or not."""

    needs_password = False

    @classmethod
    def find(cls, document: Document) -> Iterator[StreamObject]:
        return (cls(document, stream) for stream in document.file.streams)

    @fact
    def keywords_share_line_end(self) -> bool:
        """Whether it is empty, with a single line end between `stream` and `endstream`."""
        assert isinstance(self.dict, Stream)
        data, start = self.document.file.source.data, self.dict.start
        return self.dict.length == 0 and data[start - 1 : start + 9] == b"\nendstream"


class StreamFilter(DictSubject):
    """One filter of one stream."""

    needs_password = False
    name: str
    """Such as FlateDecode."""
    crypt_name: str | None
    """For a Crypt filter, the Name in its parameters; Identity if there is none."""

    @classmethod
    def find(cls, document: Document) -> Iterator[StreamFilter]:
        for stream in document.file.streams:
            for name, parameters in stream.filters:
                found = cls(document, stream)
                found.name = name
                found.crypt_name = ((parameters and parameters.name("Name")) or "Identity") if name == "Crypt" else None
                yield found


class StreamData(DictSubject):
    """The data of a stream that is filtered or encrypted, and that nothing else has read to its end."""

    runs_last = True

    @classmethod
    def find(cls, document: Document) -> Iterator[StreamData]:
        file = document.file
        coded = (stream for stream in file.streams if ("Filter" in stream or file.security) and "F" not in stream)
        return (cls(document, stream) for stream in coded if stream.decoded_size is None)

    def faults(self) -> Iterable[Fault]:
        assert isinstance(self.dict, Stream)
        deque(self.dict.pieces(), maxlen=0)
        return ()  # a stream notes its faults in the file's log, whoever reads it
