"""The lists of what a file holds, each made by the part of the model that knows it."""

from __future__ import annotations

from collections.abc import Iterable
from importlib import import_module

from validator.cos.permissions import may_quote
from validator.engine.wording import WITHHELD
from validator.errors import UsageError
from validator.faults import Quoted
from validator.model.document import Document
from validator.phrases import did_you_mean
from validator.printable import printable
from validator.results import Cell, Inventory

MAKERS = {
    "attachments": "validator.model.interactive.inventory",
    "boxes": "validator.model.page_boxes",
    "colours": "validator.model.colour.inventory",
    "fonts": "validator.model.fonts.inventory",
    "images": "validator.model.images.inventory",
    "encryption": "validator.model.encryption.inventory",
    "signatures": "validator.model.signatures.inventory",
    "tags": "validator.model.structure.inventory",
}


def check_names(names: Iterable[str]) -> None:
    for name in names:
        if name not in MAKERS:
            raise UsageError(f"there is no inventory {name}{did_you_mean(name, MAKERS)}")


def make_inventory(name: str, document: Document) -> Inventory:
    inventory: Inventory = import_module(MAKERS[name]).inventory(document)
    can_quote = may_quote(document.file)

    def safe(cell: Cell) -> Cell:
        if isinstance(cell, Quoted) and not can_quote:
            return WITHHELD
        return str(printable(cell)[:]) if isinstance(cell, str) else cell

    inventory.rows = [{key: safe(cell) for key, cell in row.items()} for row in inventory.rows]
    return inventory
