"""The operators of rules/data/operators.toml, and operations checked against them."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from validator.data import load_data
from validator.grammar.inline_image import InlineImage
from validator.grammar.objects import Dict

_NUMBERS = (int, float)
_TYPES: dict[str, tuple[str, Callable[[Any], bool]]] = {
    "number": ("a number", lambda value: type(value) in _NUMBERS),
    "integer": ("an integer", lambda value: type(value) is int),
    "name": ("a name", lambda value: type(value) is str),
    "string": ("a string", lambda value: type(value) is bytes),
    "properties": ("a dictionary or a name", lambda value: type(value) in (str, Dict)),
    "numbers": ("an array of numbers", lambda value: type(value) is list and {*map(type, value)} <= {int, float}),
    "text": (
        "an array of strings and numbers",
        lambda value: type(value) is list and {*map(type, value)} <= {int, float, bytes},
    ),
    "image": ("an image", lambda value: type(value) is InlineImage),
}
_TYPE_NAMES = {int: "an integer", float: "a real number", str: "a name", bytes: "a string", list: "an array"}
_TYPE_NAMES |= {Dict: "a dictionary", bool: "a boolean", type(None): "null"}


class Operator:
    """One row of the table."""

    def __init__(self, name: str, row: dict[str, Any], contexts: dict[str, Any]) -> None:
        self.name = name
        self.category: str = row["category"]
        self.label = f"`{name}` ({row['does']})"
        self.operands: list[str] = row.get("operands", [])
        self.range: list[float] | None = row.get("range")
        self.enters: str | None = row.get("enters")
        self.since: float = row.get("since", 1.0)
        self.fills: bool = row.get("fills", False)
        self.strokes: bool = row.get("strokes", False)
        self.space: str | None = row.get("space")
        self.contexts = {context for context, entry in contexts.items() if self.category in entry["allows"]}
        self.takes_colour = bool(self.operands) and self.operands[0].startswith("colour")


@cache
def operators() -> dict[str, Operator]:
    table = load_data("operators")
    return {name: Operator(name, row, table["contexts"]) for name, row in table["operators"].items()}


def context_description(context: str) -> str:
    return str(load_data("operators")["contexts"][context]["description"])


class Problem(NamedTuple):
    """What is wrong with an operation's operands: a rule, and the values for its message."""

    rule: str
    values: dict[str, object]


class Instruction:
    """An operation, checked once and then run wherever it occurs."""

    __slots__ = ("is_usable", "key", "name", "operands", "operator", "problem")

    def __init__(self, name: str, operands: list[Any]) -> None:
        self.name = name
        self.operator = operator = operators().get(name)
        self.operands = operands
        """Without those that are left over."""
        self.is_usable = operator is not None
        """Whether the operands are of the types that the operator needs."""
        self.problem = None if operator is None else self._check(operator)
        is_mark = operator is not None and operator.category == "marked content" and not self.problem
        self.key = operator if is_mark else object()
        """Equal for instructions that do the same to the graphics state."""

    def _check(self, operator: Operator) -> Problem | None:
        wanted, given = operator.operands, len(self.operands)
        if operator.takes_colour:
            wanted = ["number"] * max(given, 1)
            if given and operator.operands == ["colour or pattern"] and type(self.operands[-1]) is str:
                wanted[-1] = "name"
        counted = {"operator": operator.label, "wanted": len(wanted), "given": given}
        if given < len(wanted):
            self.is_usable = False
            return Problem("content/operand-count", counted)
        if given > len(wanted):
            self.operands = self.operands[given - len(wanted) :]  # viewers take the last ones
        for position, (kind, value) in enumerate(zip(wanted, self.operands, strict=True), 1):
            description, fits = _TYPES[kind]
            if not fits(value):
                # Viewers show the strings of an array that holds other things too.
                self.is_usable = kind == "text" and type(value) is list
                found = _TYPE_NAMES[type(value)] + (" that holds other things" if self.is_usable else "")
                values = {"operator": operator.label, "position": position, "wanted": description, "found": found}
                return Problem("content/operand-type", values)
        if given > len(wanted):
            return Problem("content/operand-count", counted)
        return self._check_values(operator)

    def _check_values(self, operator: Operator) -> Problem | None:
        if operator.range and not operator.range[0] <= self.operands[0] <= operator.range[1]:
            self.is_usable = False
            least, most = operator.range
            allowed = f"{least} or more" if most == float("inf") else f"from {least} to {most}"
            values = {"operator": operator.label, "found": self.operands[0], "allowed": allowed}
            return Problem("content/operand-out-of-range", values)
        if operator.space and not 0 <= min(self.operands) <= max(self.operands) <= 1:
            return Problem("content/colour-out-of-range", {"operator": operator.label, "found": self.operands})
        if operator.name == "d" and (dashes := self.operands[0]) and (min(dashes) < 0 or not any(dashes)):
            return Problem("content/dash-invalid", {"dashes": dashes[:8]})
        return None
