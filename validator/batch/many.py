"""Checks many files, on several cores."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from validator.engine.checker import CheckRequest, check_file, prepare, undecided_report
from validator.limits import DEFAULT_LIMITS

if TYPE_CHECKING:
    from validator.batch.pool import Pool
    from validator.results import FileReport


def check_many(paths: Sequence[str], request: CheckRequest, jobs: int) -> Iterator[FileReport]:
    """Yield each file's report, in the order of `paths`. Closing the iterator ends the workers."""
    if not paths:
        return
    request = request._replace(options=request.options._replace(jobs=max(1, jobs // len(paths))))
    limits = request.options.limits
    is_capped = (limits.check_seconds, limits.check_bytes) != (DEFAULT_LIMITS.check_seconds, DEFAULT_LIMITS.check_bytes)
    if len(paths) == 1 and not is_capped:  # there is no other file to protect, so it is spared a worker's start
        yield check_file(paths[0], request)
        return
    with checking_pool(request, jobs) as pool:
        yield from pool.in_order(paths)


def checking_pool(request: CheckRequest, jobs: int) -> Pool[str, FileReport]:
    """Return a pool that turns paths into reports."""
    from validator.batch.pool import Pool

    prepare(request)  # forked workers inherit the loaded rules

    def lost(path: str, cause: str) -> FileReport:
        return undecided_report(path, request, cause)

    return Pool(partial(check_file, request=request), lost, jobs, request.options.limits)
