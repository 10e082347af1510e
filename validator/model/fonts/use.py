"""Which fonts a document has, which codes each one shows, and where."""

from __future__ import annotations

from typing import TYPE_CHECKING

from validator.faults import Box, Place
from validator.grammar.objects import Dict
from validator.lazy import lazy
from validator.model.subject import per_document

if TYPE_CHECKING:
    from validator.model.content.records import TextUse
    from validator.model.document import Document
    from validator.model.fonts.font import Font

INVISIBLE = 3
"""The text rendering mode that paints nothing."""


@per_document
def shown_fonts(document: Document) -> list[Font]:
    from validator.model.content.use import content_use
    from validator.model.fonts.font import font_for

    return [font_for(document, dictionary) for dictionary in content_use(document).text]


@per_document
def all_fonts(document: Document) -> list[Font]:
    """Return the fonts that are shown, and then those that are only listed."""
    from validator.model.fonts.font import font_for
    from validator.model.fonts.listing import listed_fonts

    listed = [font_for(document, dictionary) for dictionary in listed_fonts(document)]
    return list(dict.fromkeys(shown_fonts(document) + listed))


class FontUse:
    """All that is shown in one font."""

    def __init__(self, font: Font) -> None:
        from validator.model.content.use import content_use

        self.font = font
        self.records = content_use(font.document).text.get(font.dict, [])
        self.rendered_records = [record for record in self.records if record.render_mode != INVISIBLE]

    @lazy
    def pages(self) -> list[int]:
        return sorted({page for record in self.records for page in record.pages})

    @lazy
    def codes_by_record(self) -> list[tuple[TextUse, set[bytes]]]:
        return [(record, self.font.distinct_codes(record.strings)) for record in self.records]

    @lazy
    def codes(self) -> set[bytes]:
        return set().union(*(codes for _, codes in self.codes_by_record))

    @lazy
    def rendered_codes(self) -> set[bytes]:
        return set().union(*(codes for record, codes in self.codes_by_record if record.render_mode != INVISIBLE))

    def place(self, code: bytes | None = None) -> Place:
        """Return where the font, or one of its codes, is first seen; failing that, where it is first invisible."""
        page = self._first_pages.get(code)
        if page is None:
            return Place(self.font.dict)
        return Place(self.font.dict, page, _text_boxes(self.font.document, page).get((self.font.dict, code)))

    @lazy
    def _first_pages(self) -> dict[bytes | None, int]:
        first: dict[bytes | None, int] = {}
        for records in (self.rendered_records, [each for each in self.records if each.render_mode == INVISIBLE]):
            by_page: dict[int, list[bytes]] = {}
            for record in records:
                for string, site in record.strings.items():
                    by_page.setdefault(site.page, []).append(string)
            for page in sorted(by_page):
                for code in (None, *self.font.distinct_codes(by_page[page])):
                    first.setdefault(code, page)
        return first


def _text_boxes(document: Document, number: int) -> dict[tuple[Dict, bytes | None], Box]:
    """Return the box of the first run of text on a page that holds each font, and each code of a font."""
    from validator.model.content.paints import paints
    from validator.model.fonts.font import font_for

    pages: dict[int, dict[tuple[Dict, bytes | None], Box]] = document.memo.setdefault(_text_boxes, {})
    if number not in pages:
        runs = [paint for paint in paints(document.pages[number - 1]) if paint.text]
        boxes = pages[number] = {}
        for paint in sorted(runs, key=lambda run: run.state.render_mode == INVISIBLE):
            if paint.text and paint.bbox and paint.state.font is not None:
                font = font_for(document, paint.state.font)
                for code in (None, *(code for string in paint.text.strings for code in font.split(string))):
                    boxes.setdefault((font.dict, code), paint.bbox)
    return pages[number]
