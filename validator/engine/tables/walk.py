"""Walks a file from its trailer and holds each dictionary against its table, once."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from validator.cos.stream import Stream
from validator.cos.text import name_text
from validator.engine.tables import wording
from validator.engine.tables.library import Compiled, Condition, Entry, Option, Table, library_for
from validator.engine.tables.log import Log, Mismatch
from validator.engine.tables.spelling import near_miss
from validator.engine.tables.trees import TreeCheck
from validator.engine.tables.values import Matcher
from validator.errors import LockedError
from validator.faults import Fault, Place
from validator.grammar.objects import Dict, Object, Ref, resolve
from validator.model.subject import DictSubject

if TYPE_CHECKING:
    from validator.cos.file import PdfFile
    from validator.model.document import Document

FILTERS_WITH_PARAMETERS = ("FlateDecode", "LZWDecode", "CCITTFaxDecode", "JBIG2Decode", "DCTDecode", "Crypt")


class TableWalk(NamedTuple):
    faults: list[Fault]
    found: dict[str, list[Dict]]
    """For each table asked for, the dictionaries held against it or against one that extends it."""
    locked: LockedError | None
    """Set if encryption hid some objects from the walk."""


def walk_tables(document: Document, compiled: Compiled, wanted: set[str]) -> TableWalk:
    walker = Walker(document, compiled)
    file = document.file
    walker.walk(file.trailer, "FDFTrailer" if file.header.is_fdf else "Trailer")
    if file.linearization is not None:
        walker.walk(file.linearization, "Linearization")
        for stream in _hint_streams(file, file.linearization):
            walker.walk(stream, "HintStream")
    walker.walk_streams()
    return walker.result(wanted)


def _hint_streams(file: PdfFile, linearization: Dict) -> list[Stream]:
    """Return the primary hint stream, to which only an offset leads (PDF Reference 1.4, F.2.5)."""
    offsets = [file.base + offset for offset in (linearization.numbers("H") or [])[:1]]
    return [each.value for each in file.indirect_objects() if each.offset in offsets and type(each.value) is Stream]


class Walker:
    def __init__(self, document: Document, compiled: Compiled) -> None:
        self.document = document
        self.library = library_for(compiled, document.version)
        self.log = Log(document.version)
        self.matcher = Matcher(document, self.library, self.log)
        self.locked: LockedError | None = None
        self._held: dict[Table, dict[Dict, None]] = {}
        self._listed_by: dict[Dict, Dict] = {}
        self._inherited: dict[str, dict[Dict, Object]] = {}
        self._near_misses: dict[tuple[Table, str], str | None] = {}

    def walk(self, start: Dict, table_name: str) -> None:
        """Check a dictionary, and all that it leads to."""
        dictionaries, containers = self.matcher.dictionaries, self.matcher.containers
        dictionaries.append((start, self.library.table(table_name)))
        while dictionaries or containers:
            try:
                if dictionaries:
                    self._hold(*dictionaries.popleft())
                else:
                    self._open(*containers.popleft())
            except LockedError as error:
                self.locked = error

    def walk_streams(self) -> None:
        """Check what all streams have in common, whether or not a table leads to them."""
        for stream in self.document.file.streams:
            self.walk(stream, "Stream")
            try:
                filters = stream.filters if "DecodeParms" in stream else []
            except LockedError as error:
                self.locked = error
                continue
            for name, parameters in filters:
                if parameters is not None and name in FILTERS_WITH_PARAMETERS:
                    self.walk(parameters, f"{name}Parameters")

    def result(self, wanted: set[str]) -> TableWalk:
        found: dict[str, dict[Dict, None]] = {name: {} for name in sorted(wanted)}
        for table, held in self._held.items():
            for name in table.lineage:
                if name in found:
                    found[name] |= held
        return TableWalk(self.log.faults(), {name: list(held) for name, held in found.items()}, self.locked)

    def _hold(self, dictionary: Dict, table: Table) -> None:
        while table.by and (member := self._member(dictionary, table, table.by)):
            table = self.library.table(member)
        held = self._held.get(table)
        if held is None:
            held = self._held[table] = {}
        elif dictionary in held:
            return
        held[dictionary] = None
        if table.since or table.deprecated or type(dictionary) not in table.classes:
            self._check_whole(dictionary, table)
        # A dictionary that calls itself something else would lack entry after entry.
        if self._check_entries(dictionary, table):
            for entry in table.required:
                written = dictionary.get(entry.key)
                if written is None or (type(written) is Ref and written.target is None):
                    self._check_absence(dictionary, entry)
        for test, other in table.also:
            if test(DictSubject(self.document, dictionary), None):
                self.matcher.dictionaries.append((dictionary, self.library.table(other)))

    def _member(self, dictionary: Dict, family: Table, key: str) -> str | None:
        value = dictionary.value(key)
        if value is None and family.entry(key).is_inheritable:
            value = self._inherit(dictionary, key)
        return family.members.get(value) if type(value) in (str, int, bytes) else None

    def _check_whole(self, dictionary: Dict, table: Table) -> None:
        if table.since:
            self.log.newer(table.since, wording.with_article(table.title), dictionary)
        if table.deprecated:
            self.log.deprecated(table.deprecated, wording.with_article(table.title), dictionary)
        if type(dictionary) not in table.classes:
            found, wanted = wording.classified(dictionary), wording.CLASS_NOUNS[table.classes[0]]
            values = {"table": table.title, "found": found, "expected": f"a {wanted}", "clause": table.source}
            self.log.add_fault(Fault("dictionary/wrong-container", Place(dictionary), **values), dictionary, "")

    def _check_entries(self, dictionary: Dict, table: Table) -> bool:
        """Check the entries that are there, and tell whether Type is in order."""
        matcher, loaded, has_right_type = self.matcher, table.loaded, True
        matcher.holder = dictionary
        for key, written in dictionary.items():
            entry = loaded.get(key) or self._find_entry(dictionary, table, key)
            if entry is None:
                continue
            try:
                value = written.target if type(written) is Ref else written
                if value is None:
                    continue
                wanted, matcher.entry = entry.type, entry
                if not entry.is_simple:
                    mismatch = self._check_entry(dictionary, entry, written)
                elif type(value) in wanted.free or (type(value) is str and value in wanted.names):
                    continue
                else:
                    mismatch = matcher.match(wanted, written)
                if key == "Kids":
                    self._listed_by |= dict.fromkeys(dictionary.dictionaries(key), dictionary)
            except LockedError as error:
                self.locked = error
                continue
            if mismatch:
                self.log.mismatch(mismatch, dictionary, entry, name_text(key))
                has_right_type &= key != "Type" or type(value) is not str or entry.is_advice
        return has_right_type

    def _find_entry(self, dictionary: Dict, table: Table, key: str) -> Entry | None:
        if key in table.specs:
            return table.entry(key)
        if "*" in table.specs:
            return table.entry("*")
        # A key of any other table is no slip: one dictionary may play several parts.
        if key not in self.library.known_keys:
            if (table, key) not in self._near_misses:
                self._near_misses[table, key] = near_miss(key, table.specs)
            meant = self._near_misses[table, key]
            if meant and meant not in dictionary:
                self.log.add("dictionary/misspelt-key", dictionary, table.entry(meant), name_text(key))
        return None

    def _holds(self, condition: Condition, dictionary: Dict, value: Object) -> bool:
        return condition.test is None or bool(condition.test(DictSubject(self.document, dictionary), value))

    def _check_entry(self, dictionary: Dict, entry: Entry, written: Object) -> Mismatch | None:
        value = resolve(written)
        if entry.forbidden and self._holds(entry.forbidden, dictionary, value):
            condition = _since(entry.forbidden)
            if entry.is_advice:
                return Mismatch("dictionary/unmet-requirement", "present", f"be absent{condition}")
            self.log.add("dictionary/forbidden-entry", dictionary, entry, entry.key, condition=condition)
            return None
        if entry.since:
            self.log.newer(entry.since, self.matcher.feature(), dictionary)
        if entry.deprecated:
            self.log.deprecated(entry.deprecated, self.matcher.feature(), dictionary)
        wanted = entry.type
        if entry.cases:
            subject = DictSubject(self.document, dictionary)
            wanted = next((then for when, then in entry.cases if when(subject, value)), wanted)
        if mismatch := self.matcher.match(wanted, written):
            return mismatch
        if entry.is_direct and written is not value:
            return Mismatch("dictionary/not-direct", "an indirect reference", "a direct object")
        if type(value) is bytes and not self.matcher.reads_strings:
            return None
        if entry.require and not self._holds(entry.require, dictionary, value):
            return Mismatch("dictionary/unmet-requirement", wording.shown(value), entry.require.because)
        if entry.advise and not self._holds(entry.advise, dictionary, value):
            return Mismatch("dictionary/not-recommended", wording.shown(value), entry.advise.because)
        return None

    def _check_absence(self, dictionary: Dict, entry: Entry) -> None:
        assert entry.required is not None
        if not self._holds(entry.required, dictionary, None):
            return
        if entry.is_inheritable and self._inherit(dictionary, entry.key) is not None:
            return
        condition, written = _since(entry.required), dictionary.get(entry.key)
        if entry.is_advice:
            advice = Mismatch("dictionary/unmet-requirement", "absent", f"be present{condition}")
            self.log.mismatch(advice, dictionary, entry, entry.key)
        elif type(written) is Ref:
            self.log.add("dictionary/dangling-entry", dictionary, entry, entry.key, number=str(written.number))
        else:
            condition = ", here or in a parent" * entry.is_inheritable + condition
            self.log.add("dictionary/missing-entry", dictionary, entry, entry.key, condition=condition)

    def _inherit(self, dictionary: Dict, key: str) -> Object:
        """Return the nearest value above. Kids count before Parent, so that a fault in Parent brings no more."""
        known = self._inherited.setdefault(key, {})
        passed: dict[Dict, None] = {}
        node: Dict | None = dictionary
        value = None
        while node is not None and node not in passed and value is None:
            if node in known:
                value = known[node]
                break
            passed[node] = None
            value = node.value(key)
            node = self._listed_by[node] if node in self._listed_by else node.dictionary("Parent")
        known |= dict.fromkeys(passed, value)
        return value

    def _open(self, container: Dict, option: Option, entry: Entry) -> None:
        if option.kind != "map":
            TreeCheck(self.matcher, option, entry).run(container)
            return
        self.matcher.holder, self.matcher.entry = container, entry
        for key, written in container.items():
            if resolve(written) is not None and (mismatch := self.matcher.match(option.detail, written)):
                label = name_text(key) if entry.key == "*" else f"{entry.key}.{name_text(key)}"
                self.log.mismatch(mismatch, container, entry, label)


def _since(condition: Condition) -> str:
    return f", since {condition.because}" if condition.because else ""
