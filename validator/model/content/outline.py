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
from validator.grammar.content_scanner import Note, note_size
from validator.grammar.terminals import pattern
from validator.model.content.operators import Instruction, Operator, operators

Step = tuple[int, Instruction, bytes | None]
"""An offset and an instruction. For a run that shows text, also the bytes that hold its strings."""

_NUMBER = "{SMALL_NUMBER}{SPACE}++"
_DEVICE_COMPONENT = "(?:{UNIT_NUMBER}){SPACE}++"
_STRING = "(?:{FLAT_STRING}|{EVEN_HEX_STRING}){SPACE}*+"
_GAP = "{SMALL_NUMBER}(?![0-9.+-]){SPACE}*+"
_TEXT_ARRAY = rf"\[{{SPACE}}*+(?:{_STRING}(?:{_GAP}|)|{_GAP}){{0,{MAX_ARRAY // 2}}}+\]{{SPACE}}*+"
# Short enough to be worth remembering. The reader proves what such bytes mean the first time that they are met.
_SHORT_OPERAND = r"(?:{NAME}|[-+.0-9]{1,24}+|<<[^<>]{0,200}+>>|\[[-.0-9 ]{0,64}+\]){SPACE}*+"
_SHORT_OPERATION = "(?:" + _SHORT_OPERAND + "){0,8}+(?!BI)[A-Za-z*]{1,16}+{SEPARATED}"
_PATH_CATEGORIES = ("path start", "path segment")
_COLOUR_COUNTS = (1, 3, 4)
_REMEMBERED = 20_000


def _numeric_forms(*categories: str) -> list[tuple[int, Operator]]:
    """Return the operators that take only numbers, of any value, each with a count of them."""
    forms = []
    for operator in operators().values():
        if operator.range or operator.space or (categories and operator.category not in categories):
            continue
        if operator.takes_colour:
            forms += [(count, operator) for count in _COLOUR_COUNTS]
        elif set(operator.operands) <= {"number"} and operator.category != "inline image part":
            forms.append((len(operator.operands), operator))
    return sorted(forms, key=lambda form: form[0])


def _by_count(branches: list[tuple[int, str]], number: str = _NUMBER) -> str:
    """Join branches that each follow some count of numbers, so that no number is read twice."""
    joined = ""
    for count in range(branches[-1][0], -1, -1):
        choices = [branch for wanted, branch in branches if wanted == count]
        choices += [number + joined] if joined else []
        joined = f"(?:{'|'.join(choices)})"
    return joined


def _any_of(*categories: str) -> str:
    names: dict[int, list[str]] = {}
    for count, operator in _numeric_forms(*categories):
        names.setdefault(count, []).append(re.escape(operator.name))
    return _by_count([(count, f"(?:{'|'.join(choices)})") for count, choices in names.items()])


def _run_of(*categories: str) -> str:
    return f"(?:{{SPACE}}++{_any_of(*categories)}{{SEPARATED}})*+"


@cache
def _scanner() -> tuple[re.Pattern[bytes], list[Instruction | None]]:
    """Return the pattern, and the instruction that each of its groups stands for."""
    position = _any_of("text position")
    show = f"(?:{_TEXT_ARRAY}TJ|{_STRING}(?:Tj|'))"
    tails = {"path start": _run_of(*_PATH_CATEGORIES), "text position": _run_of("text position")}
    forms = [form for form in _numeric_forms() if form[1].category != "path segment"]
    colours = [(len(operator.operands), operator) for operator in operators().values() if operator.space]
    colours.sort(key=lambda form: form[0])
    branches = [
        (count, re.escape(operator.name) + "{SEPARATED}" + tails.get(operator.category, "") + "()")
        for count, operator in forms + colours
    ]
    numeric_step = f"{_by_count(branches[: len(forms)])}|{_by_count(branches[len(forms) :], _DEVICE_COMPONENT)}"
    text_run = f"({show}{{SEPARATED}}(?:{{SPACE}}*+(?:{show}|{position}){{SEPARATED}})*+)"
    path_rest = f"{_any_of('path segment')}{{SEPARATED}}{tails['path start']}()"
    template = rf"{{SPACE}}*+(?:{text_run}|{numeric_step}|{path_rest}|({_SHORT_OPERATION})|({{COMMENT}}[\r\n])|())"
    numeric = [Instruction(operator.name, [0] * count) for count, operator in forms + colours]
    return pattern("content", template), [None, Instruction("TJ", [[]]), *numeric, _stand_in("h"), None, None, None]


def _wide_path(reader: ContentReader, offset: int) -> tuple[Instruction, int] | None:
    """Pass over a path with reals too large for SMALL_NUMBER, as maps have. Return its instruction and its end."""
    start = offset - reader.base
    if not pattern("content", r"(?:{SMALL_NUMBER}{SPACE}++){0,5}+-?[0-9]{5,9}\.").match(reader.data, start):
        return None
    found = _wide_scanner().match(reader.data, start)
    if found is None:
        return None
    reals = pattern("content", r"-?(?<![0-9.])[0-9]{5,}+\.[0-9]*+").findall(found[0])
    notes: list[Note] = []
    note_size(max(map(float, reals), key=abs, default=0.0), start, notes)
    for note in notes:
        reader.report(note)
    return _stand_in("m" if found[1] else "h"), reader.base + found.end()


@cache
def _wide_scanner() -> re.Pattern[bytes]:
    first = f"(?:({_any_of('path start')})|{_any_of('path segment')}){{SEPARATED}}"
    return pattern("content", (first + _run_of(*_PATH_CATEGORIES)).replace("SMALL_NUMBER", "MEDIUM_NUMBER"))


@cache
def _stand_in(name: str) -> Instruction:
    return Instruction(name, [0] * len(operators()[name].operands))


class Outliner:
    """Turns content into steps. Equal operations share one `Instruction`, and numbers that no check needs are 0."""

    def __init__(self) -> None:
        self._known: dict[bytes, Instruction] = {}

    def steps(self, reader: ContentReader) -> Iterator[Step]:
        scanner, instructions = _scanner()
        short, comment = len(instructions) - 3, len(instructions) - 2
        known = self._known
        offset = 0
        while True:
            base, text = reader.base, None
            for found in scanner.finditer(reader.data, offset - base):
                group: int = found.lastindex  # type: ignore[assignment]  # every branch ends in a group
                instruction = instructions[group]
                if instruction is not None:
                    yield base + found.start(), instruction, found[1]
                elif group == short and (instruction := known.get(found[group])) is not None:
                    yield base + found.start(group), instruction, None
                elif group != comment:
                    offset, text = base + found.start(group), found[group]
                    break
            if text and b"." in text and (wide := _wide_path(reader, offset)):
                yield offset, wide[0], None
                offset = wide[1]
                continue
            operation = reader.read(offset)
            if operation is None:
                return
            instruction = Instruction(operation.operator, operation.operands)
            is_damaged = any(note.is_damage for note in reader.notes)
            if is_damaged:
                instruction.problem = None  # it would echo the fault just reported
            elif text and not reader.notes and operation.end - offset == len(text):
                if len(known) > _REMEMBERED:
                    known.clear()
                known[text] = instruction
            if operation.operator or not is_damaged:
                yield operation.offset, instruction, None
            offset = operation.end
