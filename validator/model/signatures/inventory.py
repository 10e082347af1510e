"""The list of a document's signatures."""

from __future__ import annotations

from typing import TYPE_CHECKING

from validator.cos.text import parse_date, text_at
from validator.model.signatures.signature import Signature, signatures
from validator.results import Cell, Inventory

if TYPE_CHECKING:
    from validator.model.document import Document


def inventory(document: Document) -> Inventory:
    rows = [] if document.file.is_locked else [_row(signature) for signature in signatures(document)]
    return Inventory("signatures", "Signatures (trust and revocation are not checked)", rows)


def _row(signature: Signature) -> dict[str, Cell]:
    time = parse_date(text_at(signature.dict, "M") or "")
    coverage = signature.coverage
    return {
        "field": signature.field_name,
        "kind": signature.kind,
        "state": _state(signature),
        "signer": signature.signer,
        "stated time": time.isoformat() if time else None,
        "format": signature.dict.name("SubFilter"),
        "hash": signature.hash_name,
        "revision": f"{coverage.revision} of {coverage.revision_count}" if coverage.revision else None,
        "changed since": ", ".join(signature.later_changes) or None,
    }


def _state(signature: Signature) -> str:
    result = signature.verification
    if result.damage or signature.coverage.damage or False in (result.digest_matches, result.verifies):
        return "broken"
    return "intact" if result.digest_matches and result.verifies else "not checked"
