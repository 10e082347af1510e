import io
import json
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest

from corpus.builder import Sample

SCHEMA = Path(__file__).parents[2] / "docs" / "report.schema.json"
GOOD = Sample().build()
BAD = GOOD.replace(b"/Count 1", b"/Count 2")


def test_text_gives_the_verdict_then_place_and_fix(pdfvet):
    Path("bad.pdf").write_bytes(BAD)
    code, out, err = pdfvet("check", "bad.pdf")
    assert (code, err) == (1, "")
    assert out.splitlines()[:4] == [
        "FAIL bad.pdf  (pdf: fail; 1 error)",
        "",
        "error[page/count-wrong]: a page tree node's Count is 2, but it has 1 page under it",
        "     --> object 2, byte 64, Root.Pages",
    ]
    assert "fix: Set Count" in out
    assert "\x1b" not in out


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_folder_is_checked_in_order_and_a_bad_file_stops_nothing(pdfvet, jobs):
    Path("in/sub").mkdir(parents=True)
    files = {"a.PDF": GOOD, "b größe 1.pdf": b"", "c.pdf": BAD, "notes.txt": b"", "sub/d.pdf": GOOD}
    for name, data in files.items():
        Path("in", name).write_bytes(data)
    code, out, _ = pdfvet("check", "in", "-f", "jsonl", "-j", jobs)
    found = [(Path(report["path"]).name, report["status"]) for report in map(json.loads, out.splitlines())]
    assert (code, found) == (1, [("a.PDF", "pass"), ("b größe 1.pdf", "fail"), ("c.pdf", "fail"), ("d.pdf", "pass")])


def test_json_follows_the_published_schema_and_the_summary_is_still_printed(pdfvet):
    Path("bad.pdf").write_bytes(BAD)
    code, out, _ = pdfvet("check", "bad.pdf", "-o", "out/report.json", "missing.pdf")
    report = json.loads(Path("out/report.json").read_text())
    jsonschema.validate(report, json.loads(SCHEMA.read_text()))
    assert (code, [file["status"] for file in report["files"]]) == (2, ["fail", "undecided"])
    assert "No such file" in out


def test_standard_input(pdfvet, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(GOOD)))
    assert pdfvet("check", "-") == (0, "PASS -  (pdf: pass)\n", "")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["empty"], "no PDF in empty"),
        (["a.pdf", "-p", "pdfa-9z"], "no profile pdfa-9z"),
        (["a.pdf", "-o", "a.pdf", "-f", "json"], "would be overwritten"),
        (["a.pdf", "-o", "report.doc"], "does not tell its format"),
        (["a.pdf", "--limit", "nestng=3"], "did you mean nesting"),
        (["a.pdf", "--password-file", "none"], "cannot read none"),
    ],
)
def test_wrong_usage_exits_2_with_the_cause(pdfvet, arguments, words):
    Path("empty").mkdir()
    Path("a.pdf").write_bytes(GOOD)
    code, out, err = pdfvet("check", *arguments)
    assert (code, out, Path("a.pdf").read_bytes()) == (2, "", GOOD)
    assert words in err


def test_a_warm_run_on_a_clean_file_imports_no_heavy_library(pdfvet):
    Path("a.pdf").write_bytes(GOOD)
    pdfvet("check", "a.pdf")
    script = "import sys; from validator.cli.main import main; main(['check', 'a.pdf']); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "validator.engine.runner" in modules
    assert {"lark", "pydantic", "numpy", "jinja2", "fontTools", "PIL", "rich"}.isdisjoint(modules)
