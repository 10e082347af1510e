from pathlib import Path

from corpus.builder import Sample


def test_inspect_summarises_and_shows_objects(pdfvet):
    pdf = Sample()
    pdf.content = "0 0 m 1 1 l S"
    pdf.info["Title"] = "<FEFF001B005B0032004A>"
    Path("a.pdf").write_bytes(pdf.build())
    summary = pdfvet("inspect", "a.pdf")[1]
    assert "1 (210 × 297 mm)" in summary
    assert "\x1b" not in summary
    page_tree = "% object 2 0, at byte 64, revision 1\n<< /Type /Pages /Kids [3 0 R] /Count 1 >>\n"
    assert pdfvet("inspect", "a.pdf", "2") == (0, page_tree, "")
    assert pdfvet("inspect", "a.pdf", "4", "--data")[1] == pdf.content
    assert pdfvet("inspect", "a.pdf", "99") == (2, "", "pdfvet: the file has no object 99\n")


def test_inspect_names_the_nearest_archival_level(pdfvet):
    Path("a.pdf").write_bytes(Sample().build())
    out = pdfvet("inspect", "a.pdf", "--nearest")[1]
    assert "The nearest level is pdfa-2u" in out
    assert "6.6.2.1-1" in out


def test_explain_gives_reason_fix_and_clauses(pdfvet):
    code, out, _ = pdfvet("explain", "stream/length-wrong")
    assert code == 0
    assert all(words in out for words in ("Why", "Fix", "6.1.7.1-1"))
    assert "did you mean stream/length-wrong" in pdfvet("explain", "stream/lenght-wrong")[2]


def test_rules_and_profiles_are_listed(pdfvet):
    assert "xref/stream-forbidden" in pdfvet("rules", "-p", "pdfa-1b")[1]
    assert "xref/stream-forbidden" not in pdfvet("rules", "-p", "pdfa-2b")[1]
    assert "pdfua-2" in pdfvet("profiles")[1]
