"""Keeps a second run off a store or a hot folder."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager

from validator.errors import UsageError


@contextmanager
def exclusively(path: str, refusal: str) -> Iterator[None]:
    """Hold the lock that the empty file `path` stands for. It ends with the process, however that ends.

    SQLite knows how to lock on every system, and its locks do not pass to forked workers. The file is never
    removed: two runs could then each lock one of their own.
    """
    with closing(sqlite3.connect(path, timeout=0.2, isolation_level=None)) as holder:
        try:
            holder.execute("PRAGMA journal_mode = OFF")
            holder.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                raise UsageError(refusal) from None
            raise
        yield
