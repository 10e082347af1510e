import validator
from corpus.builder import Sample
from corpus.cases.attachments import archival_file, attach
from validator.model.interactive.inventory import inventory


def nested(depth):
    data = archival_file().build()
    for _ in range(depth):
        outer = archival_file()
        attach(outer, data, "")
        data = outer.build()
    return data


def test_embedded_files_are_checked_to_the_stated_depth():
    assert validator.check(nested(4), profiles=["pdfa-2b"]).status == "pass"
    report = validator.check(nested(5), profiles=["pdfa-2b"])
    assert report.status == "undecided"
    assert "attachment_depth" in report.undecided[0].cause


def test_inventory():
    pdf = Sample()
    attach(pdf, b"12345", "/Subtype /text#2Fplain")["Desc"] = "(Figures)"
    (row,) = inventory(validator.open(pdf.build())).rows
    assert (row["name"], row["type"], row["bytes"], row["description"]) == ("a.xml", "text/plain", 5, "Figures")
