"""The arithmetic decoder (T.88, Annex E), and the integers that are coded with it (Annex A).

The code register is kept as its distance from the top of the interval, as in Annex G. A likely bit then costs one
subtraction and one comparison, and a run of them in one context costs one division.
"""

from collections.abc import MutableMapping, Sequence
from typing import NamedTuple

from validator.model.images.jbig2.budget import DECISIONS_PER_OPERATION, Budget
from validator.model.images.jbig2.errors import Jbig2Error

# For each state: the share of the unlikely bit in hexadecimal, then the states after a likely and an unlikely bit.
_ESTIMATES = """5601:1:1 3401:2:6 1801:3:9 AC1:4:12 521:5:29 221:38:33 5601:7:6 5401:8:14 4801:9:14 3801:10:14
3001:11:17 2401:12:18 1C01:13:20 1601:29:21 5601:15:14 5401:16:14 5101:17:15 4801:18:16 3801:19:17 3401:20:18
3001:21:19 2801:22:19 2401:23:20 2201:24:21 1C01:25:22 1801:26:23 1601:27:24 1401:28:25 1201:29:26 1101:30:27
AC1:31:28 9C1:32:29 8A1:33:30 521:34:31 441:35:32 2A1:36:33 221:37:34 141:38:35 111:39:36 85:40:37 49:41:38 25:42:39
15:43:40 9:44:41 5:45:42 1:45:43 5601:46:46"""
_EVEN_ODDS = (0, 6, 14)  # here an unlikely bit becomes the likely one
_HALF = 0x8000
_SPARE_BYTES = 8
"""How far the decoder may read past the end. Data that an encoder has flushed needs up to 3."""
_INTEGER_RANGES = ((2, 0), (4, 4), (6, 20), (8, 84), (12, 340), (32, 4436))  # bits and least value (Table A.1)


def _states() -> list[tuple[int, int, int, int]]:
    states = []
    for index, entry in enumerate(_ESTIMATES.split()):
        share, likely, unlikely = entry.split(":")
        for bit in (0, 1):
            states.append(
                (int(share, 16), bit, 2 * int(likely) + bit, 2 * int(unlikely) + (bit ^ (index in _EVEN_ODDS)))
            )
    return [*states, (0, 0, 0, 0), (0, 1, 0, 0)]


STATES = _states()
"""The share, the likely bit and the two next states (Table E.1). A context holds an index, at first 0."""
CERTAIN_STATES = len(STATES) - 2, len(STATES) - 1
"""Two more, which give a 0 and a 1 and use no data. They stand in for pixels that are not coded."""

Contexts = bytearray


class RowContexts(NamedTuple):
    """The context of each pixel of a row, as far as it is known before the row is decoded."""

    known: Sequence[int]
    repeats: bytes
    """1 where the next pixel's is the same, and 0 for the last pixel. A 0 is always safe."""
    left_mask: int
    """The low bits of a context, which take the pixels just decoded."""
    echoes: Sequence[tuple[int, int]] = ()
    """For each adaptive pixel in the row itself: its distance, and its bit. `known` must then be writable."""


