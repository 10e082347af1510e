"""The structure types that a document uses, and where the role maps take them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from validator.cos.text import name_text
from validator.faults import Place
from validator.grammar.objects import Dict, resolve
from validator.model.structure.elements import is_marked
from validator.model.structure.locate import locator
from validator.model.structure.roles import RoleMaps, TypeName, roles
from validator.model.structure.tree import Node, structure_tree
from validator.model.subject import Facts, Subject, fact, query

if TYPE_CHECKING:
    from validator.model.document import Document

STEPS_SHOWN = 8


class RoleMapping(Facts):
    """What one edition of PDF makes of a structure type."""

    def __init__(self, maps: RoleMaps, written: TypeName) -> None:
        self.maps = maps
        self.type = maps.read(written)

    @fact
    def is_standard(self) -> bool:
        """Whether the type itself is a standard one."""
        return self.maps.is_standard(self.type)

    @fact
    def role(self) -> str | None:
        """The standard type that it stands for."""
        found = self.maps.standard_type(self.type)
        return found.name if found else None

    @fact
    def loops(self) -> bool:
        """Whether following the role map from it never ends."""
        return self.maps.chain(self.type).loops

    @fact
    def remapped_standard_type(self) -> str | None:
        """The first standard type on its way, if the role map takes that to another type."""
        first = self.maps.chain(self.type).first_standard
        return first.name if first and self.maps.step(first) not in (None, first) else None

    @fact
    def mapped_within_namespace(self) -> str | None:
        """A type on its way that is mapped into its own, explicit namespace."""
        found = self.maps.chain(self.type).mapped_within_namespace
        return name_text(found.name) if found else None

    @fact
    def label(self) -> str:
        """What a message calls the type, with its namespace if it names one."""
        name = name_text(self.type.name) or "without a name"
        return name if self.type.namespace is None else f"{name} of the namespace {self.type.uri}"

    @fact
    def outcome(self) -> str:
        """What the role map does with it, as the end of a sentence."""
        return f"is mapped to none: {self.route}" if self.maps.step(self.type) else "is not in the role map"

    @fact
    def route(self) -> str:
        """Its way through the role maps: "Body → Text → P"."""
        steps = [self.type]
        while (target := self.maps.step(steps[-1])) and len(steps) <= STEPS_SHOWN:
            steps.append(target)
            if target in steps[:-1]:
                break
        names = [name_text(step.name) or "(no name)" for step in steps]
        return " → ".join([*names[:STEPS_SHOWN], "…"] if len(names) > STEPS_SHOWN else names)


class StructureType(Subject):
    """A structure type that elements use. It is located at the first of them."""

    name: str
    """The value of S; empty for elements without one."""
    role: str | None
    """The standard type that it stands for in this file's version."""

    def __init__(self, document: Document, first: Node) -> None:
        super().__init__(document)
        self.first = first
        self.name = first.tag
        self.role = first.role

    @classmethod
    def find(cls, document: Document) -> Iterator[StructureType]:
        firsts: dict[tuple[str, Dict | None], Node] = {}
        for node in structure_tree(document).nodes:
            firsts.setdefault((node.tag, node.dict.dictionary("NS")), node)
        return (cls(document, node) for node in firsts.values())

    def place(self) -> Place:
        return locator(self.document).place(self.first)

    @fact
    def in_tagged_file(self) -> bool:
        """Whether MarkInfo says that the file is tagged."""
        return is_marked(self.document)

    @query
    def under(self, edition: float) -> RoleMapping:
        """Its mapping as PDF 1.4, 1.7 or 2.0 reads it."""
        written = TypeName(self.name, self.first.dict.dictionary("NS"))
        return RoleMapping(roles(self.document).under(edition), written)


class TagName(Subject):
    """A name that elements have as their type, or that stands on either side of the role map."""

    name: str
    """As written."""

    def __init__(self, document: Document, name: str, holder: Node | Dict) -> None:
        super().__init__(document)
        self.name = name
        self._holder = holder

    @classmethod
    def find(cls, document: Document) -> Iterator[TagName]:
        holders: dict[str, Node | Dict] = {}
        for node in structure_tree(document).nodes:
            holders.setdefault(node.tag, node)
        role_map = (document.catalog.dictionary("StructTreeRoot") or Dict()).dictionary("RoleMap") or Dict()
        for name in (*role_map, *map(resolve, role_map.values())):
            if type(name) is str:
                holders.setdefault(name, role_map)
        return (cls(document, name, holder) for name, holder in holders.items())

    def place(self) -> Place:
        return Place(self._holder) if isinstance(self._holder, Dict) else locator(self.document).place(self._holder)
