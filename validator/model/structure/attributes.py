"""Structure attributes, given directly or through classes (ISO 32000-1, 14.7.5)."""

from __future__ import annotations

from typing import TYPE_CHECKING

from validator.grammar.objects import Dict, Object, resolve
from validator.model.subject import per_document

if TYPE_CHECKING:
    from validator.model.document import Document

# The attributes that any fact reads, by owner.
READ = {
    "Table": ("RowSpan", "ColSpan", "Scope", "Headers"),
    "List": ("ListNumbering",),
    "PrintField": ("Role",),
    "FENote": ("NoteType",),
}

Owned = dict[str, Object]


class Attributes:
    """Looks attributes up. Elements can share the value of A or C, so each value is read once."""

    def __init__(self, document: Document) -> None:
        self._classes = (document.catalog.dictionary("StructTreeRoot") or Dict()).dictionary("ClassMap") or Dict()
        self._of_objects: dict[tuple[int, str], Owned] = {}
        self._of_classes: dict[tuple[int, str], Owned] = {}
        self._undefined: dict[int, list[str]] = {}

    def of(self, element: Dict, owner: str) -> Owned:
        """Return the element's attributes that have this owner. Those of A come before those of C."""
        own = self._from_objects(element.value("A"), owner)
        return self._from_classes(element.value("C"), owner) | own if "C" in element else own

    def undefined_classes(self, element: Dict) -> list[str]:
        written = element.value("C")
        if id(written) not in self._undefined:
            names = (name for name in _entries(written) if type(name) is str)
            self._undefined[id(written)] = [name for name in names if not self._classes.has(name)]
        return self._undefined[id(written)]

    def _from_objects(self, written: Object, owner: str) -> Owned:
        key = id(written), owner
        if key not in self._of_objects:
            owned = (
                entry for entry in reversed(_entries(written)) if isinstance(entry, Dict) and entry.name("O") == owner
            )
            self._of_objects[key] = {
                name: entry.value(name) for entry in owned for name in READ[owner] if entry.has(name)
            }
        return self._of_objects[key]

    def _from_classes(self, written: Object, owner: str) -> Owned:
        key = id(written), owner
        if key not in self._of_classes:
            merged = self._of_classes[key] = {}
            for name in reversed(_entries(written)):
                if type(name) is str:
                    merged.update(self._from_objects(self._classes.value(name), owner))
        return self._of_classes[key]


def _entries(written: Object) -> list[Object]:
    return [resolve(entry) for entry in written] if type(written) is list else [written]


@per_document
def attributes(document: Document) -> Attributes:
    return Attributes(document)
