"""Finds a glyph's width in a Type 1 or Type 2 charstring. It runs only as far as the width, and always ends."""

from collections.abc import Callable, Iterator

from validator.limits import Limits
from validator.model.fonts.programs.binary import DamageError, number

Subroutines = Callable[[int], bytes | None]

_CALL_LOCAL, _RETURN, _ESCAPE, _HSBW, _END, _SHORT, _CALL_GLOBAL = 10, 11, 12, 13, 14, 28, 29
_DOT_SECTION, _SBW, _DIV, _CALL_OTHER, _POP = 1200, 1207, 1212, 1216, 1217
# Both formats let subroutines nest ten deep; readers allow a few more.
_MAX_DEPTH = 16
_STEPS_PER_GLYPH = 200

# A width is one operand more than the first operator takes (Technical Note 5177, 4.1), so parity tells.
_WIDTH_IF_ODD = (1, 3, 18, 19, 20, 21, 23, _END)
_WIDTH_IF_EVEN = (4, 22)
_BLENDED_VALUES = {14: 1, 15: 2, 16: 3, 17: 4, 18: 6}
_ARITHMETIC: dict[int, tuple[int, Callable[..., list[float]]]] = {
    1209: (1, lambda a: [abs(a)]),
    1210: (2, lambda a, b: [a + b]),
    1211: (2, lambda a, b: [a - b]),
    _DIV: (2, lambda a, b: [a / b if b else 0]),
    1214: (1, lambda a: [-a]),
    1218: (1, lambda a: []),
    1224: (2, lambda a, b: [a * b]),
    1227: (1, lambda a: [a, a]),
    1228: (2, lambda a, b: [b, a]),
}


class WidthReader:
    """Reads the widths of one program. Its glyphs share one budget of steps, so that many cannot add up to a hang."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._steps = limits.glyph_steps

    def type1(self, code: bytes, local: Subroutines, weights: list[float]) -> float:
        """Return the width that hsbw or sbw sets. `weights` is the WeightVector of a multiple master instance."""
        stack: list[float] = []
        results: list[float] = []
        for operator in self._operators(code, stack, {_CALL_LOCAL: local}, is_type2=False):
            if operator == _HSBW:
                return _take(stack, 2)[1]
            if operator == _SBW:
                return _take(stack, 4)[2]
            if operator == _CALL_OTHER:
                count, routine = _take(stack, 2)
                results = _other_subroutine(_whole(routine), _take(stack, _whole(count)), weights)
            elif operator == _POP:
                stack += _take(results, 1)
            else:
                break
        raise DamageError("its outline does not begin by setting a width")

    def type2(self, code: bytes, local: Subroutines, shared: Subroutines, default: float, nominal: float) -> float:
        """Return `nominal` plus the width operand, or `default` if there is none."""
        stack: list[float] = []
        for operator in self._operators(code, stack, {_CALL_LOCAL: local, _CALL_GLOBAL: shared}, is_type2=True):
            if operator in _WIDTH_IF_ODD:
                return nominal + stack[0] if len(stack) % 2 else default
            if operator in _WIDTH_IF_EVEN:
                return nominal + stack[0] if len(stack) > 1 else default
            if operator != _DOT_SECTION:  # obsolete, and to be ignored (Technical Note 5177, Appendix C)
                raise DamageError("its outline begins with neither a hint nor a move")
        return nominal + stack[0] if stack else default

    def _operators(
        self, code: bytes, stack: list[float], calls: dict[int, Subroutines], *, is_type2: bool
    ) -> Iterator[int]:
        """Do the pushes, calls and arithmetic, and yield each other operator."""
        self._steps += _STEPS_PER_GLYPH
        callers: list[tuple[bytes, int]] = []
        position = 0
        while position < len(code) or callers:
            self._steps -= 1
            if self._steps < 0:
                raise self._limits.exceeded("glyph_steps", "the work to find a glyph's width")
            operator = code[position] if position < len(code) else _RETURN
            if operator >= 32 or (operator == _SHORT and is_type2):
                value, position = _operand(code, position, is_type2)
                stack.append(value)
                continue
            position += 1
            if operator == _ESCAPE:
                operator = 1200 + number("B", code, position, "outline")
                position += 1
            if operator in calls:
                callers.append((code, position))
                code, position = _subroutine(calls[operator], stack, len(callers)), 0
            elif operator == _RETURN and callers:
                code, position = callers.pop()
            elif operator == _DIV or (is_type2 and operator in _ARITHMETIC):
                count, compute = _ARITHMETIC[operator]
                stack += compute(*_take(stack, count))
            else:
                yield operator


def _subroutine(subroutines: Subroutines, stack: list[float], depth: int) -> bytes:
    code = subroutines(_whole(_take(stack, 1)[0]))
    if code is None:
        raise DamageError("its outline calls a subroutine that is not there")
    if depth > _MAX_DEPTH:
        raise DamageError("its outline calls subroutines without end")
    return code


def _operand(code: bytes, position: int, is_type2: bool) -> tuple[float, int]:
    first = code[position]
    if first == _SHORT:
        return float(number("h", code, position + 1, "outline")), position + 3
    if first <= 246:
        return first - 139.0, position + 1
    if first == 255:
        return number("l", code, position + 1, "outline") / (65536 if is_type2 else 1), position + 5
    second = number("B", code, position + 1, "outline")
    return (first - 247) * 256.0 + second + 108 if first <= 250 else (251 - first) * 256.0 - second - 108, position + 2


def _whole(value: float) -> int:
    if not abs(value) < 2**31:
        raise DamageError("its outline computes a number that is too large")
    return int(value)


def _take(stack: list[float], count: int) -> list[float]:
    if not 0 <= count <= len(stack):
        raise DamageError("its outline has an operator with too few operands")
    return [stack.pop() for _ in range(count)][::-1]


def _other_subroutine(routine: int, operands: list[float], weights: list[float]) -> list[float]:
    """Return what `pop` then yields, last first. Numbers 14 to 18 blend the masters (Technical Note 5015, 3.13)."""
    count = _BLENDED_VALUES.get(routine)
    if count and weights and len(operands) == count * len(weights):
        deltas = iter(operands[count:])
        operands = [base + sum(weight * next(deltas) for weight in weights[1:]) for base in operands[:count]]
    return operands[::-1]
