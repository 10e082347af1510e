"""Turns the paths that a user gives into files."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator

from validator.errors import UsageError

PDF_ENDINGS = (".pdf", ".fdf")


def expand(paths: Iterable[str]) -> tuple[list[str], list[str]]:
    """Return the files, and the folders that hold no PDF. A path that cannot be read stays, to be reported."""
    files: list[str] = []
    empty = []
    for path in paths:
        found = list(_pdfs_under(path)) if os.path.isdir(path) else matches(path)
        files += found
        empty += [] if found else [path]
    if not files:
        raise UsageError(f"there is no PDF in {', '.join(empty)}")
    return files, empty


def matches(path: str) -> list[str]:
    """Expand a wildcard that the shell left alone, as those on Windows do."""
    if os.path.lexists(path) or not any(mark in path for mark in "*?"):
        return [path]
    import glob

    return sorted(glob.glob(path, recursive=True)) or [path]


def _pdfs_under(folder: str) -> Iterator[str]:
    unreadable: list[OSError] = []
    for parent, folders, names in os.walk(folder, onerror=unreadable.append):
        folders.sort()
        paths = (os.path.join(parent, name) for name in sorted(names) if name.lower().endswith(PDF_ENDINGS))
        yield from (path for path in paths if os.path.isfile(path) or not os.path.exists(path))  # a pipe would block
    yield from (error.filename for error in unreadable)
