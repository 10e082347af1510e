"""The page tree, and pages with what they inherit (ISO 32000-1, 7.7.3)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from validator.faults import Box, Fault, Place
from validator.grammar.objects import Dict, Object, as_rectangle
from validator.model.subject import DictSubject, fact, per_document

if TYPE_CHECKING:
    from validator.model.document import Document

INHERITED = ("Resources", "MediaBox", "CropBox", "Rotate")
BOXES = ("MediaBox", "CropBox", "BleedBox", "TrimBox", "ArtBox")


class TreeMember(DictSubject):
    """A page, or a node above pages."""

    listed_by: Dict | None
    """The node whose Kids hold it; null for the root."""

    def __init__(self, document: Document, dictionary: Dict, parent: PageTreeNode | None) -> None:
        super().__init__(document, dictionary)
        self.listed_by = parent.dict if parent else None
        own = {key: dictionary.value(key) for key in INHERITED if dictionary.has(key)}
        self.inherited: dict[str, Object] = (parent.inherited if parent else {}) | own

    @classmethod
    def find(cls, document: Document) -> Iterable[TreeMember]:
        tree = page_tree(document)
        return [*tree.nodes, *tree.pages]


class PageTreeNode(TreeMember):
    """A node of the page tree that is not a page."""

    pages_below: int = 0
    """The pages really found under it."""

    @classmethod
    def find(cls, document: Document) -> Iterable[PageTreeNode]:
        return page_tree(document).nodes

    @fact
    def is_tree_sound(self) -> bool:
        """Whether the whole tree could be walked, so that counts can be compared."""
        return page_tree(self.document).is_sound


class Page(TreeMember):
    """One page."""

    number: int
    """Counted from 1."""

    @classmethod
    def find(cls, document: Document) -> Iterable[Page]:
        return document.pages

    def place(self) -> Place:
        return Place(self.dict, self.number)

    @fact
    def resources(self) -> Dict | None:
        """Its resource dictionary, own or inherited."""
        resources = self.inherited.get("Resources")
        return resources if isinstance(resources, Dict) else None

    @fact
    def media_box(self) -> Box | None:
        """MediaBox, own or inherited, as left, bottom, right and top."""
        return self.box("MediaBox")

    @fact
    def crop_box(self) -> Box | None:
        """CropBox, own or inherited; else the media box."""
        return self.box("CropBox") or self.media_box

    @fact
    def rotation(self) -> int:
        """Degrees clockwise, from 0 to 359."""
        rotate = self.inherited.get("Rotate")
        return rotate % 360 if type(rotate) is int else 0

    @fact
    def user_unit(self) -> float:
        """The size of one unit of user space, in points."""
        unit = self.dict.number("UserUnit")
        return unit if unit and unit > 0 else 1.0

    def box(self, key: str) -> Box | None:
        """Return the box that the page states or inherits under this key, with no default."""
        return as_rectangle(self.inherited.get(key) if key in INHERITED else self.dict.get(key))


class PageBox(DictSubject):
    """One of the boxes that a page states or inherits."""

    name: str
    """MediaBox, CropBox, BleedBox, TrimBox or ArtBox."""
    width: float
    """In units of user space."""
    height: float
    """In units of user space."""

    def __init__(self, page: Page, name: str, box: Box) -> None:
        super().__init__(page.document, page.dict)
        self.name = name
        self.width, self.height = box[2] - box[0], box[3] - box[1]

    @classmethod
    def find(cls, document: Document) -> Iterator[PageBox]:
        return (cls(page, name, box) for page in document.pages for name in BOXES if (box := page.box(name)))


class PageTree(DictSubject):
    """The page tree as a whole."""

    is_sound: bool = True
    """Whether every kid is a dictionary that the tree holds only once."""

    def __init__(self, document: Document) -> None:
        root = document.catalog.dictionary("Pages")
        super().__init__(document, document.catalog if root is None else root)
        self.pages: list[Page] = []
        self.nodes: list[PageTreeNode] = []
        self._faults: list[Fault] = []
        if root is not None:
            self._walk(root)

    @classmethod
    def find(cls, document: Document) -> Iterable[PageTree]:
        return [page_tree(document)]

    def faults(self) -> Iterable[Fault]:
        return self._faults

    @fact
    def page_count(self) -> int:
        """The pages really found."""
        return len(self.pages)

    def _walk(self, root: Dict) -> None:
        seen: set[Dict] = set()
        above: set[Dict] = set()
        # A step with no dictionary leaves the node that it names.
        pending: list[tuple[Dict | None, PageTreeNode | None]] = [(root, None)]
        while pending:
            dictionary, parent = pending.pop()
            if dictionary is None:
                assert parent is not None
                parent.pages_below += len(self.pages)
                above.discard(parent.dict)
                continue
            if dictionary in seen:
                assert parent is not None
                self.is_sound = False
                rule = "page/tree-loop" if dictionary in above else "page/listed-twice"
                self._faults.append(Fault(rule, Place(parent.dict), kid=dictionary))
                if not _is_page(dictionary):
                    continue
            seen.add(dictionary)
            if _is_page(dictionary):
                page = Page(self.document, dictionary, parent)
                self.pages.append(page)
                page.number = len(self.pages)
                continue
            node = PageTreeNode(self.document, dictionary, parent)
            node.pages_below = -len(self.pages)
            self.nodes.append(node)
            above.add(dictionary)
            kids = dictionary.dictionaries("Kids")
            listed = dictionary.array("Kids")
            self.is_sound &= listed is not None and len(kids) == len(listed)
            pending.append((None, node))
            pending.extend((kid, node) for kid in reversed(kids))


def _is_page(dictionary: Dict) -> bool:
    """Go by Kids before Type, as viewers do."""
    return not dictionary.has("Kids") and (dictionary.name("Type") != "Pages" or dictionary.has("Contents"))


@per_document
def page_tree(document: Document) -> PageTree:
    return PageTree(document)