class ArithmeticDecoder:
    def __init__(self, data: bytes, budget: Budget) -> None:
        self._data, self._budget = data, budget
        self._position = self._previous = self._overrun = 0
        self._interval = _HALF
        # The register has `_spare` bits more than line up with the interval.
        self._code, self._spare = self._refilled(0, -15)

    def _refilled(self, code: int, spare: int) -> tuple[int, int]:
        while spare < 0:
            byte = self._data[self._position] if self._position < len(self._data) else None
            is_stuffed = self._previous == 0xFF
            if byte is None or (is_stuffed and byte > 0x8F):
                code, spare = code << 8, spare + 8
                # An encoder may drop the bytes of a last run of likely bits (E.2.10). They leave the register at 0.
                self._overrun += code != 0
                if self._overrun > _SPARE_BYTES:
                    raise Jbig2Error("runs out of coded data")
                continue
            size = 8 - is_stuffed
            code, spare = max(0, (code + 1 << size) - 1 - byte), spare + size
            self._position, self._previous = self._position + 1, byte
        return code, spare

    def bit(self, contexts: Contexts | MutableMapping[int, int], context: int) -> int:
        share, bit, after_likely, after_unlikely = STATES[contexts[context]]
        interval = self._interval = self._interval - share
        is_beyond = self._code >> self._spare >= interval
        if interval >= _HALF and not is_beyond:
            return bit
        is_unlikely = is_beyond != (interval < share)
        contexts[context] = after_unlikely if is_unlikely else after_likely
        if is_beyond:
            self._code -= interval << self._spare
            interval = share
        shift = 16 - interval.bit_length()
        self._interval = interval << shift
        self._spare -= shift
        if self._spare < 0:
            self._code, self._spare = self._refilled(self._code, self._spare)
        return bit ^ is_unlikely

    def row(self, contexts: Contexts, row_contexts: RowContexts) -> bytearray:
        """Decode a row of pixels. This is `bit` over again, in one loop, since nearly all the time goes here."""
        known, repeats, left_mask, echoes = row_contexts
        width, states, steady = len(repeats), STATES, (0, left_mask)
        interval, code, spare = self._interval, self._code, self._spare
        floor = max(_HALF, (code >> spare) + 1)
        row = bytearray(width)
        x = left = saved = 0
        while x < width:
            context = known[x] | left
            share, bit, after_likely, after_unlikely = states[contexts[context]]
            interval -= share
            if interval < floor:
                is_unlikely = interval < share
                if code >> spare >= interval:
                    code -= interval << spare
                    interval, is_unlikely = share, not is_unlikely
                if is_unlikely:
                    contexts[context], bit = after_unlikely, 1 - bit
                else:
                    contexts[context] = after_likely
                shift = 16 - interval.bit_length()
                interval <<= shift
                spare -= shift
                if spare < 0:
                    code, spare = self._refilled(code, spare)
                floor = (code >> spare) + 1
                if floor < _HALF:
                    floor = _HALF
                saved -= 2
            elif repeats[x] and left == steady[bit]:
                most = (interval - floor) // share if share else width
                end = repeats.find(0, x, x + most)
                run = most if end < 0 else end - x
                interval -= run * share
                if bit:
                    row[x : x + run] = b"\1" * run
                x += run
                saved += run - 3
            if bit:
                row[x] = 1
                left = (left + left + 1) & left_mask
                if echoes:
                    for distance, weight in echoes:
                        known[x + distance] |= weight  # type: ignore[index]
                        saved -= 1
            elif left:
                left = (left + left) & left_mask
            x += 1
        self._interval, self._code, self._spare = interval, code, spare
        self._budget.spend((width - saved) / DECISIONS_PER_OPERATION)
        return row

    def integer(self, contexts: Contexts) -> int | None:
        """Decode an integer, or None for the out-of-band value (A.2)."""
        is_negative = self.bit(contexts, 1)
        path, step = 2 | is_negative, 0
        while step < 5:
            bit = self.bit(contexts, path)
            path = path << 1 | bit
            if not bit:
                break
            step += 1
        size, least = _INTEGER_RANGES[step]
        self._budget.spend(2 + (step + size) / 2)
        value = 0
        for _ in range(size):
            bit = self.bit(contexts, path)
            path = path << 1 | bit if path < 256 else (path << 1 | bit) & 511 | 256
            value = value << 1 | bit
        value += least
        return (-value or None) if is_negative else value

    def symbol_id(self, contexts: MutableMapping[int, int], size: int) -> int:
        """Decode a number of `size` bits (A.3)."""
        self._budget.spend(1 + size)
        path = 1
        for _ in range(size):
            path = path << 1 | self.bit(contexts, path)
        return path - (1 << size)
