"""Rules and profiles, compiled. Every field suits `marshal`, so the built-in ones are cached as they are."""

from __future__ import annotations

from types import CodeType
from typing import Any, NamedTuple

from validator.results import Severity

TABLES = "tables"
"""The `on` of the rules that word what the dictionary tables find."""
TABLE_PREFIX = "table:"


class Rule(NamedTuple):
    id: str
    on: str
    module: str
    """Where the subject's class is; empty for tables."""
    severity: Severity
    source: str
    why: str
    fix: str
    unit: str | None
    limits: dict[str, Any]
    is_fault: bool
    """Whether it words a fault that a reader reports, and so judges nothing itself."""
    is_damage: bool
    fails: CodeType
    message: CodeType
    group: CodeType | None
    value: CodeType | None
    written: dict[str, str]
    """`message`, `when` and `require` as they were written."""


class Holding(NamedTuple):
    """How a profile holds a rule."""

    clause: str
    severity: Severity
    limits: dict[str, Any]


class Profile(NamedTuple):
    name: str
    title: str
    description: str
    holdings: dict[str, Holding]
    own_rules: dict[str, Rule]
    """The rules that a user's profile defines."""
