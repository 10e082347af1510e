"""ICC profiles: the header and the tag table (ICC.1, 7.2 and 7.3)."""

from __future__ import annotations

import struct
from typing import TYPE_CHECKING

from validator.cos.stream import Stream, sound_size
from validator.lazy import lazy
from validator.model.subject import Facts, fact, per_document

if TYPE_CHECKING:
    from validator.model.document import Document

HEADER_SIZE = 128
_TAG_SIZE = 12
_THREE_CHANNELS = ("XYZ", "Lab", "Luv", "YCbr", "Yxy", "RGB", "HSV", "HLS", "CMY")
_CHANNELS = {"GRAY": 1, "CMYK": 4} | dict.fromkeys(_THREE_CHANNELS, 3) | {f"{n:X}CLR": n for n in range(2, 16)}


class IccProfile(Facts):
    """An embedded ICC profile."""

    def __init__(self, stream: Stream) -> None:
        self.stream = stream

    @lazy
    def header(self) -> bytes:
        """The first 128 bytes, or as many as there are."""
        return self.stream.head(HEADER_SIZE)

    def _signature(self, start: int) -> str | None:
        field = self.header[start : start + 4]
        return field.decode("latin-1").rstrip(" ") if len(field) == 4 else None

    @fact
    def has_header(self) -> bool:
        """Whether the data starts with a whole ICC header, marked `acsp`."""
        return len(self.header) == HEADER_SIZE and self._signature(36) == "acsp"

    @fact
    def version(self) -> float | None:
        """The major and minor version, such as 2.1 or 4.3."""
        return float(f"{self.header[8]}.{self.header[9] >> 4}") if len(self.header) > 9 else None

    @fact
    def device_class(self) -> str | None:
        """scnr, mntr, prtr, spac, link, abst or nmcl."""
        return self._signature(12)

    @fact
    def space(self) -> str | None:
        """The colour space of the data that it converts: GRAY, RGB, CMYK, Lab and others."""
        return self._signature(16)

    @fact
    def channels(self) -> int | None:
        """The number of components in that space; null if the space is unknown."""
        return _CHANNELS.get(self.space or "")

    @fact
    def stated_components(self) -> int | None:
        """The N entry of its stream."""
        return self.stream.integer("N")

    @fact
    def stated_size(self) -> int | None:
        """Its size in bytes, according to its header."""
        return int.from_bytes(self.header[:4]) if self.has_header else None

    @fact
    def size(self) -> int | None:
        """The bytes really there; null if its stream cannot be decoded."""
        return sound_size(self.stream)

    @lazy
    def digest(self) -> bytes:
        """The profile ID: MD5 of all but the flags, rendering intent and ID fields (7.2.18)."""
        import hashlib

        data = bytearray(self.stream.data())
        if len(data) >= HEADER_SIZE:
            data[44:48], data[64:68], data[84:100] = bytes(4), bytes(4), bytes(16)
        return hashlib.md5(data, usedforsecurity=False).digest()

    def is_same(self, other: IccProfile) -> bool:
        """Tell whether both are one profile: the same stream, or the same profile ID (ISO 19005-4, 6.2.4.2)."""
        if self.stream is other.stream:
            return True
        own, others = self.header[84:100], other.header[84:100]
        return own == others if any(own) and any(others) else self.digest == other.digest

    @fact
    def name(self) -> str | None:
        """The description that it gives of itself."""
        tag = _tag(self.stream.data(), b"desc") if self.has_header else b""
        if tag[:4] == b"desc":
            return tag[12:].partition(b"\0")[0].decode("latin-1") or None
        if tag[:4] == b"mluc" and len(tag) >= 28:
            size, start = struct.unpack_from(">II", tag, 20)
            return tag[start : start + size].decode("utf-16-be", "replace").rstrip("\0") or None
        return None


def _tag(data: bytes, signature: bytes) -> bytes:
    first = HEADER_SIZE + 4
    count = min(int.from_bytes(data[HEADER_SIZE:first]), max(0, len(data) - first) // _TAG_SIZE)
    for found, start, size in struct.iter_unpack(">4sII", data[first : first + count * _TAG_SIZE]):
        if found == signature:
            return data[start : start + size]
    return b""


@per_document
def icc_profile(document: Document, stream: Stream) -> IccProfile:
    """Return the profile in a stream, read once however many spaces and intents share it."""
    return IccProfile(stream)
