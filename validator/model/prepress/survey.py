"""Traces each page once, and boils its paints down to the few pieces of artwork that rules need to see."""

from __future__ import annotations

from itertools import islice
from math import frexp, hypot
from typing import TYPE_CHECKING, Any

from validator.errors import UndecidableError
from validator.faults import Box
from validator.grammar.objects import Dict
from validator.model.colour.spaces import DEVICE_CMYK, DEVICE_GRAY, DEVICE_RGB, PROCESS_INKS, ColourSpace, colour_space
from validator.model.content.geometry import clipped, contains, overlaps, union, widened
from validator.model.content.paints import Paint, paints
from validator.model.content.state import Colour
from validator.model.content.use import content_use
from validator.model.prepress.artwork import Artwork
from validator.model.prepress.boxes import PrintPage, print_pages
from validator.model.prepress.inks import InkColour, flat_colour, varying_colour
from validator.model.prepress.shapes import part_boxes, rule_width, stroke_width
from validator.model.prepress.type3 import em_scale
from validator.model.prepress.underlay import Underlay
from validator.model.prepress.visibility import Visibility
from validator.model.subject import per_document

if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from validator.model.document import Document

_EVERYWHERE: Box = (-1e30, -1e30, 1e30, 1e30)
_EDGE = 0.3
"""Points. A crop mark that only touches the trim, with its pen's width, is not on the page."""
_WIDEST_RULE = 4.0
"""Points. A wider filled rectangle is a shape, not a line."""
_NEAR = 12.0
_PLACES_OF_A_KIND = 8
_PARTS_KEPT = 16
_COLOURS_KEPT = 4096
_QUOTED = 30
_BLANKS = " \t\n\r\xa0"
_NOTHING: frozenset[str] = frozenset()
_PLAIN_BLENDS = ("Normal", "Compatible")


def all_artwork(document: Document) -> Iterator[Artwork]:
    """Yield the artwork of each page that could be traced, and then raise what stopped another."""
    survey = _survey(document)
    yield from survey.artwork
    if survey.error:
        raise survey.error


def is_only_in_hidden_text(document: Document, font: Dict) -> bool:
    """Tell whether all text in this font is off the page, clipped away, or in something that does not print."""
    survey = _survey(document)
    return survey.error is None and font in survey.hidden_fonts and font not in survey.printed_fonts


class _Survey:
    def __init__(self, document: Document) -> None:
        self.artwork: list[Artwork] = []
        self.printed_fonts: set[Dict | None] = set()
        self.hidden_fonts: set[Dict | None] = set()
        self.error: UndecidableError | None = None
        self._visibility = Visibility(document)
        palette = _Palette(document)
        for sheet in print_pages(document):
            survey = _PageSurvey(sheet, palette)
            try:
                self._trace(sheet, survey)
            except UndecidableError as error:
                self.error = error
            self.artwork += survey.finish()
            if self.error:
                break

    def _trace(self, sheet: PrintPage, survey: _PageSurvey) -> None:
        media = sheet.box("MediaBox")
        for paint in paints(sheet.page):
            prints = self._visibility.prints(paint)
            if prints:
                survey.add(paint)
            if paint.text:
                # A RIP needs the font for the slug and for a soft mask too.
                is_needed = (prints or paint.within == "soft mask") and clipped(paint.bbox, media) is not None
                (self.printed_fonts if is_needed else self.hidden_fonts).add(paint.state.font)


@per_document
def _survey(document: Document) -> _Survey:
    content_use(document)  # content that is over a limit stops the quick pass far sooner than it would a trace
    return _Survey(document)


