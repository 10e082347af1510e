"""Sends one stream of reports to several files, without holding it in memory."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import IO

from validator.report.formats import Style
from validator.results import FileReport

Renderer = Callable[[Iterable[FileReport], Style], Iterable[str]]


class Spool:
    """Reports kept in a nameless temporary file, to be read back once for each output."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._count = 0

    def keeping(self, reports: Iterable[FileReport]) -> Iterator[FileReport]:
        import pickle

        for report in reports:
            pickle.dump(report, self._file)
            self._count += 1
            yield report

    def __iter__(self) -> Iterator[FileReport]:
        import pickle

        self._file.seek(0)
        return (pickle.load(self._file) for _ in range(self._count))
