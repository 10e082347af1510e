"""Runs one content stream to learn what it uses."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any

from validator.cos.stream import Stream
from validator.grammar.inline_image import InlineImage
from validator.grammar.objects import Dict
from validator.model.content import records
from validator.model.content.interpreter import FILLING_MODES, STROKING_MODES, Interpreter, Saved
from validator.model.content.operators import Instruction
from validator.model.content.outline import Step
from validator.model.content.records import ColourUse, MarkedContent, Site, TextUse, TransparencyUse, XObjectUse
from validator.model.content.shown import strings_in
from validator.model.content.sources import Source, glyphs_by_code, is_form
from validator.model.content.state import (
    Colour,
    GraphicsState,
    Space,
    entering_form,
    transparency_group,
    with_parameters,
)
from validator.model.content.syntax import Position

if TYPE_CHECKING:
    from validator.model.content.walk import Walk
    from validator.model.pages import Page

_OPAQUE_MODES = ("Normal", "Compatible")
_MOVES_KEPT = 50_000
_RUNS_GATHERED = 2_000
_LONG_RUN = 1 << 14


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


class _Situation:
    """All that an instruction's effect depends on, and where each instruction already run here has led."""

    __slots__ = ("moves", "position", "saved", "state", "text")

    def __init__(self, state: GraphicsState, saved: Saved | None, position: Position) -> None:
        self.state = state
        self.saved = saved
        self.position = position
        self.moves: dict[object, tuple[_Situation, _Tally | None]] = {}
        self.text: list[bytes] | None = None
        """Where text shown here goes, if no replacement text covers it."""


