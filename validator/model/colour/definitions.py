"""Each definition of a colour space or ICC profile, as a subject for rules."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

from validator.cos.stream import Stream, sound_size
from validator.faults import Fault, Place
from validator.grammar.objects import Dict
from validator.model.colour.icc import IccProfile
from validator.model.colour.intents import OutputIntent
from validator.model.colour.spaces import DEVICE_COMPONENTS, ColourSpace, colour_space
from validator.model.colour.uses import SpaceUse, space_uses
from validator.model.content.use import content_use
from validator.model.equivalence import are_equivalent
from validator.model.graphics.listed import listed
from validator.model.subject import DictSubject, Subject, fact, per_document

if TYPE_CHECKING:
    from validator.model.document import Document


class ListedSpace(Subject):
    """A colour space that resources, an image, a shading or a group hold, or that such a space is built on."""

    space: ColourSpace
    """The space itself."""

    def __init__(self, document: Document, space: ColourSpace, holder: Dict) -> None:
        super().__init__(document)
        self.space = space
        self.holder = holder

    @classmethod
    def find(cls, document: Document) -> Iterator[ListedSpace]:
        spaces = dict(listed(document).spaces)
        for use, sites in content_use(document).inline_images.items():
            if use.space and (space := colour_space(document, use.space.value, use.space.resources)):
                spaces.setdefault(space, sites[0].stream)
        return (cls(document, space, holder) for space, holder in spaces.items() if space.array)

    def place(self) -> Place:
        return Place(self.holder) if self.space.number is None else Place(object=self.space.number)

    def faults(self) -> Iterator[Fault]:
        if self.space.closes_loop:
            yield Fault("colour/space-loop", self.place(), family=self.space.family)

    @fact
    def lookup_bytes(self) -> int | None:
        """The size of an Indexed space's colour table."""
        table = self.space.item(3) if self.space.family == "Indexed" else None
        return len(table) if type(table) is bytes else sound_size(table)

    @fact
    def repeated_colorants(self) -> list[str]:
        """The colorants that it names more than once."""
        return [name for name, count in Counter(self.space.colorants).items() if count > 1]

    @fact
    def misfiled_colorants(self) -> list[str]:
        """The keys of its Colorants dictionary whose Separation space is for another colorant."""
        entries = self.space.separations.items()
        return [name for name, space in entries if space and space.family == "Separation" and space.colorants != [name]]


class DefaultSpace(DictSubject):
    """A DefaultGray, DefaultRGB or DefaultCMYK resource (PDF Reference 1.4, 4.5.4)."""

    name: str
    """Its name in the resources."""
    space: ColourSpace
    """The space that it names."""
    device_components: int
    """The components of the device space that it stands in for."""

    @classmethod
    def find(cls, document: Document) -> Iterator[DefaultSpace]:
        for names in listed(document).space_names:
            for family, components in DEVICE_COMPONENTS.items():
                name = family.replace("Device", "Default")
                if space := colour_space(document, names.get(name)):
                    default = cls(document, names)
                    default.name, default.space, default.device_components = name, space, components
                    yield default


class UsedSpace(Subject):
    """A colour space that some page uses, however many do."""

    space: ColourSpace
    """The space itself."""
    namesake: UsedSpace | None = None
    """For a Separation space, the first other one in use that is for the same colorant."""
    page: int
    """The first page that uses it."""

    def __init__(self, use: SpaceUse) -> None:
        super().__init__(use.document)
        self.space, self.page = use.space, use.page
        self.first_use = use

    @classmethod
    def find(cls, document: Document) -> list[UsedSpace]:
        return used_spaces(document)

    def place(self) -> Place:
        place = self.first_use.place()
        return place if self.space.number is None else place._replace(source=None, object=self.space.number)

    @fact
    def undescribed_inks(self) -> list[str]:
        """The spot inks of a DeviceN space that its Colorants dictionary lacks."""
        inks = self.space.spot_inks if self.space.family == "DeviceN" else []
        return [ink for ink in inks if ink not in self.space.separations]

    @fact
    def differences(self) -> list[str]:
        """What sets it apart from its namesake: alternate space, tint transform, both or nothing."""
        if self.namesake is None:
            return []
        other, parts = self.namesake.space, {2: "alternate space", 3: "tint transform"}
        return [part for index, part in parts.items() if not are_equivalent(self.space.item(index), other.item(index))]


@per_document
def used_spaces(document: Document) -> list[UsedSpace]:
    spaces: dict[ColourSpace, UsedSpace] = {}
    separations: dict[str, UsedSpace] = {}
    for use in space_uses(document):
        if use.space not in spaces:
            used = spaces[use.space] = UsedSpace(use)
            if use.space.family == "Separation" and use.space.colorants:
                used.namesake = separations.get(use.space.colorants[0])
                separations.setdefault(use.space.colorants[0], used)
    return list(spaces.values())


class EmbeddedProfile(DictSubject):
    """The stream of an ICC profile, in an ICCBased space or an output intent."""

    profile: IccProfile
    """The profile in it."""
    in_space: bool = False
    """Whether an ICCBased space holds it."""
    in_intent: bool = False
    """Whether an output intent holds it."""

    def __init__(self, document: Document, profile: IccProfile) -> None:
        super().__init__(document, profile.stream)
        self.profile = profile

    @classmethod
    def find(cls, document: Document) -> list[EmbeddedProfile]:
        found: dict[IccProfile, EmbeddedProfile] = {}
        for space in listed(document).spaces:
            if space.profile:
                found.setdefault(space.profile, cls(document, space.profile)).in_space = True
        for intent in OutputIntent.find(document):
            if intent.profile:
                found.setdefault(intent.profile, cls(document, intent.profile)).in_intent = True
        return list(found.values())

    @fact
    def is_used(self) -> bool:
        """Whether a page uses an ICCBased space that holds it."""
        return self.dict in _used_profiles(self.document)

    @fact
    def alternate(self) -> ColourSpace | None:
        """The space in its Alternate entry."""
        return colour_space(self.document, self.dict.get("Alternate"))


@per_document
def _used_profiles(document: Document) -> set[Stream]:
    return {used.space.profile.stream for used in used_spaces(document) if used.space.profile}
