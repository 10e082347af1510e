"""The GitHub Action, the pre-commit hook and shell completion."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

import jsonschema
import pytest
import shtab
import yaml

from corpus.parts.gates import ERROR, with_faults

ROOT = Path(__file__).parent.parent
ACTION = yaml.safe_load((ROOT / "action.yml").read_text(encoding="utf-8"))
needs_bash = pytest.mark.skipif(os.name == "nt" or not shutil.which("bash"), reason="there is no bash to run it in")


def run_action(**inputs):
    """Run the checking step as the runner would, with this Python for the one that it installs."""
    values = {f"inputs.{name}": inputs.get(name, spec["default"]) for name, spec in ACTION["inputs"].items()}
    values["steps.install.outputs.python"] = sys.executable
    step = ACTION["runs"]["steps"][-1]
    variables = {name: values[text.strip("${} ")] for name, text in step["env"].items()}
    command = ["bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step["run"]]
    return subprocess.run(command, env=os.environ | variables, capture_output=True, text=True, check=False)


def test_the_action_follows_its_schema_and_no_script_holds_an_expression():
    schema = files("check_jsonschema").joinpath("builtin_schemas/vendor/github-actions.json")
    jsonschema.validate(ACTION, json.loads(schema.read_text(encoding="utf-8")))
    assert ["${{" in step["run"] for step in ACTION["runs"]["steps"] if "run" in step] == [False, False]


@needs_bash
def test_the_action_annotates_and_writes_reports(pdfvet):
    Path("a b.pdf").write_bytes(with_faults(1))
    Path("validator.py").write_text("raise SystemExit('the checkout was imported')")
    done = run_action(outputs="r.sarif\n")
    assert (done.returncode, "::error file=" in done.stdout) == (1, True)
    assert json.loads(Path("r.sarif").read_text())["version"] == "2.1.0"
    done = run_action(
        paths="  *.pdf \r\n\n", profiles="pdf\npdfa-2b", ignore=f"{ERROR}\nfont/*", **{"fail-on": "never"}
    )
    assert (done.returncode, "(pdf: fail, pdfa-2b: fail;" in done.stdout, "::notice" in done.stdout) == (0, True, True)


@needs_bash
def test_an_input_is_never_a_command_or_an_option(pdfvet):
    names = ['$(touch ran)"; touch ran; `touch ran`.pdf', "--help"]
    for name in names:
        Path(name).write_bytes(with_faults())
    done = run_action(paths="\n".join(names))
    assert (done.stdout.splitlines()[-1], Path("ran").exists()) == ("2 files: 2 passed", False)


def test_the_hook_picks_pdfs_and_fails_on_a_bad_one(pdfvet):
    (hook,) = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text(encoding="utf-8"))
    picked = [name for name in ("a.pdf", "B.PDF", "c.pdf.txt") if re.search(hook["files"], name)]
    for name, errors in zip(picked, (0, 1), strict=True):
        Path(name).write_bytes(with_faults(errors))
    program, *arguments = shlex.split(hook["entry"])
    assert (program, pdfvet(*arguments, picked[0])[0], pdfvet(*arguments, *picked)[0]) == ("pdfvet", 0, 1)


@pytest.mark.parametrize("shell", shtab.SUPPORTED_SHELLS)
def test_each_shell_gets_a_script(pdfvet, shell):
    code, script, _ = pdfvet("completion", shell)
    assert (code, "update-baseline" in script, "pdfa-2b" in script) == (0, True, True)


@needs_bash
@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("che", ["check"]),
        ("check --fail", ["--fail-on"]),
        ("check --fail-on w", ["warning"]),
        ("check -p pdfua", ["pdfua-1", "pdfua-2"]),
        ("check fl", ["flyer.pdf"]),
        ("explain syntax/keyword-c", [ERROR]),
    ],
)
def test_bash_completes(pdfvet, typed, offered):
    Path("flyer.pdf").touch()
    Path("script").write_text(pdfvet("completion", "bash")[1])
    ask = f'COMP_WORDS=(pdfvet {typed}); COMP_CWORD={len(typed.split())}; _shtab_pdfvet; echo "${{COMPREPLY[@]}}"'
    done = subprocess.run(["bash", "-c", f"source ./script; {ask}"], capture_output=True, text=True, check=True)
    assert done.stdout.split() == offered
