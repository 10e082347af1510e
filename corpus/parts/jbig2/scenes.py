"""Valid JBIG2 data in every coding, each with the pixels that it stands for."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from corpus.builder import Sample
from corpus.parts.images import draw_image
from corpus.parts.jbig2 import segments as s
from corpus.parts.jbig2.coders import Contexts, own_table
from corpus.parts.jbig2.pixels import Bitmap, Offsets
from corpus.parts.jbig2.symbols import OWN, Instance, Style, dictionary, text

_SHAPE = 40, 75
_OPERATORS: list[Callable[[Bitmap, Bitmap], Bitmap]] = [
    np.bitwise_or,
    np.bitwise_and,
    np.bitwise_xor,
    lambda under, over: (under == over).astype(np.uint8),
    lambda under, over: over,
]


class Scene(NamedTuple):
    pixels: Bitmap
    """With 1 for black."""
    data: bytes
    shared: bytes = b""
    """The data of JBIG2Globals."""

    def draw(self, pdf: Sample) -> None:
        height, width = map(str, self.pixels.shape)
        parameters = f"<< /JBIG2Globals {pdf.add_stream('', self.shared)} >>" if self.shared else ""
        entries = {"Filter": "/JBIG2Decode", "DecodeParms": parameters, "BitsPerComponent": "1"}
        draw_image(pdf, self.data, Width=width, Height=height, **entries)

    def build(self) -> bytes:
        pdf = Sample()
        self.draw(pdf)
        return pdf.build()


def noise(height: int, width: int, share: float = 0.5, seed: int = 0) -> Bitmap:
    return (np.random.default_rng([height, width, seed]).random((height, width)) < share).astype(np.uint8)


def picture(height: int = _SHAPE[0], width: int = _SHAPE[1]) -> Bitmap:
    """Return white and black areas, noise, and rows that repeat."""
    bitmap = noise(height, width, 0.003)
    bitmap[height // 8 : height // 2, width // 3 :] ^= 1
    bitmap[height // 2 :, : width // 2] = noise(height - height // 2, width // 2)
    bitmap[-5:-2] = bitmap[-5]
    return bitmap


def _paste(target: Bitmap, source: Bitmap, x: int, y: int, operator: int = 0) -> None:
    rows, columns = np.indices(source.shape) + np.array([y, x])[:, None, None]
    inside = (rows >= 0) & (rows < target.shape[0]) & (columns >= 0) & (columns < target.shape[1])
    at = rows[inside], columns[inside]
    target[at] = _OPERATORS[operator](target[at], source[inside])


def _page(pixels: Bitmap, *segments: bytes, shared: bytes = b"") -> Scene:
    return Scene(pixels, s.page(pixels.shape[1], pixels.shape[0], number=20) + b"".join(segments), shared)


def generic(template: int | None, adaptive: Offsets = (), predicts: bool = False, width: int = _SHAPE[1]) -> Scene:
    bitmap = picture(width=width)
    return Scene(bitmap, s.scan(bitmap, s.generic(bitmap, template, adaptive, predicts)))


def combined(operator: int, pixel: int) -> Scene:
    pixels, data = np.full(_SHAPE, pixel, np.uint8), s.page(*_SHAPE[::-1], pixel)
    for number, (x, y, how) in enumerate([(3, 2, 2), (50, 15, operator)], 1):
        _paste(pixels, bitmap := noise(30, 60, seed=number), x, y, how)
        data += s.segment(number, s.GENERIC, s.region(bitmap.shape, x, y, how) + s.generic(bitmap, None))
    return Scene(pixels, data)


def striped() -> Scene:
    pixels, data = picture(), s.page(_SHAPE[1], s.UNKNOWN, stripe=20)
    for y in (0, 20):
        stripe = pixels[y : y + 20]
        data += s.segment(y + 1, s.GENERIC, s.region(stripe.shape, 0, y) + s.generic(stripe))
        data += s.segment(y + 2, s.END_OF_STRIPE, (y + 19).to_bytes(4))
    return Scene(pixels, data)


def of_unknown_length(template: int | None) -> Scene:
    pixels = picture()
    data = s.region(_SHAPE) + s.generic(pixels, template) + (b"\0\0" if template is None else b"")
    return _page(pixels, s.segment(21, s.GENERIC, data + _SHAPE[0].to_bytes(4), length=s.UNKNOWN))


def refined(template: int, adaptive: Offsets = (), predicts: bool = False, is_of_page: bool = False) -> Scene:
    rough = picture()
    fine = rough ^ noise(*_SHAPE, 0.01, 1)
    first = s.segment(21, s.GENERIC + (0 if is_of_page else s.INTERMEDIATE), s.region(_SHAPE) + s.generic(rough, None))
    data = s.region(_SHAPE, operator=4) + s.refinement(fine, rough, template, adaptive, predicts)
    return _page(fine, first, s.segment(22, s.REFINEMENT, data, [] if is_of_page else [21]))


def glyphs(count: int = 30) -> list[Bitmap]:
    return [noise(4 + index // 6, 3 + index % 6, seed=index) for index in range(count)]


def _set(instances: Sequence[Instance], symbols: Sequence[Bitmap], shape: tuple[int, int], style: Style) -> Bitmap:
    pixels = np.full(shape, style.pixel, np.uint8)
    for symbol, x, y, changed, _ in instances:
        _paste(pixels, symbols[symbol] if changed is None else changed, x, y, style.operator)
    return pixels


def typeset(
    instances: Sequence[Instance],
    symbols: Sequence[Bitmap],
    style: Style,
    shared: bytes,
    referred: Sequence[int] = (1,),
    shape: tuple[int, int] = _SHAPE,
) -> Scene:
    region = s.segment(300, s.TEXT, s.region(shape) + text(instances, symbols, style), referred)
    return _page(_set(instances, symbols, shape, style), region, shared=shared)


def lines_of_text(style: Style, template: int | None = 0, dictionary_tables: dict[str, int] | None = None) -> Scene:
    symbols, instances = glyphs(), []
    wider = 3 if style.huffman is None else 1  # with Huffman coding, PDFium centres a wider symbol unlike Table 12
    for index, symbol in enumerate([0, 1, 2, 3, 4, 5, 9, 29, 28, 27, 2, 2, 9, 0, 28]):
        along, across = 8 * (index % 5) - 2, 12 * (index // 5) + 1
        x, y = (across, along) if style.is_transposed else (along, across)
        instances.append(Instance(symbol, x, y))
        if style.refining is not None and index % 3:
            changed = (
                np.pad(symbols[symbol], ((1, 0), (0, wider))) if index % 2 else symbols[symbol][1:, 1:] ^ np.uint8(1)
            )
            instances[-1] = Instance(symbol, x, y, changed, (0, 1) if index % 2 else (-1, -1))
    chosen = None if style.huffman is None else dictionary_tables or {}

    def own(tables: object) -> list[int]:
        choices = tables.items() if isinstance(tables, dict) else ()
        return [1 + (field in ("DS", "DW")) for field, number in choices if number == OWN]

    shared = s.segment(1, s.TABLE, own_table(False)[1]) + s.segment(2, s.TABLE, own_table(True)[1])
    shared += s.segment(3, s.SYMBOLS, dictionary(symbols, Style(chosen), template), own(chosen))
    return typeset(instances, symbols, style, shared, [3, *own(style.huffman)])


def _one_of_each(symbols: Sequence[Bitmap], shared: bytes, referred: Sequence[int]) -> Scene:
    return typeset(
        [Instance(index, 11 * index, 3) for index in range(len(symbols))], symbols, Style(), shared, referred
    )


def derived_symbols(style: Style) -> Scene:
    given = glyphs(3)
    first = np.pad(given[1], 1) ^ noise(6, 6, 0.1)
    pieces = [Instance(0), Instance(3, 4, 1), Instance(2, 1, 3, given[2] ^ noise(4, 5, 0.2))]
    new = [first, _set(pieces, [*given, first], (8, 10), Style()), noise(8, 11)]
    parts = [[Instance(1, at=(1, 1))], pieces, [Instance(4, at=(-1, 2))]]
    shared = s.segment(1, s.SYMBOLS, dictionary(given, Style()))
    shared += s.segment(2, s.SYMBOLS, dictionary(new, style, 0, given, parts, (0, 1, 2, 3)), [1])
    return _one_of_each([given[0], *new], shared, [2])


def reused_contexts() -> Scene:
    symbols = glyphs(6)
    contexts: Contexts = defaultdict(int)
    shared = s.segment(1, s.SYMBOLS, dictionary(symbols[:3], Style(), 2, contexts=contexts))
    shared += s.segment(2, s.SYMBOLS, dictionary(symbols[3:], Style(), 2, symbols[:3], contexts=contexts), [1])
    return _one_of_each(symbols, shared, [1, 2])


def single_symbol(style: Style) -> Scene:
    symbols = glyphs(1)
    return typeset([Instance(0, 2, 2)], symbols, style, s.segment(1, s.SYMBOLS, dictionary(symbols, style)))


def halftone(
    template: int | None, grid: tuple[int, int, int, int], skips: bool = False, operator: int = 0, count: int = 11
) -> Scene:
    patterns = [noise(4, 4, seed=level) for level in range(count)]
    levels = np.random.default_rng(1).integers(count, size=(13, 22))
    pixels, is_inside = np.full(_SHAPE, operator & 1, np.uint8), np.zeros(levels.shape, bool)
    for (row, column), level in np.ndenumerate(levels):
        x, y = grid[0] + row * grid[3] + column * grid[2] >> 8, grid[1] + row * grid[2] - column * grid[3] >> 8
        is_inside[row, column] = -4 < x < _SHAPE[1] and -4 < y < _SHAPE[0]
        _paste(pixels, patterns[level], x, y, operator)
    depth = (count - 1).bit_length()
    data = s.halftone(levels, depth, grid, template, is_inside if skips else None, operator, operator & 1)
    shared = s.segment(1, s.PATTERNS, s.pattern_dictionary(patterns, template))
    return _page(pixels, s.segment(21, s.HALFTONE, s.region(_SHAPE) + data, [1]), shared=shared)


def _scenes() -> dict[str, Callable[[], Scene]]:
    scenes: dict[str, Callable[[], Scene]] = {"striped": striped, "reused-contexts": reused_contexts}

    def add(name: str, make: Callable[..., Scene], *arguments: object, **options: object) -> None:
        scenes[name] = partial(make, *arguments, **options)

    square, slanted = (-1100, -300, 1024, 0), (-1500, 900, 900, 330)
    for template in (0, 1, 2, 3, None):
        name = "mmr" if template is None else template
        add(f"generic-{name}", generic, template)
        add(f"generic-{name}-narrow", generic, template, width=9)
        add(f"unknown-length-{name}", of_unknown_length, template)
        add(f"halftone-{name}", halftone, template, square)
        add(f"halftone-{name}-slanted", halftone, template, slanted, skips=template is not None)
    for template in range(4):
        moved = [(-6, 0), (20, -3), (-128, -1), (5, -17)]
        add(f"generic-{template}-predicted", generic, template, predicts=True)
        add(f"generic-{template}-moved", generic, template, moved[template:][: 1 if template else 4])
        add(f"symbols-{template}", lines_of_text, Style(strip_bits=template, spacing=5 * template - 7), template)
    for operator in range(5):
        add(f"page-operator-{operator}", combined, operator, operator & 1)
        add(f"halftone-operator-{operator}", halftone, 0, slanted, operator=operator)
    add("halftone-one-pattern", halftone, 0, square, count=1)
    for corner, is_transposed in product(range(4), (False, True)):
        style = Style(None, 0, 1, corner, is_transposed, operator=corner, pixel=corner & 1)
        add(f"text-corner-{corner}{'-transposed' * is_transposed}", lines_of_text, style)
    for template in (0, 1):
        add(f"refined-{template}", refined, template)
        add(f"refined-{template}-predicted", refined, template, predicts=True)
        add(f"refined-{template}-page", refined, template, is_of_page=True)
        add(f"text-refined-{template}", lines_of_text, Style(refining=template))
        add(f"huffman-text-refined-{template}", lines_of_text, Style({"RDW": 15, "RDY": 15}, template, 2))
        add(f"derived-symbols-{template}", derived_symbols, Style(refining=template))
        add(f"huffman-derived-symbols-{template}", derived_symbols, Style({}, template))
    add("refined-moved", refined, 0, [(-3, 0), (4, 5)])
    add("single-symbol", single_symbol, Style())
    add("huffman-single-symbol", single_symbol, Style({}))
    add("huffman-plain-symbols", lines_of_text, Style({}))
    add("huffman-mmr-symbols", lines_of_text, Style({"FS": 7, "DS": 9, "DT": 12}), None, {"DH": 5, "DW": 3})
    every = dict.fromkeys(("FS", "DS", "DT", "RDW", "RDH", "RDX", "RDY", "RSIZE"), OWN)
    add("huffman-own-tables", lines_of_text, Style(every, 0), None, dict.fromkeys(("DH", "DW", "BMSIZE"), OWN))
    return scenes


SCENES = _scenes()
