import random

import pytest

from validator.errors import LimitError
from validator.grammar.calculator import Branch, parse_program, scan_program, syntax_problem
from validator.limits import DEFAULT_LIMITS


def test_blocks_become_branches():
    program = parse_program(b"{dup .5 gt{1 sub}{true{neg}if}ifelse % done\n}", DEFAULT_LIMITS)
    assert program == ["dup", 0.5, "gt", Branch([1, "sub"], [True, Branch(["neg"], [])])]


@pytest.mark.parametrize(
    ("source", "problem"),
    [
        (b"", "expected {, found the end"),
        (b"{ 1\n2 power }", "'power' on line 2 is neither a number nor an operator of the calculator"),
        (b"{ {1} add }", "expected { or if, found add on line 1"),
        (b"{ 1 } 2", "expected the end, found 2 on line 1"),
    ],
)
def test_faults_are_worded(source, problem):
    assert parse_program(source, DEFAULT_LIMITS) == problem


def test_scanner_and_grammar_agree():
    words = [
        b"{",
        b"}",
        b"{ }",
        b"} if",
        b"{ } { } ifelse",
        b"{1}if",
        b"if",
        b"-.5",
        b"1e3",
        b"true",
        b"idiv",
        b"%\n",
        b"\0",
    ]
    generator = random.Random(1)
    accepted = 0
    for _ in range(3000):
        source = b"{" + generator.choice([b" ", b""]).join(generator.choices(words, k=generator.randrange(5))) + b"}"
        is_scanned = scan_program(source, DEFAULT_LIMITS) is not None
        assert is_scanned == (syntax_problem(source) is None), source
        accepted += is_scanned
    assert accepted > 500


def test_depth_is_limited():
    with pytest.raises(LimitError):
        parse_program(b"{" * 10_000, DEFAULT_LIMITS)
