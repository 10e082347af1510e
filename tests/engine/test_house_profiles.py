import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from corpus.builder import Sample
from corpus.parts.gates import ERROR, WARNING, with_faults
from validator.lazy import lazy
from validator.model.pages import Page

GUIDE = (Path(__file__).parents[2] / "docs" / "house-profiles.md").read_text(encoding="utf-8")
EXAMPLE = re.findall(r"```toml\n(.*?)```", GUIDE, re.DOTALL)[0]


def rule(**changes):
    keys = {"id": '"house/x"', "on": '"Page"', "require": '"true"', "message": '"m"', "fix": '"f"'} | changes
    return "[[rule]]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items() if value)


@pytest.fixture
def check(pdfvet):
    """Give the exit code, each finding's severity by rule, and standard error."""

    def run(profile, data=None, *arguments):
        Path("house.toml").write_bytes(profile if isinstance(profile, bytes) else profile.encode())
        Path("a.pdf").write_bytes(Sample().build() if data is None else data)
        code, out, err = pdfvet("check", "a.pdf", "-p", "house.toml", "-f", "jsonl", *arguments)
        return code, {found["rule"]: found["severity"] for found in json.loads(out)["findings"]} if out else {}, err

    return run


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_the_guides_example_works_however_it_is_saved(check, encoding):
    pdf = Sample()
    pdf.page["Rotate"] = "90"
    pdf.add("True")
    _, found, _ = check(EXAMPLE.replace("\n", "\r\n").encode(encoding), pdf.build())
    assert [found[name] for name in ("house/no-title", "house/turned-page", ERROR)] == ["error", "warning", "warning"]
    pdf.info["Title"] = "(A title)"
    assert "house/no-title" not in check(EXAMPLE, pdf.build())[1]


def test_the_guides_message_is_the_real_one(check):
    assert check(EXAMPLE.replace("Info.Title", "Info.Titel"))[2] in GUIDE


def test_limits_severities_and_dropped_rules(check):
    assert check('extends = "pdf"', with_faults(font="A"))[1][WARNING] == "warning"
    assert check(f'extends = "pdf"\nrules."{WARNING}" = "Error"', with_faults(font="A"))[1][WARNING] == "error"
    assert WARNING not in check(f'extends = "pdf"\nrules."{WARNING}" = false', with_faults(font="A"))[1]
    assert "limits/objects" not in check('extends = "2B"')[1]
    assert "limits/objects" in check('extends = "2B"\nlimits.max_objects = 2')[1]


def test_a_pattern_that_changes_rules_adds_none(check):
    assert "limits/objects" not in check('extends = "pdf"\nrules."limits/objects" = false\nrules."*" = "info"')[1]
    assert check('extends = "pdf"\nrules."*" = "error"')[:2] == (0, {})


def test_a_second_parent_does_not_soften_the_first(check):
    assert check('extends = ["pdfa-2b", "pdf"]', with_faults(font="A"))[1][WARNING] == "error"


@pytest.mark.parametrize("entry", ['"info"', "false"])
def test_what_is_no_pdf_fails_whatever_the_profile_says(check, entry):
    assert check(f'extends = "pdf"\nrules."file/*" = {entry}', b"<html>")[:2] == (1, {"file/unreadable": "error"})


def test_a_profile_extends_a_file_beside_it_whose_rules_can_be_changed_and_ignored(check):
    Path("base.toml").write_text(rule(require='"number > limit.n"', limits="{ n = 0 }"))
    assert check('extends = "base.toml"')[0] == 0
    assert check('extends = "base.toml"\nlimits.n = 1')[:2] == (1, {"house/x": "error"})
    assert check('extends = "base.toml"\nlimits.n = 1', None, "--ignore", "house/x")[0] == 0


def test_a_compiled_profile_is_kept_until_a_file_behind_it_changes(pdfvet):
    def run():
        script = "from validator.cli.main import main; main('check a.pdf -qp house.toml'.split()); print(*sys.modules)"
        done = subprocess.run([sys.executable, "-c", f"import sys; {script}"], capture_output=True, check=True)
        words = done.stdout.split()
        return words[0], b"pydantic" in words

    Path("a.pdf").write_bytes(Sample().build())
    Path("house.toml").write_text('extends = "base.toml"')
    Path("base.toml").write_text(rule(require='"number == 1"'))
    pdfvet("rules", "-p", "house.toml")
    assert run() == (b"PASS", False)
    Path("base.toml").write_text(rule(require='"number == 2"'))
    assert "house/x" in pdfvet("rules", "-p", "house.toml")[1]
    assert run() == (b"FAIL", False)


def test_a_limit_that_is_a_date_is_no_crash(check):
    assert check(rule(limits="{ since = 2020-01-01 }"))[0] == 0


