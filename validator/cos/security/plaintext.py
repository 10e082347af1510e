"""Tells stream data that is evidently not encrypted. Ciphertext passes by chance about once in a billion."""

import zlib

PROBE_SIZE = 256
_SHORTEST_TEXT = 40  # an AES vector may well be printable, so look past it
_TEXT = bytes(range(0x20, 0x7F)) + b"\t\n\f\r"
_XML_OPENINGS = (b"<?xpacket", b"<?xml", b"<x:xmpmeta")
_JPEG_OPENINGS = tuple(b"\xff\xd8\xff%c" % marker for marker in (0xDB, 0xE0, 0xE1, 0xEE))


def looks_plain(head: bytes, first_filter: str | None) -> bool:
    """`head` is the first PROBE_SIZE bytes of the data, or all of it."""
    if first_filter == "FlateDecode":
        inflater = zlib.decompressobj()
        try:
            inflater.decompress(head)
        except zlib.error:
            return False
        return inflater.eof or len(head) >= PROBE_SIZE
    if first_filter == "DCTDecode":
        return head.startswith(_JPEG_OPENINGS)
    return head.lstrip().startswith(_XML_OPENINGS) or (len(head) >= _SHORTEST_TEXT and not head.translate(None, _TEXT))
