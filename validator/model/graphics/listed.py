"""Everything graphical that pages list, whether or not they paint it (PDF Reference 1.4, 3.7.2)."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import TYPE_CHECKING

from validator.cos.stream import Stream, stream_at
from validator.grammar.objects import Dict, Object, resolve
from validator.model.colour.spaces import ColourSpace, colour_space
from validator.model.subject import per_document

if TYPE_CHECKING:
    from validator.model.document import Document


class Listed:
    """What the resources of pages, forms, patterns, Type 3 fonts and appearances hold, in the order met."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.images: list[Stream] = []
        self.shadings: list[Dict] = []
        self.states: list[Dict] = []
        self.soft_masks: list[Dict] = []
        self.space_names: list[Dict] = []
        """The ColorSpace dictionaries of the resources."""
        self.spaces: dict[ColourSpace, Dict] = {}
        """Each space, with the dictionary in which it was first met."""
        self._seen: set[tuple[str, Dict]] = set()
        self._pending: deque[tuple[Callable[[Dict], None], Dict]] = deque()
        for page in document.pages:
            self._add(self._resources, page.resources)
            self._add(self._group, page.dict.get("Group"))
            self._add(self._image, page.dict.get("Thumb"))
            for annotation in page.dict.dictionaries("Annots"):
                self._add(self._appearances, annotation.get("AP"))
        self._add(self._resources, (document.catalog.dictionary("AcroForm") or Dict()).get("DR"))
        while self._pending:
            visit, dictionary = self._pending.popleft()
            visit(dictionary)

    def _is_new(self, kind: str, dictionary: Dict) -> bool:
        known = len(self._seen)
        self._seen.add((kind, dictionary))
        return len(self._seen) > known

    def _add(self, visit: Callable[[Dict], None], value: Object) -> None:
        dictionary = resolve(value)
        if isinstance(dictionary, Dict) and self._is_new(visit.__name__, dictionary):
            self._pending.append((visit, dictionary))

    def _add_space(self, value: Object, holder: Dict) -> None:
        pending = [colour_space(self.document, value)]
        while pending:
            space = pending.pop()
            if space and space not in self.spaces:
                self.spaces[space] = holder
                pending += [space.base, *space.described_spaces]

    def _resources(self, resources: Dict) -> None:
        visits = {"XObject": self._xobject, "Pattern": self._pattern, "Shading": self._shading}
        for category, visit in (visits | {"ExtGState": self._state, "Font": self._font}).items():
            names = resources.dictionary(category)
            if names and self._is_new(category, names):
                for value in names.values():
                    self._add(visit, value)
        self._add(self._space_names, resources.get("ColorSpace"))

    def _space_names(self, names: Dict) -> None:
        self.space_names.append(names)
        for value in names.values():
            self._add_space(value, names)

    def _appearances(self, appearances: Dict) -> None:
        for entry in map(resolve, appearances.values()):
            for form in entry.values() if type(entry) is Dict else [entry]:
                self._add(self._form, form)

    def _xobject(self, xobject: Dict) -> None:
        self._add(self._image if xobject.name("Subtype") == "Image" else self._form, xobject)

    def _form(self, form: Dict) -> None:
        self._add(self._resources, form.get("Resources"))
        self._add(self._group, form.get("Group"))

    def _font(self, font: Dict) -> None:
        self._add(self._resources, font.get("Resources"))

    def _group(self, group: Dict) -> None:
        self._add_space(group.get("CS"), group)

    def _image(self, image: Dict) -> None:
        if type(image) is Stream:
            self.images.append(image)
            self._add_space(image.get("ColorSpace"), image)
            for part in attached_images(image):
                self._add(self._image, part)

    def _pattern(self, pattern: Dict) -> None:
        self._add(self._resources, pattern.get("Resources"))
        self._add(self._shading, pattern.get("Shading"))
        self._add(self._state, pattern.get("ExtGState"))

    def _shading(self, shading: Dict) -> None:
        self.shadings.append(shading)
        self._add_space(shading.get("ColorSpace"), shading)

    def _state(self, state: Dict) -> None:
        self.states.append(state)
        self._add(self._soft_mask, state.get("SMask"))

    def _soft_mask(self, mask: Dict) -> None:
        self.soft_masks.append(mask)
        self._add(self._form, mask.get("G"))


def attached_images(image: Dict) -> list[Stream]:
    """Return an image's mask, soft mask and alternates."""
    alternates = (stream_at(alternate, "Image") for alternate in image.dictionaries("Alternates"))
    return [part for part in (stream_at(image, "Mask"), stream_at(image, "SMask"), *alternates) if part is not None]


@per_document
def listed(document: Document) -> Listed:
    return Listed(document)
