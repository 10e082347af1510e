import io

import pytest
from PIL import Image

import validator
from corpus.parts.price_list import pages_sample, price_list, text
from validator.report.diff.formats import Compared, render

MARKUP = "<img src=x onerror=alert(1)></script><i>"


def written(folder, a, b, **changes):
    report = validator.diff(a.build(), b.build(), pictures=True, jobs=1)
    for name, value in changes.items():
        setattr(report, name, value)
    (folder / "diff.html").write_text(render("html", Compared([report])), encoding="utf-8")
    return folder / "diff.html"


@pytest.fixture(scope="module")
def prices(tmp_path_factory):
    return written(tmp_path_factory.mktemp("diff"), price_list(is_revised=False), price_list(is_revised=True))


def test_the_slider_uncovers_one_file_or_the_other(browse, tmp_path):
    page = browse(written(tmp_path, *(pages_sample(f"{ink} rg 0 0 420 595 re f") for ink in ("1 0 0", "0 1 0"))))
    page.get_by_role("button", name="Slider").click()
    wipe = page.locator(".wipe")
    wipe.scroll_into_view_if_needed()

    def drag_to(share):
        box = wipe.bounding_box()
        page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 200)
        page.mouse.down()
        page.mouse.move(box["x"] + box["width"] * share, box["y"] + 200, steps=3)
        page.mouse.up()
        seen = Image.open(io.BytesIO(wipe.screenshot())).convert("RGB")
        return [seen.getpixel((int(seen.width * across), seen.height // 3)) for across in (0.1, 0.5, 0.9)]

    red, green = (255, 0, 0), (0, 255, 0)
    assert drag_to(0.8) == [red, red, green]
    assert drag_to(0.2) == [red, green, green]


def test_keys_and_clicks_step_through_the_changes(browse, prices):
    page = browse(prices)
    page.keyboard.press("n")
    assert "4.50 → 4.80" in page.locator("li.current").inner_text()
    page.keyboard.press("p")
    assert "inserted" in page.locator("section.current h2").inner_text()
    page.keyboard.press("2")
    assert page.locator(".overlay").is_visible() and not page.locator(".side-by-side").is_visible()
    page.locator(".overlay rect").nth(2).click()
    assert "15 October" in page.locator("li.current").inner_text()
    assert page.locator("output").inner_text() == "3 of 4"


def test_it_reads_on_a_phone_without_scripts(browse, prices):
    page = browse(prices, java_script_enabled=False, viewport={"width": 360, "height": 700})
    assert page.locator(".side-by-side").is_visible() and not page.locator(".tools").is_visible()
    assert Image.open(io.BytesIO(page.screenshot(full_page=True))).width == 360


def test_markup_stays_text(browse, tmp_path):
    b = pages_sample(text(20, 300, MARKUP))
    b.info["Title"] = f"({MARKUP})"
    b.resource("Font", "X", f"<< /Type /Font /Subtype /Type1 /BaseFont /{''.join(f'#{ord(c):x}' for c in MARKUP)} >>")
    page = browse(written(tmp_path, pages_sample(""), b, path_b=MARKUP))
    assert page.locator("main").inner_text().count(MARKUP) == 4, (
        "the file name, the page's text, the font and the title"
    )
    assert MARKUP in page.title() and page.locator("img, i").count() == 0
