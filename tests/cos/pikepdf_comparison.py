"""Compares our objects with those of an independent parser."""

from decimal import Decimal

import pikepdf

from validator.cos.stream import Stream
from validator.grammar.objects import Dict, Ref


def differences(ours, theirs):
    """Yield the number of each object that the two open files read differently."""
    for found in ours.file.indirect_objects():
        other = theirs.get_object(found.number, found.generation)
        if not _same(found.value, other, is_top=True) or not _same_data(found.value, other):
            yield found.number


def _same_data(ours, theirs):
    if not isinstance(ours, Stream) or ours.codec or "F" in ours:
        return True
    return ours.data() == theirs.read_bytes(pikepdf.StreamDecodeLevel.specialized)


def _same(ours, theirs, is_top=False):
    is_indirect = isinstance(theirs, pikepdf.Object) and theirs.is_indirect
    if isinstance(ours, Ref):
        if is_indirect and not is_top:
            return (ours.number, ours.generation) == theirs.objgen
        return _same(ours.target, theirs, is_top=True)
    if isinstance(ours, Dict):
        if not isinstance(theirs, pikepdf.Dictionary | pikepdf.Stream):
            return False
        entries = {key.encode("utf-8", "surrogateescape")[1:].decode("latin-1"): item for key, item in theirs.items()}
        keys = {key for key in ours if ours.has(key)} | {key for key, item in entries.items() if item is not None}
        return all(_same(ours.get(key), entries.get(key)) for key in keys)
    if isinstance(ours, list):
        return isinstance(theirs, pikepdf.Array) and len(ours) == len(theirs) and all(map(_same, ours, theirs))
    if isinstance(ours, str):
        return isinstance(theirs, pikepdf.Name) and bytes(theirs) == b"/" + ours.encode("latin-1")
    if isinstance(ours, bytes):
        return isinstance(theirs, pikepdf.String) and bytes(theirs) == ours
    if isinstance(ours, float):
        return isinstance(theirs, Decimal) and float(theirs) == ours
    return type(ours) is type(theirs) and ours == theirs
