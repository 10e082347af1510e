"""Small files that ask for a huge amount of time or memory."""

import zlib
from collections.abc import Callable

from corpus.builder import Entries, Sample, stream_source
from corpus.parts import fonts, layouts, metadata
from corpus.parts.updates import last_xref

MIB = 1 << 20
HUGE = 5000 * MIB
TWICE = "/Filter [/FlateDecode /FlateDecode]"
HOSTILE: dict[str, Callable[[], bytes]] = {}
_ADLER_MODULUS = 65521


def deflated(unit: bytes, size: int, head: bytes = b"", tail: bytes = b"") -> bytes:
    """Return Flate data for `unit` repeated to about `size` bytes, without ever holding them."""

    def blocks(data: bytes, mode: int = zlib.Z_FULL_FLUSH) -> bytes:
        packer = zlib.compressobj(9, wbits=-zlib.MAX_WBITS)
        return packer.compress(data) + packer.flush(mode)

    chunk = unit * (min(size, MIB) // len(unit))
    count = size // len(chunk)
    high, low = divmod(zlib.adler32(head), 1 << 16)
    chunk_high, chunk_low = divmod(zlib.adler32(chunk, 0), 1 << 16)
    for _ in range(count):
        high, low = (high + low * len(chunk) + chunk_high) % _ADLER_MODULUS, (low + chunk_low) % _ADLER_MODULUS
    checksum = zlib.adler32(tail, high << 16 | low).to_bytes(4)
    return b"\x78\xda" + blocks(head) + blocks(chunk) * count + blocks(tail, zlib.Z_FINISH) + checksum


def bomb(entries: str = "", unit: bytes = b"\0", size: int = HUGE, head: bytes = b"", tail: bytes = b"") -> bytes:
    """Return a stream with two Flate filters."""
    return stream_source(f"{entries} {TWICE}", zlib.compress(deflated(unit, size, head, tail)))


def _hostile(name: str) -> Callable[[Callable[[Sample], object]], None]:
    def register(change: Callable[[Sample], object]) -> None:
        def build() -> bytes:
            pdf = Sample()
            change(pdf)
            return pdf.build()

        HOSTILE[name] = build

    return register


def _extra(name: str, source: Callable[[], str | bytes]) -> None:
    _hostile(name)(lambda pdf: pdf.catalog.update(Extra=pdf.add(source())))


def _content(name: str, unit: bytes, size: int = HUGE, head: bytes = b"", tail: bytes = b"") -> None:
    _hostile(name)(lambda pdf: pdf.put(pdf.CONTENT, bomb("", unit, size, head, tail)))


def _draw(pdf: Sample, source: bytes) -> None:
    pdf.resource("XObject", "X", pdf.add(source))
    pdf.content = "500 0 0 500 0 0 cm /X Do"


def _image(side: int) -> str:
    return f"/Subtype /Image /Width {side} /Height {side} /ColorSpace /DeviceGray /BitsPerComponent 8"


def pack_bomb(pdf: Sample, unit: bytes, size: int, head: bytes = b"", tail: bytes = b"") -> None:
    """Add an object whose object stream is a bomb."""
    member = int(pdf.add().split()[0])
    pdf.catalog["Extra"] = f"{member} 0 R"
    holder = pdf.add(bomb("/Type /ObjStm /N 1 /First 8", unit, size, b"%5d 0 %b" % (member, head), tail))
    layouts.pack(pdf, change_rows=lambda rows: rows.update({member: (2, int(holder.split()[0]), 0)}))


def _with_metadata(pdf: Sample, unit: bytes, size: int) -> None:
    head, tail = metadata.xmp(metadata.array("dc:subject", "Bag", "@")).encode().split(b"<rdf:li>@</rdf:li>")
    pdf.catalog["Metadata"] = pdf.add(bomb("/Type /Metadata /Subtype /XML", unit, size, head, tail))


def _with_font(pdf: Sample, key: str, source: bytes) -> None:
    font = fonts.show_text(pdf)
    (font.font if key == "ToUnicode" else font.unembed().descriptor)[key] = pdf.add(source)


def _with_xref(name: str, tail: Callable[[int], bytes]) -> None:
    """`tail` gives a last cross-reference section from the offset of the one before."""

    def append(data: bytes) -> bytes:
        return data + tail(last_xref(data)) + b"\nstartxref\n%d\n%%%%EOF\n" % len(data)

    _hostile(name)(lambda pdf: pdf.edit(append))


def _xref_stream(count: int, size: int) -> Callable[[int], bytes]:
    entries = f"/Type /XRef /W [1 1 1] /Index [9 {count}] /Size {count + 9} /Root 1 0 R /Prev"
    return lambda previous: b"8 0 obj\n%b\nendobj" % bomb(f"{entries} {previous}", b"\1\t\0", size)


def _junk(name: str, unit: bytes, size: int = 4 * MIB) -> None:
    """A whole file's objects, and then one piece over and over in place of the cross-references."""
    _hostile(name)(lambda pdf: pdf.edit(lambda data: data[: data.index(b"xref")] + unit * (size // len(unit))))


_extra("nested-arrays", lambda: "[" * 10**6 + "]" * 10**6)
_extra("nested-dictionaries-unclosed", lambda: "<</A" * 10**6)
_extra("long-array-one-fault", lambda: "[" + "1 " * 4_000_000 + "} ]")
_extra("unclosed-strings", lambda: "[" + "( >> " * 500_000 + "]")
_extra("stray-words", lambda: "[" + "x " * 2_000_000 + "]")
_extra("comments-in-place-of-endobj", lambda: "null " + "1 %" * 500_000)
_extra("comments-after-endstream", lambda: "<< >> stream\n" + "endstream%" * 200_000 + "\nx")
_extra("bomb-unused", bomb)
_extra("bomb-lzw", lambda: _lzw_bomb())
_extra("bomb-run-length", lambda: bomb("", b"\0a", 900 * MIB).replace(b"Decode]", b"Decode /RunLengthDecode]", 1))
_extra("bomb-base85", lambda: bomb("", b"!!!!!", 900 * MIB).replace(b"Decode]", b"Decode /ASCII85Decode]", 1))
_extra("bomb-predictor", lambda: bomb("/DecodeParms [null << /Predictor 15 /Columns 9 >>]", b"\4" * 10, 900 * MIB))
_hostile("bombs-many")(lambda pdf: [pdf.add(source) for source in [bomb(size=400 * MIB)] * 300])
_content("bomb-content-blank", b" ")
_content("bomb-content-paths", b"0 0 m 9 9 l S\n")
_content("bomb-content-text", b"(a) Tj\n", head=b"BT ")
_content("bomb-content-string", b"a", head=b"(")
_content("bomb-content-operands", b"1 ")
_content("bomb-content-junk", b"x ")
_content("bomb-content-broken-operations", b"[" + b"1 " * 9000 + b"} ] TJ\n")
_content("bomb-content-inline-images", b"BI /W 1 /H 1 /BPC 8 /CS /G ID a EI\n")
_content("long-content-paths", b"0 0 m 9 9 l S\n", 30 * MIB)
_content("ten-million-q", b"q\n", 20_000_000)
_hostile("bomb-image")(lambda pdf: _draw(pdf, bomb(_image(72_000), size=72_000**2)))
_hostile("bomb-font")(lambda pdf: _with_font(pdf, "FontFile2", bomb()))
_hostile("bomb-cmap")(lambda pdf: _with_font(pdf, "ToUnicode", bomb("", b"1 beginbfchar <01> <0041> endbfchar\n")))
_hostile("long-cmap-one-fault")(
    lambda pdf: _with_font(pdf, "ToUnicode", bomb("", b"1 beginbfchar <01> <41> endbfchar\n", 7 * MIB, tail=b">>"))
)
_hostile("bomb-object-stream")(lambda pdf: pack_bomb(pdf, b" ", HUGE))
_hostile("bomb-object-stream-arrays")(lambda pdf: pack_bomb(pdf, b"[]", 400 * MIB, b"[", b"]"))
_hostile("bomb-metadata")(lambda pdf: _with_metadata(pdf, b"<rdf:li/>", 400 * MIB))
_hostile("long-metadata")(lambda pdf: _with_metadata(pdf, b"<rdf:li/>", 7 * MIB))
_hostile("image-100000-a-side")(lambda pdf: _draw(pdf, bomb(_image(100_000), size=MIB)))
_with_xref(
    "xref-table-four-billion",
    lambda previous: b"xref\n0 4000000000\n0000000000 65535 f \ntrailer\n<< /Root 1 0 R /Prev %d >>" % previous,
)
_with_xref("xref-stream-four-billion", _xref_stream(4 * 10**9, 12 * 10**9))
_with_xref("xref-stream-fifteen-million", _xref_stream(15 * 10**6, 46 * 10**6))
_junk("junk-trailers", b"trailer << /A (")
_junk("junk-objects", b"9 0 obj (")
_junk("junk-streams", b"9 0 obj <<>> stream\n")
_junk("junk-digits", b"1")
_junk("junk-comment", b"1 %")


def _lzw_bomb() -> bytes:
    """Return a stream whose LZW data, itself under Flate, repeats one run from clear code to clear code."""
    codes = [0, *range(258, 4090), 256]
    bits = "".join(f"{code:0{(258 + at).bit_length()}b}" for at, code in enumerate(codes))
    unit = int(bits * 8, 2).to_bytes(len(bits))
    return stream_source("/Filter [/FlateDecode /LZWDecode]", deflated(unit, HUGE // 1000))


@_hostile("forms-ten-times-thirty-deep")
def _forms(pdf: Sample) -> None:
    form = pdf.add_form("0 0 9 9 re f")
    for _ in range(30):
        form = pdf.add_form("1 0 0 1 1 0 cm /X Do\n" * 10, f"/Resources << /XObject << /X {form} >> >>")
    pdf.resource("XObject", "X", form)
    pdf.content = "/X Do"


@_hostile("forms-on-every-page")
def _forms_on_every_page(pdf: Sample) -> None:
    form = pdf.add_form("0 0 9 9 re f")
    for _ in range(5):
        form = pdf.add_form("1 0 0 1 1 0 cm /X Do\n" * 10, f"/Resources << /XObject << /X {form} >> >>")
    pdf.resource("XObject", "X", form)
    for _ in range(200):
        pdf.add_page("/X Do")


@_hostile("content-shared-by-pages")
def _shared_content(pdf: Sample) -> None:
    pdf.put(pdf.CONTENT, bomb("", b"q Q\n", 4 * MIB))
    pdf.pages.update(Kids=f"[{' '.join(pdf.add(Entries(pdf.page)) for _ in range(500))}]", Count="500")


@_hostile("xml-entities")
def _entities(pdf: Sample) -> None:
    entities = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(12))
    packet = metadata.xmp("<dc:format>&e12;</dc:format>")
    declared = packet.replace("<x:xmpmeta", f'<!DOCTYPE x [<!ENTITY e0 "ha">{entities}]><x:xmpmeta', 1)
    pdf.catalog["Metadata"] = metadata.metadata_stream(pdf, declared)


def attach(pdf: Sample, data: bytes, copies: int) -> None:
    streams = [pdf.add_stream("/Type /EmbeddedFile", data, compress=True) for _ in range(copies)]
    files = (f"({at:03}) << /Type /Filespec /F (a) /UF (a) /EF << /F {file} >> >>" for at, file in enumerate(streams))
    pdf.catalog["Names"] = f"<< /EmbeddedFiles << /Names [{' '.join(files)}] >> >>"
    metadata.claim(pdf, "pdfa-2b")


def _nest_attachments(pdf: Sample, depth: int, count: int) -> None:
    data = Sample().build()
    for _ in range(depth):
        inner = Sample()
        attach(inner, data, count)
        data = inner.build()
    attach(pdf, data, count)


_hostile("attachments-nested")(lambda pdf: _nest_attachments(pdf, depth=100, count=1))
_hostile("attachments-multiplying")(lambda pdf: _nest_attachments(pdf, depth=2, count=30))


@_hostile("attachments-each-a-bomb")
def _attached_bombs(pdf: Sample) -> None:
    inner = Sample()
    inner.put(inner.CONTENT, bomb("", b"q Q\n", 8 * MIB))
    attach(pdf, inner.build(), 200)


@_hostile("updates-without-end-markers")
def _unended_updates(pdf: Sample) -> None:
    def append(first: bytes) -> bytes:
        data, previous = bytearray(first), last_xref(first)
        for _ in range(50_000):
            section = b"xref\n0 1\n0000000000 65535 f \ntrailer\n<< /Size 5 /Root 1 0 R /Prev %d >>\n" % previous
            previous = len(data)
            data += section
        return bytes(data + b"startxref\n%d\n%%%%EOF\n" % previous)

    pdf.edit(append)


@_hostile("page-tree-deep")
def _deep_pages(pdf: Sample) -> None:
    node, reference = pdf.pages, pdf.PAGES
    for _ in range(50_000):
        child = Entries(Type="/Pages", Parent=reference, Count="1")
        reference = pdf.add(child)
        node["Kids"], node = f"[{reference}]", child
    node["Kids"], pdf.page["Parent"] = f"[{pdf.PAGE}]", reference


@_hostile("page-tree-doubling")
def _doubling_pages(pdf: Sample) -> None:
    kid = pdf.PAGE
    for level in range(60):
        kid = pdf.add(f"<< /Type /Pages /Kids [{kid} {kid}] /Count {2 << level} >>")
    pdf.pages["Kids"] = f"[{kid}]"
