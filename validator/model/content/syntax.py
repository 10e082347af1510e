"""Where operators may stand (PDF Reference 1.4, Figure 4.1), and how their pairs nest."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from validator.model.content.operators import Operator, context_description

_MARK_OPENERS = ("BMC", "BDC")
# A run of these is one step, which does not say which operator it starts with.
_RUN_LABELS = {"text show": "showing text", "path segment": "a path segment"}


class Position(NamedTuple):
    """The place in the state diagram. A path inside a text object is a fault, but each must still be ended."""

    path: str | None = None
    """path or clip, while one is being built."""
    in_text: bool = False
    marks_in_text: int = 0
    """Marked-content sequences begun inside the text object, and still open."""
    compatibility: int = 0
    """Open BX sections."""
    awaits_metrics: bool = False
    """At the start of a glyph description."""


def advance(position: Position, operator: Operator, fault: Callable[..., None]) -> Position:
    """Return the position after an operator, reporting it if it is misplaced."""
    category = operator.category
    if position.awaits_metrics:
        position = position._replace(awaits_metrics=False)
        if category == "glyph metrics":
            return position
        fault("content/glyph-metrics-missing", found=operator.label)
    context = position.path or ("text" if position.in_text else "page")
    if context not in operator.contexts:
        _report_misplaced(position, context, operator, fault)
        if category not in ("general state", "colour", "matrix", "marked content") and not operator.enters:
            position = position._replace(path=None)  # the path was abandoned
    if operator.enters:
        return position if position.path == operator.enters else position._replace(path=operator.enters)
    if category == "path paint":
        return position._replace(path=None)
    if category == "compatibility":
        return _bracket_compatibility(position, operator, fault)
    if category == "text start":
        return position._replace(in_text=True)
    return _advance_in_text(position, operator, fault) if position.in_text else position


def _report_misplaced(position: Position, context: str, operator: Operator, fault: Callable[..., None]) -> None:
    category = operator.category
    label = _RUN_LABELS.get(category, operator.label)
    if category == "glyph metrics":
        fault("content/glyph-metrics-misplaced", operator=operator.label)
    elif category == "inline image part":
        fault("content/closer-unopened", closer=operator.name, opener="BI")
    elif category == "text end" and not position.in_text:
        fault("content/closer-unopened", closer="ET", opener="BT")
    elif position.path or not (operator.contexts & {"path", "clip"}) or category == "path start":
        fault("content/operator-misplaced", operator=label, where=context_description(context))
    elif operator.name == "n":
        fault("content/needless-path-end")
    elif category == "path paint":
        fault("content/paint-without-path", operator=operator.label)
    else:
        fault("content/path-not-begun", operator=label)


def _bracket_compatibility(position: Position, operator: Operator, fault: Callable[..., None]) -> Position:
    if operator.name == "BX":
        return position._replace(compatibility=position.compatibility + 1)
    if not position.compatibility:
        fault("content/closer-unopened", closer="EX", opener="BX")
        return position
    return position._replace(compatibility=position.compatibility - 1)


def _advance_in_text(position: Position, operator: Operator, fault: Callable[..., None]) -> Position:
    """Text objects and marked content each nest whole inside the other (9.5)."""
    if operator.name == "ET":
        if position.marks_in_text > 0:
            fault("content/marks-cross-text", begun="inside", ended="outside")
        return position._replace(in_text=False, marks_in_text=0)
    if operator.name in _MARK_OPENERS:
        return position._replace(marks_in_text=position.marks_in_text + 1)
    if operator.name == "EMC":
        if position.marks_in_text:
            return position._replace(marks_in_text=position.marks_in_text - 1)
        fault("content/marks-cross-text", begun="outside", ended="inside")
    return position
