"""Damaged and hostile JBIG2 data."""

import random
import struct
import subprocess
import sys

import numpy as np
import pytest

import validator
from corpus.builder import Sample
from corpus.parts.images import draw_image
from corpus.parts.jbig2 import segments as s
from corpus.parts.jbig2.coders import Arithmetic
from corpus.parts.jbig2.scenes import SCENES, Scene, glyphs, noise, picture
from corpus.parts.jbig2.symbols import OWN, Instance, Style, dictionary, text
from validator.allowance import Allowance
from validator.errors import LimitError
from validator.limits import Limits
from validator.model.images.image import Image
from validator.model.images.jbig2 import embedded
from validator.model.images.jbig2.budget import Budget
from validator.model.images.jbig2.errors import Jbig2Error, UnreadFeatureError
from validator.model.images.jbig2.page import decode_globals, decode_page
from validator.model.images.samples import DamagedImageError, image_samples

PICTURE = picture()
PAGE, REGION = s.page(75, 40), s.region(PICTURE.shape)
CODED, MMR = s.generic(PICTURE), s.generic(PICTURE, None)
GLYPHS = glyphs(3)
SYMBOLS = dictionary(GLYPHS, Style())
THREE = [Instance(index, 9 * index) for index in range(3)]
PATTERNS = s.segment(1, s.PATTERNS, s.pattern_dictionary([noise(4, 4)] * 3))


def check(data, shared=b"", **options):
    return validator.check(Scene(PICTURE, data, shared).build(), ["pdf"], decode_images=True, **options)


def generic(data, region=REGION):
    return PAGE + s.segment(1, s.GENERIC, region + data)


def with_text(data, symbols=SYMBOLS):
    return PAGE + s.segment(1, s.SYMBOLS, symbols) + s.segment(2, s.TEXT, REGION + data, [1])


def with_counts(exported, new):
    return PAGE + s.segment(1, s.SYMBOLS, SYMBOLS[:10] + struct.pack(">II", exported, new) + SYMBOLS[18:])


def with_halftone(level, referred):
    data = s.halftone(np.full((2, 2), level), 2, (0, 0, 1024, 0))
    return PAGE + PATTERNS + s.segment(2, s.HALFTONE, REGION + data, referred)


DAMAGE = {
    "segment 1 (generic region) ends after 30 of its": generic(CODED)[:71],
    "the header after segment 0 ends early": PAGE + bytes(5),
    "(generic region) ends early": PAGE + s.segment(1, s.GENERIC, REGION + CODED[:-2], length=s.UNKNOWN),
    "(page information) ends early": s.segment(0, s.PAGE, PAGE[11:-2]),
    "(generic region) runs out of coded data": generic(CODED[:40] + b"\xff\xac"),
    "(symbol dictionary) runs out of coded data": PAGE + s.segment(1, s.SYMBOLS, dictionary(glyphs(), Style())[:50]),
    "MMR data: it ends early in row 21 of 40": generic(s.generic(PICTURE[:20], None)),
    "MMR data: it has an invalid code in row 1": generic(b"\1\x02\x00" + MMR),
    "extension code": generic(b"\1\x03\xc0" + MMR),
    "not yet decoded, at (1, 0)": generic(b"\2\1\0" + CODED),
    "unknown combination operator 6": generic(CODED, s.region(PICTURE.shape, operator=6)),
    "has the unknown type 9": PAGE + s.segment(1, 9, b""),
    "invalid count of references": PAGE + b"\0\0\0\1\0\xa0" + bytes(20),
    "does not state its length": PAGE + s.segment(1, s.SYMBOLS, SYMBOLS, length=s.UNKNOWN),
    "has 41 rows": PAGE + s.segment(1, s.GENERIC, REGION + CODED + (41).to_bytes(4), length=s.UNKNOWN),
    "starts a page besides": PAGE + s.page(75, 40, number=1),
    "comes before the page information": s.segment(1, s.GENERIC, REGION + CODED) + PAGE,
    "refers to segment 7": PAGE + s.segment(8, s.TEXT, REGION + text(THREE, GLYPHS, Style()), [7]),
    "asks for symbol 3, and has only 3": with_text(text([Instance(3)], glyphs(4), Style())),
    "places more symbols than the 2": with_text(text(THREE, GLYPHS, Style(), stated=2)),
    "(text region) ends early": with_text(text(THREE, GLYPHS, Style({}), stated=9)),
    "invalid Huffman code": with_text(text(THREE, GLYPHS, Style({}))[:-4] + b"\xff" * 30),
    "more codes than their lengths allow": with_text(b"\0\1\0\0\0\0\0\1" + b"\x11" * 30),
    "selects more Huffman tables": with_text(text(THREE, GLYPHS, Style({"FS": OWN}))),
    "selects a Huffman table that does not exist": with_text(b"\0\1\0\2" + bytes(30)),
    "gives codes to 21 symbols, and has 3": with_text(text(THREE[:1], glyphs(21), Style({}))),
    "holds more symbols than the 2": with_counts(2, 2),
    "exports 3 symbols, and states 2": with_counts(2, 3),
    "export flags that do not fit": PAGE + s.segment(1, s.SYMBOLS, dictionary(GLYPHS, Style(), export_runs=(1, 3))),
    "contexts that no dictionary": PAGE + s.segment(1, s.SYMBOLS, b"\1" + SYMBOLS[1:]),
    "asks for pattern 3, and has only 3": with_halftone(3, [1]),
    "refers to 0 pattern dictionaries": with_halftone(2, []),
    "refers to no intermediate region": PAGE + PATTERNS + s.segment(2, s.REFINEMENT, REGION + bytes(9), [1]),
}


