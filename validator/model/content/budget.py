"""Bounds the work that one page can cause through what it draws."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from validator.model.pages import Page


class Budget:
    def __init__(self, page: Page) -> None:
        self._limits = page.document.limits
        self._what = f"forms, patterns and glyphs that page {page.number} draws"
        self._runs = 0
        self._operations = 0

    def enter(self, depth: int) -> None:
        """Count one run of a stream, inside `depth` others."""
        self._runs += 1
        if self._runs > self._limits.form_runs:
            raise self._limits.exceeded("form_runs", f"the number of {self._what}")
        if depth >= self._limits.form_depth:
            raise self._limits.exceeded("form_depth", f"the depth of the {self._what}")

    def spend(self, operations: int) -> None:
        self._operations += operations
        if self._operations > self._limits.operations:
            raise self._limits.exceeded("operations", f"the content of the {self._what}")
