"""Structure elements as subjects, and the tree as a whole."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, ClassVar, Self

from validator.cos.text import name_text
from validator.faults import Fault, Place
from validator.grammar.objects import Dict
from validator.model.structure.locate import locator
from validator.model.structure.roles import TypeName, roles
from validator.model.structure.tree import ROOT, Node, structure_tree
from validator.model.subject import DictSubject, fact, query

if TYPE_CHECKING:
    from validator.model.document import Document

REPEATS_LOCATED = 100


class Tag(DictSubject):
    """A structure element. Children and parents are counted through Div, Part and NonStruct, which only group."""

    roles: ClassVar[tuple[str, ...]] = ()
    role: str | None
    """The standard type that it has or is mapped to; MathML for any type in that namespace."""

    def __init__(self, document: Document, node: Node) -> None:
        self.document = document
        self.node = node
        self.dict = node.dict
        self.role = node.role

    @classmethod
    def find(cls, document: Document) -> Iterable[Self]:
        tree = structure_tree(document)
        return (cls(document, node) for node in (tree.with_role(*cls.roles) if cls.roles else tree.nodes))

    def place(self) -> Place:
        return locator(self.document).place(self.node)

    @fact
    def label(self) -> str:
        """What a message calls it: its type and its first words."""
        return locator(self.document).label(self.node)

    @fact
    def listed_by(self) -> Dict | None:
        """The element, or the root, whose K holds it."""
        return self.node.parent.dict if self.node.parent else None

    @fact
    def stated_parent(self) -> Dict | None:
        """What its P leads to."""
        return self.dict.dictionary("P")

    @fact
    def parent_role(self) -> str | None:
        """The standard type of its parent; StructTreeRoot at the top."""
        return self.node.holder.role if self.node.holder else None

    @fact
    def parent_label(self) -> str:
        """What a message calls its parent: "a P element"."""
        holder, parent = self.node.holder, self.node.parent
        between = "" if parent is None or parent is holder else f" (the {parent.role} around it only groups)"
        if holder is None or holder.role == ROOT:
            return f"the root of the structure tree{between}"
        return with_article(f"{holder.role or name_text(holder.tag)} element{between}")

    @fact
    def child_roles(self) -> list[str]:
        """The standard types of its child elements, in order."""
        return [member.role for member in self.node.members if member.role]

    @fact
    def has_content(self) -> bool:
        """Whether marked content or an object is its child, with no element between."""
        return self.node.has_content

    @query
    def count(self, role: str) -> int:
        """How many of its children have this standard type."""
        return self.child_roles.count(role)

    @query
    def positions(self, role: str) -> list[int]:
        """Where this standard type comes among `child_roles`, counting from 1."""
        return [position for position, found in enumerate(self.child_roles, 1) if found == role]

    @query
    def middle_positions(self, role: str) -> list[int]:
        """Those of its `positions` that are neither the first nor the last."""
        return [position for position in self.positions(role) if 1 < position < len(self.child_roles)]

    @query
    def children_other_than(self, roles: list[str]) -> list[str]:
        """The other standard types among its children, each once."""
        return [role for role in dict.fromkeys(self.child_roles) if role not in roles]


def with_article(words: str) -> str:
    """Tag names are read letter by letter, or as words: an H1, an LI, a Figure."""
    is_spelt = not words[1:2].islower() or words.startswith("Lbl")
    return f"{'an' if words[:1] in ('AEFHILMNORSX' if is_spelt else 'AEIOU') else 'a'} {words}"


class ParentTag(Tag):
    """A structure element with more than one child."""

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        nodes = structure_tree(document).nodes
        parents = dict.fromkeys(node.parent for node in nodes)
        return (cls(document, n) for n in nodes if len(n.members) > 1 or (len(n.kids) > 1 and n in parents))

    @fact
    def own_child_roles(self) -> list[str]:
        """The standard types of the elements in its own K."""
        return [child.role for child in self.node.children() if child.role]


class StructureRoot(Tag):
    """The root of the structure tree."""

    @classmethod
    def find(cls, document: Document) -> Iterable[Self]:
        tree = structure_tree(document)
        return [cls(document, tree.root)] if tree.exists else []

    def place(self) -> Place:
        return Place(self.dict)

    def faults(self) -> Iterator[Fault]:
        find, counts = locator(self.document), Counter[bool]()
        for lister, element, is_loop in structure_tree(self.document).repeats:
            counts[is_loop] += 1
            place = find.place(lister) if counts[is_loop] <= REPEATS_LOCATED else Place(lister.dict)
            rule = "structure/loop" if is_loop else "structure/listed-twice"
            yield Fault(rule, place, lister=lister.dict, element=element.dict, tag=name_text(element.tag))

    @fact
    def child_summary(self) -> str:
        """Its children in words: "2 Sect, 1 P"."""
        counts = Counter(self.child_roles)
        return ", ".join(f"{count} {role}" for role, count in counts.items()) or "no standard element"

    @fact
    def first_child_namespace(self) -> str | None:
        """The namespace of the standard type of its first child."""
        first = next((member for member in self.node.members if member.role), None)
        if first is None:
            return None
        written = TypeName(first.tag, first.dict.dictionary("NS"))
        return (roles(self.document).under(2.0).standard_type(written) or written).uri

    @fact
    def highest_parent_key(self) -> int | None:
        """The highest key of the parent tree."""
        from validator.model.structure.parents import parent_tree

        return max(parent_tree(self.document).entries, default=None)

    @query
    def total(self, roles: list[str]) -> int:
        """How many elements of these standard types the whole tree has. Hn is any numbered heading."""
        return len(structure_tree(self.document).with_role(*roles))

    @fact
    def element_count(self) -> int:
        """How many elements the whole tree has."""
        return len(structure_tree(self.document).nodes)


class Tagging(DictSubject):
    """The catalog, as what declares a document's tagging, language and title."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, document.catalog)

    @fact
    def is_marked(self) -> bool:
        """Whether MarkInfo says that the file is tagged."""
        return is_marked(self.document)

    @fact
    def has_language(self) -> bool:
        """Whether it states a default language."""
        return has_default_language(self.document)


def is_marked(document: Document) -> bool:
    return (document.catalog.dictionary("MarkInfo") or Dict()).boolean("Marked") is True


def has_default_language(document: Document) -> bool:
    return document.catalog.string("Lang") is not None
