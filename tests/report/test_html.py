"""What the HTML check report holds. test_html_browser.py covers how it behaves."""

import base64
import io
import json
import random
import re

import lxml.html
import numpy as np
import pytest
from PIL import Image

from corpus.builder import Sample
from corpus.flyers import SAMPLES
from corpus.parts.encryption import encrypt
from corpus.parts.fonts import show_text
from corpus.parts.images import add_image
from corpus.parts.metadata import add_metadata, localized
from corpus.parts.tags import tag, tagged
from validator.engine.checker import CheckRequest, check_file
from validator.engine.page_previews import choose_pages
from validator.errors import RenderError
from validator.previews import MOST_FILES_PICTURED, Listing, PagePreview, Picture, Preview, picture_budget
from validator.render.pages import PageRenderer
from validator.report.formats import Style, render
from validator.results import FileReport, Finding, Inventory, Location

FAULTY = SAMPLES / "faulty.pdf"


@pytest.fixture
def report_on(pdfvet, tmp_path):
    """Check a sample or a path. Gives the exit code and the parsed report."""

    def run(source, *options):
        if isinstance(source, Sample):
            (tmp_path / "a.pdf").write_bytes(source.build())
        code, _, _ = pdfvet("check", "a.pdf" if isinstance(source, Sample) else source, "-o", "r.html", *options)
        return code, lxml.html.fromstring((tmp_path / "r.html").read_bytes())

    return run


def words(root, name):
    return " ".join(" ".join(found.text_content() for found in root.find_class(name)).split())


def pixels(image):
    return np.asarray(Image.open(io.BytesIO(base64.b64decode(image.get("src").partition(",")[2]))).convert("L"))


def frame(element):
    return [float(number) / 100 for number in re.findall(r":([\d.]+)%", element.get("style"))]


def finding(rule, message, locations, count=None):
    count = count or len(locations)
    return Finding(rule, "error", message, "Why.", "Fix.", {"pdf": "1"}, {"pdf": "error"}, count, locations)


def test_verdicts_findings_and_inventories_are_there(report_on):
    code, root = report_on(FAULTY)
    assert code == 1
    assert words(root, "plain") == (
        "This file does not meet PDF/A-2b. It meets the base PDF standard. There are 5 errors to fix."
    )
    assert len(root.find_class("finding")) == len(root.find_class("mark")) == 5
    assert "Export again with font embedding" in words(root, "advice") and "6.2.11.4.1-1" in words(root, "clause")
    assert [found.get("data-name") for found in root.find_class("inventory")] == ["fonts", "images", "colours", "boxes"]
    assert not root.find_class("omissions")
    assert {link[1:] for link in root.xpath("//a/@href")} <= set(root.xpath("//@id"))


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
@pytest.mark.parametrize("unit", [1, 2.5])
def test_a_box_lies_on_what_the_picture_shows(report_on, rotation, unit):
    pdf = Sample()
    pdf.page.update(MediaBox="[-50 -20 500 700]", CropBox="[40 100 440 400]", Rotate=str(rotation), UserUnit=str(unit))
    pdf.content = "/Lost gs 80 130 120 50 re f"
    _, root = report_on(pdf)
    dark = pixels(root.find_class("sheet")[0].find("img")) < 128
    rows, columns = np.flatnonzero(dark.any(axis=1)) / dark.shape[0], np.flatnonzero(dark.any(axis=0)) / dark.shape[1]
    (mark,) = root.find_class("mark")
    assert frame(mark) == pytest.approx([columns[0], rows[0], np.ptp(columns), np.ptp(rows)], abs=0.003)
    assert f"{400 * unit * 25.4 / 72:.0f}" in words(root, "page")


def test_a_box_outside_the_crop_box_is_said_to_be(report_on):
    pdf = Sample()
    pdf.page["CropBox"] = "[100 100 400 400]"
    pdf.content = "/Lost gs 0 0 20 20 re f"
    _, root = report_on(pdf)
    assert "outside the visible page" in words(root, "places")
    assert not root.find_class("mark")


def test_asking_for_html_leaves_the_json_as_it_is(pdfvet, tmp_path):
    _, alone, _ = pdfvet("check", FAULTY, "-f", "json")
    pdfvet("check", FAULTY, "-o", "r.html", "-o", "r.json")
    assert json.loads((tmp_path / "r.json").read_bytes()) == json.loads(alone)
    assert "preview" not in alone


def test_pages_are_withheld_if_printing_is_forbidden(report_on):
    pdf = Sample()
    pdf.info["Title"] = "(Secret plan)"
    encrypt(pdf, allow={"print_lowres": False, "print_highres": False, "extract": False})
    code, root = report_on(pdf)
    assert code == 0 and not root.xpath("//img") and "Secret" not in root.text_content()
    assert "forbids printing" in words(root, "omissions") and "AES" in words(root, "inventory")
    _, root = report_on(pdf, "--password", "owner")
    assert root.xpath("//img") and "Secret plan" in words(root, "about")


def test_low_quality_printing_caps_the_resolution(report_on):
    pdf = Sample()
    pdf.page["MediaBox"] = "[0 0 72 72]"
    encrypt(pdf, allow={"print_highres": False})
    assert pixels(report_on(pdf)[1].xpath("//img")[0]).shape == (150, 150)


def test_a_locked_file_says_why_it_is_undecided(report_on):
    pdf = Sample()
    encrypt(pdf, user="secret")
    code, root = report_on(pdf)
    assert code == 2 and "password" in words(root, "notice") and "could not be finished" in words(root, "plain")
    assert not root.xpath("//img")


