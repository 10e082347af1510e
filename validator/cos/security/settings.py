"""Reads the encryption dictionary: which cipher protects what (ISO 32000-1, 7.6.1 and 7.6.5)."""

from __future__ import annotations

from typing import NamedTuple

from validator.grammar.objects import Dict

IDENTITY, RC4, AES_128, AES_256 = "Identity", "V2", "AESV2", "AESV3"
CIPHERS = (RC4, AES_128, AES_256)
PUBLIC_KEY_FORMATS = ("adbe.pkcs7.s3", "adbe.pkcs7.s4", "adbe.pkcs7.s5")


class CryptFilter(NamedTuple):
    """One way in which data is encrypted. A file without crypt filters has one for everything."""

    name: str
    method: str | None
    """CFM, or Identity; None if the name is not defined or the algorithm is not known."""
    key_size: int = 0
    """In bytes."""

    @property
    def is_aes(self) -> bool:
        return self.method in (AES_128, AES_256)


CLEAR = CryptFilter(IDENTITY, IDENTITY)


class Settings:
    """The encryption dictionary with its defaults filled in."""

    def __init__(self, encrypt: Dict) -> None:
        self.dict = encrypt
        self.handler = encrypt.name("Filter")
        self.algorithm = whole_number(encrypt, "V") or 0
        self.revision = whole_number(encrypt, "R")
        self.flags = whole_number(encrypt, "P")
        self.is_public_key = self.handler != "Standard" and encrypt.name("SubFilter") in PUBLIC_KEY_FORMATS
        self.has_crypt_filters = self.algorithm >= 4
        self.definitions = (encrypt.dictionary("CF") if self.has_crypt_filters else None) or Dict()
        if self.has_crypt_filters:
            self.streams = self.named(encrypt.name("StmF"))
            self.strings = self.named(encrypt.name("StrF"))
            self.attachments = self.named(encrypt.name("EFF")) if encrypt.has("EFF") else self.streams
        else:
            size = 5 if self.algorithm < 2 or self.revision == 2 else _key_size(encrypt) or 5
            # Algorithm 3 is unpublished. V 0 is too, but writers that leave V out mean 1.
            only = CryptFilter("", None if self.algorithm == 3 else RC4, size)
            self.streams = self.strings = self.attachments = only
        holder = self.definitions.dictionary(self.streams.name) if self.is_public_key else None
        stated = [source.boolean("EncryptMetadata") for source in (holder or encrypt, encrypt)]
        self.encrypts_metadata = not self.has_crypt_filters or False not in stated

    def named(self, name: str | None) -> CryptFilter:
        """Return the crypt filter with this name. The default is Identity."""
        if name is None or name == IDENTITY:
            return CLEAR
        definition = self.definitions.dictionary(name)
        if definition is None:
            return CryptFilter(name, None)
        method = definition.name("CFM") or "None"
        size = {AES_128: 16, AES_256: 32}.get(method) or _key_size(definition) or _key_size(self.dict) or 16
        return CryptFilter(name, method, size)

    @property
    def ciphers(self) -> list[CryptFilter]:
        """The filters that encrypt, the defaults first."""
        defined = (self.named(name) for name in self.definitions)
        every = dict.fromkeys((self.streams, self.strings, self.attachments, *defined))
        return [crypt for crypt in every if crypt.method in CIPHERS]


def whole_number(dictionary: Dict, key: str) -> int | None:
    """V and R have the type "number", so 4.0 is as good as 4."""
    value = dictionary.number(key)
    return int(value) if value is not None and abs(value) < 1 << 64 else None


def _key_size(dictionary: Dict) -> int | None:
    """Length is in bits, but in the standard handler's crypt filters it is in bytes (Table 25). Writers mix them up."""
    length = whole_number(dictionary, "Length") or 0
    size = length if length < 40 else length // 8
    return size if 5 <= size <= 16 else None
