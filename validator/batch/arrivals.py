"""Tells when a file that lands in a hot folder has been written to its end."""

from __future__ import annotations

import os
import signal
import stat
import sys
import time
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from validator.batch.entries import HEAD_BYTES, is_pdf

_UNFINISHED_ENDINGS = (".part", ".partial", ".filepart", ".tmp", ".crdownload", ".download")
_PATIENCE_WITHOUT_END_MARK = 10


class Stamp(NamedTuple):
    """Changes when a file is written to or replaced."""

    size: int
    modified: int
    inode: int


def stamp_of(path: str) -> Stamp | None:
    """Return None for what is gone, or is no plain file."""
    try:
        status = os.lstat(path)
    except (FileNotFoundError, NotADirectoryError):
        return None
    return Stamp(status.st_size, status.st_mtime_ns, status.st_ino) if stat.S_ISREG(status.st_mode) else None


class _Sighting(NamedTuple):
    stamp: Stamp
    since: float
    is_left_alone: bool = False


class Arrivals:
    """Looks by listing, since a network share sends no events for what another machine writes."""

    def __init__(self, folder: str, settle: float, skipped: Collection[str], note: Callable[[str], None]) -> None:
        """`skipped` holds the real paths of sub-folders to stay out of."""
        self._folder, self._settle, self._skipped, self._note = folder, settle, skipped, note
        self._sightings: dict[str, _Sighting] = {}
        self._unlisted: set[str] = set()

    @property
    def is_waiting(self) -> bool:
        return not all(sighting.is_left_alone for sighting in self._sightings.values())

    def look(self) -> dict[str, Stamp]:
        """Return the PDFs that are ready, oldest first."""
        before, self._sightings = self._sightings, {}
        for path, stamp in self._files():
            is_same = path in before and before[path].stamp == stamp
            self._sightings[path] = before[path] if is_same else _Sighting(stamp, time.monotonic())
        oldest_first = sorted(self._sightings.items(), key=lambda item: (item[1].since, item[0]))
        return {
            path: seen.stamp for path, seen in oldest_first if not seen.is_left_alone and self._is_ready(path, seen)
        }

    def leave_alone(self, path: str, why: str) -> None:
        """Pass over a file until it changes."""
        if path in self._sightings:
            self._sightings[path] = self._sightings[path]._replace(is_left_alone=True)
        self._note(f"{path} stays where it is: {why}")

    def _files(self) -> Iterator[tuple[str, Stamp]]:
        for parent, folders, names in os.walk(self._folder, onerror=self._cannot_list):
            folders[:] = [
                name
                for name in folders
                if not name.startswith(".") and os.path.realpath(os.path.join(parent, name)) not in self._skipped
            ]
            for name in sorted(names):
                if not (name.startswith(".") or name.lower().endswith(_UNFINISHED_ENDINGS)):
                    try:
                        if stamp := stamp_of(path := os.path.join(parent, name)):
                            yield path, stamp
                    except OSError as error:
                        self._cannot_list(error)

    def _cannot_list(self, error: OSError) -> None:
        if error.filename not in self._unlisted:
            self._unlisted.add(error.filename)
            self._note(f"cannot look at {error.filename}: {error.strerror}")

    def _is_ready(self, path: str, sighting: _Sighting) -> bool:
        still_for = time.monotonic() - sighting.since
        if still_for < self._settle:
            return False
        is_overdue = still_for >= self._settle * _PATIENCE_WITHOUT_END_MARK
        try:
            with open(path, "rb") as file:
                if _is_open_for_writing(file.fileno()):
                    return False
                head = file.read(HEAD_BYTES)
                file.seek(max(0, sighting.stamp.size - HEAD_BYTES))
                tail = file.read(HEAD_BYTES)
        except OSError:
            return is_overdue  # Windows bars a file while it is copied. If that lasts, the check names the cause
        if is_pdf(path, head):
            # A linearized file has an end mark near its start too, so only one at the very end counts.
            return is_overdue or tail.rstrip(b"\r\n\t ").endswith(b"%%EOF")
        self.leave_alone(path, "it is not a PDF")
        return False


def _is_open_for_writing(descriptor: int) -> bool:
    """Linux refuses a read lease on such a file. Where it cannot be asked, the other signs must do."""
    if sys.platform == "linux":
        import fcntl

        try:
            fcntl.fcntl(descriptor, fcntl.F_SETSIG, signal.SIGURG)  # the usual signal of a broken lease is fatal
            fcntl.fcntl(descriptor, fcntl.F_SETLEASE, fcntl.F_RDLCK)
            fcntl.fcntl(descriptor, fcntl.F_SETLEASE, fcntl.F_UNLCK)
        except BlockingIOError:
            # Network file systems refuse every lease in this way, unless the server has granted one.
            return not _is_remote(descriptor)
        except OSError:
            return False
    return False


def _is_remote(descriptor: int) -> bool:
    device = os.fstat(descriptor).st_dev
    with open("/proc/self/mountinfo", encoding="utf-8", errors="replace") as mounts:
        kinds = [
            line.partition(" - ")[2] for line in mounts if line.split()[2] == f"{os.major(device)}:{os.minor(device)}"
        ]
    return any(kind.startswith(("nfs", "cifs", "smb")) for kind in kinds)
