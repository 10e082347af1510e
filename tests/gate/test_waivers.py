import json
from pathlib import Path

import pytest

import validator
from corpus.builder import Sample
from corpus.parts.gates import ERROR, WARNING, with_faults

BASELINE = ("--baseline", "known.json")


@pytest.fixture
def check(pdfvet):
    def run(data, *arguments):
        Path("a.pdf").write_bytes(data)
        return pdfvet("check", "a.pdf", *arguments)

    return run


@pytest.mark.parametrize(("fail_on", "codes"), [("error", [0, 0, 1]), ("warning", [0, 1, 1]), ("never", [0, 0, 0])])
def test_fail_on_sets_the_exit_code_and_no_verdict(check, fail_on, codes):
    runs = [check(data, "--fail-on", fail_on) for data in (with_faults(), with_faults(font="A"), with_faults(1))]
    assert [(code, out[:4]) for code, out, _ in runs] == list(zip(codes, ["PASS", "PASS", "FAIL"], strict=True))


@pytest.mark.parametrize("ignore", [ERROR, "syntax/*", f"{WARNING}, {ERROR.upper()}"])
def test_an_ignored_error_passes_the_run_but_not_the_file(check, ignore):
    code, out, _ = check(with_faults(1), "--ignore", ignore, "-o", "r.jsonl")
    report = json.loads(Path("r.jsonl").read_text())
    assert (code, report["status"], report["verdicts"]) == (0, "fail", {"pdf": "fail"})
    assert report["findings"][0]["waived"] == "ignore"
    assert out.splitlines()[0] == "FAIL a.pdf  (pdf: fail; 1 error; 1 waived)"
    assert out.splitlines()[-1] == "The run passes (1 error waived), but 1 file does not conform."


def test_other_errors_still_fail(check):
    assert check(with_faults(1), "--ignore", WARNING)[0] == 1


def test_a_pattern_does_not_let_an_unreadable_file_through(check):
    assert check(b"<html>", "--ignore", "*")[0] == 1
    assert check(b"<html>", "--ignore", "file/unreadable")[0] == 0


@pytest.mark.parametrize("waiver", [["--ignore", "*"], ["--fail-on", "never"], [*BASELINE, "--update-baseline"]])
@pytest.mark.parametrize("has_error", [False, True])
def test_what_did_not_run_is_never_waived(check, waiver, has_error):
    pdf = Sample()
    pdf.add("True" if has_error else "true")
    pdf.add("[" * 300 + "]" * 300)
    assert check(pdf.build())[0] == (1 if has_error else 2)
    assert check(pdf.build(), *waiver)[0] == 2


def test_a_baseline_survives_making_the_pdf_again(check):
    assert check(with_faults(2, "ABCDEF+Garamond"), *BASELINE, "--update-baseline")[0] == 0
    code, out, err = check(with_faults(2, "QRSTUV+Garamond", padding=12), *BASELINE, "--fail-on", "warning")
    assert (code, err, out[:4]) == (0, "", "FAIL")
    assert "waived: in the baseline" in out


def test_a_message_with_offsets_in_it_is_still_known(check):
    def with_wrong_length(content):
        pdf = Sample()
        pdf.content = content
        return pdf.build().replace(b"/Length 1", b"/Length 2")

    first, second = with_wrong_length("q Q " * 3), with_wrong_length("q Q " * 30)
    assert validator.check(first).findings[0].message != validator.check(second).findings[0].message
    check(first, *BASELINE, "--update-baseline")
    assert check(second, *BASELINE)[0] == 0


@pytest.mark.parametrize("recorded", [2, 130])
def test_one_more_repeat_is_new_and_one_fewer_is_mentioned(check, recorded):
    check(with_faults(recorded), *BASELINE, "--update-baseline")
    code, out, _ = check(with_faults(recorded + 1), *BASELINE)
    assert (code, f"({recorded + 1} places; 1 more than in the baseline)" in out) == (1, True)
    code, _, err = check(with_faults(recorded - 1), *BASELINE)
    assert (code, "--update-baseline" in err) == (0, True)


