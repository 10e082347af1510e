import re
import subprocess
import sys
from pathlib import Path

import pytest

import validator
from corpus.builder import Sample
from corpus.parts.gates import ERROR, WARNING, with_faults

GUIDE = Path(__file__).parents[2] / "docs" / "ci.md"


@pytest.fixture(autouse=True)
def project(pdfvet):
    Path(".git").mkdir()
    Path("a.pdf").write_bytes(with_faults(1, "Garamond"))


@pytest.mark.parametrize(
    ("name", "head"),
    [
        ("pdfvet.toml", ""),
        ("pdfvet.toml", "[tool.pdfvet]\n"),
        ("pyproject.toml", "[tool.pdfvet]\n"),
        ("pyproject.toml", '[ "tool" . pdfvet ]\n'),
        ("pyproject.toml", "[tool]\npdfvet."),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_settings_are_found_in_either_file_however_it_is_saved(pdfvet, name, head, encoding):
    Path(name).write_text(f'{head}ignore = ["{ERROR}"]  # größe\n', encoding=encoding, newline="\r\n")
    assert pdfvet("check", "a.pdf")[0] == 0
    assert pdfvet("check", "a.pdf", "--no-settings")[0] == 1


def test_the_command_line_wins_and_ignored_rules_add_up(pdfvet):
    Path("pdfvet.toml").write_text(f'profiles = "PDF/A-2b"\nfail_on = "Warning"\nignore = ["{ERROR}"]')
    assert "(pdfa-2b: fail;" in pdfvet("check", "a.pdf")[1]
    assert pdfvet("check", "a.pdf", "-p", "pdf")[0] == 1
    assert pdfvet("check", "a.pdf", "-p", "pdf", "--fail-on", "error")[0] == 0
    assert pdfvet("check", "a.pdf", "-p", "pdf", "--ignore", WARNING, "--ignore", "font/*")[0] == 0


def test_paths_start_at_the_settings_file(pdfvet, monkeypatch):
    Path("ci/sub").mkdir(parents=True)
    Path("ci/house.toml").write_text('extends = "pdf"')
    Path("pdfvet.toml").write_text("profiles = ['ci\\house.toml']\nbaseline = 'ci/known.json'")
    Path("ci/pyproject.toml").write_text("[project]\ndependencies = ['pdfvet']\n[tool]")
    pdfvet("check", "a.pdf", "--update-baseline")
    monkeypatch.chdir("ci/sub")
    code, out, _ = pdfvet("check", "../../a.pdf")
    assert (code, "(house: fail;" in out) == (0, True)


def test_the_search_stops_at_the_top_of_the_repository(pdfvet, monkeypatch):
    Path("pdfvet.toml").write_text('fail-on = "never"')
    Path("other/.git").mkdir(parents=True)
    monkeypatch.chdir("other")
    assert pdfvet("check", "../a.pdf")[0] == 1
    assert pdfvet("check", "../a.pdf", "--settings", "../pdfvet.toml")[0] == 0


def test_limits_and_the_print_job_can_be_set(pdfvet):
    pdf = Sample()
    pdf.add("[" * 300 + "]" * 300)
    Path("a.pdf").write_bytes(pdf.build())
    Path("pdfvet.toml").write_text('profiles = ["print-sheetfed"]\npages = 7\nlimits = { nesting = 400 }')
    by_settings = pdfvet("check", "a.pdf")
    by_options = ("check", "a.pdf", "--no-settings", "-p", "print-sheetfed", "--limit", "nesting=400")
    assert by_settings == pdfvet(*by_options, "--pages", 7) != pdfvet(*by_options)
    assert pdfvet("check", "a.pdf", "--pages", 1) == pdfvet(*by_options)
    assert pdfvet("check", "a.pdf", "-p", "pdf")[0] == 0


def test_the_guides_example_is_read():
    Path("pdfvet.toml").write_text(re.findall(r"```toml\n(.*?)```", GUIDE.read_text("utf-8"), re.DOTALL)[0])
    settings = validator.read_settings()
    assert (settings.fail_on, settings.decode_images, settings.job["trim_size"]) == ("warning", True, "A5")


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("profile = ['pdf']", 3, "did you mean profiles?"),
        ("profiles = [\n  'pdf',\n  'pdfuq-1',\n]", 5, "did you mean pdfua-1?"),
        ("profiles = ['none.toml']", 3, "there is no file none.toml"),
        ("profiles = [2]", 3, "must be a list"),
        ("fail-on = 'warnings'", 3, "did you mean warning?"),
        ("fail-on = warning", 3, "put text in double quotes"),
        ("fail-on = “warning”", 3, "straight quotes"),
        ("decode-images = 'yes'", 3, "true or false"),
        ("ignore = [\n'font/*',\n'font/not-embeded']", 5, "did you mean font/not-embedded?"),
        ("[tool.pdfvet.limits]\nnesting = 9\nnestng = 9", 5, "did you mean nesting?"),
        ("trim-size = 'big'", 3, "no trim size"),
        ("format = 'json'", 3, "--format"),
        ("format = 2", 3, "must be 1"),
        ("[tool.pdfvet.rules]", 3, "house profile"),
    ],
)
def test_a_mistake_gets_its_file_and_line(pdfvet, text, line, words):
    Path("pyproject.toml").write_text(f"project.name = 'profile'\n[tool.pdfvet]\n{text}\n", encoding="utf-8")
    code, out, err = pdfvet("check", "a.pdf")
    assert (code, out) == (2, "")
    assert err.startswith(f"pdfvet: pyproject.toml:{line}: ")
    assert words in err


def test_a_project_without_settings_pays_nothing_for_them(pdfvet):
    Path("a.pdf").write_bytes(with_faults())
    Path("pyproject.toml").write_text('[project]\ndependencies = ["pdfvet"]\n[tool.ruff]\n')
    pdfvet("check", "a.pdf")
    script = "import sys; from validator.cli.main import main; main(['check', 'a.pdf']); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "PASS" in modules
    assert {"tomllib", "validator.gate", "json", "pickle", "tempfile"}.isdisjoint(modules)
