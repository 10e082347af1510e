"""Valid JBIG2 data: the encoder's pixels, ours and PDFium's must all be the same."""

import numpy as np
import pypdfium2
import pytest

import validator
from corpus.parts.jbig2 import segments as s
from corpus.parts.jbig2.coders import Arithmetic
from corpus.parts.jbig2.scenes import SCENES, Scene, glyphs, noise, typeset
from corpus.parts.jbig2.symbols import Instance, Style, dictionary
from validator.model.images.image import Image
from validator.model.images.jbig2.huffman import standard_lines
from validator.model.images.samples import image_samples


def ours(data):
    return 1 - image_samples(next(Image.find(validator.open(data))))[0][..., 0]


def confirm(scene):
    data = scene.build()
    with pypdfium2.PdfDocument(data) as document:
        page = document[0]
        theirs = next(page.get_objects()).get_bitmap().to_numpy().reshape(scene.pixels.shape) == 0
    assert np.array_equal(theirs, scene.pixels), "PDFium disagrees with the encoder"
    assert np.array_equal(ours(data), scene.pixels)


@pytest.mark.parametrize("name", SCENES)
def test_every_coding(name):
    confirm(SCENES[name]())


def one_of_each_line(number):
    """The first and last value of each range, and one beyond the ranges."""
    lines = [line for line in standard_lines(number) if line.prefix_size and line.start is not None]
    return [line.start + line.direction * step for line in lines for step in (0, (1 << line.range_size % 29) - 1)]


DOT = [np.ones((1, 1), np.uint8)]
DOT_DICTIONARY = s.segment(1, s.SYMBOLS, dictionary(DOT, Style()))


@pytest.mark.parametrize(("field", "number"), [("FS", 6), ("FS", 7), ("DS", 8), ("DS", 9), ("DS", 10)])
def test_standard_tables_along_a_strip(field, number):
    instances = []
    for row, value in enumerate(one_of_each_line(number)):
        instances += [Instance(0, 2100, 2 * row), Instance(0, 2100 + value, 2 * row + (field == "FS"))]
    confirm(typeset(instances, DOT, Style({field: number}), DOT_DICTIONARY, shape=(len(instances), 6400)))


@pytest.mark.parametrize("number", [11, 12, 13])
def test_standard_tables_across_strips(number):
    rows = np.cumsum(one_of_each_line(number)).tolist()
    instances = [Instance(0, 1, row - 1) for row in rows]
    confirm(typeset(instances, DOT, Style({"DT": number}), DOT_DICTIONARY, shape=(rows[-1], 3)))


@pytest.mark.parametrize("number", [14, 15])
def test_standard_tables_for_refinement(number):
    symbols = [noise(2, 40)]
    values = one_of_each_line(number)
    instances = [Instance(0, 0, 2 * row, noise(2, 40, seed=row), (value, 0)) for row, value in enumerate(values)]
    shared = s.segment(1, s.SYMBOLS, dictionary(symbols, Style()))
    confirm(typeset(instances, symbols, Style({"RDX": number}, 0), shared, shape=(2 * len(values), 40)))


@pytest.mark.parametrize(("field", "number"), [("DW", 2), ("DW", 3), ("DH", 4), ("DH", 5)])
def test_standard_tables_for_symbol_sizes(field, number):
    sizes = np.cumsum([800, *one_of_each_line(number)]).tolist()
    symbols = [noise(1, size) if field == "DW" else noise(size, 1) for size in sizes]
    instances = [Instance(index, *((0, index) if field == "DW" else (index, 0))) for index in range(len(sizes))]
    shared = s.segment(1, s.SYMBOLS, dictionary(symbols, Style({field: number})))
    shape = (len(sizes), max(sizes)) if field == "DW" else (max(sizes), len(sizes))
    confirm(typeset(instances, symbols, Style(), shared, shape=shape))


def test_standard_table_for_counts():
    symbols = glyphs(6) * 50
    shared = s.segment(1, s.SYMBOLS, dictionary(symbols, Style({"DW": 3}), export_runs=(2, 20, 275, 3)))
    confirm(typeset([Instance(0), Instance(22, 20)], symbols[2:22] + symbols[-3:], Style(), shared))


@pytest.mark.parametrize("number", range(1, 16))
def test_standard_tables_use_every_code(number):
    assert sum(2.0**-line.prefix_size for line in standard_lines(number) if line.prefix_size) == 1


def test_integers_of_every_size():
    columns = np.cumsum([0, 3, 4, 19, 20, 83, 84, 339, 340, 4435, 4436, -5000]).tolist()
    confirm(typeset([Instance(0, x) for x in columns], DOT, Style(), DOT_DICTIONARY, shape=(1, 10000)))


def test_every_step_between_probability_states(monkeypatch):
    steps, encode = set(), Arithmetic.bit

    def noted(coder, context, bit):
        before = coder.contexts[context]
        encode(coder, context, bit)
        if (after := coder.contexts[context]) != before or bit != before & 1:
            steps.add((before >> 1, bit == before & 1, after >> 1))

    monkeypatch.setattr(Arithmetic, "bit", noted)
    # Dots that grow ever rarer, and then ever more common, lead the context of blank areas through the last states.
    sparse = np.zeros(600 * 600, np.uint8)
    gaps = np.geomspace(30, 12000, 60).astype(int)
    sparse[np.cumsum([*gaps, 90000, *gaps[::-3]])] = 1
    for bitmap in (sparse.reshape(600, 600), *(noise(150, 150, share) for share in (0.005, 0.02, 0.1))):
        confirm(Scene(bitmap, s.scan(bitmap, s.generic(bitmap, 2))))
    assert len(steps) == 2 * 46 - 1  # the last state stays as it is after a likely bit


def test_the_bytes_of_a_blank_end_may_be_left_out():
    bitmap = np.zeros((2000, 2000), np.uint8)
    coded = s.generic(bitmap[:200])[:-2].rstrip(b"\x7f\xff") + b"\xff"
    confirm(Scene(bitmap, s.scan(bitmap, coded + b"\xac")))


@pytest.mark.parametrize(
    "ending",
    [b"\r\n", s.segment(2, 49, b"") + s.segment(3, 51, b""), s.segment(2, 62, b"\x20\0\0\0a\0b\0\0")],
    ids=["line end", "end of page", "comment"],
)
def test_what_may_follow_the_last_region(ending):
    scene = SCENES["generic-0"]()
    confirm(scene._replace(data=scene.data + ending))
