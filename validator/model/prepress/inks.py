"""The inks that a colour puts on the plates (PDF Reference 1.4, 4.5.5 and 4.5.6)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from validator.grammar.objects import Dict
from validator.model.colour.spaces import PROCESS_INKS, ColourSpace, colour_space, default_space
from validator.model.functions.function import EXPONENTIAL, STITCHING
from validator.model.subject import Facts, fact

if TYPE_CHECKING:
    from validator.model.content.state import Space
    from validator.model.document import Document

_LEAST_TINT = 0.002
"""Half a step of an 8-bit plate: less leaves no dot."""


class InkColour(Facts):
    """A colour as it separates. RGB and Lab count as the inks that a plain conversion would use."""

    space: ColourSpace | None
    """The space that gives the colour: the base of an Indexed space. Null for a pattern, whose cell has its own."""
    inks: list[str]
    """The inks that it prints, with registration colour as All. An image may print any ink of its space."""
    total: float | None = None
    """The sum of its process tints, in percent; null unless it is one flat colour given in inks."""
    black: float | None = None
    """Its tint of Black, in percent; null where `total` is."""
    is_white: bool = False
    """Whether it is one flat colour, and every tint is 0."""
    is_black: bool = False
    """Whether it is 100 % Black and nothing else."""

    def __init__(
        self, document: Document, space: ColourSpace | None, resources: Dict | None, numbers: Sequence[float] | None
    ) -> None:
        self._document, self._resources = document, resources
        self.space = space
        self.inks = []
        self.paints_nothing = space is not None and set(space.colorants) == {"None"}
        if space is None:
            return
        if numbers is None or len(numbers) != space.components:
            self.inks = [name for name in dict.fromkeys(plates_of(space)) if name != "None"]
            return
        tints = {
            name: min(tint, 1.0) for name, tint in _tints(space, numbers) if tint >= _LEAST_TINT and name != "None"
        }
        self.inks = list(tints)
        self.is_white = not tints
        if space.model not in ("RGB", "Lab"):
            self.total = 100 * sum(tints.get(name, 0.0) for name in PROCESS_INKS)
            self.black = 100 * tints.get("Black", 0.0)
            self.is_black = self.inks == ["Black"] and tints["Black"] > 1 - _LEAST_TINT

    @fact
    def effective_space(self) -> ColourSpace | None:
        """`space`, or the default space that stands in for it."""
        return self._with_default(self.space)

    @fact
    def label(self) -> str | None:
        """The kind of that space: DeviceRGB, Lab, ICCBased Gray, Separation."""
        return _label(self.effective_space)

    @fact
    def alternate_label(self) -> str | None:
        """The same for the alternate of a Separation or DeviceN space."""
        return _label(self._with_default(self.space.base)) if self.space and self.space.colorants else None

    def _with_default(self, space: ColourSpace | None) -> ColourSpace | None:
        return space and (default_space(self._document, space, self._resources) or space)


def _label(space: ColourSpace | None) -> str | None:
    return None if space is None else f"ICCBased {space.model}" if space.family == "ICCBased" else space.family


def plates_of(space: ColourSpace) -> Sequence[str]:
    """Return the inks that a space can print."""
    return space.colorants or (("Black",) if space.model == "Gray" else PROCESS_INKS)


def _tints(space: ColourSpace, numbers: Sequence[float]) -> list[tuple[str, float]]:
    if space.model == "Gray":
        return [("Black", 1 - numbers[0])]
    if space.model == "RGB":
        lightest = max(numbers)
        numbers = [*(lightest - number for number in numbers), 1 - lightest]
    elif space.model == "Lab":
        chroma = (abs(numbers[1]) + abs(numbers[2])) / 256
        numbers = [chroma, chroma, chroma, 1 - numbers[0] / 100]
    return list(zip(plates_of(space), numbers, strict=False))


def flat_colour(document: Document, selected: Space | None, numbers: Sequence[float]) -> InkColour:
    """Return the colour of a fill or a stroke."""
    space = colour_space(document, selected.value) if selected else None
    if selected is None or space is None or space.family == "Pattern":
        return InkColour(document, None, None, None)
    if space.family != "Indexed":
        return InkColour(document, space, selected.resources, numbers)
    palette = _palette(space)
    index = int(min(max(numbers[0], 0), len(palette) - 1)) if numbers and palette else None
    return InkColour(document, space.base, selected.resources, None if index is None else palette[index])


def varying_colour(document: Document, space: ColourSpace | None, resources: Dict | None, source: Dict) -> InkColour:
    """Return the colours of an image or a shading. A palette or plain gradient stops tell which inks it leaves out."""
    samples = _gradient_stops(source)
    if space is not None and space.family == "Indexed":
        samples = _palette(space)
        space = space.base
    colour = InkColour(document, space, resources, None)
    if space is not None and samples:
        used = {ink for numbers in samples for ink in InkColour(document, space, resources, numbers).inks}
        colour.inks = [ink for ink in colour.inks if ink in used]
    return colour


def _palette(space: ColourSpace) -> list[list[float]]:
    ranges, table = space.base.ranges if space.base else [], space.lookup or b""
    count = min(len(table) // len(ranges), (space.highest_index or 0) + 1, 256) if ranges else 0
    return [
        [low + table[entry * len(ranges) + at] * (high - low) / 255 for at, (low, high) in enumerate(ranges)]
        for entry in range(count)
    ]


def _gradient_stops(shading: Dict) -> list[list[float]]:
    """Return the colours between which a gradient of exponential functions runs; nothing for any other kind."""
    function = shading.dictionary("Function")
    if function is None or shading.has("Background"):
        return []
    parts = function.dictionaries("Functions") if function.integer("FunctionType") == STITCHING else [function]
    if any(part.integer("FunctionType") != EXPONENTIAL for part in parts):
        return []
    return [stop for part in parts for stop in (part.numbers("C0") or [0], part.numbers("C1") or [1])]
