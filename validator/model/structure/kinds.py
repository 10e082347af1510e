"""Elements of the standard types that have rules of their own, but for tables (ISO 32000-1, 14.8.4)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Self

from validator.cos.text import text_at
from validator.faults import Quoted
from validator.grammar.objects import Dict, Object
from validator.model.structure.attributes import attributes
from validator.model.structure.elements import Tag
from validator.model.structure.roles import heading_level
from validator.model.structure.tree import Node, structure_tree, with_ancestors
from validator.model.subject import fact, per_document

if TYPE_CHECKING:
    from validator.model.document import Document


class HeadingTag(Tag):
    """An H element, or a numbered heading."""

    roles = ("H", "Hn")
    level: int | None
    """3 for H3; null for H."""
    previous_level: int
    """The level of the last numbered heading before it; 0 if there is none."""
    follows_unnumbered: bool
    """Whether an H comes anywhere before it."""

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        previous_level, follows_unnumbered = 0, False
        for heading in super().find(document):
            heading.level = heading_level(heading.role)
            heading.previous_level, heading.follows_unnumbered = previous_level, follows_unnumbered
            previous_level = heading.level or previous_level
            follows_unnumbered |= heading.level is None
            yield heading

    @fact
    def is_empty(self) -> bool:
        """Whether neither it nor any element in it has content, ActualText or Alt."""
        return not self.node.has_content and self.node not in _with_something_to_read(self.document)


@per_document
def _with_something_to_read(document: Document) -> set[Node]:
    nodes = structure_tree(document).nodes
    return with_ancestors(n for n in nodes if n.has_content or n.dict.string("ActualText") or n.dict.string("Alt"))


class ListTag(Tag):
    """An L element."""

    roles = ("L",)

    @fact
    def numbering(self) -> Object:
        """Its ListNumbering attribute."""
        return attributes(self.document).of(self.dict, "List").get("ListNumbering")

    @fact
    def has_labels(self) -> bool:
        """Whether any of its items has an Lbl."""
        return any(part.role == "Lbl" for item in self.node.members if item.role == "LI" for part in item.members)


class ListItemTag(Tag):
    """An LI element."""

    roles = ("LI",)


class ListBodyTag(Tag):
    """An LBody element."""

    roles = ("LBody",)


class TocTag(Tag):
    """A TOC element: a table of contents."""

    roles = ("TOC",)


class TocItemTag(Tag):
    """A TOCI element: an entry of a table of contents."""

    roles = ("TOCI",)

    @fact
    def has_target(self) -> bool:
        """Whether it, or any element in it, has a Ref entry."""
        return self.node in _with_references(self.document)


@per_document
def _with_references(document: Document) -> set[Node]:
    return with_ancestors(node for node in structure_tree(document).nodes if node.dict.has("Ref"))


class IllustrationTag(Tag):
    """A Figure or Formula element."""

    roles = ("Figure", "Formula")

    @fact
    def alt(self) -> str | None:
        """The text of Alt."""
        text = text_at(self.dict, "Alt")
        return None if text is None else Quoted(text)

    @fact
    def has_actual_text(self) -> bool:
        """Whether it has ActualText, even an empty one."""
        return self.dict.string("ActualText") is not None


class NoteTag(Tag):
    """A Note element."""

    roles = ("Note",)
    namesake: Dict | None
    """An earlier Note with the same ID."""

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        firsts: dict[bytes, Dict] = {}
        for note in super().find(document):
            name = note.dict.string("ID")
            first = firsts.setdefault(name, note.dict) if name else note.dict
            note.namesake = None if first is note.dict else first
            yield note


class FootnoteTag(Tag):
    """An FENote element: a footnote or endnote of PDF 2.0."""

    roles = ("FENote",)

    @fact
    def note_type(self) -> Object:
        """Its NoteType attribute."""
        return attributes(self.document).of(self.dict, "FENote").get("NoteType")

    @fact
    def citations_not_listed(self) -> list[Dict]:
        """The elements whose Ref leads to it, and that its own Ref lacks."""
        listed = set(self.dict.dictionaries("Ref"))
        return [element for element in _citations(self.document).get(self.dict, ()) if element not in listed]

    @fact
    def listed_but_not_citing(self) -> list[Dict]:
        """The elements in its Ref whose own Ref does not lead back."""
        citing = _citations(self.document).get(self.dict, {})
        return [element for element in self.dict.dictionaries("Ref") if element not in citing]


@per_document
def _citations(document: Document) -> dict[Dict, dict[Dict, None]]:
    found: dict[Dict, dict[Dict, None]] = {}
    count = 0
    for node in structure_tree(document).nodes:
        targets = node.dict.dictionaries("Ref")
        count += len(targets)
        if count > document.limits.objects:  # elements can share one long array
            raise document.limits.exceeded("objects", "the number of Ref entries of structure elements")
        for target in targets:
            found.setdefault(target, {})[node.dict] = None
    return found


class FormTag(Tag):
    """A Form element: one field of a form."""

    roles = ("Form",)

    @fact
    def printed_role(self) -> Object:
        """Its Role attribute, which marks a field that is only printed."""
        return attributes(self.document).of(self.dict, "PrintField").get("Role")

    @fact
    def kid_count(self) -> int:
        """Its children of every kind."""
        return len(self.node.kids)

    @fact
    def widget_count(self) -> int:
        """The widget annotations among them."""
        objects = (item.owner for item in self.node.items() if item.mcid is None)
        return sum(whole is not None and whole.name("Subtype") == "Widget" for whole in objects)


class GlossTag(Tag):
    """A Ruby or Warichu element."""

    roles = ("Ruby", "Warichu")


class MathTag(Tag):
    """An element in the namespace of MathML."""

    roles = ("MathML",)
