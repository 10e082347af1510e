"""Differences that need not show on the page: claims, fonts, boxes and metadata."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Literal

from validator.cos.permissions import may_quote
from validator.cos.text import decode_text, name_text
from validator.diff_results import UnseenChange
from validator.grammar.objects import Dict
from validator.model.fonts.listing import listed_fonts
from validator.model.metadata.claims import claims
from validator.model.metadata.packet import main_packet
from validator.model.pages import BOXES
from validator.printable import printable

if TYPE_CHECKING:
    from validator.model.document import Document
    from validator.model.metadata.rdf import XmpValue
    from validator.model.pages import Page

_LONGEST_VALUE = 200
_WITHHELD = "(copying is not permitted)"


def unseen_changes(a: Document, b: Document, pairs: Sequence[tuple[Page, Page]]) -> Iterator[UnseenChange]:
    readers: dict[Literal["file", "claim", "font", "metadata"], Callable[[Document], dict[str, str]]]
    readers = {"claim": _claims, "file": _file, "font": _fonts, "metadata": _metadata}
    for kind, read in readers.items():
        before, after = read(a), read(b)
        for name in before | after:
            if before.get(name) != after.get(name):
                is_withheld = kind == "metadata" and not (may_quote(a.file) and may_quote(b.file))
                values = (_shown(side.get(name), is_withheld) for side in (before, after))
                yield UnseenChange(kind, printable(name), *values)
    yield from _boxes(pairs)


def _shown(value: str | None, is_withheld: bool) -> str | None:
    if value is None or is_withheld:
        return None if value is None else _WITHHELD
    return printable(value[:_LONGEST_VALUE] + "…" * (len(value) > _LONGEST_VALUE))


def _claims(document: Document) -> dict[str, str]:
    return {claim.standard: claim.edition for claim in claims(document)}


def _file(document: Document) -> dict[str, str]:
    intents = document.catalog.dictionaries("OutputIntents")
    conditions = [decode_text(intent.string("OutputConditionIdentifier") or b"unnamed") for intent in intents]
    return {
        "PDF version": f"{document.version:.1f}",
        "encrypted": "yes" if document.file.security else "no",
        "tagged": "yes" if document.catalog.has("StructTreeRoot") else "no",
        "output intent": ", ".join(conditions) or "none",
    }


def _fonts(document: Document) -> dict[str, str]:
    """Leave out subset tags, which change with every export."""
    states = defaultdict(set)
    for font in listed_fonts(document):
        glyph_font = (font.dictionaries("DescendantFonts") or [font])[0]
        descriptor = glyph_font.dictionary("FontDescriptor") or Dict()
        name = re.sub(r"^[A-Z]{6}\+", "", glyph_font.name("BaseFont") or descriptor.name("FontName") or "unnamed")
        is_embedded = font.has("CharProcs") or any(map(descriptor.has, ("FontFile", "FontFile2", "FontFile3")))
        states[name_text(name)].add("embedded" if is_embedded else "not embedded")
    return {name: " and ".join(sorted(found)) for name, found in sorted(states.items())}


def _metadata(document: Document) -> dict[str, str]:
    values = {}
    for key in document.info:
        entry = document.info.value(key)
        if isinstance(entry, bytes | str | int | float):
            values[name_text(key)] = decode_text(entry) if isinstance(entry, bytes) else str(entry)
    packet = main_packet(document)
    for value in packet.properties.values() if packet else ():
        values[f"{value.prefix}:{value.local_name}"] = ", ".join(_leaves(value))
    return values


def _leaves(root: XmpValue) -> Iterator[str]:
    pending = [root]
    while pending:
        value = pending.pop()
        yield from [value.text] if value.text else []
        pending += reversed([*value.items, *value.fields.values()])


def _boxes(pairs: Sequence[tuple[Page, Page]]) -> Iterator[UnseenChange]:
    """Give one change for all the pages that share it."""
    pages: dict[tuple[Any, ...], list[int]] = defaultdict(list)
    for a, b in pairs:
        for name in BOXES:
            if (before := _box(a, name)) != (after := _box(b, name)):
                pages[name, before, after].append(b.number)
        if a.rotation != b.rotation:
            pages["Rotate", str(a.rotation), str(b.rotation)].append(b.number)
    for (name, before, after), numbers in pages.items():
        others = f" and {len(numbers) - 1:,} more" if len(numbers) > 1 else ""
        yield UnseenChange("box", f"{name} of page {numbers[0]}{others}", before, after)


def _box(page: Page, name: str) -> str | None:
    box = page.box(name)
    return " ".join(f"{round(side, 2):g}" for side in box) if box else None
