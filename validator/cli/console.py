"""What depends on there being a terminal: colour and progress."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Iterator
from typing import TypeVar

from validator.printable import printable

T = TypeVar("T")


def wants_colour() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def note(message: str) -> None:
    sys.stdout.flush()
    print(f"pdfvet: {printable(message)}", file=sys.stderr, flush=True)


def with_progress(items: Iterable[T], total: int | None, label: str) -> Iterator[T]:
    """Pass the items on, with a bar on standard error if a person is watching."""
    if not sys.stderr.isatty() or (total is not None and total < 4):
        yield from items
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = [*Progress.get_default_columns(), MofNCompleteColumn()]
    # Refreshing by hand spares a thread, which would not be safe beside forked workers.
    progress = Progress(
        *columns,
        console=Console(stderr=True),
        transient=True,
        auto_refresh=False,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    with progress:
        task = progress.add_task(label, total=total)
        for item in items:
            if sys.stdout.isatty():
                progress.stop()  # the report is about to be printed where the bar is
            yield item
            sys.stdout.flush()
            progress.start()
            progress.update(task, advance=1, refresh=True)
