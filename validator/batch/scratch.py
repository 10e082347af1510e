"""Holds a file that comes out of an archive or off the network: in memory if it is small, else in a private folder."""

from __future__ import annotations

import contextlib
import hashlib
import os
from collections.abc import Iterator
from typing import IO, NamedTuple

from validator.limits import MIB, Limits

IN_MEMORY = 16 * MIB


class Scratch(NamedTuple):
    folder: str
    limits: Limits

    def hold(self, name: str, size: int | None, head: bytes, rest: IO[bytes]) -> bytes | str:
        """Return the content, or the path of a copy. `size` is what the source says, which may be a lie."""
        self._refuse_above(size or 0)
        data = head + rest.read(IN_MEMORY)
        self._refuse_above(total := len(data))
        piece = rest.read(MIB)
        if not piece:
            return data
        with open(self._path(name), "wb") as copy:
            copy.write(data)
            while piece:
                self._refuse_above(total := total + len(piece))
                copy.write(piece)
                piece = rest.read(MIB)
        return copy.name

    def release(self, name: str) -> None:
        with contextlib.suppress(FileNotFoundError, PermissionError):  # on Windows, it then goes with the folder
            os.unlink(self._path(name))

    def _path(self, name: str) -> str:
        """No part of the untrusted name reaches the file system."""
        return os.path.join(self.folder, hashlib.sha256(name.encode("utf-8", "surrogatepass")).hexdigest())

    def _refuse_above(self, size: int) -> None:
        if size > self.limits.unpacked_bytes:
            raise self.limits.exceeded("unpacked_bytes", "the size of the file")


@contextlib.contextmanager
def private_scratch(limits: Limits) -> Iterator[Scratch]:
    from tempfile import TemporaryDirectory

    with TemporaryDirectory(prefix="pdfvet-", ignore_cleanup_errors=True) as folder:
        yield Scratch(folder, limits)
