import pytest

import validator
from corpus.builder import Sample
from corpus.cases.tagging.elements import cell, row, table
from corpus.parts.tags import Marked, tag, tagged
from validator.data import load_data
from validator.model.structure.grid import grids
from validator.model.structure.nesting import permitted_children
from validator.model.structure.parents import parent_tree
from validator.model.structure.roles import roles

DEEPER_THAN_THE_STACK = 3000


def test_a_very_deep_tree_is_walked_and_its_path_shortened():
    pdf = Sample()
    tagged(pdf, top := tag("Div"))
    first = max(pdf.objects) + 1
    for number in range(first, first + DEEPER_THAN_THE_STACK):
        pdf.add(f"<< /S /Div /P {number - 1} 0 R /K {number + 1} 0 R >>")
    pdf.add(f"<< /S /Figure /P {max(pdf.objects)} 0 R >>")
    top.entries["K"] = f"{first} 0 R"
    report = validator.check(pdf.build(), ["pdfua-1"])
    (found,) = (f for f in report.findings if f.rule == "illustration/figure-without-alt")
    path = found.locations[0].path
    assert path.startswith("… > Div[1]") and path.endswith("Figure[1]") and not report.undecided


def test_every_member_of_a_long_role_loop_finds_the_standard_type_in_it():
    pdf = Sample()
    chain = " ".join(f"/T{number} /T{number + 1}" for number in range(DEEPER_THAN_THE_STACK))
    tagged(pdf)["RoleMap"] = f"<< {chain} /T{DEEPER_THAN_THE_STACK} /P /P /T0 >>"
    found = roles(validator.open(pdf.build()))
    assert {found.role(name, None) for name in ("T7", "T0", "T2999")} == {"P"}


def item_ancestry(document, owner, mcid):
    parents = parent_tree(document)
    return parents.ancestry(parents.element_at(owner, mcid))


def test_an_item_inherits_from_every_element_above_it():
    pdf = Sample()
    tagged(pdf, tag("P", tag("Span", Marked()), ActualText="(x)"), tag("Figure", Marked(), Alt="(y)", Lang="(de)"))
    document = validator.open(pdf.build())
    assert [tuple(item_ancestry(document, document.pages[0].dict, mcid))[:4] for mcid in (0, 1, 2, -1)] == [
        (True, False, True, False),
        (True, True, False, True),
        (False, False, False, False),
        (False, False, False, False),
    ]


def test_a_loop_of_parents_roots_nothing():
    pdf = Sample()
    tagged(pdf, paragraph := tag("P", Marked()))
    paragraph.entries["P"] = paragraph.reference
    document = validator.open(pdf.build())
    assert not item_ancestry(document, document.pages[0].dict, 0).is_rooted


def test_spans_push_later_cells_aside():
    pdf = Sample()
    tagged(pdf, table(row(cell("TH", "/RowSpan 2 /ColSpan 2"), "TD"), row("TD"), row("TD", cell("TD", "/ColSpan 2"))))
    (grid,) = grids(validator.open(pdf.build())).values()
    assert [(found.row, found.column) for found in grid.cells] == [(0, 0), (0, 2), (1, 2), (2, 0), (2, 1)]
    assert grid.is_regular


def test_a_huge_span_is_refused_by_name():
    pdf = Sample()
    tagged(pdf, table(row(cell("TD", "/ColSpan 2000000000"))))
    assert "table_cells" in validator.check(pdf.build(), ["pdfua-1"]).undecided[0].cause


@pytest.mark.parametrize("parent", load_data("structure-nesting")["parents"])
def test_the_nesting_table_names_only_standard_types(parent):
    standard = {name for names in load_data("structure-types").values() for name in names}
    assert {parent, *permitted_children(parent)} <= standard | {"StructTreeRoot", "Hn", "content"}
