"""Every rule is run on a file that breaks it and on one that does not."""

import pytest

import validator
from corpus.registry import all_cases
from validator.engine.catalog import catalog

CASES = all_cases()


def holder_of(rule):
    names = sorted(catalog().profile_names, key=lambda name: (not name.startswith("pdf"), name))
    return next(name for name in names if rule in catalog().profile(name).holdings)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_case(case):
    sample = case.sample()
    profiles = sorted({case.profile or holder_of(rule) for rule in case.rules})
    report = validator.check(sample.build(), profiles, password=sample.password, decode_images=True)
    found = {finding.rule for finding in report.findings}
    if case.is_broken:
        assert set(case.rules) <= found, report.undecided
    else:
        assert [f.message for f in report.findings if f.rule in case.rules] == []
        assert not report.undecided
        held = {rule for name in profiles for rule in catalog().profile(name).holdings}
        assert set(case.rules) <= held


@pytest.mark.parametrize("is_broken", [True, False], ids=["breaking", "keeping"])
def test_every_rule_has_a_case(is_broken):
    covered = {rule for case in CASES if case.is_broken == is_broken for rule in case.rules}
    assert sorted(set(catalog().rule_ids) - covered) == []


def test_every_rule_is_in_a_profile():
    held = {rule for name in catalog().profile_names for rule in catalog().profile(name).holdings}
    assert sorted(set(catalog().rule_ids) - held) == []
