"""The document outline, which viewers call bookmarks (ISO 32000-1, 12.3.3)."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from validator.cos.text import text_at
from validator.faults import Fault, Place, Quoted
from validator.grammar.objects import Dict
from validator.model.subject import DictSubject, fact, per_document

if TYPE_CHECKING:
    from validator.model.document import Document


class OutlineNode(DictSubject):
    """The outline dictionary, or one of its items."""

    last_child: Dict | None = None
    """The item that First and then Next end at."""
    visible_below: int = 0
    """The items under it that show when it is open."""
    is_sound: bool = True
    """Whether no link under it leads to an item met before."""

    @classmethod
    def find(cls, document: Document) -> Iterable[OutlineNode]:
        return [*Outline.find(document), *outline(document).items]

    @fact
    def label(self) -> str:
        """What a message calls it."""
        title = text_at(self.dict, "Title")
        return "the outline" if isinstance(self, Outline) else Quoted(f'the bookmark "{title or ""}"')


class OutlineItem(OutlineNode):
    """One bookmark."""

    parent: OutlineNode
    """The node whose First and Next links lead to it."""
    previous: Dict | None
    """The item whose Next leads to it; null for a first child."""

    def __init__(self, dictionary: Dict, parent: OutlineNode) -> None:
        super().__init__(parent.document, dictionary)
        self.parent = parent
        self.previous, parent.last_child = parent.last_child, dictionary

    @classmethod
    def find(cls, document: Document) -> Iterable[OutlineItem]:
        return outline(document).items

    @fact
    def title(self) -> str | None:
        """The text of Title."""
        title = text_at(self.dict, "Title")
        return None if title is None else Quoted(title)


class Outline(OutlineNode):
    """The catalog's Outlines."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, document.catalog.dictionary("Outlines") or Dict())
        self.items: list[OutlineItem] = []
        self._faults: list[Fault] = []
        self._walk()
        for item in reversed(self.items):
            is_open = (item.dict.integer("Count") or 0) > 0
            item.parent.visible_below += 1 + (item.visible_below if is_open else 0)
            item.parent.is_sound &= item.is_sound

    @classmethod
    def find(cls, document: Document) -> Iterable[Outline]:
        return [outline(document)] if document.catalog.dictionary("Outlines") else []

    def faults(self) -> Iterable[Fault]:
        return self._faults

    def _walk(self) -> None:
        seen = {self.dict}
        pending: list[tuple[Dict, str, OutlineNode]] = [(self.dict, "First", self)]
        while pending:
            holder, key, parent = pending.pop()
            target = holder.dictionary(key)
            if target is None:
                continue
            if target in seen:
                parent.is_sound = False
                self._faults.append(Fault("outline/loop", Place(holder), key=key, target=target))
                continue
            seen.add(target)
            item = OutlineItem(target, parent)
            self.items.append(item)
            pending += [(target, "Next", parent), (target, "First", item)]


@per_document
def outline(document: Document) -> Outline:
    return Outline(document)
