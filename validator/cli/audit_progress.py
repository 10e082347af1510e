"""An audit's progress on standard error: one line that is rewritten on a terminal, and a line a minute in a log."""

from __future__ import annotations

import shutil
import sys
import time
from collections import deque
from datetime import timedelta
from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:
    from validator.batch.audit import Tally

_FIRST_LOG_SECONDS = 10
_LOG_SECONDS = 60
_RATE_SAMPLES = 120


class Progress:
    def __init__(self) -> None:
        self._is_live = sys.stderr.isatty()
        self._next_log = time.monotonic() + _FIRST_LOG_SECONDS
        self._samples = deque([(time.monotonic(), 0)], maxlen=_RATE_SAMPLES)
        self._width = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._width:
            print(f"\r{' ' * self._width}\r", end="", file=sys.stderr, flush=True)

    def show(self, tally: Tally) -> None:
        now = time.monotonic()
        # Unchanged files pass in no time, so counting them would promise an end that is far too near.
        worked = tally.done - tally.skipped
        then, before = self._samples[0]
        self._samples.append((now, worked))
        line = progress_line(tally, (worked - before) / max(now - then, 0.001))
        if self._is_live:
            line = line.ljust(self._width)[: shutil.get_terminal_size().columns - 1]
            self._width = len(line)
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
        elif now >= self._next_log:
            self._next_log = now + _LOG_SECONDS
            print(f"pdfvet: {line}", file=sys.stderr, flush=True)


def progress_line(tally: Tally, rate: float) -> str:
    parts = [f"{tally.done:,} files" if tally.total is None else f"{tally.done:,} of {tally.total:,} files"]
    if tally.is_starved:
        parts.append("waiting for a Dask worker to join")
    elif rate:
        parts.append(f"{rate:,.0f} a second" if rate >= 10 else f"{60 * rate:,.0f} a minute")
        left = tally.total and timedelta(seconds=round(max(0, tally.total - tally.done) / rate))
        parts.append("still counting" if left is None else f"{left} left")
    return ", ".join(parts)
