"""What the readers of one file share."""

from __future__ import annotations

from collections.abc import Callable
from mmap import mmap

from validator.allowance import Allowance
from validator.faults import Fault, LargeValue, Place
from validator.grammar.objects import Object
from validator.limits import DEFAULT_LIMITS, Limits

Data = bytes | mmap
Loader = Callable[[int, int], Object]


class ReadContext:
    """How references are followed, and where what the readers note is kept."""

    def __init__(
        self, load: Loader | None = None, limits: Limits = DEFAULT_LIMITS, allowance: Allowance | None = None
    ) -> None:
        self.load = load
        self.limits = limits
        self.allowance = allowance or Allowance(limits)
        self.faults: list[Fault] = []
        self.large_values: list[LargeValue] = []
        self.damaged: set[int] = set()
        """The objects whose value is a guess."""
        self._recoveries = 0

    def count_recovery(self) -> None:
        self._recoveries += 1
        if self._recoveries > self.limits.faults:
            raise self.limits.exceeded("faults", "the number of syntax faults")


def place_in(data: Data, offset: int, number: int | None = None, length: int = 1) -> Place:
    """Return the place of some bytes, with an excerpt of the line that holds them."""
    before = data[max(0, offset - 24) : offset].replace(b"\r", b"\n").rpartition(b"\n")[2]
    end = offset + min(length, 48)
    after = data[end : end + 24].replace(b"\r", b"\n").partition(b"\n")[0]
    return Place(object=number, offset=offset, excerpt=before + data[offset:end] + after)


def glimpse(data: Data, offset: int) -> str:
    """Say in a few words what stands at `offset`, for a message."""
    if not 0 <= offset < len(data):
        return "the end of the file"
    start = data[offset : offset + 64].lstrip(b"\x00\t\n\x0c\r ")[:24]
    line = start.replace(b"\r", b"\n").partition(b"\n")[0]
    if not line:
        return "only white space"
    return f"`{line.decode()}`" if line.isascii() and line.decode().isprintable() else "binary data"


def depth_of(number: int) -> str:
    """Word what passed the nesting limit. The trailer is read as object 0."""
    return f"the depth of object {number}" if number else "the depth of the trailer"
