"""Damages a PDF at random: in its bytes, or in its objects and decoded streams with the frame left whole."""

import re
from collections.abc import Iterator
from random import Random
from typing import Any

import validator
from corpus.builder import Sample, stream_source
from validator.cos.spelling import spell
from validator.cos.stream import Stream
from validator.errors import PdfvetError
from validator.grammar.objects import Dict, Object, Ref

_NUMBERS = (0, -1, 1, 2, 3, 7, 255, 256, 65535, 65536, 2**31, -(2**31), 2**63, 10**30, 10**400, 0.5, -0.5, 1e-40, 1e15)
_STRINGS = (b"", b"\xfe\xff", b"\xfe\xff\xd8\x00", b"\xef\xbb\xbf\xff", b"D:99999999999999+99'99", b"\0", b"9" * 5000)
_TOKENS = (
    *b"( ) < > << >> [ ] { } / % \\ # - . R obj endobj stream endstream xref trailer startxref null".split(),
    *b"q Q BT ET BI ID EI BMC BDC EMC Do Tj TJ Tf cm re f W n sh gs cs scn d0 d1 def dup roll index copy".split(),
    *(b"\0", b"\xff\xff\xff\xff", b"\x7f\xff", b"\x80\0", b"\r", b"&#0;", b"9" * 400 + b".5", b"9" * 5000),
    *(f"{number:f}".encode() if type(number) is float else b"%d" % number for number in _NUMBERS),
)
_WORD = re.compile(rb"[-+.0-9]+|/?[A-Za-z][A-Za-z0-9:]*|<[0-9A-Fa-f]+>")
_Slot = tuple[Any, Any]
"""A dictionary and a key, or an array and an index."""


def mutate(data: bytes, random: Random) -> bytes:
    """Return a damaged copy. The same state of `random` gives the same copy."""
    if random.random() < 0.8:
        try:
            return _Objects(data, random).damaged()
        except PdfvetError:
            return mutate_bytes(data, random)  # the seed itself cannot be taken apart
    return mutate_bytes(data, random)


