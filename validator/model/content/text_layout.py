"""Where text goes: the text matrices, and the advance of each glyph (ISO 32000-1, 9.4)."""

from __future__ import annotations

from math import hypot
from typing import TYPE_CHECKING, Any, NamedTuple

from validator.faults import Box
from validator.model.content.geometry import multiply, transform_box
from validator.model.content.state import IDENTITY, GraphicsState, Matrix

if TYPE_CHECKING:
    from validator.model.fonts.font import Font

_WORD_GAP = 0.18
"""Of an em: a wider gap in a TJ array stands for a space. Kerning stays below it."""


class TextRun(NamedTuple):
    """What one text-showing operator shows."""

    strings: tuple[bytes, ...]
    text: str
    """As Unicode, with U+FFFD for a glyph that has none, and a space for a wide gap in a TJ array."""
    matrix: Matrix
    """From text space at the start of the run to default user space. The font size is not in it."""
    size: float
    """The height of an em in default user space."""
    end: tuple[float, float]
    """Where the next glyph would go, in default user space."""
    origins: tuple[tuple[int, float], ...]
    """Each glyph's code, and how far along the line it starts, in text space."""


class TextCursor:
    """The text matrix and the line matrix."""

    def __init__(self) -> None:
        self._matrix = self._line = IDENTITY

    @property
    def matrix(self) -> Matrix:
        return self._matrix

    def set(self, numbers: list[float] | Matrix) -> None:
        self._matrix = self._line = multiply(numbers, IDENTITY)

    def move(self, across: float, up: float) -> None:
        self._matrix = self._line = multiply((1, 0, 0, 1, across, up), self._line)

    def show(self, font: Font, items: list[Any], state: GraphicsState) -> tuple[TextRun, Box | None]:
        """Move past the strings and gaps of one operator. Return them, and their bounds if they hold a glyph."""
        is_vertical, size = font.is_vertical, state.font_size
        scale = 1.0 if is_vertical else state.horizontal_scale
        letter_gap, word_gap = state.character_spacing, state.word_spacing
        strings, letters, origins = [], [], []
        edges: list[float] = []
        along = 0.0
        for item in items:
            if type(item) is bytes:
                strings.append(item)
                for glyph in font.glyphs(item):
                    origins.append((glyph.code, along * scale))
                    letters.append("\ufffd" if glyph.text is None else glyph.text)
                    width = glyph.advance * size
                    edges += along, along + width
                    along += width + letter_gap + (word_gap if glyph.code == 32 and glyph.length == 1 else 0)
            elif type(item) is int or type(item) is float:
                along -= item / 1000 * size
                if (item if is_vertical else -item) / 1000 > _WORD_GAP and letters and letters[-1] != " ":
                    letters.append(" ")
        matrix = multiply(self._matrix, state.ctm)
        step = (0, along) if is_vertical else (along * scale, 0)
        self._matrix = multiply((1, 0, 0, 1, *step), self._matrix)
        end = multiply(self._matrix, state.ctm)[4:]
        run = TextRun(tuple(strings), "".join(letters), matrix, _em_height(matrix) * abs(size), end, tuple(origins))
        if not edges:
            return run, None
        first, last = min(edges) * scale, max(edges) * scale
        if is_vertical:
            box = -size / 2, first + state.rise, size / 2, last + state.rise
        else:
            box = first, state.rise - abs(font.descent) * size, last, state.rise + font.ascent * size
        return run, transform_box(box, matrix)


def _em_height(matrix: Matrix) -> float:
    """Measure at right angles to the baseline, so that slanting does not make text larger."""
    a, b, c, d, _, _ = matrix
    baseline = hypot(a, b)
    return abs(a * d - b * c) / baseline if baseline else 0.0
