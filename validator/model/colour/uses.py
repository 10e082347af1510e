"""The colour spaces that each page uses, once default spaces are applied (PDF Reference 1.4, 4.5.4 and 7.5.5)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from validator.faults import Place
from validator.grammar.objects import Dict
from validator.model.colour.icc import IccProfile
from validator.model.colour.intents import OnPage
from validator.model.colour.spaces import DEVICE_CMYK, ColourSpace, colour_space, default_space
from validator.model.content.use import content_use
from validator.model.graphics.backdrops import Backdrop, Backdrops, resources_of, stated_space
from validator.model.graphics.places import painted_place
from validator.model.graphics.xobjects import used_forms
from validator.model.images.image import UsedImage
from validator.model.interactive.annotations import page_annotations
from validator.model.subject import fact, per_document, query

if TYPE_CHECKING:
    from validator.model.content.records import Site
    from validator.model.document import Document

_PURPOSES = {"fill": "a fill", "stroke": "a stroke", "image": "an image", "shading": "a shading"}
_JPEG_2000_CMYK = 12


class SpaceUse(OnPage):
    """A colour space that a page selects, paints in or blends in, or that such a space is built on."""

    space: ColourSpace
    """The space in effect: a default space, where one stands in for a device space."""
    selected: ColourSpace
    """The space that the page names: the same, or one that leads to it."""
    purpose: str
    """What it is first used for: a fill, a stroke, an image, a shading, blending or 3D artwork."""
    blending_space: ColourSpace | None
    """The space of the transparency group that it is used in."""
    is_in_soft_mask: bool
    """Whether it only shapes a soft mask, so that its colours never reach the page."""
    overprint_modes: list[int]
    """The overprint modes in force where it is filled or stroked with overprinting on."""

    def __init__(
        self, document: Document, space: ColourSpace, selected: ColourSpace, purpose: str, where: Site | Place
    ) -> None:
        super().__init__(document)
        self.space, self.selected, self.purpose = space, selected, purpose
        self.where = where
        self.page = where.page or 0
        self.overprint_modes = []

    @classmethod
    def find(cls, document: Document) -> list[SpaceUse]:
        return space_uses(document)

    def place(self) -> Place:
        return self.where if isinstance(self.where, Place) else painted_place(self.document, self.where, self.selected)

    @fact
    def usage(self) -> str:
        """How it comes to be used, in words: `for a fill`, `through Separation Gold`."""
        return f"for {self.purpose}" if self.space is self.selected else f"through {self.selected.description}"

    @query
    def has_profile(self, other: IccProfile | None) -> bool:
        """Whether it is an ICCBased space with that very profile, or a copy of it."""
        own = self.space.profile
        return own is not None and other is not None and own.space == other.space and own.is_same(other)


class _Survey:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.uses: dict[tuple[int, ColourSpace, Backdrop], SpaceUse] = {}
        self.backdrops = Backdrops(document)
        self._expansions: dict[tuple[ColourSpace, Dict | None], list[ColourSpace]] = {}
        self._add_content()
        self._add_groups()
        self._add_jpeg_2000()
        self._add_artwork()

    def _add_content(self) -> None:
        forms = {form.dictionary("Group"): form for form in used_forms(self.document)}
        for use, sites in content_use(self.document).colours.items():
            space = colour_space(self.document, use.space.value, use.space.resources)
            if space is None:
                continue
            for site in sites:
                backdrop = self.backdrops.inside(forms.get(use.group) if use.group else None, site.page)
                backdrop = backdrop._replace(is_soft_mask=use.shapes_mask)
                found = self._add(space, use.space.resources, _PURPOSES[use.role], site, backdrop)
                if use.overprint and use.role in ("fill", "stroke") and use.overprint_mode not in found.overprint_modes:
                    found.overprint_modes.append(use.overprint_mode)

    def _add_groups(self) -> None:
        for page in self.document.pages:
            if space := stated_space(self.document, page.dict):
                self._add(space, page.resources, "blending", page.place(), Backdrop())
        for form in used_forms(self.document).values():
            if space := stated_space(self.document, form.dict):
                for number, site in form.sites.items():
                    around = self.backdrops.inside(site.stream, number)
                    around = around._replace(is_soft_mask=self.backdrops.inside(form.dict, number).is_soft_mask)
                    resources = resources_of(self.document, form.dict, number)
                    self._add(space, resources, "blending", Place(form.dict, number), around)

    def _add_jpeg_2000(self) -> None:
        """Without ColorSpace, the data's own CMYK is DeviceCMYK (ISO 19005-2, 6.2.8.3)."""
        for image in UsedImage.find(self.document):
            colour = image.jpeg_2000.colour if not image.dict.has("ColorSpace") and image.jpeg_2000 else None
            for site in image.sites if colour and colour.enumerated == _JPEG_2000_CMYK else ():
                backdrop = self.backdrops.inside(site.stream, site.page)
                resources = resources_of(self.document, site.stream, site.page)
                self._add(DEVICE_CMYK, resources, "an image", Place(image.dict, site.page), backdrop)

    def _add_artwork(self) -> None:
        """A 3D stream may state the space of its colours (ISO 32000-2, 13.6.3)."""
        for annotation in page_annotations(self.document).values():
            artwork, page = annotation.artwork, annotation.page
            if artwork and (space := colour_space(self.document, artwork.get("ColorSpace"))):
                backdrop = self.backdrops.inside(None, page.number)
                self._add(space, page.resources, "3D artwork", annotation.place(), backdrop)

    def _add(
        self, selected: ColourSpace, resources: Dict | None, purpose: str, where: Site | Place, backdrop: Backdrop
    ) -> SpaceUse:
        """Note a space and those that it is built on, and return the use of the first."""
        if (selected, resources) not in self._expansions:
            self._expansions[selected, resources] = list(self._expand(selected, resources))
        page, spaces = where.page or 0, self._expansions[selected, resources]
        for space in spaces:
            if (page, space, backdrop) not in self.uses:
                use = self.uses[page, space, backdrop] = SpaceUse(self.document, space, selected, purpose, where)
                use.blending_space, use.is_in_soft_mask = backdrop
        return self.uses[page, spaces[0], backdrop]

    def _expand(self, selected: ColourSpace, resources: Dict | None) -> Iterator[ColourSpace]:
        pending: list[tuple[ColourSpace, Dict | None]] = [(selected, resources)]
        seen = set()
        while pending:
            space, defaults = step = pending.pop()
            if step in seen:
                continue
            seen.add(step)
            if default := default_space(self.document, space, defaults):
                space, defaults = default, None  # a default is not replaced in turn
            yield space
            # The Alternate of an ICCBased space serves only readers that cannot use the profile.
            if space.base and space.family != "ICCBased":
                pending.append((space.base, defaults))
            pending += ((part, defaults) for part in space.described_spaces)


@per_document
def space_uses(document: Document) -> list[SpaceUse]:
    """Return one use for each page, space and blending space, in page order."""
    return sorted(_Survey(document).uses.values(), key=lambda use: use.page)
