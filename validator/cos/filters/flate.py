"""FlateDecode (ISO 32000-1, 7.4.4; RFC 1950 and 1951).

The zlib wrapper is read here, so that a wrong header or checksum loses none of the data.
"""

from __future__ import annotations

import zlib
from collections.abc import Iterator
from itertools import chain

from validator.cos.filters.pieces import PIECE, WHITE_SPACE, check_tail, slices
from validator.faults import Fault, FaultSink

_NAME = "FlateDecode"
_RAW = -zlib.MAX_WBITS
_STEP = 1 << 16
_PROBE = 256


def inflate(pieces: Iterator[bytes], report: FaultSink) -> Iterator[bytes]:
    head = _take(b"", pieces, _PROBE)
    if len(head) <= 2 and not head.strip(WHITE_SPACE):
        return  # many writers name the filter on a stream with no data, and every viewer reads it as empty
    start = 2
    if not _is_header(head):
        report(Fault("filter/flate-header", found=head[:2].hex(" ").upper()))
        start = _likely_start(head)
    steps = slices(chain((head[start:],), pieces), _STEP)
    inflater = zlib.decompressobj(_RAW)
    checksum, size = 1, 0
    for step in steps:
        while not inflater.eof:
            before = inflater.copy()
            try:
                output = inflater.decompress(step, PIECE)
            except zlib.error as error:
                output = _salvage(before, step)
                reason = str(error).rpartition(": ")[2]
                report(Fault("filter/corrupt", filter=_NAME, size=size + len(output), reason=reason))
                yield output
                return
            checksum, size = zlib.adler32(output, checksum), size + len(output)
            if output:
                yield output
            step = inflater.unconsumed_tail
            if not step and len(output) < PIECE:
                break
        if inflater.eof:
            _check_end(_take(inflater.unused_data, steps, 4), steps, checksum, report)
            return
    report(Fault("filter/truncated", filter=_NAME, size=size))


def _take(start: bytes, pieces: Iterator[bytes], size: int) -> bytes:
    """Add pieces to `start` until it holds `size` bytes, or they run out."""
    while len(start) < size and (piece := next(pieces, None)) is not None:
        start += piece
    return start


def _is_header(data: bytes) -> bool:
    """Deflate, a window of at most 32 KiB, no preset dictionary, and the check bits (RFC 1950, 2.2)."""
    return len(data) >= 2 and data[0] & 0x8F == 8 and not data[1] & 0x20 and int.from_bytes(data[:2]) % 31 == 0


def _likely_start(head: bytes) -> int:
    """Find the deflate data when white space comes first, or the header is missing or garbled."""
    blank = len(head) - len(head.lstrip(WHITE_SPACE))
    if _is_header(head[blank:]):
        return blank + 2
    return max((2, 0), key=lambda start: len(_salvage(zlib.decompressobj(_RAW), head[start:_PROBE])))


def _salvage(inflater: zlib._Decompress, data: bytes) -> bytes:
    """Return what comes out before the damage. zlib drops all the output of a call that fails."""
    output = bytearray()
    for index in range(len(data)):
        try:
            output += inflater.decompress(data[index : index + 1])
        except zlib.error:
            break  # the caller reports it
    return bytes(output)


def _check_end(tail: bytes, pieces: Iterator[bytes], checksum: int, report: FaultSink) -> None:
    if len(tail) < 4:
        report(Fault("filter/flate-checksum-missing"))
    elif int.from_bytes(tail[:4]) != checksum:
        report(Fault("filter/flate-checksum", found=tail[:4].hex().upper(), expected=f"{checksum:08X}"))
    else:
        check_tail(_NAME, tail[4:], pieces, report)
