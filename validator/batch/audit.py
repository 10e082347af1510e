"""The coordinator of an audit: it lists the files, hands out those that need checking, and alone writes the store."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing
from dataclasses import dataclass
from typing import Protocol

from validator.batch.entries import Container, Entry
from validator.batch.examine import Outcome, Task, examining_pool, unexamined
from validator.batch.rules_key import rules_key
from validator.batch.scratch import Scratch, private_scratch
from validator.batch.sources import Sources
from validator.batch.store import Store
from validator.engine.checker import CheckRequest
from validator.printable import storable

_SAVE_SECONDS = 0.25
_COUNT_AFTER_SECONDS = 2.0
_COUNTING_SHARE = 0.2


class Workers(Protocol):
    """The local pool, or a cluster."""

    @property
    def has_room(self) -> bool: ...
    @property
    def is_busy(self) -> bool: ...
    def submit(self, task: Task) -> None: ...
    def collect(self, seconds: float) -> list[Outcome]: ...


@dataclass
class Tally:
    """What one run has done so far."""

    checked: int = 0
    unchanged: int = 0
    others: int = 0
    """Files that are no PDFs."""
    skipped: int = 0
    """Those of the unchanged and the others that were not even opened."""
    unlisted: int = 0
    """Folders, archives and URLs that could not be listed to their end."""
    total: int | None = None
    """Known once all sources have been counted."""
    is_starved: bool = False
    """Whether work waits for a cluster that has no worker."""

    @property
    def done(self) -> int:
        return self.checked + self.unchanged + self.others


class Audit:
    def __init__(
        self, store: Store, request: CheckRequest, *, reread: bool = False, progress: Callable[[Tally], None]
    ) -> None:
        """With `reread`, files that look unchanged are hashed all the same. `progress` is called often."""
        self._store, self._request, self._reread, self._progress = store, request, reread, progress
        self._rules = rules_key(request)
        self._tally = Tally()
        self._unsaved: list[Outcome] = []
        self._in_flight: set[str] = set()
        self._started = self._saved = time.monotonic()
        self._uncounted: Iterator[Entry | Container] = iter(())
        self._counted = 0

    def run(self, sources: Sources, jobs: int, scheduler: str | None = None) -> Tally:
        with (
            private_scratch(self._request.options.limits) as scratch,
            self._workers(scratch, jobs, scheduler) as workers,
            closing(sources.entries(scratch)) as entries,
            closing(sources.entries(scratch)) as self._uncounted,
        ):
            try:
                for entry in entries:
                    self._take(entry, workers)
                    while not workers.has_room:
                        self._collect(workers, _SAVE_SECONDS)
                    if time.monotonic() - self._saved > _SAVE_SECONDS:
                        self._collect(workers, 0)
                self._tally.total = self._tally.done + len(self._in_flight)
                while workers.is_busy:
                    self._collect(workers, _SAVE_SECONDS)
            finally:
                self._save()
        return self._tally

    def _workers(self, scratch: Scratch, jobs: int, scheduler: str | None) -> AbstractContextManager[Workers]:
        if scheduler is None:
            return examining_pool(self._request, scratch, jobs)
        from validator.batch.cluster import Cluster

        return Cluster(scheduler, self._request, scratch, self._tally)

    def _take(self, entry: Entry | Container, workers: Workers) -> None:
        if isinstance(entry, Container):
            if self._tally.unlisted:  # a failure to list it may be waiting to be saved
                self._save()
            self._store.forget_failure(entry.path)
            return
        if entry.path in self._in_flight:
            return
        stored = self._store.meet(entry)
        holds = stored if stored and stored.complete and stored.rules == self._rules else None
        if not (entry.problem or self._reread):
            if holds and holds.looks_like(entry):
                self._tally.unchanged += 1
                self._tally.skipped += 1
                if holds.given != storable(entry.given):
                    self._unsaved.append(Outcome(entry, holds.sha256))
                return
            if not stored and self._store.meet_other(entry):
                self._tally.others += 1
                self._tally.skipped += 1
                return
        entry = entry.unpack() if entry.unpack else entry
        if entry.problem:
            self._tally.unlisted += entry.hides_files
            self._keep(unexamined(entry, self._request, entry.problem))
        else:
            self._in_flight.add(entry.path)
            was_pdf = bool(stored and stored.sha256 and stored.looks_like(entry))
            workers.submit(Task(entry, holds.sha256 if holds else None, was_pdf))

    def _collect(self, workers: Workers, seconds: float) -> None:
        for outcome in workers.collect(seconds):
            self._keep(outcome)
        if time.monotonic() - self._saved > _SAVE_SECONDS:
            self._save()
            self._count_on()
            self._progress(self._tally)

    def _keep(self, outcome: Outcome) -> None:
        self._in_flight.discard(outcome.entry.path)
        self._unsaved.append(outcome)
        if outcome.rows:
            self._tally.checked += 1
        elif outcome.sha256:
            self._tally.unchanged += 1
        else:
            self._tally.others += 1

    def _save(self) -> None:
        outcomes, self._unsaved = self._unsaved, []
        self._store.save(outcomes, self._rules)
        self._saved = time.monotonic()

    def _count_on(self) -> None:
        """List the sources a second time, a little at a go, to learn the time left without holding the list."""
        now = time.monotonic()
        if self._tally.total is not None or not self._in_flight or now - self._started < _COUNT_AFTER_SECONDS:
            return
        for entry in self._uncounted:
            self._counted += isinstance(entry, Entry)
            if time.monotonic() - now > _SAVE_SECONDS * _COUNTING_SHARE:
                return
        self._tally.total = self._counted
