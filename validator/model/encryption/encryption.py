"""The encryption dictionary and its parts, as rules see them (ISO 32000-2, 7.6)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from validator.faults import Fault, Place
from validator.grammar.objects import Dict, Ref
from validator.model.subject import DictSubject, fact

if TYPE_CHECKING:
    from validator.cos.security.security import Security
    from validator.model.document import Document

_ACTIVITIES = {
    "PRINT": "printing",
    "PRINT_FAITHFULLY": "high-quality printing",
    "COPY": "copying",
    "ACCESSIBILITY": "access by screen readers",
    "MODIFY": "editing",
    "ANNOTATE": "commenting",
    "FILL_FORMS": "filling in forms",
    "ASSEMBLE": "rearranging pages",
}
_CREDENTIALS = {
    "owner": "the owner password",
    "user": "the user password",
    "anyone": "no password",
    "recipient": "a recipient's key",
}


class Encryption(DictSubject):
    """The encryption dictionary of an encrypted file."""

    needs_password = False

    algorithm: int
    """V; 0 if it is absent."""
    revision: int | None
    """R, if the handler is the standard one."""
    flags: int | None
    """P, as an unsigned 32-bit number."""
    encrypts_metadata: bool
    """Whether the document's metadata stream is encrypted with the rest."""

    def __init__(self, document: Document, security: Security) -> None:
        self.security = security
        self.settings = settings = security.settings
        super().__init__(document, settings.dict)
        self.algorithm = settings.algorithm
        self.revision = settings.revision if settings.handler == "Standard" else None
        self.flags = None if settings.flags is None else settings.flags & 0xFFFFFFFF
        self.encrypts_metadata = settings.encrypts_metadata

    @classmethod
    def find(cls, document: Document) -> list[Encryption]:
        security = document.file.security
        return [cls(document, security)] if security else []

    def place(self) -> Place:
        return Place(self.dict or self.document.trailer, path="Encrypt")

    @fact
    def key_bits(self) -> int | None:
        """The length of the shortest key in use."""
        return min((8 * crypt.key_size for crypt in self.settings.ciphers), default=None)

    @fact
    def methods(self) -> list[str]:
        """The ciphers in use, as CFM names them: V2 (which is RC4), AESV2 or AESV3."""
        return sorted({crypt.method for crypt in self.settings.ciphers if crypt.method})

    @fact
    def cipher(self) -> str:
        """The ciphers in plain words, such as "256-bit AES"."""
        names = {f"{8 * crypt.key_size}-bit {'AES' if crypt.is_aes else 'RC4'}" for crypt in self.settings.ciphers}
        return " and ".join(sorted(names)) or "an unknown cipher"

    @fact
    def scope(self) -> str:
        """What is encrypted, in plain words."""
        if self.settings.streams.method == self.settings.strings.method == "Identity":
            return "only attachments or single streams"
        return "the whole file" if self.encrypts_metadata else "the file, except for its metadata"

    @fact
    def opened_with(self) -> str | None:
        """What opened it, in plain words; null if nothing did."""
        return _CREDENTIALS[self.security.access.role] if self.security.access else None

    @fact
    def allowed(self) -> list[str] | None:
        """What the permissions allow, in plain words; null if they cannot be seen."""
        permissions = self.security.permissions
        if permissions is None:
            return None
        granted = {permission.name for permission in permissions}
        return [words for name, words in _ACTIVITIES.items() if name in granted]

    @fact
    def forbidden(self) -> list[str]:
        """What the permissions forbid, in plain words."""
        return [] if self.allowed is None else [words for words in _ACTIVITIES.values() if words not in self.allowed]

    @fact
    def has_file_id(self) -> bool:
        """Whether the trailer has an ID."""
        return self.document.trailer.has("ID")

    @fact
    def indirect_strings(self) -> list[str]:
        """Which strings of this dictionary, and whether the trailer's ID, are written as references."""
        keys = [key for key, entry in self.dict.items() if type(entry) is Ref and type(entry.target) is bytes]
        file_id = self.document.trailer.get("ID")
        is_indirect = any(type(part) is Ref for part in (file_id if type(file_id) is list else [file_id]))
        return [*keys, "the trailer's ID"] if is_indirect else keys

    @fact
    def is_seal_readable(self) -> bool | None:
        """Whether Perms decrypts to its fixed mark; null if there is no Perms or no key."""
        from validator.cos.security.standard import SEAL_MARK

        return None if self._seal is None else self._seal[9:12] == SEAL_MARK

    @fact
    def sealed_flags(self) -> int | None:
        """The copy of P inside Perms."""
        return int.from_bytes(self._seal[:4], "little") if self._seal and self.is_seal_readable else None

    @fact
    def sealed_encrypts_metadata(self) -> bool | None:
        """The copy of EncryptMetadata inside Perms."""
        return self._seal[8:9] == b"T" if self._seal and self.is_seal_readable else None

    @property
    def _seal(self) -> bytes | None:
        return self.security.access.seal if self.security.access else None


