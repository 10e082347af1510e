import io
import random
import re
import sys

import pikepdf
import pytest

import validator
from corpus.builder import Sample
from corpus.parts.layouts import hide, pack, xref_stream
from corpus.parts.updates import update
from tests.cos.pikepdf_comparison import differences
from validator.cos.text import decode_text, parse_date, text_fault


def random_object(rng, pdf, depth=0):
    choice = rng.randrange(9 if depth < 3 else 5)
    if choice < 5:
        name = pikepdf.Name("/" + "".join(rng.choices("ab #/()é", k=rng.randrange(1, 5))))
        return [rng.randrange(-9999, 9999), rng.random() * 99, rng.random() < 0.5, name, rng.randbytes(9)][choice]
    items = [random_object(rng, pdf, depth + 1) for _ in range(rng.randrange(4))]
    if choice == 5:
        return pikepdf.Array(items)
    if choice == 6:
        return pdf.make_stream(rng.randbytes(50) + b"endstream endobj" * 9)
    dictionary = pikepdf.Dictionary({f"/K{index}": item for index, item in enumerate(items)})
    return pdf.make_indirect(dictionary) if choice == 7 else dictionary


@pytest.mark.parametrize(
    "options",
    [{}, {"qdf": True}, {"linearize": True}, {"object_stream_mode": pikepdf.ObjectStreamMode.generate}],
    ids=lambda options: "".join(options) or "plain",
)
def test_objects_match_pikepdf(options):
    rng = random.Random(5)
    pdf = pikepdf.open(io.BytesIO(Sample().build()))
    pdf.Root.Private = pikepdf.Array([random_object(rng, pdf) for _ in range(300)])
    output = io.BytesIO()
    pdf.save(output, **options)
    ours, theirs = validator.open(output.getvalue()), pikepdf.open(output)
    assert len(ours.file.indirect_objects()) == len(theirs.objects) > 50
    assert list(differences(ours, theirs)) == []
    assert len(ours.file.revisions) == 1
    assert validator.check(output.getvalue(), ["pdf"]).status == "pass"


def test_each_revision_is_kept():
    pdf = Sample()
    pdf.add("(first)")
    pdf.add("(doomed)")
    update(pdf, {5: "(second)", 6: None})
    data = pdf.build()
    file = validator.open(data).file
    assert (file.indirect(5).value, file.indirect(5).revision, file.indirect(6)) == (b"second", 1, None)
    assert file.indirect(5).offset == data.rindex(b"5 0 obj")
    assert [file.as_of(0).indirect(number).value for number in (5, 6)] == [b"first", b"doomed"]
    assert file.as_of(0).trailer.value("Root") is not file.trailer.value("Root")
    assert [revision.end for revision in file.revisions] == [data.index(b"%%EOF") + 6, len(data)]


def test_a_hybrid_file_shows_its_hidden_objects():
    pdf = Sample()
    hide(pdf, 5, b"(hidden)")
    assert validator.open(pdf.build()).object(5) == b"hidden"


@pytest.mark.parametrize("is_packed", [False, True])
def test_a_file_cut_before_its_cross_references_is_rebuilt(is_packed):
    pdf = Sample()
    pdf.add_stream("", Sample("1.3").build().replace(b"595", b"100"))
    if is_packed:
        pack(pdf)
    data = pdf.build()
    document = validator.open(data[: data.rindex(b"7 0 obj" if is_packed else b"xref\n0 6")])
    assert document.pages[0].media_box == (0, 0, 595, 842)
    assert [fault.rule for fault in document.file.faults] == ["file/truncated"]


def test_every_cut_of_a_file_gets_a_verdict():
    pdf = Sample()
    pack(pdf)
    for data in (Sample().build(), pdf.build()):
        assert {validator.check(data[:end], ["pdf"]).status for end in range(0, len(data) - 1, 3)} == {"fail"}


@pytest.mark.skipif(sys.platform == "win32", reason="needs sparse files")
def test_offsets_past_four_gigabytes(tmp_path):
    hole = 2**32 + 10
    rows = {0: (0, 0, 65535)}
    with open(tmp_path / "huge.pdf", "wb") as file:
        file.write(b"%PDF-1.7\n%\xb5\xb5\xb5\xb5\n")
        rows[5] = 1, file.tell(), 0
        file.write(b"5 0 obj\n<< /Length %d >>\nstream\n" % hole)
        file.seek(hole, io.SEEK_CUR)
        file.write(b"\nendstream\nendobj\n")
        for number, body in Sample().bodies().items():
            rows[number] = 1, file.tell(), 0
            file.write(b"%d 0 obj\n%b\nendobj\n" % (number, body))
        rows[6] = 1, file.tell(), 0
        stream = xref_stream(rows, {"Root": "1 0 R"})
        file.write(b"6 0 obj\n%b\nendobj\nstartxref\n%d\n%%%%EOF\n" % (stream, rows[6][1]))
    assert validator.check(tmp_path / "huge.pdf", ["pdf"]).status == "pass"
    with validator.open(tmp_path / "huge.pdf") as document:
        assert document.file.indirect(3).offset > hole


def test_text_strings():
    assert decode_text(b"\x80\xa0\x18\xe9") == "•€˘é"
    assert decode_text(b"\xfe\xff\x00\x1ben\x00\x1b\xd8\x3d\xde\x00") == "😀"
    assert decode_text("\ufeffé".encode()) == "é"
    assert [bool(text_fault(data)) for data in (b"ok", b"\xfe\xff\x00", b"\xff\xfea\x00", b"\xad")] == [0, 1, 1, 1]


def test_dates():
    assert parse_date("D:20240229120000+01'30'") == parse_date("D:20240229103000Z")
    assert parse_date("D:2024").month == 1
    assert [parse_date(text) for text in ("D:20230229", "2024-02-29", "D:2024013", "")] == [None] * 4


def test_a_cross_reference_stream_may_have_an_indirect_length():
    pdf = Sample()
    pdf.add("99")
    pack(pdf)
    data = re.sub(rb"/FlateDecode /Length [0-9]+", b"/FlateDecode /Length 5 0 R", pdf.build())
    file = validator.open(data).file
    assert (file.chain.is_whole, file.faults) == (True, [])
