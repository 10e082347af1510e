"""Hashes the signed bytes of a file."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from validator.cos.security.asn1 import hash_module
from validator.cos.stream import PIECE
from validator.model.subject import per_document

if TYPE_CHECKING:
    from validator.model.document import Document


class RangeHasher:
    """Each signature covers all that those before it do, so the hash of the file's start is carried forward."""

    def __init__(self, document: Document) -> None:
        self._source, self._limits = document.file.source, document.limits
        self._starts: dict[str, tuple[int, Any]] = {}
        self._hashed = 0

    def hash(self, name: str, spans: list[tuple[int, int]]) -> Any:
        """Return the pycryptodome hash object."""
        state = hash_module(name).new()
        if spans[0][0] == 0:
            done, known = self._starts.get(name, (0, state))
            if done > spans[0][1]:
                done, known = 0, state
            self._feed(known, done, spans[0][1])
            self._starts[name] = spans[0][1], known
            state, spans = known.copy(), spans[1:]
        for start, end in spans:
            self._feed(state, start, end)
        return state

    def _feed(self, state: Any, start: int, end: int) -> None:
        self._hashed += end - start
        if self._hashed > self._limits.stream_bytes + 2 * self._source.size:
            raise self._limits.exceeded("stream_bytes", "the data that all signatures cover")
        for piece in self._source.pieces(start, end, PIECE):
            state.update(piece)


@per_document
def range_hasher(document: Document) -> RangeHasher:
    return RangeHasher(document)
