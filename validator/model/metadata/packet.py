"""XMP packets: the catalog's, and those of any other object (ISO 32000-1, 14.3.2)."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING

from validator.cos.stream import Stream, stream_at
from validator.lazy import lazy
from validator.model.metadata.rdf import RdfError, XmpValue, read_rdf
from validator.model.metadata.xml import Element, XmlError, parse_xml, sniff_encoding
from validator.model.subject import DictSubject, fact, per_document, query

if TYPE_CHECKING:
    from validator.model.document import Document

# The usual prefixes, by which rules and callers name a property whatever prefix the file uses.
NAMESPACES = {
    "dc": "http://purl.org/dc/elements/1.1/",
    "pdf": "http://ns.adobe.com/pdf/1.3/",
    "pdfaExtension": "http://www.aiim.org/pdfa/ns/extension/",
    "pdfaField": "http://www.aiim.org/pdfa/ns/field#",
    "pdfaProperty": "http://www.aiim.org/pdfa/ns/property#",
    "pdfaSchema": "http://www.aiim.org/pdfa/ns/schema#",
    "pdfaType": "http://www.aiim.org/pdfa/ns/type#",
    "pdfaid": "http://www.aiim.org/pdfa/ns/id/",
    "pdfuaid": "http://www.aiim.org/pdfua/ns/id/",
    "pdfx": "http://ns.adobe.com/pdfx/1.3/",
    "pdfxid": "http://www.npes.org/pdfx/ns/id/",
    "photoshop": "http://ns.adobe.com/photoshop/1.0/",
    "xmp": "http://ns.adobe.com/xap/1.0/",
    "xmpMM": "http://ns.adobe.com/xap/1.0/mm/",
    "xmpRights": "http://ns.adobe.com/xap/1.0/rights/",
}
HEADER_WINDOW = 4096
_CONTROL = r"[\x00-\x08\x0b\x0c\x0e-\x1f]|&#x0*1?[0-9A-Fa-f](?<![x0][9AaDd]);|&#0*(?:[0-8]|1[124-9]|2[0-9]|3[01]);"


def expand(name: str) -> tuple[str, str]:
    """Return namespace and local name for "dc:title", or for "{namespace}title"."""
    if name.startswith("{"):
        namespace, _, local_name = name[1:].rpartition("}")
        return namespace, local_name
    prefix, _, local_name = name.partition(":")
    return NAMESPACES.get(prefix, prefix), local_name


class XmpPacket(DictSubject):
    """A metadata stream, of the document or of any object in it."""

    is_main: bool
    """Whether it is the catalog's."""
    error: str | None = None
    """Why it cannot be read as XMP. It then has no properties."""
    encoding: str
    """UTF-8, UTF-16BE, UTF-16LE, UTF-32BE or UTF-32LE."""
    flaw: str | None = None
    """What had to be mended before it would parse: stray bytes that XMP readers forgive."""

    def __init__(self, document: Document, stream: Stream, is_main: bool) -> None:
        super().__init__(document, stream)
        self.stream = stream
        self.is_main = is_main
        data = stream.data("parsed_bytes")
        self.encoding = sniff_encoding(data)
        self._start = data[:HEADER_WINDOW].decode(self.encoding, "replace")
        self.properties: dict[tuple[str, str], XmpValue] = {}
        try:
            self.properties = read_rdf(self._parse(data), document.limits).fields
        except (XmlError, RdfError) as error:
            self.error = str(error)

    @classmethod
    def find(cls, document: Document) -> Iterable[XmpPacket]:
        return packets(document)

    @fact
    def label(self) -> str:
        """What a message calls it."""
        return "the document's XMP metadata" if self.is_main else "the XMP metadata of an object"

    @fact
    def header_attributes(self) -> list[str]:
        """The names of the attributes in `<?xpacket begin ...?>`."""
        header = re.search(r"<\?xpacket\s[^>]*", self._start)
        return re.findall(r"""(\w+)\s*=\s*(?:"[^"]*"|'[^']*')""", header[0]) if header else []

    @query
    def get(self, name: str) -> XmpValue | None:
        """The property called "dc:title", under whatever prefix the file gives its namespace, or "{namespace}name"."""
        return self.properties.get(expand(name))

    @query
    def names_in(self, prefix: str) -> list[str]:
        """The local names of its properties in the namespace that usually has this prefix."""
        return [name for namespace, name in self.properties if namespace == NAMESPACES.get(prefix)]

    @lazy
    def source(self) -> str:
        """The packet as text."""
        return self.stream.data("parsed_bytes").decode(self.encoding, "replace")

    def _parse(self, data: bytes) -> Element:
        try:
            return parse_xml(data, self.document.limits)
        except XmlError:
            mended, flaw = _mend(data, self.encoding)
            if flaw is None:
                raise
        root = parse_xml(mended.encode(), self.document.limits)
        self.flaw = flaw
        return root


def _mend(data: bytes, encoding: str) -> tuple[str, str | None]:
    """Read stray bytes as Latin-1 and control characters as spaces, as Adobe's XMP toolkit does."""
    flaw = None
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "UTF-8":
            return "", None
        flaw = f"byte {data[error.start]:02X}h, which is not UTF-8"
        escaped = data.decode(encoding, "surrogateescape")
        text = escaped.translate({0xDC00 + byte: byte for byte in range(0x80, 0x100)})
    text, controls = re.subn(_CONTROL, " ", text)
    return text, flaw or ("a control character, which XML does not allow" if controls else None)


def is_labelled(stream: Stream) -> bool:
    """Tell whether the stream's dictionary says that it holds XMP (Table 315)."""
    return stream.name("Type") == "Metadata" and stream.name("Subtype") == "XML"


@per_document
def main_packet(document: Document) -> XmpPacket | None:
    """Return the catalog's metadata, whatever its dictionary calls it."""
    stream = stream_at(document.catalog, "Metadata")
    return None if stream is None else XmpPacket(document, stream, is_main=True)


@per_document
def packets(document: Document) -> list[XmpPacket]:
    """Return each labelled metadata stream that a Metadata entry leads to, the catalog's first."""
    main = main_packet(document)
    found = {main.stream: main} if main and is_labelled(main.stream) else {}
    for holder in document.file.dictionaries():
        # Another catalog is left over from an earlier revision.
        if "Metadata" in holder and holder.name("Type") != "Catalog":
            stream = stream_at(holder, "Metadata")
            if stream is not None and stream not in found and is_labelled(stream):
                found[stream] = XmpPacket(document, stream, is_main=False)
    return list(found.values())


def xmp_text(document: Document, name: str) -> str | None:
    """Return the text of a property of the document, such as "dc:title"; of an array, its default or first item."""
    packet = main_packet(document)
    value = packet.get(name) if packet else None
    return value.default_text if value else None
