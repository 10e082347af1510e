"""What a function dictionary states (PDF Reference 1.4, 3.9)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from validator.cos.stream import Stream, sound_size
from validator.faults import Fault
from validator.grammar.objects import Dict
from validator.lazy import lazy
from validator.model.subject import DictSubject, fact, per_document

if TYPE_CHECKING:
    from validator.grammar.calculator import Program
    from validator.model.document import Document

SAMPLED, EXPONENTIAL, STITCHING, CALCULATOR = 0, 2, 3, 4
_MOST_BITS = 1 << 80  # more than any stream holds, so products of absurd sizes stay small


class Function(DictSubject):
    """A function that a shading, colour space, graphics state, halftone or soft mask uses, or a part of one."""

    @classmethod
    def find(cls, document: Document) -> Iterator[Function]:
        from validator.model.functions.uses import FunctionUse

        seen: set[Function] = set()
        pending = [function for use in FunctionUse.find(document) for function in use.functions][::-1]
        while pending:
            function = pending.pop()
            if function not in seen:
                seen.add(function)
                if function.dict.owner not in document.file.damaged:  # its faults would echo one of syntax
                    yield function
                pending.extend(reversed(function.parts))

    def faults(self) -> Iterator[Fault]:
        if self.is_in_loop:
            yield Fault("function/loop", self.place())
        if self.kind != CALCULATOR or type(self.dict) is not Stream:
            return
        if isinstance(self.program, str):
            if not self.dict.is_damaged:
                yield Fault("function/calculator-syntax", self.place(), problem=self.program)
        elif self.domain and self.range:
            from validator.model.functions.values import try_program

            if problem := try_program(self.program, self.domain, len(self.range)):
                yield Fault("function/calculator-fails", self.place(), problem=problem)

    @fact
    def kind(self) -> int | None:
        """Its FunctionType."""
        return self.dict.integer("FunctionType")

    @fact
    def domain(self) -> list[list[float]] | None:
        """Domain, as a pair of numbers for each input; null if it is not made of pairs."""
        return self.pairs("Domain")

    @fact
    def range(self) -> list[list[float]] | None:
        """Range, as a pair of numbers for each output; null if it is not made of pairs."""
        return self.pairs("Range")

    @fact
    def inputs(self) -> int | None:
        """How many numbers it takes."""
        return len(self.domain) if self.domain else None

    @fact
    def outputs(self) -> int | None:
        """How many numbers it gives; null if its entries do not agree on that."""
        function = self
        for _ in range(self.document.limits.nesting):
            if function.kind == EXPONENTIAL:
                start, end = (len(function.dict.array(key) or [0]) for key in ("C0", "C1"))
                return start if start == end else None
            if function.range:
                return len(function.range)
            if not function.parts or function.is_in_loop:
                return None
            function = function.parts[0]
        raise self.document.limits.exceeded("nesting", "the chain of stitching functions")

    @fact
    def parts(self) -> list[Function]:
        """The functions that a stitching function joins."""
        listed = self.dict.dictionaries("Functions") if self.kind == STITCHING else []
        return [function_of(self.document, part) for part in listed]

    @fact
    def steps(self) -> list[list[float]]:
        """The stretch of its domain that a stitching function gives to each part."""
        bounds = self.dict.numbers("Bounds")
        if self.kind != STITCHING or bounds is None or not self.domain:
            return []
        edges = [self.domain[0][0], *bounds, self.domain[0][1]]
        return [edges[index : index + 2] for index in range(len(edges) - 1)]

    @fact
    def needed_bytes(self) -> int | None:
        """The size of the sample table that Size, Range and BitsPerSample call for."""
        sizes, depth = self.dict.numbers("Size"), self.dict.integer("BitsPerSample")
        if self.kind != SAMPLED or not sizes or min(sizes) < 1 or not depth or not self.range:
            return None
        bits = depth * len(self.range)
        for size in sizes:
            bits = min(bits * int(size), _MOST_BITS)
        return math.ceil(bits / 8)

    @fact
    def data_bytes(self) -> int | None:
        """The decoded size of its stream; null if it has none, or if decoding fails."""
        return sound_size(self.dict)

    @lazy
    def is_in_loop(self) -> bool:
        return bool(self.parts) and _loops(self.document).closes_loop(self)

    @lazy
    def program(self) -> Program | str:
        """A calculator function's program, or what is wrong with its syntax."""
        from validator.grammar.calculator import parse_program

        return parse_program(self.dict.data("parsed_bytes") if type(self.dict) is Stream else b"", self.document.limits)

    def pairs(self, key: str) -> list[list[float]] | None:
        numbers = self.dict.numbers(key)
        if not numbers or len(numbers) % 2:
            return None
        return [numbers[index : index + 2] for index in range(0, len(numbers), 2)]


class _Loops:
    """Finds the functions that list one of those above them, in one depth-first walk over all that are asked about."""

    def __init__(self) -> None:
        self.verdicts: dict[Function, bool] = {}

    def closes_loop(self, start: Function) -> bool:
        if start not in self.verdicts:
            self.verdicts[start] = False
            above, path = {start}, [(start, iter(start.parts))]
            while path:
                function, parts = path[-1]
                part = next(parts, None)
                if part is None:
                    above.remove(path.pop()[0])
                elif part in above:
                    self.verdicts[function] = True
                elif part not in self.verdicts:
                    self.verdicts[part] = False
                    above.add(part)
                    path.append((part, iter(part.parts)))
        return self.verdicts[start]


@per_document
def _loops(document: Document) -> _Loops:
    return _Loops()


@per_document
def function_of(document: Document, dictionary: Dict) -> Function:
    """Return the function that a dictionary or stream defines. `values.evaluate` gives its values."""
    return Function(document, dictionary)
