"""The content scanner agrees with lark, however the data is cut into pieces."""

import random
import zlib

import pytest

from validator.errors import LimitError
from validator.grammar import content
from validator.grammar.content import ContentReader
from validator.grammar.content_parser import parse_operation
from validator.grammar.content_scanner import scan_numeric_operations, scan_operation
from validator.grammar.content_writer import write_operation
from validator.limits import DEFAULT_LIMITS

OPERATORS = {"q", "Q", "re", "f", "f*", "Tj", "TJ", "'", "d0", "w", "BI", "ID", "EI", "DP", "d"}
PLAIN = [b"0", b"-12", b"+3", b".5", b"4.", b"29999.5", b"40000.5", b"99999999999", b"/A", b"/", b"/A#20b", b"true"]
PLAIN += [b"null", b"(a)", b"()", rb"(\(\051\\)", b"(a(b)c)", b"(\r\n)", b"<>", b"<4 1>", b"<414>", b"/" + b"n" * 130]
BROKEN = [
    b"[",
    b"]",
    b"<<",
    b">>",
    b"(",
    b")",
    b"<4G>",
    b"<",
    b"{",
    b"1e5",
    b"nan",
    b"--1",
    b"/A#",
    b"1 0 R",
    b"(((a)))",
    b"2w",
]
GAPS = [b" ", b" ", b"\n", b"\r\n", b"\0", b"\f", b"% Tj (\n", b""]


def operand(rng, depth=0):
    roll = rng.random()
    if roll < 0.1 and depth < 3:
        return b"[%b]" % b" ".join(operand(rng, depth + 1) for _ in range(rng.randrange(4)))
    if roll < 0.2 and depth < 3:
        return b"<<%b>>" % b"".join(b"/%c %b" % (rng.choice(b"ABC"), operand(rng, depth + 1)) for _ in range(2))
    return rng.choice(BROKEN if roll > 0.96 else PLAIN[:6] if roll > 0.6 else PLAIN)


def operation(rng):
    tokens = [*(operand(rng) for _ in range(rng.randrange(4))), rng.choice([b"q", b"f*", b"Tj", b"'", b"d0", b"zz"])]
    return b"".join(token + rng.choice(GAPS) for token in tokens) + b"\n"


def read(*pieces, limits=DEFAULT_LIMITS):
    notes = []
    return list(ContentReader(pieces, OPERATORS, limits, notes.append, lambda space: 1)), notes


def test_scanner_and_lark_agree():
    rng = random.Random(7)
    scanned = numeric = 0
    for _ in range(4000):
        data, scanner_notes, parser_notes = operation(rng), [], []
        parsed = parse_operation(data, 0, parser_notes, DEFAULT_LIMITS, OPERATORS)
        found = scan_operation(data, 0, scanner_notes, DEFAULT_LIMITS)
        if found[0] is not None:
            scanned += 1
            assert repr((found, scanner_notes)) == repr((parsed, parser_notes)), data
        if quick := next(scan_numeric_operations(data, 0), None):
            numeric += 1
            assert repr(((quick[0], quick[1], quick[3]), [])) == repr((parsed, parser_notes)), data
    assert 2000 < scanned < 3900
    assert numeric > 100


def test_pieces_change_nothing(monkeypatch):
    rng = random.Random(8)
    images = [b"BI/W 4/H 1/BPC 8/CS/G ID  EI \nEI ", b"BI/F/CCF ID \x80EI \x81 EI Q ", b"BI/F/A85 ID EI q~>EI "]
    streams = [b"".join(rng.choice([operation(rng), *images]) for _ in range(20)) for _ in range(60)]

    def outline(pieces):
        operations, notes = read(*pieces)
        return [
            (write_operation(found.operator, found.operands), found.offset, found.end) for found in operations
        ], notes

    whole = [outline([data]) for data in streams]
    monkeypatch.setattr(content, "_WINDOW", 3)
    monkeypatch.setattr(content, "_MARGIN", 2)
    assert [outline([data[at : at + 5] for at in range(0, len(data), 5)]) for data in streams] == whole


def test_written_operations_read_back():
    operands = [1, -0.000001, 2.0, "A b#/(", b"(\\\r", [None, True, []], {"K": [1]}]
    ((operator, found, _, _),), notes = read(write_operation("DP", operands))
    assert (operator, found, notes) == ("DP", operands, [])


@pytest.mark.parametrize(
    ("entries", "data"),
    [
        (b"/W 6 /H 1 /BPC 8 /CS /G", b" EI Q "),
        (b"/W 9 /H 2 /IM true", b"\nEI\n"),
        (b"/F /A85", b"ab\nEI\nQ ~>"),
        (b"/F /Fl", zlib.compress(b" EI Q ", 0)),
        (b"/F /DCT", b"\xff\xd8 EI Q \xff\xd9"),
        (b"/F /CCF /L 6", b" EI Q "),
        (b"/F /CCF", b"\x80 EI \x9c\x01"),
    ],
)
def test_image_data_may_hold_ei(entries, data):
    (image, after), notes = read(b"BI %b ID %b\nEI\nQ" % (entries, data))
    assert (image.operands[0].data, after.operator, notes) == (data, "Q", [])


def test_abbreviations_are_spelt_out():
    (image,), _ = read(b"BI /I true /CS [/I /RGB 0 <000000>] /Filter /LZW /F [/AHx] ID 00> EI")
    assert image.operands[0].dict == {
        "Interpolate": True,
        "ColorSpace": ["Indexed", "DeviceRGB", 0, b"\0\0\0"],
        "Filter": ["ASCIIHexDecode"],
    }


def test_reading_goes_on_after_a_fault():
    operations, (note,) = read(b"[(a) 5 TJ q")
    assert [(found.operator, found.operands) for found in operations] == [("TJ", [[b"a", 5]]), ("q", [])]
    assert note.values == {"expected": "an array item or `]`", "found": "`TJ`"}


@pytest.mark.parametrize("data", [b"[" * 10_000, b"[" * 10_000 + b"]" * 10_000 + b" d", b") q " * 200])
def test_limits_stop_the_reader(data):
    with pytest.raises(LimitError):
        read(data, limits=DEFAULT_LIMITS._replace(faults=100))


def test_polylines_stand_for_exactly_the_operations_that_they_join():
    chance = random.Random(7)
    words = [b"1 2 m", b"3.5 -4 l", b"5 .6 l", b"7 8 l", b"9 9 l", b"1 l", b"1 2 3 l", b"4 5 lx", b"6  7 l", b"h", b"S"]
    data = b"".join(chance.choice(words) + chance.choice([b" ", b"\n", b"\r\n"]) for _ in range(2000))
    reader = ContentReader([data], OPERATORS, DEFAULT_LIMITS, None, lambda space: None)
    joined = list(reader.with_polylines())
    assert any(name == content.POLYLINE for name, *_ in joined)
    expanded = []
    for name, numbers, *_ in joined:
        pairs = [("l", numbers[at : at + 2]) for at in range(0, len(numbers), 2)]
        expanded += pairs if name == content.POLYLINE else [(name, numbers)]
    assert expanded == [operation[:2] for operation in reader]
