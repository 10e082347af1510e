import os
import subprocess
import sys
from pathlib import Path

import pytest

from corpus.builder import Sample
from corpus.parts.gates import ERROR, with_faults
from validator.testing import assert_conforms, assert_looks_like


@pytest.fixture
def run_pytest(tmp_path):
    """Run a test module in a project of its own."""

    def run(source, *arguments):
        (tmp_path / "pytest.ini").touch()
        (tmp_path / "test_it.py").write_text(source)
        command = [sys.executable, "-m", "pytest", "-q", "-p", "validator.pytest_plugin", *arguments]
        environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False)
        return done.returncode, done.stdout

    return run


def square_at(x, title="(a)"):
    pdf = Sample()
    pdf.content = f"{x} 100 50 50 re f"
    pdf.info["Title"] = title
    return pdf.build()


def test_loading_imports_nothing_else_of_ours(run_pytest):
    ours = "sorted(name for name in sys.modules if name.startswith('validator'))"
    code, out = run_pytest(f"import sys\ndef test(): assert {ours} == ['validator', 'validator.pytest_plugin']")
    assert code == 0, out


def test_a_failure_shows_the_report_and_settings_apply(run_pytest, tmp_path):
    (tmp_path / "a.pdf").write_bytes(with_faults(1))
    source = "def test(assert_pdf_conforms): assert_pdf_conforms('a.pdf', 'pdf')"
    code, out = run_pytest(source)
    assert (code, f"error[{ERROR}]" in out, "testing.py" in out) == (1, True, False)
    (tmp_path / "pdfvet.toml").write_text(f"ignore = ['{ERROR}']")
    assert run_pytest(source)[0] == 0


def test_the_update_flag_stores_the_pdf(run_pytest, tmp_path):
    source = "def test(assert_pdf_looks_like): assert_pdf_looks_like({!r}, 'stored/a.pdf')".format
    assert run_pytest(source(square_at(100)), "--pdfvet-update")[0] == 0
    code, out = run_pytest(source(square_at(200)))
    assert (code, "DIFFERENT" in out, "--pdfvet-update" in out) == (1, True, True)
    assert (tmp_path / "stored/a.pdf").read_bytes() == square_at(100)


def test_only_a_visible_change_replaces_the_stored_pdf(tmp_path):
    stored = tmp_path / "a.pdf"
    with pytest.raises(AssertionError, match="no stored PDF"):
        assert_looks_like(square_at(100), stored)
    stored.write_bytes(square_at(100))
    assert_looks_like(square_at(100, "(b)"), stored, update=True)
    with pytest.raises(AssertionError, match="UNDECIDED"):
        assert_looks_like(b"an error page", stored, update=True)
    assert stored.read_bytes() == square_at(100)
    assert_looks_like(square_at(200), stored, update=True)
    assert stored.read_bytes() == square_at(200)


def test_undecided_and_chosen_warnings_fail_the_assertion(pdfvet):
    assert assert_conforms(with_faults(font="A")).status == "pass"
    with pytest.raises(AssertionError, match="font/not-embedded"):
        assert_conforms(with_faults(font="A"), fail_on="warning")
    with pytest.raises(AssertionError, match="UNDECIDED"):
        assert_conforms(Path("missing.pdf"), fail_on="never")