class PasswordEntry(DictSubject):
    """One of the standard handler's strings: O, U, OE, UE or Perms."""

    needs_password = False

    key: str
    """Its key in the encryption dictionary."""
    size: int
    """In bytes, without zero bytes past `proper_size`, with which some writers fill O and U up."""
    proper_size: int
    """What the handler's revision prescribes."""

    @classmethod
    def find(cls, document: Document) -> Iterator[PasswordEntry]:
        for encryption in Encryption.find(document):
            from validator.cos.security.standard import REVISIONS, entry_sizes

            if encryption.revision is None or encryption.revision not in REVISIONS:
                continue
            for key, proper_size in entry_sizes(encryption.revision).items():
                if (value := encryption.dict.string(key)) is not None:
                    entry = cls(document, encryption.dict)
                    entry.key, entry.proper_size = key, proper_size
                    entry.size = max(len(value.rstrip(b"\0")), min(len(value), proper_size))
                    yield entry


class CryptFilterUse(DictSubject):
    """A place that names a crypt filter: StmF, StrF, EFF or a stream's Crypt filter."""

    needs_password = False

    named_by: str
    """StmF, StrF, EFF or "the stream's Crypt filter"."""
    name: str
    """The crypt filter's name."""
    method: str | None
    """Its CFM, or Identity; null if the file does not define it."""
    position: int
    """In a stream's Filter array, counted from 1; otherwise 1."""

    def __init__(self, document: Document, holder: Dict, named_by: str, name: str, position: int = 1) -> None:
        super().__init__(document, holder)
        self.named_by, self.name, self.position = named_by, name, position
        security = document.file.security
        self.method = security.settings.named(name).method if security else name if name == "Identity" else None

    @classmethod
    def find(cls, document: Document) -> Iterator[CryptFilterUse]:
        security = document.file.security
        if security and security.settings.has_crypt_filters:
            for key in ("StmF", "StrF", "EFF"):
                if name := security.settings.dict.name(key):
                    yield cls(document, security.settings.dict, key, name)
        for stream in document.file.streams:
            if stream.get("Filter") in (None, "FlateDecode"):
                continue
            for position, (name, parameters) in enumerate(stream.filters, 1):
                if name == "Crypt":
                    chosen = parameters.name("Name") if parameters else None
                    yield cls(document, stream, "the stream's Crypt filter", chosen or "Identity", position)


class EncryptedData(DictSubject):
    """The strings and streams of an encrypted file."""

    @classmethod
    def find(cls, document: Document) -> Iterable[EncryptedData]:
        return [cls(document, encryption.dict) for encryption in Encryption.find(document)]

    def faults(self) -> Iterator[Fault]:
        file = self.document.file
        assert file.security
        streams = file.streams  # reads every object, and so decrypts every string
        yield from (fault for _, fault in sorted(file.security.string_faults.items()))
        yield from filter(None, map(file.security.stream_fault, streams))
