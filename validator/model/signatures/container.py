"""A signature's Contents as CMS signed data (RFC 5652, 5), which PKCS#7 is an early edition of."""

from typing import Any

from asn1crypto import cms

from validator.cos.security.asn1 import MALFORMED
from validator.model.subject import Facts


class Container(Facts):
    """The PKCS#7 object that holds a signature."""

    is_readable: bool = False
    """Whether it is signed data at all."""
    signer_count: int = 0
    """Its SignerInfo structures."""
    certificate_count: int = 0
    """The X.509 certificates embedded in it."""

    def __init__(self, contents: bytes) -> None:
        try:
            # The zero bytes that fill up the space reserved for Contents are left unread.
            info = cms.ContentInfo.load(contents)
            if info["content_type"].native != "signed_data":
                return
            self.signed_data = info["content"]
            self.signers: list[Any] = list(self.signed_data["signer_infos"])
            choices = self.signed_data["certificates"] or ()
            self.certificates: list[Any] = [choice.chosen for choice in choices if choice.name == "certificate"]
        except MALFORMED:
            return  # `is_readable` says so
        self.is_readable = True
        self.signer_count, self.certificate_count = len(self.signers), len(self.certificates)
