"""What the readers of CMS and PKCS#12 share: errors, hashes and the ciphers that ASN.1 names."""

from importlib import import_module
from typing import Any

from validator.cos.security.ciphers import padding_size, rc4

MALFORMED = (ValueError, TypeError, KeyError, IndexError, AttributeError, OverflowError, RecursionError)
"""What asn1crypto and pycryptodome raise on bad data. asn1crypto parses lazily, so any access may raise."""

_HASHES = {
    **{name: name.upper() for name in ("md5", "sha1", "sha224", "sha256", "sha384", "sha512")},
    **{f"sha3_{bits}": f"SHA3_{bits}" for bits in (224, 256, 384, 512)},
    "1.3.36.3.2.1": "RIPEMD160",
}
_BLOCK_CIPHERS = {"aes": "AES", "des": "DES", "tripledes": "DES3", "rc2": "ARC2"}


class UnsupportedError(Exception):
    """The data is well formed, but uses the algorithm that the message names."""


def hash_module(name: str) -> Any:
    """Return pycryptodome's module for a hash, as asn1crypto names it."""
    if name not in _HASHES:
        raise UnsupportedError(f"the hash {name}")
    return import_module(f"Crypto.Hash.{_HASHES[name]}")


def decipher(algorithm: Any, key: bytes, data: bytes, vector: bytes | None = None) -> bytes:
    """Decrypt with an `EncryptionAlgorithm`. A wrong key usually raises ValueError."""
    cipher = algorithm.encryption_cipher
    if cipher == "rc4":
        return rc4(key, data)
    if cipher not in _BLOCK_CIPHERS or algorithm.encryption_mode != "cbc":
        raise UnsupportedError(f"the cipher {algorithm['algorithm'].native}")
    module = import_module(f"Crypto.Cipher.{_BLOCK_CIPHERS[cipher]}")
    options = {"effective_keylen": 8 * algorithm.key_length} if cipher == "rc2" else {}
    plain: bytes = module.new(key, module.MODE_CBC, vector or algorithm.encryption_iv, **options).decrypt(data)
    if not (size := padding_size(plain)):
        raise ValueError("wrong padding")
    return plain[:-size]


def names_certificate(identifier: Any, certificate: Any) -> bool:
    """Tell whether a signer's or recipient's identifier means this certificate (RFC 5652, 5.3)."""
    chosen = identifier.chosen
    if identifier.name == "subject_key_identifier":
        return bool(chosen.native == certificate.key_identifier)
    if chosen["serial_number"].native != certificate.serial_number:
        return False
    return bool(chosen["issuer"].dump() == certificate.issuer.dump() or chosen["issuer"] == certificate.issuer)
