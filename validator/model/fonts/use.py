"""Which fonts a document has, which codes each one shows, and where."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

from validator.errors import UndecidableError
from validator.faults import Box, Place
from validator.grammar.objects import Dict
from validator.lazy import lazy
from validator.model.subject import per_document, shared

if TYPE_CHECKING:
    from validator.model.content.records import TextUse
    from validator.model.document import Document
    from validator.model.fonts.font import Font
    from validator.model.pages import Page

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
        is_rendered = bool(self.rendered_records) if code is None else code in self.rendered_codes
        return Place(
            self.font.dict,
            page,
            shared(self.font.document, TextBoxes, self.font.document.pages[page - 1]).first(
                self.font, code, is_rendered
            ),
        )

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


class TextBoxes:
    """Finds text on one page. It traces the page only once, and only as far as it has to."""

    def __init__(self, page: Page) -> None:
        from validator.model.content.paints import paints

        self._paints = paints(page)
        self._boxes: dict[tuple[Dict, bytes | None, bool], Box] = {}

    def first(self, font: Font, code: bytes | None, is_rendered: bool) -> Box | None:
        """Return the box of the first run of text that has the font and, if one is given, the code."""
        from validator.model.fonts.font import font_for

        wanted = font.dict, code, is_rendered
        # A page that is over a limit is reported by the rules that need all of it; the finding only loses its box.
        with suppress(UndecidableError):
            while wanted not in self._boxes and (paint := next(self._paints, None)):
                if paint.text and paint.bbox and paint.state.font is not None:
                    split = font_for(font.document, paint.state.font).split
                    for each in (None, *(each for string in paint.text.strings for each in split(string))):
                        self._boxes.setdefault(
                            (paint.state.font, each, paint.state.render_mode != INVISIBLE), paint.bbox
                        )
        return self._boxes.get(wanted)
