"""Reads the fields of a segment, in bits or bytes."""

from validator.model.images.jbig2.errors import Jbig2Error

Offset = tuple[int, int]
"""Columns to the right, and rows down."""


class Reader:
    def __init__(self, data: bytes) -> None:
        self.data = data
        self.position = 0
        """In bits."""

    @property
    def bytes_left(self) -> int:
        return len(self.data) - (self.position + 7 >> 3)

    def peek(self, count: int) -> int:
        """Return the next bits, with zeros past the end."""
        start, end = self.position >> 3, self.position + count + 7 >> 3
        word = int.from_bytes(self.data[start:end].ljust(end - start, b"\0"))
        return word >> (-(self.position + count) & 7) & (1 << count) - 1

    def skip(self, count: int) -> None:
        self.position += count
        if self.position > 8 * len(self.data):
            raise Jbig2Error("ends early")

    def bits(self, count: int) -> int:
        value = self.peek(count)
        self.skip(count)
        return value

    def align(self) -> None:
        self.position += -self.position & 7

    def take(self, size: int) -> bytes:
        """Return whole bytes, from the next byte boundary."""
        self.align()
        start = self.position >> 3
        self.skip(8 * size)
        return self.data[start : start + size]

    def rest(self) -> bytes:
        return self.take(self.bytes_left)

    def unsigned(self, size: int) -> int:
        return int.from_bytes(self.take(size))

    def signed(self, size: int) -> int:
        return int.from_bytes(self.take(size), signed=True)

    def offsets(self, count: int) -> tuple[Offset, ...]:
        """Return the places of adaptive template pixels."""
        return tuple((self.signed(1), self.signed(1)) for _ in range(count))
