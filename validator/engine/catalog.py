"""The built-in rules, tables and profiles, ready to run."""

from __future__ import annotations

import marshal
import os
import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from validator import __version__
from validator.data import RULES_FOLDER
from validator.engine.rules import Holding, Profile, Rule
from validator.errors import UsageError
from validator.lazy import lazy
from validator.phrases import did_you_mean
from validator.storage.cache import cached, fingerprint

BASE_PROFILE = "pdf"


class Catalog:
    def __init__(self, compiled: dict[str, Any], key: str) -> None:
        self.key = key
        """It changes with the rules, and with the code that they are compiled against."""
        self._compiled = compiled
        self._rules: dict[str, Rule] = {}
        self._profiles: dict[str, Profile] = {}
        self.rule_ids: list[str] = list(compiled["rules"])
        self.damage_ids: list[str] = compiled["damage"]
        self.profile_names: list[str] = list(compiled["profiles"])
        self.table_names: list[str] = compiled["table_names"]

    @lazy
    def tables(self) -> Any:
        return marshal.loads(self._compiled["tables"])

    def has_rule(self, rule_id: str) -> bool:
        return rule_id in self._compiled["rules"]

    def rule(self, rule_id: str) -> Rule:
        if rule_id not in self._rules:
            if not self.has_rule(rule_id):
                raise UsageError(f"there is no rule {rule_id}{did_you_mean(rule_id, self.rule_ids)}")
            self._rules[rule_id] = Rule(*marshal.loads(self._compiled["rules"][rule_id]))
        return self._rules[rule_id]

    def profile(self, name: str) -> Profile:
        """Return a built-in profile by any usual spelling of its name, or a user's by its path."""
        if name.lower().endswith(".toml"):
            from validator.engine.profile_cache import house_profile

            return house_profile(name, self)
        if name not in self._profiles:
            found = self._built_in_name(name)
            title, description, holdings = self._compiled["profiles"][found]
            held = {rule_id: Holding(*fields) for rule_id, fields in marshal.loads(holdings).items()}
            self._profiles[name] = Profile(found, title, description, held, {})
        return self._profiles[name]

    def _built_in_name(self, name: str) -> str:
        if name in self.profile_names:
            return name
        squeezed = {re.sub("[^a-z0-9]", "", known): known for known in self.profile_names}
        wanted = re.sub("[^a-z0-9]", "", name.lower())
        for spelling in (wanted, f"pdfa{wanted}", f"pdf{wanted}"):
            if wanted and spelling in squeezed:
                return squeezed[spelling]
        hint = did_you_mean(name, self.profile_names) or "; `pdfvet profiles` lists them"
        raise UsageError(f"there is no profile {name}{hint}")


def _files(folder: str) -> Iterator[os.DirEntry[str]]:
    for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
        if entry.name.endswith((".toml", ".py", ".lark")):
            yield entry
        elif entry.name != "__pycache__" and entry.is_dir():
            yield from _files(entry.path)


@cache
def rules_version() -> str:
    """Return a key that changes with the release, and with any change to the built-in rules."""
    contents = []
    for entry in _files(RULES_FOLDER):
        with open(entry.path, "rb") as file:
            contents += [entry.name.encode(), file.read()]
    return f"{__version__}-{fingerprint(b''.join(contents))}"


@cache
def catalog() -> Catalog:
    def build() -> dict[str, Any]:
        from validator.engine.catalog_compiler import compile_catalog

        return compile_catalog()

    # Compiled rules name the model's facts and the runtime's helpers, so a change of code counts too.
    package = os.path.dirname(RULES_FOLDER)
    parts = "engine", "grammar", "model", "render"
    code = [entry.stat() for part in parts for entry in _files(os.path.join(package, part))]
    stamps = repr([(status.st_size, status.st_mtime_ns) for status in code])
    key = f"{rules_version()}-{fingerprint(stamps.encode())}"
    return Catalog(cached("rules", key, build), key)
