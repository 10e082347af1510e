"""Loads a profile that a user wrote."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from validator.engine.profile_compiler import apply_profile
from validator.engine.rule_compiler import compile_rule
from validator.engine.rules import Holding, Profile, Rule
from validator.engine.schema import ProfileSpec, validated
from validator.errors import UsageError
from validator.userfiles import read_toml

if TYPE_CHECKING:
    from validator.engine.catalog import Catalog


def load_user_profile(path: str, catalog: Catalog, above: tuple[str, ...] = ()) -> Profile:
    real_path = os.path.realpath(path)
    if real_path in above:
        raise UsageError(f"{path}: the profile extends itself")
    spec = validated(ProfileSpec, read_toml(path), path)
    holdings: dict[str, Holding] = {}
    own_rules: dict[str, Rule] = {}
    for name in [spec.extends] if isinstance(spec.extends, str) else spec.extends:
        if name.lower().endswith(".toml"):
            parent = load_user_profile(os.path.join(os.path.dirname(path), name), catalog, (*above, real_path))
        else:
            parent = catalog.profile(name)
        holdings |= parent.holdings
        own_rules |= parent.own_rules
    for rule in spec.rule:
        if rule.require is None or catalog.has_rule(rule.id):
            problem = "has no `require`" if rule.require is None else "has the id of a built-in rule"
            raise UsageError(f"{path}: the rule {rule.id} {problem}")
        own_rules[rule.id] = compile_rule(rule, catalog.table_names, path)
    apply_profile(spec, holdings, {rule_id: catalog.rule(rule_id) for rule_id in catalog.rule_ids} | own_rules, path)
    name = os.path.splitext(os.path.basename(path))[0]
    if name in catalog.profile_names:
        raise UsageError(f"{path}: rename the file, as its verdict would pass for that of the built-in profile {name}")
    return Profile(name, spec.title or name, spec.description, holdings, own_rules)
