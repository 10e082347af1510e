"""The limits on a file as a whole, made small so that small files reach them."""

import random

import pytest

import validator
from corpus.builder import Entries, Sample
from corpus.hostile import HOSTILE, attach, bomb, pack_bomb
from corpus.parts import layouts, metadata

SIZE = 100_000
"""Of one bomb: under each limit that these tests set."""


def limits_reached(pdf, profile="pdf", **limits):
    causes = [undecided.cause for undecided in validator.check(pdf.build(), [profile], limits=limits).undecided]
    return {cause.partition("the limit ")[2].split()[0] for cause in causes}


def unused_streams(pdf, count):
    for _ in range(count):
        pdf.add(bomb(size=SIZE))


def one_stream_on_many_pages(pdf, count):
    pdf.put(pdf.CONTENT, bomb("", b"q Q\n", SIZE // 10))
    kids = [pdf.add(Entries(pdf.page)) for _ in range(8 * count)]
    pdf.pages.update(Kids=f"[{' '.join(kids)}]", Count=str(len(kids)))


def content_streams(pdf, count):
    pdf.page["Contents"] = f"[{' '.join(pdf.add(bomb('', b' ', SIZE)) for _ in range(count))}]"


def inline_images(pdf, count):
    pdf.content = "BI /W 1 /H 1 /BPC 8 /CS /G ID a EI\n" * count


def object_stream(pdf, count):
    pack_bomb(pdf, b"[]", count * SIZE, b"[", b"]")


def free_entries(pdf, count):
    layouts.pack(pdf, change_rows=lambda rows: rows.update(dict.fromkeys(range(9, count * 1000), (0, 0, 0))))


def malformed_objects(pdf, count):
    for _ in range(count):
        pdf.add(f"[{'1 ' * 100}}}]")


def malformed_operations(pdf, count):
    for _ in range(count):
        pdf.add_page(f"[{'1 ' * 100}}}] 0 d")


def unclosed_strings(pdf, count):
    pdf.add(f"[{'( >> ' * 8 * count}]")


def forms(pdf, count):
    for _ in range(count):
        pdf.resource("XObject", name := f"X{len(pdf.objects)}", pdf.add_form(""))
        pdf.add_page(f"/{name} Do")


@pytest.mark.parametrize(
    ("fill", "name", "limit"),
    [
        (unused_streams, "decoded_bytes", 3 * SIZE),
        (content_streams, "content_bytes", 3 * SIZE),
        (one_stream_on_many_pages, "content_bytes", SIZE // 2),
        (one_stream_on_many_pages, "operations", SIZE),
        (inline_images, "operations", 200),
        (object_stream, "parsed_bytes", 3 * SIZE),
        (free_entries, "parsed_bytes", SIZE),
        (malformed_objects, "repair_steps", 500),
        (malformed_operations, "repair_steps", 500),
        (unclosed_strings, "repair_steps", 300),
        (forms, "form_runs", 5),
    ],
)
def test_small_things_add_up(fill, name, limit):
    few, many = Sample(), Sample()
    fill(few, 1)
    fill(many, 10)
    assert [limits_reached(pdf, **{name: limit}) for pdf in (few, many)] == [set(), {name}]


def test_embedded_files_share_the_limit_of_the_file_that_holds_them():
    inner = Sample()
    metadata.claim(inner, "pdfa-2b")
    inner.put(inner.CONTENT, bomb("", b" ", SIZE))
    few, many = Sample(), Sample()
    attach(few, inner.build(), 1)
    attach(many, inner.build(), 10)
    assert [limits_reached(pdf, "pdfa-2b", content_bytes=5 * SIZE) for pdf in (few, many)] == [set(), {"content_bytes"}]


def test_a_bigger_file_may_decode_to_more():
    pdf = Sample()
    unused_streams(pdf, 10)
    assert limits_reached(pdf, decoded_bytes=5 * SIZE) == {"decoded_bytes"}
    pdf.add_stream("", random.Random(0).randbytes(400_000))
    assert limits_reached(pdf, decoded_bytes=5 * SIZE) == set()


def test_the_cause_names_the_object_that_reached_the_limit():
    pdf = Sample()
    unused_streams(pdf, 10)
    (undecided,) = validator.check(pdf.build(), ["pdf"], limits={"decoded_bytes": 250_000}).undecided
    assert "as of object 7," in undecided.cause


def test_forms_that_no_viewer_could_finish_drawing_are_refused():
    (undecided,) = validator.check(HOSTILE["forms-ten-times-thirty-deep"](), ["pdf"]).undecided
    assert "that page 1 draws exceeds the limit form_draws" in undecided.cause
