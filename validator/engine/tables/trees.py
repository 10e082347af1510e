"""Checks a name tree or number tree: shape, order, Limits and loops (ISO 32000-1, 7.9.6 and 7.9.7)."""

from __future__ import annotations

from typing import Any

from validator.engine.tables import wording
from validator.engine.tables.library import Entry, Option
from validator.engine.tables.values import Matcher
from validator.faults import Quoted
from validator.grammar.objects import Dict, Object, Ref, resolve
from validator.phrases import counted

SOURCES = {"nametree": "PDF Reference 1.4, Table 3.23", "numbertree": "PDF Reference 1.4, Table 3.25"}


class TreeCheck:
    """One tree. Its values are matched against the option's type as the leaves go by."""

    def __init__(self, matcher: Matcher, option: Option, entry: Entry) -> None:
        self.matcher = matcher
        self.option = option
        self.entry = entry
        self.leaf_key = "Names" if option.kind == "nametree" else "Nums"
        self.key_class: Any = bytes if option.kind == "nametree" else int
        self.compares = self.key_class is int or matcher.reads_strings
        self.keys: list[Any] = []
        self.is_sorted = True

    def run(self, root: Dict) -> None:
        seen: set[Dict] = set()
        # A step with a count leaves its node; the count is that of the keys before the node.
        pending: list[tuple[Dict, Dict, int | None]] = [(root, root, None)]
        while pending:
            node, parent, start = pending.pop()
            if start is not None:
                self._check_limits(node, start)
            elif node in seen:
                self._report("tree/loop", parent, kid=node)
            else:
                seen.add(node)
                if node is not root:
                    pending.append((node, parent, len(self.keys)))
                pending.extend((kid, node, None) for kid in reversed(self._enter(node)))

    def _report(self, rule: str, node: Dict, **values: object) -> None:
        tree = f"the {self.entry.key} {wording.NOUNS[self.option.kind]}"
        self.matcher.log.add(rule, node, self.entry, tree, clause=SOURCES[self.option.kind], **values)

    def _enter(self, node: Dict) -> list[Dict]:
        """Read a node's own pairs, and return its kids."""
        kids, pairs = node.value("Kids"), node.value(self.leaf_key)
        if (kids is None) == (pairs is None):
            words = "neither Kids nor" if kids is None else "both Kids and"
            self._report("tree/malformed-node", node, problem=f"has {words} {self.leaf_key}; it must have one of them")
        for key, value in (("Kids", kids), (self.leaf_key, pairs)):
            if value is not None and type(value) is not list:
                problem = f"has {wording.classified(value)} as {key}; it must be an array"
                self._report("tree/malformed-node", node, problem=problem)
        if type(pairs) is list:
            self._read_pairs(node, pairs)
        for kid in kids if type(kids) is list else ():
            if type(kid) is not Ref or type(kid.target) is not Dict:
                found = "a direct dictionary" if type(kid) is Dict else wording.classified(kid)
                problem = f"has {found} in Kids; each kid must be an indirect reference to a dictionary"
                self._report("tree/malformed-node", node, problem=problem)
        return node.dictionaries("Kids")

    def _read_pairs(self, node: Dict, pairs: list[Object]) -> None:
        if len(pairs) % 2:
            count = counted(len(pairs), "item")
            self._report("tree/malformed-node", node, problem=f"has {count} in {self.leaf_key}; they must be pairs")
        matcher, keys = self.matcher, self.keys
        matcher.holder, matcher.entry = node, self.entry
        for written, value in zip(pairs[::2], pairs[1::2], strict=False):
            key: Any = resolve(written)
            if type(key) is not self.key_class:
                wanted = wording.with_article(wording.CLASS_NOUNS[self.key_class])
                problem = f"has {wording.classified(written)} as a key; each key must be {wanted}"
                self._report("tree/malformed-node", node, problem=problem)
                continue
            if keys and key <= keys[-1] and self.compares:
                self._report_order(node, key)
            keys.append(key)
            if resolve(value) is not None and (mismatch := matcher.match(self.option.detail, value)):
                label = f"{self.entry.key}[{wording.shown(key)}]"
                matcher.log.mismatch(mismatch, node, self.entry, Quoted(label) if type(key) is bytes else label)

    def _report_order(self, node: Dict, key: Object) -> None:
        if key == self.keys[-1]:
            self._report("tree/repeated-key", node, found=wording.shown(key))
        else:
            self.is_sorted = False
            self._report("tree/unsorted", node, found=wording.shown(key), before=wording.shown(self.keys[-1]))

    def _check_limits(self, node: Dict, start: int) -> None:
        limits = node.array("Limits")
        if limits is None or [type(limit) for limit in limits] != [self.key_class] * 2:
            found = "malformed Limits" if node.has("Limits") else "no Limits"
            problem = f"has {found}; below the root, Limits must give a node's least and greatest key"
            self._report("tree/malformed-node", node, problem=problem)
        elif self.compares and self.is_sorted and len(self.keys) > start:
            real = [self.keys[start], self.keys[-1]]
            if limits != real:
                stated, held = (Quoted(" to ".join(map(wording.shown, pair))) for pair in (limits, real))
                self._report("tree/wrong-limits", node, stated=stated, held=held)
