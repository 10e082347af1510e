"""What runs inside a worker process: one task after another, under the caps."""

from __future__ import annotations

import contextlib
import gc
import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from validator.caps import LONGEST_TIMER, cap_process
from validator.engine.runner import cause_of

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

    from validator.limits import Limits

KERNEL_CAPS_MEMORY = sys.platform == "linux"

_FULL_COLLECTION_SECONDS = 2.0


class Failure(NamedTuple):
    """Sent in place of a result when the work raised."""

    cause: str


def serve(link: Connection, work: Callable[[Any], object], limits: Limits, inherited: Sequence[Connection]) -> None:
    """Answer tasks until the pool closes the link. `inherited` are the pool's ends, which a fork has copied."""
    for other in inherited:
        other.close()
    _detach()
    cap_process(_data_bytes() + limits.check_bytes if KERNEL_CAPS_MEMORY else None)
    # With the collector off, all that a task leaves is in the youngest generation, which is cheap to sweep.
    gc.freeze()
    gc.disable()
    swept = time.monotonic()
    with contextlib.suppress(EOFError, ConnectionError):  # the pool has gone
        while True:
            link.send(_answer(work, link.recv(), limits.check_seconds))
            if time.monotonic() - swept < _FULL_COLLECTION_SECONDS:
                gc.collect(0)
            else:
                gc.collect()
                swept = time.monotonic()


def _answer(work: Callable[[Any], object], task: object, seconds: int) -> object:
    _set_alarm(min(seconds + 1, LONGEST_TIMER))
    try:
        return work(task)
    except Exception as error:  # noqa: BLE001 - reported as the cause
        return Failure(cause_of(error))
    finally:
        _set_alarm(0)


def _set_alarm(seconds: int) -> None:
    """End this process in a while, should the pool be unable to: it may be dead, or waiting for a pager."""
    if sys.platform != "win32":
        signal.alarm(seconds)
    else:
        import faulthandler

        faulthandler.cancel_dump_traceback_later()
        if seconds:
            faulthandler.dump_traceback_later(seconds, exit=True)


def _detach() -> None:
    """Leave Ctrl-C to the pool, and lead a process group, so that this worker's own children end with it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    multiprocessing.current_process().daemon = False  # a daemon may not have children
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # each thread's buffer would count against the cap
    if sys.platform != "win32":
        os.setpgid(0, 0)
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.signal(signal.SIGTTOU, signal.SIG_IGN)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
    if sys.platform == "linux" and (parent := multiprocessing.parent_process()):
        import fcntl

        # This pipe closes when the parent dies. The kernel then sends SIGIO, which is fatal, to the whole group.
        fcntl.fcntl(parent.sentinel, fcntl.F_SETOWN, -os.getpid())
        fcntl.fcntl(parent.sentinel, fcntl.F_SETFL, os.O_ASYNC)
        if not parent.is_alive():
            sys.exit()


def _data_bytes() -> int:
    """Return what the process holds already, which is not the file's doing."""
    try:
        with open("/proc/self/statm") as figures:
            return int(figures.read().split()[5]) * os.sysconf("SC_PAGE_SIZE")
    except OSError:
        return 0  # without /proc the cap covers the interpreter too
