"""The bytes of a file. A big one is mapped, not read."""

from __future__ import annotations

import mmap
import os
import re
from collections.abc import Iterator

from validator.grammar.context import Data

MAP_FROM = 16 << 20
WINDOW = 16 << 20
"""How much of a mapped file a search holds at a time."""
_OVERLAP = 1 << 16


class Source:
    def __init__(self, data: Data, mapped_path: str | None = None) -> None:
        self.data = data
        self.mapped_path = mapped_path
        """Where another process finds a file that is too big to send to it."""
        self.size = len(data)
        self.read_so_far: dict[tuple[int, str], int] = {}
        """How far each stream has been decoded, by its offset and the limit that it counted against."""

    @classmethod
    def from_path(cls, path: str | os.PathLike[str]) -> Source:
        with open(path, "rb") as file:
            if os.fstat(file.fileno()).st_size < MAP_FROM:
                return cls(file.read())
            return cls(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ), os.path.realpath(path))

    def pieces(self, start: int, end: int, size: int) -> Iterator[bytes]:
        for position in range(start, end, size):
            piece = self.data[position : min(end, position + size)]
            self.release(position, len(piece))
            yield piece

    def search(self, wanted: re.Pattern[bytes], start: int) -> re.Match[bytes] | None:
        """Find the first match from `start` on, of a pattern whose matches are short."""
        while start + WINDOW < self.size:
            found = wanted.search(self.data, start, start + WINDOW + _OVERLAP)
            if found and found.start() < start + WINDOW:
                return found
            self.release(start, WINDOW)
            start += WINDOW
        return wanted.search(self.data, start)

    def rfind(self, word: bytes) -> int:
        """Return where the last `word` starts, or -1."""
        for start in reversed(range(0, self.size, WINDOW)):
            if (found := self.data.rfind(word, start, start + WINDOW + len(word) - 1)) >= 0:
                return found
            self.release(start, min(WINDOW, self.size - start))
        return -1

    def release(self, start: int, length: int) -> None:
        """Hand mapped pages back, so that reading a huge file through does not make the process huge."""
        if isinstance(self.data, mmap.mmap) and hasattr(mmap, "MADV_DONTNEED"):
            first = start - start % mmap.PAGESIZE
            self.data.madvise(mmap.MADV_DONTNEED, first, length + start - first)

    def close(self) -> None:
        if isinstance(self.data, mmap.mmap):
            self.data.close()
