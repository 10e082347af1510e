"""Signs a sample with a key made on the spot, and can get each step wrong on purpose."""

import hashlib
from collections.abc import Callable
from functools import cache
from typing import Any

from asn1crypto import cms
from Crypto.Hash import SHA1, SHA256
from Crypto.PublicKey import ECC
from Crypto.Signature import DSS

from corpus.builder import Sample
from corpus.parts.identities import identity

_RANGE = b"[0 0 0 0" + b" " * 24 + b"]"
_CONTENTS = b"<" + b"0" * 4000 + b">"


def _signature_value(key: ECC.EccKey, message: bytes, hash_name: str = "sha256") -> bytes:
    hashed = SHA1.new(message) if hash_name == "sha1" else SHA256.new(message)
    return DSS.new(key, "deterministic-rfc6979", "der").sign(hashed)


@cache
def _identity() -> tuple[ECC.EccKey, Any]:
    signer = identity("Sample signer", "SECP256R1")
    return ECC.import_key(signer.asn1_key.dump()), signer.asn1_certificate


def signed_data(
    content: bytes, *, hash_name: str = "sha256", signers: int = 1, certificates: int = 1, is_forged: bool = False
) -> bytes:
    """Return a detached CMS signature of `content`."""
    key, certificate = _identity()
    digest = hashlib.new(hash_name, content).digest()
    attributes = cms.CMSAttributes(
        [{"type": "content_type", "values": ["data"]}, {"type": "message_digest", "values": [digest]}]
    )
    signer = {
        "version": "v1",
        "sid": {"issuer_and_serial_number": {"issuer": certificate.issuer, "serial_number": certificate.serial_number}},
        "digest_algorithm": {"algorithm": hash_name},
        "signed_attrs": attributes,
        "signature_algorithm": {"algorithm": f"{hash_name}_ecdsa"},
        "signature": _signature_value(ECC.generate(curve="p256") if is_forged else key, attributes.dump(), hash_name),
    }
    body = {
        "version": "v1",
        "digest_algorithms": [{"algorithm": hash_name}],
        "encap_content_info": {"content_type": "data"},
        "certificates": [certificate] * certificates,
        "signer_infos": [signer] * signers,
    }
    return bytes(cms.ContentInfo({"content_type": "signed_data", "content": body}).dump())


def sign(
    pdf: Sample,
    entries: str = "",
    *,
    sub_filter: str = "adbe.pkcs7.detached",
    contents: Callable[[bytes], bytes] = signed_data,
    range_error: tuple[int, int, int, int] = (0, 0, 0, 0),
) -> str:
    """Add a signed field, and return a reference to its signature. `range_error` is added to the right ByteRange."""
    placeholders = f"/ByteRange {_RANGE.decode()} /Contents {_CONTENTS.decode()}"
    signature = pdf.add(f"<< /Type /Sig /Filter /Adobe.PPKLite /SubFilter /{sub_filter} {placeholders} {entries} >>")
    field = pdf.annotate(f"/Subtype /Widget /Rect [0 0 0 0] /F 132 /FT /Sig /T (Approval) /V {signature}")
    pdf.catalog["AcroForm"] = f"<< /Fields [{field}] /SigFlags 3 >>"

    def fill_in(data: bytes) -> bytes:
        gap = data.index(_CONTENTS)
        right = 0, gap, gap + len(_CONTENTS), len(data) - gap - len(_CONTENTS)
        a, b, c, d = (number + error for number, error in zip(right, range_error, strict=True))
        data = data.replace(_RANGE, (b"[%d %d %d %d]" % (a, b, c, d)).ljust(len(_RANGE)))
        value = contents(data[a : a + b] + data[c : c + d]).hex().encode()
        return data.replace(_CONTENTS, b"<%b>" % value.ljust(len(_CONTENTS) - 2, b"0"))

    pdf.edit(fill_in)
    return signature


def certify(pdf: Sample, level: int, entries: str = "") -> None:
    parameters = f"<< /Type /TransformParams /P {level} /V /1.2 >>"
    reference = f"<< /Type /SigRef /TransformMethod /DocMDP /TransformParams {parameters} {entries} >>"
    pdf.catalog["Perms"] = f"<< /DocMDP {sign(pdf, f'/Reference [{reference}]')} >>"
