"""The words on a page with their boxes, to say what a changed region reads."""

from __future__ import annotations

from collections.abc import Iterator
from math import dist
from typing import TYPE_CHECKING, NamedTuple

from validator.faults import Box
from validator.model.content.geometry import overlaps, transform_box
from validator.model.content.paints import Paint, TextRun, paints
from validator.model.fonts.font import font_for
from validator.printable import printable

if TYPE_CHECKING:
    from validator.model.pages import Page

_WORD_GAP = 0.17
"""Of an em. Kerning stays below it."""
_LONGEST_WORD = 30
"""In ems."""
_LONGEST_TEXT = 400


class Word(NamedTuple):
    text: str
    box: Box


class Letter(NamedTuple):
    text: str
    box: Box
    start: tuple[float, ...]
    end: tuple[float, ...]


def texts_in(page: Page, regions: list[Box]) -> list[str]:
    """Return the whole words that touch each region, in the order in which they are painted."""
    words = list(_words(page, regions))
    texts = (" ".join(word.text for word in words if overlaps(word.box, region)) for region in regions)
    return [printable(text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…") for text in texts]


def _words(page: Page, regions: list[Box]) -> Iterator[Word]:
    """Go by the gaps between glyphs, since a writer may show a word in many pieces, or many words in one."""
    word: list[Letter] = []
    for paint in paints(page):
        if paint.text is None or paint.bbox is None or paint.within:
            continue
        reach = _along_line(paint.bbox, paint.text)
        if not any(overlaps(reach, region) for region in regions):
            continue
        for letter in _letters(page, paint):
            is_space = letter.text.isspace()
            if word and (is_space or dist(word[-1].end, letter.start) > _WORD_GAP * paint.text.size):
                yield _joined(word)
                word = []
            if not is_space:
                word.append(letter)
    if word:
        yield _joined(word)


def _along_line(box: Box, run: TextRun) -> Box:
    """Stretch a run's box to where the rest of its first and last words may lie."""
    left, bottom, right, top = box
    margin = _LONGEST_WORD * run.size
    if abs(run.end[0] - run.matrix[4]) >= abs(run.end[1] - run.matrix[5]):
        return left - margin, bottom, right + margin, top
    return left, bottom - margin, right, top + margin


def _joined(word: list[Letter]) -> Word:
    lefts, bottoms, rights, tops = zip(*(letter.box for letter in word), strict=True)
    return Word("".join(letter.text for letter in word), (min(lefts), min(bottoms), max(rights), max(tops)))


def _letters(page: Page, paint: Paint) -> Iterator[Letter]:
    run, state = paint.text, paint.state
    if run is None or state.font is None:
        return
    font, size = font_for(page.document, state.font), state.font_size
    glyphs = [glyph for string in run.strings for glyph in font.glyphs(string)]
    for glyph, (_, along) in zip(glyphs, run.origins, strict=True):
        if font.is_vertical:
            end = along - abs(glyph.advance) * size
            box = -size / 2, end, size / 2, along
            ends = (0.0, along), (0.0, end + state.character_spacing)
        else:
            end = along + glyph.advance * size * state.horizontal_scale
            # Nominal heights, as those that fonts state often reach into the next line.
            box = along, state.rise - 0.15 * size, end, state.rise + 0.7 * size
            ends = (along, 0.0), (end + state.character_spacing * state.horizontal_scale, 0.0)
        start, stop = (transform_box((*point, *point), run.matrix)[:2] for point in ends)
        yield Letter("\ufffd" if glyph.text is None else glyph.text, transform_box(box, run.matrix), start, stop)
