"""Streams whose encoded data is damaged, and sound ones."""

import zlib
from base64 import a85encode

from corpus.builder import Sample, stream_source
from corpus.parts.filters import lzw
from corpus.registry import Change, breaks, keeps

TEXT = b"0 0 m 100 100 l S\n" * 20
FLATE = zlib.compress(TEXT)
PREDICTED = "/FlateDecode /DecodeParms << /Predictor 12 /Columns 3 >>"

BROKEN = [
    ("unknown", "/ZipDecode", FLATE),
    ("abbreviated", "/Fl", FLATE),
    ("corrupt", "/FlateDecode", FLATE[:2] + b"\x07" + FLATE[3:]),
    ("truncated", "/FlateDecode", FLATE[:-10]),
    ("bad-character", "/ASCIIHexDecode", b"41 4G 2>"),
    ("ascii85-unended", "/ASCII85Decode", a85encode(TEXT)),
    ("flate-header", "/FlateDecode", FLATE[2:]),
    ("flate-checksum", "/FlateDecode", FLATE[:-4] + b"1234"),
    ("flate-checksum-missing", "/FlateDecode", FLATE[:-4]),
    ("predictor-parameter", "/FlateDecode /DecodeParms << /Predictor 12 /Columns 0 >>", FLATE),
    ("predictor-tag", PREDICTED, zlib.compress(b"\2abc\7def")),
    ("partial-row", PREDICTED, zlib.compress(b"\2abc\2d")),
    ("end-marker-missing", "/LZWDecode", lzw(TEXT, end=False)),
    ("trailing-data", "/FlateDecode", FLATE + b"left over"),
]


def _holding(filters: str, data: bytes) -> Change:
    return lambda pdf: pdf.add_stream(f"/Filter {filters}", data)


for fault, filters, data in BROKEN:
    breaks(f"filter/{fault}")(_holding(filters, data))


@keeps(*(f"filter/{fault}" for fault, _, _ in BROKEN))
def every_filter_sound(pdf: Sample) -> None:
    pdf.put(pdf.CONTENT, stream_source("/Filter [/ASCII85Decode /FlateDecode]", a85encode(FLATE) + b"~>\n"))
    pdf.add_stream("/Filter /LZWDecode", lzw(TEXT))
    pdf.add_stream("/Filter /ASCIIHexDecode", "41 4>")
    pdf.add_stream("/Filter /RunLengthDecode", b"\1ab\xfec\x80")
    pdf.add_stream(f"/Filter {PREDICTED}", zlib.compress(b"\2abc\4def"))
    pdf.add_stream("/Filter /FlateDecode", FLATE + b"\r\n")
    pdf.add_stream("/Filter /FlateDecode", "")
