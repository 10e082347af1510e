"""Elements against the parent tree, the ID tree and marked content, in both directions (ISO 32000-1, 14.7.4)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, Self

from validator.cos.trees import name_tree
from validator.faults import Place
from validator.grammar.objects import Dict, Object, resolve
from validator.lazy import lazy
from validator.model.content.records import MarkedContent
from validator.model.content.use import content_use
from validator.model.structure.attributes import attributes
from validator.model.structure.elements import Tag
from validator.model.structure.parents import element_in, parent_tree
from validator.model.structure.tree import Node, structure_tree
from validator.model.subject import DictSubject, fact, per_document

if TYPE_CHECKING:
    from validator.model.document import Document

NUMBERS_SHOWN = 8


def _few(numbers: list[int]) -> list[int | str]:
    return [*numbers[:NUMBERS_SHOWN], "…"] if len(numbers) > NUMBERS_SHOWN else [*numbers]


class IdentifiedTag(Tag):
    """An element that has an ID."""

    namesake: Dict | None
    """An earlier element with the same ID."""
    is_id_shared: bool
    """Whether any other element has the same ID."""
    id_tree_entry: Object
    """What the ID tree gives for its ID."""

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        tree = structure_tree(document)
        listed = name_tree(tree.root.dict.dictionary("IDTree"))
        named: dict[bytes, list[Node]] = {}
        for node in tree.nodes:
            if "ID" in node.dict and (name := node.dict.string("ID")):
                named.setdefault(name, []).append(node)
        for name, nodes in named.items():
            for node in nodes:
                tag = cls(document, node)
                tag.namesake = None if node is nodes[0] else nodes[0].dict
                tag.is_id_shared, tag.id_tree_entry = len(nodes) > 1, resolve(listed.get(name))
                yield tag


class IdTreeEntry(DictSubject):
    """An element as the ID tree lists it."""

    key: bytes
    """The identifier that it is listed under."""

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        for key, written in name_tree(structure_tree(document).root.dict.dictionary("IDTree")).items():
            if isinstance(element := resolve(written), Dict):
                entry = cls(document, element)
                entry.key = key
                yield entry

    @fact
    def is_in_tree(self) -> bool:
        """Whether the structure tree holds the element."""
        return self.dict in structure_tree(self.document).by_dict


class ClassifiedTag(Tag):
    """An element that names attribute classes."""

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        return (cls(document, node) for node in structure_tree(document).nodes if "C" in node.dict)

    @fact
    def undefined_classes(self) -> list[str]:
        """The names in C that the class map lacks."""
        return attributes(self.document).undefined_classes(self.dict)


@per_document
def _marked_items(document: Document) -> list[tuple[Node, Dict | None, list[int]]]:
    """Return the MCIDs that each element lists, by the page or form that they are in."""
    found: list[tuple[Node, Dict | None, list[int]]] = []
    for node in structure_tree(document).nodes:
        if not node.has_content:
            continue
        by_owner: dict[Dict | None, list[int]] = {}
        for kid in node.kids:
            if type(kid) is int:
                by_owner.setdefault(node.page, []).append(kid)
            elif isinstance(kid, Dict) and (item := node.item(kid)) and item.mcid is not None:
                by_owner.setdefault(item.owner, []).append(item.mcid)
        found += [(node, owner, mcids) for owner, mcids in by_owner.items()]
    return found


class MarkedItems(Tag):
    """The marked content that one element lists in one page or form."""

    owner: Dict | None
    """That page or form; null if no Pg entry says which."""

    def __init__(self, document: Document, node: Node, owner: Dict | None, mcids: list[int]) -> None:
        super().__init__(document, node)
        self.owner = owner
        self.mcids = mcids

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        return (cls(document, *items) for items in _marked_items(document))

    @fact
    def owner_label(self) -> str:
        """What a message calls the owner: "page 3"."""
        return _owner_label(self.document, self.owner)

    @fact
    def is_on_lost_page(self) -> bool:
        """Whether the owner is a page that the page tree does not hold."""
        owner = self.owner
        pages = self.document.page_numbers
        return bool(pages) and owner is not None and owner not in pages and owner.name("Type") == "Page"

    @fact
    def not_in_content(self) -> list[int | str]:
        """The first MCIDs that the owner's content does not have; empty if no page draws the owner."""
        stream = None if self.owner is None else _marked_streams(self.document).get(self.owner)
        return _few([mcid for mcid in self.mcids if mcid not in stream.mcids]) if stream else []

    @fact
    def not_leading_back(self) -> list[int | str]:
        """The first MCIDs in the owner's content for which its array in the parent tree lacks this element."""
        stream = None if self.owner is None else _marked_streams(self.document).get(self.owner)
        if stream is None or not stream.has_parent_array:
            return []
        elements, present = stream.elements, stream.mcids
        return _few([mcid for mcid in self.mcids if mcid in present and element_in(elements, mcid) is not self.dict])


