"""The file's protection, in plain words."""

from __future__ import annotations

from typing import TYPE_CHECKING

from validator.model.encryption.encryption import Encryption
from validator.results import Cell, Inventory

if TYPE_CHECKING:
    from validator.model.document import Document


def inventory(document: Document) -> Inventory:
    return Inventory("encryption", "Encryption", [_row(encryption) for encryption in Encryption.find(document)])


def _row(encryption: Encryption) -> dict[str, Cell]:
    is_known = encryption.allowed is not None
    return {
        "cipher": encryption.cipher,
        "encrypts": encryption.scope,
        "handler": encryption.settings.handler,
        "revision": encryption.revision,
        "opened with": encryption.opened_with,
        "allows": ", ".join(encryption.allowed or ["nothing"]) if is_known else None,
        "forbids": ", ".join(encryption.forbidden or ["nothing"]) if is_known else None,
    }
