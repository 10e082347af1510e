"""The scanners may decline any input. What they accept, they must read exactly as lark does."""

import random
import re

import pytest

from corpus.builder import Sample
from validator.grammar.context import ReadContext
from validator.grammar.frame_parser import parse_table, parse_tail
from validator.grammar.frame_scanner import scan_table, scan_tail
from validator.grammar.lalr import build_parser
from validator.grammar.object_parser import parse_object
from validator.grammar.object_scanner import ObjectScanner
from validator.grammar.terminals import terminals

ATOMS = [
    *rb"0 +17 -98 007 2147483648 34.5 -.002 4. 40000.25 true false null /A /B /#41 /A#20B / /a.b+c".split(),
    *rb"() (a) (a(b)c) (a(b(c))) (\() (\101\n\\) (%no) (endobj) <> <4142> <414> /stream /endobj".split(),
    *[
        b"12 0 R",
        b"3\n0\rR",
        b"1 %c\n0 R",
        b"(a\r\nb\\\nc)",
        b"<41 \n42>",
        b"/" + b"n" * 130,
        b"(" + b"s" * 3000 + b")",
    ],
]
GAPS = [b" ", b" ", b" ", b"\n", b"\r\n", b"\t", b"\0", b"\f", b" %endobj\n", b"%stream" + b"x" * 2100 + b"\r"]
NOISE = b"()<>[]{}/%#\\ \n.-+Re0G"


def source_of_object(rng, depth=0):
    choice = rng.random()
    if depth > 3 or choice < 0.55:
        return rng.choice(ATOMS)
    items = [source_of_object(rng, depth + 1) for _ in range(rng.randrange(4))]
    if choice < 0.75:
        return b"[" + b"".join(item + rng.choice(GAPS) for item in items) + b"]"
    keys = [b"/K%d" % rng.randrange(12) for _ in items]
    return (
        b"<<" + b"".join(k + rng.choice(GAPS) + v + rng.choice(GAPS) for k, v in zip(keys, items, strict=True)) + b">>"
    )


def mutated(rng, source):
    data = bytearray(source)
    for _ in range(rng.choice([0, 0, 1, 1, 3])):
        at = rng.randrange(len(data) + 1)
        data[at : at + rng.randrange(2)] = bytes(rng.choices(NOISE, k=rng.randrange(2)))
    return bytes(data)


@pytest.mark.parametrize("seed", range(4))
def test_objects(seed):
    rng = random.Random(seed)
    accepted = 0
    for _ in range(1500):
        data = mutated(rng, source_of_object(rng)) + b"\nendobj\n"
        fast, careful = ReadContext(), ReadContext()
        scanned = ObjectScanner(fast).scan(data, 0, len(data), 7)
        value, end = parse_object(careful, data, 0, len(data), 7)
        if scanned:
            accepted += 1
            assert repr(scanned[0]) == repr(value), data
            assert re.fullmatch(terminals("objects")["GAP"], data[end : scanned[1]]), data
            assert careful.faults == fast.faults == [], data
            assert sorted(careful.large_values) == sorted(fast.large_values), data
    assert 500 < accepted < 1400


def test_tables_and_tails():
    rng = random.Random(1)
    whole = Sample().build()
    table, tail = whole[whole.index(b"xref") : whole.index(b"<< /Size")], whole[whole.index(b"startxref") :]
    accepted = 0
    for _ in range(1500):
        for source, scan, parse in ((table, scan_table, parse_table), (tail, scan_tail, parse_tail)):
            data, context = mutated(rng, source), ReadContext()
            scanned, parsed = scan(data, 0), parse(context, data, 0)
            if scanned:
                accepted += 1
                assert (scanned, context.faults) == (parsed, []), data
    assert 1000 < accepted < 2900


def test_terminals_are_read_as_lark_reads_them():
    rng = random.Random(2)
    samples = [mutated(rng, rng.choice(ATOMS)) for _ in range(500)]
    for terminal in build_parser("objects", "object").terminals:
        ours, larks = terminals("objects")[terminal.name], terminal.pattern.to_regexp().encode("latin-1")
        assert [bool(re.fullmatch(ours, s)) for s in samples] == [bool(re.fullmatch(larks, s)) for s in samples]