@pytest.mark.parametrize("problem", DAMAGE)
def test_damage_is_named(problem):
    (finding,) = check(DAMAGE[problem]).findings
    assert finding.rule == "image/data-damaged"
    assert problem in finding.message


@pytest.mark.parametrize("data", [generic(CODED), with_text(text(THREE, GLYPHS, Style())), with_halftone(2, [1])])
def test_the_same_without_damage_passes(data):
    report = check(data)
    assert (report.status, list(report.findings)) == ("pass", [])


def test_damage_in_the_globals_is_placed_there():
    (finding,) = check(PAGE, s.segment(1, s.SYMBOLS, SYMBOLS)[:-3]).findings
    assert "in JBIG2Globals, segment 1 (symbol dictionary) ends after" in finding.message


def test_a_damaged_filter_on_the_globals_gives_one_finding():
    pdf = Sample()
    parameters = f"<< /JBIG2Globals {pdf.add_stream('/Filter /FlateDecode', b'not Flate')} >>"
    data = PAGE + s.segment(2, s.TEXT, REGION + text(THREE, GLYPHS, Style()), [1])
    draw_image(pdf, data, Filter="/JBIG2Decode", DecodeParms=parameters, Width="75", Height="40", BitsPerComponent="1")
    (finding,) = validator.check(pdf.build(), ["pdf"], decode_images=True).findings
    assert finding.rule.startswith("filter/")


UNREAD = {
    "the extended template": generic(b"\x10" + bytes(40)),
    "colour": generic(CODED, s.region(PICTURE.shape, operator=8)),
    "the extension 80000005": PAGE + s.segment(1, 62, b"\x80\0\0\5"),
}


@pytest.mark.parametrize("feature", UNREAD)
def test_what_is_not_read_is_undecided(feature):
    report = check(UNREAD[feature])
    assert report.status == "undecided"
    assert report.undecided[0].cause.endswith(f"no decoder for JBIG2 data with {feature}")


def endless(*fields):
    """Arithmetic data that repeats some numbers for so long that they cost almost no bits."""
    coder = Arithmetic()
    for field, value in fields * 3000:
        coder.number(field, value)
    return coder.finish()


def blank(height, width):
    return s.segment(1, s.GENERIC, s.region((height, width)) + s.generic(np.zeros((1, 1), np.uint8))[:9] + b"\xff\xac")


