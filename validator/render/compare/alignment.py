"""Decides which page of A goes with which page of B, so that one inserted page is one insertion."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from validator.render.compare.looks import Look

_ALIKE = 0.3
"""The distance below which pages that share a strip are taken for one page, wherever they stand."""
_UNPAIRED = 0.51
"""The cost of a page with no partner. Two cost more than the worst pair, so a replaced page counts as changed."""
_BAND = 24


class Candidate(NamedTuple):
    key: bytes
    """Equal for pages that are known to look the same."""
    look: Look | None


class Pairing(NamedTuple):
    a: int | None
    """A position in the list of candidates."""
    b: int | None
    is_moved: bool = False


def align(a: Sequence[Candidate], b: Sequence[Candidate]) -> list[Pairing]:
    """Return every page once, in the order of B."""
    partners = _equal_pages(a, b)
    partners |= _alike_pages(a, b, partners)
    anchors = _longest_run(sorted(partners.items()), len(b))
    moved = {j: i for i, j in partners.items() - set(anchors)}
    aligned = []
    for (i, j), (next_i, next_j) in pairwise([(-1, -1), *anchors, (len(a), len(b))]):
        rest_a = [index for index in range(i + 1, next_i) if index not in partners]
        rest_b = [index for index in range(j + 1, next_j) if index not in moved]
        aligned += _fill_gap(a, b, rest_a, rest_b)
        aligned.append(Pairing(next_i, next_j))
    aligned = _reunite(a, b, aligned[:-1]) + [Pairing(i, j, True) for j, i in moved.items()]
    return _mark_swaps(_in_order(aligned))


def _grouped(keyed: Iterable[tuple[Hashable, int]]) -> dict[Hashable, list[int]]:
    groups = defaultdict(list)
    for key, index in keyed:
        groups[key].append(index)
    return groups


def _equal_pages(a: Sequence[Candidate], b: Sequence[Candidate]) -> dict[int, int]:
    """Pair the equal pages at both ends, and then those that both files have equally often."""
    start, end, shortest = 0, 0, min(len(a), len(b))
    while start < shortest and a[start].key == b[start].key:
        start += 1
    while start + end < shortest and a[-1 - end].key == b[-1 - end].key:
        end += 1
    partners = {i: i for i in range(start)} | {len(a) - back: len(b) - back for back in range(1, end + 1)}
    in_a, in_b = (_grouped((pages[i].key, i) for i in range(start, len(pages) - end)) for pages in (a, b))
    for key, indexes in in_a.items():
        if len(indexes) == len(in_b.get(key, ())):
            partners.update(zip(indexes, in_b[key], strict=True))
    return partners


def _alike_pages(a: Sequence[Candidate], b: Sequence[Candidate], taken: dict[int, int]) -> dict[int, int]:
    """Pair pages by a strip of pixels that no other page has, which survives a new page number or date."""

    def strips(pages: Sequence[Candidate], skipped: set[int]) -> dict[Hashable, list[int]]:
        looks = ((index, page.look) for index, page in enumerate(pages) if index not in skipped)
        digests = ((index, memoryview(look.strips).cast("Q")) for index, look in looks if look)
        return _grouped((strip, index) for index, found in digests for strip in enumerate(found))

    in_a, in_b = strips(a, set(taken)), strips(b, set(taken.values()))
    pairs = {(found[0], in_b[key][0]) for key, found in in_a.items() if len(found) == len(in_b.get(key, ())) == 1}
    partners: dict[int, int] = {}
    used = set()
    for distance, i, j in sorted((_distance(a[i], b[j]), i, j) for i, j in pairs):
        if distance < _ALIKE and i not in partners and j not in used:
            partners[i] = j
            used.add(j)
    return partners


def _distance(one: Candidate, other: Candidate) -> float:
    if one.key == other.key:
        return 0
    return one.look.distance(other.look) if one.look and other.look else 0.5


def _longest_run(pairs: list[tuple[int, int]], count_b: int) -> list[tuple[int, int]]:
    """Return the most pairs that rise in both files; of such runs, the one whose pages have shifted least."""
    # A Fenwick tree of the best run that ends before each page of B: its length, its shift negated, its last pair.
    nothing = (0, 0, -1)
    tree = [nothing] * (count_b + 1)

    def best_before(position: int) -> tuple[int, int, int]:
        best = nothing
        while position:
            best, position = max(best, tree[position]), position & (position - 1)
        return best

    previous = []
    for index, (i, j) in enumerate(pairs):
        length, shift, last = best_before(j)
        previous.append(last)
        position = j + 1
        while position <= count_b:
            tree[position] = max(tree[position], (length + 1, shift - abs(i - j), index))
            position += position & -position
    run, last = [], best_before(count_b)[2]
    while last >= 0:
        run.append(pairs[last])
        last = previous[last]
    return run[::-1]


def _fill_gap(a: Sequence[Candidate], b: Sequence[Candidate], rest_a: list[int], rest_b: list[int]) -> list[Pairing]:
    """Pair what lies between two anchors at the least cost, looking only near the diagonal."""
    if not rest_a or not rest_b:
        return [*(Pairing(i, None) for i in rest_a), *(Pairing(None, j) for j in rest_b)]
    rows, columns = len(rest_a), len(rest_b)
    best = {(0, 0): (0.0, 0, 0)}
    for row in range(rows + 1):
        first, last = (row - 1) * columns // rows - _BAND, (row + 1) * columns // rows + _BAND
        for column in range(max(first, 0 if row else 1), min(last, columns) + 1):
            steps = [(down, across, _UNPAIRED) for down, across in ((0, 1), (1, 0))]
            if row and column:
                steps.append((1, 1, _distance(a[rest_a[row - 1]], b[rest_b[column - 1]])))
            best[row, column] = min(
                (round(best[row - down, column - across][0] + cost, 9), down, across)
                for down, across, cost in steps
                if (row - down, column - across) in best
            )
    path = []
    while rows or columns:
        _, down, across = best[rows, columns]
        rows, columns = rows - down, columns - across
        path.append(Pairing(rest_a[rows] if down else None, rest_b[columns] if across else None))
    return path[::-1]


def _reunite(a: Sequence[Candidate], b: Sequence[Candidate], aligned: list[Pairing]) -> list[Pairing]:
    """Turn a page that is removed in one place and inserted in another into a move."""
    removed = _grouped((a[i].key, i) for i, j, _ in reversed(aligned) if i is not None and j is None)
    moves = {j: found.pop() for i, j, _ in aligned if i is None and j is not None and (found := removed.get(b[j].key))}
    gone = set(moves.values())
    return [Pairing(moves[p.b], p.b, True) if p.b in moves else p for p in aligned if p.a not in gone]


def _in_order(aligned: list[Pairing]) -> list[Pairing]:
    places, after = [], -1
    for pairing in aligned:
        if pairing.b is not None and not pairing.is_moved:
            after = pairing.b
        places.append((after, 1) if pairing.b is None else (pairing.b, 0))
    return [aligned[index] for index in sorted(range(len(aligned)), key=places.__getitem__)]


def _mark_swaps(aligned: list[Pairing]) -> list[Pairing]:
    """When two neighbours change places, both have moved."""
    moves = [(i, j) for i, j, is_moved in aligned if is_moved and i is not None and j is not None]
    known = set(moves)  # a page between two that change places has itself stayed
    swapped = {(i + step, j - step) for i, j in moves for step in (1, -1) if (i + 2 * step, j - 2 * step) not in known}
    return [pairing._replace(is_moved=True) if pairing[:2] in swapped else pairing for pairing in aligned]
