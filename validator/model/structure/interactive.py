"""Annotations, fields, layers and media clips, as assistive technology meets them (ISO 32000-1, 14.8.4.4)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Self

from validator.cos.text import name_text, text_at
from validator.faults import Place, Quoted
from validator.grammar.objects import Dict
from validator.model.content.records import IMAGE, PATH, SHADING
from validator.model.content.use import content_use
from validator.model.interactive.actions import actions
from validator.model.interactive.annotations import Annotation, page_annotations
from validator.model.interactive.destinations import Destination
from validator.model.interactive.forms import FormField
from validator.model.interactive.optional_content import LayerConfiguration, layer_configurations
from validator.model.structure.elements import has_default_language, with_article
from validator.model.structure.locate import locator
from validator.model.structure.parents import parent_tree
from validator.model.structure.rich_text import plain_text, says_the_same, text_without_markup
from validator.model.structure.roles import roles
from validator.model.structure.tree import structure_tree
from validator.model.subject import DictSubject, fact, per_document

if TYPE_CHECKING:
    from validator.model.document import Document

MARKUP = (
    *("Text", "FreeText", "Caret", "Stamp", "FileAttachment", "Sound", "Redact", "Projection"),
    *("Line", "Square", "Circle", "Polygon", "PolyLine", "Ink"),
    *("Highlight", "Underline", "Squiggly", "StrikeOut"),
)


def _quoted(text: str | None) -> str | None:
    return None if text is None else Quoted(text)


class TaggedAnnotation(Annotation):
    """An annotation, with the element that its StructParent leads to."""

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        annotations = page_annotations(document).values()
        return (cls(found.page, found.dict) for found in annotations if cls._includes(found))

    @staticmethod
    def _includes(annotation: Annotation) -> bool:
        return True

    def place(self) -> Place:
        node = None if self.element is None else structure_tree(self.document).by_dict.get(self.element)
        return super().place()._replace(path=locator(self.document).path(node) if node else None)

    @fact
    def element(self) -> Dict | None:
        """The structure element that holds it."""
        return parent_tree(self.document).element_of(self.dict)

    @fact
    def role(self) -> str | None:
        """The standard type of that element."""
        return None if self.element is None else roles(self.document).role_of(self.element)

    @fact
    def placement(self) -> str:
        """Where it is in words: "in a P element", or "not tagged"."""
        if self.element is None:
            return "not tagged"
        return "in " + with_article(f"{self.role or name_text(self.element.name('S') or 'nameless')} element")

    @fact
    def is_listed_by_element(self) -> bool:
        """Whether that element is in the structure tree and lists it."""
        from validator.model.structure.links import listed_objects

        return (self.element, self.dict) in listed_objects(self.document)

    @fact
    def is_real_content(self) -> bool:
        """Whether it has an element, and is not inside an Artifact element."""
        return self.element is not None and not parent_tree(self.document).ancestry(self.element).is_artifact

    @fact
    def is_on_show(self) -> bool:
        """Whether it is neither hidden nor wholly outside the crop box."""
        return not self.is_hidden and not self.is_outside_crop_box

    @fact
    def is_viewable(self) -> bool:
        """Whether it has neither the Invisible flag, nor NoView without ToggleNoView."""
        flags = self.flags or ()
        return "Invisible" not in flags and ("NoView" not in flags or "ToggleNoView" in flags)

    @fact
    def is_markup(self) -> bool:
        """Whether it is of a kind that comments on the page (ISO 32000-2, Table 171)."""
        return self.subtype in MARKUP

    @fact
    def element_alt(self) -> str | None:
        """The Alt of its element."""
        return None if self.element is None else _quoted(text_at(self.element, "Alt"))

    @fact
    def has_language(self) -> bool:
        """Whether it, its element, one above that or the catalog states a language."""
        if has_default_language(self.document) or self.dict.string("Lang") is not None:
            return True
        return parent_tree(self.document).ancestry(self.element).has_language

    @fact
    def rich_text(self) -> str | None:
        """The text of RC, without its markup."""
        return _quoted(text_without_markup(self.dict.value("RC"), self.document.limits))

    @fact
    def rich_text_matches_contents(self) -> bool:
        """Whether RC and Contents say the same, white space aside."""
        return says_the_same(self.rich_text, self.contents)


class TaggedLink(TaggedAnnotation):
    """A Link annotation."""

    @staticmethod
    def _includes(annotation: Annotation) -> bool:
        return annotation.subtype == "Link"

    @fact
    def target(self) -> Dict | None:
        """The structure element that it leads to."""
        return _link_target(self)

    @fact
    def first_target_of_element(self) -> Dict | None:
        """The first structure element that any link in the same element leads to."""
        return None if self.element is None else _first_targets(self.document).get(self.element)


def _link_target(link: Annotation) -> Dict | None:
    action = link.dict.dictionary("A")
    if action is None:
        return Destination(link.dict.value("Dest"), link, link.label).structure_element
    return (
        Destination(action.value("D"), link, link.label, action).structure_element
        if action.name("S") == "GoTo"
        else None
    )


@per_document
def _first_targets(document: Document) -> dict[Dict, Dict]:
    found: dict[Dict, Dict] = {}
    for link in TaggedLink.find(document):
        if link.element is not None and link.target is not None:
            found.setdefault(link.element, link.target)
    return found


class TaggedWidget(TaggedAnnotation):
    """A Widget annotation."""

    @staticmethod
    def _includes(annotation: Annotation) -> bool:
        return annotation.subtype == "Widget"

    @fact
    def field_entries(self) -> Dict | None:
        """The dictionary of its field: its own if it has a name, else its Parent."""
        parent = self.dict.dictionary("Parent")
        return self.dict if self.dict.has("T") or (parent is None and self.dict.has("FT")) else parent

    @fact
    def label(self) -> str:
        """What a message calls it: the widget of the field "Name"."""
        name = self.field.name if self.field else None
        return Quoted(f'widget of the field "{name}"') if name else "widget"

    @fact
    def has_label_element(self) -> bool:
        """Whether its element has an Lbl child that is not empty."""
        return self.element in _labelled_elements(self.document)

    @fact
    def shows_graphic_without_alt(self) -> bool:
        """Whether its appearance paints anything but text outside marked content that has Alt."""
        return self.appearance in _forms_with_bare_graphics(self.document)


@per_document
def _forms_with_bare_graphics(document: Document) -> set[Dict]:
    """Return the forms that paint a graphic outside marked content with Alt, themselves or through other forms."""
    pending: list[Dict] = []
    drawn_by: dict[Dict, list[Dict]] = {}
    for owner, content in content_use(document).marked.items():
        painted = [*content.unmarked, *(mark.paints for mark in content.sequences if not mark.has_alt)]
        if any(bits & (PATH | IMAGE | SHADING) for bits in painted):
            pending.append(owner)
        for xobject, around in content.xobjects:
            if not (around and around.has_alt):
                drawn_by.setdefault(xobject, []).append(owner)
    found = set(pending)
    while pending:
        for owner in drawn_by.get(pending.pop(), ()):
            if owner not in found:
                found.add(owner)
                pending.append(owner)
    return found


@per_document
def _labelled_elements(document: Document) -> set[Dict]:
    return {label.parent.dict for label in structure_tree(document).with_role("Lbl") if label.kids and label.parent}


class DescribedField(DictSubject):
    """A field of the interactive form, with the texts that describe it."""

    field: FormField
    """The field."""

    def __init__(self, field: FormField) -> None:
        super().__init__(field.document, field.dict)
        self.field = field

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        return map(cls, FormField.find(document))

    def place(self) -> Place:
        return self.field.place()

    @fact
    def has_language(self) -> bool:
        """Whether the catalog states a language, or an element around the field's own dictionary does."""
        parents = parent_tree(self.document)
        return has_default_language(self.document) or parents.ancestry(parents.element_of(self.dict)).has_language

    @fact
    def plain_value(self) -> str | None:
        """V as text, own or inherited."""
        return _quoted(plain_text(self.field.inherited.value("V")))

    @fact
    def rich_value(self) -> str | None:
        """The text of its own RV, without the markup."""
        return _quoted(text_without_markup(self.dict.value("RV"), self.document.limits))

    @fact
    def rich_value_matches(self) -> bool:
        """Whether RV and V say the same, white space aside."""
        return says_the_same(self.rich_value, self.plain_value)


