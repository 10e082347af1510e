"""Destinations inside this file, explicit or named (ISO 32000-1, 12.3.2)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from validator.cos.text import decode_text, name_text
from validator.cos.trees import name_tree
from validator.faults import Place, Quoted
from validator.grammar.objects import Dict, Object, resolve
from validator.model.interactive.actions import actions
from validator.model.interactive.annotations import page_annotations
from validator.model.interactive.outlines import outline
from validator.model.subject import DictSubject, Subject, fact, per_document

if TYPE_CHECKING:
    from validator.model.document import Document


@per_document
def named_destinations(document: Document) -> dict[str | bytes, Object]:
    """Return the catalog's Dests by name, and the Dests name tree by string. The values are as written."""
    tree = document.names.dictionary("Dests")
    return dict([*(document.catalog.dictionary("Dests") or Dict()).items(), *name_tree(tree).items()])


class Destination(Subject):
    """A place that a link, a bookmark, a GoTo action or OpenAction leads to."""

    holder_label: str
    """What a message calls the thing that leads there."""
    action: Dict | None
    """The GoTo action whose D it is; null for Dest and OpenAction."""

    def __init__(self, written: Object, holder: DictSubject, holder_label: str, action: Dict | None = None) -> None:
        super().__init__(holder.document)
        self.written = written
        self.holder = holder
        self.holder_label = holder_label
        self.action = action

    @classmethod
    def find(cls, document: Document) -> Iterator[Destination]:
        if type(opening := document.catalog.value("OpenAction")) in (list, str, bytes):
            yield cls(opening, DictSubject(document, document.catalog), "the document's OpenAction")
        for link in page_annotations(document).values():
            if link.subtype == "Link" and link.dict.has("Dest"):
                yield cls(link.dict.value("Dest"), link, "the link")
        for item in outline(document).items:
            if item.dict.has("Dest"):
                yield cls(item.dict.value("Dest"), item, "the bookmark")
        for action in actions(document):
            if action.kind == "GoTo" and action.dict.has("D"):
                yield cls(action.dict.value("D"), action, f"the GoTo action of {action.holder_label}", action.dict)

    def place(self) -> Place:
        return self.holder.place()

    @fact
    def name(self) -> str | None:
        """Its name; null if it is written out."""
        if type(self.written) is bytes:
            return Quoted(decode_text(self.written))
        return Quoted(name_text(self.written)) if type(self.written) is str else None

    @fact
    def definition(self) -> Object:
        """The array or dictionary that its name stands for, or the array as written; null for an undefined name."""
        if isinstance(self.written, str | bytes):
            return resolve(named_destinations(self.document).get(self.written))
        return self.written

    @fact
    def view(self) -> list[Object] | None:
        """The array of page, kind of fit and coordinates."""
        view = self.definition.value("D") if isinstance(self.definition, Dict) else self.definition
        return view if type(view) is list else None

    @fact
    def target(self) -> Object:
        """The first item of that array: a page or, from PDF 2.0, a structure element."""
        return resolve(self.view[0]) if self.view else None

    @fact
    def page_number(self) -> int | None:
        """The number of the page that it leads to."""
        return self.document.page_numbers.get(self.target) if isinstance(self.target, Dict) else None

    @fact
    def document_has_pages(self) -> bool:
        """Whether the page tree yields any page to lead to."""
        return bool(self.document.pages)

    @fact
    def structure_element(self) -> Dict | None:
        """The structure element that it leads to, directly or through an SD entry (ISO 32000-2, 12.3.2.3)."""
        candidates = [self.target]
        for holder in (self.action, self.definition):
            if isinstance(holder, Dict) and holder.has("SD"):
                candidates.insert(0, Destination(holder.value("SD"), self.holder, self.holder_label).target)
        elements = (entry for entry in candidates if isinstance(entry, Dict) and entry.name("S"))
        return next(elements, None)


class UnusedDestination(Destination):
    """A named destination that nothing in this file leads to."""

    @classmethod
    def find(cls, document: Document) -> Iterator[UnusedDestination]:
        names = named_destinations(document)
        uses = Destination.find(document) if names else ()
        used = {use.written for use in uses if isinstance(use.written, str | bytes)}
        catalog = DictSubject(document, document.catalog)
        return (cls(name, catalog, "the document") for name in names if name not in used)
