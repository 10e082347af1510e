"""Looks a number up among ranges, without spelling the ranges out."""

from bisect import bisect_right
from itertools import pairwise
from typing import Generic, TypeVar

T = TypeVar("T")


class RangeMap(Generic[T]):
    """Ranges of integers, each with a value. Where they overlap, the later one holds."""

    def __init__(self, ranges: list[tuple[int, int, T]]) -> None:
        self._ranges = ranges
        pieces = sorted((low, high, index) for index, (low, high, _) in enumerate(ranges) if low <= high)
        if any(before[1] >= after[0] for before, after in pairwise(pieces)):
            pieces = _without_overlap(pieces)
        self._pieces = pieces
        self._starts = [low for low, _, _ in pieces]

    def find(self, number: int) -> tuple[T, int] | None:
        """Return the value of the range that holds the number, and how far into that range it lies."""
        position = bisect_right(self._starts, number) - 1
        if position < 0 or number > self._pieces[position][1]:
            return None
        low, _, value = self._ranges[self._pieces[position][2]]
        return value, number - low


def _without_overlap(pieces: list[tuple[int, int, int]]) -> list[tuple[int, int, int]]:
    from heapq import heappop, heappush

    edges = sorted({edge for low, high, _ in pieces for edge in (low, high + 1)})
    waiting = pieces[::-1]
    latest_first: list[tuple[int, int]] = []
    result = []
    for start, end in pairwise(edges):
        while waiting and waiting[-1][0] == start:
            _, high, index = waiting.pop()
            heappush(latest_first, (-index, high))
        while latest_first and latest_first[0][1] < start:
            heappop(latest_first)
        if latest_first:
            result.append((start, end - 1, -latest_first[0][0]))
    return result
