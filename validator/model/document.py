"""The root of the object model."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Self

from validator.cos.file import PdfFile
from validator.cos.header import VERSIONS
from validator.errors import UndecidableError
from validator.grammar.objects import Dict, Object
from validator.lazy import lazy

if TYPE_CHECKING:
    from validator.model.pages import Page
    from validator.results import FileReport


def _no_engine(data: bytes, profiles: list[str]) -> FileReport:
    raise UndecidableError("an embedded file is checked only as part of a check")


def _or_empty(dictionary: Dict | None) -> Dict:
    if dictionary is None:
        dictionary = Dict()
        dictionary.owner = 0
    return dictionary


class Document:
    """An open PDF. Everything is read on first use."""

    def __init__(self, file: PdfFile) -> None:
        self.file = file
        self.options = file.options
        self.limits = file.options.limits
        self.memo: dict[object, Any] = {}
        self.check_embedded: Callable[[bytes, list[str]], FileReport] = _no_engine
        """Checks an embedded PDF against profiles. The engine installs it."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self.file.close()

    def object(self, number: int) -> Object:
        """Return the indirect object with this number, or None."""
        found = self.file.indirect(number)
        return found.value if found else None

    @property
    def trailer(self) -> Dict:
        return self.file.trailer

    @lazy
    def catalog(self) -> Dict:
        """The document catalog; empty if the file has none."""
        return _or_empty(self.trailer.dictionary("Root"))

    @lazy
    def info(self) -> Dict:
        """The document information dictionary; empty if the file has none."""
        return _or_empty(self.trailer.dictionary("Info"))

    @lazy
    def names(self) -> Dict:
        """The catalog's name dictionary; empty if it has none."""
        return _or_empty(self.catalog.dictionary("Names"))

    @lazy
    def version(self) -> float:
        """The later of the header's version and the catalog's (7.5.2)."""
        declared = None if self.file.is_locked_inside("Root") else self.catalog.name("Version")
        later = float(declared) if declared and declared in VERSIONS else 0.0
        return max(self.file.header.version, later)

    @lazy
    def pages(self) -> list[Page]:
        from validator.model.pages import page_tree

        return page_tree(self).pages

    @lazy
    def page_numbers(self) -> dict[Dict, int]:
        """Each page dictionary's number, counted from 1."""
        return {page.dict: page.number for page in self.pages}
