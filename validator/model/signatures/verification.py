"""Checks that a signature's digest matches the file, and that its certificate's key made it (ISO 32000-2, 12.8.3).

Whether the certificate deserves trust, or has been revoked, is not asked.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from asn1crypto import algos, core, x509

from validator.cos.security.asn1 import MALFORMED, UnsupportedError, hash_module, names_certificate
from validator.faults import Quoted
from validator.model.signatures import keys
from validator.model.signatures.container import Container
from validator.model.signatures.digests import range_hasher

if TYPE_CHECKING:
    from validator.grammar.objects import Dict
    from validator.model.signatures.signature import Signature

RangeHash = Callable[[str], Any]
_SET_TAG = b"\x31"


class Verification:
    """What is known of one signature. A step that was not reached leaves None."""

    damage: str | None = None
    unsupported: str | None = None
    hash_name: str | None = None
    signer: str | None = None
    digest_matches: bool | None = None
    verifies: bool | None = None


class _DamageError(Exception):
    """Contents lacks something that its format needs. The message completes "the signature cannot be checked:"."""


def verify(signature: Signature) -> Verification:
    result = Verification()
    spans, container = signature.coverage.spans, signature.container
    if not spans or container is None or not signature.is_standard_format:
        return result

    def range_hash(name: str) -> Any:
        result.hash_name = name
        return range_hasher(signature.document).hash(name, spans)

    try:
        if not (signature.dict.string("Contents") or b"").strip(b"\0"):
            raise _DamageError("its Contents is blank, so signing was begun but never finished")
        if signature.dict.name("SubFilter") == "adbe.x509.rsa_sha1":
            _verify_bare_rsa(signature.dict, range_hash, result)
        else:
            _verify_cms(container, signature.dict.name("SubFilter"), range_hash, result)
    except _DamageError as error:
        result.damage = str(error)
    except UnsupportedError as error:
        result.unsupported = str(error)
    except MALFORMED:
        result.damage = "its Contents or its certificate is not well-formed ASN.1"
    return result


def _verify_cms(container: Container, sub_filter: str | None, range_hash: RangeHash, result: Verification) -> None:
    if not container.is_readable:
        raise _DamageError("its Contents is not PKCS#7 signed data")
    if not container.signers:
        raise _DamageError("its PKCS#7 data names no signer")
    signer = container.signers[0]
    hash_name = signer["digest_algorithm"]["algorithm"].native
    if sub_filter in ("adbe.pkcs7.sha1", "ETSI.RFC3161"):
        # These sign a content of their own, which in turn holds the digest of the file.
        content = _content(container)
        name, digest = _imprint(content) if sub_filter == "ETSI.RFC3161" else ("sha1", content)
        result.digest_matches = range_hash(name).digest() == digest
        hashed = hash_module(hash_name).new(content)
    else:
        hashed = range_hash(hash_name)
    is_content_intact, message = True, None
    if attributes := signer["signed_attrs"]:
        # They are signed as a SET, though stored under another tag (RFC 5652, 5.4).
        message = _SET_TAG + attributes.dump()[1:]
        is_content_intact = _message_digest(attributes) == hashed.digest()
        if result.digest_matches is None:
            result.digest_matches, is_content_intact = is_content_intact, True
        hashed = hash_module(hash_name).new(message)
    certificate = next((found for found in container.certificates if names_certificate(signer["sid"], found)), None)
    if certificate is None:
        raise _DamageError("the signer's certificate is not embedded in it")
    result.signer = _subject(certificate)
    is_made = keys.verifies(certificate, signer["signature_algorithm"], signer["signature"].native, hashed, message)
    if result.digest_matches is None:
        # With no attributes the file is signed directly, and a changed file is by far the likelier failure.
        result.digest_matches, result.verifies = is_made, is_made or None
    else:
        result.verifies = is_made and is_content_intact


def _content(container: Container) -> bytes:
    content = container.signed_data["encap_content_info"]["content"]
    if isinstance(content, core.Void):
        raise _DamageError("its PKCS#7 data lacks the signed content that its SubFilter calls for")
    return bytes(content)


def _imprint(content: bytes) -> tuple[str, bytes]:
    from asn1crypto import tsp

    imprint = tsp.TSTInfo.load(content)["message_imprint"]
    return imprint["hash_algorithm"]["algorithm"].native, imprint["hashed_message"].native


def _message_digest(attributes: Any) -> bytes:
    for attribute in attributes:
        if attribute["type"].native == "message_digest":
            return bytes(attribute["values"][0].native)
    raise _DamageError("its signed attributes hold no digest")


def _verify_bare_rsa(signature: Dict, range_hash: RangeHash, result: Verification) -> None:
    encoded = next(iter(signature.one_or_many("Cert")), None)
    if type(encoded) is not bytes:
        raise _DamageError("the signer's certificate is not in its Cert entry")
    certificate = x509.Certificate.load(encoded)
    result.signer = _subject(certificate)
    value = core.OctetString.load(signature.string("Contents")).native
    info = keys.rsa_digest_info(certificate, value)
    if info is None:
        result.verifies = False
        return
    hashed = range_hash(info["digest_algorithm"]["algorithm"].native)
    result.digest_matches = hashed.digest() == info["digest"].native
    if result.digest_matches:
        algorithm = algos.SignedDigestAlgorithm({"algorithm": "rsassa_pkcs1v15"})
        result.verifies = keys.verifies(certificate, algorithm, value, hashed)


def _subject(certificate: Any) -> str:
    try:
        name = certificate.subject.native.get("common_name") or certificate.subject.human_friendly
    except MALFORMED:
        return "an unreadable name"  # the key may still be sound
    return Quoted(name if isinstance(name, str) else ", ".join(map(str, name)))
