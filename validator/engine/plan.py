"""What a set of profiles asks for: each rule once, sorted by the subject that it is on."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from importlib import import_module
from typing import Any, NamedTuple

from validator.engine.catalog import Catalog
from validator.engine.rules import Holding, Profile, Rule
from validator.engine.runtime import bind
from validator.errors import UsageError
from validator.job import RuleLimits
from validator.lazy import lazy
from validator.model.subject import Subject

UNREADABLE = "file/unreadable"


class Check:
    """A rule with one set of limits, and the profiles that hold it so."""

    def __init__(self, rule: Rule, limits: dict[str, Any]) -> None:
        self.rule = rule
        self.limits = limits
        self.holdings: dict[str, Holding] = {}
        self.fails = bind(rule.fails, limits)


class Pass(NamedTuple):
    """The work on one kind of subject."""

    kind: type[Subject]
    judging: list[Check]
    profiles: set[str]
    fault_profiles: set[str]
    """Those that want the subject read through for faults."""


def holders(checks: Iterable[Check]) -> set[str]:
    return {name for check in checks for name in check.holdings}


class Plan:
    def __init__(self, profiles: Sequence[Profile], catalog: Catalog) -> None:
        self.catalog = catalog
        self.names = list(dict.fromkeys(profile.name for profile in profiles))
        self.titles = {profile.name: profile.title for profile in profiles}
        self.by_rule: dict[str, list[Check]] = {}
        self.by_subject: dict[str, list[Check]] = {}
        named = {profile.name: profile for profile in profiles}
        for profile in profiles:
            if profile != named[profile.name]:
                raise UsageError(f"two profiles are called {profile.name}, and would share a verdict; rename one file")
            for rule_id, holding in profile.holdings.items():
                check = self._hold(profile.own_rules.get(rule_id) or catalog.rule(rule_id), profile.name, holding)
                self.by_subject.setdefault(check.rule.on, []).append(check)
            # These are reported wherever they are met, but no work is done to look for them.
            for rule in map(catalog.rule, [UNREADABLE, *catalog.damage_ids]):
                if rule.id not in profile.holdings:
                    severity = rule.severity if rule.id == UNREADABLE or rule.severity == "info" else "warning"
                    self._hold(rule, profile.name, Holding(rule.source, severity, rule.limits))
        for on, checks in self.by_subject.items():
            self.by_subject[on] = list(dict.fromkeys(checks))

    @lazy
    def passes(self) -> list[Pass]:
        """The subjects of the model that rules are on, in the order in which they are walked."""
        passes = []
        for on, checks in self.by_subject.items():
            if module := checks[0].rule.module:
                judging = [check for check in checks if not check.rule.is_fault]
                wording = holders(check for check in checks if check.rule.is_fault)
                passes.append(Pass(getattr(import_module(module), on), judging, holders(checks), wording))
        return sorted(passes, key=lambda work: work.kind.runs_last)

    @lazy
    def table_profiles(self) -> set[str]:
        """The profiles that need the dictionary tables walked."""
        return holders(check for checks in self.by_subject.values() for check in checks if not check.rule.module)

    def _hold(self, rule: Rule, name: str, holding: Holding) -> Check:
        checks = self.by_rule.setdefault(rule.id, [])
        check = next((check for check in checks if check.limits == holding.limits and check.rule is rule), None)
        if check is None:
            check = Check(rule, holding.limits)
            checks.append(check)
        check.holdings[name] = holding
        return check


def with_job(profiles: Sequence[Profile], job: RuleLimits) -> Sequence[Profile]:
    """Return the profiles with the job's limits in place of their own. A limit that no rule would read is refused."""
    if not job:
        return profiles
    given = {name: list(value) if isinstance(value, tuple) else value for name, value in job}
    if set(given).difference(*(holding.limits for profile in profiles for holding in profile.holdings.values())):
        raise UsageError(
            "only a press profile checks the trim size, bleed, pages and inks: add one, such as print-sheetfed"
        )

    def changed(holding: Holding) -> Holding:
        return holding._replace(limits={name: given.get(name, value) for name, value in holding.limits.items()})

    return [
        profile._replace(holdings={rule_id: changed(holding) for rule_id, holding in profile.holdings.items()})
        for profile in profiles
    ]
