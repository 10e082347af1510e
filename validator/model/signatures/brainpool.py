"""ECDSA on the Brainpool curves (ISO/TS 32002), which pycryptodome lacks."""

from typing import Any

from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, utils
from cryptography.hazmat.primitives.serialization import load_der_public_key

from validator.cos.security.asn1 import UnsupportedError

# ECDSA signs the bare digest, so only its size matters here.
_HASH_OF_SIZE = {20: hashes.SHA1(), 28: hashes.SHA224(), 32: hashes.SHA256(), 48: hashes.SHA384(), 64: hashes.SHA512()}


class BrainpoolVerifier:
    """Behaves as pycryptodome's verifiers do."""

    def __init__(self, public_key: bytes) -> None:
        try:
            key = load_der_public_key(public_key)
        except UnsupportedAlgorithm:
            raise UnsupportedError("a Brainpool curve that this build of OpenSSL lacks") from None
        assert isinstance(key, ec.EllipticCurvePublicKey)
        self._key = key

    def verify(self, hashed: Any, value: bytes) -> None:
        digest = hashed.digest()
        if len(digest) not in _HASH_OF_SIZE:
            raise UnsupportedError(f"a Brainpool curve with a hash of {8 * len(digest)} bits")
        try:
            self._key.verify(value, digest, ec.ECDSA(utils.Prehashed(_HASH_OF_SIZE[len(digest)])))
        except InvalidSignature as error:
            raise ValueError("the key did not make this signature") from error
