"""Shares rendering among several processes."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from queue import LifoQueue
from typing import Any, Self, TypeVar

from validator.errors import UndecidableError
from validator.limits import Limits
from validator.render.worker import Parcel, Worker

T = TypeVar("T")
Call = tuple[Sequence[Parcel], tuple[Any, ...]]
"""The files and the arguments of one task."""


class Pool:
    """Each process is started only when all the others are busy. The threads here only wait for answers."""

    def __init__(self, jobs: int, limits: Limits) -> None:
        self._workers = [Worker(limits) for _ in range(jobs)]
        self._idle: LifoQueue[Worker] = LifoQueue()
        for worker in self._workers:
            self._idle.put(worker)
        self._threads = ThreadPoolExecutor(jobs)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._workers:
            worker.interrupt()
        self._threads.shutdown()
        for worker in self._workers:
            worker.close()

    def map(
        self, task: Callable[..., T], parcels: Sequence[Parcel], calls: Iterable[tuple[Any, ...]]
    ) -> Iterator[T | UndecidableError]:
        """Yield, in order, what `Worker.run` gives for each tuple of arguments, or why it failed."""
        return self.run(task, ((parcels, arguments) for arguments in calls), ahead=4)

    def run(
        self, task: Callable[..., T], calls: Iterable[Call | UndecidableError], ahead: int
    ) -> Generator[T | UndecidableError, None, None]:
        """The same for calls that bring their own files, `ahead` of which may wait for each process.

        A call that could not be prepared is its own answer. Closing the iterator drops those that have not begun.
        """
        pending: deque[Future[T | UndecidableError]] = deque()
        try:
            for call in calls:
                pending.append(self._threads.submit(self._run, task, call))
                if len(pending) > ahead * len(self._workers):
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            for future in pending:
                future.cancel()

    def _run(self, task: Callable[..., T], call: Call | UndecidableError) -> T | UndecidableError:
        if isinstance(call, UndecidableError):
            return call
        worker = self._idle.get()
        try:
            return worker.run(task, call[0], *call[1])
        except UndecidableError as error:
            return error
        finally:
            self._idle.put(worker)
