"""Generated from the tables: each required entry is left out, and each type is kept and then broken."""

import random
from types import CodeType

import pytest

import validator
from corpus.builder import Sample
from validator.cos.stream import Stream
from validator.engine.catalog import catalog
from validator.engine.tables.library import library_for, table_names
from validator.engine.tables.walk import Walker
from validator.grammar.objects import Dict, Ref
from validator.model.subject import DictSubject

COMPILED = catalog().tables
DOCUMENTS = [validator.open(Sample(version).build()) for version in ("2.0", "1.7", "1.4", "1.0")]
ADVICE = "dictionary/not-recommended"
each_table = pytest.mark.parametrize("name", table_names(COMPILED))


def entries_of(name):
    table = library_for(COMPILED, 2.0).table(name)
    return [table.entry(key) for key in table.specs]


def reference(value):
    return Ref(9, 0, lambda number, generation: value)


def instance_of(python_class):
    if python_class is Stream:
        return Stream(Dict(), DOCUMENTS[0].file, 9, 0, 0, 0)
    return {float: 0.5, str: "Other", bytes: b"other"}.get(python_class) or python_class()


def example(option, depth=0):
    """Return a value that this alternative of a type accepts."""
    kind, detail = option.kind, option.detail
    if kind == "literal":
        value = detail
    elif kind == "range":
        base, low, high, is_open = detail
        size = min(high, max(low, 0) + is_open)
        value = bytes(int(size)) if base == "string" else int(size) if size == int(size) else size
    elif kind == "shape":
        slots = detail.slots[: detail.lengths[0]] if depth else detail.slots + detail.cycle
        value = [example(slot.options[0], depth + 1) for slot in slots]
    elif kind in ("nametree", "numbertree"):
        value = Dict({"Names" if kind == "nametree" else "Nums": []})
    else:
        value = b"D:2024" if kind == "date" else instance_of(option.classes[-1])
    return reference(value) if option.is_indirect else value


def faults(name, entry, content, document=DOCUMENTS[0]):
    """Return the rules that report this entry of a dictionary with this content."""
    walker = Walker(document, COMPILED)
    table = walker.library.table(name)
    holder = instance_of(table.classes[0])
    holder.update(content)
    walker.walk(holder, name)
    found = [fault for fault in walker.result(set()).faults if fault.values.get("table") == table.title]
    return {fault.rule for fault in found if fault.place.source is holder and fault.values.get("key") == entry.key}


def constants(code):
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from constants(constant)
        elif isinstance(constant, tuple | frozenset):
            yield from sorted(constant, key=repr)
        elif constant is not None:
            yield constant


def situation(test, without):
    """Search for a file version and entries under which a condition holds, among the constants that it mentions."""
    if test is None:
        return DOCUMENTS[0], {}
    mentioned = list(constants(test.__code__))
    keys = [constant for constant in mentioned if isinstance(constant, str) and constant != without]
    pool = [*mentioned, 1, 9, -1, True, False, b"x", [0, 0, 9, 9]]
    chance = random.Random(0)

    def dictionary(depth):
        def value():
            return dictionary(depth - 1) if depth and chance.random() < 0.3 else chance.choice(pool)

        return Dict({key: value() for key in keys if chance.random() < 0.6})

    for _ in range(20_000):
        document, content = chance.choice(DOCUMENTS), dictionary(2)
        if test(DictSubject(document, content), None):
            return document, content
    pytest.fail(f"the condition on {without} never holds")


@each_table
def test_each_required_entry_is_missed(name):
    for entry in entries_of(name):
        if entry.required and entry.key != "*":
            document, content = situation(entry.required.test, entry.key)
            rule = ADVICE if entry.is_advice else "dictionary/missing-entry"
            assert faults(name, entry, content, document) == {rule}, entry.key


@each_table
def test_each_forbidden_entry_is_seen(name):
    for entry in entries_of(name):
        if entry.forbidden:
            document, content = situation(entry.forbidden.test, entry.key)
            content[entry.key] = example(entry.type.options[0])
            rule = ADVICE if entry.is_advice else "dictionary/forbidden-entry"
            assert faults(name, entry, content, document) == {rule}, entry.key


@each_table
def test_each_type_refuses_other_objects(name):
    for entry in entries_of(name):
        types = [entry.type, *(then for _, then in entry.cases)]
        for python_class in (bool, int, float, str, bytes, list, Dict, Stream):
            if not any(python_class in each.by_class for each in types):
                found = faults(name, entry, {entry.key: instance_of(python_class)})
                rules = {ADVICE} if entry.is_advice else {"dictionary/wrong-type", "dictionary/forbidden-entry"}
                assert found, (entry.key, python_class)
                assert found <= rules, (entry.key, python_class)


@each_table
def test_each_type_accepts_its_own_objects(name):
    relations = {"dictionary/unmet-requirement", "dictionary/forbidden-entry", ADVICE}
    for entry in entries_of(name):
        is_related = entry.require or entry.advise or entry.forbidden
        for option in () if entry.cases else entry.type.options:
            if option.kind != "null":
                found = faults(name, entry, {entry.key: example(option)})
                assert found <= (relations if is_related else set()), (entry.key, option)


@each_table
def test_each_list_of_names_refuses_another(name):
    for entry in entries_of(name):
        is_closed = {option.kind for option in entry.type.by_class.get(str, [])} == {"literal"}
        if is_closed and not entry.cases and not entry.forbidden:
            rule = ADVICE if entry.is_advice else "dictionary/wrong-value"
            assert faults(name, entry, {entry.key: "Other-name"}) == {rule}, entry.key
