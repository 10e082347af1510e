"""The places that call for a function, and what each demands of it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from validator.faults import Place
from validator.grammar.objects import Dict
from validator.model.functions.function import EXPONENTIAL, STITCHING, Function, function_of
from validator.model.graphics.halftones import halftones_of
from validator.model.graphics.listed import listed
from validator.model.graphics.shadings import Shading
from validator.model.subject import Subject, fact, per_document

if TYPE_CHECKING:
    from validator.model.document import Document

_STATE_FUNCTIONS = {"BG": "black-generation", "UCR": "undercolour-removal", "TR": "transfer"}


class FunctionUse(Subject):
    """One entry that holds a function, or an array with a function for each colour component."""

    role: str
    """What the function is for, in a few words: `tint transform of Separation Gold`."""
    functions: list[Function]
    """The one function, or each in the array."""
    wanted_inputs: int | None
    """How many numbers each function is given."""
    wanted_outputs: int | None
    """How many numbers are needed from all of them together."""

    def __init__(
        self, document: Document, holder: Dict, role: str, entries: list[Dict], inputs: int | None, outputs: int | None
    ) -> None:
        super().__init__(document)
        self.holder = holder
        self.role = role
        self.functions = [function_of(document, entry) for entry in entries]
        self.wanted_inputs, self.wanted_outputs = inputs, outputs

    @classmethod
    def find(cls, document: Document) -> list[FunctionUse]:
        return _uses(document)

    def place(self) -> Place:
        return Place(self.functions[0].dict if len(self.functions) == 1 else self.holder)

    @fact
    def inputs(self) -> list[int]:
        """How many numbers the functions take, without repeats."""
        counts = (1 if function.kind in (EXPONENTIAL, STITCHING) else function.inputs for function in self.functions)
        return list(dict.fromkeys(filter(None, counts)))

    @fact
    def outputs(self) -> list[int]:
        """How many numbers each function gives; empty if one is too malformed to tell."""
        counts = [function.outputs or 0 for function in self.functions]
        return counts if all(counts) else []


@per_document
def _uses(document: Document) -> list[FunctionUse]:
    return [use for use in (*_colour_uses(document), *_state_uses(document)) if use.functions]


def _colour_uses(document: Document) -> Iterator[FunctionUse]:
    for space, holder in listed(document).spaces.items():
        if space.tint_transform:
            role, outputs = f"tint transform of {space.description}", space.base.components if space.base else None
            yield FunctionUse(document, holder, role, [space.tint_transform], space.components, outputs)
    for shading in Shading.find(document):
        space_used = shading.space
        role = f"function of a shading in {space_used.description}" if space_used else "function of a shading"
        inputs = {1: 2, **dict.fromkeys(range(2, 8), 1)}.get(shading.dict.integer("ShadingType") or 0)
        outputs = space_used.components if space_used and space_used.family != "Indexed" else None
        yield FunctionUse(document, shading.dict, role, shading.dict.dictionaries("Function"), inputs, outputs)


def _state_uses(document: Document) -> Iterator[FunctionUse]:
    def single_valued(holder: Dict, key: str, purpose: str, inputs: int = 1) -> Iterator[FunctionUse]:
        for entry in holder.dictionaries(key):
            yield FunctionUse(document, holder, f"{purpose} function in {key}", [entry], inputs, 1)

    found = listed(document)
    for state in found.states:
        for key, purpose in _STATE_FUNCTIONS.items():
            yield from single_valued(state, key, purpose)
            yield from single_valued(state, f"{key}2", purpose)
    for mask in found.soft_masks:
        yield from single_valued(mask, "TR", "soft mask's transfer")
    for halftone in dict.fromkeys(halftone for halftone, _ in halftones_of(found.states)):
        yield from single_valued(halftone, "SpotFunction", "halftone's spot", inputs=2)
        yield from single_valued(halftone, "TransferFunction", "halftone's transfer")
