"""What runs on a Dask worker. Files are checked in a child process, so that the caps hold and Dask itself is safe."""

from __future__ import annotations

import multiprocessing
import threading
import time
from contextlib import ExitStack

from validator.batch.examine import Outcome, Task, examining_pool
from validator.batch.rules_key import rules_key
from validator.batch.scratch import private_scratch
from validator.engine.checker import CheckRequest
from validator.errors import UsageError


class Job:
    """A plain class, since Dask looks inside tuples and lists, and logs the arguments of a task that fails."""

    def __init__(self, token: str, request: CheckRequest, rules: str, tasks: tuple[Task, ...] = ()) -> None:
        self.token, self.request, self.rules, self.tasks = token, request, rules, tasks

    def with_tasks(self, tasks: list[Task]) -> Job:
        return Job(self.token, self.request, self.rules, tuple(tasks))


class _Child:
    """One child process, kept from batch to batch of a job."""

    def __init__(self, job: Job) -> None:
        if (rules := rules_key(job.request)) != job.rules:
            cause = f"a Dask worker has the rules {rules}, but this machine has {job.rules}"
            raise UsageError(f"{cause}; give every machine the same Python, pdfvet and profiles")
        multiprocessing.current_process().daemon = False  # Dask's workers are daemons, which may not have children
        self.token = job.token
        self.resources = ExitStack()
        scratch = self.resources.enter_context(private_scratch(job.request.options.limits))
        self.pool = self.resources.enter_context(examining_pool(job.request, scratch, jobs=1))


_idle: list[_Child] = []
_idle_lock = threading.Lock()


def examine_batch(job: Job) -> tuple[list[Outcome], float]:
    """Return the outcomes, and the seconds that they took."""
    started = time.monotonic()
    child = _borrow(job)
    try:
        outcomes = list(child.pool.in_order(job.tasks))
    except BaseException:
        child.resources.close()
        raise
    with _idle_lock:
        _idle.append(child)
    return outcomes, time.monotonic() - started


def end_job(token: str) -> None:
    with _idle_lock:
        for child in [child for child in _idle if child.token == token]:
            _idle.remove(child)
            child.resources.close()


def _borrow(job: Job) -> _Child:
    with _idle_lock:
        if child := next((child for child in _idle if child.token == job.token), None):
            _idle.remove(child)
            return child
        if _idle:  # left by another job, which may have been killed
            _idle.pop(0).resources.close()
        return _Child(job)
