"""A per-user cache of compiled rules and data. Whatever state it is in, it changes nothing but speed."""

import marshal
import os
import sys
import zlib
from collections.abc import Callable
from typing import TypeVar, cast

from validator.storage.outputs import write_whole

T = TypeVar("T")


def cache_folder() -> str:
    """Return where the cache lives: PDFVET_CACHE, or the platform's usual place."""
    if chosen := os.environ.get("PDFVET_CACHE"):
        return chosen
    if sys.platform == "win32":
        base = os.environ.get("LOCALAPPDATA") or os.path.expanduser("~")
    elif sys.platform == "darwin":
        base = os.path.expanduser("~/Library/Caches")
    else:
        base = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return os.path.join(base, "pdfvet")


def fingerprint(content: bytes) -> str:
    """Return a short key for trusted content. zlib's sums spare the start-up cost of hashlib."""
    return f"{len(content):x}-{zlib.crc32(content):08x}{zlib.adler32(content):08x}"


def cached(name: str, key: str, build: Callable[[], T]) -> T:
    """Return what `build` gave for this `key` before, or build and keep it. The value must suit `marshal`."""
    installation = zlib.crc32(os.fsencode(__file__))
    path = os.path.join(cache_folder(), f"{name}.{sys.implementation.cache_tag}.{installation:08x}")
    stored = _read(path, key)
    if stored is not None:
        return cast(T, marshal.loads(stored))
    value = build()
    _write(path, key, marshal.dumps(value))  # type: ignore[arg-type]  # the caller vouches for T
    return value


def _stamp(key: str, body: bytes) -> bytes:
    return f"{key} {zlib.crc32(body):08x}".encode()


def _read(path: str, key: str) -> bytes | None:
    try:
        with open(path, "rb") as file:
            status = os.fstat(file.fileno())
            # The cache holds code, so a file that someone else could have written is not trusted.
            if hasattr(os, "getuid") and (status.st_uid != os.getuid() or status.st_mode & 0o022):
                return None
            stamp, _, body = file.read().partition(b"\n")
    except OSError:
        return None  # a cache that cannot be read is a cache miss
    return body if stamp == _stamp(key, body) else None


def _write(path: str, key: str, body: bytes) -> None:
    try:
        os.makedirs(os.path.dirname(path), mode=0o700, exist_ok=True)
        write_whole(path, _stamp(key, body) + b"\n" + body, mode=0o600)
    except OSError:
        return  # a read-only home only makes the next start slower
