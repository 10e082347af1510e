"""Files that independent writers have encrypted open to what their originals hold."""

import io
import random

import pytest
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.crypt import PubKeySecurityHandler, SecurityHandlerVersion, StandardSecurityHandler
from pyhanko.pdf_utils.crypt.permissions import PubKeyPermissions
from pyhanko.pdf_utils.crypt.pubkey import RecipientEncryptionPolicy
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.writer import copy_into_new_writer

import validator
from corpus.builder import Sample
from corpus.parts.encryption import encrypted, with_encrypt_entry
from corpus.parts.identities import identity
from validator.cos.permissions import DEGRADED_DPI, max_render_dpi, may_quote, may_render
from validator.cos.security.ciphers import decrypt
from validator.cos.security.passwords import saslprep
from validator.cos.security.settings import AES_256, CryptFilter
from validator.errors import LockedError

CONTENT = b"0 0 m 9 9 l S Q"  # the Q has no q, so the original has a finding to compare
XMP = (
    b'<?xpacket begin="\xef\xbb\xbf" id="W5M0MpCehiHzreSzNTczkc9d"?><x:xmpmeta xmlns:x="adobe:ns:meta/">'
    b'<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"/></x:xmpmeta><?xpacket end="w"?>'
)
ATTACHMENT = random.Random(1).randbytes(4096)

pytestmark = pytest.mark.filterwarnings("ignore:.*R=5")


def original():
    pdf = Sample()
    pdf.content = CONTENT
    pdf.catalog["Metadata"] = pdf.add_stream("/Type /Metadata /Subtype /XML", XMP)
    pdf.catalog["Private"] = f"[() (sixteen bytes ..) {pdf.add_stream('/Type /EmbeddedFile', ATTACHMENT)}]"
    pdf.info["Title"] = "(Secret)"
    return pdf.build()


def assert_same_objects(document):
    empty, text, attachment = document.catalog.array("Private")
    assert (empty, text, attachment.data()) == (b"", b"sixteen bytes ..", ATTACHMENT)
    assert document.pages[0].dict.dictionary("Contents").data() == CONTENT


def rules(data, **credentials):
    report = validator.check(data, ["pdf"], **credentials)
    assert not report.undecided
    return {
        found.rule for found in report.findings if not found.rule.startswith("encryption/") or found.severity == "error"
    }


@pytest.mark.parametrize("compact", [False, True])
@pytest.mark.parametrize(
    ("revision", "options"),
    [(2, {}), (3, {}), (4, {"aes": False, "metadata": False}), (4, {}), (4, {"metadata": False}), (5, {}), (6, {})],
)
def test_each_revision_opens_with_either_password(revision, options, compact):
    data = encrypted(original(), revision, compact=compact, user="Größe", owner="clé", **options)
    for password in ("Größe", "clé"):
        document = validator.open(data, password=password)
        assert_same_objects(document)
        assert document.catalog.dictionary("Metadata").data() == XMP
        assert document.file.security.is_owner == (password == "clé")
    assert rules(data, password="Größe") == rules(original()) != set()


@pytest.mark.parametrize(("password", "words"), [(None, "needs a password"), ("guess", "neither its user nor")])
@pytest.mark.parametrize("compact", [False, True])
def test_without_the_password_the_verdict_is_undecided(password, words, compact):
    report = validator.check(encrypted(original(), 6, compact=compact, user="secret"), password=password)
    assert report.status == "undecided"
    assert [words in undecided.cause for undecided in report.undecided] == [True]
    assert "guess" not in repr(report)


def test_an_unknown_handler_is_named():
    report = validator.check(with_encrypt_entry(encrypted(original(), 4), b"/Standard", b"/Vault"))
    assert report.status == "undecided"
    assert "Vault" in report.undecided[0].cause


def test_saslprep_follows_the_examples_of_rfc_4013():
    assert [saslprep(text) for text in ("I\u00adX", "\u00aa", "\u2168", "a\u00a0b")] == ["IX", "a", "IX", "a b"]
    assert_same_objects(validator.open(encrypted(original(), 6, user="IX"), password="\u2168"))


@pytest.mark.parametrize(
    ("revision", "allow", "expected"),
    [
        (6, {}, (True, True, None)),
        (6, {"extract": False}, (False, True, None)),
        (4, {"print_highres": False}, (True, True, DEGRADED_DPI)),
        (2, {"print_lowres": False, "print_highres": False}, (True, False, DEGRADED_DPI)),
    ],
)
def test_permissions_bind_all_but_the_owner(revision, allow, expected):
    data = encrypted(original(), revision, allow=allow)
    for password, allowed in ((None, expected), ("owner", (True, True, None))):
        file = validator.open(data, password=password).file
        assert (may_quote(file), may_render(file), max_render_dpi(file)) == allowed


def test_editing_p_grants_nothing():
    data = with_encrypt_entry(encrypted(original(), 6, allow={"extract": False}), rb"/P -\d+", b"/P -4")
    assert not may_quote(validator.open(data).file)


