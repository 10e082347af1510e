"""The list of a file's attachments."""

from __future__ import annotations

from typing import TYPE_CHECKING

from validator.cos.text import text_at
from validator.grammar.objects import Dict
from validator.model.interactive.files import EmbeddedFile, embedded_files
from validator.results import Cell, Inventory

if TYPE_CHECKING:
    from validator.model.document import Document


def inventory(document: Document) -> Inventory:
    return Inventory("attachments", "Attachments", [_row(file) for file in embedded_files(document)])


def _row(file: EmbeddedFile) -> dict[str, Cell]:
    # The stated size spares decoding a large attachment just to list it.
    stated_size = (file.dict.dictionary("Params") or Dict()).integer("Size")
    return {
        "name": file.name,
        "type": file.media_type,
        "bytes": file.size if stated_size is None else stated_size,
        "relationship": file.specification.dict.name("AFRelationship"),
        "description": text_at(file.specification.dict, "Desc"),
        "page": file.place().page,
        "object": file.stream.owner,
    }
