"""Structure attributes, given directly or through classes (ISO 32000-1, 14.7.5)."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from validator.grammar.objects import Dict, Object, resolve
from validator.model.subject import per_document

if TYPE_CHECKING:
    from validator.model.document import Document

Owned = dict[str, Object]


class Attributes:
    """Looks attributes up. Elements share arrays and classes, so each is merged once."""

    def __init__(self, document: Document) -> None:
        self.classes = (document.catalog.dictionary("StructTreeRoot") or Dict()).dictionary("ClassMap") or Dict()
        self._merged: dict[tuple[int, str], Owned] = {}

    def of(self, element: Dict, owner: str) -> Owned:
        """Return the element's attributes that have this owner. Those of A come before those of C."""
        own = self._merge(element.value("A"), owner, are_classes=False)
        return self._merge(element.value("C"), owner, are_classes=True) | own if "C" in element else own

    def _merge(self, written: Object, owner: str, *, are_classes: bool) -> Owned:
        key = id(written), f"{owner}{are_classes}"
        if key not in self._merged:
            entries: Iterable[Object] = map(resolve, reversed(written)) if type(written) is list else [written]
            merged: Owned = {}
            for entry in entries:
                if are_classes and type(entry) is str:
                    merged |= self._merge(self.classes.value(entry), owner, are_classes=False)
                elif not are_classes and isinstance(entry, Dict) and entry.name("O") == owner:
                    merged |= {name: entry.value(name) for name in READ[owner] if entry.has(name)}
            self._merged[key] = merged
        return self._merged[key]


# The attributes that any fact reads, by owner.
READ = {
    "Table": ("RowSpan", "ColSpan", "Scope", "Headers"),
    "List": ("ListNumbering",),
    "PrintField": ("Role",),
    "FENote": ("NoteType",),
}


@per_document
def attributes(document: Document) -> Attributes:
    return Attributes(document)
