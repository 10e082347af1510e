"""Cuts a string into character codes (ISO 32000-1, 9.7.6.2 and 9.7.6.3)."""

import re
import sys
from collections.abc import Iterable


class Codespace:
    """The ranges of valid codes. Each byte of a code lies between the same bytes of a range's two ends."""

    def __init__(self, ranges: Iterable[tuple[bytes, bytes]]) -> None:
        classes = [
            [rb"[\x%02x-\x%02x]" % (min(pair), max(pair)) for pair in zip(low, high, strict=True)]
            for low, high in sorted(ranges, key=lambda ends: len(ends[0]))
        ]
        self._is_two_byte = all(len(each) == 2 for each in classes)
        self._shortest = len(classes[0])
        valid = [b"".join(each) for each in classes]
        # An invalid code is as long as the shortest of the ranges that match most of its start.
        partial = [
            b"".join(each[:matched]) + b".{0,%d}" % (len(each) - matched)
            for matched in (3, 2, 1)
            for each in classes
            if matched < len(each)
        ]
        self._is_valid = re.compile(b"|".join(valid)).fullmatch
        any_code = b"..?" if self._is_two_byte else b"|".join([*valid, *partial, b".{1,%d}" % self._shortest])
        self.split = re.compile(any_code, re.DOTALL).findall

    def holds(self, code: bytes) -> bool:
        return self._is_valid(code) is not None

    def rules_out(self, code: bytes) -> bool:
        """Tell whether a code is invalid, and not merely cut short by the end of its string."""
        return len(code) >= self._shortest and not self.holds(code)

    def distinct(self, strings: Iterable[bytes]) -> set[bytes]:
        """Return the codes in many strings."""
        codes: set[bytes] = set()
        whole = []
        for string in strings:
            if self._is_two_byte and not len(string) & 1:
                whole.append(string)
            else:
                codes.update(self.split(string))
        return codes | {pair.to_bytes(2, sys.byteorder) for pair in set(memoryview(b"".join(whole)).cast("H"))}
