"""Says what each object of a document is for, so that a change to it can be named."""

from __future__ import annotations

from collections.abc import Iterable
from enum import StrEnum
from typing import TYPE_CHECKING

from validator.grammar.objects import Dict, Object, Ref, resolve
from validator.model.interactive.forms import field_tree, inherited_entries
from validator.model.pages import page_tree

if TYPE_CHECKING:
    from validator.model.document import Document


class Purpose(StrEnum):
    """In falling order of weight: an object that serves two purposes counts for the first."""

    CONTENT = "page content"
    PAGES = "pages"
    FIELDS = "form fields"
    SETTINGS = "document settings"
    ANNOTATIONS = "annotations"
    VALUES = "form values"
    SIGNATURES = "signatures"
    TIME_STAMPS = "time stamps"
    VALIDATION = "validation data"
    TAGS = "tags"
    METADATA = "metadata"


MEMBER_LISTS = {"page": "Annots", "form": "Fields", "field": "Kids"}

_PAGE = {"Contents": Purpose.CONTENT, "Resources": Purpose.CONTENT, "Tabs": Purpose.TAGS, "StructParents": Purpose.TAGS}
_CATALOG = {
    "Pages": Purpose.PAGES,
    "DSS": Purpose.VALIDATION,
    "StructTreeRoot": Purpose.TAGS,
    "Version": Purpose.METADATA,
    "Extensions": Purpose.METADATA,
}
_HOUSEKEEPING = ("Metadata", "PieceInfo", "LastModified", "SigFlags")
# What viewers rewrite when a field is filled in or locked.
_FIELD_STATE = ("V", "RV", "I", "AS", "AP", "DA", "DR", "MK", "M", "F", "Ff")


class Purposes:
    """The dictionaries that have a role of their own, and the purpose of every object below them."""

    def __init__(self, document: Document) -> None:
        self._document = document
        tree, form = page_tree(document), field_tree(document)
        self.roles: dict[Dict, str] = {document.catalog: "catalog", form.dict: "form"}
        self.roles |= {member.dict: "page" for member in (*tree.nodes, *tree.pages)}
        for page in tree.pages:
            for annotation in page.dict.dictionaries("Annots"):
                self.roles.setdefault(annotation, "field" if annotation.name("Subtype") == "Widget" else "annotation")
        self.roles |= dict.fromkeys(form.members.keys() - self.roles.keys(), "field")
        self.of_number: dict[int, Purpose] = {}
        self.list_numbers: set[int] = set()
        """The arrays of annotations or fields that are objects of their own."""
        seeds: dict[Purpose, list[Object]] = {purpose: [] for purpose in Purpose}
        seeds[Purpose.METADATA].append(document.trailer.get("Info"))
        for dictionary, role in self.roles.items():
            for key, entry in dictionary.items():
                if key != MEMBER_LISTS.get(role):
                    seeds[self.of_entry(dictionary, role, key)].append(entry)
                elif type(entry) is Ref:
                    self.list_numbers.add(entry.number)
        for purpose, values in seeds.items():
            self._spread(purpose, values)

    def of_entry(self, dictionary: Dict, role: str, key: str) -> Purpose:
        if key in _HOUSEKEEPING:
            return Purpose.METADATA
        if role == "page":
            return _PAGE.get(key, Purpose.PAGES)
        if role == "catalog":
            return _CATALOG.get(key, Purpose.SETTINGS)
        if role == "form":
            return Purpose.VALUES
        whole = self.of_member(dictionary)
        return Purpose.VALUES if whole == Purpose.FIELDS and key in _FIELD_STATE else whole

    def of_member(self, dictionary: Dict) -> Purpose:
        """The purpose of a whole annotation, widget or field."""
        if dictionary.name("Subtype") not in (None, "Widget"):
            return Purpose.ANNOTATIONS
        inherited = inherited_entries(self._document, dictionary)
        if inherited.name("FT") != "Sig":
            return Purpose.FIELDS
        is_time_stamp = (inherited.dictionary("V") or Dict()).name("SubFilter") == "ETSI.RFC3161"
        return Purpose.TIME_STAMPS if is_time_stamp else Purpose.SIGNATURES

    def _spread(self, purpose: Purpose, values: Iterable[Object]) -> None:
        pending = list(values)
        while pending:
            item = pending.pop()
            value = resolve(item)
            if isinstance(value, Dict) and value in self.roles:
                continue
            if type(item) is Ref:
                if item.number in self.of_number:
                    continue
                self.of_number[item.number] = purpose
            if isinstance(value, Dict):
                # Destinations and actions may point into the tag tree, which is still not theirs.
                pending += (entry for key, entry in value.items() if key not in ("SD", "SE"))
            elif type(value) is list:
                pending += value
