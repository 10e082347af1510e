import argparse
import gc
import json
import os
from pathlib import Path

import pytest

from corpus.parts.gates import with_faults
from validator.cli import check
from validator.cli.checking import Checking, add_checking_options
from validator.results import FileReport


@pytest.fixture(autouse=True)
def sample(pdfvet):
    Path("a.pdf").write_bytes(with_faults(1))


@pytest.mark.parametrize(
    ("arguments", "printed", "written"),
    [
        ("-o r.xml -o r.csv", "FAIL", {"r.xml": "<?xml", "r.csv": "\ufeffpath"}),
        ("-f sarif -o r.json", "FAIL", {"r.json": '{"$schema"'}),
        ("-f junit -o r.out -o r.json", "FAIL", {"r.out": "<?xml", "r.json": '{"schema"'}),
        ("-f csv -o r.xml -o r.json", "path,", {"r.xml": "<?xml", "r.json": '{"schema"'}),
        ("-f json -o - -o r.xml", '{"schema"', {"r.xml": "<?xml"}),
    ],
)
def test_each_output_gets_its_format(pdfvet, arguments, printed, written):
    code, out, _ = pdfvet("check", "a.pdf", *arguments.split())
    assert (code, out[: len(printed)]) == (1, printed)
    assert {name: Path(name).read_text(encoding="utf-8")[: len(start)] for name, start in written.items()} == written


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("-f json -o folder", "not of a folder"),
        ("-f json -o new/", "not of a folder"),
        ("-o a.pdf/r.json", "cannot write a.pdf/r.json"),
        (f"-o {'n' * 300}.json", "cannot write"),
        ("-f json -o other.pdf", "would be overwritten"),
        ("-o r.json -o ./r.json", "twice"),
        ("-o r.json --baseline r.json --update-baseline", "twice"),
        ("-o secret.txt --password-file secret.txt", "would be overwritten"),
    ],
)
def test_a_bad_output_is_refused_before_any_file_is_checked(pdfvet, arguments, words):
    Path("folder").mkdir()
    Path("other.pdf").write_text("x")
    Path("secret.txt").write_text("x")
    code, out, err = pdfvet("check", "a.pdf", *arguments.split())
    assert (code, out, sorted(os.listdir())) == (2, "", ["a.pdf", "folder", "other.pdf", "secret.txt"])
    assert words in err


def test_an_interrupted_run_leaves_the_old_outputs_and_nothing_else(pdfvet, monkeypatch):
    def interrupted(*_):
        yield FileReport(path="a.pdf", status="pass", verdicts={"pdf": "pass"})
        raise KeyboardInterrupt

    Path("r.json").write_text("old")
    monkeypatch.setattr(check, "_reports", interrupted)
    assert pdfvet("check", "a.pdf", "-o", "r.json", "-o", "r.xml", "--baseline", "b", "--update-baseline")[0] == 130
    assert (Path("r.json").read_text(), sorted(os.listdir())) == ("old", ["a.pdf", "r.json"])


def test_reports_are_not_kept_in_memory():
    parser = argparse.ArgumentParser()
    add_checking_options(parser)
    alive = []

    def reports():
        for number in range(300):
            yield FileReport(path=f"streamed{number}", status="pass", verdicts={"pdf": "pass"})
        alive.extend(found for found in gc.get_objects() if type(found) is FileReport and "streamed" in found.path)

    assert Checking(parser.parse_args(["-o", "r.json", "-o", "r.xml"])).deliver(reports()) == 0
    assert len(alive) <= 2
    assert len(json.loads(Path("r.json").read_text())["files"]) == Path("r.xml").read_text().count("<testcase") == 300


@pytest.mark.parametrize(("content", "words"), [("", "is empty"), ("secret \r\n", "ends with a space")])
def test_a_doubtful_password_file_is_pointed_out(pdfvet, content, words):
    Path("secret.txt").write_text(content)
    assert words in pdfvet("check", "a.pdf", "--password-file", "secret.txt")[2]
