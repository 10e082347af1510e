"""Keys and self-signed certificates, made on the spot with `cryptography`, which pyHanko brings along."""

from datetime import UTC, datetime
from functools import cache
from typing import Any, NamedTuple

from asn1crypto import keys, x509
from cryptography import x509 as builder
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, ed25519, rsa
from cryptography.hazmat.primitives.serialization import pkcs12


class Identity(NamedTuple):
    key: Any
    certificate: Any

    @property
    def asn1_key(self) -> Any:
        formats = serialization.Encoding.DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        return keys.PrivateKeyInfo.load(self.key.private_bytes(*formats))

    @property
    def asn1_certificate(self) -> Any:
        return x509.Certificate.load(self.certificate.public_bytes(serialization.Encoding.DER))

    def key_file(self, password: str = "", *, is_legacy: bool = False) -> bytes:
        """Return a PKCS#12 file. A legacy one has triple DES where a modern one has AES."""
        scheme = pkcs12.PBES.PBESv1SHA1And3KeyTripleDESCBC if is_legacy else pkcs12.PBES.PBESv2SHA256AndAES256CBC
        settings = serialization.PrivateFormat.PKCS12.encryption_builder().kdf_rounds(50).key_cert_algorithm(scheme)
        protection = settings.build(password.encode()) if password else serialization.NoEncryption()
        return pkcs12.serialize_key_and_certificates(None, self.key, self.certificate, None, protection)


@cache
def identity(name: str, kind: str = "rsa") -> Identity:
    """`kind` is rsa, ed25519, or an elliptic curve as `cryptography` names it."""
    key: Any
    if kind == "rsa":
        key = rsa.generate_private_key(65537, 2048)
    else:
        key = (
            ed25519.Ed25519PrivateKey.generate() if kind == "ed25519" else ec.generate_private_key(getattr(ec, kind)())
        )
    subject = builder.Name([builder.NameAttribute(builder.NameOID.COMMON_NAME, name)])
    start, end = datetime(2020, 1, 1, tzinfo=UTC), datetime(2100, 1, 1, tzinfo=UTC)
    draft = builder.CertificateBuilder(subject, subject, key.public_key(), builder.random_serial_number(), start, end)
    return Identity(key, draft.sign(key, None if kind == "ed25519" else hashes.SHA256()))