def mutate_bytes(data: bytes, random: Random) -> bytes:
    edited = bytearray(data)
    for _ in range(random.choice((1, 1, 2, 4, 8))):
        # Headers and trailers say how to read the rest, so they get more than their share.
        near = min(len(edited), 400)
        at = random.choice((random.randint(0, len(edited)),) * 2 + (random.randint(0, near), len(edited) - near // 2))
        kind, span = random.randrange(12), random.choice((1, 2, 4, 30))
        word = _WORD.search(edited, at)
        if kind < 3:
            edited[at : at + span] = random.randbytes(span)
        elif kind < 6 and word:
            edited[word.start() : word.end()] = random.choice(_TOKENS)
        elif kind < 8 and word and (other := _WORD.search(edited, random.randint(0, len(edited)))):
            edited[word.start() : word.end()] = other[0]
        elif kind == 8:
            edited[at:at] = b" %b " % random.choice(_TOKENS)
        elif kind == 9:
            edited[at : at + span] = random.choice((b"\0", b"\xff")) * span
        else:
            del edited[at : random.choice((at + span, at + span, at + span, len(edited)))]
    return bytes(edited)


def _slots(holder: Object) -> Iterator[_Slot]:
    entries: Any = holder.items() if isinstance(holder, Dict) else enumerate(holder[:8]) if type(holder) is list else ()
    for key, value in entries:
        yield holder, key
        yield from _slots(value)


def _references(value: Object) -> list[Ref]:
    return [holder[key] for holder, key in _slots(value) if type(holder[key]) is Ref]


def _copy(value: Object, renamed: dict[int, int]) -> Object:
    if isinstance(value, Dict):
        return Dict({key: _copy(entry, renamed) for key, entry in value.items()})
    if type(value) is list:
        return [_copy(item, renamed) for item in value]
    return Ref(renamed.get(value.number, value.number), 0) if type(value) is Ref else value


class _Objects:
    """A file taken apart, to be changed and written again."""

    def __init__(self, data: bytes, random: Random) -> None:
        self._random = random
        file = validator.open(data).file
        self._version = file.header.version
        self._trailer = Dict({key: file.trailer[key] for key in ("Root", "Info", "ID") if key in file.trailer})
        self._objects: dict[int, Object] = {}
        self._data: dict[int, bytes] = {}
        for found in file.indirect_objects():
            value = found.value
            if isinstance(value, Stream):
                if value.name("Type") in ("ObjStm", "XRef"):
                    continue
                is_kept = value.codec or random.random() < 0.1
                self._data[found.number] = b"".join(value.raw_pieces() if is_kept else value.pieces())
                dropped = ("Length",) if is_kept else ("Length", "Filter", "DecodeParms")
                value = Dict({key: entry for key, entry in value.items() if key not in dropped})
            self._objects[found.number] = value
        self._slots = [slot for value in (self._trailer, *self._objects.values()) for slot in _slots(value)]
        self._originals = [holder[key] for holder, key in self._slots]

    def damaged(self) -> bytes:
        random = self._random
        if self._objects and random.random() < 0.15:
            self._deepen()
            return self._written()
        for _ in range(random.choice((1, 2, 3, 5, 8)) if self._slots else 0):
            if self._data and random.random() < 0.3:
                (number,) = random.choices(list(self._data), [len(data) ** 0.3 + 1 for data in self._data.values()])
                self._data[number] = mutate_bytes(self._data[number], random)
            else:
                # Later objects are the ones that make a sample differ from the others.
                self._change(*self._slots[max(random.choices(range(len(self._slots)), k=2))])
        return self._written()

    def _deepen(self) -> None:
        """Copy one or two objects into a long chain. Where an array links the copies, each names the next twice."""
        random = self._random
        group = [max(random.choices(list(self._objects), k=2))]
        inner = [ref.number for ref in _references(self._objects[group[0]]) if ref.number in self._objects]
        group = list(dict.fromkeys(group + random.sample(inner, random.randint(0, min(1, len(inner))))))
        originals = [self._objects[number] for number in group]
        links = [(holder, key) for holder, key in _slots(originals[-1]) if type(holder[key]) in (Ref, list, Dict, str)]
        links += [(holder, key) for holder, key in links if type(holder[key]) is Ref] * 4
        if not links or len(spell(originals)) > 2000:
            return
        (holder, key), first = random.choice(links), max(self._objects) + 1
        end, numbers, depth = holder[key], group, random.choice((40, 200, 1200))
        marker = Ref(-1, 0)
        for level in range(depth):
            following = [first + level * len(group) + at for at in range(len(group))]
            holder[key] = end if level == depth - 1 else [marker, marker] if type(end) is list else marker
            renamed = {marker.number: following[0]} | dict(zip(group[1:], numbers[1:], strict=True))
            for number, source, original in zip(numbers, group, originals, strict=True):
                self._objects[number] = _copy(original, renamed)
                if source in self._data:
                    self._data[number] = self._data[source][:2000]
            numbers = following

    def _change(self, holder: Any, key: Any) -> None:
        random = self._random
        if key not in (holder if isinstance(holder, Dict) else range(len(holder))):
            return
        kind = random.random()
        if kind < 0.12:
            del holder[key]
        elif kind < 0.2 and isinstance(holder, Dict):
            other = random.choice(self._slots)[1]
            holder[other if type(other) is str else key] = self._any_value()
        else:
            holder[key] = self._value_like(holder[key]) if kind < 0.65 else self._any_value()

    def _value_like(self, value: Object) -> Object:
        random = self._random
        if type(value) in (int, float):
            return random.choice(_NUMBERS)
        if type(value) is bytes:
            return random.choice((mutate_bytes(value, random), random.choice(_STRINGS)))
        if type(value) is str:
            return random.choice(["", "\xff", *(name for name in self._originals if type(name) is str)])
        if type(value) is list:
            flat: list[Object] = [random.choice(_NUMBERS)] * len(value)
            return random.choice((value[:-1], value[::-1], value * 2, flat))
        return self._reference()

    def _reference(self) -> Ref:
        return Ref(self._random.choice([*self._objects, 0]), 0)

    def _any_value(self) -> Object:
        random = self._random
        simple: list[Object] = [None, True, "Name", Dict(), [], random.choice(_NUMBERS), random.choice(_STRINGS)]
        value = random.choice([*simple, self._reference(), self._reference()])
        return [value] * random.randint(1, 6) if random.random() < 0.25 else value

    def _written(self) -> bytes:
        sample = Sample(f"{self._version:.1f}")
        numbers = range(1, min(max(self._objects, default=0), 10 * len(self._objects)) + 1)
        sample.objects = {number: spell(self._objects.get(number)) for number in numbers}
        for number in self._data.keys() & numbers:
            sample.objects[number] = stream_source(spell(self._objects[number])[2:-2], self._data[number])
        sample.trailer.clear()
        sample.trailer.update({key: spell(value) for key, value in self._trailer.items()})
        return sample.build()
