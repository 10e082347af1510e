"""LZWDecode (ISO 32000-1, 7.4.4.2)."""

from collections.abc import Iterator

from validator.cos.filters.pieces import PIECE, check_tail, slices
from validator.faults import Fault, FaultSink

_NAME = "LZWDecode"
_CLEAR, _END, _FIRST_FREE, _TABLE_SIZE = 256, 257, 258, 4096
_STEP = 384  # 256 codes of up to 4 KiB each make one piece


def decode_lzw(pieces: Iterator[bytes], early_change: bool, report: FaultSink) -> Iterator[bytes]:
    table = [bytes((code,)) for code in range(256)] + [b"", b""]
    output = bytearray()
    previous = b""
    bits = bit_count = size = 0
    width = 9
    steps = slices(pieces, _STEP)
    for step in steps:
        bits = (bits & ((1 << bit_count) - 1)) << 8 * len(step) | int.from_bytes(step)
        bit_count += 8 * len(step)
        while bit_count >= width:
            bit_count -= width
            code = bits >> bit_count
            bits ^= code << bit_count
            known = len(table)
            if code == _CLEAR:
                del table[_FIRST_FREE:]
                previous, width = b"", 9
                continue
            if code == _END:
                yield bytes(output)
                check_tail(_NAME, step[len(step) - bit_count // 8 :], steps, report)
                return
            if code < known:
                entry = table[code]
            elif code == known and previous:
                entry = previous + previous[:1]
            else:
                reason = f"code {code} is not in the table yet"
                report(Fault("filter/corrupt", filter=_NAME, size=size + len(output), reason=reason))
                yield bytes(output)
                return
            output += entry
            if previous and known < _TABLE_SIZE:
                table.append(previous + entry[:1])
                if known + 1 + early_change >= 1 << width and width < 12:
                    width += 1
            previous = entry
        if len(output) >= PIECE // 2:
            size += len(output)
            yield bytes(output)
            output.clear()
    if size or output:
        yield bytes(output)
        report(Fault("filter/end-marker-missing", filter=_NAME, marker="code 257"))
