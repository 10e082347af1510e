"""Bounds the work that a page causes through what it draws."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from validator.model.pages import Page


class Budget:
    def __init__(self, page: Page) -> None:
        self._limits = page.document.limits
        self._what = f"forms, patterns and glyphs that page {page.number} draws"
        self._allowance = page.document.file.allowance

    def enter(self, depth: int) -> None:
        """Count one run of a stream, inside `depth` others."""
        self._allowance.spend("form_runs", 1)
        if depth >= self._limits.form_depth:
            raise self._limits.exceeded("form_depth", f"the depth of the {self._what}")

    def spend(self, operations: int) -> None:
        self._allowance.spend("operations", operations)
