"""Runs content with its geometry, to list what it paints."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from validator.cos.stream import Stream
from validator.faults import Box, Place
from validator.grammar.content import POLYLINE, ContentReader, InlineImage, Operation
from validator.grammar.objects import Dict, as_number
from validator.model.content.budget import Budget
from validator.model.content.geometry import (
    NO_AREA,
    PathBounds,
    PathStep,
    clipped,
    matrix_at,
    multiply,
    stroked,
    transform_box,
    union,
)
from validator.model.content.interpreter import (
    FILLING_MODES,
    FIRST_CLIPPING_MODE,
    INVISIBLE_MODE,
    STROKING_MODES,
    Interpreter,
)
from validator.model.content.operators import Instruction
from validator.model.content.resources import inline_components
from validator.model.content.sources import Source, glyphs_by_code, is_form, own_resources
from validator.model.content.state import IDENTITY, Colour, GraphicsState, Space, entering_form
from validator.model.content.text_layout import TextCursor, TextRun

if TYPE_CHECKING:
    from validator.model.content.records import MarkedSequence
    from validator.model.pages import Page

_PATH_OPERANDS = {"m": 2, "l": 2, "c": 6, "v": 4, "y": 4, "h": 0, "re": 4}
_FIELDS = {"w": "line_width", "Tc": "character_spacing", "Tw": "word_spacing", "TL": "leading", "Ts": "rise"}
_FIELDS |= {"Tf": "font_size"}
_NUMBERS = {int, float}
_UNIT_SQUARE: Box = (0, 0, 1, 1)
_OPERATIONS_KEPT = 200_000


class Paint(NamedTuple):
    """One path, text run, image or shading that is painted."""

    kind: str
    """path, text, image or shading."""
    fills: bool
    """Whether it is painted in the fill colour: so is a stencil mask, but no other image."""
    strokes: bool
    state: GraphicsState
    bbox: Box | None
    """In default user space, cut by the bounds of the clip; None if the clip hides it all."""
    page: int
    stream: Stream
    offset: int
    """Of the painting operation, in the stream's decoded data."""
    marks: tuple[MarkedSequence, ...]
    """The marked content around it, outermost first, through forms too. Optional content has the tag OC."""
    forms: tuple[Stream, ...]
    """The forms, patterns and glyphs that it is inside, outermost first."""
    annotation: Dict | None
    """The annotation whose appearance it is part of."""
    within: str | None = None
    """pattern, glyph or soft mask, if it is inside one.

    A pattern's cell follows each paint that uses the pattern, and has that paint's box. Only glyphs that set their own
    colours (`d0`) are traced. A soft mask is traced where `gs` sets it, and puts no ink on the page.
    """
    text: TextRun | None = None
    source: Dict | None = None
    """The image or shading. For an inline image, its dictionary with abbreviations expanded."""
    space: Space | None = None
    """The colour space of the image or shading."""
    path: Sequence[PathStep] = ()
    """The operators that build the path, in the user space of `state.ctm`."""
    is_faded_out: bool = False
    """Whether a transparency group or a pattern around it is painted with an opacity of 0."""

    def place(self) -> Place:
        return Place(self.stream, self.page, self.bbox)


class Setting(NamedTuple):
    """What surrounds a stream that is being traced."""

    marks: tuple[MarkedSequence, ...] = ()
    forms: tuple[Stream, ...] = ()
    annotation: Dict | None = None
    within: str | None = None
    tiled: Box | None = None
    """The area that the enclosing pattern covers."""
    is_faded_out: bool = False


def _weight(operation: Operation) -> int:
    return len(operation.operands) // 2 if operation.operator == POLYLINE else 1


