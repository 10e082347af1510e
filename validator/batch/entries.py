"""What an audit's sources yield, and how a PDF is told from other files."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import BinaryIO, NamedTuple

from validator.batch.paths import PDF_ENDINGS
from validator.printable import printable

HEAD_BYTES = 1024

_AT_START = re.compile(rb"(?:\xef\xbb\xbf)?[\0\s]*%PDF-")
_AFTER_JUNK = re.compile(rb"%PDF-\d\.\d\s+(?:%[^\r\n]*[\r\n]\s*)*\d+\s+\d+\s+obj")
_APPLE_DOUBLE = b"\0\5\x16\7"


class Origin(NamedTuple):
    """Where any process can open a file."""

    path: str
    url: str | None = None
    """Names the fsspec file system that `path` is in. It may hold a secret, and is never stored."""

    def open(self) -> BinaryIO:
        if self.url is None:
            return open(self.path, "rb")
        from validator.batch.remote import file_system

        opened: BinaryIO = file_system(self.url)[0].open(self.path, "rb")
        return opened

    def __repr__(self) -> str:
        return "Origin(...)"


class Entry(NamedTuple):
    """A file that may be a PDF."""

    path: str
    """Absolute, so that it means the same in every run."""
    given: str
    """As the user would write it."""
    size: int | None = None
    modified: str | None = None
    """Changes whenever the source says that the file did. None if the source cannot tell."""
    content: Origin | bytes | None = None
    member: int | None = None
    """Its index in the ZIP file that `content` is."""
    unpack: Callable[[], Entry] | None = None
    """For a member of a tar stream: reads the content, which is there only until the next entry is drawn."""
    problem: str | None = None
    """Why it cannot be read."""
    hides_files: bool = False
    """Whether it is a folder, archive or URL that could not be listed to its end."""


class Container(NamedTuple):
    """A folder or an archive that is being listed, so that an earlier failure to list it no longer holds."""

    path: str


def is_pdf(name: str, head: bytes) -> bool:
    """Tell by the ending, or else by the first bytes, whether a file is meant to be a PDF."""
    if head.startswith(_APPLE_DOUBLE):  # macOS keeps the attributes of a.pdf in ._a.pdf
        return False
    if name.lower().endswith(PDF_ENDINGS) or _AT_START.match(head):
        return True
    return archive_kind(head) is None and _AFTER_JUNK.search(head) is not None


def archive_kind(head: bytes) -> str | None:
    marks = {b"PK\3\4": "zip", b"PK\5\6": "zip", b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\0": "lzma"}
    if head[257:262] == b"ustar":
        return "tar"
    return next((kind for mark, kind in marks.items() if head.startswith(mark)), None)


def is_named_as_archive(name: str) -> bool:
    return name.lower().endswith((".zip", ".tar", ".tar.gz", ".tgz", ".tar.bz2", ".tbz2", ".tar.xz", ".txz"))


def without_secrets(text: str) -> str:
    """Take passwords, tokens and signatures out of every URL in the text."""
    text = re.sub(r"(://[^/:@\s]*):[^/\s]*@", r"\1@", text)
    text = re.sub(r"(https?://)[^/@\s]*@", r"\1", text)  # there, a token often stands in for the user
    return re.sub(r"(?i)([?&][\w-]*(?:sig|token|pass|pwd|secret|credential|auth|api.?key)[\w-]*=)[^&\s']*", r"\1", text)


def describe(error: Exception) -> str:
    words = error.strerror if isinstance(error, OSError) and error.strerror else str(error)
    if isinstance(error, FileNotFoundError) and not error.strerror:  # fsspec gives only the path
        words = "there is no such file"
    return printable(without_secrets(words or type(error).__name__)[:300])
