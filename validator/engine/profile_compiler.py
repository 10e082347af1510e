"""Works out which rules a profile holds, from what it and the profiles that it extends say."""

from __future__ import annotations

import fnmatch
import math
from collections.abc import Iterable, Mapping
from typing import Any

from validator.engine.rules import Holding, Rule
from validator.engine.schema import HoldingSpec, Mistake, ProfileSpec
from validator.errors import UsageError
from validator.phrases import did_you_mean


def lineage(name: str, specs: Mapping[str, ProfileSpec], above: tuple[str, ...] = ()) -> list[str]:
    """Return the profile after all that it extends, each once, in the order in which they apply."""
    if name in above:
        raise UsageError(f"the profile {name} extends itself")
    names = []
    for parent in specs[name].parents:
        if parent not in specs:
            raise UsageError(f"{name} extends {parent}, which is no profile{did_you_mean(parent, specs)}")
        names += lineage(parent, specs, (*above, name))
    return list(dict.fromkeys([*names, name]))


def apply_profile(
    spec: ProfileSpec, holdings: dict[str, Holding], rules: Mapping[str, Rule], origin: str, *, is_house: bool = False
) -> None:
    """Change `holdings` as the profile says. A house profile may change only what it holds."""
    for rule in (rules[own.id] for own in spec.rule):
        holdings[rule.id] = Holding(rule.source, rule.severity, rule.limits)
    overrides: dict[str, dict[str, Any]] = {}
    # Patterns come first, so that a rule named in full has the last word.
    for key, entry in sorted(spec.rules.items(), key=lambda pair: "*" not in pair[0]):
        matched = _matching(key, rules, origin)
        if is_house and "*" in key and not isinstance(entry, bool):
            matched = [rule_id for rule_id in matched if rule_id in holdings]
            if not matched:
                raise Mistake(origin, ("rules", key), f"the profile holds no rule {key} to change; true adds them")
        elif "*" in key and entry is False:  # a pattern does not drop a rule that this very file defines
            matched = sorted(set(matched).difference(own.id for own in spec.rule))
        if isinstance(entry, HoldingSpec):
            _check_limits(entry.limits, map(rules.__getitem__, matched), origin, ("rules", key, "limits"))
        for rule in map(rules.__getitem__, matched):
            if entry is False:
                holdings.pop(rule.id, None)
                continue
            holding = holdings.get(rule.id) or Holding(rule.source, rule.severity, rule.limits)
            if isinstance(entry, str):
                holding = holding._replace(clause=entry, severity="error")
            elif isinstance(entry, HoldingSpec):
                holding = Holding(entry.clause or holding.clause, entry.severity or holding.severity, holding.limits)
                overrides[rule.id] = overrides.get(rule.id, {}) | entry.limits
            holdings[rule.id] = holding
    _check_limits(spec.limits, rules.values(), origin, ("limits",))
    for name in spec.limits if is_house else ():
        if not any(name in holding.limits for holding in holdings.values()):
            reader = next(rule.id for rule in rules.values() if name in rule.limits)
            problem = f'no rule of this profile reads the limit {name}; add one under [rules], as "{reader}" = true'
            raise Mistake(origin, ("limits", name), problem)
    for rule_id, holding in holdings.items():
        changes = spec.limits | overrides.get(rule_id, {})
        holdings[rule_id] = holding._replace(limits={k: changes.get(k, value) for k, value in holding.limits.items()})


def _matching(key: str, rules: Mapping[str, Rule], origin: str) -> list[str]:
    matched = fnmatch.filter(rules, key) if "*" in key else [key] if key in rules else []
    if not matched:
        topics = {f"{rule_id.partition('/')[0]}/*" for rule_id in rules}
        hint = did_you_mean(key, topics if "*" in key else rules)
        if key in ProfileSpec.model_fields:
            hint = f"; {key} must stand at the top of the file, above the first line in square brackets"
        raise Mistake(origin, ("rules", key), f"there is no rule {key}{hint}")
    return matched


def _check_limits(given: Mapping[str, Any], rules: Iterable[Rule], origin: str, keys: tuple[str, ...]) -> None:
    defaults = {name: value for rule in rules for name, value in rule.limits.items()} if given else {}
    for name, value in given.items():
        if name not in defaults:
            raise Mistake(origin, (*keys, name), f"there is no limit {name}{did_you_mean(name, defaults)}")
        if _kind(value) != _kind(defaults[name]):
            raise Mistake(origin, (*keys, name), f"the limit {name} must be {_kind(defaults[name])}, not {value!r}")


def _kind(value: object) -> str:
    if type(value) is int or (type(value) is float and not math.isnan(value)):
        return "a number"
    return {bool: "true or false", str: "text", list: "a list", dict: "a table"}.get(type(value), "of another kind")
