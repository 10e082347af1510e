"""The first line of a file (ISO 32000-1, 7.5.2), or what the file is instead."""

from __future__ import annotations

import re
from typing import NamedTuple

from validator.errors import UnreadableError
from validator.faults import Fault, FaultSink
from validator.grammar.context import Data, glimpse, place_in
from validator.grammar.terminals import pattern

VERSIONS = ("1.0", "1.1", "1.2", "1.3", "1.4", "1.5", "1.6", "1.7", "2.0")
ASSUMED_VERSION = 1.7
SEARCH_BYTES = 1 << 16

_OTHER_FORMATS = (
    (rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype html|html|head|body)", "an HTML page, perhaps from a failed download"),
    (rb"(\xef\xbb\xbf)?\s*<", "an XML or HTML document"),
    (rb"\s*[{\[]\s*[\"{]", "JSON, perhaps an error message from a server"),
    (rb"PK\x03\x04", "a ZIP archive, or an office document"),
    (rb"\xd0\xcf\x11\xe0", "an old Microsoft Office document"),
    (rb"%!|\xc5\xd0\xd3\xc6", "a PostScript program"),
    (rb"\x89PNG", "a PNG image"),
    (rb"\xff\xd8\xff", "a JPEG image"),
    (rb"II\*\x00|MM\x00\*", "a TIFF image"),
    (rb"GIF8", "a GIF image"),
    (rb"\x1f\x8b", "compressed with gzip"),
    (rb"\{\\rtf", "an RTF document"),
    (rb"JVBERi0", "a PDF that is still encoded in Base64"),
    (rb"(\xff\xfe|\xfe\xff\x00)%\x00P\x00D\x00F", "a PDF that was saved as UTF-16 text"),
    (rb"version https://git-lfs", "a Git LFS pointer"),
    (rb"\x00+\Z", "filled with zero bytes"),
    (rb"[\t\n\r -~]+\Z", "plain text"),
)


class Header(NamedTuple):
    version: float
    offset: int
    line: bytes
    """From `%PDF` to the end of the line; empty if there is no header."""
    next_line: bytes
    is_fdf: bool


def read_header(data: Data, report: FaultSink) -> Header:
    found = re.compile(rb"(%[PF]DF-[^\r\n]{0,200})(?:\r\n?|\n)?([^\r\n]{0,200})").search(data, 0, SEARCH_BYTES)
    start = data[:1024]
    if not found or start.startswith(b"PK\x03\x04"):
        if start.startswith(b"PK\x03\x04") or not re.search(rb"(?m)^\s*[0-9]+\s+[0-9]+\s+obj\b", start):
            raise UnreadableError(_what_it_is(start))
        report(Fault("file/header-missing", place_in(data, 0), found=glimpse(data, 0)))
        return Header(ASSUMED_VERSION, 0, b"", b"", False)
    line = found[1]
    stated = line[5:8].decode("latin-1")
    is_known = stated in VERSIONS and pattern("file", r"{HEADER}(?![0-9.])").match(line)
    if not is_known:
        report(Fault("file/version-unknown", place_in(data, found.start()), line=line[:20].decode("latin-1")))
    version = float(stated) if is_known else 2.0 if stated.startswith("2") else ASSUMED_VERSION
    return Header(version, found.start(), line, found[2], line.startswith(b"%FDF"))


def _what_it_is(start: bytes) -> str:
    if not start:
        return "the file is empty"
    kind = next((kind for signature, kind in _OTHER_FORMATS if re.match(signature, start)), None)
    return f"this is not a PDF: it is {kind}" if kind else "this is not a PDF: it has no %PDF header"