class _Palette:
    """The colours met so far, each with a key that is equal for colours that no rule tells apart."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._known: dict[object, tuple[InkColour, frozenset[str], object]] = {}

    def of(self, paint: Paint, colour: Colour | None) -> tuple[InkColour, frozenset[str], object]:
        key = colour or (paint.source, paint.space)
        known = self._known.get(key)
        if known is None:
            if len(self._known) > _COLOURS_KEPT:
                self._known.clear()
            found = flat_colour(self._document, colour.space, colour.components) if colour else self._varying(paint)
            plates = frozenset(PROCESS_INKS if "All" in found.inks else found.inks)
            selected = colour.space if colour else paint.space
            known = self._known[key] = found, plates, (selected, found.space, *found.inks, found.is_black)
        return known

    def _varying(self, paint: Paint) -> InkColour:
        source, selected = paint.source or Dict(), paint.space
        space = colour_space(self._document, selected.value) if selected else self._codec_space(source)
        return varying_colour(self._document, space, selected.resources if selected else None, source)

    def _codec_space(self, image: Dict) -> ColourSpace | None:
        """JPEG 2000 data may name its own colours (ISO 32000-1, 7.4.9)."""
        from validator.model.images.image import Image

        header = Image(self._document, image).jpeg_2000
        channels = header.channels - header.has_opacity if header and header.channels else None
        if header and header.has_palette:
            channels = 3
        return {1: DEVICE_GRAY, 3: DEVICE_RGB, 4: DEVICE_CMYK}.get(channels or 0)


class _PageSurvey:
    def __init__(self, sheet: PrintPage, palette: _Palette) -> None:
        self._sheet = sheet
        self._palette = palette
        self._unit = sheet.page.user_unit
        self._product = sheet.product_box or _EVERYWHERE
        self._trim = widened(sheet.trim_box, -_EDGE / self._unit) if sheet.trim_box else self._product
        self._underlay = Underlay()
        self._alike: dict[object, list[Artwork]] = {}
        self._count = 0

    def finish(self) -> list[Artwork]:
        found = [artwork for pieces in self._alike.values() for artwork in pieces]
        if self._count == 1 and found[0].kind == "image":
            found[0].is_whole_page = contains(found[0].box, widened(self._trim, -_EDGE))
        return found

    def add(self, paint: Paint) -> None:
        box, state = paint.bbox, paint.state
        if box is None or (paint.kind != "path" and (box[0] == box[2] or box[1] == box[3])):
            return
        if paint.text and paint.text.text.isspace() and not paint.text.text.strip(_BLANKS):
            return
        if paint.kind == "shading" or (paint.kind == "image" and not paint.fills):
            if state.fill_alpha > 0 or (paint.kind == "shading" and paint.within == "pattern"):
                self._add_part(paint, box, None, False)
            return
        if paint.fills and state.fill_alpha > 0:
            self._add_part(paint, box, state.fill, False)
        if paint.strokes and state.stroke_alpha > 0:
            self._add_part(paint, box, state.stroke, True)

    def _add_part(self, paint: Paint, box: Box, selected: Colour | None, is_stroke: bool) -> None:
        """Note the fill or the stroke of a paint."""
        state = paint.state
        colour, plates, colour_key = self._palette.of(paint, selected)
        placed = (box, True) if contains(self._trim, box) else self._on_product(paint, box, is_stroke)
        if colour.paints_nothing or placed is None:
            return
        box, is_in_trim = placed
        overprints = state.stroke_overprint if is_stroke else state.fill_overprint
        alpha = state.stroke_alpha if is_stroke else state.fill_alpha
        is_opaque = alpha >= 1 and state.blend_mode in _PLAIN_BLENDS and state.soft_mask is None
        is_neutral = colour.is_white or colour.inks == ["Black"]
        beneath = self._underlay.inks_beneath(box) if is_neutral and selected else _NOTHING
        measures, measured_key = self._measure(paint, colour, is_stroke)
        ink_count = self._inks_of_text(paint) if paint.text else len(plates)
        traits = paint.kind, is_stroke, ink_count, overprints, state.overprint_mode, is_opaque, is_in_trim, beneath
        self._count += 1
        pieces = self._alike.setdefault((traits, colour_key, measured_key), [])
        if pieces and (len(pieces) == _PLACES_OF_A_KIND or overlaps(widened(pieces[-1].box, _NEAR), box)):
            _join(pieces[-1], box, measures)
        else:
            is_object = paint.kind == "image" and type(paint.source) is not Dict
            artwork = Artwork(self._sheet, paint.source if is_object and paint.source else paint.stream, box)
            artwork.kind, artwork.is_stroke, artwork.ink_count, artwork.overprints = traits[:4]
            artwork.overprint_mode, artwork.is_opaque, artwork.is_in_trim, artwork.inks_beneath = traits[4:]
            artwork.colour = colour
            vars(artwork).update(measures)
            if paint.text:
                artwork.text = _shortened(paint.text.text)
            pieces.append(artwork)
        if not (is_stroke and paint.fills):
            self._lay_down(paint, box, plates, is_stroke, is_opaque and not overprints and colour.space is not None)

    def _on_product(self, paint: Paint, box: Box, is_stroke: bool) -> tuple[Box, bool] | None:
        """Return the bounds of what is on the product, if anything is, and whether any of it is in the trim."""
        parts: Iterable[Box] = [box]
        if paint.path and paint.within != "pattern":
            # Crop marks are often one path, whose bounds take in the whole page.
            boxes = part_boxes(paint.path, paint.state.ctm, paint.state.line_width if is_stroke else None)
            parts = filter(None, (clipped(part, paint.state.clip) for part in boxes))
        in_trim = in_bleed = None
        for part in parts:
            if overlaps(part, self._trim):
                in_trim = union(in_trim, part)
                if len(paint.path) > _PARTS_KEPT * 4:
                    in_trim = box  # a drawing, not marks: its whole bounds will do
                    break
            elif overlaps(part, self._product):
                in_bleed = union(in_bleed, part)
        bounds = clipped(in_trim or in_bleed, self._product)
        return bounds and (bounds, in_trim is not None)

    def _measure(self, paint: Paint, colour: InkColour, is_stroke: bool) -> tuple[dict[str, Any], object]:
        """Return the measurements by name, and a key that is equal for those that are about the same."""
        state = paint.state
        if paint.kind == "image":
            measures = _image_measures(paint, self._unit)
            shape = paint.source if type(paint.source) is not Dict else repr(measures.get("pixels"))
            return measures, (shape, measures.get("is_bitmap"), _step(measures.get("resolution")))
        width = stroke_width(state.line_width, paint.path, state.ctm) * self._unit if is_stroke else None
        if paint.text and not (is_stroke and paint.fills):
            size = paint.text.size * self._unit * em_scale(self._sheet.document, state.font)
            tints = None if colour.total is None else (round(colour.total), round(colour.black or 0))
            return {"text_size": size, "line_width": width}, (_step(size), _step(width), tints)
        if paint.kind == "path" and not paint.strokes and paint.within != "glyph":
            width = rule_width(paint.path, state.ctm)
            width = width * self._unit if width is not None and width * self._unit < _WIDEST_RULE else None
        return {"line_width": width}, _step(width)

    def _inks_of_text(self, paint: Paint) -> int:
        inks = _NOTHING
        for colour, is_painted in (paint.state.fill, paint.fills), (paint.state.stroke, paint.strokes):
            shading = colour.pattern.dictionary("Shading") if is_painted and colour.pattern is not None else None
            if shading is not None:
                space = colour_space(self._sheet.document, shading.get("ColorSpace"))
                inks = inks.union(varying_colour(self._sheet.document, space, None, shading).inks)
            elif is_painted:
                inks |= self._palette.of(paint, colour)[1]
        return len(inks)

    def _lay_down(self, paint: Paint, box: Box, plates: frozenset[str], is_stroke: bool, knocks_out: bool) -> None:
        steps, ctm = paint.path, paint.state.ctm
        if is_stroke and len(steps) <= _PARTS_KEPT and min(box[2] - box[0], box[3] - box[1]) > 2 * _NEAR and steps:
            # A frame is not beneath what it surrounds.
            for part in islice(part_boxes(steps, ctm, paint.state.line_width), _PARTS_KEPT):
                self._underlay.add(part, plates, False)
            return
        is_rectangle = len(steps) == 1 and not is_stroke and not ctm[1] and not ctm[2] and paint.within is None
        if plates or (is_rectangle and knocks_out):
            self._underlay.add(box, plates, is_rectangle and knocks_out)


def _join(artwork: Artwork, box: Box, measures: dict[str, Any]) -> None:
    if artwork.kind != "image":
        artwork.box = union(artwork.box, box)
    for name in ("text_size", "line_width", "resolution"):
        if (value := measures.get(name)) is not None and value < getattr(artwork, name):
            setattr(artwork, name, value)


def _step(value: float | None) -> tuple[int, int] | None:
    """Sort a measurement into steps of 1 to 2 %, so that a page has few kinds of artwork however much it paints."""
    if value is None:
        return None
    fraction, exponent = frexp(value)
    return int(fraction * 128), exponent


def _shortened(text: str) -> str:
    text = text.strip()
    return text if len(text) <= _QUOTED else f"{text[:_QUOTED].rstrip()}…"


def _image_measures(paint: Paint, unit: float) -> dict[str, Any]:
    image, (a, b, c, d, _, _) = paint.source or Dict(), paint.state.ctm
    width, height = image.number("Width") or 0, image.number("Height") or 0
    if not (1 <= width < 2**31 and 1 <= height < 2**31) or a * d == b * c:
        return {"is_stencil": paint.fills}
    axes = [(width, hypot(a, b)), (height, hypot(c, d))]
    # Along an axis of one pixel nothing changes, so there is nothing to resolve.
    counted = [axis for axis in axes if axis[0] > 1] or axes
    has_one_ink = paint.space is None or paint.space.components == 1
    return {
        "resolution": min(72 * pixels / (length * unit) for pixels, length in counted),
        "pixels": [int(width), int(height)],
        "is_stencil": paint.fills,
        "is_bitmap": paint.fills or (image.number("BitsPerComponent") == 1 and has_one_ink),
    }
