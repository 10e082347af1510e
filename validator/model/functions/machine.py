"""Runs a calculator program on many inputs at once (PDF Reference 1.4, 3.9.4 and Appendix B).

Each stack entry is an array with one lane an input. Lanes that take different branches run apart, and join again when
their stacks have the same shape. A whole real counts as an integer, and an undefined result is NaN or infinite.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from validator.grammar.calculator import Branch, Program

Lanes = NDArray[Any]
STACK_SIZE = 100


class ProgramError(Exception):
    """The program cannot run. The message says why."""


class _Run(NamedTuple):
    rows: Lanes
    stack: list[Lanes]

    def only(self, chosen: Lanes) -> _Run:
        return self if chosen.all() else _Run(self.rows[chosen], [entry[chosen] for entry in self.stack])


def _bits(values: Lanes) -> Lanes:
    return values.astype(np.int64).astype(np.int32)


def _shift(value: Lanes, by: Lanes) -> Lanes:
    wide, places = _bits(value).astype(np.int64) & 0xFFFFFFFF, np.minimum(np.abs(by), 32).astype(np.int64)
    return _bits(np.where(by >= 0, wide << places, wide >> places))


def _logical(operation: Callable[..., Lanes]) -> Callable[..., Lanes]:
    return lambda *operands: operation(*(x if x.dtype == bool else _bits(x) for x in operands))


def _equal(first: Lanes, second: Lanes) -> Lanes:
    return np.asarray((first == second) & (first.dtype == second.dtype))


_NUMBERS, _INTEGERS, _LOGICAL, _ANY = "numbers", "integers", "either booleans or integers", "anything"
_OPERATORS: dict[str, tuple[int, str, Callable[..., Lanes]]] = {
    "abs": (1, _NUMBERS, np.abs),
    "add": (2, _NUMBERS, np.add),
    "atan": (2, _NUMBERS, lambda y, x: np.degrees(np.arctan2(y, x)) % 360),
    "ceiling": (1, _NUMBERS, np.ceil),
    "cos": (1, _NUMBERS, lambda x: np.cos(np.radians(x))),
    "cvi": (1, _NUMBERS, np.trunc),
    "cvr": (1, _NUMBERS, np.positive),
    "div": (2, _NUMBERS, np.divide),
    "exp": (2, _NUMBERS, np.power),
    "floor": (1, _NUMBERS, np.floor),
    "idiv": (2, _INTEGERS, lambda x, y: np.trunc(x / y)),
    "ln": (1, _NUMBERS, np.log),
    "log": (1, _NUMBERS, np.log10),
    "mod": (2, _INTEGERS, np.fmod),
    "mul": (2, _NUMBERS, np.multiply),
    "neg": (1, _NUMBERS, np.negative),
    "round": (1, _NUMBERS, lambda x: np.floor(x + 0.5)),
    "sin": (1, _NUMBERS, lambda x: np.sin(np.radians(x))),
    "sqrt": (1, _NUMBERS, np.sqrt),
    "sub": (2, _NUMBERS, np.subtract),
    "truncate": (1, _NUMBERS, np.trunc),
    "eq": (2, _ANY, _equal),
    "ne": (2, _ANY, lambda x, y: ~_equal(x, y)),
    "ge": (2, _NUMBERS, np.greater_equal),
    "gt": (2, _NUMBERS, np.greater),
    "le": (2, _NUMBERS, np.less_equal),
    "lt": (2, _NUMBERS, np.less),
    "and": (2, _LOGICAL, _logical(np.bitwise_and)),
    "or": (2, _LOGICAL, _logical(np.bitwise_or)),
    "xor": (2, _LOGICAL, _logical(np.bitwise_xor)),
    "not": (1, _LOGICAL, _logical(np.invert)),
    "bitshift": (2, _INTEGERS, _shift),
}
_SHUFFLES = {"pop": (1, ()), "dup": (1, (0, 0)), "exch": (2, (1, 0))}


def run_program(program: Program, inputs: Lanes, outputs: int) -> Lanes:
    """Return one row of `outputs` numbers for each row of `inputs`."""
    result = np.empty((len(inputs), outputs))
    with np.errstate(all="ignore"):
        runs = _run_block(program, [_Run(np.arange(len(inputs)), list(inputs.T))])
    for rows, stack in runs:
        if len(stack) != outputs:
            raise ProgramError(f"the number of results that it leaves is {len(stack)}, and Range calls for {outputs}")
        for column, entry in enumerate(stack):
            if entry.dtype == bool:
                raise ProgramError(f"result {column + 1} is a boolean, not a number")
            result[rows, column] = entry
    return result


def _run_block(program: Program, runs: list[_Run]) -> list[_Run]:
    for step in program:
        if isinstance(step, Branch):
            following: list[_Run] = []
            for run in runs:
                (condition,) = _pop(run.stack, 1, _ANY, "if")
                if condition.dtype != bool:
                    raise ProgramError("if and ifelse take a boolean, and are given a number")
                for block, chosen in ((step.then, condition), (step.otherwise, ~condition)):
                    if chosen.any():
                        following += _run_block(block, [run.only(chosen)])
            runs = _join(following)
        elif step in ("copy", "index", "roll"):
            runs = _join([part for run in runs for part in _rearrange(str(step), run)])
        else:
            for run in runs:
                _apply(step, run)
        if any(len(run.stack) > STACK_SIZE for run in runs):
            raise ProgramError(f"it puts more than {STACK_SIZE} entries on the stack")
    return runs


def _apply(step: str | float | bool, run: _Run) -> None:
    stack = run.stack
    if not isinstance(step, str):
        stack.append(np.full(len(run.rows), step))
    elif step in _SHUFFLES:
        count, order = _SHUFFLES[step]
        taken = _pop(stack, count, _ANY, step)
        stack.extend(taken[index] for index in order)
    else:
        count, kind, operation = _OPERATORS[step]
        result = operation(*_pop(stack, count, kind, step))
        stack.append(result if result.dtype == bool else result.astype(float, copy=False))


def _pop(stack: list[Lanes], count: int, kind: str, operator: str) -> list[Lanes]:
    if len(stack) < count:
        raise ProgramError(f"{operator} finds too few entries on the stack: {len(stack)} of {count}")
    operands = stack[-count:]
    del stack[-count:]
    booleans = sum(operand.dtype == bool for operand in operands)
    if kind == _ANY or (kind == _LOGICAL and booleans == count):
        return operands
    if booleans:
        raise ProgramError(f"{operator} takes {kind}, and is given a boolean")
    if kind != _NUMBERS and any((operand % 1 > 0).any() for operand in operands):
        raise ProgramError(f"{operator} takes {kind}, and is given a fraction")
    return operands


def _rearrange(operator: str, run: _Run) -> Iterator[_Run]:
    """Apply copy, index or roll, whose operands may differ from lane to lane."""
    operands = np.nan_to_num(np.stack(_pop(run.stack, 2 if operator == "roll" else 1, _INTEGERS, operator), axis=1))
    for choice in operands[:1] if (operands == operands[0]).all() else np.unique(operands, axis=0):
        part = run.only((operands == choice).all(axis=1))
        stack, count = part.stack, int(choice[0])
        if not 0 <= count <= len(stack) - (operator == "index"):
            raise ProgramError(f"{count} {operator} reaches outside the stack, whose depth is {len(stack)}")
        top = stack[len(stack) - count :]
        if operator == "index":
            stack.append(stack[-1 - count])
        elif operator == "copy":
            stack.extend(top)
        elif count:
            split = -int(choice[1]) % count
            stack[-count:] = top[split:] + top[:split]
        yield part


def _join(runs: list[_Run]) -> list[_Run]:
    alike: dict[tuple[bool, ...], list[_Run]] = {}
    for run in runs:
        alike.setdefault(tuple(entry.dtype == bool for entry in run.stack), []).append(run)
    return [group[0] if len(group) == 1 else _concatenate(group) for group in alike.values()]


def _concatenate(runs: list[_Run]) -> _Run:
    entries = zip(*(run.stack for run in runs), strict=True)
    return _Run(np.concatenate([run.rows for run in runs]), [np.concatenate(parts) for parts in entries])
