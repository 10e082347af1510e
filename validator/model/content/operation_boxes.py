"""Finds the spot on the page that an operation concerns, so that a fault in content can be shown."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from functools import reduce
from math import hypot
from typing import TYPE_CHECKING, NamedTuple

from validator.cos.stream import Stream
from validator.errors import UndecidableError
from validator.model.content.geometry import multiply, placed_appearance, transform_box, union
from validator.model.content.sources import Source
from validator.model.content.tracer import Setting, Trace, Tracer
from validator.model.subject import per_document

if TYPE_CHECKING:
    from validator.faults import Box
    from validator.grammar.content import Operation
    from validator.grammar.objects import Dict
    from validator.model.content.state import GraphicsState
    from validator.model.document import Document
    from validator.model.pages import Page

OPERATIONS_TRACED = 200_000
"""For one document. A box is a help, and must not cost more than the check did."""

_SHOWING = frozenset({"Tj", "TJ", "'", '"'})
_PAINTING = _SHOWING | {"S", "s", "f", "F", "f*", "B", "B*", "b", "b*", "sh", "Do", "BI"}
_CLOSING = frozenset({"Q", "ET", "EMC", "EX", "n"})
_LEAST_IMAGE_SIDE = 4


class _Spot(NamedTuple):
    """An operation that paints, or tries to, or that closes something."""

    start: int
    end: int
    box: Box | None
    closes: bool


class _Spotter(Tracer):
    _trace: _PageSpots

    def follow(self, operation: Operation) -> None:
        trace, name = self._trace, operation.operator
        trace.spend()
        before = len(trace.paints)
        super().follow(operation)
        if name not in _PAINTING and name not in _CLOSING:
            return
        stream, offset = self.source.locate(operation.offset)
        spots = trace.spots.setdefault(stream, [])
        if self._setting.within != "soft mask" and (not spots or spots[-1].start < offset):  # a form's first use counts
            boxes = [paint.bbox for paint in trace.paints[before:] if paint.bbox and paint.within != "soft mask"]
            box = reduce(union, boxes) if boxes else self._meant(name) if len(trace.paints) == before else None
            spots.append(_Spot(offset, offset + operation.end - operation.offset, box, name in _CLOSING))

    def _meant(self, name: str) -> Box | None:
        """Return where an operation that painted nothing was to paint, if that can be told."""
        ctm = self.state.ctm
        if name in _SHOWING:
            size = self.state.font_size or 1
            return transform_box((0, 0, size, size), multiply(self._cursor.matrix, ctm))
        # Only an image is drawn with so large a scale: a form brings its own size.
        if name == "BI" or (name == "Do" and min(hypot(*ctm[:2]), hypot(*ctm[2:4])) >= _LEAST_IMAGE_SIDE):
            return transform_box((0, 0, 1, 1), ctm)
        return None


class _PageSpots(Trace):
    """Traces one page only as far as the questions asked of it need."""

    def __init__(self, page: Page, allowance: Iterator[int]) -> None:
        super().__init__(page)
        self.spots: dict[Stream, list[_Spot]] = {}
        self._allowance = allowance
        self._steps = self._walk()

    def new_tracer(
        self, source: Source, kind: str, own: Dict | None, state: GraphicsState | None, setting: Setting
    ) -> Tracer:
        return _Spotter(self, source, kind, own, state, setting)

    def spend(self) -> None:
        if next(self._allowance, None) is None:
            raise UndecidableError("too much content has been traced")

    def box_at(self, stream: Stream, offset: int) -> Box | None:
        spots = self.spots.setdefault(stream, [])
        index = bisect_right(spots, offset, key=lambda spot: spot.end)
        while index < len(spots) or self._advance():
            if index < len(spots):
                spot, index = spots[index], index + 1
                if spot.end > offset and (spot.start <= offset or not spot.closes):
                    return spot.box
        return None

    def _advance(self) -> bool:
        try:
            return next(self._steps, False)
        except UndecidableError:
            return False  # the finding stands; only its box is out of reach

    def _walk(self) -> Iterator[bool]:
        page = self.page
        tracer = _Spotter(self, Source.of_page(page), "page", page.resources, None, Setting())
        for operation in self.read(tracer):
            tracer.follow(operation)
            self.paints.clear()
            yield True
        for annotation in page.dict.dictionaries("Annots"):
            if placed := placed_appearance(annotation):
                form, matrix = placed
                self.run_form(form, "appearance", tracer.initial_state()._replace(ctm=matrix), Setting())
                yield True


@per_document
def _allowance(document: Document) -> Iterator[int]:
    return iter(range(OPERATIONS_TRACED))


@per_document
def _page_spots(document: Document, page: int) -> _PageSpots:
    return _PageSpots(document.pages[page - 1], _allowance(document))


def box_at(document: Document, page: int, stream: Stream, offset: int) -> Box | None:
    """Return the box of what the operation at an offset paints; if it only prepares, of what is painted next."""
    return _page_spots(document, page).box_at(stream, offset)
