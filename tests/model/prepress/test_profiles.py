"""Page boxes, the job's own facts, and whole profiles."""

import json

import pytest

import validator
from corpus.builder import Sample
from corpus.parts.colour import icc_space
from corpus.parts.fonts import standard_font
from corpus.parts.prepress import SHAPE, add_layer, make_pdfx, paint_in, place_image, press_page, separation, text
from validator.engine.catalog import catalog
from validator.errors import UsageError
from validator.job import job_limits
from validator.model.prepress.boxes import print_pages

GWG = [name for name in catalog().profile_names if name.startswith("gwg2022-")]


def page(content=SHAPE, **entries):
    pdf = Sample()
    press_page(pdf, content)
    pdf.page.update(entries)
    return pdf


def findings(pdf, profile="print-sheetfed", **job):
    return {finding.rule: finding for finding in validator.check(pdf.build(), [profile], **job).findings}


@pytest.mark.parametrize(
    ("entries", "sides"),
    [
        ({"BleedBox": "[30 21 439 539]"}, ["left"]),
        ({"BleedBox": "[30 21 439 539]", "Rotate": "90"}, ["top"]),
        ({"MediaBox": "[0 0 460 532]"}, ["top"]),
        ({"BleedBox": "null"}, []),
        ({"BleedBox": "null", "CropBox": "[0 30 460 560]"}, ["bottom"]),
        ({"BleedBox": "[25 25 435 535]", "UserUnit": "2"}, []),
    ],
)
def test_sides_short_of_bleed(entries, sides):
    (sheet,) = print_pages(validator.open(page(**entries).build()))
    assert sheet.sides_with_bleed_under(3) == sides


@pytest.mark.parametrize(
    ("entries", "differs"),
    [
        ({"Rotate": "90"}, False),
        ({"Rotate": "90", "TrimBox": "[0 0 500 400]"}, False),
        ({"TrimBox": "[0 0 500 400]"}, True),
        ({"TrimBox": "[30 30 230 280]", "UserUnit": "2"}, False),
    ],
)
def test_page_sizes_are_compared_as_they_print(entries, differs):
    pdf = page()
    pdf.add_page(SHAPE, **entries)
    assert (print_pages(validator.open(pdf.build()))[1].deviation_from_typical > 0.5) == differs


def test_the_odd_page_out_is_the_one_reported():
    pdf = page(TrimBox="[30 30 420 530]")
    for _ in range(2):
        pdf.add_page(SHAPE, TrimBox="[30 30 430 530]")
    assert [place.page for place in findings(pdf)["print/page-size-mismatch"].locations] == [1]


def test_a_finding_has_its_page_box_and_value():
    pdf = page("")
    place_image(pdf, 72)
    (place,) = findings(pdf)["print/image-resolution"].locations
    assert (place.page, place.bbox, place.value) == (1, (100, 100, 140, 140), 72)


@pytest.mark.parametrize(
    ("job", "limits"),
    [
        ({"trim_size": "A5"}, {"ordered_size": (148, 210)}),
        ({"trim_size": "8.5x11in"}, {"ordered_size": (215.9, 279.4)}),
        ({"trim_size": "21 cm × 297 mm"}, {"ordered_size": (210, 297)}),
        ({"bleed": "9pt"}, {"min_bleed": 3.175}),
        ({"bleed": 0}, {"min_bleed": 0}),
        ({"inks": "2"}, {"max_inks": 2}),
        ({"inks": "mk, PANTONE 185 C"}, {"ordered_inks": ("Magenta", "Black", "PANTONE 185 C")}),
    ],
)
def test_the_job_becomes_limits(job, limits):
    assert dict(job_limits(**job)) == limits


@pytest.mark.parametrize(
    "job", [{"trim_size": "A55"}, {"trim_size": "0x5"}, {"bleed": -1}, {"pages": 0}, {"inks": ","}]
)
def test_a_senseless_job_is_refused(job):
    with pytest.raises(UsageError):
        job_limits(**job)


def test_a_job_needs_a_press_profile():
    with pytest.raises(UsageError, match="press profile"):
        validator.check(page().build(), pages=4)


@pytest.mark.parametrize("profile", ["print-sheetfed", "gwg2022-sheetcmyk", "gwg2022-large-format"])
def test_the_file_is_held_to_the_job(profile):
    pdf = page()
    paint_in(pdf, separation("Gold"))
    wanted = {"print/page-size-mismatch", "print/missing-bleed", "print/page-count", "print/ink-not-ordered"}
    assert wanted <= set(findings(pdf, profile, trim_size="A4", bleed="5mm", pages=4, inks="CMYK"))
    met = findings(pdf, profile, trim_size="500x400pt", bleed="9pt", pages=1, inks=["K", "Gold"])
    assert not {*wanted, "print/spot-count"} & set(met)


def test_the_command_takes_the_job(pdfvet, tmp_path):
    path = tmp_path / "flyer.pdf"
    path.write_bytes(page().build())
    code, output, _ = pdfvet("check", "-p", "print-digital", "--trim-size", "A5", "-f", "jsonl", path)
    assert code == 1
    assert [finding["message"] for finding in json.loads(output)["findings"]] == [
        "the trim size is 141.1 × 176.4 mm, but the order is for 148 × 210 mm"
    ]


@pytest.mark.parametrize("edition", ["1a:2001", "1a:2003", "3:2002", "3:2003", "4"])
def test_a_claim_selects_its_profile_and_a_clean_file_passes(edition):
    pdf = Sample()
    make_pdfx(pdf, edition)
    pdf.content += text(12)
    report = validator.check(pdf.build())
    profile = f"pdfx-{edition.partition(':')[0]}"
    assert report.verdicts[profile] == "pass"
    assert [finding.rule for finding in report.findings if profile in finding.clauses] == []


def test_which_gwg_variants_take_a_managed_rgb_image():
    pdf = Sample()
    make_pdfx(pdf, "4")
    place_image(pdf, 300, f"/ColorSpace {icc_space(pdf)}")
    passed = {name for name, verdict in validator.check(pdf.build(), GWG).verdicts.items() if verdict == "pass"}
    assert len(GWG) == 23
    assert passed == {name for name in GWG if name.endswith(("-rgb", "-digital", "-large-format"))}


@pytest.mark.parametrize(
    ("limits", "is_coarse"), [("", False), ("scale = 10", True), ("scale = 10\nviewing_distance = 10", False)]
)
def test_large_format_limits_follow_scale_and_distance(tmp_path, limits, is_coarse):
    profile = tmp_path / "banner.toml"
    profile.write_text(f'extends = "gwg2022-large-format"\n[limits]\n{limits}\n')
    pdf = page("")
    place_image(pdf, 300)
    assert ("print/image-resolution" in findings(pdf, str(profile))) == is_coarse


@pytest.mark.parametrize(
    ("content", "is_needed"),
    [(text(9), True), (text(9, y=5), True), (text(9, y=900), False), (f"/OC /L BDC {text(9)} EMC", False)],
)
def test_a_font_is_needed_only_where_it_prints(content, is_needed):
    pdf = page(content)
    standard_font(pdf, "Helvetica", "F1")
    add_layer(pdf, "", "/OFF [@]")
    assert ("font/not-embedded" in findings(pdf)) == is_needed
