"""What the headers of JPEG, JBIG2 and fax data say about an image (ISO 32000-1, 7.4.6 to 7.4.8)."""

from __future__ import annotations

import struct
from collections.abc import Iterable

from validator.grammar.objects import Dict
from validator.limits import Limits
from validator.model.subject import Facts

_JPEG_FRAMES = {0xC0: "baseline", 0xC1: "extended", 0xC2: "progressive", 0xC3: "lossless"}
_JPEG_FRAMES |= dict.fromkeys((0xC5, 0xC6, 0xC7, 0xCD, 0xCE, 0xCF), "hierarchical")
_JPEG_FRAMES |= dict.fromkeys((0xC9, 0xCA, 0xCB), "arithmetic")
_JPEG_BARE_MARKERS = {0x00, 0x01, *range(0xD0, 0xD9)}
_JPEG_START, _JPEG_SCAN, _JPEG_END = b"\xff\xd8", 0xDA, 0xD9
_JBIG2_FILE_HEADER = b"\x97JB2\r\n\x1a\n"
_JBIG2_PAGE_INFORMATION = 48
_JBIG2_UNKNOWN = 0xFFFFFFFF
_FAX_COLUMNS = 1728


class HeaderError(Exception):
    """The data does not start as its format demands. The message says how."""


class Cursor:
    """Reads forward through data that comes in pieces, so that a header costs only the pieces that hold it."""

    def __init__(self, pieces: Iterable[bytes], limits: Limits) -> None:
        self._limits = limits
        self._pieces = iter(pieces)
        self._piece, self._position = b"", 0
        self._fields = 0

    def _refill(self) -> bool:
        while self._position >= len(self._piece):
            self._position -= len(self._piece)
            following = next(self._pieces, None)
            self._piece = following or b""
            if following is None:
                return False
        return True

    @property
    def is_at_end(self) -> bool:
        return not self._refill()

    def skip(self, count: int) -> None:
        self._position += count

    def skip_past(self, byte: int) -> None:
        while self._refill():
            found = self._piece.find(byte, self._position)
            self._position = len(self._piece) if found < 0 else found + 1
            if found >= 0:
                return

    def read(self, count: int) -> bytes:
        self._fields += 1
        if self._fields > self._limits.header_fields:
            raise self._limits.exceeded("header_fields", "the header of an image")
        data = b""
        while len(data) < count:
            if not self._refill():
                raise HeaderError("the data ends inside its header")
            part = self._piece[self._position : self._position + count - len(data)]
            self._position += len(part)
            data += part
        return data

    def integer(self, size: int) -> int:
        return int.from_bytes(self.read(size))


class CodecHeader(Facts):
    """What compressed image data says about itself. What it does not say is null."""

    format: str
    """JPEG, JPEG 2000, JBIG2 or CCITT fax."""
    problem: str | None = None
    """Why the header cannot be read."""
    width: int | None = None
    """In pixels."""
    height: int | None = None
    """In pixels."""
    channels: int | None = None
    """The components of each pixel, opacity included."""
    depth: int | None = None
    """The bits of each component."""
    coding: str | None = None
    """For JPEG: baseline, extended, progressive, lossless, hierarchical or arithmetic."""

    def read(self, cursor: Cursor, parameters: Dict) -> None:
        raise NotImplementedError


class JpegHeader(CodecHeader):
    """The frame header of JPEG data (ITU-T T.81, B.2.2)."""

    format = "JPEG"

    def read(self, cursor: Cursor, parameters: Dict) -> None:
        if (start := cursor.read(2)) != _JPEG_START:
            raise HeaderError(f"it starts with the bytes {start.hex(' ').upper()}, not FF D8")
        while True:
            cursor.skip_past(0xFF)
            while (marker := cursor.integer(1)) == 0xFF:
                pass
            if marker in _JPEG_FRAMES:
                break
            if marker in (_JPEG_SCAN, _JPEG_END):
                raise HeaderError("it has no frame header")
            if marker not in _JPEG_BARE_MARKERS:
                cursor.skip(max(0, cursor.integer(2) - 2))
        self.coding = _JPEG_FRAMES[marker]
        self.depth, height, self.width, self.channels = struct.unpack(">2xBHHB", cursor.read(8))
        self.height = height or None  # 0 leaves the height to a marker after the first scan


class Jbig2Header(CodecHeader):
    """The page information segment of JBIG2 data (ITU-T T.88, 7.2 and 7.4.8)."""

    format = "JBIG2"
    channels = depth = 1

    def read(self, cursor: Cursor, parameters: Dict) -> None:
        while not cursor.is_at_end:
            start = cursor.read(6)
            if _JBIG2_FILE_HEADER.startswith(start):
                raise HeaderError("it starts with a JBIG2 file header, which PDF leaves out")
            number, flags, referred = int.from_bytes(start[:4]), start[4], start[5] >> 5
            if referred == 7:
                referred = int.from_bytes(start[5:] + cursor.read(3)) & 0x1FFFFFFF
                cursor.skip((referred + 8) // 8)
            cursor.skip(referred * (1 if number <= 256 else 2 if number <= 65536 else 4) + (4 if flags & 0x40 else 1))
            length = cursor.integer(4)
            if flags & 0x3F == _JBIG2_PAGE_INFORMATION:
                self.width, height = cursor.integer(4), cursor.integer(4)
                self.height = None if height == _JBIG2_UNKNOWN else height
                return
            cursor.skip(length)
        raise HeaderError("it has no page information segment")


class FaxHeader(CodecHeader):
    """Fax data has no header: the filter's parameters stand in for one (Table 11)."""

    format = "CCITT fax"
    channels = depth = 1

    def read(self, cursor: Cursor, parameters: Dict) -> None:
        self.width = parameters.integer("Columns") if parameters.has("Columns") else _FAX_COLUMNS
        if parameters.boolean("EndOfBlock") is False:  # else an end-of-block pattern overrides Rows
            self.height = parameters.integer("Rows") or None
        if cursor.is_at_end:
            raise HeaderError("it is empty")
