"""The one place that decides what a file's permissions let pdfvet show (PDF Reference 1.4, 1.4 and Table 3.15).

Validation itself is always allowed.
"""

from __future__ import annotations

from enum import IntFlag
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from validator.cos.file import PdfFile

DEGRADED_DPI = 150
"""The most that a page image may have when the file allows only low-quality printing."""


class Permission(IntFlag):
    """The bits of P that grant something (ISO 32000-1, Table 22)."""

    PRINT = 1 << 2
    MODIFY = 1 << 3
    COPY = 1 << 4
    ANNOTATE = 1 << 5
    FILL_FORMS = 1 << 8
    ACCESSIBILITY = 1 << 9
    ASSEMBLE = 1 << 10
    PRINT_FAITHFULLY = 1 << 11


EVERYTHING = ~Permission(0)

_SPLIT_OFF_IN_REVISION_3 = {
    Permission.PRINT_FAITHFULLY: Permission.PRINT,
    Permission.ASSEMBLE: Permission.MODIFY,
    Permission.ACCESSIBILITY: Permission.COPY,
    Permission.FILL_FORMS: Permission.ANNOTATE,
}


def granted_by(flags: int, *, has_fine_bits: bool) -> Permission:
    """Return what the flags allow. Before revision 3, each of bits 9 to 12 follows the bit that it was split from."""
    granted = Permission(flags & EVERYTHING.value)
    for fine, coarse in _SPLIT_OFF_IN_REVISION_3.items():
        if not has_fine_bits:
            granted = granted | fine if coarse in granted else granted & ~fine
        elif coarse in granted and fine in (Permission.FILL_FORMS, Permission.ASSEMBLE):
            granted |= fine
    return granted if Permission.PRINT in granted else granted & ~Permission.PRINT_FAITHFULLY


def may_quote(file: PdfFile) -> bool:
    """Tell whether reports may show the document's text and data."""
    return _allows(file, Permission.COPY)


def may_render(file: PdfFile) -> bool:
    """Tell whether images of the pages may be shown or saved."""
    return _allows(file, Permission.PRINT)


def max_render_dpi(file: PdfFile) -> int | None:
    """Return the highest resolution at which a page may be shown or saved, or None if any will do."""
    return None if _allows(file, Permission.PRINT_FAITHFULLY) else DEGRADED_DPI


def _allows(file: PdfFile, permission: Permission) -> bool:
    security = file.security
    if security is None or security.is_owner:
        return True
    return not security.locks_content and permission in (security.permissions or Permission(0))
