"""Chooses what fits into an HTML report of bounded size."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, zip_longest
from typing import TypeVar

from markupsafe import Markup, escape

from validator.printable import printable
from validator.results import Cell, Finding, Location

T = TypeVar("T")

_LONGEST_TEXT = 500
# The markup around each item, at most.
_FINDING_BYTES = 700
_PLACE_BYTES = 420
_CELL_BYTES = 30


def clip(text: str) -> str:
    """Return text that is safe to encode, and short enough to read."""
    return printable(text[:_LONGEST_TEXT]) + ("…" if len(text) > _LONGEST_TEXT else "")


def prose(text: str) -> Markup:
    """Return a rule's text as HTML, with what it puts in `backticks` set as code."""
    return Markup(re.sub("`([^`]+)`", r"<code>\1</code>", str(escape(clip(text)))))


def fitting_findings(findings: Sequence[Finding], room: int) -> list[Finding]:
    """Return those that fit, in their order. Each rule gets one in before any rule gets a second."""
    by_rule: dict[str, list[int]] = {}
    for index, finding in enumerate(findings):
        by_rule.setdefault(finding.rule, []).append(index)
    kept = _fitting(_in_turn(by_rule.values()), lambda index: _finding_cost(findings[index]), room)
    return [findings[index] for index in sorted(kept)]


def fitting_places(findings: Sequence[Finding], room: int) -> list[list[Location]]:
    """Return the places that fit, for each finding. Each finding gets one in before any gets a second."""
    each = ([(index, location) for location in finding.locations] for index, finding in enumerate(findings))
    places: list[list[Location]] = [[] for _ in findings]
    for index, location in _fitting(_in_turn(each), lambda item: _place_cost(item[1]), room):
        places[index].append(location)
    return places


def fitting_rows(rows: Sequence[dict[str, Cell]], room: int) -> list[dict[str, Cell]]:
    return list(_fitting(rows, lambda row: _cost(*map(str, row.values())) + _CELL_BYTES * len(row), room))


def _in_turn(queues: Iterable[Iterable[T]]) -> Iterator[T]:
    return (item for item in chain.from_iterable(zip_longest(*queues)) if item is not None)


def _fitting(items: Iterable[T], cost: Callable[[T], int], room: int) -> Iterator[T]:
    for item in items:
        room -= cost(item)
        if room < 0:
            return
        yield item


def _finding_cost(finding: Finding) -> int:
    clauses = [*finding.clauses, *finding.clauses, *finding.clauses.values()]
    texts = _cost(finding.rule, finding.message, finding.why, finding.fix, *clauses)
    return _FINDING_BYTES + texts + _CELL_BYTES * len(clauses)


def _place_cost(location: Location) -> int:
    return _PLACE_BYTES + _cost(location.message, location.path, location.excerpt)


def _cost(*texts: str | None) -> int:
    return sum(len(prose(text).encode()) for text in texts if text)
