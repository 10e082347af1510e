"""A hot folder: each PDF that lands in it is checked, and moved with its report to the folder of its outcome."""

from __future__ import annotations

import os
import sqlite3
import time
from collections.abc import Callable, Generator, Iterable
from typing import NamedTuple

from validator.batch.arrivals import Arrivals, Stamp, stamp_of
from validator.batch.filing import Tray
from validator.batch.lock import exclusively
from validator.batch.many import checking_pool
from validator.engine.checker import CheckRequest
from validator.errors import UsageError
from validator.results import FileReport, Verdict

OUTCOMES: tuple[Verdict, ...] = ("pass", "fail", "undecided")

_LOOK_SECONDS = (0.05, 0.5)


class Sorting(NamedTuple):
    """Where checked files go, and with what."""

    folder: str
    outcome: Callable[[FileReport], Verdict]
    render: Callable[[FileReport], Iterable[str]]
    ending: str
    """Added to a file's name to make its report's."""


class HotFolder:
    def __init__(self, folder: str, sorting: Sorting, settle: float, note: Callable[[str], None]) -> None:
        """A file is taken once it has not changed for `settle` seconds. `note` hears of what is not moved."""
        if not os.path.isdir(folder):
            raise UsageError(f"there is no folder {folder}")
        outcomes = {os.path.realpath(os.path.join(sorting.folder, outcome)) for outcome in OUTCOMES}
        if os.path.realpath(folder) in outcomes:
            raise UsageError(f"files would be moved from {folder} to the same folder; give another --to")
        self._folder, self._sorting, self._note = folder, sorting, note
        self._interval = min(max(settle / 2, _LOOK_SECONDS[0]), _LOOK_SECONDS[1])
        self._arrivals = Arrivals(folder, settle, outcomes, note)
        self._private = os.path.join(folder, ".pdfvet")
        self._tray = Tray(self._private)
        self.unmoved = 0
        """Files that were checked, and could not be moved."""

    def watch(
        self, request: CheckRequest, jobs: int, *, once: bool = False
    ) -> Generator[tuple[FileReport, str], None, None]:
        """Yield each file's report and new path. With `once`, end when nothing is left to take."""
        for folder in (self._private, *(os.path.join(self._sorting.folder, outcome) for outcome in OUTCOMES)):
            os.makedirs(folder, exist_ok=True)
        lock = os.path.join(self._private, "lock")
        try:
            with exclusively(lock, f"another pdfvet is watching {self._folder} already"):
                if finished := self._tray.finish():
                    self._note(f"finished the move to {finished}, which the last run had begun")
                yield from self._work(request, jobs, once)
        except sqlite3.Error as error:
            raise UsageError(f"cannot lock {lock}: {error}") from None

    def _work(self, request: CheckRequest, jobs: int, once: bool) -> Generator[tuple[FileReport, str], None, None]:
        in_flight: dict[str, Stamp] = {}
        ready: list[tuple[str, Stamp]] = []
        next_look = 0.0
        with checking_pool(request, jobs) as pool:
            while True:
                if not ready and time.monotonic() >= next_look:
                    ready = [found for found in reversed(self._arrivals.look().items()) if found[0] not in in_flight]
                    next_look = time.monotonic() + self._interval
                    if once and not (self._arrivals.is_waiting or in_flight):
                        return
                while ready and pool.has_room:
                    path, in_flight[path] = ready.pop()
                    pool.submit(path)
                if not pool.is_busy:
                    time.sleep(max(0, next_look - time.monotonic()))
                for report in pool.collect(self._interval):
                    if target := self._file(report, in_flight.pop(report.path)):
                        yield report, target

    def _file(self, report: FileReport, stamp: Stamp) -> str | None:
        path, sorting = report.path, self._sorting
        try:
            if stamp_of(path) != stamp:
                return None  # it is checked again once it has settled
            target = os.path.join(sorting.folder, sorting.outcome(report), os.path.relpath(path, self._folder))
            return self._tray.file(path, stamp, target, sorting.ending, sorting.render(report))
        except OSError as error:
            if held := self._tray.held:
                cause = f"cannot move {path} to {sorting.folder}: {error.strerror}"
                raise UsageError(f"{cause}. It is safe as {held}, and the next run moves it on") from None
            self.unmoved += 1
            self._arrivals.leave_alone(path, f"cannot move it ({error.filename or path}: {error.strerror})")
            return None
