"""The list of a document's output intents, colour spaces and spot inks."""

from __future__ import annotations

from textwrap import shorten
from typing import TYPE_CHECKING

from validator.cos.text import name_text, text_at
from validator.model.colour.intents import OutputIntent
from validator.model.colour.uses import space_uses
from validator.results import Cell, Inventory

if TYPE_CHECKING:
    from validator.model.document import Document

_DETAIL_WIDTH = 48


def inventory(document: Document) -> Inventory:
    """List the output intents, then the spaces and the spot inks that pages use."""
    rows: list[dict[str, Cell]] = []
    for intent in OutputIntent.find(document):
        profile = intent.profile
        details = [
            text_at(intent.dict, "OutputConditionIdentifier"),
            *([profile.space, profile.name] if profile else []),
        ]
        detail = ", ".join(dict.fromkeys(shorten(text, _DETAIL_WIDTH, placeholder="…") for text in details if text))
        rows.append(_row("output intent", intent.dict.name("S"), detail, {intent.page} if intent.page else set()))
    spaces: dict[tuple[str, str | None], set[int]] = {}
    inks: dict[str, set[int]] = {}
    for use in space_uses(document):
        space = use.space
        described_by = space.profile.name if space.profile else None
        if space.colorants and space.base:
            described_by = f"shown as {space.base.description}"
        spaces.setdefault((space.description, described_by), set()).add(use.page)
        for ink in space.spot_inks:
            inks.setdefault(name_text(ink), set()).add(use.page)
    rows += (_row("colour space", name, detail, pages) for (name, detail), pages in spaces.items())
    rows += (_row("spot ink", name, None, pages) for name, pages in inks.items())
    return Inventory("colours", "Colours", rows)


def _row(kind: str, name: str | None, detail: str | None, pages: set[int]) -> dict[str, Cell]:
    return {
        "kind": kind,
        "name": name,
        "detail": detail,
        "first page": min(pages, default=None),
        "pages": len(pages) or None,
    }
