"""Tries a signature value against a certificate's public key."""

from typing import Any, Final

from asn1crypto import algos
from Crypto.PublicKey import RSA
from Crypto.Signature import pkcs1_15, pss

from validator.cos.security.asn1 import UnsupportedError, hash_module

_CURVES = ("secp192r1", "secp224r1", "secp256r1", "secp384r1", "secp521r1")
_BRAINPOOL_CURVES = ("brainpoolp256r1", "brainpoolp384r1", "brainpoolp512r1")
_LONGEST_KEY = 16384  # the cost of a check grows with the cube of the key's length


def verifies(certificate: Any, algorithm: Any, value: bytes, hashed: Any, message: bytes | None = None) -> bool:
    """`algorithm` is a `SignedDigestAlgorithm`; `hashed` is the hash of `message`, which only EdDSA needs whole."""
    verifier = _verifier(certificate.public_key, algorithm)
    if certificate.public_key.algorithm == "ed25519":
        if message is None:
            raise UnsupportedError("Ed25519 without signed attributes")
        hashed = message
    try:
        verifier.verify(hashed, value)
    except ValueError:
        return False
    return True


def rsa_digest_info(certificate: Any, value: bytes) -> Any:
    """Return the `DigestInfo` that a bare RSA signature wraps (RFC 8017, 9.2), or None if this key did not make it."""
    key = _rsa_key(certificate.public_key)
    if len(value) > key.size_in_bytes() + 1:
        return None
    block = pow(int.from_bytes(value), key.e, key.n).to_bytes(key.size_in_bytes())
    if not block.startswith(b"\0\1" + b"\xff" * 8):
        return None
    return algos.DigestInfo.load(block[2:].lstrip(b"\xff")[1:])


def _rsa_key(public_key: Any) -> RSA.RsaKey:
    numbers = public_key["public_key"].parsed
    modulus, exponent = numbers["modulus"].native, numbers["public_exponent"].native
    if modulus.bit_length() > _LONGEST_KEY or exponent.bit_length() > 256:
        raise UnsupportedError("an RSA key of outlandish size")
    return RSA.construct((modulus, exponent))


def _verifier(public_key: Any, algorithm: Any) -> Any:
    try:
        kind = public_key.algorithm
    except KeyError:
        raise UnsupportedError(f"the key type {public_key['algorithm']['algorithm'].dotted}") from None
    if kind in ("rsa", "rsassa_pss"):
        if algorithm["algorithm"].native != "rsassa_pss":
            return pkcs1_15.new(_rsa_key(public_key))
        parameters = algorithm["parameters"]
        mask_hash = hash_module(parameters["mask_gen_algorithm"]["parameters"]["algorithm"].native)
        return pss.new(
            _rsa_key(public_key),
            mask_func=lambda seed, size: pss.MGF1(seed, size, mask_hash),
            salt_bytes=parameters["salt_length"].native,
        )
    from Crypto.PublicKey import DSA, ECC
    from Crypto.Signature import DSS, eddsa

    # Both modes of DSS verify alike, but this one does not refuse old keys and hashes.
    mode: Final = "deterministic-rfc6979"
    if kind == "ec":
        form, curve = public_key.curve
        if curve in _BRAINPOOL_CURVES:
            from validator.model.signatures.brainpool import BrainpoolVerifier

            return BrainpoolVerifier(public_key.dump())
        if curve not in _CURVES:
            raise UnsupportedError(f"the elliptic curve {curve}" if form == "named" else "a custom elliptic curve")
        return DSS.new(ECC.import_key(public_key.dump()), mode, "der")
    if kind == "dsa" and public_key.bit_size <= 4096:
        return DSS.new(DSA.import_key(public_key.dump()), mode, "der")
    if kind == "ed25519":
        return eddsa.new(ECC.import_key(public_key.dump()), "rfc8032")
    raise UnsupportedError(f"the key type {kind}")
