"""Decrypts the strings and streams of one file, and notes where they are not encrypted as it says."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from validator.cos.permissions import Permission, granted_by
from validator.cos.security.access import Access
from validator.cos.security.ciphers import BLOCK, aes_blocks, decrypt, object_key, padding_size, rc4
from validator.cos.security.plaintext import PROBE_SIZE, looks_plain
from validator.cos.security.settings import CLEAR, CryptFilter, Settings
from validator.errors import LockedError
from validator.faults import Fault, Place

if TYPE_CHECKING:
    from validator.cos.stream import Stream


class Security:
    """A file's encryption, opened or not."""

    def __init__(self, settings: Settings, access: Access | None, lock_reason: str = "") -> None:
        self.settings = settings
        self.access = access
        self._keys = access.keys if access else {}
        shut = [crypt for crypt in (settings.streams, settings.strings) if not self._opens(crypt)]
        self.locks_content = bool(shut) or (access is None and not settings.ciphers)
        """Whether ordinary strings or streams cannot be read. False if only attachments are out of reach."""
        self.is_locked = access is None or self.locks_content
        self.lock_reason = lock_reason or (_no_key(shut[0]) if shut else "")
        self.is_owner = access is not None and access.role == "owner"
        self.string_faults: dict[int, Fault] = {}
        """The first fault among the strings of each object that has been read."""

    @property
    def permissions(self) -> Permission | None:
        """What someone who is not the owner may do; None if that cannot be seen."""
        settings = self.settings
        flags = self.access.flags if self.access else settings.flags if settings.handler == "Standard" else None
        if flags is None:
            return None
        is_coarse = (
            settings.dict.name("SubFilter") == "adbe.pkcs7.s3" if settings.is_public_key else settings.revision == 2
        )
        return granted_by(flags, has_fine_bits=not is_coarse)

    def decrypt_string(self, number: int, generation: int, data: bytes) -> bytes:
        """Return the string decrypted; or as it is while the file is locked, or if it cannot be ciphertext."""
        crypt = self.settings.strings
        if not data or crypt.name not in self._keys:
            return data
        key = object_key(crypt, self._keys[crypt.name], number, generation)
        if not crypt.is_aes:
            return rc4(key, data)
        if len(data) % BLOCK:
            fault = Fault("encryption/aes-length", Place(object=number), kind="string", size=len(data))
            self.string_faults.setdefault(number, fault)
            return data
        plain = aes_blocks(key, data[BLOCK:], data[:BLOCK])
        padding = padding_size(plain)
        if plain and not padding:
            self.string_faults.setdefault(number, Fault("encryption/aes-padding", Place(object=number), kind="string"))
        return plain[: len(plain) - padding]

    def decrypt_stream(self, stream: Stream, pieces: Iterator[bytes]) -> Iterator[bytes]:
        crypt = self._actual_filter(stream)
        return pieces if crypt is CLEAR else decrypt(crypt, self._key(crypt, stream), pieces)

    def stream_fault(self, stream: Stream) -> Fault | None:
        """Say how a stream is not encrypted as it should be. Only its two ends are read."""
        declared, actual = self._declared_filter(stream), self._actual_filter(stream)
        place = Place(stream, offset=stream.start)
        if actual is CLEAR:
            is_exempt = declared is CLEAR or self._may_be_clear_metadata(stream)
            return None if is_exempt else Fault("encryption/stream-in-clear", place)
        if declared is CLEAR:
            return Fault("encryption/metadata-encrypted", place)
        if not actual.is_aes:
            return None
        whole = stream.length - stream.length % BLOCK
        # Length may count the line end before `endstream` (7.3.8.2).
        if _raw(stream, whole, stream.length) not in (b"", b"\n", b"\r", b"\r\n"):
            return Fault("encryption/aes-length", place, kind="stream", size=stream.length)
        if whole > BLOCK:
            tail = _raw(stream, whole - 2 * BLOCK, whole)
            if not padding_size(aes_blocks(self._key(actual, stream), tail[BLOCK:], tail[:BLOCK])):
                return Fault("encryption/aes-padding", place, kind="stream")
        return None

    def _opens(self, crypt: CryptFilter) -> bool:
        return crypt is CLEAR or crypt.name in self._keys

    def _key(self, crypt: CryptFilter, stream: Stream) -> bytes:
        if crypt.name not in self._keys:
            raise LockedError(self.lock_reason or _no_key(crypt))
        return object_key(crypt, self._keys[crypt.name], stream.owner, stream.generation)

    def _declared_filter(self, stream: Stream) -> CryptFilter:
        """The crypt filter that the file says the stream has (7.6.1, Table 20)."""
        settings, kind = self.settings, stream.name("Type")
        if kind == "XRef":
            return CLEAR
        for name, parameters in stream.filters:
            if name == "Crypt" and settings.has_crypt_filters:
                return settings.named(parameters.name("Name") if parameters else None)
        if self._may_be_clear_metadata(stream) and not self.locks_content:
            catalog = stream.file.trailer.dictionary("Root")
            metadata = catalog.dictionary("Metadata") if catalog else None
            if metadata is not None and metadata.owner == stream.owner:
                return CLEAR
        # Type is optional in an embedded file stream, and no other stream has Params.
        return settings.attachments if kind == "EmbeddedFile" or "Params" in stream else settings.streams

    def _may_be_clear_metadata(self, stream: Stream) -> bool:
        """EncryptMetadata speaks of the document's own metadata, but some writers leave all metadata clear."""
        return not self.settings.encrypts_metadata and stream.name("Type") == "Metadata"

    def _actual_filter(self, stream: Stream) -> CryptFilter:
        """The declared crypt filter, unless the data shows otherwise."""
        declared = self._declared_filter(stream)
        if declared is CLEAR and not self._may_be_clear_metadata(stream):
            return CLEAR
        first_filter = next((name for name, _ in stream.filters if name != "Crypt"), None)
        head = _raw(stream, 0, PROBE_SIZE + 2 * BLOCK)
        if looks_plain(head[:PROBE_SIZE], first_filter):
            return CLEAR
        usual = self.settings.streams
        if declared is CLEAR and usual.name in self._keys:
            decrypted = b"".join(decrypt(usual, self._key(usual, stream), [head]))
            return usual if looks_plain(decrypted[:PROBE_SIZE], first_filter) else CLEAR
        return declared


def _raw(stream: Stream, start: int, end: int) -> bytes:
    return stream.file.source.data[stream.start + start : stream.start + min(end, stream.length)]


def _no_key(crypt: CryptFilter) -> str:
    return f"part of the file is encrypted with the crypt filter {crypt.name!a}, for which there is no key"
