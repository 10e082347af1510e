"""A page as the plates need it: its geometry as written, and between that, what each paint does to the inks."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from validator.model.colour.spaces import PROCESS_INKS
from validator.render.plates.press import ALL, SOLID, Tint

if TYPE_CHECKING:
    from validator.cos.stream import Stream
    from validator.grammar.objects import Dict
    from validator.render.plates.gradients import Gradient
    from validator.render.plates.pictures import Picture

NORMAL = "Normal"
NONSEPARABLE = frozenset({"Hue", "Saturation", "Color", "Luminosity"})
NOT_FOR_SPOTS = NONSEPARABLE | {"Difference", "Exclusion"}
"""The modes that can make ink out of none. Spot inks take Normal instead (PDF Reference 1.4, 7.6.3)."""
BLEND_MODES = NOT_FOR_SPOTS | {NORMAL, "Multiply", "Screen", "Overlay", "Darken", "Lighten"}
BLEND_MODES |= {"ColorDodge", "ColorBurn", "HardLight", "SoftLight"}

Inking: TypeAlias = "Tint | Picture | Gradient"


class Script:
    """One content stream, in the state that it inherits."""

    def __init__(self, owner: Dict) -> None:
        self.owner = owner
        self.items: list[bytes | Brush | Placed | Typeface | SoftMask] = []
        self.reads_backdrop = False
        """Whether something in it has a blend mode that reaches what lies beneath the stream."""
        self.is_translucent = False
        """Whether something in it is faded, masked or blended."""


class Pen(NamedTuple):
    """How a fill or a stroke is painted."""

    source: Inking | Script | Stream
    """A script is a form, or the cell of a tiling pattern; a stream is a stencil mask."""
    alpha: float = 1.0
    overprints: bool = False
    pattern: Dict | None = None


class Brush(NamedTuple):
    """Holds for the paths, text and stencil masks that follow."""

    fill: Pen | None
    stroke: Pen | None
    blend: str


class Placed(NamedTuple):
    """An image, shading or form."""

    pen: Pen
    blend: str = NORMAL
    is_masked: bool = False


class Typeface(NamedTuple):
    """Holds for the text that follows."""

    font: Dict
    size: float
    mode: int
    glyphs: tuple[tuple[str, Script], ...] | None
    """Those of a Type 3 font."""


class SoftMask(NamedTuple):
    """Sets the soft mask, or with no group, ends it."""

    group: Script | None = None
    entries: Dict | None = None
    backdrop: Tint | None = None


class PageScript(Script):
    """A page with its printing annotations, and a tally of all that it and its forms paint with."""

    def __init__(self, owner: Dict) -> None:
        super().__init__(owner)
        self.inkings: dict[tuple[Inking, bool], None] = {}
        """Each with whether it overprints."""
        self.blends: set[str] = set()
        self.rough_groups: set[str] = set()
        """The kinds of group in it that the plates show only roughly."""
        self.blended_overprints: set[tuple[str, ...]] = set()
        """The inks set by each paint that overprints with a blend mode that changes the other inks (7.6.3)."""
        self.is_opaque = True
        self.hides_content = False
        self.size = 0
        """The bytes of content read."""

    @property
    def inks(self) -> list[str]:
        """The process inks, and then the spot inks that the page names."""
        named = (ink for inking, _ in self.inkings for ink in inking.inks if ink != ALL)
        return list(dict.fromkeys((*PROCESS_INKS, *named)))

    @property
    def used_inks(self) -> list[str]:
        """The inks whose plates may not be blank."""
        used = {ink for inking, _ in self.inkings for ink, level in inking.peaks.items() if level}
        if self.blends & NOT_FOR_SPOTS:
            used.update(PROCESS_INKS)
        return [ink for ink in self.inks if ink in used or ALL in used]

    @property
    def approximations(self) -> list[str]:
        """What it holds for which the plates can be too light or too dark."""
        used = set(self.used_inks)
        blends_others = any(ALL not in inks and not used.issubset(inks) for inks in self.blended_overprints)
        return sorted(self.rough_groups) + (["overprint together with a blend mode"] if blends_others else [])

    @property
    def cannot_erase(self) -> bool:
        """Whether every paint leaves ink wherever it falls."""
        is_inked = all(type(inking) is Tint and inking.peak_total for inking, _ in self.inkings)
        return is_inked and self.is_opaque and not self.hides_content

    def ceiling(self) -> float:
        """Return a total, in percent, that no point of the page can exceed.

        A point holds one colour that knocked out, or a mix of several, with some inks replaced by overprinting.
        """
        if self.blends:
            return 100 * len(self.used_inks)
        count = len(self.inks)
        over: dict[str, int] = {}
        knocking = []
        for inking, overprints in self.inkings:
            if overprints and ALL not in inking.inks:
                over.update({ink: max(level, over.get(ink, 0)) for ink, level in inking.peaks.items()})
            else:
                knocking.append(inking)
        gains = (_gain(inking, over, count) for inking in knocking)
        return (sum(over.values()) + max(gains, default=0)) * 100 / SOLID


def _gain(inking: Inking, over: dict[str, int], count: int) -> int:
    """Return the most that a colour can add to the overprinted levels."""
    if ALL in inking.inks:
        return inking.peak_total * count
    return min(inking.peak_total, sum(max(level - over.get(ink, 0), 0) for ink, level in inking.peaks.items()))
