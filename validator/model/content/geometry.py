"""Matrices, boxes and the bounds of paths (ISO 32000-1, 8.3 and 8.5.2)."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import repeat
from math import hypot, sqrt

from validator.cos.stream import Stream
from validator.faults import Box
from validator.grammar.objects import Dict
from validator.model.content.sources import normal_appearance
from validator.model.content.state import IDENTITY, Matrix

PathStep = tuple[str, Sequence[float]]

NO_AREA: Box = (0, 0, 0, 0)
# Far outside any page, yet small enough that products stay finite.
_FAR = 1e30


def multiply(first: Sequence[float], then: Matrix) -> Matrix:
    """Return the matrix that does `first`, and `then`."""
    a, b, c, d, e, f = first
    p, q, r, s, t, u = then
    product = a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s, e * p + f * r + t, e * q + f * s + u
    if min(product) > -_FAR and max(product) < _FAR:
        return product
    a, b, c, d, e, f = (max(-_FAR, min(_FAR, number)) for number in product)
    return a, b, c, d, e, f


def matrix_at(dictionary: Dict, key: str = "Matrix") -> Matrix:
    """Return a matrix entry; the identity if it is absent or malformed."""
    return multiply(dictionary.numbers(key, 6) or IDENTITY, IDENTITY)


def transform_box(box: Box, matrix: Matrix) -> Box:
    """Return the bounds of a box after a transformation."""
    left, bottom, right, top = box
    a, b, c, d, e, f = matrix
    xs = a * left + c * bottom, a * right + c * bottom, a * left + c * top, a * right + c * top
    ys = b * left + d * bottom, b * right + d * bottom, b * left + d * top, b * right + d * top
    return min(xs) + e, min(ys) + f, max(xs) + e, max(ys) + f


def union(box: Box | None, other: Box) -> Box:
    if box is None:
        return other
    return min(box[0], other[0]), min(box[1], other[1]), max(box[2], other[2]), max(box[3], other[3])


def clipped(box: Box | None, clip: Box | None) -> Box | None:
    """Return what a clip leaves of a box, or None if it leaves nothing."""
    if box is None or clip is None:
        return box
    left, bottom, right, top = max(box[0], clip[0]), max(box[1], clip[1]), min(box[2], clip[2]), min(box[3], clip[3])
    is_visible = left <= right and bottom <= top and clip[0] < clip[2] and clip[1] < clip[3]
    return (left, bottom, right, top) if is_visible else None


def widened(box: Box, margin: float) -> Box:
    return box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin


def overlaps(one: Box, other: Box) -> bool:
    """Tell whether two boxes share more than an edge."""
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


def contains(outer: Box, inner: Box) -> bool:
    return outer[0] <= inner[0] and outer[1] <= inner[1] and inner[2] <= outer[2] and inner[3] <= outer[3]


def stroked(box: Box, line_width: float, ctm: Matrix) -> Box:
    """Widen a path's bounds by its pen. The tips of mitred corners are not counted."""
    across, up = abs(line_width) / 2 * hypot(ctm[0], ctm[2]), abs(line_width) / 2 * hypot(ctm[1], ctm[3])
    return box[0] - across, box[1] - up, box[2] + across, box[3] + up


def placed_appearance(annotation: Dict) -> tuple[Stream, Matrix] | None:
    """Return the normal appearance, and the matrix that fits it, after its own Matrix, to Rect (12.5.5)."""
    form, rectangle = normal_appearance(annotation), annotation.rectangle("Rect")
    if form is None or rectangle is None or (box := form.rectangle("BBox")) is None:
        return None
    left, bottom, right, top = transform_box(box, matrix_at(form))
    if left == right or bottom == top:
        return None
    across, up = (rectangle[2] - rectangle[0]) / (right - left), (rectangle[3] - rectangle[1]) / (top - bottom)
    return form, multiply((across, 0, 0, up, rectangle[0] - left * across, rectangle[1] - bottom * up), IDENTITY)


class PathBounds:
    """The extent of the path being built, in default user space."""

    def __init__(self) -> None:
        self.steps: list[PathStep] = []
        self._xs: list[float] = []
        self._ys: list[float] = []
        self._point = self._start = (0.0, 0.0)

    def add(self, operator: str, numbers: list[float], ctm: Matrix) -> None:
        """Follow one of the operators of Table 59."""
        self.steps.append((operator, numbers))
        a, b, c, d, e, f = ctm
        if operator == "re":
            x, y, width, height = numbers
            left, bottom, right, top = transform_box((x, y, x + width, y + height), ctm)
            self._xs += left, right
            self._ys += bottom, top
            self._point = self._start = a * x + c * y + e, b * x + d * y + f
            return
        begin = self._point
        if operator == "h":
            end = self._start
        else:
            x, y = numbers[-2:]
            end = a * x + c * y + e, b * x + d * y + f
        self._point = end
        if operator == "m":
            self._start = end
            return
        self._xs += begin[0], end[0]
        self._ys += begin[1], end[1]
        if len(numbers) > 2:
            controls = [(a * x + c * y + e, b * x + d * y + f) for x, y in (numbers[:2], numbers[-4:-2])]
            first, second = begin if operator == "v" else controls[0], end if operator == "y" else controls[1]
            self._xs += _extremes(begin[0], first[0], second[0], end[0])
            self._ys += _extremes(begin[1], first[1], second[1], end[1])

    def add_lines(self, numbers: list[float], ctm: Matrix) -> None:
        """Follow a run of `l`."""
        a, b, c, d, e, f = ctm
        points = list(zip(numbers[::2], numbers[1::2], strict=True))
        self.steps += zip(repeat("l"), points)
        xs, ys = [a * x + c * y + e for x, y in points], [b * x + d * y + f for x, y in points]
        self._xs += self._point[0], min(xs), max(xs)
        self._ys += self._point[1], min(ys), max(ys)
        self._point = xs[-1], ys[-1]

    def take(self) -> Box | None:
        """Return the bounds, or None for a path with no segment, and start afresh."""
        xs, ys, self._xs, self._ys = self._xs, self._ys, [], []
        self.steps = []
        return (min(xs), min(ys), max(xs), max(ys)) if xs else None


def _extremes(begin: float, first: float, second: float, end: float) -> list[float]:
    """Return the values at which one coordinate of a cubic Bézier curve turns."""
    low, high = (begin, end) if begin < end else (end, begin)
    if low <= first <= high and low <= second <= high:
        return []
    square, linear, constant = end - begin + 3 * (first - second), 2 * (begin - 2 * first + second), first - begin
    if abs(square) < 1e-9:
        times = [-constant / linear] if linear else []
    else:
        root = sqrt(max(0.0, linear * linear - 4 * square * constant))
        times = [(-linear + root) / (2 * square), (-linear - root) / (2 * square)]
    return [
        (1 - t) ** 3 * begin + 3 * (1 - t) ** 2 * t * first + 3 * (1 - t) * t * t * second + t**3 * end
        for t in times
        if 0 < t < 1
    ]
