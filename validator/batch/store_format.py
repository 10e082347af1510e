"""The store's tables, and how one is opened and closed. docs/archives.md describes the format."""

from __future__ import annotations

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress

from validator.batch.lock import exclusively
from validator.errors import UsageError

FORMAT_VERSION = 1
_APPLICATION_ID = int.from_bytes(b"pvet")

_OF_A_FILE = "file INTEGER NOT NULL REFERENCES files ON DELETE CASCADE"
_SCHEMA = f"""
BEGIN;
CREATE TABLE files (
    id INTEGER PRIMARY KEY, path TEXT NOT NULL UNIQUE, given TEXT NOT NULL,
    size INTEGER, modified TEXT, sha256 TEXT, former_sha256 TEXT, rules TEXT NOT NULL, checked TEXT NOT NULL,
    status TEXT NOT NULL, complete INTEGER NOT NULL, errors INTEGER NOT NULL, warnings INTEGER NOT NULL,
    version TEXT, pages INTEGER, producer TEXT, created TEXT
);
CREATE TABLE verdicts (
    {_OF_A_FILE}, profile TEXT NOT NULL, verdict TEXT NOT NULL, PRIMARY KEY (file, profile)
) WITHOUT ROWID;
CREATE TABLE claims ({_OF_A_FILE}, profile TEXT NOT NULL, PRIMARY KEY (file, profile)) WITHOUT ROWID;
CREATE TABLE findings (
    {_OF_A_FILE}, rule TEXT NOT NULL, severity TEXT NOT NULL, count INTEGER NOT NULL, message TEXT NOT NULL
);
CREATE INDEX findings_by_file ON findings (file);
CREATE TABLE causes ({_OF_A_FILE}, cause TEXT NOT NULL);
CREATE INDEX causes_by_file ON causes (file);
CREATE TABLE reports (file INTEGER PRIMARY KEY REFERENCES files ON DELETE CASCADE, json BLOB NOT NULL);
CREATE TABLE others (id INTEGER PRIMARY KEY, path TEXT NOT NULL UNIQUE, size INTEGER, modified TEXT);
PRAGMA application_id = {_APPLICATION_ID};
PRAGMA user_version = {FORMAT_VERSION};
COMMIT;
"""


def own_files(path: str) -> list[str]:
    """Return the files that make up a store, which an audit must pass over: to open and close one drops its lock."""
    endings = ("", "-wal", "-shm", "-journal", "-lock")
    return [base + ending for base in (os.path.abspath(path), os.path.realpath(path)) for ending in endings]


@contextmanager
def connected(path: str) -> Iterator[sqlite3.Connection]:
    """Open or make a store, for this process alone to write. SQLite's errors come out as `UsageError`."""
    real_path = os.path.realpath(path)  # also keeps a name such as :memory: a file's name
    if os.path.exists(real_path) and not os.path.isfile(real_path):
        raise UsageError(f"the store must be a file, and {path} is not")
    os.makedirs(os.path.dirname(real_path), exist_ok=True)
    refusal = f"another audit is using the store {path}; wait until it ends, or give this one a store of its own"
    try:
        with closing(sqlite3.connect(real_path, timeout=60)) as database:
            if not os.path.exists(f"{real_path}-lock"):
                _is_new(database, path)  # so that no lock is left beside a file that is none of ours
            with exclusively(f"{real_path}-lock", refusal):
                is_new = _is_new(database, path)
                # With a write-ahead log, a user's query never holds the audit up, and a commit needs no flush.
                for setting in ("journal_mode = WAL", "synchronous = NORMAL", "foreign_keys = ON"):
                    database.execute(f"PRAGMA {setting}")
                if is_new:
                    database.executescript(_SCHEMA)
                try:
                    yield database
                finally:
                    _fold_log(database)
    except sqlite3.Error as error:
        raise UsageError(_explain(error, path)) from None


def _is_new(database: sqlite3.Connection, path: str) -> bool:
    application, version, tables = database.execute(
        "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if (application, version, tables) == (0, 0, 0):
        return True
    if application != _APPLICATION_ID:
        raise UsageError(f"{path} is another program's database, not a pdfvet store; give --store a new name")
    if version > FORMAT_VERSION:
        raise UsageError(f"{path} is a store of format {version}, and this pdfvet knows only {FORMAT_VERSION}; upgrade")
    return False


def _fold_log(database: sqlite3.Connection) -> None:
    """Leave one file, which opens on read-only media too. With a reader or a full disk, the log stays valid."""
    with suppress(sqlite3.OperationalError):
        database.rollback()
        database.execute("PRAGMA busy_timeout = 0")
        database.execute("PRAGMA journal_mode = DELETE")


def _explain(error: sqlite3.Error, path: str) -> str:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    if code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR):
        cause = "the disk is full" if code == sqlite3.SQLITE_FULL else "the disk is full or failing"
        return f"cannot write to the store {path}: {cause}. What it holds is safe; make room and run the audit again"
    if code == sqlite3.SQLITE_NOTADB:
        return f"{path} is not a pdfvet store; give --store a new name"
    if code == sqlite3.SQLITE_BUSY:
        return f"another program keeps the store {path} locked; close it and run the audit again"
    return f"cannot use the store {path}: {error}"
