"""Completes a place: the object, its offset, the way to it from the trailer, its page and its box."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator

from validator.cos.stream import Stream
from validator.cos.text import name_text
from validator.faults import Place
from validator.grammar.objects import Dict, Object, Ref
from validator.model.document import Document
from validator.printable import printable, printable_bytes
from validator.results import Location

_BACK_LINKS = frozenset({"Parent", "P", "Pg", "Prev", "Last", "ParentTree", "IDTree"})
_MAX_STEPS = 40
_SHOWN_KINDS = frozenset({"Annots", "Font", "XObject", "Shading"})
"""The arrays and dictionaries whose members have a place on the page."""
_LEADS_AWAY = frozenset({"Dest", "SD", "Fields", "OC", "Resources"})

_Trail = tuple["_Trail | None", str | int, int | None]
"""The trail to the parent, the key or index from there, and the page that it runs through."""


class Locator:
    def __init__(self, document: Document | None, may_quote: bool) -> None:
        self._document = document
        self._may_quote = may_quote
        self._trails: dict[int, _Trail] = {}
        self._shown_by: dict[int, tuple[str, Dict]] = {}
        """For each part of an annotation, font, XObject or shading: which of these, and its dictionary."""
        self._search = self._explore(document) if document and not document.file.is_locked else iter(())

    def locate(self, place: Place) -> Location:
        source, number, offset = place.source, place.object, place.offset
        if number is None:
            number = getattr(source, "owner", None) or None
        if self._document and number is not None and not self._document.file.is_locked:
            found = self._document.file.indirect(number)
            if found and offset is None:
                offset = found.offset
            if found and source is None:
                source = found.value
        needs_trail = place.path is None and isinstance(source, Dict | list)
        trail = self._trail(source) if needs_trail else None
        if place.bbox is None and self._document and not self._document.file.is_locked:
            place = self._with_box(self._document, place, trail[2] if trail else None)
        bbox = place.bbox and tuple(round(min(1e12, max(-1e12, side)), 2) for side in place.bbox)
        return Location(
            page=place.page or (trail[2] if trail else None),
            object=number,
            offset=offset,
            path=_spell(trail) if trail else place.path and printable(place.path),
            bbox=bbox,  # type: ignore[arg-type]
            excerpt=printable_bytes(place.excerpt) if place.excerpt and self._may_quote else None,
        )

    def _with_box(self, document: Document, place: Place, listing_page: int | None) -> Place:
        """Add the box of the operation, or else of the thing on the page that the source is part of."""
        if place.operation is not None and place.page and isinstance(place.source, Stream):
            from validator.model.content.operation_boxes import box_at

            if box := box_at(document, place.page, place.source, place.operation):
                return place._replace(bbox=box)
        if id(place.source) not in self._shown_by:
            return place
        kind, whole = self._shown_by[id(place.source)]
        if kind == "Annots":
            shown = Place(whole, listing_page, whole.rectangle("Rect"))
        else:
            from validator.model.graphics.places import resource_place

            shown = resource_place(document, kind, whole, listing_page)
        is_there = shown.page is not None and shown.bbox is not None and place.page in (None, shown.page)
        return place._replace(page=shown.page, bbox=shown.bbox) if is_there else place

    def _trail(self, source: object) -> _Trail | None:
        """Search on from where the last search stopped, so that all findings together cost one walk."""
        while id(source) not in self._trails and next(self._search, False):
            pass
        return self._trails.get(id(source))

    def _explore(self, document: Document) -> Iterator[bool]:
        """Pages come first, so that a font is found by way of the first page that lists it."""
        root: _Trail = (None, "Root", None)
        self._trails[id(document.trailer)] = (None, "trailer", None)
        self._trails[id(document.catalog)] = root
        numbers = document.page_numbers
        tree = deque([(document.catalog.value("Pages"), (root, "Pages", None))])
        nodes: list[Dict] = []
        while tree:
            node, trail = tree.popleft()
            if isinstance(node, Dict) and id(node) not in self._trails:
                self._trails[id(node)] = (trail[0], trail[1], numbers.get(node))
                nodes += [] if node in numbers else [node]
                kids = (trail, "Kids", None)
                tree.extend((kid, (kids, index, None)) for index, kid in enumerate(node.array("Kids") or ()))  # type: ignore[misc]
        yield True
        for start in (*numbers, *nodes, document.catalog, document.trailer):
            if id(start) in self._trails:
                yield from self._spread(start, is_trailer=start is document.trailer)

    def _spread(self, start: Dict, is_trailer: bool) -> Iterator[bool]:
        trails = self._trails
        pending: deque[Dict | list[Object]] = deque([start])
        while pending:
            holder = pending.popleft()
            trail = trails[id(holder)]
            whole = self._shown_by.get(id(holder))
            parent = None if is_trailer and holder is start else trail
            for step, item in holder.items() if isinstance(holder, Dict) else enumerate(holder):
                if type(item) is Ref:
                    if step in _BACK_LINKS:
                        continue
                    item = item.target
                if isinstance(item, Dict | list) and id(item) not in trails:
                    trails[id(item)] = (parent, step, trail[2])
                    pending.append(item)
                    if trail[1] in _SHOWN_KINDS and isinstance(item, Dict):
                        self._shown_by[id(item)] = (str(trail[1]), item)
                    elif whole and step not in _LEADS_AWAY:
                        self._shown_by[id(item)] = whole
            yield True


def _spell(trail: _Trail | None) -> str:
    steps: list[str] = []
    while trail and len(steps) < _MAX_STEPS:
        trail, step, _ = trail
        steps.append(f"[{step}]" if isinstance(step, int) else f".{name_text(step)}")
    return printable(("…" if trail else "") + "".join(reversed(steps)).removeprefix("."))
