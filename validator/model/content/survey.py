"""Runs the steps of one content stream, quickly, and tallies its marked content and strings."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count, islice
from typing import TYPE_CHECKING

from validator.cos.stream import Stream
from validator.grammar.objects import Dict
from validator.model.content import records
from validator.model.content.interpreter import INVISIBLE_MODE, Saved
from validator.model.content.operators import Instruction
from validator.model.content.outline import Step
from validator.model.content.recorder import Outcome, Recorder
from validator.model.content.records import MarkedContent, Site, TextUse
from validator.model.content.shown import strings_in
from validator.model.content.sources import Source, glyphs_by_code
from validator.model.content.state import GraphicsState
from validator.model.content.syntax import Position

if TYPE_CHECKING:
    from validator.model.content.walk import Walk
    from validator.model.pages import Page

_MOVES_KEPT = 50_000
_RUNS_GATHERED = 2_000
_LONG_RUN = 1 << 14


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


class Survey(Recorder):
    """Content repeats itself, so each instruction is interpreted once in each situation, and after that looked up.

    Only what must be counted every time (marked content, strings) runs again: the tallies.
    """

    def __init__(
        self, walk: Walk, page: Page, source: Source, kind: str, own: Dict | None, state: GraphicsState | None
    ) -> None:
        super().__init__(walk, page, source, kind, own, state)
        self._marked = MarkedContent(source.owner, kind, page.number)
        walk.use.marked.setdefault(source.owner, self._marked)
        self._situations: dict[tuple[GraphicsState, Saved | None, Position], _Situation] = {}
        self._moves_kept = 0
        self._has_faulted = False
        self._text: dict[TextUse, tuple[list[bytes], Site]] = {}

    def run(self, steps: Iterator[Step]) -> Outcome:
        situation = self._current_situation()
        allowance, counter = self.page.document.file.allowance, count()
        for (offset, instruction, text), _ in zip(
            islice(steps, allowance.left("operations") + 1), counter, strict=False
        ):
            move = situation.moves.get(instruction.key)
            if move is None:
                self.offset = offset
                move = self._interpret(situation, instruction)
            situation, tally = move
            if tally is not None:
                self.offset = offset
                tally(self, situation, instruction, text)
        allowance.spend("operations", next(counter))
        self._resume(situation)
        for use in self._text:
            self._gather(use)
        if not (self.source.is_damaged or self._walk.is_cut_short(self.source)):
            self.finish()
        self.outcome.reads_page |= self.resources.reads_page
        self._walk.count_draws(self.page, self.source.owner, self._marked)
        self._forget_situations()
        return self.outcome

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
        if use.font in self._glyph_states and use.render_mode != INVISIBLE_MODE:
            by_code = glyphs_by_code(use.font)
            codes = sorted(by_code.keys() & set(b"".join(strings_in(runs))))
            for state in self._glyph_states[use.font]:
                for code in codes:
                    self._paint_child(self._enter(by_code[code], "glyph", state, use.font))
        runs.clear()

    def fault(self, rule: str, **values: object) -> None:
        self._has_faulted |= self._walk.note_fault(rule, self.site, values)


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
