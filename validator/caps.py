"""What a child process gives up before it reads an untrusted file."""

import contextlib
import sys

LONGEST_TIMER = 1_000_000
"""In seconds. The system's timers overflow far beyond it."""


def cap_process(data_bytes: int | None) -> None:
    """Forbid core files, which would hold the document, and lower the cap on memory if one is given."""
    if sys.platform == "win32":
        return
    import resource

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
    if data_bytes is not None and (soft == resource.RLIM_INFINITY or data_bytes < soft):
        with contextlib.suppress(ValueError):  # macOS refuses some sizes
            resource.setrlimit(resource.RLIMIT_DATA, (min(data_bytes, sys.maxsize), hard))
