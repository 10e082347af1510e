"""RunLengthDecode (ISO 32000-1, 7.4.5)."""

from collections.abc import Iterator

from validator.cos.filters.pieces import PIECE, WHITE_SPACE, check_tail, slices
from validator.faults import Fault, FaultSink

_NAME = "RunLengthDecode"
_END = 128
_GREATEST_RATIO = 64


def decode_run_length(pieces: Iterator[bytes], report: FaultSink) -> Iterator[bytes]:
    steps = slices(pieces, PIECE // _GREATEST_RATIO)
    rest, size = b"", 0
    for step in steps:
        data, output, at = rest + step, bytearray(), 0
        while at < len(data):
            length = data[at]
            if length == _END:
                yield bytes(output)
                check_tail(_NAME, data[at + 1 :], steps, report)
                return
            end = at + (length + 2 if length < _END else 2)
            if end > len(data):
                break
            output += data[at + 1 : end] if length < _END else data[at + 1 : end] * (257 - length)
            at = end
        rest, size = data[at:], size + len(output)
        yield bytes(output)
    if rest.strip(WHITE_SPACE):
        report(Fault("filter/truncated", filter=_NAME, size=size + len(rest) - 1))
        yield rest[1:]
    elif size:
        report(Fault("filter/end-marker-missing", filter=_NAME, marker="byte 128"))
