"""One walk over the structure tree (ISO 32000-1, 14.7.2)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from validator.grammar.objects import Dict, Object, Ref
from validator.model.structure.roles import heading_level, roles
from validator.model.subject import per_document

if TYPE_CHECKING:
    from validator.model.document import Document

ROOT = "StructTreeRoot"
# These only group: their children count as children of the element above them (ISO 32000-2, 14.8.4.4).
TRANSPARENT = frozenset(("NonStruct", "Div", "Part"))


class Item(NamedTuple):
    """A content item: a marked-content sequence, or a whole object."""

    page: Dict | None
    owner: Dict | None
    """The page or form that holds the sequence, or the object itself."""
    mcid: int | None
    """None for a whole object."""


class Node:
    """A structure element, or the root."""

    __slots__ = (
        "depth",
        "dict",
        "has_content",
        "holder",
        "index",
        "kids",
        "members",
        "page",
        "parent",
        "role",
        "tag",
    )

    def __init__(self, dictionary: Dict, tag: str, role: str | None, parent: Node | None, index: int) -> None:
        self.dict = dictionary
        self.tag = tag
        self.role = role
        self.parent = parent
        self.index = index
        """Its position in reading order."""
        self.kids: list[Node | Dict | int] = []
        """Child elements, and content items as written."""
        self.members: list[Node] = []
        """The elements whose `holder` it is."""
        self.has_content = False
        """Whether it has a content item, directly or through elements that only group."""
        self.page: Dict | None = dictionary.dictionary("Pg")
        self.depth: int = 0
        self.holder: Node | None = None
        """The nearest element above it that does more than group."""
        if parent is not None:
            self.depth = parent.depth + 1
            self.holder = parent.holder if parent.role in TRANSPARENT else parent
            if self.page is None:
                self.page = parent.page

    def children(self) -> list[Node]:
        return [kid for kid in self.kids if type(kid) is Node]

    def item(self, kid: Dict | int) -> Item | None:
        """Return what one of its kids refers to, or None if the reference lacks its target."""
        if isinstance(kid, int):
            return Item(self.page, self.page, kid)
        page = kid.dictionary("Pg") or self.page
        if (mcid := kid.integer("MCID")) is not None:
            stream = kid.dictionary("Stm")
            is_on_page = stream is None or (page is not None and page.dictionary("Contents") is stream)
            return Item(page, page if is_on_page else stream, mcid)
        whole = kid.dictionary("Obj")
        return None if whole is None else Item(page, whole, None)

    def items(self) -> Iterator[Item]:
        return filter(None, (self.item(kid) for kid in self.kids if not isinstance(kid, Node)))


class Repeat(NamedTuple):
    """An element that the walk met a second time."""

    lister: Node
    element: Node
    is_loop: bool


class Tree:
    """Every element once, in reading order."""

    def __init__(self, document: Document) -> None:
        root = document.catalog.dictionary(ROOT)
        self.exists = root is not None
        self.root = Node(root or Dict(), ROOT, ROOT, None, -1)
        self.nodes: list[Node] = []
        self.by_dict: dict[Dict, Node] = {self.root.dict: self.root}
        self.repeats: list[Repeat] = []
        self._by_role: dict[str | None, list[Node]] = {}
        self._arrays_read: set[int] = set()
        self._walk(document)

    def with_role(self, *wanted: str) -> list[Node]:
        """Return the elements of these standard types, in reading order. Hn is any numbered heading."""
        found = [
            node
            for role, nodes in self._by_role.items()
            if ("Hn" if heading_level(role) else role) in wanted
            for node in nodes
        ]
        return sorted(found, key=lambda node: node.index)

    def _walk(self, document: Document) -> None:
        role = roles(document).role
        path = [(self.root, self._entries(self.root.dict))]
        while path:
            parent, entries = path[-1]
            for entry in entries:
                kid = entry.target if type(entry) is Ref else entry
                if type(kid) is int or (isinstance(kid, Dict) and _is_reference(kid)):
                    parent.kids.append(kid)
                    parent.has_content = True
                elif not isinstance(kid, Dict):
                    continue
                elif (known := self.by_dict.get(kid)) is not None:
                    is_open = known.depth < len(path) and path[known.depth][0] is known
                    self.repeats.append(Repeat(parent, known, is_open))
                elif kid.has("S") or kid.name("Type") in (None, "StructElem"):
                    tag = kid.name("S") or ""
                    node = Node(kid, tag, role(tag, kid.dictionary("NS")), parent, len(self.nodes))
                    self._add(node, parent)
                    path.append((node, self._entries(kid)))
                    break
            else:
                path.pop()
                if parent.has_content and parent.role in TRANSPARENT and parent.holder:
                    parent.holder.has_content = True

    def _add(self, node: Node, parent: Node) -> None:
        self.nodes.append(node)
        self.by_dict[node.dict] = node
        self._by_role.setdefault(node.role, []).append(node)
        parent.kids.append(node)
        if node.holder and node.role not in TRANSPARENT:
            node.holder.members.append(node)

    def _entries(self, dictionary: Dict) -> Iterator[Object]:
        entries = dictionary.value("K")
        if type(entries) is not list:
            return iter((entries,))
        if type(dictionary["K"]) is Ref:
            # One kid is enough to report an array that several elements share.
            if id(entries) in self._arrays_read:
                return iter(entries[:1])
            self._arrays_read.add(id(entries))
        return iter(entries)


def _is_reference(kid: Dict) -> bool:
    return kid.name("Type") in ("MCR", "OBJR") or ("S" not in kid and ("MCID" in kid or "Obj" in kid))


def with_ancestors(nodes: Iterable[Node]) -> set[Node]:
    """Return the elements, and all that contain one of them."""
    found: set[Node] = set()
    for start in nodes:
        node: Node | None = start
        while node is not None and node not in found:
            found.add(node)
            node = node.parent
    return found


@per_document
def structure_tree(document: Document) -> Tree:
    return Tree(document)
