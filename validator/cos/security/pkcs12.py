"""Takes the private keys and certificates out of a PKCS#12 file (RFC 7292)."""

import hashlib
from collections.abc import Iterator
from typing import Any, NamedTuple

from asn1crypto import pkcs12
from Crypto.PublicKey import RSA

from validator.cos.security.asn1 import MALFORMED, UnsupportedError, decipher
from validator.errors import LockedError

_KEY, _VECTOR = 1, 2


class Identity(NamedTuple):
    """A certificate with its private key."""

    certificate: Any
    key: RSA.RsaKey


def read_identities(data: bytes, password: str) -> list[Identity]:
    try:
        safes = pkcs12.Pfx.load(data).authenticated_safe
        len(safes)
    except MALFORMED:
        raise LockedError("the file given with --key is not in PKCS#12 (.p12 or .pfx) format") from None
    try:
        bags = list(_bags(safes, password))
        infos = [_private_key(bag, password) for bag in bags if bag["bag_id"].native in _KEY_BAGS]
        keys = [RSA.import_key(info.dump()) for info in infos if info.algorithm == "rsa"]
        certificates = [bag["bag_value"]["cert_value"].parsed for bag in bags if bag["bag_id"].native == "cert_bag"]
        identities = [
            Identity(certificate, key)
            for certificate in certificates
            for key in keys
            if certificate.public_key.algorithm == "rsa"
            and certificate.public_key["public_key"].parsed["modulus"].native == key.n
        ]
    except UnsupportedError as error:
        raise LockedError(f"the key file is protected with {error}, which pdfvet does not support") from None
    except MALFORMED:
        raise LockedError("the key file does not open; give its password with --password or --password-file") from None
    if not identities:
        raise LockedError("the key file holds no RSA private key with its certificate")
    return identities


_KEY_BAGS = ("key_bag", "pkcs8_shrouded_key_bag")


def _bags(safes: Any, password: str) -> Iterator[Any]:
    for safe in safes:
        if safe["content_type"].native == "encrypted_data":
            info = safe["content"]["encrypted_content_info"]
            data = _decrypt(info["content_encryption_algorithm"], info["encrypted_content"].native, password)
        else:
            data = safe["content"].native
        yield from pkcs12.SafeContents.load(data)


def _private_key(bag: Any, password: str) -> Any:
    value = bag["bag_value"]
    if bag["bag_id"].native == "key_bag":
        return value.untag()
    return pkcs12.PrivateKeyInfo.load(_decrypt(value["encryption_algorithm"], value["encrypted_data"].native, password))


def _decrypt(algorithm: Any, data: bytes, password: str) -> bytes:
    salt, rounds, size = algorithm.kdf_salt, algorithm.kdf_iterations, algorithm.key_length
    if algorithm.kdf == "pbkdf2":
        return decipher(algorithm, hashlib.pbkdf2_hmac(algorithm.kdf_hmac, password.encode(), salt, rounds, size), data)
    if algorithm.kdf != "pkcs12_kdf":
        raise UnsupportedError(algorithm.kdf)
    secret = (password + "\0").encode("utf-16-be")
    return decipher(
        algorithm, _derive(_KEY, secret, salt, rounds, size), data, _derive(_VECTOR, secret, salt, rounds, 8)
    )


def _derive(purpose: int, secret: bytes, salt: bytes, rounds: int, size: int) -> bytes:
    """The SHA-1 key derivation that older key files use (Appendix B.2), in blocks of 64 bytes."""
    filled = b"".join((part * 64)[: len(part) + -len(part) % 64] for part in (salt, secret))
    blocks = [int.from_bytes(filled[at : at + 64]) for at in range(0, len(filled), 64)]
    output = b""
    while len(output) < size:
        digest = bytes([purpose]) * 64 + b"".join(block.to_bytes(64) for block in blocks)
        for _ in range(rounds):
            digest = hashlib.sha1(digest).digest()
        output += digest
        step = int.from_bytes((digest * 4)[:64]) + 1
        blocks = [(block + step) % (1 << 512) for block in blocks]
    return output[:size]