def written_by_pyhanko(make_handler):
    writer = copy_into_new_writer(PdfFileReader(io.BytesIO(original())))
    handler = make_handler(writer)
    writer._assign_security_handler(handler)
    if not handler.encrypt_metadata:
        writer.root["/Metadata"].add_crypt_filter(handler=handler)
    writer.write(output := io.BytesIO())
    return output.getvalue()


@pytest.mark.parametrize("key_size", [5, 16])
def test_revision_3_with_the_shortest_and_longest_key(key_size):
    def handler(writer):
        from pyhanko.pdf_utils.crypt import StandardSecuritySettingsRevision as Revision

        file_id = writer.document_id[0]
        return StandardSecurityHandler.build_from_pw_legacy(Revision.RC4_EXTENDED, file_id, "o", "u", key_size, False)

    for password in "ou":
        assert_same_objects(validator.open(written_by_pyhanko(handler), password=password))


def for_recipients(version=SecurityHandlerVersion.AES256, *, oaep=False, **options):
    certificates = [identity(name).asn1_certificate for name in ("First reader", "Second reader")]
    policy = RecipientEncryptionPolicy(ignore_key_usage=True, prefer_oaep=oaep)
    return written_by_pyhanko(
        lambda _: PubKeySecurityHandler.build_from_certs(certificates, version=version, policy=policy, **options)
    )


@pytest.mark.parametrize(
    ("version", "options"),
    [
        (SecurityHandlerVersion.RC4_40, {"keylen_bytes": 5, "use_aes": False, "use_crypt_filters": False}),
        (SecurityHandlerVersion.RC4_LONGER_KEYS, {"use_aes": False, "use_crypt_filters": False}),
        (SecurityHandlerVersion.RC4_OR_AES128, {"use_aes": False}),
        (SecurityHandlerVersion.RC4_OR_AES128, {"encrypt_metadata": False}),
        (SecurityHandlerVersion.AES256, {}),
        (SecurityHandlerVersion.AES256, {"oaep": True}),
    ],
)
def test_public_key_handlers(version, options):
    data, key = for_recipients(version, pdf_mac=False, **options), identity("Second reader").key_file()
    assert_same_objects(validator.open(data, key=key))
    # For AES-256 pyHanko writes PDF 2.0, which deprecates parts of the original.
    assert rules(data, key=key) - {"dictionary/deprecated"} == rules(original())


@pytest.mark.parametrize("is_legacy", [False, True])
def test_key_files_and_a_recipients_permissions(is_legacy):
    data = for_recipients(perms=PubKeyPermissions.ALLOW_PRINTING)
    key = identity("First reader").key_file("pässword", is_legacy=is_legacy)
    document = validator.open(data, key=key, password="pässword")
    assert_same_objects(document)
    assert (may_quote(document.file), may_render(document.file)) == (False, True)
    assert "key file does not open" in validator.open(data, key=key, password="wrong").file.security.lock_reason


@pytest.mark.parametrize(("key", "words"), [(None, "--key"), (b"text", "PKCS#12"), ("Stranger", "other recipients")])
def test_a_key_that_does_not_fit_is_explained(key, words):
    key = identity(key).key_file() if isinstance(key, str) else key
    assert words in validator.open(for_recipients(), key=key).file.security.lock_reason


def test_only_attachments_encrypted():
    from pyhanko.pdf_utils.crypt import CryptFilterConfiguration, StandardAESCryptFilter

    def handler(writer):
        made = StandardSecurityHandler.build_from_pw("secret", pdf_mac=False)
        filters = {generic.NameObject("/StdCF"): StandardAESCryptFilter(keylen=32)}
        made.crypt_filter_config = CryptFilterConfiguration(filters, default_file_filter=generic.NameObject("/StdCF"))
        made.crypt_filter_config.set_security_handler(made)
        writer.root["/Private"][2].add_crypt_filter(generic.NameObject("/StdCF"), handler=made)
        return made

    data = written_by_pyhanko(handler)
    assert_same_objects(validator.open(data, password="secret"))
    document = validator.open(data)
    assert (document.file.security.is_locked, document.file.security.locks_content) == (True, False)
    assert document.pages[0].dict.dictionary("Contents").data() == CONTENT
    with pytest.raises(LockedError):
        document.catalog.array("Private")[2].data()


@pytest.mark.parametrize("step", [1, 16, 100])
def test_aes_data_may_arrive_in_any_pieces(step):
    from Crypto.Cipher import AES

    key, vector = bytes(32), bytes(range(16))
    data = vector + AES.new(key, AES.MODE_CBC, vector).encrypt(ATTACHMENT[:253] + b"\3\3\3")
    pieces = (data[at : at + step] for at in range(0, len(data), step))
    assert b"".join(decrypt(CryptFilter("", AES_256, 32), key, pieces)) == ATTACHMENT[:253]