def _owner_label(document: Document, owner: Dict | None) -> str:
    if owner is None:
        return "no page"
    number = document.page_numbers.get(owner)
    return f"page {number}" if number else f"object {owner.owner}"


class MarkedStream(DictSubject):
    """A page or form that is drawn, in a file with a structure tree."""

    def __init__(self, document: Document, content: MarkedContent) -> None:
        super().__init__(document, content.owner)
        self.content = content
        self.elements = parent_tree(document).elements_in(content.owner)
        self.listed: set[int] = set()

    @classmethod
    def find(cls, document: Document) -> Iterator[MarkedStream]:
        return iter(_marked_streams(document).values())

    def place(self) -> Place:
        return Place(self.dict, self.content.page)

    @lazy
    def mcids(self) -> Counter[int]:
        return Counter([sequence.mcid for sequence in self.content.sequences if sequence.mcid is not None])

    @fact
    def label(self) -> str:
        """What a message calls it: "page 3"."""
        return _owner_label(self.document, self.dict)

    @fact
    def item_count(self) -> int:
        """How many of its sequences elements list."""
        return len(self.listed.intersection(self.mcids))

    @fact
    def has_parent_array(self) -> bool:
        """Whether its StructParents leads to an array of elements in the parent tree."""
        return bool(self.elements)

    @fact
    def repeated_mcids(self) -> list[int | str]:
        """The first MCIDs that elements list and that several of its sequences have."""
        return _few([mcid for mcid, count in self.mcids.items() if count > 1 and mcid in self.listed])

    @fact
    def unlisted_mcids(self) -> list[int | str]:
        """The first MCIDs for which the parent tree names an element, but that no element in the tree lists."""
        unlisted = (mcid for mcid in self.mcids if mcid not in self.listed)
        return _few([mcid for mcid in unlisted if element_in(self.elements, mcid) is not None])

    @fact
    def nested_mcids(self) -> list[int | str]:
        """The first content items that lie inside another."""
        items_and_inside, nested = set(), []
        for sequence in self.content.sequences:
            is_inside = sequence.parent in items_and_inside
            if is_inside or sequence.mcid in self.listed:
                items_and_inside.add(sequence)
            if is_inside and sequence.mcid is not None and sequence.mcid in self.listed:
                nested.append(sequence.mcid)
        return _few(nested)


@per_document
def _marked_streams(document: Document) -> dict[Dict, MarkedStream]:
    if not structure_tree(document).exists:
        return {}
    streams = {owner: MarkedStream(document, content) for owner, content in content_use(document).marked.items()}
    for _, owner, mcids in _marked_items(document):
        if owner is not None and owner in streams:
            streams[owner].listed.update(mcids)
    return streams


class ObjectItem(Tag):
    """An annotation or XObject that an element lists as a whole. It is located at the element."""

    target: Dict
    """The object."""

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        for node in structure_tree(document).nodes:
            for kid in node.kids:
                if isinstance(kid, Dict) and (target := kid.dictionary("Obj")) is not None:
                    item = cls(document, node)
                    item.target = target
                    yield item

    @fact
    def stated_element(self) -> Dict | None:
        """The element that the object's StructParent leads to."""
        return parent_tree(self.document).element_of(self.target)

    @fact
    def is_listed_by_stated_element(self) -> bool:
        """Whether that element lists the object: this one, or another that shows it on a different page."""
        return (self.stated_element, self.target) in listed_objects(self.document)


@per_document
def listed_objects(document: Document) -> set[tuple[Dict | None, Dict]]:
    """Return each element with each whole object that it lists."""
    return {(item.dict, item.target) for item in ObjectItem.find(document)}
