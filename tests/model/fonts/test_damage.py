"""A damaged program gets a verdict: never a crash, and never `undecided`."""

import random

import pytest

import validator
from corpus.builder import Sample
from corpus.parts import font_programs as programs
from corpus.parts.fonts import composite_font, truetype_font, type1_font
from validator.cos.stream import Stream

FEW = {".notdef": 500, "H": 600, "e": 600}
PROGRAMS = {
    "TrueType": (truetype_font, "FontFile2", lambda: programs.truetype(FEW, has_names=True, embedding_bits=0)),
    "Type1C": (
        type1_font,
        "FontFile3",
        lambda: programs.cff({name: programs.box(width) for name, width in FEW.items()}),
    ),
    "CIDFontType0C": (
        composite_font,
        "FontFile3",
        lambda: programs.cid_cff({0: (0, programs.box(5)), 41: (1, programs.box(6))}, [{}, {}]),
    ),
    "Type1": (type1_font, "FontFile", lambda: b"".join(programs.type1({"H": programs.type1_box(0, 600, "hsbw")})[:2])),
}


@pytest.mark.parametrize("kind", PROGRAMS)
def test_mutated_programs_are_judged(kind):
    add_font, key, build = PROGRAMS[kind]
    sound, chance = build(), random.Random(7)
    pdf = Sample()
    for number in range(150):
        data = bytearray(sound if number % 5 else sound[: chance.randrange(1, len(sound))])
        for _ in range(3):
            data[chance.randrange(len(data))] = chance.choice([0, 1, 255, chance.randrange(256)])
        add_font(pdf, f"F{number}").show().embed(key, bytes(data), f"/Subtype /{kind}")
    report = validator.check(pdf.build(), ["pdf", "pdfa-2u"])
    assert report.undecided == []
    assert "font/program-damaged" in {finding.rule for finding in report.findings}


def test_a_limit_is_reached_once_and_leaves_the_file_undecided(monkeypatch):
    reads, data = [], Stream.data
    monkeypatch.setattr(Stream, "data", lambda stream, *limit: reads.append(stream.owner) or data(stream, *limit))
    pdf = Sample()
    font = composite_font(pdf).show()
    font.font["ToUnicode"] = pdf.add_stream("", "begincmap /again { again } def again endcmap")
    report = validator.check(pdf.build(), ["pdf"])
    assert report.status == "undecided"
    assert reads.count(int(font.font["ToUnicode"].split()[0])) == 1
