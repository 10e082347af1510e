"""What replaces or describes a private-use character at the places where it is shown (ISO 32000-1, 14.9)."""

from __future__ import annotations

from typing import TYPE_CHECKING

from validator.grammar.objects import Dict
from validator.model.content.paints import Paint, paints
from validator.model.fonts.font import Font, font_for
from validator.model.structure.parents import parent_tree
from validator.model.subject import Facts, per_document

if TYPE_CHECKING:
    from validator.model.document import Document
    from validator.model.fonts.glyphs import Glyph

_Flags = tuple[bool, bool, bool]


class Surroundings(Facts):
    """What the marked content and the structure elements around a piece of text give it."""

    has_actual_text: bool
    """Whether any of them has ActualText."""
    has_alt: bool
    """Whether any of them has Alt."""
    is_real_content: bool
    """Whether the text is in the structure tree, and no artifact."""

    def __init__(self, has_actual_text: bool, has_alt: bool, is_real_content: bool) -> None:
        self.has_actual_text, self.has_alt, self.is_real_content = has_actual_text, has_alt, is_real_content


class _Survey:
    """Traces each page that shows a private-use character, once for all such characters."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._fonts: set[Font] = set()
        self._traced: set[int] = set()
        self._found: dict[Glyph, set[_Flags]] = {}

    def flags_of(self, glyph: Glyph) -> set[_Flags]:
        font = glyph.font
        if font not in self._fonts:
            self._fonts.add(font)
            # Text that its own marked content replaces needs no more than the first pass has found.
            for number in sorted({page for use in font.use.records if not use.has_actual_text for page in use.pages}):
                if number not in self._traced:
                    self._traced.add(number)
                    self._trace(number)
        if glyph in self._found:
            return self._found[glyph]
        # Tracing leaves out the appearances that an annotation has in other states; those are in no element.
        return {
            (use.has_actual_text, use.has_alt, False) for use, codes in font.use.codes_by_record if glyph.data in codes
        }

    def _trace(self, number: int) -> None:
        page = self._document.pages[number - 1]
        for paint in paints(page):
            if paint.text and paint.state.font is not None:
                font = font_for(self._document, paint.state.font)
                shown = [
                    glyph for string in paint.text.strings for glyph in font.glyphs(string) if glyph.is_private_use
                ]
                for glyph in shown:
                    self._found.setdefault(glyph, set()).add(self._flags_at(paint, page.dict))

    def _flags_at(self, paint: Paint, page: Dict) -> _Flags:
        parents = parent_tree(self._document)
        elements = [
            parents.element_at(mark.stream if mark.stream in set(paint.forms) else page, mark.mcid)
            for mark in paint.marks
        ]
        elements += [parents.element_of(whole) for whole in (*paint.forms, paint.annotation) if whole is not None]
        ancestries = [parents.ancestry(element) for element in elements]
        is_artifact = any(mark.tag == "Artifact" for mark in paint.marks) or any(
            each.is_artifact for each in ancestries
        )
        return (
            any(mark.has_actual_text for mark in paint.marks) or any(each.has_actual_text for each in ancestries),
            any(mark.has_alt for mark in paint.marks) or any(each.has_alt for each in ancestries),
            any(each.is_rooted for each in ancestries) and not is_artifact,
        )


@per_document
def _survey(document: Document) -> _Survey:
    return _Survey(document)


def surroundings_of(glyph: Glyph) -> list[Surroundings]:
    return [Surroundings(*flags) for flags in sorted(_survey(glyph.document).flags_of(glyph))]
