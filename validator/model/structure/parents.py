"""From content to its structure element, and what that element inherits (ISO 32000-1, 14.7.4.4)."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from validator.cos.trees import number_tree
from validator.grammar.objects import Dict, Object, resolve
from validator.model.structure.roles import roles
from validator.model.subject import per_document

if TYPE_CHECKING:
    from validator.model.document import Document


class Ancestry(NamedTuple):
    """What holds for an element, by its own entries or those of any element that P leads to."""

    is_rooted: bool = False
    """Whether P leads up to the root of the structure tree."""
    has_language: bool = False
    has_actual_text: bool = False
    has_alt: bool = False
    is_artifact: bool = False


NO_ANCESTRY = Ancestry()


class ParentTree:
    """Finds elements without walking the structure tree."""

    def __init__(self, document: Document) -> None:
        root = document.catalog.dictionary("StructTreeRoot")
        self.entries = {} if root is None else number_tree(root.dictionary("ParentTree"))
        self._roles = roles(document)
        self._ancestries: dict[Dict, Ancestry] = {} if root is None else {root: Ancestry(is_rooted=True)}

    def _entry(self, holder: Dict, key: str) -> Object:
        number = holder.integer(key)
        return None if number is None else resolve(self.entries.get(number))

    def element_of(self, item: Dict) -> Dict | None:
        """Return the element of an annotation or XObject that is tagged as a whole."""
        element = self._entry(item, "StructParent")
        return element if isinstance(element, Dict) else None

    def elements_in(self, owner: Dict) -> list[Object]:
        """Return the elements of a page's or form's marked content by MCID, as written."""
        elements = self._entry(owner, "StructParents")
        return elements if type(elements) is list else []

    def element_at(self, owner: Dict, mcid: int | None) -> Dict | None:
        """Return the element of one marked-content sequence of a page or form."""
        return element_in(self.elements_in(owner), mcid)

    def ancestry(self, element: Dict | None) -> Ancestry:
        if element is None:
            return NO_ANCESTRY
        known = self._ancestries
        if element in known:
            return known[element]
        path: dict[Dict, None] = {}
        above: Dict | None = element
        while above is not None and above not in known and above not in path:
            path[above] = None
            above = above.dictionary("P")
        found = NO_ANCESTRY if above is None else known.get(above, NO_ANCESTRY)
        for link in reversed(path):
            is_artifact = self._roles.role_of(link) == "Artifact"
            if is_artifact or "Lang" in link or "Alt" in link or "ActualText" in link:
                found = Ancestry(
                    found.is_rooted,
                    found.has_language or link.string("Lang") is not None,
                    found.has_actual_text or link.string("ActualText") is not None,
                    found.has_alt or link.string("Alt") is not None,
                    found.is_artifact or is_artifact,
                )
            known[link] = found
        return found


def element_in(elements: list[Object], mcid: int | None) -> Dict | None:
    element = resolve(elements[mcid]) if mcid is not None and 0 <= mcid < len(elements) else None
    return element if isinstance(element, Dict) else None


@per_document
def parent_tree(document: Document) -> ParentTree:
    return ParentTree(document)
