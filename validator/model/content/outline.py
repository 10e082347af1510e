"""Reads content for a pass that needs no geometry: a whole run of path or text operators becomes one step.

The pattern is built from the terminals of content.lark and the operands in operators.toml. It takes only what is
plainly well formed; everything else goes to `ContentReader`, one operation at a time.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache

from validator.faults import MAX_ARRAY
from validator.grammar.content import ContentReader
from validator.grammar.terminals import pattern
from validator.model.content.operators import Instruction, Operator, operators

Step = tuple[int, Instruction, bytes | None]
"""An offset and an instruction. For a run that shows text, also the bytes that hold its strings."""

_NUMBER = "{SMALL_NUMBER}{SPACE}++"
_STRING = "(?:{FLAT_STRING}|{EVEN_HEX_STRING}){SPACE}*+"
_GAP = "{SMALL_NUMBER}(?![0-9.+-]){SPACE}*+"
_TEXT_ARRAY = rf"\[{{SPACE}}*+(?:{_STRING}(?:{_GAP}|)|{_GAP}){{0,{MAX_ARRAY // 2}}}+\]{{SPACE}}*+"
# Short enough to be worth remembering. The reader proves what such bytes mean the first time that they are met.
_SHORT_OPERAND = r"(?:{NAME}|[-+.0-9]{1,24}+|<<[^<>]{0,200}+>>|\[[-.0-9 ]{0,64}+\]){SPACE}*+"
_SHORT_OPERATION = "(?:" + _SHORT_OPERAND + "){0,8}+(?!BI)[A-Za-z*]{1,3}+{SEPARATED}"
_PATH_CATEGORIES = ("path start", "path segment")
_COLOUR_COUNTS = (1, 3, 4)
_REMEMBERED = 20_000


def _numeric_forms(*categories: str) -> list[tuple[int, Operator]]:
    """Return the operators that take only numbers, of any value, each with a count of them."""
    forms = []
    for operator in operators().values():
        if operator.range or (categories and operator.category not in categories):
            continue
        if operator.takes_colour:
            forms += [(count, operator) for count in _COLOUR_COUNTS]
        elif set(operator.operands) <= {"number"} and operator.category != "inline image part":
            forms.append((len(operator.operands), operator))
    return sorted(forms, key=lambda form: form[0])


def _by_count(branches: list[tuple[int, str]]) -> str:
    """Join branches that each follow some count of numbers, so that no number is read twice."""
    joined = ""
    for count in range(branches[-1][0], -1, -1):
        choices = [branch for wanted, branch in branches if wanted == count]
        choices += [_NUMBER + joined] if joined else []
        joined = f"(?:{'|'.join(choices)})"
    return joined


def _any_of(*categories: str) -> str:
    names: dict[int, list[str]] = {}
    for count, operator in _numeric_forms(*categories):
        names.setdefault(count, []).append(re.escape(operator.name))
    return _by_count([(count, f"(?:{'|'.join(choices)})") for count, choices in names.items()])


@cache
def _scanner() -> tuple[re.Pattern[bytes], list[Instruction | None]]:
    """Return the pattern, and the instruction that each of its groups stands for."""
    position = _any_of("text position")
    show = f"(?:{_TEXT_ARRAY}TJ|{_STRING}(?:Tj|'))"
    tails = {
        "path start": f"(?:{{SPACE}}++{_any_of(*_PATH_CATEGORIES)}{{SEPARATED}})*+",
        "text position": f"(?:{{SPACE}}++{position}{{SEPARATED}})*+",
    }
    forms = [form for form in _numeric_forms() if form[1].category != "path segment"]
    branches = [
        (count, re.escape(operator.name) + "{SEPARATED}" + tails.get(operator.category, "") + "()")
        for count, operator in forms
    ]
    text_run = f"({show}{{SEPARATED}}(?:{{SPACE}}*+(?:{show}|{position}){{SEPARATED}})*+)"
    path_rest = f"{_any_of('path segment')}{{SEPARATED}}{tails['path start']}()"
    template = rf"{{SPACE}}*+(?:{text_run}|{_by_count(branches)}|{path_rest}|({_SHORT_OPERATION})|())"
    numeric = [Instruction(operator.name, [0] * count) for count, operator in forms]
    return pattern("content", template), [None, Instruction("TJ", [[]]), *numeric, Instruction("h", []), None, None]


class Outliner:
    """Turns content into steps. Equal operations share one `Instruction`, and numbers that no check needs are 0."""

    def __init__(self) -> None:
        self._known: dict[bytes, Instruction] = {}

    def steps(self, reader: ContentReader) -> Iterator[Step]:
        scanner, instructions = _scanner()
        short = len(instructions) - 2
        known = self._known
        offset = 0
        while True:
            base, text = reader.base, None
            for found in scanner.finditer(reader.data, offset - base):
                group: int = found.lastindex  # type: ignore[assignment]
                instruction = instructions[group]
                if instruction is not None:
                    yield base + found.start(), instruction, found[1]
                elif group == short and (instruction := known.get(found[group])) is not None:
                    yield base + found.start(group), instruction, None
                else:
                    offset, text = base + found.start(group), found[group]
                    break
            operation = reader.read(offset)
            if operation is None:
                return
            instruction = Instruction(operation.operator, operation.operands)
            is_damaged = any(note.is_damage for note in reader.notes)
            if is_damaged:
                instruction.problem, instruction.key = None, instruction  # it would echo the fault just reported
            elif text and not reader.notes and operation.end - offset == len(text):
                if len(known) > _REMEMBERED:
                    known.clear()
                known[text] = instruction
            if operation.operator or not is_damaged:
                yield operation.offset, instruction, None
            offset = operation.end
