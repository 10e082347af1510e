"""The walk as a user meets it: what is said, how often, and on hostile shapes."""

import pytest

import validator
from corpus.builder import Sample
from validator.engine.catalog import catalog
from validator.engine.tables.spelling import near_miss
from validator.engine.tables.walk import walk_tables


def findings(pdf):
    report = validator.check(pdf.build(), ["pdf"])
    assert not report.undecided
    return [finding for finding in report.findings if finding.rule.startswith(("dictionary/", "tree/"))]


def messages(pdf):
    return [finding.message for finding in findings(pdf)]


@pytest.mark.parametrize(
    ("space", "message"),
    [
        ("[/Indexed /DeviceRGB 256 <00>]", "ColorSpace.C[2] in the resource dictionary is 256; it must be an integer"),
        ("[/Indexed /DeviceRGB 0]", "ColorSpace.C in the resource dictionary is an array of 3 items; it must have 4"),
        ("[/Spot /Gold]", "ColorSpace.C[0] in the resource dictionary is /Spot; it must be /DeviceGray, "),
        ("[/Indexed [/Pattern] 0 <00>]", "ColorSpace.C[1][0] in the resource dictionary is /Pattern; it must be "),
        ("[]", "ColorSpace.C in the resource dictionary is an array of 0 items; it must have at least 1"),
        ("[/CalGray << >>]", "the CalGray colour space has no WhitePoint, which is required"),
    ],
)
def test_an_array_is_judged_as_the_alternative_that_it_names(space, message):
    pdf = Sample()
    pdf.resource("ColorSpace", "C", space)
    assert [found[: len(message)] for found in messages(pdf)] == [message]


@pytest.mark.parametrize(
    ("date", "problem"),
    [
        ("D:20240131120000Z'", "it ends in a stray apostrophe"),
        ("2024-01-31", "it has hyphens between year, month and day"),
        ("D:20241301", "it goes wrong at character 7"),
        ("yesterday", "it does not start with D: and a year"),
    ],
)
def test_a_bad_date_says_what_is_wrong_with_it(date, problem):
    pdf = Sample()
    pdf.info["ModDate"] = f"({date})"
    assert [message.rpartition("date: ")[2] for message in messages(pdf)] == [problem]


def test_one_finding_gives_the_version_that_the_file_needs():
    pdf = Sample("1.3")
    pdf.page.update(Tabs="/S", UserUnit="2")
    assert messages(pdf) == [
        "the file says it is PDF 1.3 but needs PDF 1.6: it uses UserUnit in the page (1.6) and Tabs in the page (1.5)"
    ]


def test_a_value_can_be_newer_than_its_key():
    pdf = Sample("1.4")
    pdf.catalog["PageMode"] = "/UseOC"
    assert "/UseOC as PageMode in the catalog (1.5)" in messages(pdf)[0]


def test_the_same_fault_on_many_pages_is_one_finding_with_its_table_as_the_clause():
    pdf = Sample()
    for day in range(3):
        pdf.add_page(LastModified=f"(day {day})")
    (finding,) = findings(pdf)
    assert (finding.count, finding.clauses) == (3, {"pdf": "PDF Reference 1.4, Table 3.18"})


def test_a_dictionary_of_another_type_is_not_asked_for_every_entry():
    pdf = Sample()
    pdf.resource("Font", "F", pdf.add("<< /Type /ExtGState >>"))
    assert messages(pdf) == ["Type in the font is /ExtGState; it must be /Font"]


def test_a_boolean_picks_no_member_of_a_family():
    pdf = Sample()
    pdf.resource("ExtGState", "G", "<< /BG << /FunctionType false /Domain [0 1] >> >>")
    assert messages(pdf) == ["FunctionType in the function is the boolean false; it must be 0, 2, 3 or 4"]


def test_a_missing_parent_does_not_cost_what_is_inherited():
    pdf = Sample()
    pdf.pages["MediaBox"] = pdf.page.pop("MediaBox")
    del pdf.page["Parent"]
    assert messages(pdf) == ["the page has no Parent, which is required"]


def test_filter_parameters_are_checked_in_a_stream_that_nothing_uses():
    pdf = Sample()
    pdf.add_stream("/Filter [/ASCIIHexDecode /DCTDecode] /DecodeParms [null << /ColorTransform 2 >>]", ">")
    assert messages(pdf) == ["ColorTransform in the DCTDecode parameter dictionary is 2; it must be 0 or 1"]


def test_arrays_that_hold_themselves_end():
    pdf = Sample()
    order = pdf.add()
    pdf.put(order, f"[{order} {order} 7]")
    pdf.catalog["OCProperties"] = f"<< /OCGs [] /D << /Order {order} >> >>"
    assert [finding.rule for finding in findings(pdf)] == ["dictionary/wrong-type"]


def test_a_long_chain_of_arrays_meets_the_nesting_limit():
    pdf = Sample()
    order = "[]"
    for _ in range(400):
        order = pdf.add(f"[{order}]")
    pdf.catalog["OCProperties"] = f"<< /OCGs [] /D << /Order {order} >> >>"
    assert "nesting" in str(validator.check(pdf.build(), ["pdf"]).undecided)


def test_a_deep_tree_needs_no_recursion():
    pdf = Sample()
    node = pdf.add("<< /Limits [0 0] /Nums [0 << >>] >>")
    for _ in range(3000):
        node = pdf.add(f"<< /Limits [0 0] /Kids [{node}] >>")
    pdf.catalog["PageLabels"] = f"<< /Kids [{node}] >>"
    assert messages(pdf) == []


def test_a_dictionary_is_found_once_under_each_table_above_its_own():
    pdf = Sample()
    font = pdf.add("<< /Type /Font /Subtype /TrueType /BaseFont /Courier >>")
    pdf.resource("Font", "A", font)
    pdf.resource("Font", "B", font)
    wanted = {"Font", "Type1Font", "TrueTypeFont", "Type0Font"}
    found = walk_tables(validator.open(pdf.build()), catalog().tables, wanted).found
    assert {name: len(each) for name, each in found.items()} == dict.fromkeys(wanted, 1) | {"Type0Font": 0}


@pytest.mark.parametrize("key", ["Mediabox", "MediaBx", "MeidaBox", "MediaBoxx", "MadiaBox"])
def test_a_slip_names_the_key_that_was_meant(key):
    assert near_miss(key, ["Type", "MediaBox"]) == "MediaBox"


@pytest.mark.parametrize("key", ["MediaBox2", "XMediaBox", "MediaBoxes", "Tape", "id", "PTEX.MediaBox"])
def test_a_private_key_is_no_slip(key):
    assert near_miss(key, ["Type", "MediaBox", "ID"]) is None
