"""Names a file as a CI system knows it."""

import os
from pathlib import Path


def from_here(path: str) -> str:
    """Return the path with forward slashes: from the top of the checkout if it lies there, and else in full."""
    full = Path(os.path.abspath(path))
    for root in filter(None, (os.environ.get("GITHUB_WORKSPACE"), os.getcwd())):
        if full.is_relative_to(root):
            return full.relative_to(root).as_posix()
    return full.as_posix()
