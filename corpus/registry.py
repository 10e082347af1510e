"""Collects the cases in corpus/cases/: small files that break a rule, or keep it."""

import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass

from corpus import cases
from corpus.builder import Sample

Change = Callable[[Sample], object]


@dataclass(frozen=True)
class Case:
    name: str
    rules: tuple[str, ...]
    is_broken: bool
    profile: str | None
    """None: for each rule, the first built-in profile that holds it."""
    change: Change

    def sample(self) -> Sample:
        sample = Sample()
        self.change(sample)
        return sample


_CASES: list[Case] = []


def _register(rules: tuple[str, ...], is_broken: bool, profile: str | None) -> Callable[[Change], Change]:
    def register(change: Change) -> Change:
        topic = change.__module__.removeprefix(f"{cases.__name__}.")
        name = rules[0] if change.__name__ == "<lambda>" else change.__name__
        _CASES.append(Case(f"{topic}:{name}", rules, is_broken, profile, change))
        return change

    return register


def breaks(*rules: str, profile: str | None = None) -> Callable[[Change], Change]:
    """Mark a function that changes a valid `Sample` so that each of `rules` reports it."""
    return _register(rules, True, profile)


def keeps(*rules: str, profile: str | None = None) -> Callable[[Change], Change]:
    """Mark a function whose `Sample` holds what `rules` judge, and satisfies them."""
    return _register(rules, False, profile)


def all_cases() -> list[Case]:
    for module in pkgutil.walk_packages(cases.__path__, f"{cases.__name__}."):
        importlib.import_module(module.name)
    return list(_CASES)
