"""Bounds the work and memory of decoding, since a few bytes of JBIG2 can describe any number of pixels."""

from validator.allowance import Allowance
from validator.errors import LimitError

BULK_PIXELS_PER_OPERATION = 2048
"""Pixels that are filled or copied as a block."""
DECISIONS_PER_OPERATION = 4
"""Bits that the arithmetic decoder takes one by one."""
OBJECT_BYTES = 256
"""What Python needs for one array or table line, besides its contents."""
_OPERATIONS_PER_BITMAP = 4


class Budget:
    """Work counts against the file's `operations`, and what is held beside the page against `buffer_bytes`."""

    def __init__(self, allowance: Allowance, label: str) -> None:
        self._allowance, self._limits, self._label = allowance, allowance.limits, label
        self.held = 0

    def spend(self, operations: float) -> None:
        try:
            self._allowance.spend("operations", operations)
        except LimitError as error:
            what = f"the work on the file's content and JBIG2 data, as of {self._label},"
            raise self._limits.exceeded("operations", what) from error

    def borrow(self, size: int) -> None:
        """Make sure that there is room for bytes that are soon freed."""
        if self.held + size > self._limits.buffer_bytes:
            raise self._limits.exceeded("buffer_bytes", f"the memory to decode {self._label}")

    def hold(self, size: int) -> None:
        self.borrow(size)
        self.held += size

    def admit(self, width: int, height: int) -> None:
        """Count a bitmap that is about to be made."""
        pixels = max(width, 1) * max(height, 1)
        if pixels > self._limits.image_pixels:
            raise self._limits.exceeded("image_pixels", f"a part of {self._label}, of {width:,} × {height:,} pixels,")
        self.hold(OBJECT_BYTES + pixels)
        self.spend(_OPERATIONS_PER_BITMAP + pixels / BULK_PIXELS_PER_OPERATION)