def test_another_font_another_file_and_a_graver_severity_are_new(check, pdfvet):
    check(with_faults(font="Garamond"), *BASELINE, "--update-baseline")
    Path("b.pdf").write_bytes(with_faults(font="Garamond"))
    assert pdfvet("check", "b.pdf", *BASELINE, "--fail-on", "warning")[0] == 1
    Path("house.toml").write_text(f'[rules]\n"{WARNING}" = "error"')
    assert pdfvet("check", "a.pdf", *BASELINE, "-p", "house.toml")[0] == 1
    assert check(with_faults(font="Bodoni"), *BASELINE, "--fail-on", "warning")[0] == 1


def test_a_baseline_holds_from_any_folder_and_after_the_project_moves(pdfvet, monkeypatch):
    Path("old/out").mkdir(parents=True)
    Path("old/out/a.pdf").write_bytes(with_faults(1))
    pdfvet("check", Path("old").resolve(), "--baseline", "old/known.json", "--update-baseline")
    assert list(json.loads(Path("old/known.json").read_text())["files"]) == ["out/a.pdf"]
    monkeypatch.chdir(Path("old").rename("new") / "out")
    assert pdfvet("check", "./a.pdf", "--baseline", "../known.json")[0] == 0


def test_an_update_keeps_the_files_that_it_did_not_or_could_not_check(pdfvet):
    for name in "abc":
        Path(f"{name}.pdf").write_bytes(with_faults(1))
    pdfvet("check", ".", *BASELINE, "--update-baseline", "-j1")
    Path("a.pdf").write_bytes(with_faults())
    Path("b.pdf").unlink()
    assert pdfvet("check", "a.pdf", "b.pdf", *BASELINE, "--update-baseline")[0] == 2
    assert list(json.loads(Path("known.json").read_text())["files"]) == ["b.pdf", "c.pdf"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_baseline_is_read_as_windows_saves_it(check, encoding):
    check(with_faults(1), *BASELINE, "--update-baseline")
    Path("known.json").write_bytes(Path("known.json").read_text().replace("\n", "\r\n").encode(encoding))
    assert check(with_faults(1), *BASELINE)[0] == 0


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('{"schema": 1, "files": []}', "is not a baseline"),
        ('{"pdfvet-baseline": 2, "files": {}}', "baseline format 2"),
        ('{"pdfvet-baseline": 2, "faults": []}', "baseline format 2"),
        ('{"pdfvet-baseline": 1,\n<<<<<<< HEAD', "known.json:2: a merge conflict"),
        ('{"pdfvet-baseline": 1, "files": {"a.pdf": [{"rule": 3}]}}', "a.pdf: entry 1 needs"),
        ("[" * 100_000, "is not a baseline"),
    ],
    ids=range(6),
)
def test_what_is_no_baseline_is_named_and_never_overwritten(check, content, words):
    Path("known.json").write_text(content)
    code, out, err = check(with_faults(1), *BASELINE, "--update-baseline")
    assert (code, out, Path("known.json").read_text()) == (2, "", content)
    assert words in err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--ignore", "font/not-embeded"], "did you mean font/not-embedded?"),
        (["--ignore", "fonts/*"], "did you mean font/*?"),
        (BASELINE, "record one with --update-baseline"),
        (["--update-baseline"], "add --baseline FILE"),
    ],
)
def test_wrong_usage(check, arguments, words):
    code, _, err = check(with_faults(), *arguments)
    assert (code, words in err) == (2, True)


def test_python_can_do_the_same(tmp_path):
    known = tmp_path / "known.json"
    validator.waive([validator.check(with_faults(1))], baseline=known, update_baseline=True)
    reports = validator.waive([validator.check(with_faults(count)) for count in (1, 2)], baseline=known)
    assert [(report.status, report.outcome()) for report in reports] == [("fail", "pass"), ("fail", "fail")]
