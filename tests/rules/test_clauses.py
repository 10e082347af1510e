"""Each standard's profile holds an error for every one of its requirements, and for nothing else."""

import tomllib
from pathlib import Path

import pytest

from validator.engine.catalog import catalog

STANDARDS = tomllib.loads(Path(__file__).with_name("clauses.toml").read_text())
# PDF/UA-2 takes the nesting of tags from another standard, whose table has no numbered requirements.
UNNUMBERED = {"pdfua-2": {"ISO 32005, Table 5"}}


def spelt_out(text):
    ids = set()
    for clause, _, numbers in (word.partition(":") for word in text.split()):
        for first, _, last in (run.partition("-") for run in numbers.split(",")):
            ids |= {f"{clause}-{number}" for number in range(int(first), int(last or first) + 1)}
    return ids


def requirements(name):
    standard = STANDARDS[name]
    shared = requirements(standard["like"]) if "like" in standard else set()
    return (shared | spelt_out(standard["has"])) - spelt_out(standard.get("lacks", ""))


@pytest.mark.parametrize("name", STANDARDS)
def test_errors_are_exactly_the_requirements(name):
    holdings = catalog().profile(name).holdings.values()
    clauses = {holding.clause for holding in holdings if holding.severity == "error"}
    assert clauses == requirements(name) | UNNUMBERED.get(name, set())


def test_every_archival_and_accessibility_profile_is_listed():
    assert set(STANDARDS) == {name for name in catalog().profile_names if name.startswith(("pdfa-", "pdfua-"))}
