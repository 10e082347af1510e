import io
import random

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFilter

import validator
from corpus.parts.encryption import encrypted
from corpus.parts.metadata import claim
from corpus.parts.price_list import pages_sample, price_list, text
from validator.errors import UsageError
from validator.render.pool import Pool

SMALL_PRINT = text(100, 100, "Total 13.50 due", 6)


def diff(a, b, **options):
    built = (pages_sample(side) if isinstance(side, str) else side for side in (a, b))
    return validator.diff(*(side if isinstance(side, bytes) else side.build() for side in built), jobs=1, **options)


def statuses(report):
    return [(page.a, page.b, page.status) for page in report.pages]


def prose(seed, number):
    chance = random.Random(seed)
    words = ["soil", "water", "light", "frost", "seed", "root", "leaf", "stem", "bud", "compost"]
    lines = [text(36, 550 - 14 * row, " ".join(chance.choices(words, k=12)), 10) for row in range(34)]
    return "".join(lines) + text(200, 25, f"Page {number}", 9)


def book(*seeds):
    return pages_sample(*(prose(seed, number) for number, seed in enumerate(seeds, 1)))


@pytest.mark.parametrize(("rotation", "ignore_antialiasing"), [("0", True), ("90", False)])
def test_one_digit_of_small_print_is_found_and_read(rotation, ignore_antialiasing):
    a, b = pages_sample(SMALL_PRINT), pages_sample(SMALL_PRINT.replace("13.", "18."))
    a.page["Rotate"] = b.page["Rotate"] = rotation
    (page,) = diff(a, b, ignore_antialiasing=ignore_antialiasing).pages
    ((left, bottom, right, top),) = page.regions
    assert 117 < left < right < 123 and 99 < bottom < top < 106
    assert [(words.before, words.after) for words in page.texts] == [("13.50", "18.50")]


def test_a_word_shown_glyph_by_glyph_is_read_whole():
    a, b = (text(100, 100, "4", 10) + text(105.56, 100, digit, 10) + text(130, 100, "kg", 10) for digit in "27")
    assert [(words.before, words.after) for words in diff(a, b).pages[0].texts] == [("42", "47")]


def test_a_shift_of_one_point_counts_but_a_hair_can_be_ignored():
    def box(x):
        return f"{x} 50 80 40 re f " + text(x, 100, "Moved", 9)

    assert not diff(box(100), box(101), ignore_antialiasing=True).same
    assert not diff(box(100), box(100.1)).same
    assert diff(box(100), box(100.1), ignore_antialiasing=True).same


def test_a_slight_change_of_colour_counts_unless_it_is_tolerated():
    a, b = (f"0.2 0.4 {blue} rg 50 50 90 90 re f" for blue in (0.60, 0.62))
    assert diff(a, b).pages[0].regions == [pytest.approx((50, 50, 140, 140), abs=1)]
    assert diff(a, b, tolerance=8).same


def photo_page(quality, *, cast=0, has_spot=False):
    noise = np.random.default_rng(1).integers(40, 215, (30, 40, 3), np.uint8)
    photo = Image.fromarray(noise + np.uint8([cast, 0, 0])).resize((600, 450)).filter(ImageFilter.DETAIL)
    if has_spot:
        ImageDraw.Draw(photo).ellipse((300, 200, 308, 208), "black")
    photo.save(jpeg := io.BytesIO(), "JPEG", quality=quality)
    pdf = pages_sample("1 0 0 1 50 200 cm /X Do")
    entries = "/Subtype /Image /Width 600 /Height 450 /ColorSpace /DeviceRGB /BitsPerComponent 8 /Filter /DCTDecode"
    resources = f"/Resources << /XObject << /I {pdf.add_stream(entries, jpeg.getvalue())} >> >>"
    form = f"/Subtype /Form /BBox [0 0 400 400] /Matrix [2 0 0 2 0 0] {resources}"
    pdf.resource("XObject", "X", pdf.add_stream(form, "144 0 0 108 0 0 cm /I Do"))
    return pdf


def test_recompressing_a_photograph_is_no_change_but_retouching_is():
    recompressed = diff(photo_page(95), photo_page(70))
    assert recompressed.same and "recompression" in recompressed.pages[0].notes[0]
    assert not diff(photo_page(95), photo_page(70), tolerance=0).same
    assert not diff(photo_page(95), photo_page(70, cast=6)).same
    assert diff(photo_page(95), photo_page(70, has_spot=True)).pages[0].regions == [
        pytest.approx((194, 316, 198, 320), abs=12)
    ]


def test_an_insertion_is_found_though_every_later_page_number_changed():
    report = diff(book(1, 2, 3, 4, 5), book(1, 9, 2, 3, 4))
    changed = [(number, number + 1, "changed") for number in (2, 3, 4)]
    assert statuses(report) == [(1, 1, "same"), (None, 2, "inserted"), *changed, (5, None, "removed")]
    assert [(words.before, words.after) for words in report.pages[2].texts] == [("2", "3")]
    masked = diff(book(1, 2, 3), book(1, 9, 2, 3), ignore_regions=[(190, 20, 250, 35)])
    assert [page.status for page in masked.pages] == ["same", "inserted", "same", "same"]


def test_a_page_that_moved_and_changed_keeps_its_partner():
    report = diff(book(1, 2, 3, 4), book(2, 3, 4, 1))
    assert [page.a for page in report.pages] == [2, 3, 4, 1]
    assert [page.notes for page in report.pages] == [[], [], [], ["the page has also moved"]]


def test_pages_that_are_only_written_differently_are_the_same_and_have_not_moved():
    one, other = SMALL_PRINT, f"q {SMALL_PRINT} Q"
    assert diff(pages_sample(one, other, "0 0 9 9 re f"), pages_sample(other, one, "0 0 9 9 re F")).same


