"""What the decoders share: the size of a piece, and what may follow the end of the data."""

from collections.abc import Iterator
from itertools import chain

from validator.faults import Fault, FaultSink

PIECE = 1 << 20
WHITE_SPACE = b"\0\t\n\f\r "

HARMLESS_FAULTS = frozenset({"filter/trailing-data", "filter/end-marker-missing", "filter/partial-row"})
"""The faults after which the decoded data is still all that the writer put in."""


def slices(pieces: Iterator[bytes], size: int) -> Iterator[bytes]:
    """Yield the same data in pieces of at most `size` bytes, none of them empty."""
    for piece in pieces:
        for start in range(0, len(piece), size):
            yield piece[start : start + size]


def check_tail(name: str, rest: bytes, pieces: Iterator[bytes], report: FaultSink) -> None:
    """Read what follows the end marker. Writers often count the line end before `endstream`, which 7.3.8.2 allows."""
    size, is_blank = 0, True
    for piece in chain((rest,), pieces):
        size += len(piece)
        is_blank = is_blank and not piece.translate(None, WHITE_SPACE)
    if not is_blank:
        report(Fault("filter/trailing-data", filter=name, size=size))
