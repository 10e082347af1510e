"""An audit's results. Each file's rows change in one transaction, so a kill leaves the old result or the new."""

from __future__ import annotations

import sqlite3
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from validator.batch.entries import Entry
from validator.batch.examine import Outcome, Rows
from validator.batch.store_format import connected
from validator.batch.stored_reports import unpack_report
from validator.printable import storable
from validator.results import FileReport


class Stored(NamedTuple):
    """What decides whether a file is checked again."""

    id: int
    given: str
    size: int | None
    modified: str | None
    sha256: str | None
    former_sha256: str | None
    rules: str
    complete: bool

    def looks_like(self, entry: Entry) -> bool:
        return entry.modified is not None and self.modified == entry.modified and self.size == entry.size


_LOOK_UP = f"SELECT {', '.join(Stored._fields)} FROM files WHERE path = ?"


class _Marks:
    """A set of row ids, in one bit each."""

    def __init__(self) -> None:
        self._bits = bytearray()

    def add(self, number: int) -> None:
        if number >> 3 >= len(self._bits):
            self._bits += bytes((number >> 3) + 4096 - len(self._bits))
        self._bits[number >> 3] |= 1 << (number & 7)

    def __contains__(self, number: int) -> bool:
        return number >> 3 < len(self._bits) and bool(self._bits[number >> 3] & 1 << (number & 7))


class Store:
    def __init__(self, database: sqlite3.Connection) -> None:
        self.database = database
        self._met = {"files": _Marks(), "others": _Marks()}

    def meet(self, entry: Entry) -> Stored | None:
        """Return what is stored on a PDF, and note that it still exists."""
        row = self.database.execute(_LOOK_UP, (storable(entry.path),)).fetchone()
        if row is None:
            return None
        self._met["files"].add(row[0])
        return Stored(*row)

    def meet_other(self, entry: Entry) -> bool:
        """Tell whether the file was found to be no PDF, and has not changed since."""
        query = "SELECT id FROM others WHERE path = ? AND size IS ? AND modified = ?"
        row = self.database.execute(query, (storable(entry.path), entry.size, entry.modified)).fetchone()
        if row:
            self._met["others"].add(row[0])
        return row is not None

    def forget_failure(self, path: str) -> None:
        """Drop the note that a folder or an archive could not be listed, if there is one."""
        query = "SELECT id FROM files WHERE path = ? AND sha256 IS NULL"
        if row := self.database.execute(query, (storable(path),)).fetchone():
            with self.database:
                self.database.execute("DELETE FROM files WHERE id = ?", row)

    def save(self, outcomes: Iterable[Outcome], rules: str) -> None:
        now = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime())
        with self.database:
            for outcome in outcomes:
                self._save(outcome, rules, now)

    def unmet(self, table: str = "files") -> Iterator[int]:
        """Yield the rows whose files this run has not come across."""
        met = self._met[table]
        return (number for (number,) in self.database.execute(f"SELECT id FROM {table}") if number not in met)

    def prune(self) -> None:
        with self.database:
            for table in self._met:
                self.database.executemany(f"DELETE FROM {table} WHERE id = ?", zip(self.unmet(table)))

    def reports(self) -> Iterator[FileReport]:
        """Yield every stored report, in the order of the paths."""
        return self._reports("files")

    def one_of_each_outcome(self) -> Iterator[FileReport]:
        """Yield a few reports that give the same exit code as all would, if nothing is waived."""
        return self._reports("(SELECT min(id) AS id, path, given FROM files GROUP BY status, complete, warnings > 0)")

    def count_altered(self) -> int:
        return int(self.database.execute("SELECT count(former_sha256) FROM files").fetchone()[0])

    def _reports(self, files: str) -> Iterator[FileReport]:
        query = f"SELECT given, json FROM {files} CROSS JOIN reports ON file = id ORDER BY path"
        return (unpack_report(packed, given) for given, packed in self.database.execute(query))

    def _save(self, outcome: Outcome, rules: str, now: str) -> None:
        entry, sha256, rows = outcome
        execute = self.database.execute
        path, before = storable(entry.path), self.meet(entry)
        former = None
        if before and before.looks_like(entry):
            original = before.former_sha256 or before.sha256
            if rows:  # a failure to read the file must not lose the hash that a later read is held to
                sha256 = sha256 or before.sha256
            former = original if original != sha256 else None
        known = storable(entry.given), entry.size, entry.modified, sha256, former
        if rows is None and sha256 is not None:
            columns = "given = ?, size = ?, modified = ?, sha256 = ?, former_sha256 = ?"
            execute(f"UPDATE files SET {columns} WHERE path = ?", (*known, path))
            return
        if before:
            execute("DELETE FROM files WHERE id = ?", (before.id,))
        execute("DELETE FROM others WHERE path = ?", (path,))
        if rows is None:
            self._insert("others", (None, path, entry.size, entry.modified))
        else:
            number = self._insert("files", (before and before.id, path, *known, rules, now, *rows.file))
            self._insert_details(number, rows)

    def _insert(self, table: str, row: tuple[object, ...]) -> int:
        number = self.database.execute(f"INSERT INTO {table} VALUES ({', '.join('?' * len(row))})", row).lastrowid or 0
        self._met[table].add(number)
        return number

    def _insert_details(self, number: int, rows: Rows) -> None:
        details = {"verdicts": rows.verdicts, "claims": rows.claims, "findings": rows.findings, "causes": rows.causes}
        for table, found in details.items():
            if found:
                statement = f"INSERT INTO {table} VALUES ({number}{', ?' * len(found[0])})"
                self.database.executemany(statement, found)
        self.database.execute("INSERT INTO reports VALUES (?, ?)", (number, rows.report))


@contextmanager
def open_store(path: str) -> Iterator[Store]:
    with connected(path) as database:
        yield Store(database)
