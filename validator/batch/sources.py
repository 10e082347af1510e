"""Lists what an audit covers, one file at a time: folders, lists of paths, archives and URLs."""

from __future__ import annotations

import os
import re
import stat
from collections.abc import Generator, Iterable, Iterator, Sequence

from validator.batch.entries import Container, Entry, Origin, describe, is_named_as_archive
from validator.batch.paths import PDF_ENDINGS, matches
from validator.batch.scratch import Scratch
from validator.errors import UsageError
from validator.storage.userfiles import read_lines

Listing = Generator[Entry | Container, None, None]

_URL = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+(?:://|::)")


class Sources:
    def __init__(self, paths: Sequence[str], lists: Sequence[str] = (), passed_over: Iterable[str] = ()) -> None:
        """Raises for a source that is not there, so that a slip of the hand is not stored as a result."""
        self._passed_over = frozenset(passed_over)
        self._paths = [found for path in paths for found in ([path] if _is_url(path) else matches(path))]
        self._lists = lists
        for path in self._paths:
            if _is_url(path):
                from validator.batch.remote import probe

                probe(path)
            elif not os.path.exists(path):
                raise UsageError(f"there is no file or folder {path}")
        for path in lists:
            for _ in _listed_paths(path):  # a fault in the list should show now, not a day into the run
                pass

    def entries(self, scratch: Scratch) -> Listing:
        for path in self._paths:
            yield from _opening_archives(self._files(path), scratch, path)
        for listing in self._lists:
            for path in _listed_paths(listing):
                yield from _opening_archives(self._files(path), scratch)

    def _files(self, given: str) -> Listing:
        return (entry for entry in _under(given) if entry.path not in self._passed_over)


def _is_url(path: str) -> bool:
    return bool(_URL.match(path)) and not os.path.lexists(path)


def _listed_paths(listing: str) -> Iterator[str]:
    for number, line in enumerate(read_lines(listing), 1):
        if number == 1 and line.startswith(("%PDF-", "PK\3\4")):
            raise UsageError(f"{listing} is not a list of paths; to audit it, name it without --paths-from")
        for written in _as_file_name(line).split("\0"):  # as `find -print0` writes
            tidied = written.strip()
            if len(tidied) > 1 and tidied[0] == tidied[-1] and tidied[0] in "\"'":  # as "Copy as path" writes
                tidied = tidied[1:-1]
            if os.path.lexists(written):
                yield written
            elif os.path.lexists(tidied) or (tidied and not tidied.startswith("#")):
                if re.search("[\udc80-\udcff]", line) and not os.path.lexists(tidied):
                    raise UsageError(f"{listing}:{number}: this is not UTF-8 text; save the file as UTF-8")
                yield tidied


def _as_file_name(text: str) -> str:
    """Under a locale that cannot spell a name, take the file system to hold it in UTF-8."""
    try:
        os.fsencode(text)
    except UnicodeEncodeError:
        return os.fsdecode(text.encode("utf-8", "surrogateescape"))
    return text


def _opening_archives(found: Iterable[Entry | Container], scratch: Scratch, named: str | None = None) -> Listing:
    """Replace each archive by its members. Only the file that the user `named` is one whatever it ends in."""
    for entry in found:
        if isinstance(entry, Container) or entry.problem:
            yield entry
        elif is_named_as_archive(entry.path) or (entry.given == named and not named.lower().endswith(PDF_ENDINGS)):
            from validator.batch.archives import members

            yield from members(entry, scratch)
        else:
            yield entry


def _under(given: str) -> Listing:
    if _is_url(given):
        from validator.batch.remote import entries

        yield from entries(given)
    elif os.path.isdir(given):
        yield from _walk(os.path.abspath(given), given)
    else:
        path = os.path.abspath(given)
        yield _file(path, given) or Entry(path, given, problem="cannot read the file: it is a pipe or a device")


def _walk(root: str, given_root: str) -> Listing:
    """Go through a folder in the order of the disk: to sort a million names, one would have to hold them."""
    folders = [(root, given_root)]
    while folders:
        folder, given = folders.pop()
        prefix = os.path.join(given, "")
        try:
            with os.scandir(folder) as children:
                yield Container(folder)
                for child in children:
                    if child.is_dir(follow_symlinks=False):
                        folders.append((child.path, prefix + child.name))
                    elif (entry := _file(child.path, prefix + child.name)) and not _is_stray_link(child, entry):
                        yield entry
        except OSError as error:
            yield Entry(folder, given, problem=f"cannot list the folder: {describe(error)}", hides_files=True)


def _is_stray_link(child: os.DirEntry[str], entry: Entry) -> bool:
    """A link that leads nowhere is a loss only if it is named as a PDF."""
    return bool(entry.problem) and child.is_symlink() and not child.name.lower().endswith(PDF_ENDINGS)


def _file(path: str, given: str) -> Entry | None:
    """Return None for what is not a plain file: a pipe would block, and a link to a folder could loop."""
    try:
        status = os.stat(path)
    except OSError as error:
        return Entry(path, given, problem=f"cannot read the file: {describe(error)}")
    return (
        Entry(path, given, status.st_size, str(status.st_mtime_ns), Origin(path))
        if stat.S_ISREG(status.st_mode)
        else None
    )
