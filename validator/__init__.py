"""pdfvet: a PDF conformance validator and preflight checker. docs/python.md lists the public names."""

from __future__ import annotations

from typing import TYPE_CHECKING

__version__ = "0.1.0"
__all__ = ["check", "diff", "diff_folders", "open", "read_settings", "waive", "write_report"]

if TYPE_CHECKING:
    from validator.api import check, diff, diff_folders, open, read_settings, waive, write_report
else:

    def __getattr__(name: str) -> object:
        # Imported on first use, so that the command starts with only what it needs.
        if name not in __all__:
            raise AttributeError(f"module 'validator' has no attribute {name!r}")
        from validator import api

        return getattr(api, name)
