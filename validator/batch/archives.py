"""Lists the members of ZIP and tar files. Their names are only labels: nothing is unpacked under them."""

from __future__ import annotations

import io
import os
import tarfile
import zipfile
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache, partial
from importlib import import_module
from typing import IO, Any

from validator.batch.entries import (
    HEAD_BYTES,
    Container,
    Entry,
    Origin,
    archive_kind,
    describe,
    is_named_as_archive,
    is_pdf,
)
from validator.batch.scratch import IN_MEMORY, Scratch
from validator.errors import LimitError, UndecidableError

_NESTED = "an archive inside an archive is not opened; unpack the outer one, and audit that"


def members(archive: Entry, scratch: Scratch) -> Iterator[Entry | Container]:
    """Yield the files in an archive; or the entry itself, if it turns out to be none."""
    assert isinstance(archive.content, Origin)
    is_named_so = is_named_as_archive(archive.path)
    try:
        with archive.content.open() as file:
            head = file.read(HEAD_BYTES)
        kind = archive_kind(head)
        if is_pdf("", head) or not (kind or is_named_so):
            yield archive
            return
        yield Container(archive.path)
        with archive.content.open() as file:
            if kind == "zip" or (kind is None and archive.path.lower().endswith(".zip")):
                yield from _zip_members(archive, file)
            else:
                yield from _tar_members(archive, file, kind or "tar", scratch)
    except Exception as error:  # noqa: BLE001 - each decompressor and file system has errors of its own
        problem = f"cannot read the whole archive: {describe(error)}"
        yield Entry(archive.path, archive.given, problem=problem, hides_files=True)


def open_member(place: Origin, index: int, archive_stamp: object) -> IO[bytes]:
    """Open a ZIP member. Workers do this, under their caps, as `zipfile` puts no bound on bzip2 and LZMA."""
    archive = _open_zip(place, archive_stamp)
    member = archive.infolist()[index]
    if member.flag_bits & 1:
        raise UndecidableError("the ZIP file is encrypted; unpack it, and audit the folder")
    return archive.open(member)


@lru_cache(maxsize=2)
def _open_zip(place: Origin, stamp: object) -> zipfile.ZipFile:
    return zipfile.ZipFile(place.open() if place.url else place.path)


class _Namer:
    """Makes the entries of one archive. It may hold a name twice, and both files count."""

    def __init__(self, archive: Entry) -> None:
        self._archive = archive
        self._seen: Counter[str] = Counter()

    def entry(self, name: str, size: int, modified: str | None) -> Entry:
        name = name.removeprefix("./")
        self._seen[name] += 1
        inside = f"!{self._seen[name] if self._seen[name] > 1 else ''}/{name}"
        problem = _NESTED if is_named_as_archive(name) else None
        return Entry(self._archive.path + inside, self._archive.given + inside, size, modified, problem=problem)


def _zip_members(archive: Entry, file: IO[bytes]) -> Iterator[Entry]:
    namer = _Namer(archive)
    for index, member in enumerate(zipfile.ZipFile(file).infolist()):
        if not member.filename.endswith("/"):
            modified = "{}-{:02}-{:02}T{:02}:{:02}:{:02}".format(*member.date_time) + f" {member.CRC:08x}"
            entry = namer.entry(member.filename, min(member.file_size, 1 << 62), modified)
            yield entry._replace(content=archive.content, member=index)


class _TarStream(io.BufferedIOBase):
    """Guards `tarfile`, which reads a header of any claimed length whole, and takes a damaged one for the end."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self.is_at_end_mark = False

    def read(self, size: int | None = -1) -> bytes:
        if size is None or not 0 <= size <= 2 * IN_MEMORY:
            raise tarfile.ReadError("a header claims an impossible length")
        data = self._file.read(size)
        self.is_at_end_mark = data == bytes(tarfile.BLOCKSIZE)
        return data

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        if offset < self.tell() - tarfile.BLOCKSIZE:  # a negative size would lead round in a circle
            raise tarfile.ReadError("a header points backwards")
        return self._file.seek(offset, whence)

    def tell(self) -> int:
        return self._file.tell()

    def seekable(self) -> bool:
        return True


def _tar_members(archive: Entry, file: IO[bytes], kind: str, scratch: Scratch) -> Iterator[Entry]:
    stream: Any = _TarStream(file if kind == "tar" else import_module(kind).open(file))
    namer = _Namer(archive)
    with tarfile.open(fileobj=stream, mode="r:", encoding="utf-8") as tar:
        previous = -1
        while member := tar.next():
            tar.members.clear()  # type: ignore[attr-defined]  # it would keep every header
            if member.offset <= previous or member.size < 0:
                raise tarfile.ReadError("a header points backwards")
            previous = member.offset
            if member.isreg():
                # A member's own date is too coarse to show a change, and is often set to zero.
                entry = namer.entry(member.name, min(member.size, 1 << 62), archive.modified)
                yield entry if entry.problem else entry._replace(unpack=partial(_unpack, entry, tar, member, scratch))
    if not stream.is_at_end_mark:
        raise tarfile.ReadError("it is cut short, or a header is damaged")
    stream.read(IN_MEMORY)  # a compressed stream's checksum is tested at its end


def _unpack(entry: Entry, tar: tarfile.TarFile, member: tarfile.TarInfo, scratch: Scratch) -> Entry:
    try:
        file = tar.extractfile(member)
        assert file is not None
        head = file.read(HEAD_BYTES)
        held = scratch.hold(entry.path, entry.size, head, file) if is_pdf(entry.path, head) else head
    except LimitError as error:
        return entry._replace(problem=str(error))
    except Exception as error:  # noqa: BLE001 - each decompressor and file system has errors of its own
        return entry._replace(problem=f"cannot read the file: {describe(error)}")
    return entry._replace(content=held if isinstance(held, bytes) else Origin(held))
