"""Picks the security handler, and tries the credentials that the user gave."""

from __future__ import annotations

from typing import TYPE_CHECKING

from validator.cos.security import standard
from validator.cos.security.access import Access
from validator.cos.security.security import Security
from validator.cos.security.settings import CIPHERS, IDENTITY, Settings
from validator.errors import LockedError
from validator.grammar.objects import Dict

if TYPE_CHECKING:
    from validator.cos.file import PdfFile


def open_security(file: PdfFile) -> Security:
    """Return the file's security, locked if nothing opens it."""
    settings = Settings(file.trailer.dictionary("Encrypt") or Dict())
    try:
        return Security(settings, _unlock(settings, file))
    except LockedError as error:
        return Security(settings, None, str(error))


def _unlock(settings: Settings, file: PdfFile) -> Access:
    if settings.handler is None and not settings.is_public_key:
        raise LockedError("the file is encrypted, but its encryption dictionary is missing or names no handler")
    if settings.handler != "Standard" and not settings.is_public_key:
        raise LockedError(f"the file is encrypted by the security handler {settings.handler!a}, which pdfvet lacks")
    for crypt in (settings.streams, settings.strings):
        if crypt.method is None and settings.has_crypt_filters:
            raise LockedError(f"the file is encrypted with the crypt filter {crypt.name!a}, which it does not define")
        if crypt.method not in (IDENTITY, *CIPHERS):
            method = ascii(crypt.method) if crypt.method else f"V {settings.algorithm}"
            raise LockedError(f"the file is encrypted with a method that pdfvet does not support ({method})")
    credentials = file.options.credentials
    if not settings.is_public_key:
        first_id = next(iter(file.trailer.array("ID") or ()), None)
        return standard.unlock(settings, first_id if type(first_id) is bytes else b"", credentials.password)
    if credentials.key is None:
        raise LockedError("the file is encrypted for certificate holders; give a recipient's PKCS#12 file with --key")
    from validator.cos.security import public_key

    return public_key.unlock(settings, credentials.key, credentials.password or "")