def test_a_key_of_ones_own_can_be_read(check):
    pdf = Sample()
    pdf.page["ACME_Job"] = "7"
    assert check(rule(require="\"dict['ACME_Job'] == 7 and dict.MediaBox\""), pdf.build())[0] == 0


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ('\nextend = "pdf"', 2, "did you mean extends?"),
        ('extends = [\n"pdf",\n"pdfuq-1"]', 3, "did you mean pdfua-1?"),
        ("\nextends = 2", 2, "a profile or a list"),
        ('\nextends = "house.toml"', 2, "extends itself"),
        ('\nextends = "none.toml"', 2, "no file none.toml"),
        ("\nformat = 2", 2, "format must be 1"),
        ('[rules]\n"font/*" = true\n"font/not-embeded" = true', 3, "did you mean font/not-embedded?"),
        ('[rules]\n"fonts/*" = true', 2, "did you mean font/*?"),
        ('[rules]\n"font/*" = "info"', 2, "true adds them"),
        ("[rules]\nfont/not-embedded = true", 2, "in double quotes"),
        ('[rules]\nextends = "pdf"', 2, "at the top of the file"),
        (f'[rules]\n"{WARNING}" = "off"', 2, "write false"),
        (f'[rules]\n"{WARNING}" = "warn"', 2, "did you mean warning?"),
        (f'[rules]\n"{WARNING}" = 3', 2, "must be true, false"),
        (f'[rules]\n"{WARNING}" = {{ severity = "warn" }}', 2, "did you mean warning?"),
        (f'[rules."{WARNING}"]\nclause = "1"\nseverty = "info"', 3, "did you mean severity?"),
        ('extends = "2b"\n[limits]\nmax_object = 3', 3, "did you mean max_objects?"),
        ('extends = "2b"\n[limits]\nmax_objects = "3"', 3, "must be a number"),
        ('extends = "2b"\n[limits]\nmax_objects = nan', 3, "must be a number"),
        ('extends = "2b"\n[limits]\nforbidden_filters = "LZWDecode"', 3, "must be a list"),
        ('extends = "pdf"\n[limits]\nmax_ink = 280', 3, "no rule of this profile reads"),
        ('title = """\n[[rule]]\nid = 1\n"""\n' + rule() + rule(id='"house/y"', on='"Pgae"'), 13, "did you mean Page?"),
        (rule() + rule(), 8, "defined twice"),
        (rule().replace("[[rule]]", "[rule]"), 1, "double brackets"),
        (rule().replace("[[rule]]", "[[rules]]"), 1, "starts with [[rule]]"),
        (rule(id='"No Title"'), 2, "topic/what-is-wrong"),
        (rule(id=f'"{WARNING}"'), 2, "a built-in rule has this id"),
        (rule(fix=None), 1, "house/x has no fix"),
        (rule(require=None), 1, "require is missing"),
        (rule(message=None, mesage='"m"'), 6, "did you mean message?"),
        (rule(extends='"pdf"'), 7, "at the top of the file"),
        (rule(require='"""number > 0\n and rotaton == 0"""'), 5, "did you mean rotation?"),
        (rule(require='"rotation = 0"'), 4, "compare with =="),
        (rule(require='"Rotate == None"'), 4, "did you mean null?"),
        (rule(require='"TrimBx"'), 4, "did you mean TrimBox?"),
        (rule(require='"resources.font"'), 4, "did you mean Font?"),
        (rule(require='"all(a.Subtyp for a in Annots)"'), 4, "did you mean Subtype?"),
        (rule(require="\"matches(Type, '(a')\""), 4, "not a regular expression"),
        (rule(require="\"matches(Type, '\\d')\""), 4, "each backslash twice"),
        (rule(require="\"data('none')\""), 4, "no data table"),
        (rule(message='"page {numbr}"'), 5, "did you mean number?"),
        ('\ntitle = "Größe"'.encode("cp1252"), 2, "save the file as UTF-8"),
    ],
)
def test_a_mistake_gets_its_file_line_and_remedy(check, text, line, words):
    code, found, err = check(text)
    assert (code, found) == (2, {})
    assert err.startswith(f"pdfvet: house.toml:{line}: ")
    assert words in err


def test_a_profile_without_rules_is_refused(check):
    assert "holds no rule" in check("")[2]


def test_a_house_profile_cannot_take_a_standards_name(pdfvet):
    Path("PDFA-2b.toml").write_text('extends = "pdf"')
    assert "rename the file" in pdfvet("rules", "-p", "PDFA-2b.toml")[2]


def test_two_profiles_cannot_share_a_name(check):
    Path("other").mkdir()
    Path("other/house.toml").write_text('extends = "pdfa-2b"')
    assert "two profiles are called house" in check('extends = "pdf"', None, "-p", "other/house.toml")[2]
    assert check(rule(), None, "-p", "./house.toml")[0] == 0


def test_a_rule_that_fails_as_it_runs_is_the_users_but_a_fact_that_fails_is_ours(check, pdfvet, monkeypatch):
    monkeypatch.delenv("PDFVET_DEBUG")
    assert check(rule(require='"matches(Type, limit.p)"', limits='{ p = "(" }'))[0] == 2
    assert "the house rule house/x cannot run (missing )" in pdfvet("check", "a.pdf", "-p", "house.toml")[1]
    check(rule(require='"user_unit"'))
    monkeypatch.setattr(Page, "user_unit", lazy(lambda page: 1 / 0))
    assert "a fault in pdfvet itself" in pdfvet("check", "a.pdf", "-p", "house.toml")[1]
