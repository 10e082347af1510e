"""Signatures that independent writers have made, and what later updates did."""

import hashlib
import io
import random

import pytest
from asn1crypto import core
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import padding
from cryptography.hazmat.primitives.serialization import pkcs7
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers, timestamps
from pyhanko_certvalidator.registry import SimpleCertificateStore

import validator
from corpus.builder import Sample, stream_source
from corpus.parts.encryption import encrypted
from corpus.parts.identities import identity
from corpus.parts.signatures import sign, signed_data
from corpus.parts.updates import append_update, object_source
from validator.model.signatures.inventory import inventory
from validator.model.signatures.signature import signatures


def pyhanko_sign(data, kind="rsa", *, field="First", pss=False, password=None, **settings):
    signing = identity("Signer", kind)
    signer = signers.SimpleSigner(signing.asn1_certificate, signing.asn1_key, SimpleCertificateStore(), prefer_pss=pss)
    writer = IncrementalPdfFileWriter(io.BytesIO(data))
    if password:
        writer.encrypt(password)
    box = fields.SigFieldSpec(field, box=(10, 10, 200, 60))
    return signers.sign_pdf(
        writer, signers.PdfSignatureMetadata(field, **settings), signer, new_field_spec=box
    ).getvalue()


def time_stamp(data):
    authority = identity("Clock")
    stamper = signers.PdfTimeStamper(timestamps.DummyTimeStamper(authority.asn1_certificate, authority.asn1_key))
    return stamper.timestamp_pdf(IncrementalPdfFileWriter(io.BytesIO(data)), "sha256").getvalue()


def found(data, **credentials):
    report = validator.check(data, ["pdf"], **credentials)
    assert not report.undecided
    rules = {finding.rule.removeprefix("signature/") for finding in report.findings if "signature/" in finding.rule}
    return rules - {"weak-hash"}


def assert_intact_until_altered(data):
    assert found(data) == {"intact"}
    assert found(data.replace(b"595 842", b"595 843", 1)) == {"digest-mismatch"}


@pytest.mark.parametrize(
    ("kind", "settings"),
    [
        ("rsa", {}),
        ("rsa", {"pss": True, "md_algorithm": "sha384"}),
        ("rsa", {"subfilter": fields.SigSeedSubFilter.PADES}),
        ("SECP256R1", {}),
        ("SECP521R1", {}),
        ("BrainpoolP256R1", {}),
        ("BrainpoolP384R1", {"md_algorithm": "sha512"}),
        ("ed25519", {}),
    ],
)
def test_each_algorithm(kind, settings):
    assert_intact_until_altered(pyhanko_sign(Sample().build(), kind, **settings))


def test_a_brainpool_signature_that_the_key_did_not_make():
    data = pyhanko_sign(Sample().build(), "BrainpoolP256R1")
    value = signatures(validator.open(data))[0].container.signers[0]["signature"].native
    forged = value[:-1] + bytes([value[-1] ^ 1])
    assert found(data.replace(value.hex().upper().encode(), forged.hex().encode())) == {"not-by-certificate"}


def test_document_time_stamp():
    assert_intact_until_altered(time_stamp(Sample().build()))


def pkcs7_of(content, *options):
    builder = pkcs7.PKCS7SignatureBuilder().set_data(content)
    builder = builder.add_signer(identity("Signer").certificate, identity("Signer").key, hashes.SHA256())
    return builder.sign(serialization.Encoding.DER, [pkcs7.PKCS7Options.Binary, *options])


def bare_rsa(content):
    return core.OctetString(identity("Signer").key.sign(content, padding.PKCS1v15(), hashes.SHA1())).dump()


BARE = pkcs7.PKCS7Options.NoAttributes


@pytest.mark.parametrize(
    ("sub_filter", "contents"),
    [
        ("adbe.pkcs7.sha1", lambda content: pkcs7_of(hashlib.sha1(content).digest())),
        ("adbe.pkcs7.sha1", lambda content: pkcs7_of(hashlib.sha1(content).digest(), BARE)),
        ("adbe.pkcs7.detached", lambda content: pkcs7_of(content, BARE, pkcs7.PKCS7Options.DetachedSignature)),
        ("adbe.x509.rsa_sha1", bare_rsa),
    ],
)
def test_older_formats(sub_filter, contents):
    pdf = Sample()
    sign(pdf, f"/Cert <{identity('Signer').asn1_certificate.dump().hex()}>", sub_filter=sub_filter, contents=contents)
    assert_intact_until_altered(pdf.build())


