"""Evaluates functions, on many inputs at once (PDF Reference 1.4, 3.9)."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from validator.cos.stream import Stream
from validator.errors import DamagedContentError
from validator.model.bit_fields import unpack_samples
from validator.model.functions.function import CALCULATOR, EXPONENTIAL, SAMPLED, STITCHING, Function
from validator.model.functions.machine import ProgramError, run_program

if TYPE_CHECKING:
    from validator.grammar.calculator import Program

Values = NDArray[np.float64]
_DEPTHS = (1, 2, 4, 8, 12, 16, 24, 32)
_TRIAL_POINTS = (0.0, 0.02, 0.19, 0.37, 0.5, 0.71, 0.93, 1.0)


class FunctionError(DamagedContentError):
    """A function is too malformed to give values."""

    @classmethod
    def of(cls, function: Function, problem: str) -> FunctionError:
        return cls(f"the function in object {function.dict.owner} cannot be evaluated: {problem}")


def evaluate(function: Function, inputs: ArrayLike) -> Values:
    """Return the outputs. The last axis of `inputs` holds one point, and that of the result holds its outputs.

    A sampled function is interpolated linearly, whatever its Order. Where a result is undefined, it is 0.
    """
    points = np.asarray(inputs, dtype=float)
    rows = _evaluate(function, points.reshape(-1, points.shape[-1]), 0)
    return rows.reshape(*points.shape[:-1], rows.shape[1])


def try_program(program: Program, domain: list[list[float]], outputs: int) -> str | None:
    """Run a calculator program on points across its domain, and say why it fails, if it does."""
    low, high = np.array(domain, dtype=float).T
    steps = np.array(_TRIAL_POINTS)
    # The diagonal, and then the inputs out of step with one another.
    shares = np.stack([np.concatenate([steps, np.roll(steps, 3 * axis)]) for axis in range(len(domain))], axis=1)
    try:
        run_program(program, low + shares * (high - low), outputs)
    except ProgramError as error:
        return str(error)
    return None


def _evaluate(function: Function, points: Values, depth: int) -> Values:
    if depth > function.document.limits.nesting:
        raise function.document.limits.exceeded("nesting", "the chain of stitching functions")
    if not function.domain or not function.outputs or function.inputs != points.shape[1]:
        raise FunctionError.of(function, "its Domain or Range does not fit its use")
    if not len(points):
        return np.empty((0, function.outputs))
    points = np.clip(points, *np.array(function.domain, dtype=float).T)
    with np.errstate(all="ignore"):
        if function.kind == STITCHING:
            values = _stitched(function, points, depth)
        elif function.kind in _EVALUATORS:
            values = _EVALUATORS[function.kind](function, points)
        else:
            raise FunctionError.of(function, "its FunctionType is unknown")
    values = np.nan_to_num(values)
    if function.range and len(function.range) == values.shape[1]:
        values = np.clip(values, *np.array(function.range, dtype=float).T)
    return values


def _stretch(values: Values, source: ArrayLike, target: ArrayLike) -> Values:
    """Map linearly from pairs of bounds to pairs of bounds. An empty source gives the start of the target."""
    (low, high), (start, end) = np.array(source, dtype=float).T, np.array(target, dtype=float).T
    stretched: Values = start + (values - low) * np.where(high == low, 0, (end - start) / (high - low))
    return stretched


def _exponential(function: Function, points: Values) -> Values:
    start, end = function.dict.numbers("C0") or [0], function.dict.numbers("C1") or [1]
    exponent = function.dict.number("N")
    if exponent is None or len(start) != len(end) or function.inputs != 1:
        raise FunctionError.of(function, "its N, C0, C1 or Domain is wrong")
    return np.asarray(start + points ** float(exponent) * (np.array(end, dtype=float) - start), dtype=float)


def _stitched(function: Function, points: Values, depth: int) -> Values:
    parts, steps, encode = function.parts, function.steps, function.pairs("Encode") or []
    outputs = {part.outputs for part in parts}
    if function.is_in_loop or not len(parts) == len(steps) == len(encode) or outputs != {function.outputs}:
        raise FunctionError.of(function, "its Functions, Bounds and Encode do not agree")
    chosen = np.searchsorted([step[0] for step in steps[1:]], points[:, 0], side="right")
    # A first stretch of no length still owns its one point (ISO 32000-2, 7.10.4).
    chosen[points[:, 0] == steps[0][0]] = 0
    order = np.argsort(chosen, kind="stable")
    indices, starts = np.unique(chosen[order], return_index=True)
    values = np.empty((len(points), function.outputs or 0))
    for index, rows in zip(indices, np.split(order, starts[1:]), strict=True):
        values[rows] = _evaluate(parts[index], _stretch(points[rows], steps[index], encode[index]), depth + 1)
    return values


def _calculated(function: Function, points: Values) -> Values:
    if isinstance(function.program, str):
        raise FunctionError.of(function, function.program)
    try:
        return run_program(function.program, points, function.outputs or 0)
    except ProgramError as error:
        raise FunctionError.of(function, str(error)) from error


def _sampled(function: Function, points: Values) -> Values:
    stream, needed, depth = function.dict, function.needed_bytes, function.dict.integer("BitsPerSample")
    if type(stream) is not Stream or needed is None or depth not in _DEPTHS or len(data := stream.data()) < needed:
        raise FunctionError.of(function, "its table of samples is missing or short")
    sizes, outputs = [int(size) for size in stream.numbers("Size") or ()], function.outputs or 0
    encode = function.pairs("Encode") or [[0, size - 1] for size in sizes]
    decode = function.pairs("Decode") or function.range or []
    if not len(sizes) == len(encode) == function.inputs or len(decode) != outputs:
        raise FunctionError.of(function, "its Size, Encode or Decode has the wrong length")
    table = unpack_samples(data, 1, math.prod(sizes) * outputs, depth).reshape(-1, outputs)
    positions = np.clip(np.nan_to_num(_stretch(points, function.domain or [], encode)), 0, np.array(sizes) - 1)
    strides = np.cumprod([1, *sizes[:-1]])
    below, fractions = np.floor(positions).astype(np.int64), positions % 1
    between = [axis for axis in range(len(sizes)) if fractions[:, axis].any()]
    if len(between) > function.document.limits.function_inputs:
        raise function.document.limits.exceeded("function_inputs", f"the function in object {function.dict.owner}")

    def interpolate(index: NDArray[np.int64], axes: list[int]) -> Values:
        if not axes:
            return table[index].astype(float)
        share = fractions[:, axes[0]]
        lower = interpolate(index, axes[1:])
        upper = interpolate(index + strides[axes[0]] * (share > 0), axes[1:])
        return lower + (upper - lower) * share[:, None]

    return _stretch(interpolate(below @ strides, between), [0, 2**depth - 1], decode)


_EVALUATORS = {SAMPLED: _sampled, EXPONENTIAL: _exponential, CALCULATOR: _calculated}
