import pytest

import validator
from corpus.flyers import SAMPLES, flyer

FAULTS = [
    "action/forbidden-kind",
    "colour/device-cmyk-undefined",
    "font/glyph-missing",
    "font/not-embedded",
    "image/interpolated",
]


def committed(is_faulty):
    return SAMPLES / ("faulty.pdf" if is_faulty else "good.pdf")


@pytest.mark.parametrize("source", [committed, flyer])
def test_the_good_flyer_has_nothing_to_report(source):
    report = validator.check(source(is_faulty=False))
    assert report.verdicts == {"pdf": "pass", "pdfa-2b": "pass"}
    assert report.findings == []


@pytest.mark.parametrize("source", [committed, flyer])
def test_the_faulty_flyer_has_five_faults_on_its_page(source):
    report = validator.check(source(is_faulty=True))
    assert report.verdicts == {"pdf": "pass", "pdfa-2b": "fail"}
    assert [finding.rule for finding in report.findings] == FAULTS
    assert all(place.page == 1 and place.bbox for finding in report.findings for place in finding.locations)
