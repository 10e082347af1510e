"""Signatures, and the permissions that rest on them (ISO 32000-2, 12.8)."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from validator.errors import UndecidableError
from validator.faults import Place
from validator.grammar.objects import Dict
from validator.lazy import lazy
from validator.model.signatures.coverage import Coverage
from validator.model.subject import DictSubject, fact, per_document

if TYPE_CHECKING:
    from validator.model.document import Document
    from validator.model.interactive.forms import FormField
    from validator.model.signatures.container import Container
    from validator.model.signatures.verification import Verification

CMS_FORMATS = ("adbe.pkcs7.detached", "adbe.pkcs7.sha1", "ETSI.CAdES.detached", "ETSI.RFC3161")
BARE_RSA_FORMAT = "adbe.x509.rsa_sha1"


class Signature(DictSubject):
    """The value of a signature field, or a signature in the catalog's Perms."""

    def __init__(self, document: Document, dictionary: Dict, field: FormField | None) -> None:
        super().__init__(document, dictionary)
        self._field = field

    @classmethod
    def find(cls, document: Document) -> Iterable[Signature]:
        return signatures(document)

    def place(self) -> Place:
        shown_at = self._field.place() if self._field else Place()
        bbox = shown_at.bbox
        return Place(self.dict, shown_at.page, bbox if bbox and bbox[0] < bbox[2] and bbox[1] < bbox[3] else None)

    @fact
    def field_name(self) -> str | None:
        """The name of its field; null for a signature that only Perms holds."""
        return self._field.name if self._field else None

    @fact
    def kind(self) -> str:
        """signature, certification, time stamp or usage-rights signature."""
        if self.dict.name("SubFilter") == "ETSI.RFC3161":
            return "time stamp"
        if self.certification_level is not None:
            return "certification"
        return "signature" if self._field else "usage-rights signature"

    @fact
    def certification_level(self) -> int | None:
        """P of its DocMDP transform: 1 allows no change, 2 filling in and signing, 3 comments too."""
        for reference in self.dict.dictionaries("Reference"):
            if reference.name("TransformMethod") == "DocMDP":
                level = (reference.dictionary("TransformParams") or Dict()).number("P")
                return int(level) if level is not None and level in (1, 2, 3) else 2
        return None

    @fact
    def coverage(self) -> Coverage:
        """Which bytes of the file it signs."""
        return Coverage(self.document.file, self.dict)

    @fact
    def is_standard_format(self) -> bool:
        """Whether the standard defines the format that SubFilter names."""
        return self.dict.name("SubFilter") in (*CMS_FORMATS, BARE_RSA_FORMAT)

    @fact
    def container(self) -> Container | None:
        """Contents read as PKCS#7 signed data, whatever SubFilter says; null if there is no Contents."""
        from validator.model.signatures.container import Container

        contents = self.dict.string("Contents")
        return None if contents is None else Container(contents)

    @lazy
    def verification(self) -> Verification:
        from validator.model.signatures.verification import verify

        return verify(self)

    @fact
    def damage(self) -> str | None:
        """Why Contents cannot be used, in plain words."""
        return self.verification.damage

    @fact
    def hash_name(self) -> str | None:
        """The hash that digests the signed bytes, such as sha256."""
        return self.verification.hash_name

    @fact
    def signer(self) -> str | None:
        """The name in the signer's certificate, for which nobody vouches here; null if it is not embedded."""
        return self.verification.signer

    @fact
    def digest_matches(self) -> bool | None:
        """Whether the signed bytes are what they were; null if there is nothing to compare."""
        return self._decided(self.verification.digest_matches)

    @fact
    def verifies(self) -> bool | None:
        """Whether the embedded certificate's key made the signature; null if there is nothing to try."""
        return self._decided(self.verification.verifies)

    @fact
    def later_changes(self) -> list[str]:
        """The kinds of thing that updates have changed since the signed revision."""
        revision = self.coverage.revision
        if revision is None or revision == self.coverage.revision_count:
            return []
        from validator.model.signatures.changes import history

        return history(self.document).changes_after(revision)

    @fact
    def has_page_templates(self) -> bool:
        """Whether the document has page templates, from which filling in a form may add pages."""
        return self.document.names.has("Templates") or self.document.names.has("Pages")

    def _decided(self, result: bool | None) -> bool | None:
        if result is None and (unsupported := self.verification.unsupported):
            raise UndecidableError(f"a signature uses {unsupported}, which pdfvet cannot verify")
        return result


@per_document
def signatures(document: Document) -> list[Signature]:
    """Return the signatures in the order of signing."""
    found: dict[Dict, Signature] = {}
    if document.catalog.has("AcroForm"):
        from validator.model.interactive.forms import FormField

        for field in FormField.find(document):
            value = field.inherited.dictionary("V") if field.field_type == "Sig" else None
            if value is not None and value not in found:
                found[value] = Signature(document, value, field)
    permissions = document.catalog.dictionary("Perms") or Dict()
    for key in ("DocMDP", "UR", "UR3"):
        if (value := permissions.dictionary(key)) is not None and value not in found:
            found[value] = Signature(document, value, None)
    return sorted(found.values(), key=lambda signature: signature.coverage.end or 0)


class PermissionsDictionary(DictSubject):
    """The catalog's Perms."""

    @classmethod
    def find(cls, document: Document) -> Iterable[PermissionsDictionary]:
        permissions = document.catalog.dictionary("Perms")
        return [] if permissions is None else [cls(document, permissions)]


class SignatureReference(DictSubject):
    """An item of the Reference array of a signature field's value."""

    @classmethod
    def find(cls, document: Document) -> Iterable[SignatureReference]:
        in_fields = (signature.dict for signature in signatures(document) if signature.field_name is not None)
        return [cls(document, item) for signature in in_fields for item in signature.dictionaries("Reference")]

    @fact
    def is_document_certified(self) -> bool:
        """Whether the catalog's Perms has a DocMDP entry."""
        return (self.document.catalog.dictionary("Perms") or Dict()).has("DocMDP")
