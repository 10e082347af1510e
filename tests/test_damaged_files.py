"""A short, seeded run of the fuzzers in scripts/fuzz/."""

from random import Random

import pytest

from corpus.mutation import mutate, mutate_bytes
from corpus.registry import all_cases
from scripts.fuzz.exercise import exercise, random_profiles
from scripts.fuzz.targets import TARGETS
from validator.model.pages import Page


@pytest.mark.parametrize("seed", range(6))
def test_a_damaged_file_passes_or_fails(seed):
    random = Random(seed)
    for case in random.sample(all_cases(), 20):
        exercise(mutate(case.sample().build(), random), random_profiles(random))


@pytest.mark.parametrize("name", TARGETS)
def test_a_parser_takes_damaged_input(name):
    random, target = Random(name), TARGETS[name]
    for seed in random.choices(target.seeds(), k=300):
        target.run(mutate_bytes(seed, random))


def test_the_fuzzer_notices_a_fault_of_our_own(monkeypatch):
    monkeypatch.setattr(Page, "resources", property(lambda page: 1 / 0))
    with pytest.raises(ZeroDivisionError):
        exercise(all_cases()[0].sample().build(), ["pdf"])
