import validator
from corpus.builder import Sample
from corpus.parts.colour import add_output_intent, icc_space
from corpus.parts.images import draw_image
from validator.model.colour.inventory import inventory as colours
from validator.model.colour.spaces import DEVICE_RGB, colour_space
from validator.model.images.inventory import inventory as images

GOLD = "[/Separation /Gold /DeviceGray << /FunctionType 2 /Domain [0 1] /N 1 >>]"


def locations(pdf, rule):
    report = validator.check(pdf.build(), ["pdfa-2b"])
    return [(place.page, place.bbox) for found in report.findings if found.rule == rule for place in found.locations]


def test_a_shared_form_is_judged_by_each_page_s_default_spaces():
    pdf = Sample()
    form = pdf.add_form("1 0 0 rg 5 5 10 10 re f", "")
    pdf.resource("XObject", "X", form)
    pdf.resource("ColorSpace", "DefaultRGB", icc_space(pdf))
    pdf.content = "/X Do"
    pdf.add_page("/X Do", Resources=f"<< /XObject << /X {form} >> >>")
    pdf.add_page("/X Do")
    assert locations(pdf, "colour/device-rgb-undefined") == [(2, (5, 5, 15, 15))]


def test_findings_on_images_have_page_and_box():
    pdf = Sample()
    draw_image(pdf, Interpolate="true")
    pdf.add_page("9 0 0 9 1 1 cm BI /W 1 /H 1 /BPC 8 /CS /G /I true ID \0 EI")
    assert locations(pdf, "image/interpolated") == [(1, (10, 20, 110, 120)), (2, (1, 1, 10, 10))]


def test_names_and_arrays_give_one_space():
    pdf = Sample()
    pdf.resource("ColorSpace", "Gold", GOLD)
    document = validator.open(pdf.build())
    resources = document.pages[0].resources
    assert {colour_space(document, value) for value in ("DeviceRGB", "RGB", ["DeviceRGB"])} == {DEVICE_RGB}
    gold = colour_space(document, "Gold", resources)
    assert (gold.colorants, gold.initial_colour, gold.base.family) == (["Gold"], (1,), "DeviceGray")
    assert colour_space(document, ["I", "Gold", 0, b"\0"], resources).base is gold
    assert colour_space(document, "Gold") is None


def test_inventories():
    pdf = Sample()
    add_output_intent(pdf, "CMYK")
    draw_image(pdf, ColorSpace=GOLD)
    document = validator.open(pdf.build())
    assert [(row["kind"], row["name"], row["detail"]) for row in colours(document).rows] == [
        ("output intent", "GTS_PDFA1", "Custom, CMYK, Sample"),
        ("colour space", "Separation Gold", "shown as DeviceGray"),
        ("colour space", "DeviceGray", None),
        ("spot ink", "Gold", None),
    ]
    assert [(row["width"], row["colour space"], row["first page"]) for row in images(document).rows] == [
        (2, "Separation Gold", 1)
    ]
