"""Hint tables, with qpdf as the second opinion."""

import io
import random
import struct

import pikepdf
import pytest

import validator
from corpus.builder import Sample
from corpus.parts.linearization import add_pages, linearized
from validator.cos.stream import Stream
from validator.model.linearization.linearization import LinearLayout


def sample(**options):
    add_pages(pdf := Sample())
    return linearized(pdf.build(), **options)


def messages(data, **credentials):
    report = validator.check(data, ["pdf"], **credentials)
    assert not report.undecided
    return [finding.message for finding in report.findings if finding.rule.startswith("linearization/")]


def with_hint_byte(data, position, change):
    at = data.index(b"stream\n") + 7 + position
    return data[:at] + bytes([data[at] ^ change]) + data[at + 1 :]


@pytest.mark.parametrize("compact", [False, True])
@pytest.mark.parametrize("password", [None, "secret"])
def test_sound_files_have_no_finding(compact, password):
    assert messages(sample(compact=compact, password=password), password=password) == []


@pytest.mark.parametrize(
    ("key", "position", "table"),
    [
        (None, 7, "page offset"),
        (None, 13, "page offset"),
        ("S", 7, "shared object"),
        ("S", 21, "shared object"),
        ("O", 7, "outline"),
        ("O", 15, "outline"),
    ],
)
def test_a_wrong_hint_is_found_where_qpdf_finds_it(key, position, table):
    data = sample()
    hints = validator.open(data).file.streams
    start = next(stream for stream in hints if "S" in stream).get(key, 0)
    data = with_hint_byte(data, start + position, 0x10)
    with pikepdf.open(io.BytesIO(data)) as pdf:
        assert not pdf.check_linearization(io.StringIO())
    assert [message.partition(":")[0] for message in messages(data)] == [f"the {table} hint table is wrong"]


def test_garbled_hints_always_get_an_answer():
    data, chance = sample(), random.Random(3)
    size = next(stream for stream in validator.open(data).file.streams if "S" in stream).length
    answers = [messages(with_hint_byte(data, position, chance.randrange(1, 256))) for position in range(size)]
    assert any(answers)


@pytest.mark.parametrize(("shift", "excess", "mistake"), [(0, 0, None), (9, 0, "it puts"), (0, 9, "it gives")])
def test_thumbnail_hints(monkeypatch, shift, excess, mistake):
    add_pages(pdf := Sample())
    pdf.page["Thumb"] = pdf.add_stream("/Width 1 /Height 1 /ColorSpace /DeviceGray /BitsPerComponent 8", "x")
    data = linearized(pdf.build())
    file = validator.open(data).file
    thumbnail = file.indirect(next(stream for stream in file.streams if "Width" in stream).owner)
    start = next(stream for stream in file.streams if "S" in stream)["O"]
    offset, length = thumbnail.offset - file.linearization["H"][1] + shift, thumbnail.end - thumbnail.offset + excess
    table = struct.pack(">LLLHLHLH4L", thumbnail.number, offset, 1, 0, length, 0, 1, 0, 0, 0, 0, 0)
    # qpdf writes no thumbnail table, so this one takes the place of the outline's, which is the last.
    decoded = Stream.data
    monkeypatch.setattr(
        Stream, "data", lambda s, *limit: decoded(s)[:start] + table if "S" in s else decoded(s, *limit)
    )
    found = messages(data.replace(b"/O %d /Length" % start, b"/T %d /Length" % start))
    expected = [f"the thumbnail hint table is wrong: {mistake}"] if mistake else []
    assert [" ".join(message.split()[:8]) for message in found] == expected


@pytest.mark.parametrize(("is_before_end", "late"), [(True, []), (False, ["ViewerPreferences"])])
def test_an_opening_object_may_be_packed_with_the_first_page(is_before_end, late):
    document = validator.open(sample(compact=True))
    (layout,) = LinearLayout.find(document)
    packed = document.file.indirect(document.catalog["Pages"].number)
    document.catalog["ViewerPreferences"] = document.catalog["Pages"]
    layout.first_page_object = document.catalog.owner  # qpdf packs these objects earlier than Acrobat does
    assert packed.container is not None
    assert packed.offset > layout.offset_of(layout.first_page_object)
    layout.dict["E"] = packed.end if is_before_end else packed.offset
    assert layout.late_objects == late