class Survey(Interpreter):
    """Content repeats itself, so each instruction is interpreted once in each situation, and after that looked up.

    Only what must be counted every time (marked content, strings) runs again: the tallies.
    """

    def __init__(
        self, walk: Walk, page: Page, source: Source, kind: str, own: Dict | None, state: GraphicsState | None
    ) -> None:
        super().__init__(page, source, kind, own, state)
        self.outcome = Outcome()
        self._walk = walk
        self._marked = MarkedContent(source.owner, kind, page.number)
        walk.use.marked.setdefault(source.owner, self._marked)
        self._situations: dict[tuple[GraphicsState, Saved | None, Position], _Situation] = {}
        self._moves_kept = 0
        self._has_faulted = False
        self._text: dict[TextUse, tuple[list[bytes], Site]] = {}
        self._glyph_states: dict[Dict, dict[GraphicsState, None]] = {}
        """The Type 3 fonts of which it matters which glyphs are shown, with the states that those inherit."""

    def run(self, steps: Iterator[Step]) -> Outcome:
        situation = self._current_situation()
        offset = 0
        for offset, instruction, text in islice(steps, self.limits.operations):
            move = situation.moves.get(instruction.key)
            if move is None:
                self.offset = offset
                move = self._interpret(situation, instruction)
            situation, tally = move
            if tally is not None:
                self.offset = offset
                tally(self, situation, instruction, text)
        if next(steps, None):
            raise self.limits.exceeded("operations", f"the content of page {self.page.number}")
        self.offset = offset
        self._resume(situation)
        for use in self._text:
            self._gather(use)
        if not (self.source.is_damaged or self._walk.is_cut_short(self.source)):
            self.finish()
        self.outcome.reads_page |= self.resources.reads_page
        self._forget_situations()
        return self.outcome

    def site(self) -> Site:
        return Site(self.page.number, *self.source.locate(self.offset))

    def _resume(self, situation: _Situation) -> None:
        self.state, self.saved, self.position = situation.state, situation.saved, situation.position

    def _current_situation(self) -> _Situation:
        key = self.state, self.saved, self.position
        situation = self._situations.get(key)
        if situation is None:
            situation = self._situations[key] = _Situation(*key)
        return situation

    def _forget_situations(self) -> None:
        for situation in self._situations.values():
            situation.moves.clear()
        self._situations.clear()
        self._moves_kept = 0

    def _interpret(self, situation: _Situation, instruction: Instruction) -> tuple[_Situation, _Tally | None]:
        if self._moves_kept > _MOVES_KEPT:
            self._forget_situations()
        self._resume(situation)
        self._has_faulted = False
        self.apply(instruction)
        if instruction.name == "q" and self.saved:
            self._walk.note_save_depth(self.source.owner, self.saved.depth, self.site)
        move = self._current_situation(), self._tally_for(instruction)
        if not self._has_faulted:
            situation.moves[instruction.key] = move
        self._moves_kept += 1
        return move

    # Tallies: run at every occurrence.

    def _tally_for(self, instruction: Instruction) -> _Tally | None:
        operator = instruction.operator
        if operator is None or not (instruction.is_usable or operator.category == "marked content"):
            return None
        if operator.category == "path paint":
            return Survey._tally_path if operator.fills or operator.strokes else None
        return Survey._tally_text if operator.category == "text show" else _TALLIES.get(operator.name)

    def _tally_paint(self, kind: int) -> None:
        if self.marks:
            self.marks[-1].paints |= kind
        elif kind not in self._marked.unmarked:
            self._marked.unmarked[kind] = self.site()

    def _tally_path(self, situation: _Situation, instruction: Instruction, text: bytes | None) -> None:
        self._tally_paint(records.PATH)

    def _tally_inline(self, situation: _Situation, instruction: Instruction, text: bytes | None) -> None:
        self._tally_paint(records.IMAGE)

    def _tally_shading(self, situation: _Situation, instruction: Instruction, text: bytes | None) -> None:
        self._tally_paint(records.SHADING)

    def _tally_xobject(self, situation: _Situation, instruction: Instruction, text: bytes | None) -> None:
        xobject = self.resources.find("XObject", instruction.operands[0])
        if type(xobject) is Stream:
            key = xobject, self.marks[-1] if self.marks else None
            self._marked.xobjects[key] = self._marked.xobjects.get(key, 0) + 1
            if xobject.name("Subtype") == "Image":
                self._tally_paint(records.IMAGE)

    def _tally_begin(self, situation: _Situation, instruction: Instruction, text: bytes | None) -> None:
        self._marked.sequences.append(self.begin_marked(instruction))
        self._walk.count_mark()

    def _tally_end(self, situation: _Situation, instruction: Instruction, text: bytes | None) -> None:
        self.end_marked()

    def _tally_point(self, situation: _Situation, instruction: Instruction, text: bytes | None) -> None:
        self._marked.points.append(self.mark(instruction))
        self._walk.count_mark()

    def _tally_text(self, situation: _Situation, instruction: Instruction, text: bytes | None) -> None:
        self._tally_paint(records.TEXT)
        if text is None:
            items = instruction.operands[-1] if instruction.name == "TJ" else instruction.operands[-1:]
            text = b"".join(b"<%b>" % item.hex().encode() for item in items if type(item) is bytes)
        inside = self.marks[-1] if self.marks else None
        is_covered = inside is not None and (inside.has_actual_text or inside.has_alt)
        runs = None if is_covered else situation.text
        if runs is not None and len(runs) < _RUNS_GATHERED and len(text) < _LONG_RUN:
            runs.append(text)
        elif (font := situation.state.font) is not None:
            covers = (inside.has_actual_text, inside.has_alt) if inside else (False, False)
            use = self._walk.shown.use(font, situation.state.render_mode, *covers)
            if use not in self._text:
                self._text[use] = [], self.site()
                self._record("text", use)
            runs = self._text[use][0]
            runs.append(text)
            if len(runs) >= _RUNS_GATHERED or len(text) >= _LONG_RUN:
                self._gather(use)
            if not is_covered:
                situation.text = runs

    def _gather(self, use: TextUse) -> None:
        runs, site = self._text[use]
        for size in self._walk.shown.add(use, runs, site):
            self._walk.note_large_value("string", size, site)
        if use.font in self._glyph_states and use.render_mode != 3:
            by_code = glyphs_by_code(use.font)
            codes = sorted(by_code.keys() & set(b"".join(strings_in(runs))))
            for state in self._glyph_states[use.font]:
                for code in codes:
                    self._paint_child(self._enter(by_code[code], "glyph", state, use.font))
        runs.clear()

    # What the interpreter tells, once in each situation.

    def fault(self, rule: str, **values: object) -> None:
        self._has_faulted |= self._walk.note_fault(rule, self.site, values)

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
            self._record("colours", ColourUse(space, role, is_painted, overprint, mode, state.group))

    def _use_shading(self, shading: Dict, is_painted: bool) -> None:
        self._record("shadings", shading)
        self._use_colour(self.resources.space(shading.get("ColorSpace")), "shading", is_painted)

    def _use_pattern(self, pattern: Dict, is_painted: bool) -> None:
        self._record("patterns", pattern)
        if type(pattern) is Stream:
            state = self.initial_state()._replace(group=self.state.group)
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
        if state.blend_mode not in _OPAQUE_MODES:
            self._note_transparency("blend mode")
        if state.soft_mask is not None:
            self._note_transparency("soft mask", state.soft_mask)

    def selected_colour(self, colour: Colour, role: str) -> None:
        self._use_colour(colour.space, role, False)
        if colour.pattern is not None:
            self._use_pattern(colour.pattern, False)

    def selected_font(self, font: Dict) -> None:
        self._record("selected_fonts", font)

    def selected_intent(self, intent: str) -> None:
        self._record("intents", intent)

    def selected_parameters(self, parameters: Dict) -> None:
        self._record("ext_gstates", parameters)
        form = (parameters.dictionary("SMask") or Dict()).value("G")
        if type(form) is Stream:
            self._record("xobjects", XObjectUse(form, "soft mask"))
            self._enter(form, "soft mask", entering_form(self.initial_state(), form))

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


_Tally = Callable[[Survey, _Situation, Instruction, bytes | None], None]
_TALLIES: dict[str, _Tally] = {
    "BI": Survey._tally_inline,
    "sh": Survey._tally_shading,
    "Do": Survey._tally_xobject,
    "BMC": Survey._tally_begin,
    "BDC": Survey._tally_begin,
    "EMC": Survey._tally_end,
    "MP": Survey._tally_point,
    "DP": Survey._tally_point,
}
