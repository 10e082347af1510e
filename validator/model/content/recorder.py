"""Notes the resources, colours and transparency that one content stream uses."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from validator.cos.stream import Stream
from validator.grammar.inline_image import InlineImage
from validator.grammar.objects import Dict
from validator.model.content.interpreter import FILLING_MODES, STROKING_MODES, Interpreter
from validator.model.content.records import ColourUse, Site, TransparencyUse, XObjectUse
from validator.model.content.sources import Source, is_form
from validator.model.content.state import (
    OPAQUE_MODES,
    Colour,
    GraphicsState,
    Space,
    entering_form,
    transparency_group,
    with_parameters,
)

if TYPE_CHECKING:
    from validator.model.content.walk import Walk
    from validator.model.pages import Page


class Outcome:
    """What one stream uses when it starts in one state. It holds on any page with the same default colour spaces."""

    __slots__ = ("children", "reads_page", "records", "transparency")

    def __init__(self) -> None:
        self.records: dict[tuple[str, object], Site] = {}
        """By the name of a table of `ContentUse`, and a record for it."""
        self.children: dict[Outcome, None] = {}
        self.transparency: dict[TransparencyUse, Site] = {}
        """Its own, and that of the children that it really paints."""
        self.reads_page = False
        """Whether it holds only for one page's resources."""


class Recorder(Interpreter):
    """Hearing the same thing twice changes nothing, so an instruction need be run only once in each state."""

    def __init__(
        self, walk: Walk, page: Page, source: Source, kind: str, own: Dict | None, state: GraphicsState | None
    ) -> None:
        super().__init__(page, source, kind, own, state)
        self.outcome = Outcome()
        self._walk = walk
        self._glyph_states: dict[Dict, dict[GraphicsState, None]] = {}
        """The Type 3 fonts of which it matters which glyphs are shown, with the states that those inherit."""

    def site(self) -> Site:
        return Site(self.page.number, *self.source.locate(self.offset))

    def _record(self, table: str, record: object) -> None:
        if (table, record) not in self.outcome.records:
            self.outcome.records[table, record] = self.site()

    def _note_transparency(self, cause: str, source: Dict | None = None) -> None:
        self.outcome.transparency.setdefault(TransparencyUse(cause, source), self.site())

    def _adopt(self, child: Outcome) -> Outcome:
        self.outcome.children[child] = None
        self.outcome.reads_page |= child.reads_page
        return child

    def _paint_child(self, child: Outcome) -> None:
        self.outcome.transparency.update(child.transparency)

    def _enter(self, stream: Stream, kind: str, state: GraphicsState, font: Dict | None = None) -> Outcome:
        return self._adopt(self._walk.outcome(self.page, stream, kind, state, self.fault, font))

    def _use_colour(self, space: Space | None, role: str, is_painted: bool) -> None:
        if space is not None:
            state = self.state
            overprint = is_painted and (state.stroke_overprint if role == "stroke" else state.fill_overprint)
            mode = state.overprint_mode if is_painted else 0
            self._record("colours", ColourUse(space, role, is_painted, overprint, mode, state.group, state.shapes_mask))

    def _use_shading(self, shading: Dict, is_painted: bool) -> None:
        self._record("shadings", shading)
        self._use_colour(self.resources.space(shading.get("ColorSpace")), "shading", is_painted)

    def _use_pattern(self, pattern: Dict, is_painted: bool) -> None:
        self._record("patterns", pattern)
        if type(pattern) is Stream:
            state = self.initial_state()._replace(group=self.state.group, shapes_mask=self.state.shapes_mask)
            cell = self._enter(pattern, "pattern", state._replace(is_colour_fixed=pattern.integer("PaintType") == 2))
            if is_painted:
                self._paint_child(cell)
            return
        if (shading := pattern.dictionary("Shading")) is not None:
            self._use_shading(shading, is_painted)
        if (parameters := pattern.dictionary("ExtGState")) is not None:
            self._record("ext_gstates", parameters)
            if is_painted:
                self._composite(with_parameters(self.initial_state(), parameters), "fill")

    def _composite(self, state: GraphicsState, role: str) -> None:
        if (state.stroke_alpha if role == "stroke" else state.fill_alpha) < 1:
            self._note_transparency(f"{role} alpha")
        if state.blend_mode not in OPAQUE_MODES:
            self._note_transparency("blend mode")
        if state.soft_mask is not None:
            self._note_transparency("soft mask", state.soft_mask)

    def selected_colour(self, colour: Colour, role: str) -> None:
        self._use_colour(colour.space, role, False)
        if colour.pattern is not None:
            self._use_pattern(colour.pattern, False)

    def selected_intent(self, intent: str) -> None:
        self._record("intents", intent)

    def selected_parameters(self, parameters: Dict) -> None:
        self._record("ext_gstates", parameters)
        form = (parameters.dictionary("SMask") or Dict()).value("G")
        if type(form) is Stream:
            self._record("xobjects", XObjectUse(form, "soft mask"))
            self._enter(form, "soft mask", entering_form(self.initial_state()._replace(shapes_mask=True), form))

    def paint_path(self, fills: bool, strokes: bool) -> None:
        for role, colour, is_painted in ("fill", self.state.fill, fills), ("stroke", self.state.stroke, strokes):
            if is_painted:
                self._composite(self.state, role)
                if not self.state.is_colour_fixed:
                    self._use_colour(colour.space, role, True)
                    if colour.pattern is not None:
                        self._use_pattern(colour.pattern, True)

    def paint_text(self, font: Dict, items: list[Any]) -> None:
        self.paint_path(self.state.render_mode in FILLING_MODES, self.state.render_mode in STROKING_MODES)
        if font.name("Subtype") == "Type3":
            state = self.state._replace(font=None, has_font=False, render_mode=0)
            whole = self._walk.font_outcome(self.page, font, state, self.fault)
            if whole is None or self._adopt(whole).transparency:
                self._glyph_states.setdefault(font, {})[state] = None

    def paint_image(self, image: Dict, space: Space | None, inline: InlineImage | None) -> None:
        if inline is not None:
            use = self._walk.inline_use(inline, space)
            if self.kind == "glyph":
                # A bitmap font has hundreds, and is on every page.
                self._walk.use.inline_images.setdefault(use, [self.site()])
            else:
                self._record("inline_images", use)
        elif type(image) is Stream:
            self._record("xobjects", XObjectUse(image, "Do"))
            if image.dictionary("SMask") is not None or image.integer("SMaskInData"):
                self._note_transparency("image mask", image)
        if image.boolean("ImageMask"):
            self.paint_path(True, False)
        else:
            self._composite(self.state, "fill")
            self._use_colour(space, "image", True)

    def paint_shading(self, shading: Dict) -> None:
        self._composite(self.state, "fill")
        self._use_shading(shading, True)

    def draw_xobject(self, xobject: Stream) -> None:
        self._record("xobjects", XObjectUse(xobject, "Do"))
        if is_form(xobject):
            if transparency_group(xobject) is not None:
                self._note_transparency("group", xobject)
            self._paint_child(self._enter(xobject, "form", entering_form(self.state, xobject)))
