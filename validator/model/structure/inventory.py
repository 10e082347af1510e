"""The tag tree with its text, in reading order."""

from __future__ import annotations

from typing import TYPE_CHECKING

from validator.cos.text import name_text, text_at
from validator.faults import Quoted
from validator.model.structure.locate import locator, text_of
from validator.model.structure.tree import Item, structure_tree
from validator.results import Cell, Inventory

if TYPE_CHECKING:
    from validator.model.document import Document


def inventory(document: Document) -> Inventory:
    """List each element with the text of its own content items, or with its ActualText."""
    nodes, find = structure_tree(document).nodes, locator(document)
    by_page: dict[int, dict[int, list[Item]]] = {}
    for node in nodes:
        for item in node.items():
            if number := find.page_number(item.page):
                by_page.setdefault(number, {}).setdefault(node.index, []).append(item)
    # Going page by page reads each once, however the tags jump between them.
    pages: dict[int, int] = {}
    texts: dict[int, list[str]] = {}
    for number in sorted(by_page):
        for index, items in by_page[number].items():
            pages.setdefault(index, number)
            texts.setdefault(index, []).append(text_of(piece for item in items for piece in find.pieces(item)))
    for node in reversed(nodes):
        if node.parent and node.index in pages:
            pages[node.parent.index] = min(pages[node.index], pages.get(node.parent.index, pages[node.index]))
    rows: list[dict[str, Cell]] = [
        {
            "depth": node.depth - 1,
            "tag": name_text(node.tag),
            "page": pages.get(node.index),
            "text": _quoted(text_at(node.dict, "ActualText") or " ".join(filter(None, texts.get(node.index, ())))),
            "alt": _quoted(text_at(node.dict, "Alt")),
        }
        for node in nodes
    ]
    return Inventory("tags", "Tags", rows)


def _quoted(text: str | None) -> str | None:
    return Quoted(text) if text else None
