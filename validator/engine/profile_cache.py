"""Keeps house profiles compiled. Compiling one imports pydantic, lark and the whole model, which outlasts a check."""

from __future__ import annotations

import marshal
import os
import zlib
from hashlib import sha256
from typing import TYPE_CHECKING, Any

from validator.engine.rules import Holding, Profile, Rule
from validator.errors import UsageError
from validator.storage.cache import cached
from validator.storage.userfiles import beside, read_toml

if TYPE_CHECKING:
    from validator.engine.catalog import Catalog

_SLOTS = 64
"""Profiles share this many cache files, so that the cache cannot grow without end."""


def house_profile(path: str, catalog: Catalog) -> Profile:
    def load() -> Profile:
        from validator.engine.user_profiles import load_user_profile

        return load_user_profile(path, catalog)

    try:
        sources = _sources(path, ())
        marshal.dumps(sources)
    except (UsageError, ValueError):
        return load()  # it words the mistake; a date, which marshal cannot keep, is merely not cached
    key = sha256(ascii((catalog.key, os.path.basename(path), sources)).encode()).hexdigest()
    slot = zlib.crc32(os.fsencode(os.path.realpath(path))) % _SLOTS
    name, title, description, holdings, rules = cached(f"house-{slot}", key, lambda: _plain(load()))
    held = {rule_id: Holding(*fields) for rule_id, fields in holdings.items()}
    return Profile(name, title, description, held, {rule_id: Rule(*fields) for rule_id, fields in rules.items()})


def _sources(path: str, above: tuple[str, ...]) -> list[Any]:
    """Return what the file says, and what every file that it extends says."""
    if os.path.realpath(path) in above:
        raise UsageError(f"{path}: the profile extends itself")
    content = read_toml(path)
    extends = content.get("extends")
    names = [str(name).strip() for name in (extends if isinstance(extends, list) else [extends])]
    parents = [beside(path, name) for name in names if name.lower().endswith(".toml")]
    return [content, *(_sources(parent, (*above, os.path.realpath(path))) for parent in parents)]


def _plain(profile: Profile) -> tuple[Any, ...]:
    holdings = {rule_id: tuple(holding) for rule_id, holding in profile.holdings.items()}
    rules = {rule_id: tuple(rule) for rule_id, rule in profile.own_rules.items()}
    return profile.name, profile.title, profile.description, holdings, rules
