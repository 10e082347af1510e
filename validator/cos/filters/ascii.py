"""ASCIIHexDecode and ASCII85Decode (ISO 32000-1, 7.4.2 and 7.4.3)."""

from binascii import unhexlify
from collections.abc import Iterator

from validator.cos.filters.pieces import PIECE, WHITE_SPACE, check_tail, slices
from validator.faults import Fault, FaultSink

_HEX, _BASE85 = "ASCIIHexDecode", "ASCII85Decode"
_HEX_DIGITS = b"0123456789ABCDEFabcdef"
_BASE85_DIGITS = bytes(range(ord("!"), ord("u") + 1)) + b"z"
_DIGIT_VALUES = bytes((code - ord("!")) % 256 for code in range(256))


def decode_hex(pieces: Iterator[bytes], report: FaultSink) -> Iterator[bytes]:
    odd, has_data = b"", False
    for piece in pieces:
        text, marker, after = piece.partition(b">")
        digits = odd + _digits(text, _HEX_DIGITS, _HEX, report)
        has_data = has_data or bool(digits)
        whole = len(digits) & ~1
        odd = digits[whole:]
        yield unhexlify(digits[:whole])
        if marker:
            check_tail(_HEX, after, pieces, report)
            break
    else:
        if has_data:
            report(Fault("filter/end-marker-missing", filter=_HEX, marker=">"))
    if odd:
        yield unhexlify(odd + b"0")


def decode_base85(pieces: Iterator[bytes], report: FaultSink) -> Iterator[bytes]:
    steps = slices(pieces, PIECE // 4)  # a z makes four bytes
    rest, size, is_ended = b"", 0, False
    for index, step in enumerate(steps):
        if index == 0 and step.startswith(b"<~"):
            report(Fault("filter/bad-character", filter=_BASE85, character="the PostScript opening <~"))
            step = step[2:]
        text, marker, after = step.partition(b"~")
        digits = _expand_zeros(rest + _digits(text, _BASE85_DIGITS, _BASE85, report), size, report)
        whole = len(digits) - len(digits) % 5
        rest = digits[whole:]
        yield _groups(digits[:whole], size, report)
        size += whole // 5 * 4
        if marker:
            is_ended = _finish_marker(after, steps, report)
            break
    if len(rest) == 1:
        report(Fault("filter/corrupt", filter=_BASE85, size=size, reason="the last group has only one character"))
    elif rest:
        yield _groups(rest.ljust(5, b"u"), size, report)[: len(rest) - 1]
    if not is_ended and (size or rest):
        report(Fault("filter/ascii85-unended"))


def _digits(text: bytes, alphabet: bytes, name: str, report: FaultSink) -> bytes:
    """Drop white space, and report and drop what is outside the alphabet."""
    strays = text.translate(None, alphabet + WHITE_SPACE)
    if strays:
        shown = f"the character {chr(strays[0])}" if 0x20 < strays[0] < 0x7F else f"byte {strays[0]:02X}h"
        report(Fault("filter/bad-character", filter=name, character=shown))
    return text.translate(None, WHITE_SPACE + bytes(set(strays)))


def _expand_zeros(digits: bytes, size: int, report: FaultSink) -> bytes:
    runs = digits.split(b"z")
    at = 0
    for run in runs[:-1]:
        at += len(run) + 5
        if at % 5:
            reason = "a z stands inside a group"
            report(Fault("filter/corrupt", filter=_BASE85, size=size + (at // 5 - 1) * 4, reason=reason))
            break
    return b"!!!!!".join(runs)


def _groups(digits: bytes, size: int, report: FaultSink) -> bytes:
    """Convert every group at once, each in its own five-byte lane of one long integer."""
    values = digits.translate(_DIGIT_VALUES)
    lanes = bytearray(len(values))
    total = 0
    for position in range(5):
        lanes[4::5] = values[position::5]
        total = total * 85 + int.from_bytes(lanes)
    output = bytearray(total.to_bytes(len(values)))
    if (overflow := output[::5].find(1)) >= 0:
        reason = "a group is worth more than four bytes hold"
        report(Fault("filter/corrupt", filter=_BASE85, size=size + 4 * overflow, reason=reason))
    del output[::5]
    return bytes(output)


def _finish_marker(after: bytes, pieces: Iterator[bytes], report: FaultSink) -> bool:
    """Tell whether the ~ is followed by its >. Writers that wrap lines may put a line end between them."""
    after = after.lstrip(WHITE_SPACE)
    while not after and (piece := next(pieces, None)) is not None:
        after = piece.lstrip(WHITE_SPACE)
    if not after.startswith(b">"):
        return False
    check_tail(_BASE85, after[1:], pieces, report)
    return True