def test_provably_equal_pages_are_not_rendered(monkeypatch):
    monkeypatch.delattr(Pool, "map")
    data = price_list(is_revised=False).build()
    assert diff(data, encrypted(data, 6)).same


def test_ranges_and_regions_apply_to_the_pages_named():
    a, b = pages_sample(SMALL_PRINT, SMALL_PRINT), pages_sample(*[SMALL_PRINT.replace("13.", "18.")] * 2)
    assert statuses(diff(a, b, ignore_regions=["1:90,90,200,110"])) == [(1, 1, "same"), (2, 2, "changed")]
    assert statuses(diff(a, b, pages="2-")) == [(2, 2, "changed")]
    assert diff(a, b, pages="3").status == "undecided"


def test_added_bleed_changes_the_size_and_moves_nothing():
    b = pages_sample(SMALL_PRINT)
    b.page.update(MediaBox="[-8.5 -8.5 428.5 603.5]", TrimBox="[0 0 420 595]")
    report = diff(SMALL_PRINT, b)
    (page,) = report.pages
    assert (page.status, page.regions) == ("changed", [])
    assert page.notes == ["the page size changed from 420 × 595 pt to 437 × 612 pt"]
    assert [change.name for change in report.unseen] == ["MediaBox of page 1", "TrimBox of page 1"]


def test_a_turned_page_is_changed_and_can_be_pictured():
    b = pages_sample(SMALL_PRINT)
    b.page["Rotate"] = "90"
    report = diff(SMALL_PRINT, b, pictures=True)
    assert len(report.pages[0].regions) == 2 and report.pictures[0][:2] == (1190, 1190)


def test_what_the_eye_cannot_see_is_listed_and_decides_nothing():
    b = pages_sample(SMALL_PRINT)
    b.info["Title"] = "(Final)"
    b.resource("Font", "T", "<< /Type /Font /Subtype /Type1 /BaseFont /ABCDEF+Garamond >>")
    claim(b, "pdfa-2b")
    report = diff(SMALL_PRINT, b)
    changes = {(change.kind, change.name, change.after) for change in report.unseen}
    assert report.same
    assert {
        ("claim", "PDF/A", "PDF/A-2b"),
        ("font", "Garamond", "not embedded"),
        ("metadata", "Title", "Final"),
    } < changes


def test_a_page_that_hangs_is_undecided_and_the_rest_are_compared():
    def slow(colour):
        pdf = pages_sample(f"{colour} g 9 0 0 9 0 0 cm /X Do", text(50, 50, str(colour)))
        form = pdf.add_form("0 0 99 99 re f " * 200)
        for _ in range(2):
            form = pdf.add_form("/X Do " * 30, f"/Resources << /XObject << /X {form} >> >>")
        pdf.resource("XObject", "X", form)
        return pdf

    report = diff(slow(0), slow(0.5), limits={"render_seconds": 2}, dpi=200)
    assert (report.same, report.status) == (False, "undecided")
    assert [page.status for page in report.pages] == ["undecided", "changed"]
    assert "render_seconds" in report.pages[0].notes[0]


def test_permissions_withhold_text_and_pictures_but_not_the_outcome():
    denied = {"extract": False, "print_lowres": False, "print_highres": False}
    a, b = (encrypted(price_list(is_revised=edition).build(), 6, allow=denied) for edition in (False, True))
    report = diff(a, b, pictures=True)
    assert len(report.pages[0].regions) == 3 and not report.pictures
    assert "4.80" not in repr(report) and "edition" not in repr(report)
    as_owner = diff(a, b, pictures=True, password="owner")
    assert as_owner.pictures and "4.80" in repr(as_owner) and "edition" in repr(as_owner)


@pytest.mark.parametrize("other", [b"", b"no PDF", encrypted(pages_sample("").build(), 6, user="secret")], ids=len)
def test_a_file_that_cannot_be_opened_is_undecided(other):
    report = diff("", other)
    assert report.status == "undecided" and report.notes[0].startswith("B cannot be compared: ")


@pytest.mark.parametrize(
    "options", [{"dpi": 0}, {"dpi": float("nan")}, {"tolerance": 255}, {"pages": "3-1"}, {"ignore_regions": ["1,2,3"]}]
)
def test_a_wrong_option_raises(options):
    with pytest.raises(UsageError):
        diff("", "", **options)


def test_rewritten_pages_are_the_same_up_to_and_after_one_that_changed():
    pages = [text(100, 100, f"Page {number}", 12) for number in range(7)]
    rewritten = [f"q Q {page}".replace("Page 4", "Page four") for page in pages]
    report = diff(pages_sample(*pages), pages_sample(*rewritten))
    assert statuses(report) == [(page, page, "changed" if page == 5 else "same") for page in range(1, 8)]


def test_a_hairline_that_was_thickened_has_changed_but_one_that_was_rescaled_has_not():
    def ruled(*lines):
        pdf = pages_sample(*(["/Fm Do"] * len(lines)))
        pdf.content = lines[0]
        pdf.resource("XObject", "Fm", pdf.add_form(lines[1], "/Matrix [0.1 0 0 0.1 0 0]"))
        return pdf

    a = ruled("0.25 w 50 50 m 200 50 l S", "1 w 10 70 m 90 70 l S")
    b = ruled("0.5 0 0 0.5 0 0 cm 0.5 w 100 100 m 400 100 l S", "2.5 w 10 70 m 90 70 l S")
    assert statuses(diff(a, b)) == [(1, 1, "same"), (2, 2, "changed")]
