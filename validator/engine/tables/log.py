"""Gathers what a walk finds, so that one fault is reported once."""

from __future__ import annotations

from validator.engine.tables import wording
from validator.engine.tables.library import Entry
from validator.faults import Fault, Place, Quoted
from validator.grammar.objects import Dict

FEATURES_NAMED = 4


class Mismatch:
    """How a value departs from its type."""

    __slots__ = ("expected", "found", "rule", "steps")

    def __init__(self, rule: str, found: str, expected: str, steps: str = "") -> None:
        self.rule = rule
        self.found = found
        self.expected = expected
        self.steps = steps
        """The way from the entry to the item that is wrong, such as `[2]`."""


class Log:
    def __init__(self, version: float) -> None:
        self.version = version
        self._faults: dict[tuple[str, Dict, str], Fault] = {}
        self._newer: dict[tuple[float, str], dict[Dict, None]] = {}
        self._deprecated: dict[tuple[float, str], dict[Dict, None]] = {}

    def add(self, rule: str, holder: Dict, entry: Entry, label: str, **values: object) -> None:
        common = {"table": entry.title, "key": entry.key, "label": label, "clause": entry.source}
        self.add_fault(Fault(rule, Place(holder), **common | values), holder, label)

    def add_fault(self, fault: Fault, holder: Dict, label: str) -> None:
        # A dictionary that two tables describe may bring the same fault twice.
        self._faults.setdefault((fault.rule, holder, label), fault)

    def mismatch(self, found: Mismatch, holder: Dict, entry: Entry, label: str) -> None:
        rule, expected = found.rule, found.expected
        if rule == "dictionary/wrong-value" and entry.default and not found.steps and label == entry.key:
            expected += f" (the default is {entry.default})"
        if entry.is_advice and rule != "dictionary/reserved-flag":
            rule, expected = "dictionary/not-recommended", _ADVICE.get(rule, "be {}").format(expected)
        label = Quoted(label + found.steps) if type(label) is Quoted else label + found.steps
        self.add(rule, holder, entry, label, found=found.found, expected=expected)

    def newer(self, since: float, feature: str, holder: Dict) -> None:
        self._newer.setdefault((since, feature), {})[holder] = None

    def deprecated(self, since: float, feature: str, holder: Dict) -> None:
        self._deprecated.setdefault((since, feature), {})[holder] = None

    def faults(self) -> list[Fault]:
        return [
            *self._faults.values(),
            *self._summary("dictionary/newer-than-file", self._newer),
            *self._summary("dictionary/deprecated", self._deprecated),
        ]

    def _summary(self, rule: str, uses: dict[tuple[float, str], dict[Dict, None]]) -> list[Fault]:
        """Give every use the same values, so that they make one finding, the newest feature first."""
        if not uses:
            return []
        features = sorted(uses, key=lambda use: -use[0])
        named = features[:FEATURES_NAMED]
        words = [feature if since == self.version else f"{feature} ({since:.1f})" for since, feature in named]
        if len(features) > FEATURES_NAMED:
            words.append(f"{len(features) - FEATURES_NAMED} more")
        values = {
            "declared": f"{self.version:.1f}",
            "needed": f"{features[0][0]:.1f}",
            "features": wording.either(words, "and"),
        }
        holders = dict.fromkeys(holder for feature in features for holder in uses[feature])
        return [Fault(rule, Place(holder), **values) for holder in holders]


_ADVICE = {
    "dictionary/bad-date": "be a date, but {}",
    "dictionary/not-recommended": "{}",
    "dictionary/wrong-length": "have {}",
    "dictionary/unmet-requirement": "{}",
    "dictionary/bad-text": "be a text string, but {}",
}
