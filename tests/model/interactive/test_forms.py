import pytest

import validator
from corpus.builder import Sample
from corpus.cases.forms import add_form
from validator.model.interactive.annotations import Annotation
from validator.model.interactive.forms import field_tree

CONFIG = "<config><acrobat><acrobat7><dynamicRender>required</dynamicRender></acrobat7></acrobat></config>"


def test_a_widget_knows_its_field():
    pdf = Sample()
    add_form(pdf)
    widgets = list(Annotation.find(validator.open(pdf.build())))
    assert [(widget.field.name, widget.field_type) for widget in widgets] == [
        ("address.town", "Tx"),
        ("address.street", "Tx"),
    ]
    assert widgets[0].field.place()[1:3] == (1, (10, 10, 60, 30))


def test_inheritance_survives_a_loop_of_parents():
    pdf = Sample()
    parts = add_form(pdf)
    parts["address"]["Parent"] = parts["town"]["Parent"]
    assert next(iter(Annotation.find(validator.open(pdf.build())))).field_type == "Tx"


@pytest.mark.parametrize(
    ("entry", "data", "expected"),
    [
        ("{}", f"<xdp>{CONFIG}</xdp>", "required"),
        ("[(preamble) null (config) {}]", CONFIG, "required"),
        ("{}", "<xdp/>", None),
    ],
)
def test_dynamic_xfa(entry, data, expected):
    pdf = Sample()
    add_form(pdf)["form"]["XFA"] = entry.format(pdf.add_stream("", data))
    assert field_tree(validator.open(pdf.build())).xfa_dynamic_render == expected
