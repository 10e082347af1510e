import random

import pytest

from validator.render.compare.alignment import Candidate, align


def aligned(a, b):
    """Each letter is a page. In the result, + is inserted, - removed, ~ changed and > moved."""
    marks = []
    for i, j, is_moved in align(*([Candidate(page.encode(), None) for page in pages] for pages in (a, b))):
        if i is None or j is None:
            marks.append(f"+{b[j]}" if i is None else f"-{a[i]}")
        else:
            marks.append((">" if is_moved else "" if a[i] == b[j] else "~") + b[j])
    return " ".join(marks)


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [
        ("abcd", "abXcd", "a b +X c d"),
        ("abcd", "bcd", "-a b c d"),
        ("abcd", "aXcd", "a ~X c d"),
        ("abcde", "aXbcd", "a +X b c d -e"),
        ("abcde", "bcdae", "b c d >a e"),
        ("abcde", "adcbe", "a >d c >b e"),
        ("abcd", "acbd", "a >c >b d"),
        ("aaaaa", "aXaYa", "a ~X a ~Y a"),
        ("a_b_c", "ab_c", "a -_ b _ c"),
        ("_ab_c", "abc_", "a b -_ c >_"),
        ("", "a", "+a"),
    ],
)
def test_alignment(a, b, expected):
    assert aligned(a, b) == expected


def test_every_page_appears_once_and_unmoved_pages_keep_their_order():
    chance = random.Random(1)
    for _ in range(300):
        a, b = ([Candidate(bytes([chance.randrange(9)]), None) for _ in range(chance.randrange(12))] for _ in "ab")
        pairings = align(a, b)
        assert [p.b for p in pairings if p.b is not None] == list(range(len(b)))
        assert sorted(p.a for p in pairings if p.a is not None) == list(range(len(a)))
        unmoved = [p.a for p in pairings if None not in p[:2] and not p.is_moved]
        assert unmoved == sorted(unmoved)


@pytest.mark.parametrize("counts", [(2, 300), (300, 2), (300, 200)])
def test_files_with_nothing_in_common_pair_as_many_pages_as_they_can(counts):
    a, b = ([Candidate(b"%d %d" % (side, n), None) for n in range(count)] for side, count in enumerate(counts))
    assert sum(None not in pairing[:2] for pairing in align(a, b)) == min(counts)
