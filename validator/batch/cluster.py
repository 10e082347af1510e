"""Runs an audit's tasks on Dask distributed, in batches, with a bounded number in flight."""

from __future__ import annotations

import logging
import os
import queue
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any, Self

from validator.batch.cluster_worker import Job, end_job, examine_batch
from validator.batch.entries import Origin, describe, without_secrets
from validator.batch.examine import Outcome, Task, unexamined
from validator.batch.rules_key import rules_key
from validator.batch.scratch import IN_MEMORY, Scratch
from validator.engine.checker import CheckRequest
from validator.errors import PdfvetError, UsageError

if TYPE_CHECKING:
    from validator.batch.audit import Tally

_BATCH_SECONDS = 1.0
_LARGEST_BATCH = 256
_BATCHES_A_THREAD = 2
_CENSUS_SECONDS = 2.0
_RESUME = "The store keeps what is done; run the audit again to go on"


class Cluster:
    """Takes the place of the local pool. Dask runs a batch again elsewhere if its worker dies."""

    def __init__(self, address: str, request: CheckRequest, scratch: Scratch, tally: Tally) -> None:
        profiles = tuple(os.path.abspath(name) if name.lower().endswith(".toml") else name for name in request.profiles)
        self._job = Job(os.urandom(8).hex(), request._replace(profiles=profiles), rules_key(request))
        self._address, self._scratch, self._tally = address, scratch, tally
        self._gathering: list[Task] = []
        self._gathered_bytes = 0
        self._batch_size = 1
        self._in_flight: dict[Any, list[Task]] = {}
        self._finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._threads, self._counted = 0, float("-inf")

    def __enter__(self) -> Self:
        try:
            from distributed import Client
            from distributed.comm.addressing import get_address_host_port
        except ImportError:
            raise UsageError("--scheduler needs Dask; install the extra pdfvet[cluster]") from None
        try:
            get_address_host_port(self._address)
        except ValueError:
            shown = without_secrets(self._address)
            raise UsageError(f"--scheduler takes an address such as tcp://HOST:8786, not {shown!r}") from None
        with ExitStack() as stack:
            # Dask, tornado and asyncio each log a traceback for a failure that is also raised here.
            stack.callback(logging.disable, logging.root.manager.disable)
            logging.disable(logging.CRITICAL)
            with self._talking("cannot reach", "Start it with `dask scheduler`, or correct the address"):
                self._client = Client(self._address, set_as_default=False)
            stack.callback(self._client.close)
            self._closing = stack.pop_all()
        return self

    def __exit__(self, kind: object, *exception: object) -> None:
        with self._closing:
            if kind is None:
                with self._talking():
                    self._client.run(end_job, self._job.token, on_error="ignore")

    @property
    def has_room(self) -> bool:
        return len(self._in_flight) < max(1, self._threads) * _BATCHES_A_THREAD

    @property
    def is_busy(self) -> bool:
        return bool(self._in_flight or self._gathering)

    def submit(self, task: Task) -> None:
        place = task.entry.content
        if isinstance(place, Origin) and os.path.dirname(place.path) == self._scratch.folder:
            with place.open() as file:  # other machines cannot see this one's temporary folder
                task = task._replace(entry=task.entry._replace(content=file.read()))
            self._scratch.release(task.entry.path)
        self._gathering.append(task)
        self._gathered_bytes += task.entry.size or 0
        if len(self._gathering) >= self._batch_size or self._gathered_bytes > IN_MEMORY:
            self._send_gathered()

    def collect(self, seconds: float) -> list[Outcome]:
        if self._gathering and self.has_room:
            self._send_gathered()
        if time.monotonic() - self._counted > _CENSUS_SECONDS:
            with self._talking():
                self._threads, self._counted = sum(self._client.nthreads().values()), time.monotonic()
            self._tally.is_starved = not self._threads
        try:
            future = self._finished.get(timeout=seconds)
        except queue.Empty:
            return []
        return self._outcomes(future, self._in_flight.pop(future))

    def _send_gathered(self) -> None:
        batch, self._gathering, self._gathered_bytes = self._gathering, [], 0
        self._send(batch)

    def _send(self, batch: list[Task]) -> None:
        with self._talking():
            # Not pure: Dask would otherwise hash the arguments, and take a file checked before for done.
            future = self._client.submit(examine_batch, self._job.with_tasks(batch), pure=False)
        self._in_flight[future] = batch
        future.add_done_callback(self._finished.put)

    def _outcomes(self, future: Any, batch: list[Task]) -> list[Outcome]:
        from distributed import KilledWorker

        with self._talking():
            try:
                answer: tuple[list[Outcome], float] = future.result()
            except KilledWorker:
                if len(batch) == 1:
                    cause = "every Dask worker that was given the file died"
                    return [unexamined(batch[0].entry, self._job.request, cause)]
                for task in batch:  # one at a time, so that only the guilty file is lost
                    self._send([task])
                return []
            finally:
                future.release()
        outcomes, seconds = answer
        fitting = int(len(batch) * _BATCH_SECONDS / max(seconds, 0.001))
        self._batch_size = max(1, min(fitting, 4 * self._batch_size, _LARGEST_BATCH))
        return outcomes

    @contextmanager
    def _talking(self, failure: str = "cannot go on with", advice: str = _RESUME) -> Iterator[None]:
        try:
            yield
        except PdfvetError:
            raise
        except Exception as error:  # noqa: BLE001 - Dask passes on whatever the network or a worker raised
            address = without_secrets(self._address)
            raise UsageError(f"{failure} the Dask scheduler at {address}: {describe(error)}. {advice}") from None