class Trace:
    """What the tracers of one page share."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.paints: list[Paint] = []
        self._parsed: dict[Stream, tuple[Source, list[Operation]]] = {}
        self._operations_kept = 0
        self._coloured_glyphs: dict[Dict, dict[int, Stream]] = {}
        self._budget = Budget(page)

    def take(self) -> list[Paint]:
        paints, self.paints = self.paints, []
        return paints

    def new_tracer(
        self, source: Source, kind: str, own: Dict | None, state: GraphicsState | None, setting: Setting
    ) -> Tracer:
        return Tracer(self, source, kind, own, state, setting)

    def read(self, tracer: Tracer) -> Iterable[Operation]:
        for operation in self._reader(tracer.source, tracer.resources.in_force).with_polylines():
            self._budget.spend(_weight(operation))
            yield operation

    def _reader(self, source: Source, resources: Dict | None) -> ContentReader:
        """Faults are recovered from without a word, as `content_use` is what reports them."""
        document = self.page.document
        return source.reader(document.limits, None, inline_components(document, resources))

    def run_form(self, form: Stream, kind: str, state: GraphicsState, setting: Setting) -> None:
        ctm, box = multiply(matrix_at(form), state.ctm), form.rectangle("BBox")
        clip = state.clip if box is None else clipped(transform_box(box, ctm), state.clip) or NO_AREA
        inside = entering_form(state, form)
        if state.fill_alpha <= 0 < inside.fill_alpha:
            setting = setting._replace(is_faded_out=True)
        self.run(form, kind, inside._replace(ctm=ctm, clip=clip), setting)

    def run(self, stream: Stream, kind: str, state: GraphicsState, setting: Setting, font: Dict | None = None) -> None:
        if stream in setting.forms:
            return  # it draws itself, which `content_use` reports
        self._budget.enter(len(setting.forms))
        source, parsed = self._parsed.get(stream) or (Source(stream, [stream]), None)
        inside = setting._replace(forms=(*setting.forms, stream))
        tracer = self.new_tracer(source, kind, own_resources(stream, font), state, inside)
        kept: list[Operation] = []
        weight = 0
        self._budget.spend(sum(map(_weight, parsed or ())))
        for operation in self.read(tracer) if parsed is None else parsed:
            tracer.follow(operation)
            if parsed is None and (weight := weight + _weight(operation)) < _OPERATIONS_KEPT:
                kept.append(operation)
        if parsed is None and self._operations_kept + weight < _OPERATIONS_KEPT:
            self._operations_kept += weight
            self._parsed[stream] = source, kept

    def coloured_glyphs(self, font: Dict) -> dict[int, Stream]:
        """Return the glyphs of a Type 3 font that are more than a shape."""
        if font not in self._coloured_glyphs:
            found = self._coloured_glyphs[font] = {}
            for code, glyph in glyphs_by_code(font).items():
                first = next(iter(self._reader(Source(glyph, [glyph]), None)), None)
                if first and first.operator != "d1":
                    found[code] = glyph
        return self._coloured_glyphs[font]


class Tracer(Interpreter):
    def __init__(
        self, trace: Trace, source: Source, kind: str, own: Dict | None, state: GraphicsState | None, setting: Setting
    ) -> None:
        super().__init__(trace.page, source, kind, own, state)
        self._trace = trace
        self._setting = setting
        self._entry = self.state
        self._path = PathBounds()
        self._will_clip = False
        self._cursor = TextCursor()
        self._text_clip: Box | None = None

    def follow(self, operation: Operation) -> None:
        name, operands, self.offset, _ = operation
        if _PATH_OPERANDS.get(name) == len(operands) and _NUMBERS.issuperset(map(type, operands)):
            self._path.add(name, operands, self.state.ctm)
            return
        if name == POLYLINE:
            self._path.add_lines(operands, self.state.ctm)
            return
        instruction = Instruction(name, operands)
        if name in ("BMC", "BDC"):
            self.begin_marked(instruction)
        elif name == "EMC":
            self.end_marked()
        elif instruction.is_usable:
            self._follow_geometry(name, instruction.operands)
        self.apply(instruction)

    def _follow_geometry(self, name: str, operands: list[Any]) -> None:
        state = self.state
        if name in _FIELDS:
            self.state = state._replace(**{_FIELDS[name]: operands[-1]})
        elif name == "cm":
            self.state = state._replace(ctm=multiply(operands, state.ctm))
        elif name in _PATH_OPERANDS:
            self._path.add(name, operands, state.ctm)
        elif name in ("W", "W*"):
            self._will_clip = True
        else:
            self._follow_text(name, operands)

    def _follow_text(self, name: str, operands: list[Any]) -> None:
        if name == "Tz":
            self.state = self.state._replace(horizontal_scale=operands[0] / 100)
        elif name == "TD":
            self.state = self.state._replace(leading=-operands[1])
        elif name == '"':
            self.state = self.state._replace(word_spacing=operands[0], character_spacing=operands[1])
        if name in ("Td", "TD"):
            self._cursor.move(*operands)
        elif name in ("T*", "'", '"'):
            self._cursor.move(0, -self.state.leading)
        elif name in ("Tm", "BT"):
            self._cursor.set(operands or IDENTITY)
        elif name == "ET" and self._text_clip:
            self._clip_to(self._text_clip)
            self._text_clip = None

    def _clip_to(self, box: Box | None) -> None:
        self.state = self.state._replace(clip=clipped(box, self.state.clip) or NO_AREA)

    def _inner_setting(self, within: str | None = None) -> Setting:
        setting = self._setting
        if within and setting.within != "soft mask":
            setting = setting._replace(within=within)
        return setting._replace(marks=(*setting.marks, *self.marks)) if self.marks else setting

    def _emit(self, kind: str, fills: bool, strokes: bool, box: Box | None, **details: Any) -> None:
        state, setting = self.state, self._setting
        box = clipped(box, state.clip)
        if box and setting.tiled:
            box = setting.tiled
        stream, offset = self.source.locate(self.offset)
        around = (*setting.marks, *self.marks), setting.forms, setting.annotation, setting.within
        if setting.is_faded_out:
            details["is_faded_out"] = True
        paint = Paint(kind, fills, strokes, state, box, self.page.number, stream, offset, *around, **details)
        self._trace.paints.append(paint)
        for colour, is_painted, alpha in (
            (state.fill, fills, state.fill_alpha),
            (state.stroke, strokes, state.stroke_alpha),
        ):
            if is_painted and box and colour.pattern is not None:
                self._paint_pattern(paint, colour, colour.pattern, box, alpha <= 0 or setting.is_faded_out)

    def _paint_pattern(self, paint: Paint, colour: Colour, pattern: Dict, box: Box, is_faded_out: bool) -> None:
        # A pattern is fixed to the space that its stream started in (8.7.2).
        ctm = multiply(matrix_at(pattern), self._entry.ctm)
        setting = self._inner_setting("pattern")._replace(tiled=box, is_faded_out=is_faded_out)
        if type(pattern) is Stream:
            state = self.initial_state()._replace(ctm=ctm, group=self.state.group)
            if pattern.integer("PaintType") == 2:
                definition = colour.space.value if colour.space else None
                base = definition[1] if type(definition) is list and len(definition) > 1 else None
                ink = Colour(self.resources.space(base), colour.components)
                state = state._replace(fill=ink, stroke=ink, is_colour_fixed=True)
            self._trace.run(pattern, "pattern", state, setting)
        elif (shading := pattern.dictionary("Shading")) is not None:
            space = self.resources.space(shading.get("ColorSpace"))
            painted = paint._replace(kind="shading", fills=False, strokes=False, text=None, is_faded_out=is_faded_out)
            state = self.state._replace(ctm=ctm)
            self._trace.paints.append(painted._replace(state=state, within=setting.within, source=shading, space=space))

    def components(self, numbers: list[float] | tuple[float, ...]) -> tuple[float, ...]:
        return tuple(numbers)

    def selected_parameters(self, parameters: Dict) -> None:
        if (width := parameters.number("LW")) is not None:
            self.state = self.state._replace(line_width=width)
        font = parameters.array("Font") or []
        if len(font) == 2 and (size := as_number(font[1])) is not None:
            self.state = self.state._replace(font_size=size)
        form = (parameters.dictionary("SMask") or Dict()).value("G")
        if type(form) is Stream:
            state = self.initial_state()._replace(ctm=self.state.ctm)
            self._trace.run_form(form, "soft mask", state, self._inner_setting("soft mask"))

    def paint_path(self, fills: bool, strokes: bool) -> None:
        steps, box = self._path.steps, self._path.take()
        if box and (fills or strokes):
            inked = stroked(box, self.state.line_width, self.state.ctm) if strokes else box
            self._emit("path", fills, strokes, inked, path=steps)
        if self._will_clip:
            self._will_clip = False
            self._clip_to(box)

    def paint_text(self, font: Dict, items: list[Any]) -> None:
        from validator.model.fonts.font import font_for

        state = self.state
        run, box = self._cursor.show(font_for(self.page.document, font), items, state)
        if box is None:
            return
        self._emit("text", state.render_mode in FILLING_MODES, state.render_mode in STROKING_MODES, box, text=run)
        if state.render_mode >= FIRST_CLIPPING_MODE:
            self._text_clip = union(self._text_clip, box)
        if state.render_mode != INVISIBLE_MODE and (glyphs := self._trace.coloured_glyphs(font)):
            size, glyph_space = state.font_size, matrix_at(font, "FontMatrix")
            for code, along in run.origins:
                if code in glyphs:
                    placed = multiply((size * state.horizontal_scale, 0, 0, size, along, state.rise), run.matrix)
                    inside = state._replace(ctm=multiply(glyph_space, placed), font=None, render_mode=0)
                    self._trace.run(glyphs[code], "glyph", inside, self._inner_setting("glyph"), font)

    def paint_image(self, image: Dict, space: Space | None, inline: InlineImage | None) -> None:
        box = transform_box(_UNIT_SQUARE, self.state.ctm)
        self._emit("image", image.boolean("ImageMask") is True, False, box, source=image, space=space)

    def paint_shading(self, shading: Dict) -> None:
        extent = shading.rectangle("BBox")
        box = transform_box(extent, self.state.ctm) if extent else self.state.clip or self.page.media_box
        self._emit("shading", False, False, box, source=shading, space=self.resources.space(shading.get("ColorSpace")))

    def draw_xobject(self, xobject: Stream) -> None:
        if is_form(xobject):
            self._trace.run_form(xobject, "form", self.state, self._inner_setting())