BOMBS = {
    "huge region": ("image_pixels", PAGE + blank(1 << 20, 1 << 20)),
    "tall region": ("operations", PAGE + blank(400_000_000, 1)),
    "rows of no pixels": ("operations", PAGE + blank(400_000_000, 0)),
    "wide region": ("buffer_bytes", PAGE + blank(1, 400_000_000)),
    "many regions": ("operations", PAGE + s.segment(1, s.TEXT, s.region((9000, 9000)) + bytes(6)) * 50),
    "empty height classes": (
        "operations",
        PAGE + s.segment(1, s.SYMBOLS, SYMBOLS[:18] + endless(("DH", 0), ("DW", None))),
    ),
    "huge grid": (
        "buffer_bytes",
        PAGE + PATTERNS + s.segment(2, s.HALFTONE, REGION + struct.pack(">BII12x", 0, 1 << 30, 1 << 30), [1]),
    ),
    "countless references": ("operations", PAGE + b"\0\0\0\1\0\xe0\x01\0\0" + bytes(80_000 // 8)),
}


@pytest.mark.parametrize("name", BOMBS)
def test_bombs_meet_a_limit(name):
    limit, data = BOMBS[name]
    report = check(data, limits={"operations": 5000} if limit == "operations" else {})
    assert report.status == "undecided"
    assert f"exceeds the limit {limit}" in report.undecided[0].cause


def test_mutated_data_is_decoded_or_refused():
    chance, outcomes = random.Random(88), set()
    for make in SCENES.values():
        scene = make()
        for _ in range(8):
            parts = [bytearray(scene.data), bytearray(scene.shared)]
            part = chance.choice([part for part in parts if part])
            for _ in range(chance.randint(1, 3)):
                part[chance.randrange(min(len(part), chance.choice([80, 9999])))] = chance.randrange(256)
            budget = Budget(Allowance(Limits(operations=30_000, buffer_bytes=1 << 22)), "the image")
            try:
                page = decode_page(bytes(parts[0]), decode_globals(bytes(parts[1]), budget), 75, 40, budget)
            except (Jbig2Error, UnreadFeatureError, LimitError) as error:
                outcomes.add(type(error))
            else:
                assert page.shape == (40, 75)
                assert page.max() <= 1
                outcomes.add(None)
    assert outcomes >= {None, Jbig2Error, LimitError}


def test_shared_globals_are_decoded_once(monkeypatch):
    calls = []
    monkeypatch.setattr(embedded, "decode_globals", lambda *given: calls.append(1) or decode_globals(*given))
    scene, pdf = SCENES["single-symbol"](), Sample()
    entries = {"DecodeParms": f"<< /JBIG2Globals {pdf.add_stream('', scene.shared)} >>", "BitsPerComponent": "1"}
    for _ in range(3):
        draw_image(pdf, scene.data, Filter="/JBIG2Decode", Width="75", Height="40", **entries)
    assert (validator.check(pdf.build(), ["pdf"], decode_images=True).status, calls) == ("pass", [1])


def test_one_component_cannot_fill_a_colour_space_of_three():
    pdf = Sample()
    draw_image(pdf, s.page(2, 2), Filter="/JBIG2Decode", BitsPerComponent="1", ColorSpace="/DeviceRGB")
    with pytest.raises(DamagedImageError, match="fewer components"):
        image_samples(next(Image.find(validator.open(pdf.build()))))
    findings = validator.check(pdf.build(), ["pdf"], decode_images=True).findings
    assert [finding.rule for finding in findings] == ["image/components-differ"]


def test_the_decoder_is_imported_only_on_request(tmp_path):
    (path := tmp_path / "scan.pdf").write_bytes(SCENES["generic-0"]().build())
    script = """import sys, validator
for decodes in (False, True):
    validator.check(sys.argv[1], ["pdf"], decode_images=decodes)
    print("validator.model.images.jbig2" in sys.modules)"""
    run = subprocess.run([sys.executable, "-c", script, path], capture_output=True, text=True, check=True)
    assert run.stdout.split() == ["False", "True"]
