"""Finds the fonts that resource dictionaries list."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from validator.cos.stream import Stream
from validator.grammar.objects import Dict, resolve

if TYPE_CHECKING:
    from validator.model.document import Document


def listed_fonts(document: Document) -> list[Dict]:
    """Return the fonts in the resources of pages, appearances and form fields, and of all that those list in turn."""
    fonts: dict[Dict, None] = {}
    seen: set[tuple[str, Dict]] = set()

    def unseen(holder: Dict | None, key: str) -> list[Dict]:
        """Return the dictionaries in one category of resources, which many pages may share, only once."""
        category = holder.dictionary(key) if holder else None
        if category is None or (key, category) in seen:
            return []
        seen.add((key, category))
        return [value for value in map(resolve, category.values()) if isinstance(value, Dict)]

    pending = list(_outermost_resources(document))[::-1]
    while pending:
        resources = pending.pop()
        listed = unseen(resources, "Font")
        holders = unseen(resources, "XObject") + unseen(resources, "Pattern")
        for state in unseen(resources, "ExtGState"):
            listed += state.dictionaries("Font")[:1]
            holders += (state.dictionary("SMask") or Dict()).dictionaries("G")
        fonts.update(dict.fromkeys(listed))
        pending += [holder.dictionary("Resources") for holder in reversed(listed + holders)]
    return list(fonts)


def _outermost_resources(document: Document) -> Iterator[Dict | None]:
    seen: set[int] = set()
    for page in document.pages:
        yield page.resources
        annotations = page.dict.value("Annots")
        if id(annotations) in seen:
            continue
        seen.add(id(annotations))
        for annotation in page.dict.dictionaries("Annots"):
            for appearance in map(resolve, (annotation.dictionary("AP") or Dict()).values()):
                if isinstance(appearance, Dict) and id(appearance) not in seen:
                    seen.add(id(appearance))
                    forms = [appearance] if isinstance(appearance, Stream) else map(resolve, appearance.values())
                    yield from (form.dictionary("Resources") for form in forms if isinstance(form, Stream))
    yield (document.catalog.dictionary("AcroForm") or Dict()).dictionary("DR")
