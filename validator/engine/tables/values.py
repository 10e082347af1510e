"""Holds one value against its type, and queues the dictionaries that it leads to."""

from __future__ import annotations

from collections import deque
from itertools import chain, cycle
from typing import TYPE_CHECKING, Any

from validator.cos.text import UTF8_MARK, decode_text, parse_date, text_fault
from validator.engine.tables import wording
from validator.engine.tables.library import UNCONSTRAINED, Entry, Library, Option, Shape, Table, Type
from validator.engine.tables.log import Log, Mismatch
from validator.grammar.objects import Dict, Object, Ref, resolve
from validator.model.subject import DictSubject
from validator.phrases import counted

if TYPE_CHECKING:
    from validator.model.document import Document

FLAG_BITS = 32


class Matcher:
    """`holder` and `entry` say where the value being matched stands."""

    holder: Dict
    entry: Entry

    def __init__(self, document: Document, library: Library, log: Log) -> None:
        self.document = document
        self.library = library
        self.log = log
        self.reads_strings = not document.file.is_locked
        self.dictionaries: deque[tuple[Dict, Table]] = deque()
        """Those that wait to be held against a table."""
        self.containers: deque[tuple[Dict, Option, Entry]] = deque()
        """Trees, and dictionaries with free keys, that wait."""
        self._seen: set[tuple[int, int]] = set()
        self._depth = 0

    def match(self, wanted: Type, written: Object) -> Mismatch | None:
        value: Any = written.target if type(written) is Ref else written
        python_class = type(value)
        if python_class in wanted.free:
            return None
        options = wanted.by_class.get(python_class)
        if options is None:
            return Mismatch("dictionary/wrong-type", wording.classified(written), wording.expected(wanted.options))
        found: Option | Mismatch
        if python_class is list:
            found = options[0] if len(options) == 1 else _pick_array(options, value)
        elif isinstance(value, Dict):
            found = options[0] if len(options) == 1 else self._pick_dictionary(options, value)
        else:
            found = self._pick_scalar(wanted, options, value)
        if isinstance(found, Mismatch):
            return found
        kind, since, is_indirect, detail = found
        if since:
            feature = wording.shown(value) if kind == "literal" else wording.expected([found])
            self.log.newer(since, f"{feature} as {self.feature()}", self.holder)
        mismatch = None
        if kind == "table":
            self.dictionaries.append((value, self.library.table(detail[0])))
        elif kind == "back":
            if value.get("Type") not in detail[0]:
                mismatch = _check_label(found, value)
        elif kind == "shape":
            if written is value or self._is_new(value, detail):
                mismatch = self._check_array(detail, value)
        elif kind not in UNCONSTRAINED:
            mismatch = self._check_inside(found, value)
        if is_indirect and written is value and mismatch is None:
            return Mismatch("dictionary/not-indirect", "a direct object", "an indirect reference")
        return mismatch

    def feature(self) -> str:
        """Name the entry being matched."""
        return f"{'an entry' if self.entry.key == '*' else self.entry.key} in the {self.entry.title}"

    def _is_new(self, value: object, wanted: object) -> bool:
        """Tell whether this object meets this type for the first time. Objects are shared, and may hold themselves."""
        count = len(self._seen)
        self._seen.add((id(value), id(wanted)))
        return len(self._seen) > count

    def _pick_dictionary(self, options: list[Option], value: Dict) -> Option:
        subject = DictSubject(self.document, value)
        for option in options:
            if option.kind == "table":
                when = self.library.table(option.detail[0]).when
                if when is None or when(subject, None):
                    return option
            elif option.kind != "back" or _check_label(option, value) is None:
                return option
        return options[-1]

    def _pick_scalar(self, wanted: Type, options: list[Option], value: Any) -> Option | Mismatch:
        if type(value) is bytes and not self.reads_strings:
            return Option("string", 0.0, False, None)
        for option in options:
            if option.kind == "literal":
                if option.detail == value:
                    return option
            elif option.kind == "range":
                _, low, high, is_open = option.detail
                size = len(value) if type(value) is bytes else value
                if (low < size if is_open else low <= size) and size <= high:
                    return option
            elif option.kind != "date" or option is options[-1] or parse_date(decode_text(value)):
                return option
        is_length = type(value) is bytes and options[0].kind == "range"
        found = f"a string of {counted(len(value), 'byte')}" if is_length else wording.shown(value)
        return Mismatch("dictionary/wrong-value", found, wording.expected(wanted.options))

    def _check_inside(self, option: Option, value: Any) -> Mismatch | None:
        kind = option.kind
        if kind == "text":
            if value.startswith(UTF8_MARK) and self.library.if_newer(2.0):
                self.log.newer(2.0, "UTF-8 text", self.holder)
            if reason := text_fault(value):
                return Mismatch("dictionary/bad-text", wording.shown(value), reason)
        elif kind == "date":
            if parse_date(decode_text(value)) is None:
                return Mismatch("dictionary/bad-date", wording.shown(value), wording.date_problem(value))
        elif kind == "flags":
            return self._check_flags(option.detail, value)
        elif isinstance(value, Dict) and self._is_new(value, option.detail):
            self.containers.append((value, option, self.entry))
        return None

    def _check_flags(self, defined: tuple[tuple[int, float], ...], value: int) -> Mismatch | None:
        rest = value
        for bit, since in defined:
            if rest >> (bit - 1) & 1:
                rest ^= 1 << (bit - 1)
                if self.library.if_newer(since):
                    self.log.newer(since, f"bit {bit} of {self.feature()}", self.holder)
        if not rest & ((1 << FLAG_BITS) - 1):
            return None
        reserved = [str(bit + 1) for bit in range(FLAG_BITS) if rest >> bit & 1]
        bits = f"{'bit' if len(reserved) == 1 else 'bits'} {wording.either(reserved, 'and')}"
        return Mismatch("dictionary/reserved-flag", wording.shown(value), bits)

    def _check_array(self, shape: Shape, items: list[Object]) -> Mismatch | None:
        """Return the first mismatch only, but queue what every item leads to."""
        first = None
        if not shape.fits(len(items)):
            count = f"an array of {counted(len(items), 'item')}"
            first = Mismatch("dictionary/wrong-length", count, wording.lengths(shape))
            if not shape.cycle:
                return first  # which item is which is anyone's guess
        if self._depth >= self.document.limits.nesting:
            raise self.document.limits.exceeded("nesting", f"the depth of the arrays in {self.feature()}")
        self._depth += 1
        try:
            for index, (item, wanted) in enumerate(zip(items, chain(shape.slots, cycle(shape.cycle)), strict=False)):
                if type(item) not in wanted.free and (mismatch := self.match(wanted, item)) and first is None:
                    mismatch.steps = f"[{index}]{mismatch.steps}"
                    first = mismatch
        finally:
            self._depth -= 1
        return first


