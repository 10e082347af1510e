"""The standards that a file says it conforms to: PDF/A, PDF/UA and PDF/X."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING

from validator.cos.text import text_at
from validator.data import load_data
from validator.faults import Place, Quoted
from validator.grammar.objects import Dict
from validator.model.metadata.packet import main_packet, xmp_text
from validator.model.subject import Subject, per_document

if TYPE_CHECKING:
    from validator.model.document import Document


class Claim(Subject):
    """A statement of conformance, in XMP or in the Info dictionary."""

    standard: str
    """PDF/A, PDF/UA or PDF/X."""
    edition: str
    """The claim as written, such as PDF/A-2b or PDF/X-1a:2003."""
    profile: str | None
    """The built-in profile that checks it, or the nearest for a level that does not exist; null if there is none."""
    is_defined: bool
    """Whether the standard defines that part and level."""

    def __init__(self, document: Document, standard: str, edition: str, source: Dict, nearest: str = "") -> None:
        super().__init__(document)
        known: dict[str, str] = load_data("claims")[standard]
        self.standard = standard
        self.edition = Quoted(edition)
        self.is_defined = edition in known
        self.profile = known.get(edition if self.is_defined else nearest) or None
        self.source = source

    @classmethod
    def find(cls, document: Document) -> Iterable[Claim]:
        return claims(document)

    def place(self) -> Place:
        return Place(self.source)


def claimed_profiles(document: Document) -> list[str]:
    """Return the names of the built-in profiles that the file claims."""
    return [claim.profile for claim in claims(document) if claim.profile]


def claimed_edition(document: Document, standard: str) -> str | None:
    """Return the edition of "PDF/A", "PDF/UA" or "PDF/X" that the file claims, such as "PDF/X-1a:2001"."""
    return next((claim.edition for claim in claims(document) if claim.standard == standard), None)


@per_document
def claims(document: Document) -> list[Claim]:
    found = []
    if packet := main_packet(document):
        part, level = _identifier(document, "pdfaid:part"), _identifier(document, "pdfaid:conformance")
        if part is not None or level is not None:
            stem = f"PDF/A-{part or '?'}"
            lowest = stem if part == "4" else f"{stem}b"
            found.append(Claim(document, "PDF/A", stem + (level or "").lower(), packet.dict, lowest))
        if (part := _identifier(document, "pdfuaid:part")) is not None:
            found.append(Claim(document, "PDF/UA", f"PDF/UA-{part}", packet.dict))
    return found + _print_claim(document)


def _print_claim(document: Document) -> list[Claim]:
    """PDF/X-4 and later identify themselves in XMP, and earlier parts in Info, which some writers mirror in XMP."""
    packet = main_packet(document)
    if packet and (version := _identifier(document, "pdfxid:GTS_PDFXVersion")) and not _is_early_part(version):
        return [Claim(document, "PDF/X", version, packet.dict)]
    keys = ("GTS_PDFXVersion", "GTS_PDFXConformance")
    sources = [(document.info, [text_at(document.info, key) for key in keys])]
    if packet:
        sources += [(packet.dict, [_identifier(document, f"{ns}:{key}") for key in keys]) for ns in ("pdfxid", "pdfx")]
    for source, (version, conformance) in sources:
        if version:
            # PDF/X-1a:2001 is a level of PDF/X-1:2001, named by the second key (ISO 15930-1, 6.13).
            edition = (conformance if conformance and version.strip() == "PDF/X-1:2001" else version).strip()
            return [Claim(document, "PDF/X", edition, source, f"{edition.partition(':')[0]}:2003")]
    return []


def _is_early_part(version: str) -> bool:
    return version.startswith(("PDF/X-1", "PDF/X-2", "PDF/X-3"))


def _identifier(document: Document, name: str) -> str | None:
    """Return a short XMP property. A packet that does not parse is searched, so its file is still held to its claim."""
    packet = main_packet(document)
    if packet and packet.error:
        match = re.search(rf"""{name}\s*(?:>|=\s*["'])([^<"']{{0,40}})""", packet.source)
        return match[1].strip() if match else None
    text = xmp_text(document, name)
    return None if text is None else text.strip()[:40]