def test_a_page_that_cannot_be_drawn_changes_no_verdict(report_on, monkeypatch):
    draw = PageRenderer.render

    def crash_on_the_first(self, number, settings):
        if number == 1:
            raise RenderError("PDFium crashed on the page")
        return draw(self, number, settings)

    monkeypatch.setattr(PageRenderer, "render", crash_on_the_first)
    pdf = Sample()
    pdf.add_page()
    code, root = report_on(pdf)
    assert code == 0 and "PDFium crashed" in words(root, "undrawn")
    assert root.xpath("//img/@alt") == ["Page 2"]


def test_the_title_can_come_from_xmp(report_on):
    pdf = Sample("2.0")
    add_metadata(pdf, localized("dc:title", "Spring prices"))
    assert "Spring prices" in words(report_on(pdf)[1], "about")


def test_a_rules_backticks_become_code_and_what_is_between_stays_text():
    report = FileReport(path="a.pdf", status="fail", verdicts={"pdf": "fail"})
    report.findings = [finding("a/b", "found `<b>`", [])]
    assert "found <code>&lt;b&gt;</code>" in "".join(render("html", [report], Style()))


def test_a_file_that_is_no_pdf_gets_a_report(report_on, tmp_path):
    (tmp_path / "b.pdf").write_bytes(b"plain text")
    code, root = report_on("b.pdf")
    assert code == 1 and "file/unreadable" in words(root, "advice")


def test_waivers_are_shown_and_leave_the_verdict(report_on):
    _, root = report_on(FAULTY, "--ignore", "font/*")
    assert "2 findings whose rule is ignored" in words(root, "waivers")
    assert words(root, "finding").count("waived") == 2 and "Failed" in words(root, "verdicts")


def test_the_tag_tree_is_shown_with_its_text(report_on):
    pdf = Sample()
    show_text(pdf)
    tagged(pdf, tag("Sect", "P"))
    items = report_on(pdf)[1].find_class("tree")[0]
    assert [item.get("aria-level") for item in items] == ["1", "2", "3"]
    assert "P Words" in items[2].text_content()


def test_a_print_profile_adds_plates_and_guides(report_on):
    pdf = Sample()
    pdf.page.update(MediaBox="[0 0 200 200]", TrimBox="[20 20 180 180]", BleedBox="[10 10 190 190]")
    pdf.content = "1 0 0 0 k 0 0 100 200 re f"
    assert not report_on(pdf)[1].find_class("inks")
    _, root = report_on(pdf, "-p", "print-sheetfed")
    heat, cyan, magenta, _, _ = map(pixels, root.find_class("inks")[0].iter("img"))
    assert cyan[100, 50] < 10 < 245 < cyan[100, -50] and magenta.min() > 245 and heat[100, 50] < heat[100, -50]
    trim, bleed = root.find_class("page")[0].find_class("guide")
    assert frame(trim) == pytest.approx([0.1, 0.1, 0.8, 0.8]) and frame(bleed) == pytest.approx([0.05, 0.05, 0.9, 0.9])


def test_every_finding_gets_a_page_before_any_gets_two():
    everywhere = finding("a/b", "m", [Location(page) for page in range(1, 101)])
    chosen = choose_pages([everywhere, finding("c/d", "m", [Location(), Location(900)])], 1000)
    assert chosen[:3] == [1, 900, 2] and len(chosen) == 60


def test_page_images_keep_to_their_budget():
    pdf = Sample()
    pdf.resource("XObject", "N", add_image(pdf, random.Random(1).randbytes(90_000), Width="300", Height="300"))
    pdf.content = "595 0 0 842 0 0 cm /N Do"
    pdf.add_page(pdf.content)
    (page,) = check_file(pdf.build(), CheckRequest(picture_bytes=60_000)).preview.pages
    assert len(page.picture.data) <= 60_000
    preview = check_file(pdf.build(), CheckRequest(picture_bytes=picture_budget(MOST_FILES_PICTURED + 1))).preview
    assert not preview.pages and "more than 200 files" in preview.notes[0]


@pytest.mark.parametrize("text", ["a font is not embedded", "<&'€`a`" * 200])
def test_a_huge_report_stays_under_10_mb_and_says_what_it_leaves_out(text):
    preview = Preview()
    picture = Picture(bytes(picture_budget(1) // 60), "image/webp", 900, 1300)
    preview.pages = [PagePreview(n, (595, 842), (0.001, 0, 0, -0.001, 0, 1), picture) for n in range(1, 61)]
    preview.listings = [Listing(Inventory("fonts", "Fonts", [dict.fromkeys("abcdefgh", text)] * 2000), 50_000)]
    places = [Location(n, 123_456, 123_456_789, text, (11, 22, 333, 444), 1.5, text, text) for n in range(1, 31)]
    findings = [finding(f"topic/rule-{index // 1000}", text, places) for index in range(100_000)]
    report = FileReport(path="a.pdf", status="fail", verdicts={"pdf": "fail"}, findings=findings, pages=1000)
    report.preview = preview
    html = "".join(render("html", [report], Style())).encode()
    assert len(html) < 10_000_000
    root = lxml.html.fromstring(html)
    for part in ("of the 100,000 findings", "of the 3,000,000 places", "60 of the 1,000 pages", "of the 50,000 rows"):
        assert part in words(root, "omissions")
    assert "topic/rule-99" in words(root, "advice")
