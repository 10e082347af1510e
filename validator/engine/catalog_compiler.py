"""Validates and compiles all built-in rules, tables and profiles. It runs only when the cache has no answer."""

from __future__ import annotations

import marshal
from pathlib import Path
from typing import Any

from validator.data import RULES_FOLDER
from validator.engine.profile_compiler import apply_profile, lineage
from validator.engine.rule_compiler import compile_rule
from validator.engine.rules import Holding, Rule
from validator.engine.schema import ProfileSpec, RuleFile, validated
from validator.engine.tables.compile import compile_tables
from validator.engine.tables.library import table_names
from validator.errors import UsageError
from validator.storage.userfiles import read_toml


def compile_catalog() -> dict[str, Any]:
    """Return the catalog with each part marshalled on its own, so that a run unpacks only what it uses."""
    tables = compile_tables()
    names = set(table_names(tables))
    rules: dict[str, Rule] = {}
    for path in sorted(Path(RULES_FOLDER, "checks").rglob("*.toml")):
        for spec in validated(RuleFile, read_toml(path), path.name).rule:
            if spec.id in rules:
                raise UsageError(f"{path.name}: the rule {spec.id} is defined twice")
            rules[spec.id] = compile_rule(spec, names, path.name)
    specs = _profile_specs()
    profiles = {}
    for name, profile in specs.items():
        holdings: dict[str, Holding] = {}
        for ancestor in lineage(name, specs):
            apply_profile(specs[ancestor], holdings, rules, f"{ancestor}.toml")
        plain = {rule_id: tuple(holding) for rule_id, holding in holdings.items()}
        profiles[name] = profile.title, profile.description, marshal.dumps(plain)
    return {
        "rules": {rule.id: marshal.dumps(tuple(rule)) for rule in rules.values()},
        "damage": [rule.id for rule in rules.values() if rule.is_damage],
        "profiles": profiles,
        "tables": marshal.dumps(tables),
        "table_names": sorted(names),
    }


def _profile_specs() -> dict[str, ProfileSpec]:
    paths = sorted(Path(RULES_FOLDER, "profiles").glob("*.toml"))
    return {path.stem: validated(ProfileSpec, read_toml(path), path.name) for path in paths}
