"""Inline images: their abbreviations, and where their data ends (ISO 32000-1, 8.9.7)."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Container, Iterator
from typing import Any

from validator.data import load_data
from validator.grammar.objects import Dict, Object
from validator.grammar.terminals import pattern
from validator.grammar.tokens import WHITE_SPACE

Measure = Callable[[Object], int | None]
"""Gives the number of components of a colour space, which may be named in the resources."""

_LOOKAHEAD = 256
_CHUNK = 1 << 12
_MOST_SEARCHED = 1 << 16
_LAST_BYTES = {"ASCIIHexDecode": ">", "ASCII85Decode": "~>", "DCTDecode": r"\xff\xd9(?={SPACE}{0,64}+EI)"}


class InlineImage:
    """What stands between BI and EI."""

    __slots__ = ("data", "dict", "is_ended")

    def __init__(self, dictionary: Dict, data: bytes, is_ended: bool = True) -> None:
        self.dict = dictionary
        """With the full names of keys, filters and colour spaces."""
        self.data = data
        """Still filtered."""
        self.is_ended = is_ended
        """False if no EI was found, so that `data` is all the rest of the stream."""

    @property
    def filters(self) -> list[tuple[str, Dict | None]]:
        """Each filter's name and parameters, in the order of decoding."""
        parameters = iter(self.dict.one_or_many("DecodeParms"))
        chain = [(name, next(parameters, None)) for name in self.dict.one_or_many("Filter")]
        return [(name, given if isinstance(given, Dict) else None) for name, given in chain if type(name) is str]


def image_dictionary(entries: list[Any]) -> Dict:
    """Pair up the operands of ID, and spell out their abbreviations."""
    names = load_data("inline-images")
    pairs = [(key, value) for key, value in zip(entries[::2], entries[1::2], strict=False) if type(key) is str]
    # Where both spellings of a key are given, the abbreviation counts (ISO 32000-2, 8.9.7).
    dictionary = Dict(pair for pair in pairs if pair[0] not in names["keys"])
    dictionary.update((names["keys"][key], value) for key, value in pairs if key in names["keys"])
    for key, spellings in ("Filter", names["filters"]), ("ColorSpace", names["spaces"]):
        if key in dictionary:
            dictionary[key] = _spelt_out(dictionary[key], spellings)
    return dictionary


def _spelt_out(value: Object, spellings: dict[str, str]) -> Object:
    if type(value) is list:
        return [_spelt_out(item, spellings) for item in value]
    return spellings.get(value, value) if type(value) is str else value


def sample_bytes(dictionary: Dict, components: int | None) -> int | None:
    """Return how many bytes the samples take once decoded, or None if the entries do not say."""
    width, height, bits = (dictionary.integer(key) for key in ("Width", "Height", "BitsPerComponent"))
    if dictionary.boolean("ImageMask"):
        bits = components = 1
    if not (width and height and bits and components) or min(width, height, bits) < 0:
        return None
    return (width * components * bits + 7) // 8 * height


def find_image_end(
    data: bytes, start: int, dictionary: Dict, measure: Measure, operators: Container[str], is_final: bool
) -> tuple[int, int] | None:
    """Return the end of the image's data, and the end of its EI. None if `data` does not hold it.

    The data may itself hold `EI`, so its length comes first, where something tells it.
    """
    for end in _stated_ends(data, start, dictionary, measure):
        if end + _LOOKAHEAD > len(data) and not is_final:
            return None
        if closing := pattern("content", "{SPACE}{0,64}+EI{SEPARATED}").match(data, min(end, len(data))):
            return end, closing.end()
    for closing in pattern("content", "EI{SEPARATED}").finditer(data, start):
        if closing.end() + _LOOKAHEAD > len(data) and not is_final:
            return None
        is_spaced = data[closing.start() - 1] in WHITE_SPACE
        if _content_follows(data[closing.end() : closing.end() + _LOOKAHEAD], is_spaced, operators):
            return max(start, closing.start() - is_spaced), closing.end()
    return None


def _stated_ends(data: bytes, start: int, dictionary: Dict, measure: Measure) -> Iterator[int]:
    length = dictionary.integer("Length")
    if length is not None and length >= 0:
        yield start + length
    first_filter = next(iter(dictionary.one_or_many("Filter")), None)
    if first_filter is None:
        size = sample_bytes(dictionary, measure(dictionary.get("ColorSpace")))
        if size is not None:
            yield start + size
    elif type(first_filter) is str and first_filter in _LAST_BYTES:
        # An image's data should be at most 4 KB; the bound keeps a run of broken ones linear.
        ending = pattern("content", _LAST_BYTES[first_filter]).search(data, start, start + _MOST_SEARCHED)
        if ending:
            yield ending.end()
    elif first_filter == "FlateDecode" and (end := _flate_end(data, start)) is not None:
        yield end


def _flate_end(data: bytes, start: int) -> int | None:
    inflater = zlib.decompressobj()
    for position in range(start, len(data), _CHUNK):
        chunk = data[position : position + _CHUNK]
        try:
            inflater.decompress(chunk)
        except zlib.error:
            return None  # whoever decodes the image reports the damage
        if inflater.eof:
            return position + len(chunk) - len(inflater.unused_data)
    return len(data)


def _content_follows(after: bytes, is_spaced: bool, operators: Container[str]) -> bool:
    """Tell the operator EI from those two letters in binary data."""
    following = pattern("content", r"(?:{GAP}(?:{INTEGER}|{REAL}|{NAME}))*+{GAP}(?:({OPERATOR})|\Z|([(<\[]))").match(
        after
    )
    if following is None:
        return False
    if following[2]:
        return is_spaced and after[:32].isascii()
    return following[1] is None or following[1].decode() in operators
