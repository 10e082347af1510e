"""Signed files: intact, altered, and changed by updates."""

from functools import partial

from corpus.builder import Sample, stream_source
from corpus.parts.signatures import certify, sign, signed_data
from corpus.parts.updates import append_update, object_source
from corpus.registry import breaks, keeps

CADES = "ETSI.CAdES.detached"

breaks("signature/intact")(lambda pdf: sign(pdf))
breaks("signature/private-format")(lambda pdf: sign(pdf, sub_filter="example.handwriting"))
breaks("signature/not-by-certificate")(lambda pdf: sign(pdf, contents=partial(signed_data, is_forged=True)))
breaks("signature/unusable", "signature/not-one-signer")(lambda pdf: sign(pdf, contents=lambda data: b"no ASN.1"))
breaks("signature/no-certificate", "signature/unusable")(
    lambda pdf: sign(pdf, contents=partial(signed_data, certificates=0))
)
breaks("signature/several-signers", "signature/not-one-signer")(
    lambda pdf: sign(pdf, contents=partial(signed_data, signers=2))
)
breaks("signature/weak-hash")(lambda pdf: sign(pdf, contents=partial(signed_data, hash_name="sha1")))
breaks("signature/range-malformed", "signature/not-whole-file")(lambda pdf: sign(pdf, range_error=(0, 0, 0, 1)))
breaks("signature/range-gap", "signature/not-whole-file")(lambda pdf: sign(pdf, range_error=(0, -10, 0, 0)))
breaks("signature/range-partial", "signature/not-whole-file")(lambda pdf: sign(pdf, range_error=(0, 0, 0, -30)))
breaks("signature/pades-range-partial")(lambda pdf: sign(pdf, sub_filter=CADES, range_error=(9, -9, 0, 0)))
breaks("signature/not-whole-file")(lambda pdf: sign(pdf, range_error=(0, 0, 0, -1)))
breaks("signature/object-digest")(lambda pdf: certify(pdf, 2, "/DigestMethod /MD5"))
breaks("signature/permissions-key")(lambda pdf: pdf.catalog.update(Perms=f"<< /UR {sign(pdf)} >>"))
keeps("signature/pades-range-partial")(lambda pdf: sign(pdf, sub_filter=CADES))
keeps("signature/object-digest")(lambda pdf: sign(pdf, "/Reference [<< /TransformMethod /UR /DigestMethod /MD5 >>]"))


@keeps("signature/intact")
@breaks("signature/digest-mismatch")
def altered_in_place(pdf: Sample) -> None:
    sign(pdf)
    pdf.replace(b"595 842", b"595 843")


@breaks("signature/pages-changed")
def content_replaced_by_an_update(pdf: Sample) -> None:
    sign(pdf)
    pdf.edit(lambda data: append_update(data, {4: stream_source("", "0 0 9 9 re f")}))


def _add_comment(data: bytes) -> bytes:
    page = object_source(data, 3).replace(b"/Annots [", b"/Annots [7 0 R")
    return append_update(data, {3: page, 7: "<< /Type /Annot /Subtype /Text /Rect [0 0 9 9] /Contents (Seen) >>"})


@breaks("signature/certification-broken")
def comment_where_only_filling_in_is_allowed(pdf: Sample) -> None:
    certify(pdf, 2)
    pdf.edit(_add_comment)


@keeps("signature/certification-broken", "signature/permissions-key", "signature/object-digest")
def comment_where_comments_are_allowed(pdf: Sample) -> None:
    certify(pdf, 3)
    pdf.edit(_add_comment)


@keeps(
    "signature/digest-mismatch",
    "signature/no-certificate",
    "signature/not-by-certificate",
    "signature/not-one-signer",
    "signature/not-whole-file",
    "signature/pages-changed",
    "signature/private-format",
    "signature/range-gap",
    "signature/range-malformed",
    "signature/range-partial",
    "signature/several-signers",
    "signature/unusable",
    "signature/weak-hash",
)
def signed_then_commented(pdf: Sample) -> None:
    sign(pdf)
    pdf.edit(_add_comment)
