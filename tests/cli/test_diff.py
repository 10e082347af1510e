import json
from pathlib import Path
from xml.etree import ElementTree

import jsonschema
import pytest
from PIL import Image

import validator
from corpus.parts.price_list import price_list

SCHEMA = json.loads((Path(__file__).parents[2] / "docs" / "diff.schema.json").read_text(encoding="utf-8"))


@pytest.fixture(autouse=True)
def editions(tmp_path):
    for name, is_revised in (("a.pdf", False), ("b.pdf", True)):
        (tmp_path / name).write_bytes(price_list(is_revised=is_revised).build())


def test_every_format_tells_the_same_story(pdfvet):
    code, printed, _ = pdfvet("diff", "a.pdf", "b.pdf", "-o", "d.json", "-o", "d.xml", "-o", "d.png")
    assert code == 1
    assert printed.startswith("DIFFERENT a.pdf → b.pdf  (1 page changed, 1 inserted, 1 the same)")
    assert '"4.50" → "4.80"' in printed
    report = json.loads(Path("d.json").read_text(encoding="utf-8"))
    jsonschema.validate(report, SCHEMA)
    assert report["same"] is False and "pictures" not in report
    assert [(page["a"], page["b"]) for page in report["pages"]] == [(1, 1), (None, 2), (2, 3)]
    suites = ElementTree.parse("d.xml").getroot()
    assert (suites.get("tests"), suites.get("failures"), suites.get("errors")) == ("3", "2", "0")
    with Image.open("d.png") as sheet:
        assert (0xE8, 0x59, 0x0C) in {colour for _, colour in sheet.getcolors(1 << 24)}, "regions are outlined"


def test_folders_are_compared_by_name(pdfvet):
    files = {"old/x/1.pdf": "a.pdf", "new/x/1.pdf": "a.pdf", "old/2.pdf": "a.pdf", "new/2.pdf": "b.pdf"}
    for name, source in (files | {"new/3.PDF": "a.pdf"}).items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(Path(source).read_bytes())
    code, printed, _ = pdfvet("diff", "old", "new", "-o", "d.json", "-o", "d.html")
    assert code == 1 and printed.endswith("3 files: 2 different, 1 the same\n")
    report = json.loads(Path("d.json").read_text(encoding="utf-8"))
    jsonschema.validate(report, SCHEMA)
    assert [(file["path_a"] is None, file["same"]) for file in report["files"]] == [(0, 0), (1, 0), (0, 1)]
    assert "only in the second folder" in Path("d.html").read_text(encoding="utf-8")
    assert [found.same for found in validator.diff_folders("old", "old")] == [True, True]


def test_exit_codes(pdfvet):
    assert pdfvet("diff", "a.pdf", "a.pdf")[:2] == (0, "SAME a.pdf → a.pdf  (2 pages the same)\n")
    code, printed, _ = pdfvet("diff", "a.pdf", "missing.pdf", "-f", "junit")
    assert code == 2 and "B cannot be compared: No such file" in printed and 'errors="1"' in printed


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["a.pdf", "."], "give two files, or two folders"),
        (["a.pdf", "b.pdf", "-f", "json", "-o", "b.pdf"], "would be overwritten"),
        (["a.pdf", "b.pdf", "-o", "d.gif"], "does not tell its format"),
    ],
)
def test_wrong_usage(pdfvet, arguments, complaint):
    code, printed, logged = pdfvet("diff", *arguments)
    assert (code, printed) == (2, "") and complaint in logged
