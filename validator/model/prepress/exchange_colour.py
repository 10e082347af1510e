"""Colour spaces against the PDF/X output intent."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from validator.faults import Place
from validator.grammar.objects import Dict, Object
from validator.model.colour.definitions import used_spaces
from validator.model.colour.spaces import ColourSpace, colour_space, default_space
from validator.model.colour.uses import SpaceUse, space_uses
from validator.model.content.use import content_use
from validator.model.equivalence import are_equivalent
from validator.model.graphics.transparency import TransparencyGroup
from validator.model.prepress.exchange import PrintIntent, exchange
from validator.model.subject import DictSubject, Subject, fact

if TYPE_CHECKING:
    from validator.model.document import Document


class PaintedSpace(Subject):
    """A colour space that a page paints or blends in, or that such a space is built on. Selecting one is not enough."""

    use: SpaceUse
    """The space, and how the page uses it."""
    is_painted: bool
    """False if it only serves for blending."""
    is_default: bool
    """Whether it stands in for a device space."""

    def __init__(self, use: SpaceUse, is_painted: bool, is_default: bool) -> None:
        super().__init__(use.document)
        self.use, self.is_painted, self.is_default = use, is_painted, is_default

    @classmethod
    def find(cls, document: Document) -> Iterator[PaintedSpace]:
        painted, defaults = _painted(document)
        blended = {group.space for group in TransparencyGroup.find(document)}
        for use in space_uses(document):
            is_painted = (use.page, use.space) in painted or (
                use.purpose == "an image" and isinstance(use.where, Place)
            )
            if is_painted or use.selected in blended:
                yield cls(use, is_painted, use.space in defaults)

    def place(self) -> Place:
        return self.use.place()

    @fact
    def intent(self) -> PrintIntent | None:
        """The PDF/X output intent."""
        return exchange(self.document).intent


def _painted(document: Document) -> tuple[set[tuple[int, ColourSpace]], set[ColourSpace]]:
    """Return each page with each space that it paints in, and the default spaces among those."""
    painted: set[tuple[int, ColourSpace]] = set()
    defaults: set[ColourSpace] = set()
    for use, sites in content_use(document).colours.items():
        pending, seen = [colour_space(document, use.space.value, use.space.resources)], set()
        while use.is_painted and pending:
            space = pending.pop()
            if space is None or space in seen:
                continue
            seen.add(space)
            default = default_space(document, space, use.space.resources)
            if default is not None and default is not space:
                defaults.add(default)
                pending.append(default)
            else:
                painted.update((site.page, space) for site in sites)
                pending += [None if space.family == "ICCBased" else space.base, *space.described_spaces]
    return painted, defaults


class MixingHints(DictSubject):
    """The MixingHints of a DeviceN space in use (ISO 32000-1, 8.6.6.5)."""

    disagreements: list[str]
    """Which of Solidities and PrintingOrder contradict the hints of an earlier space."""

    @classmethod
    def find(cls, document: Document) -> Iterator[MixingHints]:
        solidities: dict[str, Object] = {}
        orders: dict[tuple[Object, ...], None] = {}
        for used in used_spaces(document):
            attributes = used.space.parameters if used.space.family == "DeviceN" else None
            hints = attributes.dictionary("MixingHints") if attributes else None
            if hints is None:
                continue
            stated = hints.dictionary("Solidities") or Dict()
            order = tuple(name for name in hints.array("PrintingOrder") or () if type(name) is str)
            agreements = {
                "Solidities": [are_equivalent(solidities.setdefault(ink, stated[ink]), stated[ink]) for ink in stated],
                "PrintingOrder": [_shared(order, other) == _shared(other, order) for other in orders],
            }
            if len(orders) < document.limits.nesting:
                orders[order] = None
            elif order not in orders:
                raise document.limits.exceeded("nesting", "the number of different printing orders")
            found = cls(document, hints)
            found.disagreements = [key for key, agreed in agreements.items() if not all(agreed)]
            yield found


def _shared(order: tuple[Object, ...], other: tuple[Object, ...]) -> list[Object]:
    common = set(other)
    return [ink for ink in order if ink in common]