def test_signature_in_an_encrypted_file():
    data = pyhanko_sign(encrypted(Sample().build(), 6, user="user"), password="owner")
    assert found(data, password="user") == {"intact"}


def test_a_curve_that_cannot_be_verified_is_undecided():
    report = validator.check(pyhanko_sign(Sample().build(), "SECP256K1"), ["pdf"])
    assert "signature/intact" not in {finding.rule for finding in report.findings}
    assert "secp256k1" in report.undecided[0].cause


def test_a_certified_file_may_be_signed_and_time_stamped():
    certified = pyhanko_sign(Sample().build(), certify=True, docmdp_permissions=fields.MDPPerm.FILL_FORMS)
    data = time_stamp(pyhanko_sign(certified, field="Second"))
    assert found(data) == {"intact"}
    rows = [(row["kind"], row["state"], row["revision"]) for row in inventory(validator.open(data)).rows]
    assert rows == [
        ("certification", "intact", "2 of 4"),
        ("signature", "intact", "3 of 4"),
        ("time stamp", "intact", "4 of 4"),
    ]


def test_a_locked_down_file_may_only_be_time_stamped():
    certified = pyhanko_sign(Sample().build(), certify=True, docmdp_permissions=fields.MDPPerm.NO_CHANGES)
    assert found(time_stamp(certified)) == {"intact"}
    assert "certification-broken" in found(append_update(certified, {4: stream_source("", "0 0 9 9 re f")}))


@pytest.mark.parametrize(
    ("number", "old", "new", "changes"),
    [
        (3, b"/Page", b"/Page", []),
        (4, b"stream", b"stream", []),
        (4, b"0 0 m", b"1 1 m", ["page content"]),
        (5, b"/LW 1", b"/LW 2", ["page content"]),
        (3, b"595", b"300", ["pages"]),
        (6, b"(empty)", b"(filled)", ["form values"]),
        (6, b"9 9]", b"99 99]", ["form fields"]),
        (3, b" 6 0 R", b"", ["form fields"]),
        (7, b"(note)", b"(other)", ["annotations"]),
        (3, b" 7 0 R", b"", ["annotations"]),
        (1, b"/Type", b"/PageMode /FullScreen /Type", ["document settings"]),
        (1, b"/Type", b"/DSS << >> /Type", ["validation data"]),
        (10, b"(Draft)", b"(Final)", ["metadata"]),
        (11, b"", b"<< /LW 9 >>", ["page content"]),
        (12, b"", b"(used by nothing)", []),
    ],
)
def test_later_changes_are_named(number, old, new, changes):
    pdf = Sample()
    pdf.content, pdf.info["Title"] = "0 0 m", "(Draft)"
    pdf.resource("ExtGState", "G", pdf.add("<< /LW 1 >>"))
    pdf.resource("ExtGState", "Dangling", "11 0 R")
    pdf.annotate("/Subtype /Widget /FT /Tx /T (Name) /V (empty) /Rect [0 0 9 9]")
    pdf.annotate("/Subtype /Text /Contents (note) /Rect [0 0 9 9]")
    sign(pdf)
    data = pdf.build()
    source = object_source(data, number)
    assert old in source
    data = append_update(data, {number: source.replace(old, new) if old else new})
    assert signatures(validator.open(data))[0].later_changes == changes


def test_damaged_signature_data_is_a_finding_and_never_a_crash():
    chance = random.Random(5)

    def garbled(content):
        data = bytearray(signed_data(content))
        for _ in range(3):
            data[chance.randrange(len(data))] = chance.randrange(256)
        return bytes(data)

    states = set()
    for _ in range(150):
        sign(pdf := Sample(), contents=garbled)
        states.add(inventory(validator.open(pdf.build())).rows[0]["state"])
    assert "broken" in states
