"""Loads a house profile: one that a user wrote. A mistake in it is raised with its file and line."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

from validator.engine.plan import UNREADABLE
from validator.engine.profile_compiler import apply_profile
from validator.engine.rules import Holding, Profile, Rule
from validator.engine.schema import Mistake, ProfileSpec, RuleSpec, validated
from validator.errors import UsageError
from validator.phrases import did_you_mean
from validator.results import SEVERITIES
from validator.storage.toml_file import TomlFile
from validator.storage.userfiles import beside

if TYPE_CHECKING:
    from validator.engine.catalog import Catalog

_SWITCHES = {"off": "false", "false": "false", "ignore": "false", "no": "false", "on": "true", "true": "true"}


def load_user_profile(path: str, catalog: Catalog, above: tuple[str, ...] = ()) -> Profile:
    name = os.path.splitext(os.path.basename(path))[0]
    if name.lower() in catalog.profile_names:
        raise UsageError(f"{path}: rename the file, as its verdict would pass for that of the built-in profile {name}")
    file = TomlFile(path)
    try:
        spec = validated(ProfileSpec, _spelt_out(file.content, name, path), path)
        holdings, own_rules = _inherited(spec, path, catalog, (*above, os.path.realpath(path)))
        own_rules |= _own_rules(spec.rule, catalog, path)
        rules = {rule_id: catalog.rule(rule_id) for rule_id in catalog.rule_ids} | own_rules
        apply_profile(spec, holdings, rules, path, is_house=True)
    except Mistake as mistake:
        raise file.mistake(mistake.keys, mistake.problem, mistake.near) from None
    # A file that cannot be read fails every profile, whatever a pattern has done to that rule.
    if UNREADABLE in holdings:
        holdings[UNREADABLE] = holdings[UNREADABLE]._replace(severity="error")
    if not holdings:
        raise UsageError(f'{path}: the profile holds no rule; start it with a line such as extends = ["pdf"]')
    return Profile(name, spec.title or name, spec.description, holdings, own_rules)


def _spelt_out(content: dict[str, Any], name: str, path: str) -> dict[str, Any]:
    """Fill in what only a house profile may leave out."""
    if isinstance(rules := content.get("rule"), list):
        defaults = {"source": "house rule", "why": f"The profile {name} asks for it."}
        content["rule"] = [defaults | rule if isinstance(rule, dict) else rule for rule in rules]
    entries = content.get("rules")
    if isinstance(entries, list):
        raise Mistake(path, ("rules",), "rules must be a table, [rules]; a rule of your own starts with [[rule]]")
    for key, entry in entries.items() if isinstance(entries, dict) else ():
        # Any other text is a clause, and would make an error of the rule that the user meant to soften.
        word = entry.strip().lower() if isinstance(entry, str) else ""
        if word in SEVERITIES:
            content["rules"][key] = {"severity": word}
        elif word in _SWITCHES:
            raise Mistake(path, ("rules", key), f'write {_SWITCHES[word]}, without quotes, for "{entry}"')
        elif word.isalpha() and (hint := did_you_mean(word, SEVERITIES)):
            raise Mistake(path, ("rules", key), f"there is no severity {entry}{hint}")
    return content


def _inherited(
    spec: ProfileSpec, path: str, catalog: Catalog, above: tuple[str, ...]
) -> tuple[dict[str, Holding], dict[str, Rule]]:
    holdings: dict[str, Holding] = {}
    own_rules: dict[str, Rule] = {}
    for name in spec.parents:
        parent = _parent(name, path, catalog, above)
        own_rules |= parent.own_rules
        for rule_id, holding in parent.holdings.items():
            # Extending a second profile must not soften what the first one forbids.
            earlier = holdings.get(rule_id, holding)
            holdings[rule_id] = min(holding, earlier, key=lambda held: SEVERITIES.index(held.severity))
    return holdings, own_rules


def _parent(name: str, path: str, catalog: Catalog, above: tuple[str, ...]) -> Profile:
    if not name.strip().lower().endswith(".toml"):
        try:
            return catalog.profile(name)
        except UsageError as error:
            raise Mistake(path, ("extends",), str(error), name) from None
    parent = beside(path, name)
    if not os.path.isfile(parent):
        raise Mistake(path, ("extends",), f"there is no file {parent}", name)
    if os.path.realpath(parent) in above:
        raise Mistake(path, ("extends",), f"the profile extends itself, by way of {name}", name)
    return load_user_profile(parent, catalog, above)


def _own_rules(specs: list[RuleSpec], catalog: Catalog, path: str) -> dict[str, Rule]:
    if not specs:
        return {}
    from validator.engine.house_rules import compile_house_rule

    rules: dict[str, Rule] = {}
    for index, spec in enumerate(specs):
        try:
            if spec.id in rules:
                raise Mistake(path, ("id",), f"the rule {spec.id} is defined twice")
            rules[spec.id] = compile_house_rule(spec, catalog, path)
        except Mistake as mistake:
            raise Mistake(path, ("rule", index, *mistake.keys), mistake.problem, mistake.near) from None
    return rules
