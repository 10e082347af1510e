"""Encrypted files, sound and faulty."""

import re
import zlib

from corpus.builder import Sample, Source, stream_source
from corpus.parts.encryption import encrypt, encrypted, with_encrypt_entry
from corpus.parts.updates import append_update
from corpus.registry import Change, breaks, keeps

XMP = '<?xpacket begin="" id="W5M0MpCehiHzreSzNTczkc9d"?><x:xmpmeta xmlns:x="adobe:ns:meta/"/><?xpacket end="w"?>'


def _with_entry(revision: int, pattern: bytes, replacement: bytes) -> Change:
    return lambda pdf: pdf.edit(lambda data: with_encrypt_entry(encrypted(data, revision), pattern, replacement))


def _add_unencrypted(pdf: Sample, source: Source) -> None:
    encrypt(pdf)
    pdf.edit(lambda data: append_update(data, {6: source}))


for fault, revision, pattern, replacement in [
    ("revision-mismatch", 4, b"/R 4", b"/R 3"),
    ("method-mismatch", 6, b"/AESV3", b"/AESV2"),
    ("key-length", 3, b"/Length 128", b"/Length 129"),
    ("key-length-misstated", 4, b"/Length 128", b"/Length 40"),
    ("entry-size", 4, b"/O <", b"/O <41"),
    ("reserved-bits", 6, rb"/P -\d+", b"/P 2052"),
    ("permissions-unsealed", 6, rb"/Perms <\w+>", b"/Perms <%b>" % (b"41" * 16)),
    ("permissions-altered", 6, rb"/P -\d+", b"/P -8"),
    ("crypt-filter-undefined", 6, b"/StmF /StdCF", b"/StmF /Other"),
]:
    breaks(f"encryption/{fault}")(_with_entry(revision, pattern, replacement))

breaks("encryption/summary", "encryption/present")(lambda pdf: encrypt(pdf))
breaks("encryption/weak-cipher")(lambda pdf: encrypt(pdf, 2))
breaks("encryption/weak-revision")(_with_entry(6, b"/R 6", b"/R 5"))
breaks("encryption/blocks-accessibility")(_with_entry(6, rb"/P -\d+", b"/P -516"))
breaks("encryption/aes-length")(lambda pdf: _add_unencrypted(pdf, "(in the clear)"))
breaks("encryption/stream-in-clear")(
    lambda pdf: _add_unencrypted(pdf, stream_source("/Filter /FlateDecode", zlib.compress(b"0 0 m")))
)
breaks("encryption/crypt-filter-not-first")(lambda pdf: pdf.add_stream("/Filter [/ASCIIHexDecode /Crypt]", "41>"))
keeps("encryption/summary", "encryption/present")(lambda pdf: None)


@breaks("encryption/aes-padding")
def last_block_garbled(pdf: Sample) -> None:
    def garble(data: bytes) -> bytes:
        # In CBC mode, a bit flipped in one block flips the same bit of the next when it is decrypted.
        at = data.index(b"\nendstream") - 17
        return data[:at] + bytes([data[at] ^ 0x80]) + data[at + 1 :]

    pdf.content = "0 0 m 10 10 l S"
    encrypt(pdf)
    pdf.edit(garble)


@breaks("encryption/newer-than-version")
def aes_in_an_old_file(pdf: Sample) -> None:
    encrypt(pdf, 4)
    pdf.replace(b"%PDF-1.7", b"%PDF-1.4")


@breaks("encryption/id-missing")
def no_file_id(pdf: Sample) -> None:
    encrypt(pdf)
    pdf.edit(lambda data: re.sub(rb"/ID \[.*?\]", b"", data))


@breaks("encryption/string-indirect")
def owner_entry_in_its_own_object(pdf: Sample) -> None:
    def move(data: bytes) -> bytes:
        owner = re.findall(rb"/O (<\w+>)", data)[0]
        return append_update(with_encrypt_entry(data, owner, b"6 0 R"), {6: owner})

    encrypt(pdf)
    pdf.edit(move)


@breaks("encryption/metadata-encrypted")
def metadata_said_to_be_clear(pdf: Sample) -> None:
    pdf.catalog["Metadata"] = pdf.add_stream("/Type /Metadata /Subtype /XML", XMP)
    encrypt(pdf)
    pdf.edit(lambda data: with_encrypt_entry(data, b"/V 5", b"/V 5 /EncryptMetadata false"))


@keeps("encryption/key-length", "encryption/revision-mismatch", "encryption/newer-than-version")
def rc4_with_a_long_key(pdf: Sample) -> None:
    encrypt(pdf, 3)


@keeps("encryption/entry-size")
def password_entries_filled_up_with_zeros(pdf: Sample) -> None:
    _with_entry(6, rb"(/[OU] <\w+)", rb"\g<1>" + b"00" * 79)(pdf)


@keeps("encryption/crypt-filter-not-first", "encryption/crypt-filter-undefined", "encryption/stream-in-clear")
def stream_with_the_identity_filter(pdf: Sample) -> None:
    _add_unencrypted(pdf, stream_source("/Filter [/Crypt /FlateDecode]", zlib.compress(b"0 0 m")))


@keeps(
    "encryption/aes-length",
    "encryption/aes-padding",
    "encryption/blocks-accessibility",
    "encryption/id-missing",
    "encryption/key-length-misstated",
    "encryption/metadata-encrypted",
    "encryption/method-mismatch",
    "encryption/permissions-altered",
    "encryption/permissions-unsealed",
    "encryption/reserved-bits",
    "encryption/stream-in-clear",
    "encryption/string-indirect",
    "encryption/weak-cipher",
    "encryption/weak-revision",
)
def aes_256_with_clear_metadata(pdf: Sample) -> None:
    pdf.content, pdf.info["Title"], pdf.password = "0 0 m 10 10 l S", "(Secret)", "user"
    pdf.catalog["Metadata"] = pdf.add_stream("/Type /Metadata /Subtype /XML", XMP)
    encrypt(pdf, user="user", metadata=False)
