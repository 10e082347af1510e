"""Which inks a colour asks for, and how much of each (PDF Reference 1.4, 4.5 and 6.2)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from validator.errors import DamagedContentError
from validator.lazy import lazy
from validator.model.colour.intents import ARCHIVAL, PRINT, output_profile
from validator.model.colour.spaces import DEVICE_RGB, PROCESS_INKS, ColourSpace, colour_space, default_space

if TYPE_CHECKING:
    from validator.model.content.state import Space
    from validator.model.document import Document
    from validator.render.plates.conversion import Converter

BLACK, ALL, NONE = "Black", "All", "None"
SOLID = 255
"""The level of a 100 % tint."""


class Tint(NamedTuple):
    """One flat colour."""

    inks: tuple[str, ...]
    """Those that it sets, even to 0. Overprinting leaves the others alone."""
    levels: tuple[int, ...]

    def level(self, ink: str) -> int:
        return next((level for name, level in zip(self.inks, self.levels, strict=True) if name in (ink, ALL)), 0)

    @property
    def peaks(self) -> dict[str, int]:
        return dict(zip(self.inks, self.levels, strict=True))

    @property
    def peak_total(self) -> int:
        return sum(self.levels)


class Press:
    """A CMYK press with a unit for every spot ink.

    With `for_mask`, it has one ink, Black, whose tint is a colour's darkness: what a soft mask needs (7.4.2).
    """

    def __init__(self, document: Document, page: int, for_mask: bool) -> None:
        self.document = document
        self.for_mask = for_mask
        intents = (output_profile(document, subtype, page) for subtype in (PRINT, ARCHIVAL))
        self.profile = None if for_mask else next((icc for icc in intents if icc and icc.space == "CMYK"), None)

    @lazy
    def converter(self) -> Converter:
        from validator.render.plates.conversion import Converter

        return Converter(self)

    def space_of(self, space: Space | None) -> ColourSpace:
        """Return the definition in force. Only RGB is remapped by a default space: CMYK and grey keep their numbers."""
        known = colour_space(self.document, space.value, space.resources) if space else None
        if space is None or known is None or known.components is None:
            raise DamagedContentError("it paints in a colour space that is missing or malformed")
        if known is DEVICE_RGB:
            default = default_space(self.document, known, space.resources)
            return default if default and default.model == "RGB" and default.components == 3 else known
        return known

    def inks_of(self, space: ColourSpace) -> tuple[str, ...]:
        """Return the inks that colours in this space set."""
        if space.family == "Indexed":
            return self.inks_of(base_of(space))
        names = tuple(dict.fromkeys(name for name in self.direct_inks(space) or PROCESS_INKS if name != NONE))
        return (BLACK,) if self.for_mask and names else names

    def direct_inks(self, space: ColourSpace) -> Sequence[str] | None:
        """Return the ink of each component, if the components are tints."""
        if not space.colorants:
            return PROCESS_INKS if space.model == "CMYK" and space.family != "Indexed" else None
        if len(space.colorants) != space.components:
            raise DamagedContentError(f"the colorants of the colour space {space.description} are not all names")
        process = space.process.array("Components") if space.process else None
        if not process or not space.process_space:
            return space.colorants
        if space.process_space.model == "CMYK" and len(process) == len(PROCESS_INKS):
            return [PROCESS_INKS[process.index(name)] if name in process else name for name in space.colorants]
        return None if any(name in process for name in space.colorants) else space.colorants

    def tint(self, space: ColourSpace, numbers: Sequence[float], skip_zeros: bool = False) -> Tint:
        """Separate one colour. `skip_zeros` is the nonzero overprint mode, which only DeviceCMYK heeds (4.5.6)."""
        count = space.components or 0
        numbers = [*numbers, *[0.0] * count][:count]
        tints = self._plain_tints(space, [min(max(number, 0.0), 1.0) for number in numbers])
        if tints is None:
            return Tint(self.inks_of(space), tuple(self.converter.from_colours(space, [numbers])[0].tolist()))
        if skip_zeros and space.family == "DeviceCMYK":
            tints = {ink: tint for ink, tint in tints.items() if tint}
        # Each ink takes up the rounding of the one before, so that the total is as exact as one level.
        levels: list[int] = []
        exact = 0.0
        for tint in tints.values():
            exact += tint * SOLID
            levels.append(min(max(int(exact + 0.5) - sum(levels), 0), SOLID))
        return Tint(tuple(tints), tuple(levels))

    def _plain_tints(self, space: ColourSpace, numbers: list[float]) -> dict[str, float] | None:
        """Separate what needs no table, profile or function, and so no heavy import."""
        if self.for_mask or space.family == "Indexed":
            return None
        if names := self.direct_inks(space):
            return {name: tint for name, tint in zip(names, numbers, strict=True) if name != NONE}
        if space.model == "Gray":
            return dict(zip(PROCESS_INKS, (0, 0, 0, 1 - numbers[0]), strict=True))
        if space.model == "RGB" and self.profile is None:
            light = max(numbers)
            return dict(zip(PROCESS_INKS, (*(light - number for number in numbers), 1 - light), strict=True))
        return None


def base_of(space: ColourSpace) -> ColourSpace:
    if space.base is None or not space.base.components:
        raise DamagedContentError(f"the colour space {space.description} has no usable base or alternate")
    return space.base
