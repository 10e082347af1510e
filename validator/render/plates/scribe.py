"""Turns a page into a script. Runs of path and text operators are passed on as they are, unread."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from validator.cos.stream import Stream
from validator.errors import DamagedContentError
from validator.grammar.content import ContentReader, InlineImage
from validator.grammar.content_scanner import scan_numeric_operations
from validator.grammar.content_writer import write_operation
from validator.grammar.objects import Dict, as_number, as_numbers
from validator.model.content.budget import Budget
from validator.model.content.geometry import placed_appearance
from validator.model.content.interpreter import (
    FILLING_MODES,
    FIRST_CLIPPING_MODE,
    INVISIBLE_MODE,
    STROKING_MODES,
    Interpreter,
)
from validator.model.content.operators import Instruction, operators
from validator.model.content.resources import inline_components
from validator.model.content.sources import Source, glyph_streams, is_form, own_resources
from validator.model.content.state import Colour, GraphicsState, Space, entering_form, transparency_group
from validator.model.interactive.annotations import Annotation
from validator.render.plates.press import Press
from validator.render.plates.script import (
    BLEND_MODES,
    NONSEPARABLE,
    NORMAL,
    Brush,
    Inking,
    PageScript,
    Pen,
    Placed,
    Script,
    SoftMask,
    Typeface,
)
from validator.render.plates.stock import stock_of

if TYPE_CHECKING:
    from validator.model.pages import Page

_PASSED_ON = {"path start", "path segment", "matrix", "text position", "text start", "text end"}
_PASSED_ON_BY_NAME = {"W", "W*", "w", "J", "j", "M", "d", "Tc", "Tw", "Tz", "TL", "Ts", "d0", "d1"}
_LINE_PARAMETERS = {"LW": "w", "LC": "J", "LJ": "j", "ML": "M"}
_CHANGING_ITSELF = BLEND_MODES - NONSEPARABLE - {NORMAL, "Darken", "Lighten"}
"""The modes under which a colour, blended with itself, becomes another."""


def transcribe(page: Page, annotations: bool = True) -> PageScript:
    """Return what the page prints. Raises `UndecidableError` if part of that cannot be known."""
    desk = _Desk(page)
    press = desk.stock.press(page, for_mask=False)
    scribe = _Scribe(desk, press, desk.whole, Source.of_page(page), "page", page.resources, None)
    scribe.run()
    for annotation in page.dict.dictionaries("Annots") if annotations else ():
        if (placed := placed_appearance(annotation)) and Annotation(page, annotation).is_printed:
            form, matrix = placed
            scribe.state = scribe.initial_state()
            desk.whole.items.append(b"q " + write_operation("cm", matrix))
            scribe.draw_xobject(form)
            desk.whole.items.append(b"Q")
    return desk.whole


class _Desk:
    """What the scribes of one page share."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.stock = stock_of(page.document)
        self.whole = PageScript(page.dict)
        self.budget = Budget(page)
        self.glyphs: dict[tuple[object, ...], tuple[tuple[str, Script], ...]] = {}
        self._scripts: dict[tuple[object, ...], Script] = {}
        self._open: list[Stream] = []

    def script(self, press: Press, stream: Stream, kind: str, state: GraphicsState, font: Dict | None = None) -> Script:
        key = press, stream, kind, state, font
        if key not in self._scripts:
            if stream in self._open:
                raise DamagedContentError(f"the content in object {stream.owner} draws itself")
            self.budget.enter(len(self._open))
            self._open.append(stream)
            script = Script(stream)
            scribe = _Scribe(self, press, script, Source(stream, [stream]), kind, own_resources(stream, font), state)
            scribe.run()
            self._open.pop()
            self._scripts[key] = script
            if scribe.is_shape and not scribe.resources.reads_page:
                self.stock.shapes[stream, font] = script
        return self._scripts[key]


