"""The inks that a document prints, and spot inks that may be one ink under two names or definitions."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from validator.cos.stream import Stream
from validator.cos.text import name_text
from validator.faults import Place
from validator.model.colour.spaces import PROCESS_INKS, ColourSpace
from validator.model.equivalence import are_equivalent
from validator.model.prepress.artwork import Artwork
from validator.model.subject import Subject, fact, per_document, query

if TYPE_CHECKING:
    from validator.model.document import Document

# The endings by which swatch libraries name a paper or an edition (GWG 2022, R0021).
_SUFFIXES = "c|cp|cv|cvc|cvu|e|ec|hc|k|m|n|pc|tc|tcx|tp|tpx|u|up|xgc|z"
_SAME_COLOUR = 0.01
"""Of a component's range. Writers round the same swatch differently."""
_TINTS = [[0.5], [1.0]]


class UsedInk(Subject):
    """An ink that the document prints. Its place is the first use."""

    name: str
    """As the file spells it."""
    is_spot: bool
    """Whether it is not a process ink."""

    def __init__(self, name: str, artwork: Artwork, is_spot: bool) -> None:
        super().__init__(artwork.document)
        self.name, self.is_spot, self.artwork = name, is_spot, artwork
        self.definitions: dict[ColourSpace, Artwork] = {}
        """Each Separation space for it, with the first use."""

    @classmethod
    def find(cls, document: Document) -> list[UsedInk]:
        return list(used_inks(document).values())

    def place(self) -> Place:
        return self.artwork.place()

    @fact
    def first_use(self) -> str:
        """What first prints it, in words: `an image in DeviceCMYK`."""
        return self.artwork.label if self.is_spot else f"{self.artwork.label} in {self.artwork.colour.label}"

    @query
    def is_among(self, names: list[str]) -> bool:
        """Whether one of these is its name, but for letter case and spacing."""
        return _without_spacing(name_text(self.name)) in map(_without_spacing, names)


@per_document
def used_inks(document: Document) -> dict[str, UsedInk]:
    inks: dict[str, UsedInk] = {}
    for artwork in Artwork.find(document):
        space = artwork.colour.space
        for name in artwork.colour.inks:
            if space is None or name == "All":
                continue
            if name not in inks:
                inks[name] = UsedInk(name, artwork, name in space.spot_inks)
            definition = space if space.family == "Separation" else space.separations.get(name)
            if definition is not None and inks[name].is_spot:
                inks[name].definitions.setdefault(definition, artwork)
    return inks


class SpotClash(Subject):
    """A spot ink that looks like one met before."""

    name: str
    """The later ink."""
    other: str
    """The earlier one."""
    other_page: int | None
    """Where that is first printed; null for a process ink."""
    difference: str
    """What sets them apart: case, spacing or suffix of the name; definition, under one name; or name alone."""

    def __init__(self, name: str, artwork: Artwork, other: UsedInk | str, difference: str) -> None:
        super().__init__(artwork.document)
        self.name, self.artwork, self.difference = name, artwork, difference
        self.other = other if isinstance(other, str) else other.name
        self.other_page = None if isinstance(other, str) else other.artwork.sheet.page.number

    @classmethod
    def find(cls, document: Document) -> Iterator[SpotClash]:
        spellings: dict[tuple[str, str], UsedInk | str] = {("case", name.casefold()): name for name in PROCESS_INKS}
        looks: dict[object, UsedInk] = {}
        for ink in (ink for ink in used_inks(document).values() if ink.is_spot):
            keys = [(kind, simplify(name_text(ink.name))) for kind, simplify in _SIMPLIFIED.items()]
            earlier = [(spellings.setdefault(key, ink), key[0]) for key in keys]
            if clash := next((pair for pair in earlier if pair[0] is not ink), None):
                yield cls(ink.name, ink.artwork, *clash)
            if ink.definitions:
                first, *rest = ink.definitions
                if (twin := looks.setdefault(_look(first), ink)) is not ink and not clash:
                    yield cls(ink.name, ink.artwork, twin, "name")
                if other := next((space for space in rest if not _are_one_colour(document, first, space)), None):
                    yield cls(ink.name, ink.definitions[other], ink, "definition")

    def place(self) -> Place:
        return self.artwork.place()


def _without_case(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()


def _words(name: str) -> list[str]:
    return ["pantone" if word == "pms" else word for word in re.findall(r"\d+|[^\W\d_]+|[+%]", _without_case(name))]


def _joined(words: list[str], name: str) -> str:
    """Join words so that only a gap between two numbers counts: `1 23` is not `12 3`."""
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(words)) or name


def _without_spacing(name: str) -> str:
    return _joined(_words(name), name)


def _without_suffix(name: str) -> str:
    words = _words(name)
    return _joined(words[:-1] if len(words) > 1 and re.fullmatch(_SUFFIXES, words[-1]) else words, name)


_SIMPLIFIED: dict[str, Callable[[str], str]] = {
    "case": _without_case,
    "spacing": _without_spacing,
    "suffix": _without_suffix,
}


def _look(space: ColourSpace) -> object:
    """Return a key that is equal for two spaces with the same alternate and tint transform."""
    function = space.tint_transform
    return space.base, function if type(function) is Stream else repr(function)


def _are_one_colour(document: Document, one: ColourSpace, other: ColourSpace) -> bool:
    if are_equivalent(one.item(2), other.item(2)) and are_equivalent(one.item(3), other.item(3)):
        return True
    if not (one.base and other.base and one.tint_transform and other.tint_transform):
        return False
    if one.base.model != other.base.model:
        return False
    from validator.model.functions.function import function_of
    from validator.model.functions.values import FunctionError, evaluate

    try:
        ramps = [evaluate(function_of(document, each), _TINTS) for each in (one.tint_transform, other.tint_transform)]
    except FunctionError:
        return False  # the definitions differ, and one gives no colour at all
    parts = (part for pair in zip(*ramps, strict=True) for part in zip(*pair, one.base.ranges, strict=False))
    return all(abs(value - other_value) <= _SAME_COLOUR * (high - low) for value, other_value, (low, high) in parts)
