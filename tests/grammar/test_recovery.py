import pytest

from validator.errors import LimitError
from validator.grammar.context import ReadContext
from validator.grammar.reader import SyntaxReader


def read(source):
    context = ReadContext()
    data = source + b"\nendobj\n"
    return SyntaxReader(context).object(data, 0, len(data), 1)[0], context.faults


@pytest.mark.parametrize(
    ("source", "value", "offset"),
    [
        (b"<< /A 1 (LW) 2 /B 3 >>", {"A": 1, "B": 3}, 8),
        (b"<< /A [1 2 >>", {"A": [1, 2]}, 11),
        (b"<< /A >>", {"A": None}, 6),
        (b"<< /A << /B [1", {"A": {"B": [1]}}, 15),
        (b"<< /A 1 ] /B 2 >>", {"A": 1, "B": 2}, 8),
        (b"<< /Font /Times New Roman /B 2 >>", {"Font": "Times", "B": 2}, 16),
        (b"<< /A (open >>", {"A": b"open "}, 6),
        (b"[--1.5]", [-1.5], 1),
        (b"", None, 1),
    ],
)
def test_one_fault_gives_one_finding_and_a_viewers_reading(source, value, offset):
    found, faults = read(source)
    assert found == value
    assert [fault.place.offset for fault in faults] == [offset]


def test_the_finding_says_what_was_expected():
    assert read(b"<< /A 1 (LW) 2 >>")[1][0].values == {"expected": "a name or `>>`", "found": "`(LW)`"}


@pytest.mark.parametrize(
    ("source", "value"),
    [
        (rb"(a\053\53\0533\q)", b"a+++3q"),
        (b"(a\\\r\nb\r\nc\rd)", b"ab\nc\nd"),
        (b"(((a)))", b"((a))"),
        (b"/A#42", "AB"),
    ],
)
def test_escapes(source, value):
    assert read(source) == (value, [])


@pytest.mark.parametrize("inside", [b"", b"oops"])
def test_deep_nesting_names_the_limit(inside):
    with pytest.raises(LimitError, match="nesting"):
        read(b"[" * 100_000 + inside + b"]" * 100_000)
