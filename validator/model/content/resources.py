"""Named resources and colour spaces, as one content stream sees them (ISO 32000-1, 7.8.3)."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from validator.grammar.inline_image import Measure
from validator.grammar.objects import Dict, Object, resolve
from validator.model.colour.spaces import colour_space
from validator.model.content.state import Space
from validator.model.subject import per_document

if TYPE_CHECKING:
    from validator.model.document import Document
    from validator.model.pages import Page

_FAMILY_NAMES = ("DeviceGray", "DeviceRGB", "DeviceCMYK", "Pattern")
_DEFAULTS = ("DefaultGray", "DefaultRGB", "DefaultCMYK")
_NOUNS = {"ColorSpace": "colour space", "ExtGState": "graphics state", "Properties": "property list"}
_NOUNS |= {"Font": "font", "Pattern": "pattern", "Shading": "shading", "XObject": "XObject"}


def _identity(value: Object) -> object:
    return value if value is None or type(value) is str else id(value)


def _listed(resources: Dict | None, category: str, name: str) -> Object:
    names = resources.dictionary(category) if resources else None
    return names.value(name) if names else None


def default_spaces(resources: Dict | None) -> tuple[object, ...]:
    """Return a key that is equal for resources with the same default colour spaces."""
    spaces = resources.dictionary("ColorSpace") if resources else None
    return tuple((name, _identity(spaces.value(name))) for name in _DEFAULTS if spaces and name in spaces)


def inline_components(document: Document, resources: Dict | None) -> Measure:
    """Return what tells the reader how many components an inline image's colour space has."""

    def measure(value: Object) -> int | None:
        known = colour_space(document, value, resources)
        return known.components if known else None

    return measure


@per_document
def _spaces(document: Document) -> dict[object, Space]:
    """Every `Space` so far. Each keeps alive the objects whose ids are in its key."""
    return {}


class Resources:
    """Looks names up in a stream's own resources, and then in the page's, as viewers do."""

    def __init__(self, page: Page, own: Dict | None, kind: str, fault: Callable[..., None]) -> None:
        self.reads_page = False
        """Whether the page was asked for a name, so that the outcome holds only for its resources."""
        self.in_force = page.resources if own is None else own
        self._page = page
        self._own = own
        self._kind = kind
        self._fault = fault
        self._defaults = default_spaces(self.in_force)
        self._found: dict[tuple[str, str], Object] = {}
        self._spaces = _spaces(page.document)

    def find(self, category: str, name: str) -> Object:
        """Return a named resource, reporting once that it is missing or inherited."""
        if (category, name) not in self._found:
            self._found[category, name] = self._look_up(category, name)
        return self._found[category, name]

    def dictionary(self, category: str, name: str) -> Dict | None:
        found = self.find(category, name)
        return found if isinstance(found, Dict) else None

    def named_space(self, name: str) -> Space | None:
        """Return the space that an operator names."""
        return self.space(name if name in _FAMILY_NAMES else self.find("ColorSpace", name))

    def inline_space(self, value: Object) -> Space | None:
        """Return an inline image's space, which may be a resource's name, or be indexed on one (8.9.7)."""
        if type(value) is list and len(value) == 1:
            value = value[0]
        if type(value) is str:
            return self.named_space(value)
        if type(value) is list and len(value) > 1 and value[0] == "Indexed" and type(value[1]) is str:
            base = self.named_space(value[1])
            if base is None:
                return None
            if base.value != value[1]:
                value = [value[0], base.value, *value[2:]]
        return self.space(value)

    def space(self, value: Object) -> Space | None:
        """Return the space that a definition stands for here."""
        value = resolve(value)
        if value is None:
            return None
        key = _identity(value), self._defaults
        if key not in self._spaces:
            known = colour_space(self._page.document, value)
            self._spaces[key] = Space(value, known, self.in_force)
        return self._spaces[key]

    def _look_up(self, category: str, name: str) -> Object:
        found = _listed(self._own, category, name)
        if found is not None:
            return found
        self.reads_page = True
        found = _listed(self._page.resources, category, name)
        values = {"noun": _NOUNS[category], "name": name, "category": category, "kind": self._kind}
        if found is None:
            listed = self.in_force.dictionary(category) if self.in_force else None
            self._fault("content/resource-missing", is_listed=bool(listed and name in listed), **values)
        elif self._own is not None:
            self._fault("content/resource-only-on-page", **values)
        elif self._kind == "page":
            self._fault("content/page-resources-inherited", **values)
        else:
            self._fault("content/resources-omitted", **values)
        return found
