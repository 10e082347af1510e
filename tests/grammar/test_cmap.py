"""The CMap scanner agrees with the grammar, and the PostScript around the mappings always ends."""

import random
import shlex

import pytest

from corpus.parts.fonts import cmap_file
from validator.errors import LimitError
from validator.grammar.cmap import read_cmap
from validator.grammar.cmap_parser import first_fault
from validator.grammar.postscript import Definitions, tokenize
from validator.limits import Limits

SOUND = cmap_file(
    "1 begincidchar <01> 2 endcidchar 1 begincidrange <02> <03> 4 endcidrange 1 beginnotdefchar (a) 1 endnotdefchar "
    "2 beginbfrange <01> <02> [ <0041> /B ] <03> <04> <0043> endbfrange 1 beginbfchar <05> /space endbfchar"
).split(" ")
STRAY = [*shlex.split("[ ] { } << >> < > ( ) (a(b)) <~z~> <~ <0g> -3 1.5 + 16#F /K endcmapx"), "%c\n", *SOUND]


def test_scanner_and_grammar_accept_the_same_files():
    chance, verdicts = random.Random(3), set()
    for _ in range(600):
        tokens = list(SOUND)
        at = chance.randrange(len(tokens))
        tokens[at : at + chance.randrange(2)] = chance.sample(STRAY, chance.randrange(2))
        data = " ".join(tokens).encode()
        is_well_formed = read_cmap(data, Limits()).is_well_formed
        assert is_well_formed == (first_fault(data) is None), data
        verdicts.add(is_well_formed)
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    ("data", "expected", "found", "line"),
    [
        (b"begincmap\n1 beginbfchar <01> <0041>\nendcmap", "a code or `endbfchar`", "`endcmap`", 3),
        (b"begincmap 1 begincidchar <01> <02> endcidchar endcmap", "a number", "`<02>`", 1),
        (b"begincmap 1", "`endcmap`", "the end of the data", 1),
        (b"", "`begincmap`", "the end of the data", 1),
    ],
)
def test_wording(data, expected, found, line):
    assert first_fault(data)[:3] == (expected, found, line)


def test_sound_entries_survive_a_fault():
    file = read_cmap(b"begincmap 2 begincidchar <01> 5 <02> /x <03> 7 endcmap", Limits())
    assert file.sections[0].entries == [[b"\1", 5], [b"\3", 7]]


@pytest.mark.parametrize(
    "source",
    [
        "1 /M exch def",
        "/M 3 2 sub def",
        "/one 1 def /M one def",
        "/M 1 def 3 dict dup begin /M 0 def end pop",
        "/M 1 def { /M 0 def } pop (/M 0 def) pop",
        "1 0 /M 3 1 roll pop def",
        "/M 2#1 def",
    ],
)
def test_definitions(source):
    assert Definitions(tokenize(source.encode()), Limits()).values["M"] == 1


@pytest.mark.parametrize(
    "source",
    [
        b"/again { again } def again",
        b"0 1 999999999999 { } for",
        b"1 " + b"1 2 copy " * 9 + b"0 1 99999 { 9 copy } for",
    ],
)
def test_postscript_always_ends(source):
    with pytest.raises(LimitError):
        Definitions(tokenize(source), Limits(glyph_steps=1000))
