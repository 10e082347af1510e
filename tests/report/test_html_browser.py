"""The HTML check report in a real browser. The `browse` fixture fails a test that makes any request."""

import os
import shutil

import pytest

from corpus.builder import Sample
from corpus.flyers import SAMPLES
from corpus.parts.fonts import show_text

PHONE = {"width": 375, "height": 700}
IS_IN_SIGHT = """element => {
    const box = element.getBoundingClientRect();
    return document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2) === element;
}"""


@pytest.fixture
def report_on(pdfvet, tmp_path):
    def run(*arguments):
        pdfvet("check", *arguments, "-o", "r.html")
        return tmp_path / "r.html"

    return run


@pytest.fixture
def faulty(report_on):
    return report_on(SAMPLES / "faulty.pdf")


@pytest.fixture
def late_fault(report_on, tmp_path):
    """A report whose only box is at the foot of the fifth page."""
    pdf = Sample()
    for content in ("", "", "", "/Lost gs 300 20 80 40 re f"):
        pdf.add_page(content)
    (tmp_path / "a.pdf").write_bytes(pdf.build())
    return report_on("a.pdf")


@pytest.mark.parametrize("options", [{}, {"viewport": PHONE}])
def test_clicking_a_finding_shows_its_place_and_the_box_leads_back(browse, late_fault, options):
    page = browse(late_fault, **options)
    mark = page.locator(".mark")
    assert not mark.evaluate(IS_IN_SIGHT)
    page.click(".finding h3 a")
    assert mark.evaluate(IS_IN_SIGHT) and page.locator(".mark.chosen").count() == 1
    mark.click()
    assert page.locator(".finding h3 a").evaluate(IS_IN_SIGHT)


def test_the_keyboard_reaches_a_place(browse, late_fault):
    page = browse(late_fault)
    page.focus("input")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert page.locator(".mark.chosen").evaluate(IS_IN_SIGHT)


def test_without_scripts_it_reads_and_its_links_work(browse, late_fault):
    page = browse(late_fault, java_script_enabled=False)
    assert page.is_visible(".advice") and not page.is_visible(".tools")
    page.click(".finding h3 a")
    assert 0 < page.locator(".mark:target").bounding_box()["y"] < page.viewport_size["height"]


def test_search_and_filters_hide_findings_with_their_boxes(browse, report_on):
    page = browse(report_on(SAMPLES / "faulty.pdf", "-p", "pdf", "-p", "pdfa-2b"))
    page.fill("input", "TIMES embedded")
    assert page.locator(".finding:visible").count() == page.locator(".mark:visible").count() == 1
    assert page.inner_text(".matches") == "Showing 1 of 5 findings"
    page.fill("input", "")
    page.select_option("select", label="pdf")
    assert page.locator(".finding:visible").count() == 2


def test_a_severity_can_be_switched_off(browse, report_on, tmp_path):
    pdf = Sample()
    pdf.content = "/Lost gs"
    show_text(pdf).unembed()
    (tmp_path / "a.pdf").write_bytes(pdf.build())
    page = browse(report_on("a.pdf"))
    page.click("button[value=error]")
    assert not page.is_visible(".severity.error") and page.is_visible(".severity.warning")
    page.click("button[value=error]")
    assert page.is_visible(".severity.error")


def test_markup_in_a_title_a_font_name_or_a_file_name_stays_text(browse, report_on, tmp_path):
    markup = "<img src=x onerror=alert(1)>"
    name = "&lt;b&gt;'.pdf" if os.name == "nt" else f"\"'>{markup}.pdf"
    pdf = Sample()
    pdf.info["Title"] = f"(</title></dd><script>alert(1)</script>{markup})"
    show_text(pdf).unembed().rename("".join(f"#{ord(letter):02X}" for letter in markup))
    (tmp_path / name).write_bytes(pdf.build())
    for paths in ([name], [name, name.replace(".pdf", "-missing.pdf")]):
        page = browse(report_on(*paths))
        assert page.inner_text(".file h1") == name
        assert f"<script>alert(1)</script>{markup}" in page.inner_text(".about")
        assert markup in page.inner_text(".finding h3") and markup in page.inner_text("[data-name=fonts]")
        assert page.locator("script").count() == page.locator("img").count() == 1


def test_the_index_lists_and_filters_many_files(browse, report_on, tmp_path):
    for name, source in ("a", "good"), ("b", "faulty"), ("c", "faulty"):
        shutil.copy(SAMPLES / f"{source}.pdf", tmp_path / f"{name}.pdf")
    page = browse(report_on("a.pdf", "b.pdf", "c.pdf"))
    assert page.locator("#common tbody tr").count() == 5
    page.select_option("#index select", "fail")
    assert page.locator(".file:visible h1").all_inner_texts() == ["b.pdf", "c.pdf"]
    page.click("#index >> text=c.pdf")
    assert page.locator("#file3 h1").evaluate(IS_IN_SIGHT)


def test_a_phone_needs_no_sideways_scrolling(browse, faulty):
    assert browse(faulty, viewport=PHONE).evaluate("document.documentElement.scrollWidth") == PHONE["width"]


def test_it_follows_the_theme_and_prints_light_without_its_controls(browse, faulty):
    page = browse(faulty, color_scheme="dark")
    ink = "Number(getComputedStyle(document.body).color.match(/\\d+/)[0])"
    assert page.evaluate(ink) > 200
    page.emulate_media(media="print")
    assert page.evaluate(ink) < 50 and not page.is_visible(".tools")
