"""Strings that are meant for people: language tags, text alternatives and titles (ISO 32000-1, 14.9)."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Self

from validator.cos.text import decode_text
from validator.faults import Place, Quoted
from validator.grammar.objects import Dict
from validator.model.content.use import content_use
from validator.model.structure.coverage import LANGUAGE, coverage
from validator.model.structure.elements import has_default_language
from validator.model.structure.locate import locator, shortened
from validator.model.structure.parents import parent_tree
from validator.model.structure.tree import Node, structure_tree
from validator.model.subject import Subject, fact

if TYPE_CHECKING:
    from validator.model.document import Document

ALTERNATIVES = ("ActualText", "Alt", "E")


class HumanText(Subject):
    """A text string that a person reads or hears, other than Alt and ActualText."""

    key: str
    """The entry that it is the value of."""

    def __init__(self, document: Document, holder: Dict, key: str, where: Node | Callable[[], Place], name: str = ""):
        self.document = document
        self.holder = holder
        self.key = key
        self._where = where
        self._name = name

    @classmethod
    def find(cls, document: Document) -> Iterator[HumanText]:
        from validator.model.interactive.annotations import page_annotations
        from validator.model.interactive.forms import FormField
        from validator.model.interactive.outlines import outline

        yield from LanguageTag.find(document)
        yield from cls._of_elements(document, ("T", "E"))
        for holders, key, name in (
            (outline(document).items, "Title", "a bookmark"),
            (page_annotations(document).values(), "Contents", "an annotation"),
            (FormField.find(document), "TU", "a form field"),
        ):
            yield from (cls(document, h.dict, key, h.place, name) for h in holders if h.dict.string(key) is not None)

    @classmethod
    def _of_elements(cls, document: Document, keys: tuple[str, ...]) -> Iterator[Self]:
        for node in structure_tree(document).nodes:
            for key in keys:
                if key in node.dict and node.dict.string(key) is not None:
                    yield cls(document, node.dict, key, node)

    @classmethod
    def _of_marked_content(cls, document: Document, key: str) -> Iterator[Self]:
        for content in content_use(document).marked.values():
            seen: set[bytes | None] = {None}
            for mark in (*content.sequences, *content.points):
                properties = mark.properties
                if properties and key in properties and (text := properties.string(key)) not in seen:
                    seen.add(text)
                    yield cls(document, properties, key, partial(Place, mark.stream, content.page), "marked content")

    def place(self) -> Place:
        return locator(self.document).place(self._where) if isinstance(self._where, Node) else self._where()

    @fact
    def holder_label(self) -> str:
        """What a message calls the thing that has it."""
        return locator(self.document).label(self._where) if isinstance(self._where, Node) else self._name

    @fact
    def content(self) -> str:
        """The text, decoded."""
        return Quoted(decode_text(self.holder.string(self.key) or b""))

    @fact
    def start(self) -> str:
        """Its first words."""
        return shortened(self.content)

    @fact
    def private_characters(self) -> list[str]:
        """The first few characters from Unicode's private use areas, as U+E000."""
        if self.content.isascii():
            return []
        found = re.findall("[\ue000-\uf8ff\U000f0000-\U000ffffd\U00100000-\U0010fffd]", self.content)
        return [f"U+{ord(character):04X}" for character in dict.fromkeys(found)][:5]


class LanguageTag(HumanText):
    """A Lang entry of the catalog, an element or marked content."""

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        if has_default_language(document):
            yield cls(document, document.catalog, "Lang", partial(Place, document.catalog), "the document")
        yield from cls._of_elements(document, ("Lang",))
        yield from cls._of_marked_content(document, "Lang")

    @fact
    def language(self) -> str:
        """The language tag."""
        return str(self.content[:100])


class TextAlternative(HumanText):
    """An ActualText, Alt or E entry, of an element or of marked content in any content stream."""

    @classmethod
    def find(cls, document: Document) -> Iterator[TextAlternative]:
        yield from ElementAlternative.find(document)
        for content in content_use(document).marked.values():
            for mark in (*content.sequences, *content.points):
                properties = mark.properties
                if properties and not properties.keys().isdisjoint(ALTERNATIVES):
                    where = partial(Place, mark.stream, content.page, operation=mark.offset)
                    keys = (key for key in ALTERNATIVES if properties.string(key) is not None)
                    yield from (cls(document, properties, key, where, "marked content") for key in keys)


class ElementAlternative(TextAlternative):
    """An ActualText, Alt or E entry of a structure element."""

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        return cls._of_elements(document, ALTERNATIVES)

    @fact
    def has_language(self) -> bool:
        """Whether the element, one above it or the catalog states a language."""
        return has_default_language(self.document) or parent_tree(self.document).ancestry(self.holder).has_language


class MarkedAlternative(TextAlternative):
    """An ActualText, Alt or E entry of a marked-content sequence on a page."""

    tag: str
    """The sequence's tag."""
    has_language: bool
    """Whether the catalog, an element, the sequence or one around it states a language."""

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        for drawing in coverage(document).drawings:
            for state, marks in drawing.by_state.items():
                for mark in marks:
                    properties = mark.properties if mark else None
                    if mark is None or not properties or properties.keys().isdisjoint(ALTERNATIVES):
                        continue
                    for key in ALTERNATIVES:
                        if properties.string(key) is not None:
                            where = partial(Place, mark.stream, drawing.page, operation=mark.offset)
                            text = cls(document, properties, key, where, "marked content")
                            text.tag, text.has_language = mark.tag, bool(state & LANGUAGE)
                            yield text


class ReplacementText(HumanText):
    """An ActualText entry of an element, or of marked content in any stream that is drawn."""

    @classmethod
    def find(cls, document: Document) -> Iterator[Self]:
        yield from cls._of_elements(document, ("ActualText",))
        yield from cls._of_marked_content(document, "ActualText")
