from pathlib import Path

import pytest

from corpus.builder import Sample
from corpus.parts.metadata import claim
from validator.report.audit_text import percent

HOSTILE = "<script>alert\\(1\\)</script>\\033[2J"


def sample(producer, year, *, is_broken=False, claims=None):
    pdf = Sample()
    pdf.info.update(Producer=f"({producer})", CreationDate=f"(D:{year}0101)")
    pdf.pages["Count"] = "2" if is_broken else "1"
    if claims:
        claim(pdf, claims)
    return pdf.build()


@pytest.fixture
def summary(pdfvet):
    files = {"a": sample("Writer", 2019), "a copy": sample("Writer", 2019), "b": sample("Writer", 2021, is_broken=True)}
    files |= {"c": sample(HOSTILE, 2021, claims="pdfua-1"), "d": b"GIF89a"}
    Path("in").mkdir()
    for name, data in files.items():
        Path("in", f"{name}.pdf").write_bytes(data)
    return pdfvet("audit", "in", "--store", "s.db", "-o", "summary.html")[1]


def test_the_text_gives_rates_faults_duplicates_and_where_to_start(summary):
    lines = [" ".join(line.replace("\\c", "/c").split()) for line in summary.splitlines()]
    assert lines[0] == "5 files: 2 passed, 3 failed, 0 undecided"
    assert {
        "1 file with a false claim of conformance",
        f"pdfua-1 {'░' * 20} 0% 0 of 1",
        f"2019 {'█' * 20} 100% 2 of 2",
        f"Writer {'█' * 13}{'░' * 7} 67% 2 of 3",
        "false claim in/c.pdf: claims pdfua-1, but does not conform",
    } <= set(lines)
    assert lines[lines.index("Look at these first") + 1].startswith("unreadable")
    assert lines[lines.index("Largest duplicates") + 1].startswith("2 × ")
    assert "\x1b" not in summary


@pytest.mark.parametrize("width", [1200, 360])
def test_the_page_draws_its_charts_and_keeps_a_document_s_text_as_text(summary, browse, width):
    page = browse(Path("summary.html"), viewport={"width": width, "height": 800})
    whole, passed = (page.locator(f"#totals {part}").bounding_box()["width"] for part in ("svg", "rect.pass"))
    assert passed / whole == pytest.approx(2 / 5, abs=0.01)
    assert page.locator("#years li b").all_inner_texts() == ["100%", "0%", "0%"]
    assert "<script>alert(1)</script>" in page.inner_text("main")
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_a_share_is_never_rounded_to_all_or_none():
    assert [percent(part, 1000) for part in (0, 1, 500, 999, 1000)] == ["0%", "<1%", "50%", ">99%", "100%"]
