"""Names an element so that an author can find it: its path, page, box and text. Used only for what is reported."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import islice
from math import dist
from typing import TYPE_CHECKING

from validator.cos.text import name_text
from validator.errors import UndecidableError
from validator.faults import Box, Place, Quoted
from validator.grammar.objects import Dict
from validator.model.structure.tree import Item, Node
from validator.model.subject import per_document

if TYPE_CHECKING:
    from validator.model.content.paints import TextRun
    from validator.model.document import Document

STEPS_SHOWN = 16
CHARACTERS_SHOWN = 40
KIDS_SEARCHED = 400
PAINTS_TRACED = 50_000
"""On one page. Boxes and first words are a help, and must not cost more than the check did."""
WORD_GAP = 0.15
"""In ems: a wider gap between two runs of text parts two words."""


class Piece:
    """A run of text, or graphics of one kind that are painted in a row."""

    __slots__ = ("box", "kind", "order", "run")

    def __init__(self, order: int, kind: str, box: Box | None, run: TextRun | None) -> None:
        self.order = order
        self.kind = kind
        self.box = box
        self.run = run


class PageContent:
    """What a page paints, by the marked content around it."""

    def __init__(self, document: Document, number: int) -> None:
        from validator.model.content.geometry import union
        from validator.model.content.paints import paints

        self.by_item: dict[tuple[Dict | None, int | None], list[Piece]] = {}
        """By the owner and MCID of a content item."""
        self.by_sequence: dict[tuple[Dict, Dict | None, int], list[Piece]] = {}
        """By page or form, and the stream and offset of the innermost sequence in it: None and 0 outside all."""
        page = document.pages[number - 1]
        piece, last = Piece(0, "", None, None), None
        for order, paint in enumerate(islice(paints(page, annotations=False), PAINTS_TRACED)):
            if paint.within:
                continue
            setting = paint.kind, paint.marks, id(paint.stream)
            if paint.kind == "path" and setting == last:
                piece.box = union(piece.box, paint.bbox) if paint.bbox else piece.box
                continue
            piece, last = Piece(order, paint.kind, paint.bbox, paint.text), setting
            owner = paint.forms[-1] if paint.forms else page.dict
            inner = paint.marks[-1] if paint.marks else None
            is_own = inner is not None and (not paint.forms or inner.stream is owner)
            key = (owner, inner.stream, inner.offset) if inner and is_own else (owner, None, 0)
            self.by_sequence.setdefault(key, []).append(piece)
            for mark in paint.marks:
                if mark.mcid is not None:
                    in_form = any(mark.stream is form for form in paint.forms)
                    self.by_item.setdefault((mark.stream if in_form else page.dict, mark.mcid), []).append(piece)
            for whole in (*paint.forms[-1:], paint.source):
                if whole is not None and "StructParent" in whole:
                    self.by_item.setdefault((whole, None), []).append(piece)


class Locator:
    """Keeps the pages read last, as several rules report the same ones."""

    PAGES_KEPT = 100

    def __init__(self, document: Document) -> None:
        self.document = document
        self._pages: dict[int, PageContent | None] = {}
        self._steps: dict[Node, str] = {}
        self._found: dict[Node, tuple[int | None, Box | None, str]] = {}

    def page_content(self, number: int) -> PageContent | None:
        if number not in self._pages:
            if len(self._pages) >= self.PAGES_KEPT:
                del self._pages[next(iter(self._pages))]
            try:
                self._pages[number] = PageContent(self.document, number)
            except UndecidableError:
                # The finding stands without its box; the rules on content report why the page cannot be read.
                self._pages[number] = None
        return self._pages[number]

    def page_number(self, page: Dict | None) -> int | None:
        return None if page is None else self.document.page_numbers.get(page)

    def pieces(self, item: Item) -> list[Piece]:
        if item.mcid is None and item.owner is not None and (rect := item.owner.rectangle("Rect")):
            return [Piece(0, "annotation", rect, None)]
        number = self.page_number(item.page)
        content = self.page_content(number) if number else None
        return content.by_item.get((item.owner, item.mcid), []) if content else []

    def path(self, node: Node) -> str:
        """Return the way down from the root: Document > Sect[2] > Table[1]."""
        steps: list[str] = []
        while node.parent is not None and len(steps) < STEPS_SHOWN:
            if node not in self._steps:
                self._number(node.parent)
            steps.append(self._steps[node])
            node = node.parent
        return " > ".join(reversed([*steps, "…"] if node.parent else steps)) or node.tag

    def _number(self, parent: Node) -> None:
        counts: Counter[str] = Counter()
        children = parent.children()
        for child in children:
            counts[child.tag] += 1
            is_top = parent.parent is None and len(children) == 1
            self._steps[child] = name_text(child.tag) + ("" if is_top else f"[{counts[child.tag]}]")

    def place(self, node: Node) -> Place:
        page, box, _ = self._find(node)
        return Place(node.dict, page, box, path=self.path(node))

    def label(self, node: Node) -> str:
        """Return what a message calls it: the TD element "Net total"."""
        if node.parent is None:
            return "the root of the structure tree"
        name = f"the {name_text(node.tag)} element" if node.tag else "an element without a type"
        if node.role not in (None, node.tag):
            name += f" ({node.role})"
        return with_words(name, self._find(node)[2])

    def _find(self, node: Node) -> tuple[int | None, Box | None, str]:
        """Return the first page of its content, with its box and text there."""
        if node not in self._found:
            items = [item for item in islice(_items_below(node), KIDS_SEARCHED) if item]
            page = next((item.page for item in items if item.page is not None), node.page)
            pieces = [piece for item in items if item.page is page for piece in self.pieces(item)]
            self._found[node] = self.page_number(page), box_of(pieces), text_of(pieces)[: CHARACTERS_SHOWN + 1]
        return self._found[node]


def _items_below(top: Node) -> Iterator[Item | None]:
    """Yield once for every kid below the element, in reading order: a content item, or None."""
    path = [(top, iter(top.kids))]
    while path:
        node, kids = path[-1]
        kid = next(kids, None)
        if kid is None:
            path.pop()
        elif isinstance(kid, Node):
            path.append((kid, iter(kid.kids)))
            yield None
        else:
            yield node.item(kid)


def box_of(pieces: Iterable[Piece]) -> Box | None:
    from validator.model.content.geometry import union

    return reduce(union, (piece.box for piece in pieces if piece.box), None)


def text_of(pieces: Iterable[Piece]) -> str:
    parts, end = [], None
    for run in (piece.run for piece in pieces if piece.run):
        if end and dist(end, run.matrix[4:]) > WORD_GAP * run.size:
            parts.append(" ")
        parts.append(run.text)
        end = run.end
    return " ".join("".join(parts).split())


def shortened(text: str) -> str:
    return Quoted(text if len(text) <= CHARACTERS_SHOWN else f"{text[:CHARACTERS_SHOWN].rstrip()}…")


def with_words(name: str, text: str) -> str:
    return Quoted(f'{name} "{shortened(text)}"') if text else name


@per_document
def locator(document: Document) -> Locator:
    return Locator(document)
