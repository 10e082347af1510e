import validator
from corpus.builder import Sample
from corpus.parts.tags import Marked, paint, tag, tagged
from validator.model.structure.inventory import inventory


def words(text, y=700):
    return Marked(f"BT /F1 10 Tf 72 {y} Td ({text}) Tj ET")


def finding(pdf, rule, profile="pdfua-1"):
    (found,) = (f for f in validator.check(pdf.build(), [profile]).findings if f.rule == rule)
    return found


def test_a_finding_names_the_element_by_path_page_box_and_text():
    pdf = Sample()
    tagged(
        pdf, tag("Sect", "H1"), "P", tag("Sect", tag("Deep", tag("Span", words("Far too", 500), words("deep", 480))))
    )["RoleMap"] = "<< /Deep /H4 >>"
    found = finding(pdf, "heading/level-skipped")
    (where,) = found.locations
    assert found.message.startswith('the Deep element (H4) "Far too deep" skips a level')
    assert (where.path, where.page) == ("Document > Sect[2] > Deep[1]", 1)
    left, bottom, right, top = where.bbox
    assert left == 72 and 95 < right < 115 and 470 < bottom <= 480 and 505 < top < 515


def test_untagged_content_is_located_apart_from_what_is_tagged():
    pdf = Sample()
    tagged(pdf, tag("P", words("Tagged"), Marked("300 300 10 10 re f")))
    paint(pdf, f"{words('Left out', 100).content} 10 10 5 5 re f 20 20 5 5 re f")
    found = finding(pdf, "tagging/untagged-content")
    text, art = found.locations
    assert found.message.startswith('the text "Left out" is neither') and text.bbox[3] < 115
    assert art.message.startswith("line art") and art.bbox == (10, 10, 25, 25)


def test_the_inventory_is_in_reading_order():
    pdf = Sample()
    title, body = tag("H1", words("Title")), tag("P", words("One"), words("two", 680))
    tagged(pdf, tag("Figure", Alt="(A map)"), section := tag("Sect", body, title))
    section.entries["K"] = f"[{title.reference} {body.reference}]"
    assert [tuple(row.values()) for row in inventory(validator.open(pdf.build())).rows] == [
        (0, "Document", 1, None, None),
        (1, "Figure", None, None, "A map"),
        (1, "Sect", 1, None, None),
        (2, "H1", 1, "Title", None),
        (2, "P", 1, "One two", None),
    ]