class LayerChoice(LayerConfiguration):
    """An optional content configuration, in a document that has any besides the default."""

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        found = layer_configurations(document)
        if any(not configuration.is_default for configuration in found):
            yield from (cls(document, configuration.dict, configuration.is_default) for configuration in found)


class MediaClipData(DictSubject):
    """The media clip data that a rendition action plays (ISO 32000-1, 13.2.4.2)."""

    def __init__(self, dictionary: Dict, action: DictSubject) -> None:
        super().__init__(action.document, dictionary)
        self.action = action

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        seen: set[Dict] = set()
        for action in actions(document):
            pending = action.dict.dictionaries("R") if action.kind == "Rendition" else []
            while pending:
                entry = pending.pop()
                if entry in seen:
                    continue
                seen.add(entry)
                # A selector lists renditions, a rendition has a clip, and a section is cut from another clip.
                if key := {"SR": "R", "MR": "C", "MCS": "D"}.get(entry.name("S") or ""):
                    pending.extend(reversed(entry.dictionaries(key)))
                elif entry.name("S") == "MCD" or entry.name("Type") == "MediaClip":
                    yield cls(entry, action)

    def place(self) -> Place:
        return self.action.place()._replace(source=self.dict)

    @fact
    def descriptions(self) -> list[str] | None:
        """The texts of Alt; null unless it is an array of strings in pairs of language and text."""
        entries = self.dict.array("Alt")
        if entries is None or len(entries) % 2 or any(type(entry) is not bytes for entry in entries):
            return None
        return [Quoted(plain_text(entry) or "") for entry in entries[1::2]]
