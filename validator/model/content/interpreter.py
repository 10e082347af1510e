"""Runs one content stream: its graphics state, resources and marked content. Subclasses say what painting means."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from validator.cos.stream import Stream
from validator.grammar.inline_image import InlineImage
from validator.grammar.objects import Dict
from validator.model.content.operators import Instruction, Operator
from validator.model.content.records import MarkedSequence
from validator.model.content.resources import Resources
from validator.model.content.sources import Source
from validator.model.content.state import Colour, GraphicsState, Space, with_parameters
from validator.model.content.syntax import Position, advance

if TYPE_CHECKING:
    from validator.model.pages import Page

FILLING_MODES, STROKING_MODES = (0, 2, 4, 6), (1, 2, 5, 6)
INVISIBLE_MODE, FIRST_CLIPPING_MODE = 3, 4
_NEED_SCN = ("ICCBased", "Separation", "DeviceN")
_COLOUR_PARAMETERS = ("TR", "TR2", "HT", "BG", "BG2", "UCR", "UCR2")


class Saved:
    """The stack of `q`, as a linked list, so that one reference captures all of it."""

    __slots__ = ("below", "depth", "state")

    def __init__(self, state: GraphicsState, below: Saved | None) -> None:
        self.state = state
        self.below = below
        self.depth: int = below.depth + 1 if below else 1


class Interpreter:
    """`apply` depends only on `state`, `saved` and `position`; marked content is kept apart, by `mark`."""

    def __init__(self, page: Page, source: Source, kind: str, own: Dict | None, state: GraphicsState | None) -> None:
        self.page = page
        self.source = source
        self.kind = kind
        self.limits = page.document.limits
        self.resources = Resources(page, own, kind, self.fault)
        self.state = state or self.initial_state()
        self.saved: Saved | None = None
        self.position = Position(awaits_metrics=kind == "glyph")
        self.marks: list[MarkedSequence] = []
        self.offset = 0
        """Of the operation being run."""

    def initial_state(self) -> GraphicsState:
        black = Colour(self.resources.space("DeviceGray"), self.components([0]))
        return GraphicsState(black, black)

    def apply(self, instruction: Instruction) -> None:
        operator = instruction.operator
        if operator is None:
            self._meet_unknown(instruction)
            return
        if instruction.problem:
            self.fault(instruction.problem.rule, **instruction.problem.values)
        if operator.since > self.page.document.version:
            self.fault("content/operator-too-new", operator=operator.label, since=operator.since)
        self.position = advance(self.position, operator, self.fault)
        action = _ACTIONS.get(operator.name) or _ACTIONS.get(operator.category)
        if action and instruction.is_usable:
            if self.state.is_colour_fixed and (operator.category in ("colour", "shading") or operator.name == "ri"):
                self.fault("content/colour-in-stencil", what=operator.label)
            else:
                action(self, operator, instruction.operands)

    def mark(self, instruction: Instruction) -> MarkedSequence:
        """Return the sequence or point that BMC, BDC, MP or DP makes."""
        tag, properties = "", None
        if instruction.is_usable:
            tag, properties = instruction.operands[0], instruction.operands[-1]
            if len(instruction.operands) == 1:
                properties = None
            elif type(properties) is str:
                properties = self.resources.dictionary("Properties", properties)
        parent = self.marks[-1] if self.marks else None
        return MarkedSequence(tag, properties, parent, *self.source.locate(self.offset))

    def begin_marked(self, instruction: Instruction) -> MarkedSequence:
        sequence = self.mark(instruction)
        self.marks.append(sequence)
        if len(self.marks) > self.limits.saved_states:
            raise self.limits.exceeded("saved_states", "the depth of marked content")
        return sequence

    def end_marked(self) -> None:
        if self.marks:
            self.marks.pop()
        else:
            self.fault("content/closer-unopened", closer="EMC", opener="BMC` or `BDC")

    def finish(self) -> None:
        """Report what the stream leaves open."""
        if self.marks:
            self.offset = self.source.offset_of(self.marks[-1].stream, self.marks[-1].offset)
            self.fault("content/opener-unclosed", count=len(self.marks), opener="BMC` or `BDC", closer="EMC")
        position, self.offset = self.position, self.source.end
        unclosed = [
            (self.saved.depth if self.saved else 0, "q", "Q"),
            (int(position.in_text), "BT", "ET"),
            (position.compatibility, "BX", "EX"),
        ]
        for count, opener, closer in unclosed:
            if count:
                self.fault("content/opener-unclosed", count=count, opener=opener, closer=closer)
        if position.path:
            self.fault("content/path-unended")
        if position.awaits_metrics:
            self.fault("content/glyph-metrics-missing", found="nothing")

    # What subclasses fill in.

    def fault(self, rule: str, **values: object) -> None:
        """Hear of a fault in the operation being run."""

    def components(self, numbers: list[float] | tuple[float, ...]) -> tuple[float, ...]:
        """Return what the state keeps of a colour's numbers."""
        return ()

    def selected_colour(self, colour: Colour, role: str) -> None:
        """Hear of a colour space or pattern that an operator names."""

    def selected_parameters(self, parameters: Dict) -> None:
        """Hear of a graphics state parameter dictionary, once it has taken effect."""

    def selected_intent(self, intent: str) -> None:
        """Hear of the operand of `ri`."""

    def paint_path(self, fills: bool, strokes: bool) -> None:
        raise NotImplementedError

    def paint_text(self, font: Dict, items: list[Any]) -> None:
        raise NotImplementedError

    def paint_image(self, image: Dict, space: Space | None, inline: InlineImage | None) -> None:
        raise NotImplementedError

    def paint_shading(self, shading: Dict) -> None:
        raise NotImplementedError

    def draw_xobject(self, xobject: Stream) -> None:
        """Draw what `Do` names, if it is no image."""
        raise NotImplementedError

    # The operators.

    def _meet_unknown(self, instruction: Instruction) -> None:
        if not instruction.name:
            if instruction.operands:
                self.fault(
                    "content/operands-left-over", count=len(instruction.operands), before="the end of the content"
                )
        elif self.position.compatibility:
            self.fault("content/operator-undefined-in-bx", operator=_printable(instruction.name))
        else:
            self.fault("content/operator-undefined", operator=_printable(instruction.name))

    def _save(self, operator: Operator, operands: list[Any]) -> None:
        if self.position.in_text and self.page.document.version < 2:
            self.fault("content/state-saved-in-text", operator=operator.label)
        if operator.name == "q":
            self.saved = Saved(self.state, self.saved)
            if self.saved.depth > self.limits.saved_states:
                raise self.limits.exceeded("saved_states", "the depth of `q` in a content stream")
        elif self.saved:
            self.state, self.saved = self.saved.state, self.saved.below
        else:
            self.fault("content/closer-unopened", closer="Q", opener="q")

    def _set_parameters(self, operator: Operator, operands: list[Any]) -> None:
        parameters = self.resources.dictionary("ExtGState", operands[0])
        if parameters is None:
            return
        if self.state.is_colour_fixed and (key := next(filter(parameters.has, _COLOUR_PARAMETERS), None)):
            self.fault("content/colour-in-stencil", what=f"a graphics state with {key}")
        self.state = with_parameters(self.state, parameters)
        self.selected_parameters(parameters)

    def _set_intent(self, operator: Operator, operands: list[Any]) -> None:
        self.selected_intent(operands[0])

    def _put_colour(self, operator: Operator, colour: Colour) -> None:
        self.state = self.state._replace(stroke=colour) if operator.strokes else self.state._replace(fill=colour)

    def _select_space(self, operator: Operator, operands: list[Any]) -> None:
        space = self.resources.named_space(operator.space or operands[0])
        numbers = operands if operator.space else space.initial_colour if space else ()
        colour = Colour(space, self.components(numbers))
        self._put_colour(operator, colour)
        self.selected_colour(colour, "stroke" if operator.strokes else "fill")

    def _set_colour(self, operator: Operator, operands: list[Any]) -> None:
        if not operator.takes_colour:
            self._select_space(operator, operands)
            return
        space = (self.state.stroke if operator.strokes else self.state.fill).space
        if space is None or space.family is None:
            return  # the space is at fault, and has been reported
        name = operands[-1] if type(operands[-1]) is str else None
        if (name is not None) != (space.family == "Pattern"):
            found = "only numbers" if name is None else "a pattern's name"
            self.fault("content/colour-kind", operator=operator.label, family=space.family, found=found)
            return
        numbers, wanted, pattern = operands, space.components, None
        if name is not None:
            numbers, pattern = operands[:-1], self.resources.dictionary("Pattern", name)
            if pattern is None or pattern.integer("PaintType") != 2:
                wanted = None if pattern is None else 0
            elif wanted == 0:
                self.fault("content/pattern-needs-base", name=name)
                wanted = None
        if wanted is not None and len(numbers) != wanted:
            family = space.family if name is None else f"the pattern {name}"
            self.fault(
                "content/colour-count", operator=operator.label, family=family, wanted=wanted, given=len(numbers)
            )
        elif space.family in _NEED_SCN and operator.operands == ["colour"]:
            self.fault("content/colour-needs-scn", operator=operator.label, family=space.family)
        colour = Colour(space, self.components(numbers), pattern)
        self._put_colour(operator, colour)
        if pattern is not None:
            self.selected_colour(colour, "stroke" if operator.strokes else "fill")

    def _set_font(self, operator: Operator, operands: list[Any]) -> None:
        font = self.resources.dictionary("Font", operands[0])
        self.state = self.state._replace(font=font, has_font=True)

    def _set_render_mode(self, operator: Operator, operands: list[Any]) -> None:
        self.state = self.state._replace(render_mode=operands[0])

    def _fix_colour(self, operator: Operator, operands: list[Any]) -> None:
        if self.kind == "glyph":
            self.state = self.state._replace(is_colour_fixed=True)

    def _paint_path(self, operator: Operator, operands: list[Any]) -> None:
        self.paint_path(operator.fills, operator.strokes)

    def _show(self, operator: Operator, operands: list[Any]) -> None:
        if self.state.font is not None:
            self.paint_text(self.state.font, operands[-1] if operator.name == "TJ" else operands[-1:])
        elif not self.state.has_font:
            self.fault("content/font-not-set")

    def _shade(self, operator: Operator, operands: list[Any]) -> None:
        shading = self.resources.dictionary("Shading", operands[0])
        if shading is not None:
            self.paint_shading(shading)

    def _draw(self, operator: Operator, operands: list[Any]) -> None:
        xobject = self.resources.find("XObject", operands[0])
        if type(xobject) is not Stream:
            return
        if xobject.name("Subtype") == "Image":
            self._draw_image(xobject, None)
        else:
            self.draw_xobject(xobject)

    def _draw_inline(self, operator: Operator, operands: list[Any]) -> None:
        self._draw_image(operands[0].dict, operands[0])

    def _draw_image(self, image: Dict, inline: InlineImage | None) -> None:
        if image.boolean("ImageMask"):
            self.paint_image(image, None, inline)
        elif self.state.is_colour_fixed:
            self.fault("content/colour-in-stencil", what="an image that is no stencil mask")
        else:
            find_space = self.resources.inline_space if inline else self.resources.space
            self.paint_image(image, find_space(image.get("ColorSpace")), inline)


def _printable(word: str) -> str:
    return f"`{word}`" if word.isascii() and word.isprintable() else "binary data"


# By operator, or else by category.
_ACTIONS: dict[str, Callable[[Interpreter, Operator, list[Any]], None]] = {
    "saving": Interpreter._save,
    "gs": Interpreter._set_parameters,
    "ri": Interpreter._set_intent,
    "colour": Interpreter._set_colour,
    "Tf": Interpreter._set_font,
    "Tr": Interpreter._set_render_mode,
    "d1": Interpreter._fix_colour,
    "path paint": Interpreter._paint_path,
    "text show": Interpreter._show,
    "sh": Interpreter._shade,
    "Do": Interpreter._draw,
    "BI": Interpreter._draw_inline,
}
