"""The header boxes of JPEG 2000 data (ISO 15444-1, Annexes A and I)."""

from __future__ import annotations

import struct

from validator.grammar.objects import Dict
from validator.model.images.codecs import CodecHeader, Cursor, HeaderError
from validator.model.subject import Facts, fact

_SIGNATURE = b"\0\0\0\x0cjP  \r\n\x87\n"
_CODESTREAM_START = b"\xff\x4f\xff\x51"
_DEPTHS_VARY = 0xFF
_FIELDS = 24  # enough of any header box for the fields read here


class ColourSpecification(Facts):
    """One `colr` box."""

    method: int
    """1 for an enumerated space, 2 and 3 for ICC profiles, 4 for a vendor's own."""
    approximation: int
    """1 if it defines the colours accurately."""
    enumerated: int | None
    """The number of the enumerated space."""
    profile_version: int | None = None
    """The major version of its ICC profile."""
    profile_class: str | None = None
    """That profile's device class, such as mntr."""
    profile_space: str | None = None
    """That profile's colour space, such as RGB."""

    def __init__(self, box: bytes) -> None:
        self.method, self.approximation = box[0], box[2]
        self.enumerated = int.from_bytes(box[3:7]) if self.method == 1 else None
        profile = box[3:].decode("latin-1")
        if self.method in (2, 3) and len(profile) >= 20:
            self.profile_version = ord(profile[8])
            self.profile_class, self.profile_space = profile[12:16], profile[16:20].rstrip(" ")


class Jpeg2000Header(CodecHeader):
    """The boxes ahead of the codestream, and the size segment that starts it."""

    format = "JPEG 2000"
    has_boxes: bool = False
    """False for a bare codestream."""
    has_depth_box: bool = False
    """Whether a `bpcc` box gives each channel its own depth."""
    has_palette: bool = False
    """Whether a `pclr` box turns its samples into colours."""
    has_opacity: bool = False
    """Whether a `cdef` or `opct` box sets channels aside for other things than colour."""
    stated_channels: int | None = None
    """The channels, according to the image header box."""
    stated_depth: int | None = None
    """The bits of each channel, according to the image header box; null if they vary."""
    colours: list[ColourSpecification]
    """Its colour specifications, in order."""

    def __init__(self) -> None:
        self.colours = []

    @fact
    def colour(self) -> ColourSpecification | None:
        """The specification that a reader uses: the first accurate one, else the first."""
        return min(self.colours, key=lambda colour: colour.approximation != 1, default=None)

    def read(self, cursor: Cursor, parameters: Dict) -> None:
        start = cursor.read(4)
        if start != _CODESTREAM_START:
            if start + cursor.read(8) != _SIGNATURE:
                raise HeaderError("it does not start with the JPEG 2000 signature box")
            self.has_boxes = True
            self._read_boxes(cursor)
            if cursor.read(4) != _CODESTREAM_START:
                raise HeaderError("its codestream does not start with a size segment")
        right, bottom, left, top, self.channels, depth = struct.unpack(">4x4I16xHB", cursor.read(39))
        self.width, self.height, self.depth = right - left, bottom - top, (depth & 0x7F) + 1

    def _read_boxes(self, cursor: Cursor) -> None:
        while not cursor.is_at_end:
            size, kind = cursor.integer(4), cursor.read(4)
            size = cursor.integer(8) - 16 if size == 1 else size - 8
            if kind == b"jp2c":
                return
            if size < 0:
                break
            if kind != b"jp2h":  # whose contents are boxes in turn
                fields = cursor.read(min(size, _FIELDS))
                cursor.skip(size - len(fields))
                self._note(kind, fields)
        raise HeaderError("it has no codestream box")

    def _note(self, kind: bytes, fields: bytes) -> None:
        if kind == b"ihdr" and len(fields) >= 11 and self.stated_channels is None:
            self.stated_channels, depth = struct.unpack_from(">HB", fields, 8)
            self.stated_depth = None if depth == _DEPTHS_VARY else (depth & 0x7F) + 1
        elif kind == b"colr" and len(fields) >= 3:
            self.colours.append(ColourSpecification(fields))
        self.has_depth_box |= kind == b"bpcc"
        self.has_opacity |= kind in (b"cdef", b"opct")
        self.has_palette |= kind == b"pclr"
