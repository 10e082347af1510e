"""How thin a path is, and where its parts lie."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from math import hypot, sqrt
from typing import NamedTuple

from validator.faults import Box
from validator.model.content.geometry import PathStep, stroked
from validator.model.content.state import Matrix

Point = tuple[float, float]
_LEAST_ASPECT = 4
"""A filled rectangle is a line if it is this many times as long as it is wide."""
_LEAST_STEPS = 4
"""Without `re`, a rectangle takes a move and three lines."""
_MOST_STEPS = 7
"""A rectangle takes a move, four lines and a close, which some writers repeat."""
_SLACK = 1e-3


class Subpath(NamedTuple):
    points: list[Point]
    """In default user space; of a curve, the control points too."""
    is_straight: bool


def subpaths(steps: Sequence[PathStep], ctm: Matrix, is_closed: bool = False) -> Iterator[Subpath]:
    a, b, c, d, e, f = ctm
    points: list[Point] = []
    is_straight = True
    for operator, numbers in (*steps, ("m", [])):
        if operator in ("m", "re"):
            if len(points) > 1:
                yield Subpath([*points, points[0]] if is_closed and points[-1] != points[0] else points, is_straight)
            points, is_straight = [], True
        if operator == "re":
            x, y, width, height = numbers
            corners = (x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)
            points = [(a * x + c * y + e, b * x + d * y + f) for x, y in corners]
        elif operator == "h":
            points += points[:1] if points and points[-1] != points[0] else ()
        else:
            points += [(a * x + c * y + e, b * x + d * y + f) for x, y in zip(numbers[::2], numbers[1::2], strict=True)]
            is_straight &= len(numbers) == 2


def stroke_width(line_width: float, steps: Sequence[PathStep], ctm: Matrix) -> float:
    """Return the least width of a stroke in default user space. Under an uneven scale it depends on the direction."""
    a, b, c, d, _, _ = ctm
    area, squares = abs(a * d - b * c), a * a + b * b + c * c + d * d
    widest = sqrt((squares + sqrt(max(0.0, squares * squares - 4 * area * area))) / 2)
    narrowest = area / widest if widest else 0.0
    if widest - narrowest <= _SLACK * widest or not area:
        return abs(line_width) * narrowest
    scales = []
    for subpath in subpaths(steps, ctm):
        if not subpath.is_straight:
            return abs(line_width) * narrowest
        for (x, y), (to_x, to_y) in pairwise(subpath.points):
            if length := hypot(to_x - x, to_y - y):
                normal_x, normal_y = (y - to_y) / length, (to_x - x) / length
                scales.append(hypot(a * normal_x + b * normal_y, c * normal_x + d * normal_y))
    return abs(line_width) * min(scales, default=narrowest)


def rule_width(steps: Sequence[PathStep], ctm: Matrix) -> float | None:
    """Return the width of the thinnest long rectangle in a fill that consists of rectangles alone; else None."""
    if len(steps) == 1 and steps[0][0] == "re" and not ctm[1] and not ctm[2]:
        _, _, across, up = steps[0][1]
        return _width_if_long(abs(across * ctm[0]), abs(up * ctm[3]))
    if len(steps) < _LEAST_STEPS and all(operator != "re" for operator, _ in steps):
        return None
    if len(steps) > _MOST_STEPS and all(operator not in ("m", "re") for operator, _ in steps[1 : _MOST_STEPS + 1]):
        return None
    widths = []
    for points, is_straight in subpaths(steps, ctm, is_closed=True):
        if not is_straight or len(points) not in (3, 5):
            return None
        if len(points) == 3:
            continue  # there and back: it encloses nothing
        (x0, y0), (x1, y1), (x2, y2), (x3, y3), _ = points
        if abs(x0 + x2 - x1 - x3) > _SLACK or abs(y0 + y2 - y1 - y3) > _SLACK:
            return None
        length = max(hypot(x1 - x0, y1 - y0), hypot(x3 - x0, y3 - y0))
        area = abs((x1 - x0) * (y3 - y0) - (y1 - y0) * (x3 - x0))
        if length and (width := _width_if_long(length, area / length)) is not None:
            widths.append(width)
    return min(widths, default=None)


def _width_if_long(one_side: float, other_side: float) -> float | None:
    width, length = (one_side, other_side) if one_side < other_side else (other_side, one_side)
    return width if length and length >= _LEAST_ASPECT * width else None


def polygon_area(steps: Sequence[PathStep], ctm: Matrix) -> float:
    """Return the area that a path of one straight subpath encloses, if it passes no point twice; else 0."""
    outlines = list(islice(subpaths(steps, ctm, is_closed=True), 2))
    if len(outlines) != 1 or not outlines[0].is_straight:
        return 0
    points = outlines[0].points
    if len(set(points)) < len(points) - 1:
        return 0  # drawn twice over, it is empty by the even-odd rule
    return abs(sum(x * to_y - to_x * y for (x, y), (to_x, to_y) in pairwise(points))) / 2


def part_boxes(steps: Sequence[PathStep], ctm: Matrix, line_width: float | None) -> Iterator[Box]:
    """Yield the bounds of each subpath of a fill, or of each straight piece of a stroke of this width."""
    for points, is_straight in subpaths(steps, ctm):
        for part in pairwise(points) if is_straight and line_width is not None else [points]:
            xs, ys = zip(*part, strict=True)
            box = min(xs), min(ys), max(xs), max(ys)
            yield box if line_width is None else stroked(box, line_width, ctm)
