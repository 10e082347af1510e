"""The form to which both sets of tables are reduced, so that they can be compared."""

from dataclasses import dataclass, field
from typing import Literal

Need = Literal["optional", "conditional", "required"]


@dataclass
class Key:
    types: set[str] = field(default_factory=set)
    """PDF's basic types, with `integer` apart from `number`. Empty if any will do."""
    names: set[str] | None = None
    """The names that it may be; None if that is open."""
    need: Need = "optional"
    since: float = 0.0
    deprecated: float = 0.0
    is_inheritable: bool = False
    is_indirect: bool = False
    """Whether a dictionary there must be a reference."""
    links: set[str] = field(default_factory=set)
    """The tables that it leads to, through any arrays, trees and maps."""
    owner: str = ""
    """The table that states it."""


@dataclass
class Outline:
    name: str
    keys: dict[str, Key]
    since: float = 0.0
    is_stream: bool = False
