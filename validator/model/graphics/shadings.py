"""Shadings (PDF Reference 1.4, 4.6.3)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from validator.cos.stream import Stream
from validator.faults import Fault
from validator.model.colour.spaces import ColourSpace, colour_space
from validator.model.functions.function import function_of
from validator.model.graphics.listed import listed
from validator.model.subject import DictSubject, fact

if TYPE_CHECKING:
    from validator.model.document import Document


class Shading(DictSubject):
    """A shading that resources or a pattern list."""

    @classmethod
    def find(cls, document: Document) -> Iterator[Shading]:
        return (cls(document, shading) for shading in listed(document).shadings)

    def faults(self) -> Iterator[Fault]:
        values = 1 if self.dict.has("Function") else self.space.components if self.space else None
        if type(self.dict) is Stream and self.dict.integer("ShadingType") in (4, 5, 6, 7) and values:
            from validator.model.graphics.mesh import mesh_problem

            if problem := mesh_problem(self.dict, values):
                yield Fault("shading/mesh-malformed", self.place(), problem=problem)

    @fact
    def space(self) -> ColourSpace | None:
        """Its colour space."""
        return colour_space(self.document, self.dict.get("ColorSpace"))

    @fact
    def function_inputs(self) -> list[float] | None:
        """The least and greatest value that it gives to each input of its functions."""
        kind = self.dict.integer("ShadingType")
        if kind in (1, 2, 3):
            default: list[float] = [0, 1] * (2 if kind == 1 else 1)
            bounds = self.dict.numbers("Domain", len(default)) if self.dict.has("Domain") else default
        else:
            bounds = (self.dict.numbers("Decode") or [])[4:6]
        if not bounds or len(bounds) % 2:
            return None
        return [bound for index in range(0, len(bounds), 2) for bound in sorted(bounds[index : index + 2])]

    @fact
    def function_domain(self) -> list[float] | None:
        """The least and greatest value of each input that all its functions accept."""
        domains = [function_of(self.document, entry).domain or [] for entry in self.dict.dictionaries("Function")]
        if len(set(map(len, domains))) != 1:
            return None
        bounds: list[float] = []
        for pairs in zip(*domains, strict=True):
            bounds += max(low for low, _ in pairs), min(high for _, high in pairs)
        return bounds

    @fact
    def overreach(self) -> float:
        """How far its inputs go outside that domain, or 0."""
        given, accepted = self.function_inputs, self.function_domain
        if not given or not accepted or len(given) != len(accepted):
            return 0
        return max(0, *((given[index] - accepted[index]) * (1 if index % 2 else -1) for index in range(len(given))))
