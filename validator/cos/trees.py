"""Name trees and number trees (ISO 32000-1, 7.9.6 and 7.9.7)."""

from collections.abc import Iterator

from validator.grammar.objects import Dict, Object, resolve


def tree_nodes(root: Dict | None) -> Iterator[Dict]:
    """Yield each node once, in key order. A loop is cut where it closes."""
    pending = [] if root is None else [root]
    seen: set[Dict] = set()
    while pending:
        node = pending.pop()
        if node not in seen:
            seen.add(node)
            yield node
            pending.extend(reversed(node.dictionaries("Kids")))


def _pairs(root: Dict | None, key: str) -> Iterator[tuple[Object, Object]]:
    for node in tree_nodes(root):
        items = node.value(key)
        if type(items) is list:
            yield from zip(map(resolve, items[::2]), items[1::2], strict=False)


def name_tree(root: Dict | None) -> dict[bytes, Object]:
    """Return a name tree's entries. The values are as written, so references are not followed yet."""
    return {key: value for key, value in _pairs(root, "Names") if type(key) is bytes}


def number_tree(root: Dict | None) -> dict[int, Object]:
    """Return a number tree's entries. The values are as written, so references are not followed yet."""
    return {key: value for key, value in _pairs(root, "Nums") if type(key) is int}
