"""Works out which rules a profile holds, from what it and the profiles that it extends say."""

from __future__ import annotations

import fnmatch
from collections.abc import Mapping
from typing import Any

from validator.engine.rules import Holding, Rule
from validator.engine.schema import HoldingSpec, ProfileSpec
from validator.errors import UsageError
from validator.suggest import did_you_mean


def lineage(name: str, specs: Mapping[str, ProfileSpec], above: tuple[str, ...] = ()) -> list[str]:
    """Return the profile after all that it extends, each once, in the order in which they apply."""
    if name in above:
        raise UsageError(f"the profile {name} extends itself")
    extends = specs[name].extends
    names = []
    for parent in [extends] if isinstance(extends, str) else extends:
        if parent not in specs:
            raise UsageError(f"{name} extends {parent}, which is no profile{did_you_mean(parent, specs)}")
        names += lineage(parent, specs, (*above, name))
    return list(dict.fromkeys([*names, name]))


def apply_profile(spec: ProfileSpec, holdings: dict[str, Holding], rules: Mapping[str, Rule], origin: str) -> None:
    """Change `holdings` as the profile says."""
    entries = dict.fromkeys((rule.id for rule in spec.rule), True) | spec.rules
    overrides: dict[str, dict[str, Any]] = {}
    # Patterns come first, so that a rule named in full has the last word.
    for key, entry in sorted(entries.items(), key=lambda pair: "*" not in pair[0]):
        matched = fnmatch.filter(rules, key) if "*" in key else [key] if key in rules else []
        if not matched:
            raise UsageError(f"{origin}: there is no rule {key}{did_you_mean(key, rules)}")
        for rule in map(rules.__getitem__, matched):
            if entry is False:
                holdings.pop(rule.id, None)
                continue
            holding = holdings.get(rule.id) or Holding(rule.source, rule.severity, rule.limits)
            if isinstance(entry, str):
                holding = holding._replace(clause=entry, severity="error")
            elif isinstance(entry, HoldingSpec):
                holding = Holding(entry.clause or holding.clause, entry.severity or holding.severity, holding.limits)
                _check_limits(entry.limits, rule.limits, origin)
                overrides[rule.id] = entry.limits
            holdings[rule.id] = holding
    _check_limits(spec.limits, {name: value for rule in rules.values() for name, value in rule.limits.items()}, origin)
    for rule_id, holding in holdings.items():
        changes = {name: spec.limits[name] for name in holding.limits if name in spec.limits}
        holdings[rule_id] = holding._replace(limits=holding.limits | changes | overrides.get(rule_id, {}))


def _check_limits(given: Mapping[str, Any], defaults: Mapping[str, Any], origin: str) -> None:
    for name, value in given.items():
        if name not in defaults:
            raise UsageError(f"{origin}: there is no limit {name}{did_you_mean(name, defaults)}")
        if type(defaults[name]) in (int, float) and type(value) not in (int, float):
            raise UsageError(f"{origin}: the limit {name} must be a number, not {value!r}")
