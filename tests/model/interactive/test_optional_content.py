import pytest

import validator
from corpus.builder import Sample
from validator.model.interactive.optional_content import is_visible


def visibility(control, event="View"):
    pdf = Sample()
    groups = {name: pdf.add("<< /Type /OCG /Name (layer) >>") for name in ("on", "off")}
    groups["screen"] = pdf.add("<< /Type /OCG /Name (layer) /Usage << /Print << /PrintState /OFF >> >> >>")
    groups["loop"] = pdf.add()
    pdf.put(groups["loop"], "[/And {loop} {off}]".format(**groups))
    pdf.catalog["OCProperties"] = (
        "<< /OCGs [{on} {off} {screen}] /D << /OFF [{off}] "
        "/AS [<< /Event /Print /Category [/Print] /OCGs [{screen}] >>] >> >>"
    ).format(**groups)
    pdf.catalog["Control"] = control.format(**groups)
    document = validator.open(pdf.build())
    return is_visible(document, document.catalog.dictionary("Control"), event)


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ("", True),
        ("/OCGs {off}", False),
        ("/OCGs [{on} {off}]", True),
        ("/OCGs [{on} {off}] /P /AllOn", False),
        ("/OCGs [{on} {off}] /P /AnyOff", True),
        ("/OCGs [{on} {off}] /P /AllOff", False),
        ("/OCGs {off} /VE [/Or {off} [/Not {off}]]", True),
        ("/VE {loop}", False),
    ],
)
def test_membership(entries, expected):
    assert visibility(f"<< /Type /OCMD {entries} >>") is expected


def test_usage_applies_only_to_its_event():
    assert visibility("{screen}", "View")
    assert not visibility("{screen}", "Print")