class _Scribe(Interpreter):
    def __init__(
        self,
        desk: _Desk,
        press: Press,
        script: Script,
        source: Source,
        kind: str,
        own: Dict | None,
        state: GraphicsState | None,
    ) -> None:
        super().__init__(desk.page, source, kind, own, state)
        self.is_shape = kind == "shape"
        """Whether it is a `d1` glyph, or part of one: the text that shows it gives the colour."""
        self._desk = desk
        self._press = press
        self._document = desk.page.document
        self._script = script
        self._items = script.items
        self._written = b""
        """The bytes of the step being run."""
        self._hidden: list[bool] = [False]
        self._brush: Brush | None = None
        self._typeface: tuple[object, ...] | None = None
        self._pens: dict[tuple[object, ...], Pen | None] = {}
        self._colours: dict[bytes, Instruction] = {}

    def run(self) -> None:
        data = self._read()
        measure = inline_components(self._document, self.resources.in_force)
        steps = self._desk.stock.outliner.steps(ContentReader([data], operators(), self.limits, None, measure))
        if self.kind == "page":
            self._items.append(b"q")  # annotations follow, in the initial state
        start, pending = 0, None
        for offset, instruction, _ in steps:
            if pending:
                self._follow(pending, data[start:offset])
            start, pending = offset, instruction
        if pending:
            self._follow(pending, data[start:])
        self._items.append(b"n" + b" Q" * ((self.saved.depth if self.saved else 0) + (self.kind == "page")))

    def _read(self) -> bytes:
        parts = []
        for stream in self.source.streams:
            parts.append(stream.data("content_bytes"))
            self._desk.whole.size += len(parts[-1])
            if self._desk.whole.size > self.limits.buffer_bytes:
                raise self.limits.exceeded("buffer_bytes", f"the content of page {self.page.number}")
            if stream.is_damaged:
                raise DamagedContentError(f"the content in object {stream.owner} is damaged")
        return b"\n".join(parts)

    def _follow(self, instruction: Instruction, written: bytes) -> None:
        self._desk.budget.spend(1)
        operator, name = instruction.operator, instruction.name
        if name in ("BMC", "BDC", "EMC"):
            self._follow_layers(instruction)
        elif operator is None or not instruction.is_usable:
            return
        elif operator.category in _PASSED_ON or name in _PASSED_ON_BY_NAME:
            self._items.append(written)
            if name == "d1" and self.kind == "glyph":
                self.is_shape = True
                self.state = self.state._replace(is_colour_fixed=True)
        elif operator.category == "colour":
            self.apply(self._with_numbers(instruction, written))
        else:
            if name == "q" or (name == "Q" and self.saved):
                self._items.append(name.encode())
                self._brush = self._typeface = None
            self._written = written
            self.apply(instruction)
            if name == "Tf":
                self.state = self.state._replace(font_size=instruction.operands[1])

    def _with_numbers(self, instruction: Instruction, written: bytes) -> Instruction:
        """The outline gives 0 for the numbers of a colour."""
        if any(instruction.operands):
            return instruction
        if written not in self._colours:
            found = next(iter(scan_numeric_operations(written + b"\n", 0)), None)
            self._colours[written] = Instruction(found[0], found[1]) if found else instruction
        return self._colours[written]

    def _follow_layers(self, instruction: Instruction) -> None:
        if instruction.name == "EMC":
            del self._hidden[max(len(self._hidden) - 1, 1) :]
            return
        layer = None
        if instruction.name == "BDC" and instruction.is_usable and instruction.operands[0] == "OC":
            given = instruction.operands[1]
            layer = self.resources.dictionary("Properties", given) if type(given) is str else None
        self._hidden.append(not self._prints(layer))

    def _prints(self, layer: Dict | None = None) -> bool:
        prints = not self._hidden[-1] and self._desk.stock.visibility.prints_layer(layer)
        self._desk.whole.hides_content |= not prints
        return prints

    # Colour.

    def components(self, numbers: list[float] | tuple[float, ...]) -> tuple[float, ...]:
        return tuple(numbers)

    def _blend(self, alpha: float) -> str:
        blend = self.state.blend_mode if self.state.blend_mode in BLEND_MODES else NORMAL
        if blend != NORMAL and not self._press.for_mask:
            self._desk.whole.blends.add(blend)
        self._script.reads_backdrop |= blend != NORMAL
        if blend != NORMAL or alpha < 1 or self.state.soft_mask is not None:
            self._script.is_translucent = True
            self._desk.whole.is_opaque = False
        return blend

    def _inking_pen(self, inking: Inking, alpha: float, overprints: bool, pattern: Dict | None = None) -> Pen | None:
        if not inking.inks or alpha <= 0:
            self._desk.whole.hides_content = True
            return None
        if not self._press.for_mask:
            self._desk.whole.inkings[inking, overprints] = None
            if overprints and self.state.blend_mode in _CHANGING_ITSELF:
                self._desk.whole.blended_overprints.add(tuple(inking.inks))
        return Pen(inking, alpha, overprints, pattern)

    def _pen(self, colour: Colour, alpha: float, overprints: bool) -> Pen | None:
        key = colour, alpha, overprints, self.state.overprint_mode, self.state.blend_mode
        if key not in self._pens:
            self._pens[key] = self._new_pen(colour, alpha, overprints)
        return self._pens[key]

    def _new_pen(self, colour: Colour, alpha: float, overprints: bool) -> Pen | None:
        space, pattern, mode = self._press.space_of(colour.space), colour.pattern, self.state.overprint_mode
        if space.family != "Pattern":
            tint = self._press.tint(space, colour.components, overprints and mode == 1)
            return self._inking_pen(tint, alpha, overprints)
        self._desk.whole.hides_content = True  # a pattern can have gaps
        if type(pattern) is Stream:
            state = self.initial_state()  # so a cell does not inherit overprinting (4.6.2)
            if pattern.integer("PaintType") == 2:
                ink = Colour(self.resources.space(space.item(1)), colour.components)
                state = state._replace(fill=ink, stroke=ink, is_colour_fixed=True)
            return Pen(self._desk.script(self._press, pattern, "pattern", state), alpha, False, pattern)
        shading = pattern.dictionary("Shading") if pattern else None
        return None if shading is None else self._inking_pen(self._gradient(shading), alpha, overprints, pattern)

    def _gradient(self, shading: Dict) -> Inking:
        space = self._press.space_of(self.resources.space(shading.get("ColorSpace")))
        return self._desk.stock.gradient(self._press, shading, space)

    def _dip(self, fills: bool, strokes: bool) -> None:
        """Note the brush for what is painted next."""
        if self.is_shape:
            return
        state = self.state
        fill = self._pen(state.fill, state.fill_alpha, state.fill_overprint) if fills else None
        stroke = self._pen(state.stroke, state.stroke_alpha, state.stroke_overprint) if strokes else None
        brush = Brush(fill, stroke, self._blend(min(state.fill_alpha, state.stroke_alpha)))
        if brush != self._brush:
            self._brush = brush
            self._items.append(brush)

    def selected_parameters(self, parameters: Dict) -> None:
        for key, operator in _LINE_PARAMETERS.items():
            if (number := parameters.number(key)) is not None:
                self._items.append(write_operation(operator, [number]))
        dash = parameters.array("D") or []
        if len(dash) == 2 and (lengths := as_numbers(dash[0])) is not None:
            self._items.append(write_operation("d", [lengths, as_number(dash[1]) or 0]))
        font = parameters.array("Font") or []
        if len(font) == 2:
            self.state = self.state._replace(font_size=as_number(font[1]) or 0)
        if parameters.has("SMask"):
            self._items.append(self._soft_mask(parameters.dictionary("SMask") or Dict()))

    def _soft_mask(self, mask: Dict) -> SoftMask:
        form = mask.value("G")
        if type(form) is not Stream:
            return SoftMask()
        self._desk.whole.is_opaque = False
        press = self._desk.stock.press(self.page, for_mask=True)
        space = self.resources.space((form.dictionary("Group") or Dict()).get("CS"))
        colour = mask.numbers("BC")
        backdrop = press.tint(press.space_of(space), colour) if space and colour else None
        return SoftMask(self._desk.script(press, form, "soft mask", self.initial_state()), mask, backdrop)

    # Painting.

    def paint_path(self, fills: bool, strokes: bool) -> None:
        if (fills or strokes) and self._prints():
            self._dip(fills, strokes)
            self._items.append(self._written)
        else:
            self._items.append(b"n")

    def paint_text(self, font: Dict, items: list[Any]) -> None:
        state = self.state
        mode = state.render_mode if self._prints() else state.render_mode & FIRST_CLIPPING_MODE | INVISIBLE_MODE
        glyphs = None
        if font.name("Subtype") == "Type3":
            # Other modes have no effect on a Type 3 font (5.2.5).
            mode = INVISIBLE_MODE if mode & INVISIBLE_MODE == INVISIBLE_MODE else 0
            glyphs = self._glyphs(font)
        key = font, state.font_size, mode, id(glyphs)
        if key != self._typeface:
            self._typeface = key
            self._items.append(Typeface(font, state.font_size, mode, glyphs))
        self._dip(mode in FILLING_MODES, mode in STROKING_MODES)
        self._items.append(self._written)

    def _glyphs(self, font: Dict) -> tuple[tuple[str, Script], ...]:
        desk, state = self._desk, self.state._replace(font=None, font_size=0, render_mode=0)
        key = self._press, font, state
        if key not in desk.glyphs:
            desk.glyphs[key] = ()  # for a glyph that shows its own font
            desk.glyphs[key] = tuple(
                (name, desk.stock.shapes.get((glyph, font)) or desk.script(self._press, glyph, "glyph", state, font))
                for name, glyph in glyph_streams(font).items()
            )
        return desk.glyphs[key]

    def paint_image(self, image: Dict, space: Space | None, inline: InlineImage | None) -> None:
        if not self._prints(image.dictionary("OC")):
            return
        if not image.boolean("ImageMask"):
            press = self._press
            known = None if space is None and not image.has("ColorSpace") else press.space_of(space)
            self._place(self._desk.stock.picture(press, image, known, inline))
            return
        self._dip(True, False)
        stencil = Placed(Pen(image)) if type(image) is Stream else write_operation("BI", [inline])
        pen = self._brush.fill if self._brush else None
        if self._brush and pen and pen.alpha < 1 and pen.pattern is None:
            # PDFium applies a stencil's opacity twice, and a group's once.
            group = Script(Dict(BBox=[0, 0, 1, 1], Group=Dict(S="Transparency")))
            group.items += Brush(pen._replace(alpha=1.0), None, NORMAL), stencil
            stencil, self._brush = Placed(Pen(group, pen.alpha), self._brush.blend), None
        self._items.append(stencil)

    def paint_shading(self, shading: Dict) -> None:
        if self._prints():
            self._place(self._gradient(shading))

    def _place(self, inking: Inking) -> None:
        if pen := self._inking_pen(inking, self.state.fill_alpha, self.state.fill_overprint):
            self._items.append(Placed(pen, self._blend(pen.alpha)))
            self._brush = None

    def draw_xobject(self, xobject: Stream) -> None:
        if not is_form(xobject) or not self._prints(xobject.dictionary("OC")):
            return
        state = self.state
        kind = "shape" if self.is_shape else "form"
        script = self._desk.script(self._press, xobject, kind, entering_form(state, xobject))
        group = transparency_group(xobject)
        alpha, blend = (1.0, NORMAL) if group is None else (state.fill_alpha, self._blend(state.fill_alpha))
        self._items.append(Placed(Pen(script, alpha), blend, state.soft_mask is not None))
        self._brush = None
        reads_backdrop = script.reads_backdrop and not (group and group.boolean("I"))
        self._script.reads_backdrop |= reads_backdrop
        self._script.is_translucent |= script.is_translucent
        if reads_backdrop and blend != NORMAL:
            self._note_approximation("a blend mode inside a group that is itself blended")
        if group and group.boolean("K") and script.is_translucent:
            self._note_approximation("transparency inside a knockout group")

    def _note_approximation(self, what: str) -> None:
        if not self._press.for_mask:
            self._desk.whole.rough_groups.add(what)
