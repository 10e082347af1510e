"""Child processes for PDFium, which is native code that may crash or hang, and is not safe among threads.

They are plain subprocesses: `multiprocessing` lets no pool worker have children, and reruns the main script.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import subprocess
import sys
import threading
import time
import weakref
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Self, TypeVar

from validator.errors import RenderError
from validator.limits import Limits

T = TypeVar("T")

_START = "import sys; sys.path[:] = sys.argv[1:]; from validator.render.child import serve; serve()"
_threads = threading.local()


class Parcel(NamedTuple):
    """What a child needs to open one file."""

    token: bytes
    source: bytes | str
    """The file, or its path."""
    password: str | None
    page_count: int
    """By pdfvet's own reading."""
    is_tree_sound: bool
    """If so, PDFium numbers the pages as pdfvet does, even where a wrong Count misleads it about how many there are."""

    def __repr__(self) -> str:
        return "Parcel(...)"


class Worker:
    """One child process, started on first use and again after it dies. For one thread at a time."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self._process: subprocess.Popen[bytes] | None = None
        self._held: set[bytes] = set()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def run(self, task: Callable[..., T], parcels: Sequence[Parcel], *arguments: Any) -> T:
        """Return `task(*files, *arguments)` from the child, where each parcel has become a `pdfium.Pdf`.

        The child keeps the files of the last call open. Raises `RenderError`, or `LimitError` if time runs out.
        """
        process = self._process or self._start()
        assert process.stdin and process.stdout
        files = [parcel.token if parcel.token in self._held else parcel for parcel in parcels]
        self._held = {parcel.token for parcel in parcels}
        started = time.monotonic()
        try:
            pickle.dump((task, files, arguments, self.limits), process.stdin, pickle.HIGHEST_PROTOCOL)
            process.stdin.flush()
            answer: T | RenderError = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            self.close()
            if time.monotonic() - started >= self.limits.render_seconds:
                raise self.limits.exceeded("render_seconds", "the time to render the page") from None
            raise RenderError("PDFium crashed on the page, or ran out of memory") from None
        except BaseException:
            self.close()  # its answer would be taken for that of the next call
            raise
        if isinstance(answer, RenderError):
            raise answer
        return answer

    def interrupt(self) -> None:
        """End the call in progress. Any thread may ask."""
        if process := self._process:
            process.kill()

    def close(self) -> None:
        process, self._process, self._held = self._process, None, set()
        if process:
            process.kill()
            with contextlib.suppress(OSError), process:  # a request may still be waiting to be flushed
                pass
            process.wait()

    def _start(self) -> subprocess.Popen[bytes]:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if os.environ.get("PDFVET_DEBUG") else subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        )
        return self._process


def shared_worker(limits: Limits) -> Worker:
    """Return this thread's rendering process. It is kept between files, since starting one outlasts most checks."""
    if getattr(_threads, "process", None) != os.getpid():
        _threads.process, _threads.worker = os.getpid(), Worker(limits)
        weakref.finalize(threading.current_thread(), _dismiss, _threads.worker, os.getpid())
    worker: Worker = _threads.worker
    worker.limits = limits
    return worker


def _dismiss(worker: Worker, owner: int) -> None:
    if os.getpid() == owner:  # a forked process must leave its parent's alone
        worker.close()
