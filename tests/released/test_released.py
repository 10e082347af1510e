"""What users hold from a release keeps working. The files here are only ever added to, never changed."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import jsonschema
import pytest

from validator.engine.catalog import catalog
from validator.limits import Limits

HERE = Path(__file__).parent
ROOT = HERE.parent.parent


@pytest.fixture
def stored(pdfvet):
    """Fill the working folder with files of format 1, and the PDF that they are about."""
    shutil.copytree(HERE / "1", ".", dirs_exist_ok=True)
    shutil.copy(ROOT / "corpus" / "samples" / "faulty.pdf", ".")


def test_no_rule_profile_or_limit_is_lost():
    known = {"rule": catalog().rule_ids, "profile": catalog().profile_names, "limit": Limits._fields}
    names = [line.split() for line in (HERE / "names.txt").read_text().splitlines()]
    assert [name for kind, name in names if name not in known[kind]] == []


def test_a_baseline_still_waives(pdfvet, stored):
    assert pdfvet("check", "faulty.pdf", "--no-settings", "--baseline", "baseline.json")[0] == 0


@pytest.mark.parametrize(("is_same_release", "code"), [(False, 0), (True, 1)])
def test_only_another_release_may_have_worded_a_fault_differently(pdfvet, stored, is_same_release, code):
    options = ["check", "faulty.pdf", "--no-settings", "--baseline", "baseline.json"]
    pdfvet(*options, "--update-baseline")
    baseline = json.loads(Path("baseline.json").read_text(encoding="utf-8"))
    baseline["worded-by"] += "" if is_same_release else ".earlier"
    baseline["files"]["faulty.pdf"][0]["message"] = "other words"
    Path("baseline.json").write_text(json.dumps(baseline))
    assert pdfvet(*options)[0] == code
    del baseline["files"]["faulty.pdf"][1]
    Path("baseline.json").write_text(json.dumps(baseline))
    assert pdfvet(*options)[0] == 1


def test_settings_and_a_house_profile_still_load(pdfvet, stored):
    assert list(json.loads(pdfvet("check", "faulty.pdf", "-f", "jsonl")[1])["verdicts"]) == ["pdf", "print-sheetfed"]
    assert "house/turned-page" in pdfvet("rules", "-p", "house.toml")[1]


def test_a_report_still_fits_the_schema(stored):
    report = json.loads(Path("report.json").read_text(encoding="utf-8"))
    schema = json.loads((ROOT / "docs" / "report.schema.json").read_text(encoding="utf-8"))
    assert list(jsonschema.Draft202012Validator(schema).iter_errors(report)) == []


def test_a_store_still_opens_whole(pdfvet, stored):
    with closing(sqlite3.connect("store.db")) as store:
        store.executescript(Path("store.sql").read_text(encoding="utf-8"))
    (report,) = json.loads(Path("report.json").read_text(encoding="utf-8"))["files"]
    found = json.loads(pdfvet("audit", "--store", "store.db", "--no-settings", "-f", "jsonl")[1])
    assert found["verdicts"] == report["verdicts"]
    assert [finding["message"] for finding in found["findings"]] == [f["message"] for f in report["findings"]]