def _check_label(option: Option, value: Dict) -> Mismatch | None:
    labels, label = option.detail[0], value.value("Type")
    if label in labels or not labels or type(label) is not str:
        return None
    return Mismatch("dictionary/wrong-type", f"a dictionary of Type {wording.shown(label)}", wording.expected([option]))


def _pick_array(options: list[Option], items: list[Object]) -> Option | Mismatch:
    untagged, chosen, missed = [], [], []
    for option in options:
        tag = option.detail.tag if option.kind == "shape" else None
        if tag is None:
            untagged.append(option)
        elif tag[0] < len(items):
            name = resolve(items[tag[0]])
            if any(literal.detail == name for literal in tag[1]):
                chosen.append(option)
            else:
                missed.append(tag)
    if candidates := chosen or untagged:
        return candidates[0] if len(candidates) == 1 else max(candidates, key=lambda option: _fit(option, items))
    if not missed:
        least = min(option.detail.lengths[0] for option in options)
        return Mismatch("dictionary/wrong-length", f"an array of {counted(len(items), 'item')}", f"at least {least}")
    index = missed[0][0]
    names = wording.expected([literal for at, literals in missed if at == index for literal in literals])
    return Mismatch("dictionary/wrong-value", wording.shown(resolve(items[index])), names, f"[{index}]")


def _fit(option: Option, items: list[Object]) -> tuple[bool, bool]:
    """Tell whether the first items are of the right classes, and whether their number is right."""
    if option.kind != "shape":
        return True, True
    shape: Shape = option.detail
    pairs = zip(items, shape.slots + shape.cycle, strict=False)
    return all(type(resolve(item)) in wanted.by_class for item, wanted in pairs), shape.fits(len(items))
