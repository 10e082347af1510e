"""Worker processes with a cap on each task's time and memory. One that dies or hangs costs its one task.

The standard library's pools cannot end a single worker, nor tell which task killed one.
"""

from __future__ import annotations

import contextlib
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from multiprocessing.connection import wait
from typing import Any, Generic, Self, TypeVar

from validator.batch.worker import KERNEL_CAPS_MEMORY, Failure, serve
from validator.limits import Limits

Task = TypeVar("Task")
Result = TypeVar("Result")

_QUICK_SECONDS = 0.05
_QUEUED_WHEN_QUICK = 4
_SMALL_TASK_BYTES = 1500  # all that is queued must fit a pipe's buffer, or both sides could wait to write
_POLL_SECONDS = 0.25
_HELD_BACK = 256


def start_method() -> str:
    """Fork shares the loaded rules at no cost, but is safe only on Linux, and only without threads."""
    return "fork" if sys.platform == "linux" and threading.active_count() == 1 else "spawn"


class _Worker:
    def __init__(self, work: Callable[[Any], object], limits: Limits, others: list[_Worker]) -> None:
        method = start_method()
        context: Any = multiprocessing.get_context(method)
        self.link, far_end = context.Pipe()
        inherited = [self.link, *(other.link for other in others)] if method == "fork" else []
        self.process = context.Process(target=serve, args=(far_end, work, limits, inherited), daemon=True)
        with far_end:
            self.process.start()
        self.tasks: deque[tuple[int, Any]] = deque()
        """With their numbers. The first is the one being worked on."""
        self.since = time.monotonic()
        self.is_quick = False

    @property
    def has_spoken(self) -> bool:
        """Whether there is an answer to read, or the link has closed. On Windows `poll` would raise for that."""
        return bool(wait([self.link], 0))

    def end(self) -> int:
        """Kill the worker and its children, and return its exit code."""
        if sys.platform != "win32":
            with contextlib.suppress(ProcessLookupError, PermissionError):  # it leads no group yet, or any more
                os.killpg(self.process.pid, signal.SIGKILL)
        self.process.kill()
        self.process.join(5)  # a process stuck on a dead mount cannot die
        self.link.close()
        return self.process.exitcode or 0


class Pool(Generic[Task, Result]):
    """Runs `work(task)` in up to `jobs` processes. Where that gives no result, `lost(task, cause)` makes one."""

    def __init__(
        self, work: Callable[[Task], Result], lost: Callable[[Task, str], Result], jobs: int, limits: Limits
    ) -> None:
        self._work, self._lost, self._jobs, self._limits = work, lost, jobs, limits
        self._workers: list[_Worker] = []
        self._waiting: deque[tuple[int, Task]] = deque()
        self._submitted = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        with _interrupts_held():
            while self._workers:
                self._workers.pop().end()

    @property
    def has_room(self) -> bool:
        return not self._waiting

    @property
    def is_busy(self) -> bool:
        return bool(self._waiting) or any(worker.tasks for worker in self._workers)

    def submit(self, task: Task) -> None:
        self._waiting.append((self._submitted, task))
        self._submitted += 1
        self._dispatch()

    def collect(self, seconds: float) -> list[Result]:
        """Return the results that are ready, after waiting at most so long for the first."""
        return [result for _, result in self._collect(seconds)]

    def in_order(self, tasks: Iterable[Task]) -> Iterator[Result]:
        """Yield each task's result in turn. Only so many results wait behind a slow task."""
        remaining = iter(tasks)
        early: dict[int, Result] = {}
        due = self._submitted
        while True:
            while self.has_room and len(early) < _HELD_BACK * self._jobs:
                if (task := next(remaining, None)) is None:
                    break
                self.submit(task)
            if not self.is_busy:
                return
            early.update(self._collect(_POLL_SECONDS))
            while due in early:
                yield early.pop(due)
                due += 1

    def _dispatch(self) -> None:
        while self._waiting:
            worker = min(self._workers, key=lambda worker: len(worker.tasks), default=None)
            if worker is None or (worker.tasks and len(self._workers) < self._jobs):
                worker = self._start()
            elif not worker.tasks and worker.has_spoken:  # it died while idle, which is no file's fault
                self._retire(worker)
                continue
            # A queue spares quick tasks the round trip. Behind a slow one, a task would wait while others idle.
            if len(worker.tasks) >= (_QUEUED_WHEN_QUICK if worker.is_quick else 1):
                return
            message = pickle.dumps(self._waiting[0][1], pickle.HIGHEST_PROTOCOL)
            if worker.tasks and len(message) > _SMALL_TASK_BYTES:
                return
            if not worker.tasks:
                worker.since = time.monotonic()
            worker.tasks.append(self._waiting.popleft())
            with contextlib.suppress(ConnectionError):  # collecting finds it dead
                worker.link.send_bytes(message)

    def _start(self) -> _Worker:
        with _interrupts_held():
            self._workers.append(_Worker(self._work, self._limits, self._workers))
        return self._workers[-1]

    def _retire(self, worker: _Worker) -> int:
        code = worker.end()
        self._workers.remove(worker)
        return code

    def _collect(self, seconds: float) -> list[tuple[int, Result]]:
        busy = [worker for worker in self._workers if worker.tasks]
        ready = wait([worker.link for worker in busy], min(seconds, _POLL_SECONDS)) if busy else []
        results = []
        for worker in busy:
            if worker.link in ready:
                results.append(self._receive(worker))
            elif cause := self._overrun(worker):
                results.append(self._give_up(worker, cause))
            elif not worker.process.is_alive() and not worker.has_spoken:  # a child of its own holds the link open
                results.append(self._give_up(worker))
        self._dispatch()
        return results

    def _receive(self, worker: _Worker) -> tuple[int, Result]:
        try:
            answer = worker.link.recv()
        except (EOFError, OSError):
            return self._give_up(worker)
        number, task = worker.tasks.popleft()
        now = time.monotonic()
        worker.is_quick, worker.since = now - worker.since < _QUICK_SECONDS, now
        return number, self._lost(task, answer.cause) if isinstance(answer, Failure) else answer

    def _overrun(self, worker: _Worker) -> str | None:
        elapsed = time.monotonic() - worker.since
        if elapsed > self._limits.check_seconds:
            return self._too_slow()
        if not KERNEL_CAPS_MEMORY and elapsed > _POLL_SECONDS and _resident_bytes(worker) > self._limits.check_bytes:
            return str(self._limits.exceeded("check_bytes", "the memory to check the file"))
        return None

    def _too_slow(self) -> str:
        return str(self._limits.exceeded("check_seconds", "the time to check the file"))

    def _give_up(self, worker: _Worker, cause: str | None = None) -> tuple[int, Result]:
        code = self._retire(worker)
        number, task = worker.tasks.popleft()
        self._waiting.extendleft(reversed(worker.tasks))
        return number, self._lost(task, cause or self._death(code))

    def _death(self, code: int) -> str:
        name = next((known.name for known in signal.Signals if known == -code), f"exit code {code}")
        if name == "SIGALRM":
            return self._too_slow()
        hint = "; the system may have run out of memory" if name == "SIGKILL" else ""
        return f"the process that checked the file died ({name}){hint}"


def _resident_bytes(worker: _Worker) -> int:
    import psutil

    try:
        return int(psutil.Process(worker.process.pid).memory_info().rss)
    except psutil.NoSuchProcess:
        return 0


@contextlib.contextmanager
def _interrupts_held() -> Iterator[None]:
    """Put off Ctrl-C, which would leave a worker unlisted, or make one that is starting print a traceback."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
