"""How a file is opened and read."""

import os
from collections.abc import Iterator
from typing import NamedTuple

from validator.allowance import Allowance
from validator.limits import DEFAULT_LIMITS, Limits


class Credentials(NamedTuple):
    """What may open an encrypted file."""

    password: str | None = None
    """The user or owner password; with `key`, that key's password."""
    key: bytes | None = None
    """The contents of a PKCS#12 file, for the public-key handler."""

    def __repr__(self) -> str:
        return "Credentials(...)"


class ReadOptions(NamedTuple):
    """Everything but the rules that affects what is found in a file."""

    credentials: Credentials = Credentials()
    limits: Limits = DEFAULT_LIMITS
    decode_images: bool = False
    """Decode every image in full, to find damage inside it."""
    jobs: int = 1
    """Processes that may share the pages of one big file."""
    depth: int = 0
    """How many PDFs this one is embedded in."""
    attachment_count: Iterator[int] | None = None
    """Counts the embedded PDFs checked so far for the outermost file."""
    allowance: Allowance | None = None
    """What the outermost file has left to spend. Opening that file sets it."""


DEFAULT_OPTIONS = ReadOptions()


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
