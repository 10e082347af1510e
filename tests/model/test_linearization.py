"""Hint tables, with qpdf as the second opinion."""

import io
import random

import pikepdf
import pytest

import validator
from corpus.builder import Sample
from corpus.parts.linearization import add_pages, linearized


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
