"""What each element may hold under ISO 32005, from rules/data/structure-nesting.toml."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import chain
from typing import TYPE_CHECKING, Self

from validator.data import load_data
from validator.model.structure.elements import Tag
from validator.model.structure.roles import heading_level
from validator.model.structure.tree import structure_tree
from validator.model.subject import fact

if TYPE_CHECKING:
    from validator.model.document import Document


def _table_name(role: str | None) -> str | None:
    return "Hn" if heading_level(role) else role


@cache
def permitted_children(role: str | None) -> list[str] | None:
    """Return the types that may be its children, and "content" if content may; None where the table is silent."""
    table = load_data("structure-nesting")
    row = table["parents"].get(_table_name(role))
    if row is None:
        return None
    names = set(chain.from_iterable(table["groups"].get(name, [name]) for name in row["holds"]))
    return sorted(names - set(row.get("but", ())))


class NestedTag(Tag):
    """A structure element, or the root, beside what ISO 32005 lets it and its parent hold."""

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        tree = structure_tree(document)
        return (cls(document, node) for node in (tree.root, *tree.nodes) if node.role not in (None, "MathML"))

    @fact
    def kind(self) -> str | None:
        """Its standard type, with Hn for any numbered heading."""
        return _table_name(self.role)

    @fact
    def may_hold(self) -> list[str] | None:
        """The kinds that may be its children, "content" included; null if it is not restricted."""
        return permitted_children(self.role)

    @fact
    def parent_may_hold(self) -> list[str] | None:
        """The same for its parent."""
        return permitted_children(self.parent_role)

    @fact
    def may_hold_once(self) -> list[str]:
        """The types of which it may have only one child."""
        return list(load_data("structure-nesting")["parents"].get(self.kind, {}).get("once", ()))
