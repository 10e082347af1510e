"""Checks many files, on several cores."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from functools import partial

from validator.engine.checker import CheckRequest, check_file, undecided_report
from validator.results import FileReport


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def check_many(paths: Sequence[str], request: CheckRequest, jobs: int) -> Iterator[FileReport]:
    """Yield each file's report, in the order of `paths`."""
    if jobs == 1 or len(paths) < 4:
        alone = request._replace(options=request.options._replace(jobs=jobs))
        yield from (check_file(path, alone) for path in paths)
        return
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    done = 0
    while done < len(paths):
        with ProcessPoolExecutor(jobs) as pool:
            try:
                for report in pool.map(partial(check_file, request=request), paths[done:]):
                    done += 1
                    yield report
            except BrokenExecutor:
                yield undecided_report(paths[done], request, "the process that checked it died")
                done += 1
            finally:
                pool.shutdown(cancel_futures=True)
